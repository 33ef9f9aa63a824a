"""The depths of carbonation in a cover survey: beside its readings, or in a table of their own."""

from collections.abc import Iterator, Sequence

import numpy as np

from studies.inputs import units
from studies.inputs.errors import InputError
from studies.inputs.reading.headings import Role, family, says, statistic
from studies.inputs.reading.layout.account import Account
from studies.inputs.reading.layout.advice import choice, quoted
from studies.inputs.reading.layout.captions import without_others
from studies.inputs.reading.layout.column_units import in_titles, spelled, unit_of
from studies.inputs.reading.layout.records import data_records
from studies.inputs.reading.layout.table import Column, Table
from studies.inputs.reading.readings import Evidence, Readings
from studies.inputs.reading.readings.offers import offer, upright
from studies.inputs.reading.view import Use

CARBONATION = Role(
    "carbonation",
    r"\b([ck]arbonat\w+|carbonatac\w+|carb|phenolphthalein)\b",
    r"\b(depths?|readings?|values?|measured|front)\b|\b(mm|cm|inch(es)?)\b|\(in\b",
    r"\b(rate|coefficient|coeff|factor|ratio|predict\w+|forecast|future|design|remaining|reserve|"
    r"residual|margin|minus|difference|years?|age|time|date|risk|reached|cover|calcium|content|"
    r"non|not|un|behind|beyond|distance|gap|to (the )?(steel|(re)?bars?|reinforcement))\b|"
    r"%|√|sqrt|/ ?(y|a)",
    "depth front test",
    units.LENGTH,
)
STANDING_IN = (None, "mean", "median", "max")
"""The statistics of a test place that serve as its depth, the best first."""

Depths = dict[tuple[Column, int], float]
"""In metres, by column and record."""


def read_depths(account: Account, covers: Sequence[Readings], unit: str, needed: bool) -> Depths:
    """`unit` is the cover's, and serves where they name none. A fault in them leaves them all out with
    a warning, unless their user named them or they are `needed`."""
    source = account.source
    try:
        found = [(one, _unit(one, unit)) for one in _offers(account, covers)]
        depths = {key: value for one, own in found for key, value in _depths(one, own).items()}
    except InputError as error:
        if CARBONATION.name in source.columns:
            raise
        message = (
            f"the depths of carbonation were not read. {error.faults[0]} To empty a deep one would be "
            "unsafe."
        )
        if needed:
            raise source.error(message) from None
        source.doubt(message)
        return {}
    for one, own in found:
        for column in one.columns:
            column.mark(Use.VALUE, one.records, f"carbonation, {own[column]}")
        values = [column.values[one.records] for column in one.columns]
        if all(one.table is not cover.table for cover in covers):
            account.take(one.table, one.records, [*values, np.concatenate(values)])
        source.notes.append(
            f"Carbonation: {quoted(one.columns)}, in {spelled(own[one.columns[0]])}."
        )
    return depths


def ages_beside(depths: Depths) -> set[float]:
    """In years, from a column headed Age in their rows."""
    tables = {column.table for column, _ in depths}
    columns = {table: [c for c in table.numeric if _is_age(c.heading)] for table in tables}
    found = (age.values[record] for column, record in depths for age in columns[column.table])
    return {float(age) for age in found if age > 0}


def _is_age(heading: str) -> bool:
    return says(r"\bage\b", heading) and not says(r"\b(d|days?|weeks?|months?)\b", heading)


def _offers(account: Account, covers: Sequence[Readings]) -> Iterator[Readings]:
    taken = {one.table: one.columns for one in covers}
    beside = {one.table: one.records for one in covers}
    others = [
        upright(table, CARBONATION)
        for table in account.tables
        if table not in taken and all(column.is_open(table.records) for column in table.numeric)
    ]
    tables = [table for table in (*taken, *others) if table.page.source.columns or _mentions(table)]
    for table in without_others(tables, CARBONATION) if tables else ():
        columns = _headed(table, taken.get(table, []))
        if not columns and table not in taken and table.named(CARBONATION) is None:
            titled = offer(table, CARBONATION)
            columns = titled.columns if titled and titled.evidence == Evidence.NAMED else []
        if columns:
            records = {*data_records(table, columns, CARBONATION), *beside.get(table, ())}
            yield Readings(table, columns, Evidence.NAMED, [], sorted(records))


def _mentions(table: Table) -> bool:
    texts = (*table.titles, table.page.sheet.name, *(column.heading for column in table.columns))
    return any(says(CARBONATION.form, text) for text in texts)


def _headed(table: Table, covers: Sequence[Column]) -> list[Column]:
    if (chosen := table.named(CARBONATION)) is not None:
        return chosen
    named = [
        c for c in table.free(CARBONATION, table.numeric) if c.is_(CARBONATION) and c not in covers
    ]
    for kind in STANDING_IN:
        if columns := [column for column in named if statistic(column.heading) == kind]:
            years = {c.heading for c in columns if says(r"\b(19|20)\d\d\b", c.heading)}
            if len({family(c.heading) for c in columns if not c.head.shared}) > 1 or len(years) > 1:
                raise choice(CARBONATION, columns, "to pool them")
            return columns
    return []


def _unit(found: Readings, of_cover: str) -> dict[Column, str]:
    fallback = in_titles(found.table, CARBONATION) or of_cover
    return {
        column: unit_of(column, CARBONATION, found.records, None, "", fallback)
        for column in found.columns
    }


def _depths(found: Readings, unit: dict[Column, str]) -> Depths:
    """A range counts as its middle, and "< 2" as 2."""
    depths = {}
    for column in found.columns:
        scale = units.conversion(unit[column], units.LENGTH)[0]
        for record, reading in column.readings(found.records).items():
            if not 0 <= reading.value * scale <= 0.3:
                fault = (
                    f"{column.texts[record]} is no depth of carbonation in {spelled(unit[column])}."
                )
                raise column.fault(record, f"{fault} If it marks a gap, empty the cell.")
            depths[column, record] = reading.value * scale
    return depths
