"""Dotted keys, such as member.cover or strategies."every 2.5".depth."""

import copy
import json
import re
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from studies.inputs import limits
from studies.inputs.case.table import Path

_PART = re.compile(r'\s*(?:"((?:[^"\\]|\\.)*)"|([^."]+?))\s*(?:\.|$)')

_TEXT = re.compile(r""""(?:[^"\\\n]|\\.)*+"?|'[^'\n]*+'?|#.*""")
TOO_DEEP = f"keys are nested over {limits.KEY_DEPTH} deep. None needs so many dots or brackets."


def dotted(path: Path) -> str:
    plain = re.compile(r"[\w-]+")
    return ".".join(p if plain.fullmatch(p) else json.dumps(p, ensure_ascii=False) for p in path)


def has_deep_key(toml: str) -> bool:
    """Asked before parsing, whose memory grows with the square of a key's length."""
    pieces = re.split(r"[\n=,]", _TEXT.sub("text", toml))
    return any(len(re.findall(r"\.[^.]", piece)) > 4 * limits.KEY_DEPTH for piece in pieces)


def with_plain_spaces(toml: str) -> str:
    """Text pasted from a document may have non-breaking spaces, which TOML allows only in quotes."""
    return re.sub(rf"({_TEXT.pattern})|[\xa0\u2009\u202f]", lambda found: found[1] or " ", toml)


def split(key: str) -> Path:
    if key.count(".") > limits.KEY_DEPTH:
        raise ValueError(TOO_DEEP)
    if not key.strip() or _PART.sub("", key):
        raise ValueError("this is not a key. Write it like member.cover.")
    return tuple(
        json.loads(f'"{quoted}"') if quoted else bare for quoted, bare in _PART.findall(key)
    )


def plain(value: Any, depth: int = 0) -> Any:
    """A copy in TOML's own types, with numpy's converted and None left out. Raises `ValueError`."""
    if depth > limits.KEY_DEPTH:
        raise ValueError(TOO_DEEP)
    if isinstance(value, Mapping):
        return {
            str(name): plain(item, depth + 1) for name, item in value.items() if item is not None
        }
    if isinstance(value, list | tuple):
        return [plain(item, depth + 1) for item in value]
    return value.tolist() if hasattr(value, "tolist") else copy.copy(value)


def assign(document: dict[str, Any], key: str, value: Any) -> None:
    """Set a key in a parsed case file; None removes it. Raises `ValueError`."""
    path = split(key)
    node: Any = document
    for depth, name in enumerate(path):
        place: Any = name
        if isinstance(node, list):
            if not (name.isdecimal() and 1 <= int(name) <= len(node)):
                raise ValueError(
                    f"{dotted(path[:depth])} is a list. Use a number from 1 to {len(node)}."
                )
            place = int(name) - 1
        elif not isinstance(node, dict):
            parent = dotted(path[:depth])
            raise ValueError(f"{parent} is a single value, with no keys. Set {parent} itself.")
        elif value is None and name not in node:
            raise ValueError("the case has no such key, so it cannot be removed.")
        if depth < len(path) - 1:
            node = node.setdefault(place, {}) if isinstance(node, dict) else node[place]
        elif value is None:
            del node[place]
        else:
            node[place] = plain(value, len(path))


def at(document: Any, path: Path) -> Any:
    for name in path:
        document = document[int(name) - 1 if isinstance(document, list) else name]
    return document


def value_at(document: Any, path: Path) -> Any:
    """As `at`, but None where there is no such key."""
    with suppress(LookupError, TypeError, ValueError):
        return at(document, path)
    return None


def named_in(correlation: Any) -> list[str]:
    """The keys that a correlation names, in its long or its short form."""
    named = correlation.get("between") if isinstance(correlation, Mapping) else correlation
    return (
        [name.strip() for name in named if isinstance(name, str)] if isinstance(named, list) else []
    )


def name_file(document: dict[str, Any], path: Path, name: str) -> None:
    """Point a key that names a file, alone or in a table, to another."""
    assign(document, dotted(path if isinstance(at(document, path), str) else (*path, "file")), name)


def flattened(changes: Mapping[str, Any], path: Path = ()) -> dict[str, Any]:
    """Dotted keys, whether or not they were quoted. A distribution stays whole; "" removes a key."""
    found: dict[str, Any] = {}
    for name, value in changes.items():
        key = ".".join((*path, name))
        if isinstance(value, Mapping) and not is_one_input(set(value)):
            found |= flattened(value, (*path, name))
        else:
            found[key] = None if value == "" else value
    return found


def is_one_input(names: set[str]) -> bool:
    return bool({"distribution", "file"} & names) or {"ages", "values"} <= names


def value_of(text: str) -> Any:
    """A TOML value if it is one, else the text itself; None for no text."""
    if has_deep_key(text):
        return text
    try:
        value = plain(tomllib.loads(f"value = {text}")["value"])
    except (ValueError, RecursionError):
        return text.strip() or None
    return value if isinstance(value, str | int | float | list | dict) else text.strip()
