"""What a run says of cost, concrete and carbon."""

from collections.abc import Iterator

from sampling.estimates import Spread
from studies.inputs.case.tables import CaseTables
from studies.outputs.report.story import Section, TextTable
from studies.outputs.words import amount, cost_unit, percent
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
    if not case.costs:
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
    yield Section("Cost", [text], "costs", parts_table(case, answer.measures))
    text = (
        "What has been paid by each year, in today's money. cash_flow.csv has each year and part."
    )
    yield Section("Spending over time", [text], "spending")
    yield _amounts(answer, case)


def _amounts(answer: Answer, case: CaseTables) -> Section:
    header = ["Strategy", f"Present cost, {cost_unit(case)}", "Removed, m³/m²"]
    if case.counts_carbon:
        header += ["Carbon, kg CO₂e/m²", "Of that, patching", "Each year"]
        header += ["For the area, t"] * bool(case.member.area)
    rows = [[name, *_cells(one)][: len(header)] for name, one in answer.measures.items()]
    text = "Concrete and carbon are not discounted."
    if answer.sampled and not any(one.patched for one in answer.sampled.values()):
        text += " Brackets hold the middle 90 % of samples."
    heading = "Concrete and carbon" if case.counts_carbon else "Concrete removed"
    return Section(heading, [text], table=TextTable(header, rows))


def _cells(one: Measures) -> list[str]:
    values: tuple[float | None, ...] = (one.cost, one.volume, one.carbon)
    cells = ["–" if value is None else amount(value) for value in values]
    if (sampled := one.sampled) and not sampled.patched:
        cells = [_with_range(spread) for spread in (sampled.cost, sampled.volume, sampled.carbon)]
    if not (carbon := one.whole_life.carbon):
        return [*cells, *"–––"]
    values = (carbon.parts["patching"], carbon.annual, (carbon.total or 0.0) / 1000)
    return [*cells, *(amount(value) if value else "–" for value in values)]


def _with_range(spread: Spread | None) -> str:
    if spread is None:
        return "–"
    low, high = amount(spread.p05), amount(spread.p95)
    return amount(spread.mean) + f" ({low}–{high})" * (low != high)
