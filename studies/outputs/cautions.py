"""The warnings that go with evaluated strategies, whichever question asked for them."""

from collections.abc import Iterator, Sequence

from fem.closed_form import step_response
from repair.history import deep_slab
from repair.problem import Problem
from repair.strategy import WHOLE, Member
from studies.inputs.case import layout
from studies.inputs.case.checked import CheckedCase
from studies.outputs.evidence import profile_warnings
from studies.outputs.premises import UNUSED
from studies.outputs.words import percent
from studies.solving import model
from studies.solving.draws import Draws, cut_off_warnings
from studies.solving.evaluation import Evaluation


def warnings_of(case: CheckedCase, evaluations: dict[str, Evaluation]) -> Iterator[str]:
    yield from case.warnings
    yield from _unused_fields(case)
    for name, one in evaluations.items():
        if one.outcomes:
            yield from cut_off_warnings(one.case.tables)
        yield from evidence_warnings(one)
        for message in strategy_warnings(one):
            yield f'Strategy "{name}": {message}'


def input_warnings(case: CheckedCase, strategies: Sequence[str]) -> Iterator[str]:
    """The same for a study that draws its own samples, and so has no evaluations."""
    yield from case.warnings
    yield from _unused_fields(case)
    for name in strategies:
        variant = case.variant(name)
        problem = model.problems(variant, Draws(), [name])[name]
        yield from cut_off_warnings(variant.tables)
        yield from profile_warnings(problem)
        for message in (*far_side_warnings(variant, problem.member), *_short_cuts(problem)):
            yield f'Strategy "{name}": {message}'


def _unused_fields(case: CheckedCase) -> Iterator[str]:
    if case.tables.surface and case.tables.surface.fields:
        yield "Only the surface study uses surface.fields. Here the scatter within a batch is left out."


def evidence_warnings(one: Evaluation) -> Iterator[str]:
    yield from profile_warnings(one.problem)
    if one.update:
        yield from one.update.warnings()
    elif one.case.tables.observations:
        yield UNUSED


def strategy_warnings(one: Evaluation) -> Iterator[str]:
    outcomes = one.outcomes
    if one.history.initiation[0] == 0:
        existing = one.case.tables.existing
        yield (
            "at mean values the steel has already reached the threshold."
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
    yield from _short_cuts(problem)
    if problem.strategy.trigger and problem.member.shape.share(problem.cuts[0]) < WHOLE:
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


def _short_cuts(problem: Problem) -> Iterator[str]:
    shape = problem.member.shape
    depths = (float(rebuild.cut.depth) for rebuild in problem.strategy.rebuilds)
    if any(shape.cover - 1e-9 < depth < shape.back - 1e-9 for depth in depths):
        yield (
            f"at mean values its repair ends within the steel, whose back lies "
            f"{1000 * float(shape.back - shape.cover):.3g} mm beyond the cover. Salt stays on the bars, "
            "and corrosion that has started goes on. Practice clears about 20 mm behind them."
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
