"""Warnings about works, patching and prices that are valid, but may not be what was meant."""

from collections.abc import Iterator

from studies.inputs.case import layout, timeline
from studies.inputs.case.keys import dotted
from studies.inputs.case.prices import is_priced
from studies.inputs.case.showing import system_of, unit_written
from studies.inputs.case.table import inputs_of
from studies.inputs.case.tables import PRICE_KEYS, CaseTables
from studies.inputs.display import US, system_in


def advice(case: CaseTables) -> Iterator[str]:
    yield from _prices(case)
    yield from _bare_numbers(case)
    yield from _damage(case)
    for name in case.strategies:
        for work in timeline.all_works(case, name):
            yield from _work(case, work)


def _prices(case: CaseTables) -> Iterator[str]:
    costs = case.costs
    priced = [path for path, _ in inputs_of(case) if path[-1] in PRICE_KEYS]
    if not costs:
        yield from (f"{dotted(path)} has no effect without a [costs] table." for path in priced)
        return
    if not costs.given("discount_rate"):
        yield "costs has no discount_rate, so later repairs cost as much as early ones."
    lacking = [name for name, strategy in case.strategies.items() if not strategy.initial]
    if not costs.initial and len(lacking) < len(case.strategies):
        for name in lacking:
            yield (
                f"{dotted(('strategies', name))} has no initial, as others have, so it is built for "
                "nothing. Give it one, or give costs.initial."
            )
    if not costs.carbon and any(path[-1] == "carbon" for path in priced):
        yield "costs has no carbon, so carbon is counted only where a material or a work gives it."


def _bare_numbers(case: CaseTables) -> Iterator[str]:
    """One who writes inches may mean a bare price for a square foot."""
    if not system_of(case) == system_in(case.member.cover.written) == US:
        return
    for path, given in inputs_of(case):
        if given.spec.dimension.bare and given.value and not unit_written(given):
            meant = US.spelling(given.spec.dimension)
            yield (
                f"{dotted(path)} has no unit, so it is taken as metric, which is "
                f"{US.written(given.spec.dimension, given.value, 3)}. If you meant {meant}, add that to it."
            )


def _work(case: CaseTables, work: timeline.Planned) -> Iterator[str]:
    where, table, is_listed = dotted(work.path), work.table, work.is_listed
    if is_listed and not work.times:
        yield f"{where} is not done: at {table.at.written} the service life is over."
    matters = is_listed or case.patching or table.do == "coat"
    if case.costs and matters and not (is_priced(case, table) or table.per_area):
        yield f"{where} has no per_area, so it costs nothing."
    if case.rusting and table.add and table.remove and table.remove.value > table.add.value + 1e-9:
        yield (
            f"{where} thins the cover, but cracking and capacity keep the original one. Cracks may "
            "come sooner than is shown."
        )
    residual = case.costs and case.costs.residual
    if is_listed and table.life and table.do not in ("coat", "protect") and not residual:
        yield (
            f"{where}: its life has no effect without costs.residual = true. To do it again when "
            "that is over, give every."
        )


def _damage(case: CaseTables) -> Iterator[str]:
    if case.rusting and case.rusting.propagation:
        yield (
            "corrosion has both a propagation and a current. A spot is taken as damaged at the first "
            "of the two: after that time, or at crack_limit."
        )
    if case.decision and not case.costs:
        yield "There is no [costs] table, so no strategy is the cheapest, and none is recommended."
    steel = layout.steel_thickness(case, layout.at_mean)
    if case.patching and steel and case.patching.beyond_cover.value < steel - 1e-9:
        system = system_of(case)
        yield (
            f"patching.beyond_cover stops short of the back of the bars, {system.length.text(float(steel))} "
            "beyond the cover. The steel corrodes on, so each patch is soon damaged and made again. "
            f"Practice clears about {system.clearance} behind them."
        )
