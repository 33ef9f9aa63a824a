"""What kind of field each key of a case needs, from the one definition of the keys."""

import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from studies.inputs.case import keys
from studies.inputs.case.course import WithCourse
from studies.inputs.case.inputs import DISTRIBUTION_KEYS, Several, Spec
from studies.inputs.case.table import Path, Table
from studies.inputs.case.tables import CaseTables
from studies.inputs.units import NUMBER

Kind = Literal[
    "table",
    "named",
    "listed",
    "changes",
    "quantity",
    "choice",
    "choices",
    "flag",
    "text",
    "texts",
    "number",
    "other",
]
CORRELATIONS: Path = ("sampling", "correlations")
ALWAYS = ("member", "steel", "exposure", "concrete")
"""The tables that every case has, written or not."""
GROUPS = ("table", "named", "listed", "changes")


@dataclass(frozen=True)
class Key:
    kind: Kind
    meaning: str = ""
    default: Any = None
    required: bool = False
    spec: Spec | None = None
    is_several: bool = False
    choices: tuple[Any, ...] = ()
    table: type[Table] | None = None
    item: "Key | None" = None
    """What each entry of a named or listed group is."""

    @property
    def takes_course(self) -> bool:
        return isinstance(self.spec, WithCourse)

    @property
    def names(self) -> list[str]:
        return list(self.table.model_fields) if self.table else []


OTHER = Key("other")


@lru_cache(maxsize=4096)
def key_at(path: Path) -> Key:
    if not path:
        return Key("table", table=CaseTables)
    if "changes" in path[2:-1]:
        return _changed(path[path.index("changes", 2) + 1 :])
    owner, name = key_at(path[:-1]), path[-1]
    if owner.item:
        return owner.item
    if owner.spec and name in DISTRIBUTION_KEYS[1:]:
        return _part(owner.spec, name)
    return key_of(owner.table, name) if owner.table and name in owner.names else OTHER


def key_of(table: type[Table], name: str) -> Key:
    field = table.model_fields[name]
    found = _of(field.annotation, tuple(field.metadata))
    has_default = not (field.is_required() or found.kind in GROUPS or field.default == [])
    return replace(
        found,
        meaning=field.description or "",
        default=field.default if has_default else None,
        required=field.is_required(),
    )


def target_of(change: Path) -> Path:
    """The key that a strategy's change names, however it is quoted."""
    with suppress(ValueError):
        return keys.split(".".join(change))
    return (json.dumps(".".join(change)),)


def _changed(change: Path) -> Key:
    found = key_at(target_of(change))
    return OTHER if found.kind in GROUPS else replace(found, default=None, required=False)


def _part(spec: Spec, name: str) -> Key:
    return Key(
        "quantity",
        spec=Spec(NUMBER, random=False) if name == "cov" else replace(spec, random=False),
    )


def _of(annotation: Any, extras: tuple[Any, ...] = ()) -> Key:
    origin, inner = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _of(inner[0], (*extras, *inner[1:]))
    if origin in (Union, UnionType):
        kinds = [one for one in inner if one is not NoneType]
        return (
            Key("texts")
            if kinds == [str, list[str]]
            else OTHER
            if kinds[1:]
            else _of(kinds[0], extras)
        )
    for extra in extras:
        if isinstance(extra, Spec | Several):
            spec = extra.spec if isinstance(extra, Several) else extra
            return Key("quantity", spec=spec, is_several=spec is not extra)
    if origin is Literal:
        return Key("choice", choices=inner)
    if origin is dict:
        item = OTHER if inner[1] is Any else _of(inner[1])
        return (
            Key("changes")
            if inner[1] is Any
            else OTHER
            if item.kind == "named"
            else Key("named", item=item)
        )
    if origin in (list, tuple):
        item = _of(inner[0])
        if item.table:
            return Key("listed", item=item)
        return (
            replace(item, kind="choices")
            if item.choices
            else Key("texts")
            if item.kind == "text"
            else OTHER
        )
    if isinstance(annotation, type) and issubclass(annotation, Table):
        return Key("table", table=annotation)
    plain: dict[Any, Kind] = {bool: "flag", str: "text", int: "number", float: "number"}
    return Key(plain.get(annotation, "other"))


def leaves(document: Any, path: Path = ()) -> Iterator[Path]:
    """The keys that a document gives, down to single inputs."""
    key = key_at(path)
    is_nested = "changes" in path[2:-1] and key is OTHER and isinstance(document, dict)
    if not (isinstance(document, dict | list) and (key.kind in GROUPS or is_nested)):
        yield path
        return
    for name, item in (
        document.items() if isinstance(document, dict) else enumerate(document, start=1)
    ):
        yield from leaves(item, (*path, str(name)))


def all_keys(path: Path = ()) -> Iterator[Path]:
    """Every key that needs no name of the user's."""
    for name in key_at(path).names:
        kind = key_at((*path, name)).kind
        yield from all_keys((*path, name)) if kind in GROUPS else [(*path, name)]
