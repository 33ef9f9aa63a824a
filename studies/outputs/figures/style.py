"""The look of every figure."""

import io
import re
import textwrap
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter, PercentFormatter

WIDTH = 8.0
"""Inches."""
INK, GREY, LIMIT = "#1c2733", "#7b8794", "#b3261e"
# Okabe and Ito's colours stay distinct to colour-blind readers; dashes help in black and white.
_COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#555555")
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
    return {"color": colour(number), "linestyle": _DASHES[number % len(_DASHES)]}


def name(text: str, width: int = 38) -> str:
    """A user's text as a label: wrapped, and without characters that SVG cannot hold."""
    visible = re.sub(r"[\x00-\x1f\x7f]", " ", text)
    return "\n".join(textwrap.wrap(visible, width, max_lines=3, placeholder=" …"))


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


def legend(figure: Figure, handles: Sequence[Any], labels: Sequence[str], columns: int = 4) -> None:
    """Below the panels. Labels are passed outright, as matplotlib hides any that start with _."""
    texts = [name(label, 110 // columns) for label in labels]
    shown = figure.legend(handles, ["x"] * len(texts), loc="outside lower center", ncols=columns)
    for entry, text in zip(shown.get_texts(), texts, strict=True):
        entry.set_text(text)


def as_percent(axis: Any) -> None:
    axis.set_major_formatter(PercentFormatter(1.0, symbol=" %"))


def log_ticks(axis: Any, in_decade: Sequence[float]) -> None:
    """Plain numbers: matplotlib's own labels need mathematical text, which is turned off."""
    axis.set_major_locator(LogLocator(subs=in_decade))
    axis.set_major_formatter(FormatStrFormatter("%g"))
    axis.set_minor_formatter(NullFormatter())


def export(figure: Figure) -> tuple[bytes, bytes]:
    """SVG and PNG."""
    svg, png = io.BytesIO(), io.BytesIO()
    with applied():
        figure.savefig(png, format="png", dpi=150)
        engine = figure.get_layout_engine()
        figure.set_layout_engine("none")  # laid out once is enough
        figure.savefig(svg, format="svg", metadata={"Date": None})
        figure.set_layout_engine(engine)
    return svg.getvalue(), png.getvalue()
