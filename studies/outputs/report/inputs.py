"""The section of a report that lists every input and default."""

from collections.abc import Iterator, Mapping
from typing import Any

from studies.inputs.case import schema
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.inputs import Input
from studies.inputs.case.keys import dotted, flattened
from studies.inputs.case.rules import damage, site, works
from studies.inputs.case.rules.strategies import KEYS_OF_KIND
from studies.inputs.case.table import Path, Table, tables_of
from studies.inputs.case.tables import PRICE_KEYS
from studies.inputs.case.tables.actions import StrategyTable
from studies.inputs.case.tables.damage import CorrosionTable
from studies.inputs.case.tables.member import SteelTable
from studies.inputs.case.tables.site import ObservationTable
from studies.inputs.case.tables.transport import ConcreteTable, ExposureTable
from studies.inputs.case.tables.works import WorkTable
from studies.outputs.report.story import Section, TextTable


def inputs_section(case: CheckedCase) -> Section:
    rows, absent = _rows(case)
    shown = list(rows.values())
    for name, variant in case.changed.items():
        changed = (
            row
            for path, row in _rows(variant)[0].items()
            if path[0] != "strategies" and row != rows.get(path)
        )
        shown += [[f'{key}, under "{name}"', *rest] for key, *rest in changed]
    paragraphs = ["Values are as written in the case; cov is the standard deviation over the mean."]
    if absent:
        paragraphs.append(f"Not given, and so without effect: {', '.join(absent)}.")
    return Section(
        "Inputs", paragraphs, table=TextTable(["Key", "Value", "Meaning"], shown, numeric_from=None)
    )


def _rows(case: CheckedCase) -> tuple[dict[Path, list[str]], list[str]]:
    """A row for each key with a value; and the effects that are off."""
    rows, absent = {}, []
    for path, table, name in _keys(case.tables, ()):
        value, meaning = getattr(table, name), type(table).model_fields[name].description or ""
        sources = dict.fromkeys(
            text for key, text in case.filled.sources.items() if key[: len(path)] == path
        )
        if name == "changes":
            value = flattened(value)
        if value is not None:
            origin = (
                f" (preset: {'; '.join(sources)})"
                if sources
                else ""
                if table.given(name)
                else " (default)"
            )
            rows[path] = [dotted(path), written(value) + origin, meaning.replace("`", "")]
        elif isinstance(table, SteelTable | ExposureTable | ConcreteTable) and name not in (
            *PRICE_KEYS,
            "preset",
        ):
            absent.append(dotted(path))
    return rows, absent


def written(value: Any) -> str:
    if isinstance(value, Input):
        return written(value.written)
    if isinstance(value, Mapping) and "distribution" not in value:
        lines = (f"{name} = {written(item)}".replace("\n", ", ") for name, item in value.items())
        return "\n".join(lines) or "none"
    if isinstance(value, Mapping):
        parts = [f"{name} {item}" for name, item in value.items() if name != "distribution"]
        return f"{value['distribution']}: {', '.join(parts)}"
    if isinstance(value, tuple | list):
        return "; ".join(map(written, value)) or "none"
    return str(value).lower() if isinstance(value, bool) else str(value)


def _keys(table: Table, path: Path) -> Iterator[tuple[Path, Table, str]]:
    fields = type(table).model_fields
    for name in sorted(fields, key=lambda name: name not in ("kind", "do", "at")):
        field = fields[name]
        value, here = getattr(table, name), (*path, name)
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
