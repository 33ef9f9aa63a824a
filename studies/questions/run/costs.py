"""What a run says of cost, concrete and carbon."""

from collections.abc import Iterator
from dataclasses import replace

from sampling.estimates import Spread
from studies.inputs.case.showing import system_of
from studies.inputs.case.tables import CaseTables
from studies.inputs.display import Unit
from studies.outputs.report.story import Section, TextTable
from studies.outputs.words import amount, cost_unit, percent, titled
from studies.outputs.works import parts_table, used_parts
from studies.questions.run.answer import Answer
from studies.solving.decision import prices_damage
from studies.solving.measures import Measures


def in_parts(answer: Answer) -> bool:
    """Whether there is more to the cost than works."""
    patched = any(one.case.tables.patching for one in answer.strategies.values())
    return patched or bool(set(used_parts(answer.measures)) - {"works"})


def sections(answer: Answer) -> Iterator[Section]:
    case = answer.case.tables
    if not (case.costs and used_parts(answer.measures)):
        return
    text = f"Costs are discounted at {percent(case.costs.discount_rate.value)} a year. "
    if not prices_damage(case):
        text += "The harm done by corrosion is not priced, so read each cost beside its risk. "
    text += '"Each year" is the equal sum, paid at the end of every year, that is worth the whole.'
    if "closure" in used_parts(answer.measures):
        text += " Closure is what users and traffic lose."
    if "residual" in used_parts(answer.measures):
        text += " The residual value is the unspent share of the works' lives at the end."
    if answer.sampled:
        text += (
            " Values are means over the area."
            if in_parts(answer)
            else " Values are means; whiskers hold the middle 90 % of samples."
        )
    yield Section(
        "Cost", [text], None if in_parts(answer) else "costs", parts_table(case, answer.measures)
    )
    text = (
        "What has been paid by each year, in today's money. cash_flow.csv has each year and part."
    )
    yield Section("Spending over time", [text], "spending")
    yield _amounts(answer, case)


def _amounts(answer: Answer, case: CaseTables) -> Section:
    rows = [{"Option": name, **_cells(case, one)} for name, one in answer.measures.items()]
    text = "Concrete and carbon are not discounted."
    if answer.sampled and not any(one.patched for one in answer.sampled.values()):
        text += " Brackets hold the middle 90 % of samples."
    heading = "Concrete and carbon" if case.counts_carbon else "Concrete removed"
    return Section(heading, [text], table=TextTable.of(rows))


def _cells(case: CaseTables, one: Measures) -> dict[str, str]:
    system, cells = system_of(case), dict[str, str]()
    spreads = one.sampled if one.sampled and not one.sampled.patched else None
    for name, unit, value, spread in (
        ("Whole cost", cost_unit(case), one.cost, spreads.cost if spreads else None),
        ("Removed", system.removed, one.volume, spreads.volume if spreads else None),
        ("Carbon", system.carbon, one.carbon, spreads.carbon if spreads else None),
    ):
        cells[titled(name, unit)] = "–" if value is None else _with_range(unit, value, spread)
    if carbon := one.whole_life.carbon:
        for name, unit, value in (
            ("Of that, patching", system.carbon, carbon.parts["patching"]),
            ("Each year", system.carbon, carbon.annual),
            ("For the area", replace(system.mass, name=f"{system.mass} CO₂e"), carbon.total),
        ):
            cells[titled(name, unit)] = amount(unit.of(value)) if value else "–"
    return cells


def _with_range(unit: Unit, mean: float, spread: Spread | None) -> str:
    low, high = (
        amount(unit.of(end)) for end in ((spread.p05, spread.p95) if spread else (0.0, 0.0))
    )
    return amount(unit.of(mean)).followed_by(f" ({low}–{high})" * (low != high))
