"""Strategies and zones."""

from fem.arrays import Value
from fem.material import Material
from repair.strategy import Coating, Price, Rebuild, Strategy, Trigger, before_end, regular_times
from studies.inputs.case import layout
from studies.inputs.case.tables import CaseTables
from studies.inputs.case.tables.actions import CoatingTable, StrategyTable
from studies.solving.draws import Draws
from studies.solving.model.materials import repair_material


def rebuilds(
    case: CaseTables, table: layout.CutTable, concrete: Material, draws: Draws
) -> tuple[Rebuild, ...]:
    material = repair_material(case, table.material, concrete, draws)
    price = _price(case, table.material, draws)
    return tuple(Rebuild(cut, material, price) for cut in layout.cuts_of(case.member, table, draws))


def zones(case: CaseTables, concrete: Material, draws: Draws) -> tuple[Rebuild, ...]:
    return tuple(rebuilds(case, zone, concrete, draws)[0] for zone in case.zones.values())


def past_repairs(
    case: CaseTables, concrete: Material, draws: Draws
) -> tuple[tuple[float, Rebuild], ...]:
    if not case.existing:
        return ()
    today = case.existing.age.value
    return tuple(
        (one.age.value - today, rebuilds(case, one, concrete, draws)[0])
        for one in case.existing.repairs
    )


def strategy(case: CaseTables, table: StrategyTable, concrete: Material, draws: Draws) -> Strategy:
    life, trigger, coating = case.life, None, None
    if table.kind == "corrective":
        every = table.inspection_interval
        inspections = regular_times(every.value, every.value, life) if every else None
        crack = draws(table.crack_width) if table.crack_width else None
        trigger = Trigger(draws(table.trigger), table.min_interval.value, inspections, crack)
    if coat := table.coating:
        coat_price = Price(per_area=draws(coat.per_area, 0.0), carbon=draws(coat.carbon, 0.0))
        coating = Coating(
            _times(coat, 0, life), draws(coat.efficiency), draws(coat.life), coat_price
        )
    return Strategy(
        rebuilds(case, table, concrete, draws), _times(table, 1, life), trigger, coating
    )


def _times(
    table: StrategyTable | CoatingTable, intervals_to_first: int, life: float
) -> tuple[float, ...]:
    if table.interval:
        first = table.first.value if table.first else intervals_to_first * table.interval.value
        return regular_times(first, table.interval.value, life)
    return before_end([time.value for time in table.times or ()], life)


def _price(case: CaseTables, material: str | None, draws: Draws) -> Price:
    sources = (None if material is None else case.materials[material], case.costs)

    def first_given(name: str) -> Value:
        return draws(
            next(filter(None, (getattr(table, name, None) for table in sources)), None), 0.0
        )

    return Price(first_given("per_area"), first_given("per_volume"), first_given("carbon"))
