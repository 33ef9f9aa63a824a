"""Several columns of chloride: cores of their own, repeated tests, or one measure in two units."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from studies.inputs import units
from studies.inputs.reading.cores.ages_above import age_in
from studies.inputs.reading.cores.chlorides import check_peak, chloride_in, doubt_chloride
from studies.inputs.reading.cores.core import (
    IF_CALLED_REPEATS,
    Wanted,
    are_close,
    are_in_proportion,
)
from studies.inputs.reading.cores.roles import CHLORIDE, NAME, REPEAT
from studies.inputs.reading.headings import sense, statistic, unit_in
from studies.inputs.reading.layout.advice import choice, option_for, quoted
from studies.inputs.reading.layout.column_units import in_heading, in_titles, unit_of
from studies.inputs.reading.layout.summaries import check_columns
from studies.inputs.reading.layout.table import Column, Records
from studies.inputs.reading.numbers import Reading

_MEASURES = r"\b(free|total|bound|acid|water)\b"


@dataclass(frozen=True)
class Series:
    """The chloride of each record, from one column or as the mean of repeated tests."""

    name: str
    readings: dict[int, Reading]
    unit: str
    column: Column
    """The first of them."""


def read_series(
    columns: Sequence[Column], records: Records, wanted: Wanted, has_names: bool
) -> list[Series]:
    """`has_names` says that each record is of one core, named in a column."""
    table = columns[0].table
    is_open = CHLORIDE.name not in table.page.source.columns
    single = [column for column in columns if not statistic(column.heading)]
    means = [column for column in columns if column not in single and is_open and len(single) > 1]
    in_units = _units([c for c in columns if c not in means], records, wanted, is_open)
    columns = list(in_units)
    if is_open and len(columns) > 1 and _are_repeats(columns, records, has_names, means):
        cores = [columns]
    else:
        cores = _with_repeats(columns, table.named(REPEAT) or [])
    after = [c for c in table.numeric if c.index > columns[-1].index and len(columns) > 1]
    summaries = [c for c in after if statistic(c.heading) and not c.unknown(CHLORIDE)]
    check_columns(dict.fromkeys([*means, *summaries]), columns, records, warn=is_open)
    found = []
    for first, *repeats in cores:
        readings = _mean_of([first, *repeats], records, in_units[first])
        found.append(Series(_name(first) * (len(cores) > 1), readings, in_units[first], first))
    if is_open:
        doubt_chloride(columns, records)
    check_peak([series.readings for series in found], found[0].unit, columns)
    return found


def _with_repeats(columns: Sequence[Column], repeats: Sequence[Column]) -> list[list[Column]]:
    """Each with those that its user named as repeats, up to the next."""
    ends = [*(column.index for column in columns[1:]), np.inf]
    return [
        [column, *(one for one in repeats if column.index < one.index < end)]
        for column, end in zip(columns, ends, strict=True)
    ]


def _name(column: Column) -> str:
    """Its heading, less what it shares with the other cores."""
    own = [p for p in column.parts if p not in column.head.shared or not CHLORIDE.suits(p)]
    return " ".join(own) or column.heading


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
    return are_in_proportion(pair, 0.05)


def _are_repeats(
    columns: Sequence[Column], records: Records, has_names: bool, means: Sequence[Column]
) -> bool:
    source = columns[0].table.page.source
    measures = {tuple(re.findall(_MEASURES, sense(column.heading))) for column in columns}
    if len(measures) > 1 or any(statistic(column.heading) for column in columns):
        raise choice(CHLORIDE, columns)
    if len({age_in(column.heading) for column in columns}) > 1:
        return False
    values = np.array([column.values[list(records)] for column in columns])
    is_close, said = are_close(values), any(REPEAT.names(column.heading) for column in columns)
    if said and (has_names or are_close(values, IF_CALLED_REPEATS)):
        return True
    if all(NAME.names(re.sub(r"[(\[].*", "", c.heading)) for c in columns) and not has_names:
        return False
    if has_names and not is_close:
        raise choice(CHLORIDE, columns, "for a core each")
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
