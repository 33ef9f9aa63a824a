"""Case files as parsed TOML, with the files that they include."""

import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from studies.inputs import limits, text_files
from studies.inputs.case.keys import (
    TOO_DEEP,
    dotted,
    has_deep_key,
    named_in,
    plain,
    with_plain_spaces,
)
from studies.inputs.errors import Fault, InputError

Origins = list[tuple[str, dict[str, Any]]]
"""Each included file's name and tables."""


def read(path: Path, name: str) -> tuple[dict[str, Any], list[str]]:
    """The document, and warnings."""
    text, code_page = text_files.decode(text_files.read_bytes(path, limits.CASE_FILE_BYTES), name)
    guessed = f"{name} is not UTF-8 and was read as {code_page}. Check its title and names."
    return parsed(text, name), [guessed] * bool(code_page)


def parsed(text: str, name: str) -> dict[str, Any]:
    return copied(_parse(text, name), name)


def include(document: dict[str, Any], folder: Path, source: str, origins: Origins) -> list[str]:
    """Put the included tables in place of the key `include`. Returns warnings."""
    names, notes = document.pop("include", []), []
    names = [names] if isinstance(names, str) else names
    if not (isinstance(names, list) and all(isinstance(name, str) for name in names)):
        raise InputError(
            source, [Fault("include", 'this must be a list of paths, like ["inputs.toml"].')]
        )
    for name in names:
        tables, guessed = read(folder / name.replace("\\", "/"), name)
        if "include" in tables:
            raise InputError(name, "includes files itself. Name them all in the case.")
        pairs = _take_correlations(tables)
        origins += [(name, plain(tables))]
        both = _merge(document, tables, ())
        both += _add_correlations(document, pairs, both)
        notes += guessed + [
            f"{key} is given already, so that in {name} is not used." for key in both
        ]
    return notes


def _take_correlations(tables: dict[str, Any]) -> list[Any]:
    sampling = tables.get("sampling")
    listed = isinstance(sampling, dict) and isinstance(sampling.get("correlations"), list)
    return list(tables["sampling"].pop("correlations")) if listed else []


def _add_correlations(document: dict[str, Any], pairs: list[Any], replaced: list[str]) -> list[str]:
    """An included pair goes with its inputs. Returns those that the case has itself."""
    sampling, both = document.get("sampling"), []
    own = sampling.setdefault("correlations", []) if pairs and isinstance(sampling, dict) else None
    if not isinstance(own, list):
        return []
    for pair in pairs:
        if any(set(named_in(pair)) == set(named_in(other)) for other in own):
            both += [f"The correlation of {' and '.join(named_in(pair))}"] * (pair not in own)
        elif not set(named_in(pair)) & set(replaced):
            own.append(pair)
    return both


def _merge(document: dict[str, Any], tables: Mapping[str, Any], path: tuple[str, ...]) -> list[str]:
    """Returns the keys that both have."""
    both = []
    for name, value in tables.items():
        own = document.setdefault(name, value)
        if all(isinstance(one, dict) and "distribution" not in one for one in (own, value)):
            both += [] if own is value else _merge(own, value, (*path, name))
        elif own != value:
            both.append(dotted((*path, name)))
    return both


def copied(document: Mapping[str, Any], source: str) -> dict[str, Any]:
    try:
        return dict(plain(document))
    except ValueError as error:
        raise InputError(source, str(error)) from None


def _parse(text: str, source: str) -> dict[str, Any]:
    if has_deep_key(text):
        raise InputError(source, TOO_DEEP)
    try:
        return tomllib.loads(with_plain_spaces(text))
    except RecursionError:
        raise InputError(source, "its brackets are nested too deeply for a case file.") from None
    except ValueError as error:
        found = re.search(r"line (\d+)", str(error))
        line = text.rstrip().split("\n")[: int(found[1]) if found else None][-1].strip()[:200]
        remedy = (
            'Quantities and text go in straight quotes, like cover = "50 mm"; close every bracket.'
        )
        if re.search("overwrite|twice|Duplicate", str(error)):
            remedy = "A key or table is given twice: remove one."
        raise InputError(
            source, f"this is not valid TOML: {error}\n    {line}\n  {remedy}"
        ) from None
