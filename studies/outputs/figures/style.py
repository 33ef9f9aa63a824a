"""The look of every figure."""

import io
import re
import textwrap
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import takewhile
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, FuncFormatter, LogLocator, NullFormatter

WIDTH = 8.0
"""Inches."""
INK, GREY, LIMIT = "#1c2733", "#7b8794", "#b3261e"
# Okabe and Ito's colours, then five of Tol's, stay distinct to colour-blind readers; dashes help in
# black and white.
_OKABE_ITO = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#D55E00", "#56B4E9", "#555555")
_COLOURS = (*_OKABE_ITO, "#332288", "#999933", "#882255", "#44AA99", "#AA4499")
_DASHES = ("-", "--", "-.", ":")
_SETTINGS: dict[Any, Any] = {
    "text.parse_math": False,  # a user's "$" is a dollar
    "text.usetex": False,
    "svg.fonttype": "none",  # the browser sets the text, so every script is shown
    "svg.hashsalt": "coverlife",
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e4e7eb",
    "legend.frameon": False,
    "lines.linewidth": 1.6,
}


@contextmanager
def applied() -> Iterator[None]:
    with matplotlib.rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        yield


class ShownFigure(Figure):
    """It shows itself in a notebook, which a plain one does only once pyplot has been set up."""

    def _repr_png_(self) -> bytes:
        return for_screen(self)


def for_screen(figure: Figure) -> bytes:
    png = io.BytesIO()
    with applied():
        figure.savefig(png, format="png", dpi=110)
    return png.getvalue()


def colour(number: int) -> str:
    return _COLOURS[number % len(_COLOURS)]


def line(number: int) -> dict[str, Any]:
    turn = number + number // len(_COLOURS)
    return {"color": colour(number), "linestyle": _DASHES[turn % len(_DASHES)]}


def name(text: str, width: int = 38) -> str:
    """A user's text as a label: wrapped, and without characters that SVG cannot hold."""
    visible = re.sub(r"[\x00-\x1f\x7f]", " ", text)
    return "\n".join(textwrap.wrap(short(visible, 3 * width), width))


def short(text: str, width: int = 26) -> str:
    """On one line. It keeps both ends, as names often differ only at one."""
    visible, half = re.sub(r"[\x00-\x1f\x7f]", " ", text), width // 2
    return visible if len(visible) <= width else f"{visible[:half]}…{visible[half + 1 - width :]}"


def distinct(names: Sequence[str], width: int) -> list[str]:
    """Each as `short`; those that would then be alike show the place where they differ."""
    found = [short(text, width) for text in names]
    for label in {label for label in found if found.count(label) > 1}:
        places = [k for k, own in enumerate(found) if own == label]
        kept = width // 3
        letters = zip(*(names[k] for k in places), strict=False)
        start = max(len(list(takewhile(lambda own: len(set(own)) == 1, letters))) - kept, kept)
        for k in places:
            rest = names[k][start:]
            found[k] = short(
                f"{names[k][:kept]}…{rest[: width - kept - 2]}{'…' * (len(rest) > width - kept - 2)}",
                width,
            )
    return [
        f"{label} ({k + 1})" if found.count(label) > 1 else label for k, label in enumerate(found)
    ]


def panels(
    count: int, height: float = 2.5, columns: int = 2, **shared: Any
) -> tuple[Figure, list[Axes]]:
    columns = min(columns, count)
    rows = -(-count // columns)
    figure = ShownFigure(figsize=(WIDTH, height * rows + 0.6), layout="constrained")
    axes = list(figure.subplots(rows, columns, squeeze=False, **shared).ravel())
    for spare in axes[count:]:
        spare.remove()
    return figure, axes[:count]


def for_each(
    names: Sequence[str], may_crowd: bool = True, **shared: Any
) -> tuple[Figure, list[Axes]]:
    """A titled panel for each of these strategies; four to a row only if they `may_crowd`."""
    columns = 2 if len(names) in (2, 4) else 3 + (len(names) > 6 and may_crowd)
    width = 72 // min(columns, len(names)) - 2
    titles = [name(text, width) for text in distinct(names, 3 * width)]
    height = 2.8 if len(names) == 1 else 3.4 / columns + 0.65
    height += 0.15 * max(text.count("\n") for text in titles)
    figure, grid = panels(len(names), height, columns, **shared)
    for axes, text in zip(grid, titles, strict=True):
        axes.set_title(text, fontsize=9)
    return figure, grid


def first_column(grid: Sequence[Axes]) -> list[Axes]:
    return [axes for axes in grid if (spec := axes.get_subplotspec()) and spec.is_first_col()]


def label_at_right(
    axes: Axes, points: Sequence[tuple[float, float]], texts: Sequence[str], colours: Sequence[str]
) -> None:
    """Beside the panel, moved apart as little as will do, each with a line to its point.

    The panel's limits must be set.
    """
    from scipy.optimize import isotonic_regression

    (low, high), inches = axes.get_ylim(), axes.figure.bbox.height / axes.figure.dpi - 1.0
    gap = min(0.15 / inches, 1 / max(len(points) - 1, 1))
    order = np.argsort([y for _, y in points], kind="stable")
    steps = gap * np.arange(len(points))
    wanted = np.array([(points[k][1] - low) / (high - low) for k in order])
    places = np.clip(isotonic_regression(wanted - steps).x, 0, max(1 - steps[-1], 0)) + steps
    for k, place in zip(order, places, strict=True):
        leader = {"arrowstyle": "-", "color": colours[k], "linewidth": 0.7, "relpos": (0, 0.5)}
        axes.annotate(
            texts[k],
            points[k],
            (1.07, place),
            textcoords="axes fraction",
            va="center",
            fontsize=8,
            arrowprops=leader | {"shrinkA": 1, "shrinkB": 0, "patchA": None},
            annotation_clip=False,
        )


def legend(figure: Figure, handles: Sequence[Any], labels: Sequence[str], columns: int = 4) -> None:
    """Below the panels. Labels are passed outright, as matplotlib hides any that start with _."""
    texts = distinct(labels, 50)
    longest = max(map(len, texts))
    columns = min(columns, int(70 * WIDTH / (4.6 * longest + 40)))
    lines = -(-len(texts) // columns)
    figure.set_figheight(figure.get_figheight() + 0.165 * (lines - 1))
    shown = figure.legend(
        handles, ["x"] * len(texts), loc="outside lower center", ncols=columns, fontsize=8
    )
    for entry, text in zip(shown.get_texts(), texts, strict=True):
        entry.set_text(text)


def as_percent(axis: Any) -> None:
    axis.set_major_formatter(FuncFormatter(lambda share, _: f"{100 * share:.6g} %"))


def log_ticks(axis: Any, in_decade: Sequence[float]) -> None:
    """Plain numbers: matplotlib's own labels need mathematical text, which is turned off."""
    axis.set_major_locator(LogLocator(subs=in_decade))
    axis.set_major_formatter(FormatStrFormatter("%g"))
    axis.set_minor_formatter(NullFormatter())
