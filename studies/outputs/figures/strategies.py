"""Strategies over time: chloride at the steel, and the chance of corrosion."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from fem.arrays import Array
from sampling.estimates import wilson_bounds
from studies.inputs.display import Display
from studies.outputs.causes import at_risk
from studies.outputs.figures import style
from studies.outputs.words import capital
from studies.solving.evaluation import Evaluation

Strategies = Mapping[str, Evaluation]
MOST_BANDS = 5
PLACE_NAMES = {
    "under_patch": "Under the patch or zone",
    "patch_edge": "At its edge",
    "outside_patch": "Outside it",
}

THRESHOLD: dict[str, Any] = {"color": style.LIMIT, "linestyle": "--", "linewidth": 1.1}


def time_axis(axes: Axes, one: Evaluation) -> None:
    axes.set(xlim=(0, one.problem.member.service_life), xlabel="Years")


def label_chloride(panels: Sequence[Axes], display: Display) -> None:
    for axes in style.first_column(panels):
        axes.set_ylabel(display.chloride_label.replace(" (", "\n(" if len(panels) > 1 else " ("))


def chloride(strategies: Strategies, display: Display) -> Figure:
    figure, panels = style.for_each(list(strategies), sharey=True)
    places: dict[str, Artist] = {}
    for number, (axes, (name, one)) in enumerate(zip(panels, strategies.items(), strict=True)):
        colour, shown = style.colour(number), display.under(name).of
        steel = shown(one.history.steel[0])
        if outcomes := one.outcomes:
            low, _, high = shown(outcomes.chloride)
            axes.fill_between(outcomes.times, low, high, color=colour, alpha=0.2, linewidth=0)
        axes.plot(one.problem.times, steel[0], color=colour)
        for order, place in enumerate(one.places, start=1):
            look = {"color": style.INK, "linewidth": 1, "linestyle": style.line(order)["linestyle"]}
            (places[PLACE_NAMES[place]],) = axes.plot(one.problem.times, steel[order], **look)
        (threshold,) = axes.plot(
            one.problem.times, shown(one.problem.thresholds[:, 0]), **THRESHOLD
        )
        marks = np.ones(len(jumps := one.history.jumps[0]))
        axes.plot(
            jumps,
            marks,
            "v",
            color=style.INK,
            markersize=4,
            clip_on=False,
            in_layout=False,
            transform=axes.get_xaxis_transform(),
        )
        time_axis(axes, one)
    label_chloride(panels, display)
    panels[0].set_ylim(bottom=0)
    keys: dict[str, Artist] = {
        "At mean values": Line2D([], [], color=style.GREY),
        "Threshold": threshold,
    }
    if any(one.history.jumps.size for one in strategies.values()):
        label = "Repair" + " or patch" * any(one.patch_times for one in strategies.values())
        keys[label] = Line2D([], [], color=style.INK, marker="v", markersize=4, linestyle="")
    keys |= places
    if outcomes:
        keys["Middle 90 % of samples"] = Patch(color=style.GREY, alpha=0.25, linewidth=0)
    style.legend(figure, list(keys.values()), list(keys))
    return figure


def bounded_by(strategies: Strategies) -> float | None:
    """The samples that give the bands; None where there are too many strategies for bands."""
    outcomes = next(iter(strategies.values())).outcomes
    return outcomes.samples if outcomes and len(strategies) <= MOST_BANDS else None


def with_bounds(
    axes: Axes, times: Array, share: Array, samples: float | None, number: int
) -> Line2D:
    """A share that is none, or all, stays in sight on the panel's edge."""
    if samples:
        low, high = wilson_bounds(share, samples)
        axes.fill_between(times, low, high, color=style.colour(number), alpha=0.2, linewidth=0)
    return axes.plot(times, share, clip_on=False, zorder=3, **style.line(number))[0]


def probabilities(strategies: Strategies, limits: Mapping[str, float] | None = None) -> Figure:
    figure, panels = style.panels(2, 2.4, sharey=True)
    state = capital(at_risk(next(iter(strategies.values())).case.tables))
    titles = {
        "p_exceeded": f"{state} at that time",
        "p_initiated": "Corrosion has started by then",
    }
    for axes, (quantity, title) in zip(panels, titles.items(), strict=True):
        lines = []
        for number, one in enumerate(strategies.values()):
            if outcomes := one.outcomes:
                share = getattr(outcomes, quantity)
                lines.append(
                    with_bounds(axes, outcomes.times, share, bounded_by(strategies), number)
                )
        if limits and quantity in limits:
            axes.axhline(limits[quantity], **THRESHOLD)
        axes.set_title(title)
        time_axis(axes, one)
    panels[0].set(ylim=(0, min(panels[0].get_ylim()[1], 1.01)), ylabel="Probability")
    style.as_percent(panels[0].yaxis)
    style.legend(figure, lines, list(strategies))
    return figure
