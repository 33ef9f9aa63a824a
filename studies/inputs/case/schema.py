"""Questions about the tables themselves: which keys there are, and what each takes."""

from collections.abc import Iterator
from typing import Any, Literal, TypeVar, get_args, get_origin

from pydantic.fields import FieldInfo

from studies.inputs.case.inputs import Several, Spec
from studies.inputs.case.table import Path, Table
from studies.inputs.case.tables import CaseTables

T = TypeVar("T")


def _leaves(annotation: Any) -> Iterator[Any]:
    yield annotation
    if get_origin(annotation) is not Literal:
        for argument in get_args(annotation):
            yield from _leaves(argument)


def spec_of(field: FieldInfo) -> Spec | None:
    for leaf in (*field.metadata, *_leaves(field.annotation)):
        if isinstance(leaf, Spec | Several):
            return leaf if isinstance(leaf, Spec) else leaf.spec
    return None


def choices_of(field: FieldInfo) -> list[str]:
    literals = (leaf for leaf in _leaves(field.annotation) if get_origin(leaf) is Literal)
    return [str(choice) for literal in literals for choice in get_args(literal)]


def table_of(field: FieldInfo) -> type[Table] | None:
    tables = (leaf for leaf in _leaves(field.annotation) if isinstance(leaf, type))
    return next((table for table in tables if issubclass(table, Table)), None)


def is_collection(field: FieldInfo) -> bool:
    """Whether the key holds several tables, by name or in a list."""
    return get_origin(field.annotation) in (dict, list)


def locate(path: Path) -> tuple[type[Table], FieldInfo | None]:
    """The innermost table along `path`, and the key of it that the path names, if it is one."""
    table: type[Table] = CaseTables
    rest = list(path)
    while rest:
        field = table.model_fields.get(rest.pop(0))
        inner = table_of(field) if field else None
        if field and inner and is_collection(field):
            rest = rest[1 + str(field.annotation).startswith("dict[str, list") :]
        if not (inner and rest):
            return table, field
        table = inner
    return table, None


def all_tables(
    table: type[Table] = CaseTables, path: Path = ()
) -> Iterator[tuple[Path, type[Table]]]:
    """Every table with its path; NAME stands for a name of the user's."""
    yield path, table
    for name, field in table.model_fields.items():
        if inner := table_of(field):
            named = ("NAME",) if get_origin(field.annotation) is dict else ()
            yield from all_tables(inner, (*path, name, *named))
