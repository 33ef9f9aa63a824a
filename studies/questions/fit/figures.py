"""The figures of a fit."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from studies.inputs.units import SECONDS_A_YEAR
from studies.outputs.figures import style
from studies.questions.fit.curve import Fit
from studies.questions.fit.population import Population
from studies.questions.fit.story import MOST_DRAWN, PER_FIGURE

_MARKS: dict[str, dict[str, Any]] = {
    "Used": {"marker": "o", "color": style.colour(0)},
    "Left out": {"marker": "x", "color": style.LIMIT},
    "Detection limit": {"marker": "v", "color": style.colour(1)},
}


def draw(fits: Sequence[Fit], whole: Population | None) -> dict[str, Figure]:
    starts = range(0, min(len(fits), MOST_DRAWN), PER_FIGURE)
    drawn = {
        f"profiles-{k}": _profiles(fits[at : at + PER_FIGURE]) for k, at in enumerate(starts, 1)
    }
    return drawn | ({"population": _population(fits, whole)} if whole and len(fits) > 1 else {})


def _profiles(fits: Sequence[Fit]) -> Figure:
    columns = min(len(fits), 3)
    rows = -(-len(fits) // columns)
    height = (3.6 if len(fits) == 1 else 2.3) * rows + 0.5
    figure = style.ShownFigure(figsize=(style.WIDTH, height))
    grid = figure.add_gridspec(
        rows,
        columns,
        left=0.08,
        right=0.98,
        top=1 - 0.3 / height,
        bottom=0.8 / height,
        wspace=0.33,
        hspace=0.45,
    )
    for number, one in enumerate(fits):
        pair: Any = (
            grid[number].subgridspec(2, 1, height_ratios=(3, 1), hspace=0.1).subplots(sharex=True)
        )
        (above, below), core = pair, one.core
        depth, along = core.depths * 1000, np.linspace(0, 1.05 * core.depths[-1], 80)
        above.plot(along * 1000, one.at(along), color=style.INK, linewidth=1.2)
        measured = one.used & ~core.is_limit
        for look, mask in zip(
            _MARKS.values(), (measured, ~one.used, one.used & core.is_limit), strict=True
        ):
            above.plot(depth[mask], core.chloride[mask], linestyle="", markersize=4, **look)
        below.vlines(
            depth[measured], 0, (core.chloride - one.at(core.depths))[measured], style.colour(0)
        )
        below.axhline(0, color=style.GREY, linewidth=0.8)
        below.locator_params(axis="y", nbins=2)
        above.set(title=style.name(core.name, 28), ylabel=core.unit, ylim=(0, None))
        below.set(xlim=(0, along[-1] * 1000), xlabel="Depth (mm)")
    handles = [Line2D([], [], linestyle="", markersize=4, **look) for look in _MARKS.values()]
    figure.legend(handles, list(_MARKS), loc="lower center", ncols=3)
    return figure


def _population(fits: Sequence[Fit], whole: Population) -> Figure:
    figure, (pairs, aging) = style.panels(2, 3.0, sharey=True)
    scale = 1e12 / SECONDS_A_YEAR
    found, errors, ages = np.array(
        [(f.diffusivity * scale, f.errors[1] * scale, f.age) for f in fits]
    ).T
    bars = [found * (1 - np.exp(-errors / found)), found * np.expm1(errors / found)]
    for axes, across in ((pairs, whole.surfaces), (aging, ages)):
        axes.errorbar(
            across, found, bars, fmt="o", markersize=3, linewidth=0.6, color=style.colour(0)
        )
    if whole.aging.exponent:
        span = np.geomspace(ages.min(), ages.max(), 30)
        median = 1e12 * np.exp(np.log(whole.diffusivities).mean())
        aging.plot(
            span, median * (whole.reference_age / span) ** whole.aging.exponent, color=style.INK
        )
    pairs.set(
        xlabel=f"Surface chloride ({whole.unit})", ylabel="Diffusivity (10⁻¹² m²/s)", yscale="log"
    )
    style.log_ticks(pairs.yaxis, (1, 2, 5))
    aging.set(xlabel="Age (yr)")
    return figure
