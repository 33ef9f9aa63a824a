"""The time of exposure of each record: from a column of ages, or from two dates."""

from collections.abc import Sequence

import numpy as np

from studies.inputs import units
from studies.inputs.reading.cores.core import Wanted
from studies.inputs.reading.cores.roles import AGE, BEFORE_EXPOSURE
from studies.inputs.reading.dates import Date, ways_to_read
from studies.inputs.reading.files.sheet import text_of
from studies.inputs.reading.headings import says
from studies.inputs.reading.layout.advice import doubt_weak, only, quoted
from studies.inputs.reading.layout.column_units import in_heading, spelled, unit_of
from studies.inputs.reading.layout.table import Column, Records
from studies.inputs.reading.numbers import Kind, kind_of
from studies.inputs.reading.view import Use

CURED = 0.26
"""Specimens are first exposed at up to 91 days."""
_ORIGIN = Date(2000, 1, 1)
SAMPLED = r"\b(sampled|sampling|sample|cored|coring|drilled|drilling|extracted|taken|inspection|survey|end)\b"
_STARTS = (
    r"\b(exposed|exposure|immersed|immersion|ponding|opened|opening|start(ed)?)\b(?!.*\bend)",
    r"\b(cast|casting|built|constructed|construction|poured|placed|completed)\b",
)
_ENDS = (SAMPLED, r"\b(tested|testing|test|analysed|analysis)\b|^date\W*$")
"""Each in order of preference."""


def read_ages(columns: Sequence[Column], records: Records, wanted: Wanted) -> dict[int, float]:
    """In years, from any of `columns`. Where they are not needed, none of them is refused."""
    if not columns:
        return {}
    table, source = columns[0].table, wanted.account.source
    found, used = _from_ages(columns, records, wanted.ages)
    if not used:
        found, used = _from_dates(columns, records, wanted.ages)
    for column in used:
        column.mark(Use.POSITION if wanted.ages else Use.PASSED, records, "age" * wanted.ages)
    if wanted.ages and not used:
        barred = [c for c in table.numeric if says(AGE.form, c.heading) and AGE.bars(c.heading)]
        source.notes.extend(f'"{column.title}" is not the time of exposure.' for column in barred)
    return found


def _from_ages(
    columns: Sequence[Column], records: Records, needed: bool
) -> tuple[dict[int, float], list[Column]]:
    table, source = columns[0].table, columns[0].table.page.source
    named = table.named(AGE)
    suiting = [
        c for c in columns if c.is_numeric and AGE.names(c.heading) and not _are_dates(c, records)
    ]
    suiting = [c for c in columns if c in named] if named is not None else table.free(AGE, suiting)
    exposed = [column for column in suiting if says("expos|immersion", column.heading)]
    understood = [column for column in suiting if not column.unknown(AGE)]
    best = [column for column in exposed if column in understood] or understood or suiting
    if (column := only(AGE, best if needed else best[:1])) is None:
        return {}, []
    ages, used = _years(column, records, needed), [column]
    if needed and named is None and column.unknown(AGE):
        doubt_weak(AGE, used)
    elif (
        needed
        and named is None
        and says(r"\bage\b", column.heading)
        and max(ages.values(), default=1) < CURED
    ):
        doubt_weak(AGE, used, "so young an age is more often that at which exposure began")
    before = [
        c
        for c in columns
        if c.is_numeric and says(rf"\bage {BEFORE_EXPOSURE}", c.heading) and c is not column
    ]
    if needed and before and column not in exposed:
        early = _years(before[0], records, needed)
        ages, used = {k: age - early.get(k, 0) for k, age in ages.items()}, [column, before[0]]
        source.notes.append(f'The time of exposure is "{column.title}" less "{before[0].title}".')
    return ages, used


def _years(column: Column, records: Records, needed: bool) -> dict[int, float]:
    unit = (
        unit_of(column, AGE, records, None, "", None) if needed else in_heading(column, AGE) or "yr"
    )
    if needed:
        column.table.page.source.notes.append(f'Age: "{column.title}", in {spelled(unit)}.')
    found, scale = {}, units.conversion(unit, units.TIME)[0]
    for record in records:
        cell = column.filled_down[record]
        if kind_of(cell) == Kind.NUMBER or (needed and kind_of(cell) > Kind.GAP):
            reading = column.read(record, cell)
            found[record] = scale * (
                column.one_number(record, reading) if needed else reading.value
            )
    return {record: age for record, age in found.items() if age}


def _are_dates(column: Column, records: Records) -> bool:
    """Years of the calendar, or Excel's days, under a heading that names no unit of age."""
    values = column.values[list(records)]
    values = values[~np.isnan(values)]
    is_calendar = len(values) and ((values > 1800) & (values < 2200)).all()
    unit = in_heading(column, AGE)
    return bool(
        (is_calendar and unit in (None, "yr")) or (len(values) and not unit and values.min() > 3000)
    )


def _from_dates(
    columns: Sequence[Column], records: Records, needed: bool
) -> tuple[dict[int, float], list[Column]]:
    source = columns[0].table.page.source
    dated = [
        c
        for c in columns
        if (c.kinds == Kind.DATE).any()
        or says(r"\b(date|year|built|cast|sampled|cored)\b", c.heading)
    ]
    dated = [column for column in dated if years_of([column], records)]
    start = next((c for form in _STARTS for c in dated if says(form, c.heading)), None)
    end = next(
        (c for form in _ENDS for c in dated if says(form, c.heading) and c is not start), None
    )
    if not start or not end:
        return {}, []
    both = np.array(years_of([start, end], records)).reshape(-1, 2, len(records))
    if not len(ways := both[:, 1] - both[:, 0]):
        return {}, []
    if (np.ptp(ways, axis=0) > 0.01 * abs(ways[0])).any():
        if not needed:
            return {}, []
        raise source.error(
            f"the dates under {quoted([start, end], ' and ')} do not show which part is the month. "
            f"Write them like 2024-01-31, or give the time of exposure, like {source.option('age', '20 yr')}."
        )
    if needed:
        source.notes.append(f'Age: from "{start.title}" to "{end.title}".')
    return {k: float(age) for k, age in zip(records, ways[0], strict=True) if not np.isnan(age)}, [
        start,
        end,
    ]


def years_of(columns: Sequence[Column], records: Records) -> list[list[float]]:
    """Each way to read their dates, in years of the calendar; nan where there is none.

    A year alone is taken at its middle.
    """
    cells = [column.filled_down[k] for column in columns for k in records]
    texts = [text_of(cell) * (kind_of(cell) > Kind.GAP) for cell in cells]
    filled = [
        f"{text}-07-02" if says(r"^(18|19|20)\d\d$", text) else text for text in texts if text
    ]
    found = []
    for dates in ways_to_read(filled) if filled else ():
        days = iter(dates)
        found.append(
            [2000 + (next(days) - _ORIGIN).days / 365.25 if text else np.nan for text in texts]
        )
    return found
