"""The figures of a run."""

from collections.abc import Mapping

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from repair.works import Rebuild
from studies.inputs.display import Display
from studies.outputs.causes import at_risk
from studies.outputs.figures import causes, damage, style, whole_life
from studies.outputs.figures.member import drawings
from studies.outputs.figures.overview import courses_of, limits_of, overview
from studies.outputs.figures.strategies import (
    THRESHOLD,
    Strategies,
    label_chloride,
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
    display, repaired = answer.case.display, {n: one.repair_times for n, one in strategies.items()}
    courses = courses_of(strategies, answer.damage_leads, limits_of(case))
    drawn = {"overview": overview(strategies, answer.measures, answer.ranking, display, courses)}
    drawn |= drawings(answer.case, repairs=repaired) | causes.at_the_steel(strategies, display)
    if slabs := {name: found for name, found in answer.profiles.items() if not found.is_section}:
        telling = {
            n: p for n, p in slabs.items() if strategies[n].history.jumps.size or len(slabs) < 5
        }
        drawn["profiles"] = profiles(telling or slabs, display)
    for number, (name, one) in enumerate(strategies.items(), start=1):
        if name in answer.profiles and name not in slabs:
            drawn[f"section-{number}"] = sections.contours(
                one, answer.profiles[name], display.alone(name)
            )
    if asked := {name: answer.asked[name].drawn for name in slabs if answer.asked}:
        drawn["profiles-at"] = profiles(asked, display)
    for number, (name, found) in enumerate(answer.asked.items(), start=1):
        if found.is_section:
            drawn[f"section-{number}-at"] = sections.contours(
                strategies[name], found.drawn, display.alone(name)
            )
    if answer.sampled:
        drawn["probabilities"] = probabilities(strategies)
        if case.salted and case.carbonation:
            drawn["causes"] = causes.first_causes(strategies)
        if any(one.spots for one in answer.sampled.values()):
            drawn["cracks"] = causes.cracks(strategies)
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


def profiles(found: Mapping[str, Profiles], display: Display) -> Figure:
    figure, panels = style.for_each(list(found), False, sharey=True)
    length = display.system.length.of
    keys: dict[str, Artist] = {}
    for axes, name in zip(panels, found, strict=True):
        shots, shown = [shot for _, shot in found[name].snapshots], display.under(name).of
        for order, (moment, shot) in enumerate(found[name].snapshots):
            chloride = shot.chloride[shot.present]
            axes.plot(length(shot.depths), shown(chloride), label=moment, **style.line(order))
        for member in {id(shot.stage): shot.stage.member for shot in shots}.values():
            cover, back = length(float(member.shape.cover)), length(float(member.shape.back))
            keys |= {
                "Steel": axes.axvspan(cover, back, fill=False, hatch="//", color=style.GREY)
                if back > cover
                else axes.axvline(cover, color=style.INK, linewidth=1),
                "Threshold": axes.axhline(shown(float(member.threshold)), **THRESHOLD),
            }
        last, outside = shots[-1], length(min(0.0, *(shot.surface for shot in shots)))
        done = (last.stage.works[number] for number in last.done)
        if cut := length(next((float(w.cut.depth) for w in done if isinstance(w, Rebuild)), 0.0)):
            keys["Rebuilt"] = axes.axvspan(
                length(last.surface), cut, color=style.GREY, alpha=0.13, linewidth=0
            )
        moved = " from the old surface" * any(abs(shot.surface) > 1e-6 for shot in shots)
        axes.set_xlabel(f"Depth{moved} ({display.system.length})")
        axes.set_xlim(outside, min(length(float(last.depths[-1])), 3 * max(cover, cut)))
        axes.legend(fontsize=7, loc="upper right", frameon=True, framealpha=0.85, edgecolor="none")
    label_chloride(panels, display)
    panels[0].set_ylim(bottom=0)
    style.legend(figure, list(keys.values()), list(keys))
    return figure


def repairs(strategies: Strategies) -> Figure:
    """For strategies whose repairs differ between samples: when they come, and how many."""
    figure, panels = style.panels(2 * len(strategies), 2.3)
    for when, count, (name, one) in zip(panels[::2], panels[1::2], strategies.items(), strict=True):
        assert one.outcomes
        kept = one.outcomes.per_sample
        times = np.linspace(0, one.problem.member.service_life, 281)
        for order, label in enumerate(("First", "Second", "Third", "Fourth")):
            made = np.searchsorted(np.sort(kept["repair_times"][:, order]), times, "right")
            if made.any() or not order:
                when.plot(times, made / len(kept), label=label, **style.line(order))
        when.set(
            title=style.name(f"{name}: when", 34),
            ylabel="Chance that it has been made",
            ylim=(0, None),
        )
        when.legend(fontsize=8)
        time_axis(when, one)
        shares = np.bincount(kept["repairs"]) / len(kept)
        count.bar(np.arange(len(shares)), shares, color=style.colour(0))
        count.set(
            title=style.name(f"{name}: how many", 34),
            xlabel="Repairs in the service life",
            ylabel="Share of samples",
        )
        count.xaxis.set_major_locator(MaxNLocator(integer=True))
        style.as_percent(when.yaxis)
        style.as_percent(count.yaxis)
    return figure


def updating(update: Updating, after: Strategies) -> Figure:
    figure, panels = style.for_each(list(after), sharey=True)
    for axes, name in zip(panels, after, strict=True):
        keys = {}
        for when, one, colour in (
            ("Before", update.before[name], style.GREY),
            ("After", after[name], style.colour(0)),
        ):
            assert one.outcomes
            for kind, shares, dashes in (
                ("has started", one.outcomes.p_initiated, "-"),
                (at_risk(one.case.tables), one.outcomes.p_exceeded, ":"),
            ):
                (keys[f"{when}: {kind}"],) = axes.plot(
                    one.outcomes.times, shares, dashes, color=colour
                )
        axes.set(xlabel="Years", xlim=(0, one.rows[-1]))
        style.as_percent(axes.yaxis)
    panels[0].set(ylabel="Probability", ylim=(0, None))
    style.legend(figure, list(keys.values()), list(keys))
    return figure
