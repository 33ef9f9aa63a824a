"""The figures of a run."""

from collections.abc import Mapping

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from sampling.estimates import wilson_bounds
from studies.outputs.figures import style
from studies.questions.run.findings import Summaries, expected
from studies.questions.run.profiles import Profiles
from studies.solving.evaluation import Evaluation

Strategies = Mapping[str, Evaluation]
PLACE_NAMES = {
    "under_patch": "Under the patch or zone",
    "patch_edge": "At its edge",
    "outside_patch": "Outside it",
}
CHLORIDE = "Free chloride (kg/m³)"


def _threshold(axes: Axes, one: Evaluation) -> Line2D:
    level = float(one.problem.member.threshold)
    return axes.axhline(level, color=style.LIMIT, linestyle="--", linewidth=1.1)


def _time_axis(axes: Axes, one: Evaluation) -> None:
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
        threshold = _threshold(axes, one)
        marks = np.ones(len(one.repair_times))
        axes.plot(
            one.repair_times,
            marks,
            "v",
            color=style.INK,
            markersize=4,
            clip_on=False,
            in_layout=False,
            transform=axes.get_xaxis_transform(),
        )
        axes.set(title=style.name(name), ylabel=CHLORIDE if number % 2 == 0 else "")
        _time_axis(axes, one)
    panels[0].set_ylim(bottom=0)
    keys: dict[str, Artist] = {
        "At mean values": Line2D([], [], color=style.GREY),
        "Threshold": threshold,
        "Repair": Line2D([], [], color=style.INK, marker="v", markersize=4, linestyle=""),
    }
    keys |= places
    if outcomes:
        keys["Middle 90 % of samples"] = Patch(color=style.GREY, alpha=0.25, linewidth=0)
    style.legend(figure, list(keys.values()), list(keys))
    return figure


def profiles(strategies: Strategies, found: Mapping[str, Profiles]) -> Figure:
    shown = [name for name in found if strategies[name].repair_times or len(found) < 5]
    shown = shown or list(found)
    figure, panels = style.panels(len(shown), 2.4 if len(shown) > 1 else 3, sharey=True)
    for number, (axes, name) in enumerate(zip(panels, shown, strict=True)):
        one, depth = strategies[name], found[name].grid.points[0, 0] * 1000
        for order, (moment, shot) in enumerate(found[name].snapshots):
            axes.plot(depth, shot.chloride, label=moment, **style.line(order))
        cover = float(one.problem.member.shape.cover) * 1000
        keys: dict[str, Artist] = {
            "Steel": axes.axvline(cover, color=style.INK, linewidth=1),
            "Threshold": _threshold(axes, one),
        }
        cut = float(one.problem.cuts[0].depth) * 1000 if one.repair_times else 0.0
        if cut:
            keys["Rebuilt"] = axes.axvspan(0, cut, color=style.GREY, alpha=0.13, linewidth=0)
        axes.set(
            title=style.name(name), xlabel="Depth (mm)", ylabel=CHLORIDE if number % 2 == 0 else ""
        )
        axes.set_xlim(0, min(depth[-1], 3 * max(cover, cut)))
        axes.legend(fontsize=8, loc="upper right")
    panels[0].set_ylim(bottom=0)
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
            axes.axhline(limits[quantity], color=style.LIMIT, linestyle="--", linewidth=1.1)
        axes.set_title(title)
        _time_axis(axes, one)
    panels[0].set(ylim=(0, min(panels[0].get_ylim()[1], 1.01)), ylabel="Probability")
    style.as_percent(panels[0].yaxis)
    style.legend(figure, lines, list(strategies))
    return figure


def repairs(strategies: Strategies) -> Figure:
    """For strategies whose repairs differ between samples: when they come, and how many."""
    figure, panels = style.panels(2 * len(strategies), 2.6)
    for when, count, (name, one) in zip(panels[::2], panels[1::2], strategies.items(), strict=True):
        assert one.outcomes
        kept = one.outcomes.per_sample
        times = np.linspace(0, one.problem.member.service_life, 281)
        for order, label in enumerate(("First", "Second", "Third", "Fourth")):
            made = np.searchsorted(np.sort(kept["repair_times"][:, order]), times, "right")
            when.plot(times, made / len(kept), label=label, **style.line(order))
        when.set(
            title=style.name(f"{name}: when"), ylabel="Chance that it has been made", ylim=(0, None)
        )
        when.legend(fontsize=8)
        _time_axis(when, one)
        shares = np.bincount(kept["repairs"]) / len(kept)
        count.bar(np.arange(len(shares)), shares, color=style.colour(0))
        count.set(
            title=style.name(f"{name}: how many"),
            xlabel="Repairs in the service life",
            ylabel="Share of samples",
        )
        count.xaxis.set_major_locator(MaxNLocator(integer=True))
        style.as_percent(when.yaxis)
        style.as_percent(count.yaxis)
    return figure


def costs(summaries: Summaries, unit: str) -> Figure:
    figure, (axes,) = style.panels(1, 0.35 * len(summaries) + 0.4)
    for number, summary in enumerate(summaries.values()):
        axes.barh(number, expected(summary, "cost_per_m2"), 0.6, color=style.colour(number))
        if sampled := summary["sampled"]:
            ends = [sampled["cost_per_m2_p05"], sampled["cost_per_m2_p95"]]
            axes.plot(ends, [number, number], "|-", color=style.INK, linewidth=1)
    axes.set_yticks(range(len(summaries)), [style.name(name) for name in summaries])
    axes.set(xlabel=style.name(f"Present cost ({unit})"), xlim=(0, None))
    axes.invert_yaxis()
    axes.yaxis.grid(False)
    return figure
