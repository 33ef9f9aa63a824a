"""The case file's JSON Schema, for editors. It checks names and kinds; a run checks the rest."""

from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BeforeValidator
from pydantic.fields import FieldInfo

from sampling.distributions import Family
from studies.inputs.case import schema
from studies.inputs.case.course import SCATTER, WithCourse
from studies.inputs.case.inputs import DISTRIBUTION_KEYS, Several, Spec
from studies.inputs.case.table import Table
from studies.inputs.case.tables import CaseTables

Schema = dict[str, Any]

_PLAIN = {str: "string", int: "integer", float: "number", bool: "boolean"}
_QUANTITY = {"type": ["string", "number"]}
_COURSE = {
    "type": "object",
    "properties": {name: {"type": "array", "items": _QUANTITY} for name in ("ages", "values")}
    | dict.fromkeys(SCATTER, _QUANTITY),
    "additionalProperties": False,
}


def json_schema() -> Schema:
    keys = dict.fromkeys(DISTRIBUTION_KEYS, _QUANTITY) | {
        "distribution": {"enum": list(get_args(Family))}
    }
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "coverlife case file, format 1",
        **_table(CaseTables),
        "$defs": {
            "distribution": {"type": "object", "properties": keys, "additionalProperties": False}
        },
    }


def _table(table: type[Table]) -> Schema:
    """Nothing is marked as required, since a preset or an included file may give it."""
    keys = {name: _field(field) for name, field in table.model_fields.items()}
    return {
        "type": ["object", *table.short_forms],
        "properties": keys,
        "additionalProperties": False,
    }


def _field(field: FieldInfo) -> Schema:
    spec = schema.spec_of(field)
    example = f". Write it like {spec.dimension.example}" if spec else ""
    found = _kind(field.annotation, field.metadata) | {
        "description": f"{field.description}{example}."
    }
    return (
        found
        if field.is_required() or field.default is None
        else found | {"default": field.default}
    )


def _kind(annotation: Any, marks: list[Any]) -> Schema:
    origin, inner = get_origin(annotation), get_args(annotation)
    for mark in marks:
        if isinstance(mark, Several):
            one = _kind(None, [mark.spec])
            return {"anyOf": [one, {"type": "array", "items": one}]}
        if isinstance(mark, Spec):
            forms = [_QUANTITY, *[{"$ref": "#/$defs/distribution"}] * mark.random]
            return {"anyOf": [*forms, *[_COURSE] * isinstance(mark, WithCourse)]}
        if isinstance(mark, BeforeValidator):  # it takes a name in place of the value
            return {"anyOf": [_kind(annotation, []), {"type": "string"}]}
    if origin is Annotated:
        return _kind(inner[0], list(inner[1:]))
    if origin in (Union, UnionType):
        return _kind(inner[0], [])
    if origin is Literal:
        return {"enum": list(inner)}
    if origin is dict:
        return {"type": "object", "additionalProperties": _kind(inner[1], [])}
    if origin in (list, tuple):
        lone = inner[0] is str or get_origin(inner[0]) is Literal
        return {"type": ["array", *["string"] * lone], "items": _kind(inner[0], [])}
    if isinstance(annotation, type) and issubclass(annotation, Table):
        return _table(annotation)
    return {"type": _PLAIN[annotation]} if annotation in _PLAIN else {}
