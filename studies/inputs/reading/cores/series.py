"""Several columns of chloride: cores of their own, repeated tests, or one measure in two units."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from studies.inputs import units
from studies.inputs.reading.cores.ages_above import age_in
from studies.inputs.reading.cores.chlorides import check_peak, chloride_in, doubt_chloride
from studies.inputs.reading.cores.core import Wanted, are_close
from studies.inputs.reading.cores.roles import CHLORIDE, NAME, REPEAT
from studies.inputs.reading.headings import says, statistic, unit_in, words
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
        doubt_chloride(columns, records)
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
                column,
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
    if len({age_in(column.heading) for column in columns}) > 1:
        return False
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
