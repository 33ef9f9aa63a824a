"""Chloride profiles: one under another, side by side, or one to a sheet."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from fem.arrays import Array, Mask
from studies.inputs import units
from studies.inputs.reading.blocks import Block, text_of
from studies.inputs.reading.core_columns import (
    AGE,
    CHLORIDE,
    DEPTH,
    NAME,
    column_groups,
    unit_above,
)
from studies.inputs.reading.finding import blocks
from studies.inputs.reading.headings import Role, unit_in, words
from studies.inputs.reading.numbers import Reading, is_number
from studies.inputs.reading.source import Source

_OTHER_MEASURES = r"\b(free|total|bound|acid|water|mean|average|fit|fitted|model)\b"


@dataclass(frozen=True)
class Core:
    """Depths are in metres and rise; chloride is in `unit`."""

    name: str
    depths: Array
    chloride: Array
    is_limit: Mask
    """Where the value is a detection limit, with the truth below it."""
    unit: str
    age: float | None = None

    @property
    def before_peak(self) -> int:
        """How many points lie nearer the surface than the highest."""
        peak = int(np.where(self.is_limit, -1, self.chloride).argmax()) if len(self.depths) else 0
        return int(np.searchsorted(self.depths, self.depths[peak])) if peak else 0


def read_cores(
    source: Source, unit: str | None = None, depth_unit: str | None = None, ages: bool = False
) -> list[Core]:
    """Without `ages`, a column of them only tells profiles apart, and needs no unit."""
    tables = blocks(source, (DEPTH, CHLORIDE, AGE, NAME))
    several = len({block.sheet.name for block in tables}) > 1
    cores = [
        replace(core, name=" ".join(filter(None, (block.sheet.name * several, core.name))))
        for block in tables
        for depth, columns in column_groups(block, unit)
        for core in _Group(block, depth, columns, unit, depth_unit, ages).cores()
    ]
    if not cores:
        raise source.error("has no row with both a depth and a chloride content.")
    cores = [
        replace(core, name=core.name or f"Profile {k}") for k, core in enumerate(cores, start=1)
    ]
    counts, seen = Counter(core.name for core in cores), Counter[str]()
    for number, core in enumerate(cores):
        seen[core.name] += 1
        if counts[core.name] > 1:
            cores[number] = replace(core, name=f"{core.name} ({seen[core.name]})")
    return cores


class _Group:
    """One depth, and the chloride beside it."""

    def __init__(
        self,
        block: Block,
        depth: list[int],
        columns: list[int],
        unit: str | None,
        depth_unit: str | None,
        ages: bool,
    ) -> None:
        self.block, self.source, self.columns, self.left = block, block.source, columns, depth[0]
        self.rows = block.data_rows(depth[0])
        lengths = [block.unit(DEPTH, depth[0], self.rows, depth_unit, "depth_unit")]
        lengths += [
            block.unit(DEPTH, k, self.rows, None, "depth_unit", lengths[0]) for k in depth[1:]
        ]
        self.depths = {
            row: float(
                np.mean([self._depth(row, *pair) for pair in zip(depth, lengths, strict=True)])
            )
            for row in self.rows
        }
        self.units = [
            block.unit(CHLORIDE, k, self.rows, unit, "unit", unit_above(block, k)) for k in columns
        ]
        self.ages = self._ages(ages)
        self.names = self._names()
        measures = any(re.search(_OTHER_MEASURES, words(block.headings[k])) for k in columns)
        if CHLORIDE.name not in self.source.columns and (
            self.names or measures or len(set(self.units)) > 1
        ):
            block.only(CHLORIDE, columns)
        if len(depth) == 2:
            self.source.notes.append("Each slice is taken at its middle.")

    def cores(self) -> Iterator[Core]:
        for column, unit in zip(self.columns, self.units, strict=True):
            for label, rows in self._runs():
                readings = {row: one for row in rows if (one := self._chloride(row, column))}
                order = sorted(readings, key=self.depths.__getitem__)
                values = np.array([readings[row].value for row in order])
                if (
                    self.block.sheet.has_percent_format
                    and "%" in unit
                    and values.max(initial=0) < 0.1
                ):
                    raise self.source.error(
                        f'"{self.block.heading(column)}" may be formatted as percentages, which are '
                        "stored 100 times too small. Save it as CSV, or as plain numbers."
                    )
                if order:
                    yield Core(
                        name=" ".join(
                            filter(
                                None, (label, self.block.headings[column] * (len(self.columns) > 1))
                            )
                        ),
                        depths=np.array([self.depths[row] for row in order]),
                        chloride=values,
                        is_limit=np.array([readings[row].is_limit for row in order]),
                        unit=unit,
                        age=self.ages.get(rows[0]),
                    )

    def _depth(self, row: int, column: int, unit: str) -> float:
        reading = self.block.read(row, column)
        depth = reading.value * units.conversion(unit, units.LENGTH)[0] if reading else -1.0
        if not reading or reading.is_limit or not 0 <= depth <= 2:
            where = f'{self.block.sheet.where(row)}, under "{self.block.heading(column)}"'
            raise self.source.error(f"{where}: a depth is from 0 to 2 m. Check it, and its unit.")
        if reading.is_range:
            self.source.notes.append("Each depth range is taken at its middle.")
        return depth

    def _chloride(self, row: int, column: int) -> Reading | None:
        reading, where = self.block.read(row, column), self.block.sheet.where(row)
        heading = self.block.heading(column)
        if reading is None:
            self.source.notes.append(f'Left out {where}: it has no value under "{heading}".')
        elif reading.is_range or reading.value < 0:
            raise self.source.error(f'{where}, under "{heading}": give one value, zero or more.')
        elif reading.is_limit:
            self.source.notes.append("A value like <0.01 counts only if the curve passes above it.")
        return reading

    def _nearest(self, role: Role) -> list[int]:
        """The role's columns that belong to this group, if groups lie side by side."""
        columns = [k for k in self.block.columns(role) if k not in self.columns]
        same = [k for k in columns if self.block.headings[k] == self.block.headings[columns[0]]]
        if len(same) < 2:
            return columns
        before = same[0] < self.block.columns(DEPTH)[0]
        return (
            [max(k for k in same if k < self.left)]
            if before
            else [k for k in same if k > self.left][:1]
        )

    def _filled_down(self, column: int) -> dict[int, int]:
        """For each row, the last that has a value: a merged cell is empty below its top."""
        filled, last = {}, None
        for row in self.rows:
            last = row if self.block.sheet.rows[row][column] != "" else last
            if last is not None:
                filled[row] = last
        return filled

    def _ages(self, needed: bool) -> dict[int, float]:
        if (column := self.block.only(AGE, self._nearest(AGE))) is None:
            return {}
        if not needed and not self.source.in_case:
            heading = self.block.heading(column)
            self.source.doubts.append(
                f'{self.source.name}: the age given was used, not the column "{heading}".'
            )
        unit = self.block.unit(AGE, column, self.rows, None, "", None if needed else "yr")
        ages = {row: self.block.plain(at, column) for row, at in self._filled_down(column).items()}
        return {
            row: age * units.conversion(unit, units.TIME)[0] for row, age in ages.items() if age
        }

    def _names(self) -> dict[int, str]:
        """From the first column whose values repeat, as a core's name does and a slice's does not."""
        cells = self.block.sheet.rows
        for column in sorted(
            self._nearest(NAME),
            key=lambda k: not re.search("core|profile", words(self.block.headings[k])),
        ):
            names = {
                row: text_of(cells[at][column]) for row, at in self._filled_down(column).items()
            }
            if len(set(names.values())) < len(names):
                self.source.notes.append(f'Core: "{self.block.heading(column)}".')
                return names
        return {}

    def _runs(self) -> Iterator[tuple[str, list[int]]]:
        """The rows of each profile, and its name."""
        groups: dict[tuple[str, float | None], list[int]] = {}
        for row in self.rows:
            groups.setdefault((self.names.get(row, ""), self.ages.get(row)), []).append(row)
        for (name, _), rows in groups.items():
            for run in self._split(rows):
                yield name or self._label(run[0]), run

    def _split(self, rows: list[int]) -> list[list[int]]:
        """Where the depths start again, after a break or from about the same first depth."""
        depth, runs = self.depths, [[rows[0]]]
        way = 1 if 2 * sum(depth[b] >= depth[a] for a, b in pairwise(rows)) >= len(rows) - 1 else -1
        for last, row in pairwise(rows):
            if way * (depth[row] - depth[last]) < 0:
                runs.append([])
            runs[-1].append(row)
        apart = all(b[0] > a[-1] + 1 for a, b in pairwise(runs)) and not self.names
        if len(runs) == 1 or (apart and all(len(run) > 1 for run in runs)):
            return runs
        repeated = len({depth[row] for row in rows}) < len(rows)
        split = all(len(run) > 2 for run in runs) and repeated
        if split or repeated or 3 * len(runs) < len(rows):
            taken = f"{len(runs)} profiles" if split else "one profile"
            self.source.doubts.append(
                f"{self.source.name}: depths start again at {self.block.sheet.where(runs[1][0])}, and "
                f'these rows were taken as {taken}. If that is wrong, add a column "core" of names.'
            )
        return runs if split else [rows]

    def _label(self, row: int) -> str:
        """The text on a row of its own just above a profile, or above its headings."""
        cells, block = self.block.sheet.rows, self.block
        for above in range(row - 1, max(block.top - 3, -1), -1):
            own = [text_of(c) for c in cells[above][self.left : self.columns[-1] + 1] if c != ""]
            if above in self.depths or any(map(is_number, own[1:])):
                break
            if len(own) == 1 and not unit_in(own[0], units.LENGTH) and above != block.top:
                return own[0] if len(own[0]) <= 30 else ""
        return ""
