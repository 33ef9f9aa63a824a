"""Which columns hold chloride, and whether several are cores, repeated tests or rivals."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from studies.inputs import units
from studies.inputs.reading.cores.core import Wanted, are_close
from studies.inputs.reading.cores.roles import AGE, CHLORIDE, DEPTH, NAME, REPEAT
from studies.inputs.reading.headings import family, is_tag, says, statistic, unit_in, words
from studies.inputs.reading.layout.advice import choice, doubt_weak, is_known, option_for, quoted
from studies.inputs.reading.layout.column_units import in_heading, in_titles, unit_of
from studies.inputs.reading.layout.summaries import check_columns
from studies.inputs.reading.layout.table import Column, Records, Table
from studies.inputs.reading.numbers import Reading
from studies.inputs.reading.view import Use

_SALTS = r"\b(na ?cl|ca ?cl2|mg ?cl2)\b"
_NOT_TOTAL = r"\b(free|bound|water.?soluble)\b"
_MEASURES = r"\b(free|total|bound|acid|water)\b"
USUAL_PEAK = {
    "%binder": (0.04, 15),
    "%concrete": (0.004, 2.5),
    "ppm": (40, 25_000),
    "kg/m3": (0.1, 60),
    "lb/yd3": (0.15, 100),
}
"""Of the highest value in a table: from salt-free concrete to pores full of brine."""


@dataclass(frozen=True)
class Series:
    """The chloride of each record, from one column or as the mean of repeated tests."""

    name: str
    readings: dict[int, Reading]
    unit: str


def chloride_columns(table: Table, depths: Sequence[Column], wanted: Wanted) -> list[Column]:
    """Summaries among them too."""
    if (named := table.named(CHLORIDE)) is not None:
        return named
    free = [c for c in table.free(CHLORIDE, table.numeric) if c not in depths]
    suiting = [column for column in free if CHLORIDE.suits(column.heading)]
    if salts := [column for column in suiting if says(_SALTS, column.heading)]:
        raise table.page.source.error(
            f'"{salts[0].title}" is a salt. Give its chloride ion: 0.607 of NaCl.'
        )
    named = [column for column in suiting if CHLORIDE.names(column.heading)]
    spelled = [column for column in named if says(r"chlor|\bcl", column.heading)]
    named = [c for c in named if c in spelled or not c.unknown(CHLORIDE)] if spelled else named
    if found := [c for c in named or suiting if statistic(c.heading) in (None, "mean")]:
        tags = [
            c for c in free if is_tag(c.heading) and c.index > depths[0].index and c not in found
        ]
        are_means = all(statistic(column.heading) for column in found)
        more = tags if are_means and len(tags) > 1 else _going_on(found, free)
        return sorted(found + more, key=lambda column: column.index)
    if not (wanted.unit or any(map(CHLORIDE.names, table.titles))):
        return []
    return [
        column
        for column in free
        if column.index > depths[0].index
        and not (
            AGE.suits(column.heading)
            or DEPTH.suits(column.heading)
            or CHLORIDE.bars(column.heading)
        )
        and (
            not is_known(column)
            or (statistic(column.heading) == "mean" and not family(column.heading)[7:])
        )
    ]


def _going_on(found: Sequence[Column], free: Sequence[Column]) -> list[Column]:
    """Columns after the last with no heading, or only a tag, that fall as it does."""
    more: list[Column] = []
    for column in free:
        is_bare = not column.heading or is_tag(column.heading)
        is_next = column.index == found[-1].index + len(more) + 1
        if is_bare and is_next and not statistic(column.heading) and _falls_like(column, found[-1]):
            more.append(column)
    return more


def _falls_like(column: Column, other: Column) -> bool:
    pair = np.array([column.values, other.values])
    pair = pair[:, ~np.isnan(pair).any(axis=0)]
    if pair.shape[1] < 3 or not np.ptp(pair, axis=1).all():
        return False
    return bool(
        pair[1].max() / 5 < pair[0].max() < 5 * pair[1].max() and np.corrcoef(pair)[0, 1] > 0.7
    )


def read_series(
    columns: Sequence[Column], records: Records, wanted: Wanted, has_names: bool
) -> list[Series]:
    """`has_names` says that each record is of one core, named in a column."""
    table, source = columns[0].table, columns[0].table.page.source
    is_open = CHLORIDE.name not in source.columns
    means = [column for column in columns if statistic(column.heading)] * is_open
    columns = [column for column in columns if column not in means]
    if (
        len(columns) < 2
        and means
        and not (columns and len(means) == 1 and says("fit|model", means[0].heading))
    ):
        columns, means = [*columns, *means], []
    repeats = table.named(REPEAT) or []
    in_units = _units(columns, records, wanted, is_open)
    columns = list(in_units)
    are_repeats = is_open and len(columns) > 1 and _are_repeats(columns, records, has_names, means)
    if is_open:
        _doubt(columns, records)
    others = [c for c in table.numeric if statistic(c.heading) and c not in columns]
    summaries = [
        c
        for c in others
        if c in means
        or (len(columns) > 1 and not c.unknown(CHLORIDE) and c.index > columns[-1].index)
    ]
    check_columns(summaries, columns, records, is_open)
    found = []
    for column, unit in in_units.items() if not are_repeats else list(in_units.items())[:1]:
        later = [one.index for one in columns if one.index > column.index]
        tests = (
            columns
            if are_repeats
            else [
                column,
                *(c for c in repeats if column.index < c.index < min(later, default=10**6)),
            ]
        )
        name = " ".join(
            part
            for part in column.parts
            if part not in column.head.shared or not CHLORIDE.suits(part)
        )
        found.append(
            Series(
                (name or column.heading) * (len(columns) > 1 and not are_repeats),
                _mean_of(tests, records, unit),
                unit,
            )
        )
    check_peak([series.readings for series in found], found[0].unit, columns)
    return found


def _units(
    columns: Sequence[Column], records: Records, wanted: Wanted, is_open: bool
) -> dict[Column, str]:
    """Of the columns to use. One measurement in two units is used once."""
    table, given = columns[0].table, wanted.unit
    own = {column: in_heading(column, CHLORIDE) for column in columns}
    if is_open and len(set(own.values()) - {None}) > 1:
        asked = given and unit_in(given, units.CHLORIDE)
        kept = [c for c in columns if own[c] == (asked or "%binder")] or [
            c for c in columns if own[c] == own[columns[0]]
        ]
        rest = [column for column in columns if column not in kept]
        if not asked:
            if not all(any(_in_proportion(c, one, records) for one in kept) for c in rest):
                raise choice(CHLORIDE, columns)
            table.page.source.doubt(
                f"{quoted(kept)} was used, and not {quoted(rest)}, which says the same in another unit. "
                f"To choose, give {option_for(CHLORIDE, kept)}."
            )
        columns = kept
    fallback = in_titles(
        table, CHLORIDE, *(c.heading for c in table.columns if statistic(c.heading))
    )
    if not any(CHLORIDE.suits(column.heading) for column in columns[1:]):
        fallback = own[columns[0]] or fallback
    return {c: unit_of(c, CHLORIDE, records, given, "unit", fallback) for c in columns}


def _in_proportion(one: Column, other: Column, records: Records) -> bool:
    pair = np.array([one.values[list(records)], other.values[list(records)]])
    pair = pair[:, ~np.isnan(pair).any(axis=0)]
    return bool(pair.sum(axis=1).all()) and are_close(pair / pair.sum(axis=1, keepdims=True), 0.05)


def _are_repeats(
    columns: Sequence[Column], records: Records, has_names: bool, means: Sequence[Column]
) -> bool:
    source = columns[0].table.page.source
    if len({tuple(re.findall(_MEASURES, words(column.heading))) for column in columns}) > 1 or any(
        statistic(c.heading) for c in columns
    ):
        raise choice(CHLORIDE, columns)
    values = np.array([column.values[list(records)] for column in columns])
    is_close, said = are_close(values), any(REPEAT.names(column.heading) for column in columns)
    if said and (has_names or are_close(values, 0.25)):
        return True
    if all(NAME.names(re.sub(r"[(\[].*", "", c.heading)) for c in columns) and not has_names:
        return False
    if has_names and not is_close:
        raise choice(CHLORIDE, columns)
    as_repeats = is_close and (has_names or bool(means))
    if is_close or said:
        first, *rest = (column.name for column in columns)
        as_one = source.columns_option({CHLORIDE.name: [first], REPEAT.name: rest})
        taken = "repeated tests of one core" if as_repeats else f"{len(columns)} cores"
        source.doubt(
            f"{quoted(columns)} were taken as {taken}. For one core give {as_one}; for a core each, "
            f"{option_for(CHLORIDE, columns)}."
        )
    return as_repeats


def _doubt(columns: Sequence[Column], records: Records) -> None:
    table = columns[0].table
    named = [column for column in columns if CHLORIDE.suits(column.heading)]
    if any(says(_NOT_TOTAL, column.heading) for column in columns):
        doubt_weak(CHLORIDE, columns, "it is not the total chloride that a core is taken for")
    elif (
        any(column.unknown(CHLORIDE) for column in named)
        and len({family(c.heading) for c in named}) < 3
    ):
        doubt_weak(CHLORIDE, columns)
    elif (
        named and len(named) < len(columns) and not any(statistic(c.heading) for c in table.numeric)
    ):
        doubt_weak(CHLORIDE, columns, "only the first has a heading that says so")
    for rival in table.free(CHLORIDE, table.numeric):
        is_known_as = (
            is_known(rival) or CHLORIDE.bars(rival.heading) or CHLORIDE.suits(rival.heading)
        )
        is_free = rival.heading and rival not in columns and rival.is_open(records)
        if is_free and not is_known_as and _falls_like(rival, columns[0]):
            rival.mark(Use.DOUBTED, records)
            table.page.source.doubt(
                f'"{rival.title}" was left out, though it falls with depth like chloride. If it is '
                f"a core, head it like the others; if not, give {option_for(CHLORIDE, columns)}."
            )


def chloride_in(column: Column, records: Records, unit: str) -> dict[int, Reading]:
    source, found = column.table.page.source, column.readings(records)
    for record, reading in found.items():
        if reading.is_range or reading.value < 0:
            raise column.fault(record, "give one value, zero or more.")
        if reading.is_limit:
            source.notes.append("A value like <0.01 counts only if the curve passes above it.")
    column.mark(Use.VALUE, records, f"chloride, {unit}")
    return found


def _mean_of(tests: Sequence[Column], records: Records, unit: str) -> dict[int, Reading]:
    table, source = tests[0].table, tests[0].table.page.source
    each = [chloride_in(column, records, unit) for column in tests]
    source.notes.append(f"Chloride: {'the mean of ' * (len(tests) > 1)}{quoted(tests)}, in {unit}.")
    found = {}
    for record in records:
        if own := [readings[record] for readings in each if record in readings]:
            mean = sum(one.value for one in own) / len(own)
            found[record] = Reading(mean, is_limit=all(one.is_limit for one in own))
        else:
            source.notes.append(
                f"Left out {table.where(record)}: it has no value under {quoted(tests)}."
            )
    return found


def check_peak(
    readings: Sequence[dict[int, Reading]], unit: str, columns: Sequence[Column]
) -> None:
    peak = max((one.value for series in readings for one in series.values()), default=0)
    low, high = USUAL_PEAK[unit]
    if peak and not low <= peak <= high:
        share = " A share like 0.021 stands for 2.1 %." * (peak < low and "%" in unit)
        columns[0].table.page.source.doubt(
            f"the highest chloride under {quoted(columns)} is {peak:g} {unit}, which is "
            f"rare. Check the unit.{share}"
        )
