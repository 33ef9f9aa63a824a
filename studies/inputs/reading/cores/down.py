"""Cores whose depths go down a column."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from studies.inputs.reading.cores.ages import read_ages
from studies.inputs.reading.cores.ages_above import age_in, ages_above, doubt_surveys
from studies.inputs.reading.cores.chlorides import chloride_columns
from studies.inputs.reading.cores.core import Core, Point, Wanted, core_of
from studies.inputs.reading.cores.depths import depth_columns, read_depths, with_other_ends
from studies.inputs.reading.cores.names import name_columns, profiles
from studies.inputs.reading.cores.roles import CHLORIDE, DEPTH
from studies.inputs.reading.cores.rows import cores_by_record
from studies.inputs.reading.cores.series import read_series
from studies.inputs.reading.headings import says
from studies.inputs.reading.layout.advice import choice, quoted
from studies.inputs.reading.layout.commas import decimal_commas, past_headings
from studies.inputs.reading.layout.records import data_records
from studies.inputs.reading.layout.table import Column, Table
from studies.inputs.reading.numbers import Kind
from studies.inputs.reading.view import Use


@dataclass(frozen=True)
class _Group:
    """The columns of one depth, and of the chloride that goes with it."""

    depth: list[Column]
    chloride: list[Column]

    @property
    def columns(self) -> list[Column]:
        return self.depth + self.chloride


def cores_down(table: Table, wanted: Wanted) -> list[Core]:
    groups = list(_groups(table, wanted))
    if not groups:
        return []
    taken = [column for group in groups for column in group.columns]
    others = [column for column in table.columns if column not in taken and any(column.filled_down)]
    records = data_records(
        table, [column for group in groups for column in group.chloride], CHLORIDE
    )
    if (beyond := past_headings(table, records)) and beyond not in taken:
        raise decimal_commas(beyond, records, "If not, add a heading.")
    wanted.account.take(
        table, records, [c.values[records] for group in groups for c in group.chloride]
    )
    if _go_across(groups, records):
        return _pairs_across(groups, others, records, wanted)
    return [
        core
        for group in groups
        for core in _cores(group, _nearest(others, group, groups), records, wanted)
    ]


def _groups(table: Table, wanted: Wanted) -> Iterator[_Group]:
    if not (depths := depth_columns(table)):
        return
    depths = with_other_ends(depths)
    chlorides = [c for c in chloride_columns(table, depths, wanted) if c.is_numeric]
    if not chlorides:
        source = table.page.source
        wanted.faults.append(
            source.error(
                f"has no heading for the chloride. Name its column with {source.column_option('chloride')}; "
                "or, if every column after the depth is a core, give their unit like "
                f"{source.option('unit', '%binder')}."
            )
        )
        return
    runs: list[list[Column]] = []
    for column in depths:
        if runs and not any(runs[-1][-1].index < one.index < column.index for one in chlorides):
            runs[-1].append(column)
        else:
            runs.append([column])
    starts = [run[0].index for run in runs]
    leads = chlorides[0].index < starts[0]
    for k, run in enumerate(runs):
        low, high = (
            ([-1, *starts][k], starts[k]) if leads else (starts[k], [*starts, np.inf][k + 1])
        )
        own = [column for column in chlorides if len(runs) == 1 or low < column.index < high]
        if not own:
            raise choice(DEPTH, depths)
        yield _Group(run, own)


def _go_across(groups: Sequence[_Group], records: list[int]) -> bool:
    """Whether each record is a core, with a pair of columns for each of its slices."""
    if len(groups) < 3 or any(len(group.chloride) > 1 for group in groups) or not records:
        return False
    depths = np.column_stack([group.depth[-1].values[records] for group in groups])
    along, down = np.diff(depths, axis=1), np.diff(depths, axis=0)
    along, down = along[~np.isnan(along)], down[~np.isnan(down)]
    return bool(
        len(along)
        and (along > 0).all()
        and (not len(down) or np.median(abs(down)) < np.median(along) or (down <= 0).any())
    )


def _pairs_across(
    groups: Sequence[_Group], others: list[Column], records: list[int], wanted: Wanted
) -> list[Core]:
    points: dict[int, list[Point]] = {record: [] for record in records}
    found_units = set()
    for group in groups:
        depths = _depths(group, records, wanted)
        (series,) = read_series(group.chloride, list(depths), wanted, has_names=True)
        found_units.add(series.unit)
        for record, reading in series.readings.items():
            points[record].append((depths[record], reading))
    if len(found_units) > 1:
        raise choice(CHLORIDE, [group.chloride[0] for group in groups])
    return cores_by_record(groups[0].depth[0].table, points, found_units.pop(), others, wanted)


def _nearest(others: list[Column], group: _Group, groups: Sequence[_Group]) -> list[Column]:
    """Where groups lie side by side, each may have a name and an age of its own."""
    first, left, found = groups[0].depth[0].index, group.depth[0].index, []
    for column in others:
        same = [one.index for one in others if one.parts[-1:] == column.parts[-1:]]
        before = [index for index in same if index < left]
        own = before[-1:] if same[0] < first else [index for index in same if index > left][:1]
        if len(groups) == 1 or len(same) == 1 or own == [column.index]:
            found.append(column)
    return found


def _depths(group: _Group, records: list[int], wanted: Wanted) -> dict[int, float]:
    table = group.depth[0].table
    own = [k for k in records if any(column.kinds[k] > Kind.GAP for column in group.columns)]
    depths = read_depths(group.depth, own, wanted.depth_unit) if own else {}
    for record in own:
        if record not in depths and any(c.kinds[record] == Kind.NUMBER for c in group.chloride):
            for column in group.chloride:
                column.mark(Use.DOUBTED, [record])
            table.page.source.doubt(
                f"{table.where(record)}, was left out: it has no {quoted(group.depth)}.", joint=", "
            )
    return depths


def _cores(
    group: _Group, others: list[Column], records: list[int], wanted: Wanted
) -> Iterator[Core]:
    if not (depths := _depths(group, records, wanted)):
        return
    ages = read_ages(others, list(depths), wanted)
    if not ages:
        doubt_surveys([*others, *group.chloride], list(depths), wanted)
    uses = group.depth[0].table.uses
    others = [c for c in others if uses[c.table.lines[next(iter(depths))], c.index] != Use.POSITION]
    naming = name_columns(others, depths, ages, group.chloride[0])
    has_names = any(
        len({c.filled_down[k] for k in depths}) > 1 or says("core|profile|hole", c.heading)
        for c in naming.columns
    )
    runs = list(profiles(naming, depths, ages, group.columns))
    for series in read_series(group.chloride, list(depths), wanted, has_names):
        filled = [(label, run) for label, run in runs if any(k in series.readings for k in run)]
        firsts = [run[0] for _, run in filled]
        own = ages or (ages_above(series.column, firsts, wanted) if firsts else {})
        in_heading = age_in(series.column.heading)
        for label, run in filled:
            points = [(depths[k], series.readings[k]) for k in run if k in series.readings]
            name = " ".join(filter(None, (label, series.name)))
            yield core_of(name, points, series.unit, in_heading or own.get(run[0]))
