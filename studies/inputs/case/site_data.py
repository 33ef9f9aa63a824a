"""The data files that a case names, read and checked."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path as FilePath
from typing import Any, TypeVar

import numpy as np

from fem.arrays import Array
from studies.inputs import limits, text_files, units
from studies.inputs.case import layout
from studies.inputs.case.keys import dotted
from studies.inputs.case.rules.materials import materials_of
from studies.inputs.case.table import Path, tables_of
from studies.inputs.case.tables import CaseTables
from studies.inputs.case.tables.files import ClimateTable, CoreTable, FileTable, PotentialTable
from studies.inputs.errors import Fault, InputError, suggest
from studies.inputs.reading.cores import Core, read_cores
from studies.inputs.reading.potentials import read_potentials
from studies.inputs.reading.source import MOST_NOTES, Source
from studies.inputs.reading.view import SheetView
from studies.inputs.reading.weather import Climate, read_weather

T = TypeVar("T")

_CANONICAL = {"": ("kg/m3", 1.0), "binder": ("%binder", 100.0), "concrete": ("%concrete", 100.0)}


@dataclass
class SiteData:
    """Each is by the path of the table that names it."""

    files: dict[Path, tuple[str, bytes]] = field(default_factory=dict)
    """The name and the content."""
    cores: dict[Path, Core] = field(default_factory=dict)
    climate: Climate | None = None
    potentials: Array | None = None
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    views: list[SheetView] = field(default_factory=list)


def read_all(case: CaseTables, folder: FilePath, source: str) -> SiteData:
    found, faults = SiteData(), []
    for path, table in tables_of(case, FileTable):
        try:
            if isinstance(table, CoreTable):
                found.cores[path] = _core(case, path, table, folder, found)
            elif isinstance(table, PotentialTable):
                more = (table.unit, table.electrode)
                found.potentials = _read(read_potentials, more, path, table, folder, found)
            elif isinstance(table, ClimateTable):
                more = (table.unit, table.station)
                found.climate = _read(read_weather, more, path, table, folder, found)
        except InputError as error:
            message = error.faults[0].message
            joint = " " if message.startswith(("is ", "has ", "needs ", "cannot ")) else ": "
            cause = f"{error.source}{joint}" * bool(error.source) + message
            faults.append(Fault(dotted(path), cause))
    if faults:
        raise InputError(source, faults)
    found.doubts += _humidity(case, found.climate)
    return found


def _read(
    reader: Callable[..., T],
    more: tuple[Any, ...],
    path: Path,
    table: FileTable,
    folder: FilePath,
    found: SiteData,
) -> T:
    assert table.file is not None
    file = folder / table.file.replace("\\", "/")
    found.files[path] = (file.name, data := text_files.read_bytes(file, limits.TABLE_FILE_BYTES))
    options = (
        table.sheet,
        table.decimal,
        table.encoding,
        tuple(
            (role, (names,) if isinstance(names, str) else tuple(names))
            for role, names in table.columns.items()
        ),
        table.cells,
    )
    result: T
    result, source = _cached(reader, more, file.name, data, options)
    found.notes.append(f"{file.name}: {source.in_short(MOST_NOTES)}")
    found.doubts += source.doubts
    found.views += source.views
    return result


@lru_cache(maxsize=16)
def _cached(
    reader: Callable[..., Any],
    more: tuple[Any, ...],
    name: str,
    data: bytes,
    options: tuple[Any, ...],
) -> tuple[Any, Source]:
    """A sweep makes a case for each of its points, and each names the same files."""
    sheet, decimal, encoding, columns, cells = options
    source = Source(name, data, sheet, decimal, encoding, dict(columns), cells, in_case=True)
    return reader(source, *more), source


def _core(
    case: CaseTables, path: Path, table: CoreTable, folder: FilePath, found: SiteData
) -> Core:
    core = _listed(table)
    if core is None:
        cores = {
            one.name: one
            for one in _read(read_cores, (table.unit, table.depth_unit), path, table, folder, found)
        }
        name = next(iter(cores)) if table.name is None and len(cores) == 1 else table.name
        name = name and _todays_name(name, list(cores))
        if name not in cores:
            remedy = suggest(name or "", list(cores)[:30])
            raise InputError(
                str(table.file), f'needs name = "…" to say which core to take. {remedy}'
            )
        core = cores[name]
    needed = {"binder": "binder_content", "concrete": "density"}.get(
        units.conversion(core.unit, units.CHLORIDE)[2]
    )
    if needed and not case.concrete.given(needed):
        raise InputError("", f"chloride in {core.unit} needs concrete.{needed}. Add it.")
    room, words = layout.room(case.member, layout.at_mean)
    if core.depths[-1] >= room:
        raise InputError("", f"its deepest point is not less than {words}. Check the depths' unit.")
    if path[0] == "existing":
        if len(set(core.depths)) < 3:
            raise InputError("", "a profile to start from needs at least three depths.")
        if core.depths[-1] < case.member.cover.value:
            found.doubts.append(
                "existing.profile stops short of the steel, so chloride there is extrapolated."
            )
        return core
    if skipped := core.before_peak:
        found.notes.append(f"{dotted(path)}: {skipped} point(s) before the peak were left out.")
    return replace(
        core,
        depths=core.depths[skipped:],
        chloride=core.chloride[skipped:],
        is_limit=core.is_limit[skipped:],
    )


def _todays_name(name: str, names: list[str]) -> str:
    """Cases of format 1 number cores whose names were not read: "Profile 2", or "C1 (2)"."""
    found = re.fullmatch(r"Profile (\d+)|(.+) \((\d+)\)", name)
    if name in names or not found:
        return name
    alike = [one for one in names if not found[2] or found[2] in one.split()]
    return dict(enumerate(alike, start=1)).get(int(found[1] or found[3]), name)


def _listed(table: CoreTable) -> Core | None:
    if table.depths is None or table.chloride is None:
        return None
    unit, scale = _CANONICAL[max(table.chloride, key=lambda given: given.value).basis]
    depths, values = np.array(
        sorted((d.value, c.value) for d, c in zip(table.depths, table.chloride, strict=True))
    ).T
    return Core("", depths, values * scale, np.zeros(len(depths), dtype=bool), unit)


def _humidity(case: CaseTables, climate: Climate | None) -> Iterator[str]:
    if (
        climate
        and climate.humidity
        and not (case.exposure.humidity or case.concrete.given("critical_humidity"))
    ):
        yield (
            "concrete has no critical_humidity, so the humidity in exposure.climate is not used and "
            "the concrete counts as saturated. That suits the splash zone, and is on the safe side."
        )
    if not (case.exposure.humidity or (climate and climate.humidity)):
        cause = "exposure.climate has no humidity" if climate else "exposure has no humidity"
        for path, material in materials_of(case):
            if material.given("critical_humidity"):
                yield (
                    f"{cause}, so {dotted(path)}.critical_humidity has no effect and the material "
                    "counts as saturated. That is on the safe side."
                )
