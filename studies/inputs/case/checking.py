"""Turn a parsed case file into checked tables, or into a list of all its faults."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from studies.inputs.case import rules, schema
from studies.inputs.case.keys import dotted
from studies.inputs.case.table import LENIENT, DependsOnFault, Path, Table
from studies.inputs.case.tables import CaseTables
from studies.inputs.errors import Fault, InputError, suggest

T = TypeVar("T", bound=Table)

_EXPECTED = {
    "model_type": "a table of keys",
    "dict_type": "a table of named tables, such as [strategies.planned]",
    "string_type": "text in quotes",
    "int_type": "a whole number, without quotes",
    "float_type": "a number, without quotes",
    "bool_type": "true or false, without quotes",
    "list_type": "a list in square brackets",
    "tuple_type": "a list in square brackets",
}


def check(document: Mapping[str, Any], source: str) -> CaseTables:
    faults: list[Fault] = []
    try:
        tables = CaseTables.model_validate(document)
    except ValidationError as error:
        faults = [fault for detail in error.errors() for fault in _explain(detail)]
        tables = CaseTables.model_validate(document, context=LENIENT)
    for rule in rules.all_rules(tables):
        with suppress(DependsOnFault):
            for fault in rule:
                faults.append(fault)
    if faults:
        raise InputError(source, dict.fromkeys(faults))
    return tables


def check_table(kind: type[T], written: Any, path: Path, source: str) -> T:
    """One table of a case, before the rest."""
    try:
        return kind.model_validate(written)
    except ValidationError as error:
        raise InputError(
            source, [f for one in error.errors() for f in _explain(one, path)]
        ) from None


def _explain(detail: ErrorDetails, home: Path = ()) -> Iterator[Fault]:
    path = (*home, *(str(part + 1) if isinstance(part, int) else part for part in detail["loc"]))
    table, field = schema.locate(path)
    kind, given = detail["type"], detail["input"]
    if kind == "value_error":
        messages = str(detail["ctx"]["error"]).splitlines()
    elif kind == "extra_forbidden":
        messages = [f"unknown key. {_other_home(path) or suggest(path[-1], table.model_fields)}"]
    elif kind == "missing" and field:
        spec, choices = schema.spec_of(field), schema.choices_of(field)
        remedy = f"Add the table [{dotted(path)}]." if schema.table_of(field) else "Add it."
        if spec or choices:
            remedy = f"Add it, like {spec.dimension.example}." if spec else suggest("", choices)
        messages = [f"missing ({field.description}). {remedy}"]
    elif kind == "literal_error" and path == ("format",):
        messages = [f"this version reads format 1, not {given}. Install a newer coverlife."]
    elif kind == "literal_error" and field:
        messages = [f'"{given}" is not a choice. {suggest(str(given), schema.choices_of(field))}']
    elif kind in _EXPECTED:
        messages = [f"this must be {_EXPECTED[kind]}."]
    else:
        messages = [f"{given!r} is not allowed. {detail['msg'].replace('Input', 'It')}."]
    for message in messages:
        yield Fault(dotted(path), message)


def _other_home(path: Path) -> str:
    """Patching shares its words with too many tables for a guess."""
    if path[0] == "cracks" and "width" in path[-1]:
        return "No width is used, since cores show no trend with it. Leave it out."
    homes = [home for home, table in schema.all_tables() if path[-1] in table.model_fields]
    if not homes or (len(homes) > 1 and path[0] == "patching"):
        return ""
    return f"It belongs under [{dotted(homes[0])}]." if homes[0] else "It belongs above all tables."
