"""The warnings that go with evaluated strategies, whichever question asked for them."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from fem.arrays import Mask
from fem.closed_form import step_response
from repair.history import deep_slab
from repair.strategy import WHOLE, Member
from studies.inputs.case import layout, timeline
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.keys import dotted
from studies.inputs.case.showing import system_of
from studies.inputs.case.tables import CaseTables
from studies.outputs.evidence import profile_warnings
from studies.outputs.premises import UNUSED
from studies.outputs.words import percent
from studies.solving.draws import Draws, carried_on, cut_off_warnings, draw
from studies.solving.evaluation import Evaluation
from studies.solving.problems import problems, sounding_factor
from studies.solving.updating import redrawn

USUAL_FACTORS = (0.5, 2.0)


def warnings_of(case: CheckedCase, evaluations: dict[str, Evaluation]) -> Iterator[str]:
    yield from case.warnings
    yield from _unused_fields(case)
    found = {name: list(strategy_warnings(one)) for name, one in evaluations.items()}
    for name, one in evaluations.items():
        if one.outcomes:
            yield from cut_off_warnings(one.case.tables)
        yield from evidence_warnings(one)
        for message in found[name]:
            is_shared = len(found) > 1 and all(message in others for others in found.values())
            yield (
                f"Under every strategy: {message}" if is_shared else f'Strategy "{name}": {message}'
            )


def input_warnings(case: CheckedCase, strategies: Sequence[str]) -> Iterator[str]:
    """The same for a study that draws its own samples, and so has no evaluations."""
    yield from case.warnings
    yield from _unused_fields(case)
    for name in strategies:
        variant = case.variant(name)
        problem = problems(variant, Draws(), [name])[name]
        yield from cut_off_warnings(variant.tables)
        yield from profile_warnings(problem, variant.display)
        yield from _sounding(variant)
        for message in (
            *far_side_warnings(variant, problem.member),
            *_short_cuts(variant.tables, name),
            *_into_bars(variant.tables, name, partial(draw, variant.tables)),
        ):
            yield f'Strategy "{name}": {message}'


def _unused_fields(case: CheckedCase) -> Iterator[str]:
    if case.tables.surface and case.tables.surface.fields:
        yield "Only the surface study uses surface.fields. Here the scatter within a batch is left out."


def evidence_warnings(one: Evaluation) -> Iterator[str]:
    yield from profile_warnings(one.problem, one.case.display)
    yield from _sounding(one.case)
    if one.update:
        yield from one.update.warnings()
    elif one.case.tables.observations:
        yield UNUSED


def strategy_warnings(one: Evaluation) -> Iterator[str]:
    outcomes = one.outcomes
    if one.history.initiation[0] == 0:
        existing = one.case.tables.existing
        yield (
            "at mean values carbonation has already reached the steel."
            if one.history.initiated_by_carbonation[0]
            else "at mean values the steel has already reached the threshold."
            if existing
            else "the initial chloride is already at the threshold, so corrosion starts at once."
        )
    yield from far_side_warnings(one.case, one.problem.member)
    if delayed := one.history.delayed[0]:
        yield (
            f"at mean values, min_interval held back {delayed} of {len(one.repair_times)} repairs, "
            "so the steel stays above the level that triggers them. A deeper repair may be needed."
        )
    problem = one.problem
    tables, trigger = one.case.tables, problem.strategy.trigger
    yield from _short_cuts(tables, one.strategy)
    draws = partial(redrawn, one.case, one.update) if outcomes else lambda: one.means
    yield from _into_bars(tables, one.strategy, draws)
    if trigger and problem.member.shape.share(problem.cutting[trigger.works[0]].cut) < WHOLE:
        yield "repairs are triggered by the worst steel anywhere, also where they do not reach."
    for accuracy in (one.accuracy, *([outcomes.accuracy] if outcomes else [])):
        if not accuracy.met:
            yield (
                "the finest resolution did not reach solver.accuracy. The error at the steel is "
                f"about {percent(accuracy.chloride_error)} of the surface chloride, and times of "
                "initiation and repair may be sensitive to it."
            )
    retried = one.history.retried.sum() + (outcomes.per_sample["retried"].sum() if outcomes else 0)
    if retried:
        yield f"{retried} sample(s) converged only when solved more finely. All are counted."


def _sounding(case: CheckedCase) -> Iterator[str]:
    factor, (low, high) = sounding_factor(case), USUAL_FACTORS
    if factor and not low <= factor <= high:
        yield (
            f"To give existing.damaged_share, the threshold had to be taken {factor:.2f} times the one "
            f"written, outside the usual {low:g} to {high:g}. The inputs and the survey disagree: check "
            "the surface chloride, the diffusivity, the cover and the propagation time."
        )


def _short_cuts(case: CaseTables, name: str) -> Iterator[str]:
    for stage in timeline.stages(case, name):
        cover = stage.case.member.cover.value
        steel = float(layout.steel_thickness(stage.case, layout.at_mean) or 0.0)
        for work, cut in stage.cuts(layout.at_mean, timeline.corrective(case, name)):
            if work.table.do == "rebuild" and -1e-9 < cut.depth - cover < steel - 1e-9:
                system = system_of(case)
                yield (
                    f"at mean values its repair ends within the steel, whose back lies "
                    f"{system.length.text(steel)} beyond the cover. "
                    f"{'Salt' if case.salted else 'Old concrete'} stays on the bars, and corrosion "
                    f"that has started goes on. Practice clears about {system.clearance} behind them."
                )
                return


def _into_bars(case: CaseTables, name: str, drawn: Callable[[], Draws]) -> Iterator[str]:
    if not any(work.do == "overlay" for work in case.strategies[name].works):
        return
    draws, hits = carried_on(case, drawn()), dict[timeline.Planned, Mask]()
    for stage in timeline.stages(case, name):
        for work, cut in stage.cuts(draws):
            if work.table.do == "overlay":
                into = np.asarray(cut.depth > draws(stage.case.member.cover) + 1e-9)
                hits[work] = into | hits.get(work, False)
    for work, into in hits.items():
        if into.any():
            where = (
                f"in {percent(into.mean())} of the draws" if draws.samples > 1 else "at mean values"
            )
            yield (
                f"{where}, the milling of {dotted(work.path[2:])} cuts into the bars. That is kept in "
                "the results, with the steel unharmed. Mill less, or survey the cover first."
            )


def far_side_warnings(case: CheckedCase, member: Member) -> Iterator[str]:
    """From the first term that a finite thickness adds to the closed form."""
    if member.closed_form:
        slab, depth = deep_slab(member)
        room = layout.room(case.tables.member, layout.at_mean)[0] - member.shape.skin
        share = float(step_response(2 * room - depth, slab.dose(member.service_life)).max())
        if share > case.tables.solver.accuracy.value:
            yield (
                "erfc takes the slab as deep. If its far side is sealed or exposed too, chloride at the "
                f"steel is higher by about {percent(share)} of the surface value at the end. "
                'solver.method = "fem" counts that.'
            )
