"""What the reports of both searches share."""

from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

from studies.inputs import units
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.tables import CaseTables
from studies.inputs.case.writing import toml_text
from studies.inputs.display import SI, System
from studies.outputs import causes, options
from studies.outputs.report.accuracy import accuracy_section
from studies.outputs.report.appendices import appendices
from studies.outputs.report.story import Section
from studies.outputs.words import years
from studies.questions.plan.trials import NAME, Trial


def material_name(material: str | None) -> str:
    return "the original concrete" if material is None else f'"{material}"'


def situation(case: CaseTables) -> str:
    if case.existing:
        return (
            f"The structure is {years(case.existing.age.value)} years old, and "
            f"{causes.agent(case, 'make')} its steel rust."
        )
    return causes.opening(case)


def in_system(table: Mapping[str, Any], system: System) -> dict[str, Any]:
    """A plan of repairs, which the search writes in mm."""
    found = dict(table)
    if system != SI and "beyond_cover" in found:
        found["beyond_cover"] = system.written(
            units.LENGTH, units.parse(found["beyond_cover"], units.LENGTH).value
        )
    return found | (
        {"works": [in_system(w, system) for w in found["works"]]} if "works" in found else {}
    )


def paste(case: CheckedCase, table: Mapping[str, Any], strategy: str | None = None) -> str:
    """The table of a new plan, or of this `strategy` with new times, under a name that is free."""
    stem = f"{strategy}-planned" if strategy else NAME
    names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    name = next(name for name in names if name not in case.tables.strategies)
    return toml_text(
        {"strategies": {name: table if strategy else in_system(table, case.display.system)}}
    )


def around(
    trial: Trial, new: Mapping[str, Any] | None, evidence: Sequence[Section], code: str | None
) -> list[Section]:
    """All of a plan's sections. `new` is its table, unless it is one of the case's strategies."""
    case, name = trial.case, trial.evaluation.strategy
    if new:
        case = case.alone(name, in_system(new, case.display.system))
    text = (
        "To run it beside your other options, paste this into the case. strategy.toml has it too."
    )
    checks = accuracy_section(case.tables, {name: trial.measures})
    return [
        *options.sections(case),
        *evidence,
        *[Section("The plan, for the case file", [text], code=code)] * bool(code),
        *appendices(case, trial.measures.sampled is not None, checks),
    ]
