"""The figures of a reliability study."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from scipy.special import ndtri

from studies.outputs.figures import style
from studies.outputs.figures.grids import positions
from studies.outputs.figures.member import drawings
from studies.questions.reliability.answer import Answer
from studies.questions.reliability.finding import Finding
from studies.questions.reliability.grid import Series
from studies.solving.grids import Axis

INDEX = "Reliability index β"
TELLING = 1.0
"""The check's bounds on β are drawn where they lie closer than this."""


def draw(answer: Answer) -> dict[str, Figure]:
    drawn = {"reliability": _curves(answer.strategies, answer.target)}
    drawn |= drawings(answer.case, list(answer.strategies))
    if answer.points:
        drawn["grid"] = _over_grid(answer.axes, answer.lines, answer.target)
    return drawn


def _curves(found: Mapping[str, Finding], target: float | None) -> Figure:
    figure, (axes,) = style.panels(1, 2.2)
    keys = {}
    for number, (name, one) in enumerate(found.items()):
        betas = np.where(np.isfinite(one.betas), one.betas, np.nan)
        (keys[name],) = axes.plot(one.times, betas, **style.line(number))
        low, high = ends = -ndtri([[check.low, check.high] for check in one.checks]).T
        told = np.ptp(np.nan_to_num(ends, posinf=99, neginf=-99), axis=0) < TELLING
        axes.vlines(
            one.times[told], low[told], high[told], style.colour(number), linewidth=4, alpha=0.35
        )
        if one.index and one.time is not None:
            axes.plot(one.time, one.index.beta, "o", color=style.colour(number), clip_on=False)
    keys["Check"] = Line2D([], [], color=style.GREY, linewidth=4, alpha=0.5)
    if target is not None:
        keys["Target"] = axes.axhline(target, color=style.LIMIT, linestyle="--", linewidth=1.1)
    axes.set(xlabel="Years", ylabel=INDEX, xlim=(0, one.times[-1]))
    style.legend(figure, list(keys.values()), list(keys))
    return figure


def _over_grid(keys: Sequence[Axis], lines: Sequence[Series], target: float | None) -> Figure:
    figure, (axes,) = style.panels(1, 2.7)
    x, order = positions(keys[0], axes.xaxis)
    marks = []
    for number, one in enumerate(lines):
        look: dict[str, Any] = {
            "color": style.colour(number),
            "marker": "osD^v"[number % 5],
            "markersize": 4,
        }
        marks += axes.plot(x, one.values[order], linestyle="" if one.fit else "-", **look)
        if one.fit:
            along = np.linspace(x[0], x[-1], 60)
            axes.plot(
                along,
                one.fit[0] * np.exp(one.fit[1] * along),
                color=style.colour(number),
                linewidth=1,
            )
    axes.set_ylabel(INDEX if target is None else f"Years to β = {target:g}")
    style.legend(figure, marks, [f"{one.strategy} {one.others}".strip() for one in lines])
    return figure
