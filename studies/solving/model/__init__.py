"""From a case's tables and draws to the problem that the model function solves."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fem.arrays import Array
from fem.shape import Shape
from repair.problem import Accounts, Problem
from repair.strategy import JUST_AFTER, Member, regular_times
from studies.inputs.case import timeline
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.tables import CaseTables
from studies.solving.draws import Draws, carried_on
from studies.solving.model import actions, damage, materials, shapes

FEWEST_ROWS = 20


def as_written(
    case: CheckedCase, draws: Draws, only: Sequence[str] = (), threshold_factor: float = 1.0
) -> dict[str, Problem]:
    """One for each strategy, or each in `only`. Refuses draws whose geometry is impossible.

    Studies call `studies.solving.problems`, which finds the factor that a sounding survey asks for.
    """
    names, draws = only or list(case.tables.strategies), carried_on(case.tables, draws)
    shapes.refuse_impossible(case, draws, names)
    found = {name: _problem(case, name, draws, threshold_factor) for name in names}
    for problem in found.values():
        shapes.refuse_large_mesh(case, problem)
    return found


def _problem(whole: CheckedCase, name: str, draws: Draws, threshold_factor: float) -> Problem:
    case, costs = whole.tables, whole.tables.costs
    flat, stages = not timeline.why_a_section(case, name), timeline.stages(case, name)
    pairs = []
    for before, stage in zip([None, *stages], stages, strict=False):
        coated = any(work.table.do == "coat" for _, work in stage.steps)
        shape = shapes.shape(stage.case, flat, coated, draws)
        member = _member(whole, stage.case, shape, draws, threshold_factor)
        if before:
            exposure = replace(member.exposure, start=before.end)
            member = replace(
                member, exposure=exposure, past_repairs=(), profile=None, crack_factor=None
            )
        builder = actions.Builder(stage, (before or stage).case, member.concrete, draws)
        pairs.append((member, builder.strategy(case, name)))
    accounts = Accounts()
    if costs:
        initial = draws(case.strategies[name].initial or costs.initial, 0.0)
        accounts = Accounts(draws(costs.discount_rate), initial, costs.residual)
    problem = Problem(*pairs[0], draws.samples, np.empty(0), accounts, tuple(pairs[1:]))
    return replace(problem, times=_record_times(problem))


def _member(
    whole: CheckedCase, case: CaseTables, shape: Shape, draws: Draws, threshold_factor: float
) -> Member:
    concrete = materials.material(case, case.concrete, None, draws)
    core = case.existing and whole.site.cores.get(("existing", "profile"))
    propagation = case.corrosion and case.corrosion.propagation
    return Member(
        shape=shape,
        concrete=concrete,
        exposure=materials.exposure(case, whole.site.climate, concrete, draws),
        threshold=materials.threshold(case, concrete, draws, threshold_factor),
        service_life=case.life,
        closed_form=case.solver.method == "erfc",
        zones=actions.zones(case, concrete, draws),
        past_repairs=actions.past_repairs(case, concrete, draws),
        profile=materials.profile(case, core, draws) if core else None,
        corrosion=damage.corrosion(case, draws),
        capacity=damage.capacity(case, draws),
        propagation=draws(propagation) if propagation else None,
        salted=case.salted,
        crack_factor=materials.crack_factor(case, draws),
    )


def row_step(life: float) -> float:
    """A year, or less in a short life."""
    step = 1.0
    while life / step < FEWEST_ROWS:
        step /= 2
    return step


def _record_times(problem: Problem) -> Array:
    """Each `row_step`, and the moments at which risk may peak."""
    life, trigger = problem.member.service_life, problem.strategy.trigger
    today = problem.member.exposure.start < 0 and (
        0 in problem.strategy.repair_times or (trigger and not trigger.inspections)
    )
    events = (
        *(time for time in JUST_AFTER if today and time < life),
        *(time for time, _ in problem.planned),
        *((trigger and trigger.inspections) or ()),
    )
    return np.unique([*regular_times(0.0, row_step(life), life), *events, life])
