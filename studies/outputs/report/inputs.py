"""The appendix that lists every input and default, with its source."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import takewhile
from typing import Any

from studies.inputs import units
from studies.inputs.case import schema
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.inputs import Input, Spec
from studies.inputs.case.keys import dotted, flattened, split
from studies.inputs.case.names import plain_name
from studies.inputs.case.rules import damage, site, works
from studies.inputs.case.rules.strategies import KEYS_OF_KIND
from studies.inputs.case.showing import system_of
from studies.inputs.case.table import Path, Table, inputs_of, tables_of
from studies.inputs.case.tables import PRICE_KEYS, CaseTables
from studies.inputs.case.tables.actions import StrategyTable
from studies.inputs.case.tables.damage import CorrosionTable
from studies.inputs.case.tables.member import SteelTable
from studies.inputs.case.tables.numerics import SolverTable
from studies.inputs.case.tables.site import ObservationTable
from studies.inputs.case.tables.transport import ConcreteTable, ExposureTable
from studies.inputs.case.tables.works import WorkTable
from studies.inputs.display import system_in
from studies.outputs.quantities import stated
from studies.outputs.report.story import Section, TextTable
from studies.outputs.words import Number, capital

_HAS_UNIT = re.compile(r'\d ?(mm|m|in|ft)\b|[mt][²³23]|kg/|"')
_OF_CHLORIDE = (SteelTable, ExposureTable, ConcreteTable, SolverTable)
COLUMNS = ["Input", "Value", "Unit", "Scatter", "Source"]


def inputs_section(case: CheckedCase) -> Section:
    rows, absent = _rows(case)
    shown = list(rows.values())
    for name, variant in case.changed.items():
        own, lacking = _rows(variant)
        changed = (
            (path, row)
            for path, row in own.items()
            if path[0] != "strategies" and row[1:4] != rows.get(path, [])[1:4]
        )
        absent = [key for key in absent if key in lacking]
        shown += [[f'{dotted(path)}, under "{name}"', *row[1:]] for path, row in changed]
        removed = (
            k for k, v in flattened(case.tables.strategies[name].changes).items() if v is None
        )
        shown += [[f'{key}, under "{name}"', "removed", "", "", "The case"] for key in removed]
    shown += [row for one in case.variants() for row in _after_replacements(one.tables)]
    paragraphs = [
        "The value of an input that scatters is its mean; sd is its standard deviation, and cov that "
        "over the mean. case.toml, beside this report, has the case as it was written."
    ]
    if absent:
        paragraphs.append(f"Not given, and so without effect: {', '.join(absent)}.")
    table = TextTable.of([dict(zip(COLUMNS, row, strict=True)) for row in shown], None)
    return Section("Inputs and their sources", paragraphs, table=table, is_appendix=True)


def _after_replacements(case: CaseTables) -> Iterator[list[str]]:
    before = {path: given.written for path, given in inputs_of(case)}
    for work, after in case.successors.items():
        changes = flattened(dict(tables_of(case, WorkTable))[work].changes)
        inputs = dict(inputs_of(after))
        for path, given in inputs.items():
            if path[0] != "strategies" and given.written != before.get(path):
                is_own = any(split(key)[: len(path)] == path for key in changes)
                *cells, note = _cells(after, given, is_own)
                source = f"The case{note}" if is_own else "Preset or default"
                yield [f"{dotted(path)}, after {dotted(work)}", *cells, source]
        for key, value in changes.items():
            if not (split(key) in inputs or split(key)[:-1] in inputs):
                shown = "removed" if value is None else _written(after, value)
                yield [f"{key}, after {dotted(work)}", shown, "", "", "The case"]


def _rows(case: CheckedCase) -> tuple[dict[Path, list[str]], list[str]]:
    """A row for each key with a value; and the effects that are off."""
    rows, absent, is_free, said = {}, [], case.display.is_free, set()
    for path, table, name in _keys(case.tables, ()):
        value, meaning = getattr(table, name), type(table).model_fields[name].description or ""
        if value is None:
            is_effect = isinstance(table, SteelTable | ExposureTable | ConcreteTable)
            is_effect = is_effect and name not in (*PRICE_KEYS, "preset", "carbonation")
            absent += [dotted(path)] * (is_effect and case.tables.salted)
        elif not (case.tables.salted or table.given(name)) and isinstance(table, _OF_CHLORIDE):
            continue
        elif table.given(name) or not (value == "none" or (value == "free" and not is_free)):
            for place, item in _items(path, value):
                source = _source(case, place, table.given(name))
                *cells, note = _cells(
                    case.tables, item, is_own=not source.startswith(("Pre", "Def"))
                )
                words = _without_examples(meaning) if place == path else capital(plain_name(place))
                label = dotted(place) + f"\n{words}" * (bool(words) and (name, words) not in said)
                rows[place] = [label, *cells, source + note]
                said.add((name, words))
    return rows, absent


def _items(path: Path, value: Any) -> Iterator[tuple[Path, Any]]:
    """A table of inputs has a row for each, and so has a table of ages."""
    if isinstance(value, Input) and value.course:
        for number, (age, share) in enumerate(value.course, start=1):
            yield (*path, "ages", str(number)), Spec(units.TIME).read(f"{age:.6g} yr")
            yield (*path, "values", str(number)), replace(value, value=share * value.value)
    elif isinstance(value, Mapping) and all(isinstance(item, Input) for item in value.values()):
        yield from (((*path, name), item) for name, item in value.items())
    else:
        yield path, value


def _without_examples(meaning: str) -> str:
    """Up to the first clause that has a unit, which may not be the report's."""
    clauses = re.split(r"(?=[;,.:] )", meaning.replace("`", ""))
    return "".join(takewhile(lambda clause: not _HAS_UNIT.search(clause), clauses))


def _source(case: CheckedCase, path: Path, is_given: bool) -> str:
    filled = case.filled.sources.items()
    presets = dict.fromkeys(text for key, text in filled if key[: len(path)] == path[: len(key)])
    if presets:
        return f"Preset: {'; '.join(presets)}"
    return case.file_of(path) or ("The case" if is_given else "Default")


def _cells(case: CaseTables, value: Any, is_own: bool) -> list[str]:
    """Its value, unit and scatter; and a note for its source."""
    inputs = value if isinstance(value, tuple) else (value,)
    if not all(isinstance(one, Input) for one in inputs):
        is_count = isinstance(value, int | float) and not isinstance(value, bool)
        return [Number(str(value), value) if is_count else _written(case, value), "", "", ""]
    found = [stated(case, one, is_own) for one in inputs]
    note = ", converted" * (is_own and any(one.is_converted for one in found))
    scatter = "; ".join(dict.fromkeys(one.scatter for one in found if one.scatter))
    if len({one.unit for one in found}) > 1:
        return ["; ".join(map(str, found)), "", scatter, note]
    values = "; ".join(one.value for one in found) if found[1:] else found[0].value
    return [values, found[0].unit, scatter, note]


def _written(case: CaseTables, value: Any) -> str:
    if isinstance(value, Input):
        return str(stated(case, value))
    if isinstance(value, Mapping):
        parts = (f"{_in_units(case, name)}: {_written(case, item)}" for name, item in value.items())
        return "\n".join(part.replace("\n", ", ") for part in parts) or "none"
    if isinstance(value, tuple | list):
        return "; ".join(_written(case, item) for item in value) or "none"
    return str(value).lower() if isinstance(value, bool) else _in_units(case, str(value))


def _in_units(case: CaseTables, text: str) -> str:
    """For the widths of grades and the scatter of fields, which are kept as text."""
    system = system_of(case)
    for dimension in (
        (units.LENGTH, units.DIFFUSIVITY, units.CHLORIDE, units.CARBONATION_RATE)
        if case.surface
        else ()
    ):
        with suppress(ValueError):
            value, basis = units.parse(text, dimension)
            if not basis and system_in(text) != system:
                return system.unit(dimension).text(value, 4)
    return text


def _keys(table: Table, path: Path) -> Iterator[tuple[Path, Table, str]]:
    fields = type(table).model_fields
    for name in sorted(fields, key=lambda name: name not in ("kind", "do", "at")):
        field = fields[name]
        value, here = getattr(table, name), (*path, name)
        if name == "changes" or here == ("report",):
            continue
        if isinstance(value, Table):
            yield from _keys(value, here) if _applies(table, name) else ()
        elif schema.table_of(field) and value:
            for place, inner in tables_of(value, Table, here):
                yield from _keys(inner, place)
        elif (
            here not in (("format",), ("title",))
            and value not in ({}, [])
            and _applies(table, name)
        ):
            yield here, table, name


def _applies(table: Table, name: str) -> bool:
    if isinstance(table, WorkTable):
        return works.takes(table.do, name)
    if isinstance(table, CorrosionTable) and not table.has_current:
        return name == "propagation"
    if isinstance(table, CorrosionTable):
        laws = damage.KEYS_OF_LAW
        return name in laws[table.current_law] or not any(name in keys for keys in laws.values())
    if not isinstance(table, StrategyTable | ObservationTable):
        return True
    kinds: Mapping[str, tuple[str, ...]] = (
        KEYS_OF_KIND if isinstance(table, StrategyTable) else site.KEYS_OF_KIND
    )
    return name in kinds[table.kind] or not any(name in keys for keys in kinds.values())
