"""The causes of corrosion over time: carbonation beside chloride, and cracks beside sound concrete."""

from collections.abc import Callable, Mapping

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from fem.arrays import Array
from studies.inputs.display import Display
from studies.outputs.causes import NAMES
from studies.outputs.figures import style
from studies.outputs.figures.strategies import THRESHOLD, Strategies, chloride, time_axis
from studies.outputs.words import capital
from studies.solving.evaluation import Evaluation
from studies.solving.spots import kinds


def at_the_steel(strategies: Strategies, display: Display) -> dict[str, Figure]:
    case = next(iter(strategies.values())).case.tables
    drawn = {"carbonation": carbonation(strategies, display)} if case.carbonation else {}
    return drawn | ({"chloride": chloride(strategies, display)} if case.salted else {})


def carbonation(strategies: Strategies, display: Display) -> Figure:
    figure, panels = style.for_each(list(strategies), sharey=True)
    length = display.system.length
    keys: dict[str, Artist] = {"Front, at mean values": Line2D([], [], color=style.GREY)}
    for number, (axes, one) in enumerate(zip(panels, strategies.values(), strict=True)):
        times, front, cover = one.problem.times, one.history.carbonation_depth[:, 0], one.covers
        axes.plot(times, length.of(front), color=style.colour(number))
        (keys["Cover"],) = axes.plot(times, length.of(cover), **THRESHOLD)
        behind = np.minimum(one.history.carbonation_reach[:, 0], 1) * cover
        if (hidden := behind > front + 1e-6).any():
            (keys["Carbonated to here, behind the front"],) = axes.plot(
                times, length.of(np.where(hidden, behind, np.nan)), ":", color=style.INK
            )
        time_axis(axes, one)
    for axes in style.first_column(panels):
        axes.set_ylabel(f"Depth ({length})")
    panels[0].set_ylim(bottom=0)
    style.legend(figure, list(keys.values()), list(keys))
    return figure


def first_causes(strategies: Strategies) -> Figure:
    def lines(one: Evaluation) -> dict[str, Array]:
        assert one.outcomes
        by = one.outcomes.initiated_by
        return {f"{capital(NAMES[cause])} first": share for cause, share in by.items()}

    return _started(strategies, lines, "Together")


def cracks(strategies: Strategies) -> Figure:
    def lines(one: Evaluation) -> dict[str, Array]:
        assert one.outcomes
        return {
            f"{capital(kind)} spots": one.outcomes.reached("initiation", mask)
            for kind, mask in kinds(one).items()
        }

    return _started(strategies, lines, "All spots")


def _started(
    strategies: Strategies, lines: Callable[[Evaluation], Mapping[str, Array]], whole: str
) -> Figure:
    figure, panels = style.for_each(list(strategies), sharey=True)
    keys: dict[str, Artist] = {}
    for axes, one in zip(panels, strategies.values(), strict=True):
        assert one.outcomes
        times = one.outcomes.times
        (keys[whole],) = axes.plot(times, one.outcomes.p_initiated, color=style.GREY, linewidth=3)
        for label, share in lines(one).items():
            look = style.line([*keys, label].index(label) - 1)
            (keys[label],) = axes.plot(times, share, clip_on=False, **look)
        time_axis(axes, one)
    for axes in style.first_column(panels):
        axes.set_ylabel("Corrosion has started")
    panels[0].set_ylim(bottom=0)
    style.as_percent(panels[0].yaxis)
    style.legend(figure, list(keys.values()), list(keys))
    return figure
