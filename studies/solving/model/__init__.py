"""From a case's tables and draws to the problem that the model function solves."""

from collections.abc import Sequence

import numpy as np

from fem.arrays import Array
from fem.material import Material
from repair.problem import Problem
from repair.strategy import JUST_AFTER, Member, Strategy, regular_times
from studies.inputs.case.checked import CheckedCase
from studies.solving.draws import Draws
from studies.solving.model import actions, damage, materials, shapes

FEWEST_ROWS = 20


def problems(case: CheckedCase, draws: Draws, only: Sequence[str] = ()) -> dict[str, Problem]:
    """One for each strategy, or each in `only`. Refuses draws whose geometry is impossible."""
    tables, found = case.tables, {}
    names = only or list(tables.strategies)
    shapes.refuse_impossible(case, draws, names)
    concrete = materials.material(tables, tables.concrete, None, draws)
    for name in names:
        strategy = actions.strategy(tables, tables.strategies[name], concrete, draws)
        member = _member(case, strategy, concrete, draws)
        found[name] = Problem(member, strategy, draws.samples, _record_times(member, strategy))
        shapes.refuse_large_mesh(case, found[name])
    return found


def _member(whole: CheckedCase, strategy: Strategy, concrete: Material, draws: Draws) -> Member:
    case, core = whole.tables, whole.site.cores.get(("existing", "profile"))
    zones, past = actions.zones(case, concrete, draws), actions.past_repairs(case, concrete, draws)
    cuts = [one.cut for one in (*strategy.rebuilds, *zones, *(rebuild for _, rebuild in past))]
    return Member(
        shape=shapes.shape(case, cuts, bool(strategy.coating), draws),
        concrete=concrete,
        exposure=materials.exposure(case, whole.site.climate, concrete, draws),
        threshold=materials.threshold(case, concrete, draws),
        service_life=case.life,
        discount_rate=draws(case.costs.discount_rate) if case.costs else 0.0,
        closed_form=case.solver.method == "erfc",
        zones=zones,
        past_repairs=past,
        profile=materials.profile(case, core, draws) if core else None,
        corrosion=damage.corrosion(case, draws),
        capacity=damage.capacity(case, draws),
    )


def _record_times(member: Member, strategy: Strategy) -> Array:
    """Whole years, or finer in a short life, and the moments at which risk may peak."""
    life, step = member.service_life, 1.0
    while life / step < FEWEST_ROWS:
        step /= 2
    trigger, coating = strategy.trigger, strategy.coating
    today = member.exposure.start < 0 and (
        0 in strategy.times or (trigger and not trigger.inspections)
    )
    events = (
        *(time for time in JUST_AFTER if today and time < life),
        *strategy.times,
        *((trigger and trigger.inspections) or ()),
        *(coating.times if coating else ()),
    )
    return np.unique([*regular_times(0.0, step, life), *events, life])
