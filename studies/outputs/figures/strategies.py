"""Strategies over time: chloride at the steel, and the chance of corrosion."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from sampling.estimates import wilson_bounds
from studies.outputs.figures import style
from studies.solving.evaluation import Evaluation

Strategies = Mapping[str, Evaluation]
PLACE_NAMES = {
    "under_patch": "Under the patch or zone",
    "patch_edge": "At its edge",
    "outside_patch": "Outside it",
}
CHLORIDE = "Free chloride (kg/m³)"


THRESHOLD: dict[str, Any] = {"color": style.LIMIT, "linestyle": "--", "linewidth": 1.1}


def time_axis(axes: Axes, one: Evaluation) -> None:
    axes.set(xlim=(0, one.problem.member.service_life), xlabel="Years")


def chloride(strategies: Strategies) -> Figure:
    figure, panels = style.panels(len(strategies), 2.2 if len(strategies) > 1 else 3, sharey=True)
    places: dict[str, Artist] = {}
    for number, (axes, (name, one)) in enumerate(zip(panels, strategies.items(), strict=True)):
        colour = style.colour(number)
        if outcomes := one.outcomes:
            low, _, high = outcomes.chloride
            axes.fill_between(outcomes.times, low, high, color=colour, alpha=0.2, linewidth=0)
        axes.plot(one.problem.times, one.history.steel[0, 0], color=colour)
        for order, place in enumerate(one.places, start=1):
            look = {"color": style.INK, "linewidth": 1, "linestyle": style.line(order)["linestyle"]}
            (places[PLACE_NAMES[place]],) = axes.plot(
                one.problem.times, one.history.steel[0, order], **look
            )
        (threshold,) = axes.plot(one.problem.times, one.problem.thresholds[:, 0], **THRESHOLD)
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
        axes.set(title=style.name(name), ylabel=CHLORIDE if number % 2 == 0 else "")
        time_axis(axes, one)
    panels[0].set_ylim(bottom=0)
    keys: dict[str, Artist] = {
        "At mean values": Line2D([], [], color=style.GREY),
        "Threshold": threshold,
        "Repair" + " or patch" * any(one.patch_times for one in strategies.values()): Line2D(
            [], [], color=style.INK, marker="v", markersize=4, linestyle=""
        ),
    }
    keys |= places
    if outcomes:
        keys["Middle 90 % of samples"] = Patch(color=style.GREY, alpha=0.25, linewidth=0)
    style.legend(figure, list(keys.values()), list(keys))
    return figure


def probabilities(strategies: Strategies, limits: Mapping[str, float] | None = None) -> Figure:
    figure, panels = style.panels(2, 3.2, sharey=True)
    titles = {
        "p_exceeded": "Over the threshold at that time",
        "p_initiated": "Corrosion has started by then",
    }
    for axes, (quantity, title) in zip(panels, titles.items(), strict=True):
        lines = []
        for number, one in enumerate(strategies.values()):
            if outcomes := one.outcomes:
                share = getattr(outcomes, quantity)
                low, high = wilson_bounds(share, outcomes.samples)
                axes.fill_between(
                    outcomes.times, low, high, color=style.colour(number), alpha=0.2, linewidth=0
                )
                lines += axes.plot(outcomes.times, share, **style.line(number))
        if limits and quantity in limits:
            axes.axhline(limits[quantity], **THRESHOLD)
        axes.set_title(title)
        time_axis(axes, one)
    panels[0].set(ylim=(0, min(panels[0].get_ylim()[1], 1.01)), ylabel="Probability")
    style.as_percent(panels[0].yaxis)
    style.legend(figure, lines, list(strategies))
    return figure
