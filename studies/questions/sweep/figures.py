"""The figures of a sweep."""

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke

from studies.inputs.case.names import plain_name
from studies.outputs.figures import style
from studies.outputs.figures.grids import positions
from studies.outputs.figures.member import drawings
from studies.outputs.figures.strategies import THRESHOLD
from studies.outputs.words import capital, percent
from studies.questions.sweep.view import View

MOST_LINES = 7


def draw(view: View) -> dict[str, Figure]:
    several = len(view.axes) > 1
    drawn = {"overview": _lines(view, 0, False)} if several else {}
    drawn |= drawings(view.answer.case, view.strategies)
    drawn |= {
        f"lines-{number + 1}": _lines(view, number, several) for number in range(len(view.axes))
    }
    return drawn | ({"map": _heat_map(view)} if view.has_map else {})


def _lines(view: View, along: int, several: bool) -> Figure:
    """Against one key: a line for each strategy or, with `several`, for values of the next key."""
    names, measures = view.strategies, view.telling(view.strategies)
    count = len(measures)
    figure, panels = style.panels(
        count * (len(names) if several else 1), 2.2 if several else 1.9, count
    )
    other = (along + 1) % len(view.axes)
    picks = np.unique(np.linspace(0, len(view.axes[other].values) - 1, MOST_LINES).round()).astype(
        int
    )
    keys, marks = {}, {}
    for row, name in enumerate(names):
        for axes, measure in zip(panels[count * row * several :], measures, strict=False):
            x, order = positions(view.axes[along], axes.xaxis)
            grid = view.grid(name, measure)
            index: list[Any] = [len(axis.values) // 2 for axis in view.axes]
            for shade, pick in enumerate(picks if several else [index[other]]):
                index[other] = pick
                index[along] = order
                look = (
                    {"color": colormaps["viridis"](0.9 * shade / len(picks))}
                    if several
                    else style.line(row)
                )
                label = view.axes[other].texts[pick] if several else name
                (keys[label],) = axes.plot(x, grid[tuple(index)], marker="o", markersize=3, **look)
            axes.set_ylabel(style.name(measure.label, 20))
            if measure.is_probability:
                style.as_percent(axes.yaxis)
                if (limit := view.limits.get(measure.label)) is not None:
                    marks["Limit"] = axes.axhline(limit, **THRESHOLD)
        if several:
            panels[count * row].set_title(style.name(name, 26))
    style.legend(
        figure, [*keys.values(), *marks.values()], [*keys, *marks], MOST_LINES if several else 4
    )
    if several:
        figure.legends[0].set_title(style.name(capital(plain_name(view.axes[other].key)), 90))
    return figure


def _heat_map(view: View) -> Figure:
    names, (risk, _, cost) = view.strategies, view.measures
    shown = [risk, *[cost] * (cost in view.telling(names))]
    figure, panels = style.panels(len(shown) * len(names), 2.7, len(shown))
    for row, name in enumerate(names):
        for axes, measure, colours in zip(
            panels[len(shown) * row :], shown, ("YlOrBr", "Blues"), strict=False
        ):
            (x, across), (y, up) = (
                positions(view.axes[0], axes.xaxis),
                positions(view.axes[1], axes.yaxis),
            )
            values, risks = (view.grid(name, m)[across][:, up].T for m in (measure, risk))
            bar = figure.colorbar(axes.pcolormesh(x, y, values, cmap=colours, shading="nearest"))
            bar.set_label(style.name(measure.label, 28))
            if measure.is_probability:
                style.as_percent(bar.ax.yaxis)
            if (
                risk.is_probability
                and view.limit
                and np.nanmin(risks) < view.limit < np.nanmax(risks)
            ):
                edge = axes.contour(x, y, risks, [view.limit], colors=[style.LIMIT], linewidths=2)
                edge.set_path_effects([withStroke(linewidth=4.5, foreground="white")])
            axes.grid(False)
        panels[len(shown) * row].set_title(style.name(name, 30))
    if risk.is_probability and view.limit:
        line = Line2D([], [], color=style.LIMIT, linewidth=2)
        style.legend(figure, [line], [f"{risk.label} of {percent(view.limit)}"], 1)
    return figure
