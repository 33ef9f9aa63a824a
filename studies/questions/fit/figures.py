"""The figures of a fit."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from studies.inputs.units import SECONDS_A_YEAR
from studies.outputs.figures import style
from studies.questions.fit.answer import Answer
from studies.questions.fit.curve import Fit
from studies.questions.fit.population import Population
from studies.questions.fit.story import MOST_DRAWN, PER_FIGURE

_MARKS: dict[str, dict[str, Any]] = {
    "Used": {"marker": "o", "color": style.colour(0)},
    "Left out": {"marker": "x", "color": style.LIMIT},
    "Detection limit": {"marker": "v", "color": style.colour(1)},
}


def draw(answer: Answer) -> dict[str, Figure]:
    fits, whole, drawn = answer.fits, answer.population, {"overview": _overview(answer)}
    for page, first in enumerate(range(0, min(len(fits), MOST_DRAWN), PER_FIGURE), start=1):
        drawn[f"profiles-{page}"] = _profiles(answer, fits[first : first + PER_FIGURE])
    return drawn | ({"population": _population(answer, whole)} if whole and len(fits) > 1 else {})


def _overview(answer: Answer) -> Figure:
    """A panel for each unit. Past twelve cores, they are not told apart."""
    groups: dict[str, list[Fit]] = {}
    for one in answer.fits[:MOST_DRAWN]:
        groups.setdefault(answer.chloride(one.core.unit).name, []).append(one)
    (figure, panels), length = style.panels(len(groups), 2.1, 3), answer.display.system.length
    lines: list[Line2D] = []
    for axes, (name, fits) in zip(panels, groups.items(), strict=True):
        for one in fits:
            core, shown = one.core, answer.chloride(one.core.unit).of
            few, along = len(answer.fits) <= PER_FIGURE, np.linspace(0, core.depths[-1], 60)
            look = style.line(len(lines)) if few else {"color": style.colour(0), "alpha": 0.4}
            lines += axes.plot(length.of(along), shown(one.at(along)), linewidth=1, **look)
            axes.plot(length.of(core.depths), shown(core.chloride), ".", color=look["color"], ms=4)
        axes.set(
            xlabel=f"Depth ({length})", ylabel=f"Chloride ({name})", xlim=(0, None), ylim=(0, None)
        )
    if few:
        style.legend(
            figure, lines, style.distinct([f.core.name for g in groups.values() for f in g], 24), 6
        )
    return figure


def _profiles(answer: Answer, fits: Sequence[Fit]) -> Figure:
    length = answer.display.system.length
    columns = min(len(fits), 3)
    rows = -(-len(fits) // columns)
    height = (3.2 if len(fits) == 1 else 2.3) * rows + 0.5
    figure = style.ShownFigure(figsize=(style.WIDTH, height))
    grid = figure.add_gridspec(
        rows,
        columns,
        left=0.09,
        right=0.98,
        top=1 - 0.3 / height,
        bottom=0.8 / height,
        wspace=0.4,
        hspace=0.45,
    )
    for number, one in enumerate(fits):
        pair: Any = (
            grid[number].subgridspec(2, 1, height_ratios=(3, 1), hspace=0.25).subplots(sharex=True)
        )
        (above, below), core = pair, one.core
        unit = answer.chloride(core.unit)
        depth, along = length.of(core.depths), np.linspace(0, 1.05 * core.depths[-1], 80)
        above.plot(length.of(along), unit.of(one.at(along)), color=style.INK, linewidth=1.2)
        measured = one.used & ~core.is_limit
        for look, mask in zip(
            _MARKS.values(), (measured, ~one.used, one.used & core.is_limit), strict=True
        ):
            above.plot(
                depth[mask], unit.of(core.chloride[mask]), linestyle="", markersize=4, **look
            )
        below.vlines(
            depth[measured],
            0,
            unit.of(core.chloride - one.at(core.depths))[measured],
            style.colour(0),
        )
        below.axhline(0, color=style.GREY, linewidth=0.8)
        below.locator_params(axis="y", nbins=2)
        above.set(title=style.short(core.name, 22), ylabel=unit.name, ylim=(0, None))
        below.set(xlim=(0, length.of(along[-1])), xlabel=f"Depth ({length})")
    handles = [Line2D([], [], linestyle="", markersize=4, **look) for look in _MARKS.values()]
    figure.legend(handles, list(_MARKS), loc="lower center", ncols=3)
    return figure


def _population(answer: Answer, whole: Population) -> Figure:
    fits, rate, unit = answer.fits, answer.display.system.diffusivity, answer.chloride(whole.unit)
    figure, panels = style.panels(1 + (len({one.age for one in fits}) > 1), 2.6, sharey=True)
    pairs, aging, scale = panels[0], panels[-1], rate.of(1.0)
    found, errors, ages = np.array(
        [(f.diffusivity * scale, f.errors[1] * scale, f.age) for f in fits]
    ).T
    bars = [found * (1 - np.exp(-errors / found)), found * np.expm1(errors / found)]
    for axes, across in zip(panels, (unit.of(whole.surfaces), ages), strict=False):
        axes.errorbar(
            across, found, bars, fmt="o", markersize=3, linewidth=0.6, color=style.colour(0)
        )
    if whole.aging.exponent:
        span = np.geomspace(ages.min(), ages.max(), 30)
        median = scale * SECONDS_A_YEAR * np.exp(np.log(whole.diffusivities).mean())
        aging.plot(
            span, median * (whole.reference_age / span) ** whole.aging.exponent, color=style.INK
        )
    pairs.set(xlabel=f"Surface chloride ({unit})", ylabel=f"Diffusivity ({rate})", yscale="log")
    style.log_ticks(pairs.yaxis, (1, 2, 5))
    for axes in panels[1:]:
        axes.set(xlabel="Age (yr)")
    return figure
