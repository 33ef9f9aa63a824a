"""Presets: published values that fill the keys which a case leaves out."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from studies.inputs.case import keys
from studies.inputs.case.checking import check_table
from studies.inputs.case.table import Path
from studies.inputs.case.tables.preset import PresetTable
from studies.inputs.errors import InputError
from studies.inputs.presets import coastal, duracrete, fib34, life365
from studies.inputs.presets.filling import Filling

_MODELS = {"life-365": life365, "fib-34": fib34, "duracrete": duracrete, "coastal": coastal}


@dataclass
class Filled:
    document: dict[str, Any]
    sources: dict[Path, str] = field(default_factory=dict)
    """Of each value that was filled in."""
    warnings: list[str] = field(default_factory=list)


def filled(document: Mapping[str, Any], source: str) -> Filled:
    result = Filled(keys.plain(document))
    for home, written in _presets(document):
        where = (*home, "preset")
        table = check_table(PresetTable, written, where, source)
        model, filling = _MODELS[table.model], Filling(table, keys.dotted(where), document)
        for name in table.model_fields_set - {"model", *model.KEYS}:
            filling.fault(name, f"{table.model} does not use it. It takes {', '.join(model.KEYS)}.")
        model.fill_material(filling)
        if not home:
            model.fill_rest(filling)
        if filling.faults:
            raise InputError(source, filling.faults)
        for key, (value, origin) in filling.values.items():
            path = keys.split(key)
            path = (*home, *path[1:]) if home else path
            if _fill(result.document, path, value):
                result.sources[path] = origin
        result.warnings += filling.warnings
    return result


def _presets(document: Mapping[str, Any]) -> Iterator[tuple[Path, Any]]:
    if "preset" in document:
        yield (), document["preset"]
    materials = document.get("materials")
    for name, table in materials.items() if isinstance(materials, Mapping) else ():
        if isinstance(table, Mapping) and "preset" in table:
            yield ("materials", name), table["preset"]


def _fill(node: Any, path: Path, value: Any) -> bool:
    """The case's own value wins. Part of a distribution, such as its mean, changes only that."""
    for name in path[:-1]:
        node = node.setdefault(name, {}) if isinstance(node, dict) else None
    if not isinstance(node, dict):
        return False
    own = node.setdefault(path[-1], value)
    if isinstance(own, dict) and isinstance(value, dict) and "distribution" not in own:
        spread = {"cov", "sd"} & set(own)
        node[path[-1]] = {
            k: v for k, v in value.items() if not (spread and k in ("cov", "sd"))
        } | own
    return own is value
