"""Changes to the text of a case file, which keep its comments and its order."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

import tomlkit
from tomlkit.container import OutOfOrderTableProxy
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Array, InlineTable, Item, Table

from studies.inputs.case import keys
from studies.inputs.case.keys import value_at
from studies.inputs.case.table import Path
from studies.inputs.case.writing import inline
from studies.inputs.errors import InputError

Edits = Mapping[Path, Any]
"""None removes a key. Lists count from one, and the next number adds to one."""

_NAMED = ("strategies", "materials", "zones")
_NOT_SWITCHES = (*_NAMED, "observations", "exposure", "concrete", "steel")
"""Any other table at the top turns something on, even if it is empty."""
_ORIGIN = re.compile(r"\s*# (from the (?:cores|cover survey) in [^#]*)$")


class _Style(NamedTuple):
    origin: str
    headings: bool
    """Whether new tables may have them. Among dotted keys they may not."""


def edited(text: str, edits: Edits, origin: str = "") -> str:
    """`origin` is noted beside each value; it goes again when the value is changed by hand.

    The new text is read back and compared with the same edits of a plain document.
    """
    before, wanted = tomllib.loads(text), tomllib.loads(text)
    for path, value in edits.items():
        _put(wanted, path, keys.plain(value))
    for headings in (True, False):
        with suppress(TOMLKitError, ValueError, LookupError, TypeError):
            found = text
            for path, value in edits.items():  # one by one: tomlkit loses track of scattered tables
                _put(document := tomlkit.parse(found), path, value, _Style(origin, headings))
                found = tomlkit.dumps(document)
            if _gist(tomllib.loads(found), before) == _gist(wanted, before):
                return found
    raise InputError(
        keys.dotted(next(iter(edits))),
        "it is written in a way that the page cannot change safely. Save, and change it in the file.",
    )


def origins(text: str) -> dict[Path, str]:
    """Of the values that site data gave."""
    return dict(_origins(tomlkit.parse(text), ())) if "# from the " in text else {}


def _origins(node: Any, path: Path) -> Iterator[tuple[Path, str]]:
    for name in node:
        item = _item(node, name)
        if isinstance(item, Table | OutOfOrderTableProxy):
            yield from _origins(item, (*path, name))
        elif isinstance(item, Item) and (found := _ORIGIN.search(item.trivia.comment)):
            yield (*path, name), found[1]


def _gist(document: dict[str, Any], before: dict[str, Any]) -> str:
    """The order of the strategies counts: it gives their colours, and settles a tie."""
    old, new = (value_at(one, ("strategies",)) for one in (before, document))
    is_table = isinstance(old, dict) and isinstance(new, dict)
    return repr((_sorted(document, ()), is_table and [name for name in new if name in old]))


def _sorted(node: Any, path: Path) -> Any:
    """Without the empty tables and lists that mean nothing."""
    if isinstance(node, dict):
        items = sorted((name, _sorted(item, (*path, name))) for name, item in node.items())
        counts = not path or _is_entry((*path, ""))
        return {
            name: item
            for name, item in items
            if item not in ({}, []) or (counts and name not in _NOT_SWITCHES)
        }
    return [_sorted(item, (*path, "")) for item in node] if isinstance(node, list) else node


def _is_entry(path: Path) -> bool:
    return len(path) == 2 and path[0] in _NAMED


def _put(root: Any, path: Path, value: Any, style: _Style | None = None) -> None:
    """In a plain document, or with a `style` in tomlkit's."""
    node, trail = root, []
    for depth, name in enumerate(path[:-1]):
        if not isinstance(inner := value_at(node, (name,)), dict | list):
            for part in reversed(path[depth + 1 :]):
                value = None if value is None else {part: value}
            return None if value is None else _put(root, path[: depth + 1], value, style)
        trail.append((node, name))
        node = inner
    place: Any = int(path[-1]) - 1 if isinstance(node, list) else path[-1]
    exists = place < len(node) if isinstance(node, list) else place in node
    if isinstance(node, InlineTable) and exists == (value is None) and style:  # to keep its spacing
        _put(whole := node.unwrap(), path[-1:], value)
        return _put(root, path[:-1], whole, style._replace(headings=False))
    if value is None and exists:
        del node[place]
        if (
            style
            and len(path) > 2
            and path[0] in _NAMED
            and not _sorted(keys.at(root, path[:2]).unwrap(), path[:2])
        ):
            _keep_heading(root[path[0]], path[1])
    elif value is not None and style:
        _write(node, place, exists, _styled(value, node, path, style), style.origin)
    elif value is not None:
        _write(node, place, exists, value, "")
    for owner, name in trail:
        _note(owner, name, "")
    return None


def _write(node: Any, place: Any, exists: bool, item: Any, origin: str) -> None:
    if exists and isinstance(node[place], Table) and isinstance(item, dict):  # it keeps its heading
        table = node[place]
        for name in [name for name in table if name not in item]:
            del table[name]
        table.update(item)
    elif isinstance(node, list) and not exists:
        node.append(item)
    else:
        node[place] = item
        _note(node, place, origin)


def _keep_heading(owner: Any, name: str) -> None:
    """An entry that only its inner tables named would go with the last of them."""
    if not isinstance(entry := owner[name], Table) or entry.is_super_table():
        owner[name] = tomlkit.table(False)


def _styled(value: Any, node: Any, path: Path, style: _Style) -> Any:
    """A table has a heading, unless it is one input or lies within a line."""
    has_lines = (
        isinstance(node, tomlkit.TOMLDocument | Table | OutOfOrderTableProxy) and style.headings
    )
    is_table = isinstance(value, Mapping) and not (keys.is_one_input(set(value)) or "cov" in value)
    if not (isinstance(node, AoT) or (has_lines and is_table and "changes" not in path[2:])):
        return tomlkit.value(inline(value))
    table = tomlkit.table(len(path) == 1 and bool(value) and path[0] in _NAMED)
    for name, item in value.items():
        _write(table, name, False, _styled(item, table, (*path, name), style), style.origin)
    return table.add(tomlkit.nl()) if path[1:] else table


def _item(node: Any, name: Any) -> Any:
    return node.item(name) if hasattr(node, "item") else node[name]


def _note(node: Any, name: Any, origin: str) -> None:
    if not isinstance(node, tomlkit.TOMLDocument | Table | OutOfOrderTableProxy):
        return
    if isinstance(item := _item(node, name), Item) and not isinstance(item, Table | AoT | Array):
        own = _ORIGIN.sub("", item.trivia.comment)
        said = "".join(c if c.isprintable() and c != "#" else "_" for c in origin)
        item.trivia.comment = f"{own}  # {said}".strip() if origin else own
        if origin or not own:
            item.trivia.comment_ws = item.trivia.comment_ws or "  " if origin else ""
