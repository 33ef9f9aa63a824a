"""The figures of a run."""

from collections.abc import Mapping

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from repair.works import Rebuild
from studies.outputs.figures import damage, style, whole_life
from studies.outputs.figures.strategies import (
    CHLORIDE,
    THRESHOLD,
    Strategies,
    chloride,
    probabilities,
    time_axis,
)
from studies.outputs.words import cost_unit
from studies.questions.run import sections
from studies.questions.run.answer import Answer
from studies.questions.run.costs import in_parts
from studies.questions.run.profiles import Profiles
from studies.questions.run.updating import Updating


def draw(answer: Answer) -> dict[str, Figure]:
    strategies, case = answer.strategies, answer.case.tables
    drawn = {"chloride": chloride(strategies)}
    if slabs := {name: found for name, found in answer.profiles.items() if not found.is_section}:
        telling = {
            n: p for n, p in slabs.items() if strategies[n].history.jumps.size or len(slabs) < 5
        }
        drawn["profiles"] = profiles(telling or slabs)
    for number, (name, one) in enumerate(strategies.items(), start=1):
        if name not in slabs:
            drawn[f"section-{number}"] = sections.contours(one, answer.profiles[name])
    if asked := {name: answer.asked[name].drawn for name in slabs if answer.asked}:
        drawn["profiles-at"] = profiles(asked)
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
        bars = whole_life.cost_parts if in_parts(answer) else whole_life.costs
        drawn["costs"] = bars(answer.measures, cost_unit(case))
        drawn["spending"] = whole_life.spending(strategies, cost_unit(case))
    if answer.sampled and answer.damage_leads:
        drawn["shares"] = whole_life.shares(strategies)
    return drawn


def profiles(found: Mapping[str, Profiles]) -> Figure:
    figure, panels = style.panels(len(found), 2.4 if len(found) > 1 else 3, sharey=True)
    keys: dict[str, Artist] = {}
    for number, (axes, name) in enumerate(zip(panels, found, strict=True)):
        shots = [shot for _, shot in found[name].snapshots]
        for order, (moment, shot) in enumerate(found[name].snapshots):
            chloride = shot.chloride[shot.present]
            axes.plot(1000 * shot.depths, chloride, label=moment, **style.line(order))
        for member in {id(shot.stage): shot.stage.member for shot in shots}.values():
            cover, back = float(member.shape.cover) * 1000, float(member.shape.back) * 1000
            keys |= {
                "Steel": axes.axvspan(cover, back, fill=False, hatch="//", color=style.GREY)
                if back > cover
                else axes.axvline(cover, color=style.INK, linewidth=1),
                "Threshold": axes.axhline(float(member.threshold), **THRESHOLD),
            }
        last, outside = shots[-1], 1000 * min(0, *(shot.surface for shot in shots))
        done = (last.stage.works[number] for number in last.done)
        if cut := 1000 * next((float(w.cut.depth) for w in done if isinstance(w, Rebuild)), 0.0):
            keys["Rebuilt"] = axes.axvspan(
                1000 * last.surface, cut, color=style.GREY, alpha=0.13, linewidth=0
            )
        moved = " below the original surface" * any(abs(shot.surface) > 1e-6 for shot in shots)
        axes.set(title=style.name(name), xlabel=f"Depth{moved} (mm)")
        axes.set_ylabel(CHLORIDE if number % 2 == 0 else "")
        axes.set_xlim(outside, min(1000 * last.depths[-1], 3 * max(cover, cut)))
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
