"""Cores whose depths go across the headings."""

import re
from collections.abc import Sequence

import numpy as np

from studies.inputs import units
from studies.inputs.reading.cores.chlorides import check_peak, chloride_in
from studies.inputs.reading.cores.core import Core, Point, Wanted
from studies.inputs.reading.cores.depths import DEEPEST
from studies.inputs.reading.cores.roles import CHLORIDE, DEPTH, NAME
from studies.inputs.reading.cores.rows import cores_by_record
from studies.inputs.reading.headings import says, statistic, unit_in, words
from studies.inputs.reading.layout.advice import choice
from studies.inputs.reading.layout.column_units import in_heading, in_titles, spelled, unit_of
from studies.inputs.reading.layout.positions import counts_from_one
from studies.inputs.reading.layout.records import data_records
from studies.inputs.reading.layout.table import Column, Table
from studies.inputs.reading.numbers import Kind, Reading, kind_of

FEWEST = 3
_CHLORIDE = r"chlor|\bcl\b"
_IN_WORDS = re.compile(
    r"(?<![\w.,/])(\d[\d.,/ ]*?(?:(?:-|to) ?\d[\d.,/ ]*?)?) ?(mm|cm|in|inch|inches|\")(?![a-z])"
)


def upright(table: Table) -> Table:
    """Turned, if its rows are headed as depths or as chloride."""
    labels = [column for column in table.columns if column.kinds.any() and not column.is_numeric]
    first = min((column.index for column in table.numeric), default=0)
    labels = [column for column in labels if column.index < first]
    if not labels or len(table.numeric) < FEWEST - 1:
        return table
    texts = [text for column in labels for text in (*column.parts, *column.texts)]
    has_depths = any(DEPTH.names(text) for text in texts) and not any(
        DEPTH.names(c.heading) for c in table.numeric
    )
    in_rows = [
        text
        for column in labels
        for text in column.texts
        if says(_CHLORIDE, text) or DEPTH.names(text)
    ]
    return table.turned(labels) if has_depths and in_rows else table


def cores_across(table: Table, wanted: Wanted) -> list[Core]:
    found = {column: _depth_in(column) for column in table.free(CHLORIDE, table.numeric)}
    slices = {column: depth for column, depth in found.items() if depth}
    rest = [column for column in table.columns if column not in slices and any(column.filled_down)]
    corners = [c.heading for c in rest if not c.is_numeric or _is_corner(c, slices)]
    rivals = [c.heading for c in rest if c.heading not in corners and not statistic(c.heading)]
    if len(slices) < FEWEST or any(
        DEPTH.names(text) or says(_CHLORIDE, text) for text in rivals if not CHLORIDE.bars(text)
    ):
        return []
    if named := table.named(CHLORIDE):
        slices = {column: depth for column, depth in slices.items() if column in named}
    if not slices or not (depths := _metres(table, slices, corners, wanted)):
        return []
    columns = list(depths)
    records = data_records(table, columns, CHLORIDE)
    wanted.account.take(table, records, [column.values[records] for column in columns])
    fallback = in_titles(table, CHLORIDE, *corners)
    in_units = {unit_of(c, CHLORIDE, records, wanted.unit, "unit", fallback) for c in columns}
    if len(in_units) > 1 or len(set(depths.values())) < len(depths):
        raise choice(CHLORIDE, columns)
    unit = in_units.pop()
    readings = {column: chloride_in(column, records, unit) for column in columns}
    check_peak(list(readings.values()), unit, columns)
    table.page.source.notes.append(f"Chloride: under each depth, in {unit}.")
    points: dict[int, list[Point]] = {
        k: [(depths[c], readings[c][k]) for c in columns if k in readings[c]] for k in records
    }
    return cores_by_record(table, points, unit, rest, wanted)


def _is_corner(column: Column, slices: dict[Column, Reading]) -> bool:
    """Whether a heading that speaks of depth stands over the numbers of cores."""

    is_split = NAME.names(column.heading) and says(r"[/\\]", column.heading)
    values, depths = column.values[~np.isnan(column.values)], [one.value for one in slices.values()]
    is_counted = counts_from_one(values) and not counts_from_one(depths)
    return DEPTH.names(column.heading) and (
        is_split or (is_counted and in_heading(column, DEPTH) == "mm")
    )


def _depth_in(column: Column) -> Reading | None:
    """The depth that a heading is, or holds: 5, 0-10 mm, or Cl at 5 mm (%)."""
    ends = [part for part in column.parts if kind_of(part) == Kind.NUMBER]
    for part in ["-".join(ends)] if len(ends) == 2 else reversed(column.parts):
        inside = _IN_WORDS.search(words(part))
        text = (
            part if kind_of(part) == Kind.NUMBER else f"{inside[1]} {inside[2]}" if inside else ""
        )
        if text and not CHLORIDE.bars(part):
            try:
                return column.table.numbers.read(text)
            except ValueError as error:
                raise column.table.page.source.error(f'the heading "{part}" {error}') from None
    return None


def _metres(
    table: Table, slices: dict[Column, Reading], corners: Sequence[str], wanted: Wanted
) -> dict[Column, float]:
    """Empty if nothing says that the numbers in the headings are depths."""
    source = table.page.source
    texts = [*(part for column in slices for part in column.parts), *corners, *table.titles]
    about = [text for text in texts if says(DEPTH.form, text)]
    said = next(filter(None, (unit_in(text, units.LENGTH) for text in (*about, *corners))), None)
    if not (about or wanted.depth_unit or any(one.unit or one.is_range for one in slices.values())):
        return {}
    found = {}
    for column, reading in slices.items():
        own = (
            unit_in(text, units.LENGTH)
            for text in (reading.unit, *column.parts, wanted.depth_unit or "")
        )
        others = (unit_in(one.unit, units.LENGTH) for one in slices.values())
        if not (unit := next(filter(None, (*own, said, *others)), None)):
            raise source.error(
                "the depths in the headings have no unit. Add it, or give it like "
                f"{source.option('depth_unit', 'mm')}."
            )
        source.lengths.append(unit)
        found[column] = reading.value * units.conversion(unit, units.LENGTH)[0]
        if not 0 <= found[column] <= DEEPEST or (reading.is_fraction and unit != "in"):
            raise source.error(
                f'the heading "{column.title}" is no depth from 0 to 2 m. Check it, and its unit.'
            )
        source.notes.append(
            f"Depth: from the headings, in {spelled(unit)}"
            + ", at the middle of each range" * reading.is_range
            + "."
        )
    if counts_from_one([one.value for one in slices.values()]) and max(found.values()) < 0.02:
        source.doubt(
            "the headings 1, 2, 3 were taken as depths. If they number the slices, put their depths there."
        )
    return found
