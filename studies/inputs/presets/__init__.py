"""Presets: published values that fill the keys which a case leaves out."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from studies.inputs.case import keys
from studies.inputs.case.checking import check_table
from studies.inputs.case.course import SCATTER, is_course
from studies.inputs.case.table import Path
from studies.inputs.case.tables import CHLORIDE_KEYS
from studies.inputs.case.tables.preset import PresetTable
from studies.inputs.errors import InputError
from studies.inputs.presets import carbonation, coastal, cracks, duracrete, fib34, life365, scatter
from studies.inputs.presets.filling import Filling, Notes

_MODELS = {"life-365": life365, "fib-34": fib34, "duracrete": duracrete, "coastal": coastal}
_SURFACE = ("exposure", "surface_chloride")


@dataclass
class Filled:
    document: dict[str, Any]
    sources: dict[Path, str] = field(default_factory=dict)
    """Of each value that was filled in."""
    warnings: list[str] = field(default_factory=list)
    overruled: dict[Path, Any] = field(default_factory=dict)
    """The means that a preset would have given, where the case has its own."""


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
        result.warnings += filling.warnings
        _apply(result, home, filling)
    _carbonation(result, source)
    if isinstance(cracked := result.document.get("cracks"), dict):
        _take(result, ("cracks", "diffusivity_factor"), cracked, dict(cracks.FACTOR), cracks.SOURCE)
    return result


def idle_changes(name: str, base: Filled, changed: Filled) -> Iterator[str]:
    """Warnings, where a strategy changes a preset in a way that the case's own values undo."""
    for path, value in changed.overruled.items():
        if path[0] == "partial_factors":  # which are the designer's to choose
            continue
        if (
            path in base.overruled
            and base.overruled[path] != value
            and keys.at(base.document, path) == keys.at(changed.document, path)
        ):
            yield (
                f'Strategy "{name}" changes the preset, but {keys.dotted(path)} is given outright, so the '
                "change does not act on it. Remove that value, or change it under the strategy too."
            )


def keys_of(model: str) -> tuple[str, ...]:
    """Those of [preset] that a model takes."""
    return _MODELS[model].KEYS if model in _MODELS else ()


def _carbonation(result: Filled, source: str) -> None:
    notes, concrete = Notes(), result.document.get("carbonation")
    for home, table in carbonation.fib_tables(result.document):
        if isinstance(tested := table.get("inverse_resistance"), str):
            table["inverse_resistance"] = {"mean": tested}
            result.sources[*home, "inverse_resistance"] = f"{carbonation.SOURCE}, the scatter only"
        for name, value in carbonation.values(home, table, concrete, notes).items():
            _take(result, (*home, name), table, dict(value), carbonation.SOURCE)
        if isinstance(tested, str) and not scatter.is_random(table["inverse_resistance"]):
            table["inverse_resistance"] = tested  # it is faulty, and the checks say how
    if notes.faults:
        raise InputError(source, notes.faults)
    result.warnings += notes.warnings


def _take(result: Filled, path: Path, table: dict[str, Any], value: Any, source: str) -> None:
    if share := _fill(table, path[-1], value):
        result.sources[path] = source + ", the mean only" * (share == "mean")
    else:
        result.overruled[path] = value.get("mean") if isinstance(value, dict) else value


def _apply(result: Filled, home: Path, filling: Filling) -> None:
    """`home` is the material that the preset is for, if any."""
    values = {keys.split(key): entry for key, entry in filling.values.items()}
    if is_course((_table_of(result.document, _SURFACE) or {}).get(_SURFACE[-1])):
        values.pop(("exposure", "build_up"), None)
    table, fixed = filling.table, []
    covs = scatter.LIFE_365 if table.scatter else {}
    for named in values | {key: None for key in covs if key[0] == "concrete" or not home}:
        path = (*home, *named[1:]) if home else named
        if (node := _table_of(result.document, path)) is None:
            continue
        if named in values:
            _take(result, path, node, *values[named])
        if (own := node.get(path[-1])) is None:
            continue
        node[path[-1]] = whole = scatter.completed(own, path, covs.get(named))
        if named in covs and scatter.is_random(whole) and not scatter.has_spread(own):
            result.sources.setdefault(path, f"{life365.SOURCE}, the scatter only")
        if named in CHLORIDE_KEYS and path in result.sources and not scatter.is_random(whole):
            fixed.append(keys.dotted(path))
    if fixed and table.scatter is None:
        where = keys.dotted((*home, "preset", "scatter"))
        usual = (
            f"Set {where} = true for the usual scatter, or give"
            if table.model == "life-365"
            else "Give"
        )
        result.warnings.append(
            f"The preset {table.model} has no scatter on {', '.join(fixed)}, so any probability is too "
            f"sure of itself. {usual} each a cov, like {{ cov = 0.25 }}. {where} = false accepts it."
        )


def _presets(document: Mapping[str, Any]) -> Iterator[tuple[Path, Any]]:
    if "preset" in document:
        yield (), document["preset"]
    materials = document.get("materials")
    for name, table in materials.items() if isinstance(materials, Mapping) else ():
        if isinstance(table, Mapping) and "preset" in table:
            yield ("materials", name), table["preset"]


def _table_of(node: Any, path: Path) -> dict[str, Any] | None:
    for name in path[:-1]:
        node = node.setdefault(name, {}) if isinstance(node, dict) else None
    return node if isinstance(node, dict) else None


def _fill(table: dict[str, Any], name: str, value: Any) -> Literal["all", "mean", ""]:
    """The case's own value wins. Part of a distribution, such as its cov, changes only that.

    Returns how much of the value was taken.
    """
    own = table.setdefault(name, value)
    if own is value or not isinstance(own, dict) or own.get("distribution") == "uniform":
        return "all" if own is value else ""
    usual = dict(value) if isinstance(value, dict) else {"mean": value}
    if is_course(own):
        table[name] = {key: usual[key] for key in SCATTER if "cov" in usual} | own
        return ""
    if "distribution" in own:
        usual = {"mean": usual["mean"]}
    elif {"cov", "sd"} & set(own):
        usual = {key: item for key, item in usual.items() if key not in ("cov", "sd")}
    table[name] = usual | own
    return "" if "mean" in own else "mean"
