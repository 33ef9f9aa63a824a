"""Limits and whole costs in words."""

from collections.abc import Mapping, Sequence

from repair.cost import PARTS, Part
from studies.inputs.case.tables import CaseTables
from studies.outputs.report.story import TextTable
from studies.outputs.words import cost, cost_unit, currency, joined, percent, rounded, titled
from studies.solving.decision import Check
from studies.solving.measures import Measures

PART_NAMES: dict[Part, str] = {
    "initial": "Building",
    "works": "Works",
    "patching": "Patching",
    "closure": "Closure",
    "residual": "Residual value",
}


def limits_in_words(found: Sequence[Check]) -> str:
    return joined([f"the {c.what} at or under {percent(c.limit)}" for c in found])


def breaches_in_words(found: Sequence[Check]) -> str:
    failed = (check for check in found if not check.passes)
    return joined([f"a {c.what} of {percent(c.found.share)}" for c in failed])


def used_parts(measures: Mapping[str, Measures]) -> list[Part]:
    costs = [one.whole_life.cost for one in measures.values()]
    return [part for part in PARTS if any(account and account.parts[part] for account in costs)]


def cost_cells(case: CaseTables, one: Measures) -> dict[str, str]:
    """The whole cost, and that for the area, by their headings."""
    if not (account := one.whole_life.cost):
        return {}
    cells: dict[str, str] = {titled("Whole cost", cost_unit(case)): cost(case, account.whole)}
    if account.total is not None:
        cells[titled("For the area", currency(case))] = rounded(account.total)
    return cells


def parts_table(case: CaseTables, measures: Mapping[str, Measures]) -> TextTable:
    rows, unit = [], cost_unit(case)
    for name, one in measures.items():
        account = one.whole_life.cost
        assert account
        parts = {
            titled(PART_NAMES[part], unit): cost(case, account.parts[part])
            for part in used_parts(measures)
        }
        yearly = {titled("Each year", unit): cost(case, account.annual)}
        rows.append({"Option": name, **parts, **cost_cells(case, one), **yearly})
    return TextTable.of(rows, caption="Cost in its parts, in today's money")


def overview_caption(measures: Mapping[str, Measures]) -> str:
    """Of `figures.overview`."""
    parts = used_parts(measures)
    text = (
        "The cost in its parts, and how each option fares over time."
        if parts
        else "How each option fares over time."
    )
    text += " Closure is what users and traffic lose." * ("closure" in parts)
    return text + " Residual value is the life left in the works at the end." * (
        "residual" in parts
    )
