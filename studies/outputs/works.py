"""Works, limits and whole costs in words."""

from collections.abc import Mapping, Sequence

from repair.cost import PARTS, Part
from studies.inputs.case import timeline
from studies.inputs.case.tables import CaseTables
from studies.outputs.report.story import TextTable
from studies.outputs.words import (
    amount,
    cost_unit,
    joined,
    listed,
    percent,
    total,
)
from studies.solving.decision import Check
from studies.solving.measures import Measures

WORK_NAMES = {
    "rebuild": "a rebuild",
    "overlay": "an overlay",
    "coat": "a coat",
    "protect": "cathodic protection",
    "extract": "chloride extraction",
    "replace": "replacement",
}
PART_NAMES: dict[Part, str] = {
    "initial": "Initial",
    "works": "Works",
    "patching": "Patching",
    "closure": "Closure",
    "residual": "Residual value",
}


def works_in_words(case: CaseTables, name: str) -> str:
    """As "an overlay in year 0 and a coat in years 5, 10"; empty if nothing is done."""
    times: dict[str, list[str]] = {}
    for time, work in timeline.steps(case, name):
        times.setdefault(work.table.do, []).append(f"{time:.4g}")
    parts = [
        f"{WORK_NAMES[do]} in year{'s' * (len(at) > 1)} {listed(at, 5)}" for do, at in times.items()
    ]
    parts += ["repairs as needed"] * (case.strategies[name].kind == "corrective")
    return joined(parts)


def limits_in_words(found: Sequence[Check]) -> str:
    return joined([f"the {c.what} at or under {percent(c.limit)}" for c in found])


def breaches_in_words(found: Sequence[Check]) -> str:
    failed = (check for check in found if not check.passes)
    return joined([f"a {c.what} of {percent(c.found.share)}" for c in failed])


def used_parts(measures: Mapping[str, Measures]) -> list[Part]:
    costs = [one.whole_life.cost for one in measures.values()]
    return [part for part in PARTS if any(cost and cost.parts[part] for cost in costs)]


def parts_table(case: CaseTables, measures: Mapping[str, Measures]) -> TextTable:
    parts, rows = used_parts(measures), []
    header = ["Strategy", *(PART_NAMES[part] for part in parts), f"Whole, {cost_unit(case)}"]
    header += ["Each year", *["For the area"] * bool(case.member.area)]
    for name, one in measures.items():
        cost = one.whole_life.cost
        assert cost
        values = [*(cost.parts[part] for part in parts), cost.whole, cost.annual]
        area = [] if cost.total is None else [total(case, cost.total)]
        rows.append([name, *(amount(value) if value else "–" for value in values), *area])
    return TextTable(header, rows)
