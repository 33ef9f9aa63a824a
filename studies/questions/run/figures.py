"""The figures of a run."""

from collections.abc import Mapping

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from studies.outputs.figures import damage, style
from studies.outputs.figures.strategies import (
    CHLORIDE,
    Strategies,
    chloride,
    probabilities,
    threshold_line,
    time_axis,
)
from studies.outputs.words import cost_unit
from studies.questions.run import sections
from studies.questions.run.answer import Answer
from studies.questions.run.profiles import Profiles
from studies.questions.run.updating import Updating
from studies.solving.measures import Measures


def draw(answer: Answer) -> dict[str, Figure]:
    strategies, case = answer.strategies, answer.case.tables
    drawn = {"chloride": chloride(strategies)}
    if slabs := {name: found for name, found in answer.profiles.items() if not found.is_section}:
        telling = {n: p for n, p in slabs.items() if strategies[n].repair_times or len(slabs) < 5}
        drawn["profiles"] = profiles(strategies, telling or slabs)
    for number, (name, one) in enumerate(strategies.items(), start=1):
        if name not in slabs:
            drawn[f"section-{number}"] = sections.contours(one, answer.profiles[name])
    if asked := {name: answer.asked[name].drawn for name in slabs if answer.asked}:
        drawn["profiles-at"] = profiles(strategies, asked)
    for number, (name, found) in enumerate(answer.asked.items(), start=1):
        if found.is_section:
            drawn[f"section-{number}-at"] = sections.contours(strategies[name], found.drawn)
    if answer.sampled:
        drawn["probabilities"] = probabilities(strategies)
    if random := answer.with_random_repairs:
        drawn["repairs"] = repairs(random)
    if answer.update:
        drawn["updating"] = updating(answer.update, strategies)
    if answer.corrodes:
        drawn["damage"] = damage.damage(strategies)
    if any(one.problem.member.capacity for one in strategies.values()):
        drawn["capacity"] = damage.capacity(strategies)
    if case.costs:
        drawn["costs"] = costs(answer.measures, cost_unit(case))
    return drawn


def profiles(strategies: Strategies, found: Mapping[str, Profiles]) -> Figure:
    figure, panels = style.panels(len(found), 2.4 if len(found) > 1 else 3, sharey=True)
    keys: dict[str, Artist] = {}
    for number, (axes, name) in enumerate(zip(panels, found, strict=True)):
        one, depth = strategies[name], found[name].grid.points[0, 0] * 1000
        for order, (moment, shot) in enumerate(found[name].snapshots):
            axes.plot(depth, shot.chloride, label=moment, **style.line(order))
        shape = one.problem.member.shape
        cover, back = float(shape.cover) * 1000, float(shape.back) * 1000
        keys |= {
            "Steel": axes.axvspan(cover, back, fill=False, hatch="//", color=style.GREY)
            if back > cover
            else axes.axvline(cover, color=style.INK, linewidth=1),
            "Threshold": threshold_line(axes, one),
        }
        rebuilt = any(time < shot.time for time in one.repair_times)
        cut = float(one.problem.cuts[0].depth) * 1000 if rebuilt else 0.0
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
        time_axis(when, one)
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


def costs(measures: Mapping[str, Measures], unit: str) -> Figure:
    figure, (axes,) = style.panels(1, 0.35 * len(measures) + 0.4)
    for number, one in enumerate(measures.values()):
        axes.barh(number, one.cost or 0.0, 0.6, color=style.colour(number))
        if one.sampled and (spread := one.sampled.cost):
            ends = [spread.p05, spread.p95]
            axes.plot(ends, [number, number], "|-", color=style.INK, linewidth=1)
    axes.set_yticks(range(len(measures)), [style.name(name) for name in measures])
    axes.set(xlabel=style.name(f"Present cost ({unit})"), xlim=(0, None))
    axes.invert_yaxis()
    axes.yaxis.grid(False)
    return figure


def updating(update: Updating, after: Strategies) -> Figure:
    figure, panels = style.panels(len(after), 2.4 if len(after) > 1 else 3, sharey=True)
    for axes, name in zip(panels, after, strict=True):
        keys = {}
        for when, one, colour in (
            ("Before", update.before[name], style.GREY),
            ("After", after[name], style.colour(0)),
        ):
            assert one.outcomes
            for kind, shares, dashes in (
                ("has started", one.outcomes.p_initiated, "-"),
                ("over the threshold", one.outcomes.p_exceeded, ":"),
            ):
                (keys[f"{when}: {kind}"],) = axes.plot(
                    one.outcomes.times, shares, dashes, color=colour
                )
        axes.set(title=style.name(name), xlabel="Years", xlim=(0, one.rows[-1]))
        style.as_percent(axes.yaxis)
    panels[0].set(ylabel="Probability", ylim=(0, None))
    style.legend(figure, list(keys.values()), list(keys))
    return figure
