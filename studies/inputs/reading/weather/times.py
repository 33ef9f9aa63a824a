"""The month of each record, and whether the records are of one place."""

import re
from collections.abc import Sequence

import numpy as np

from fem.arrays import Index
from studies.inputs.errors import suggest
from studies.inputs.reading.dates import is_date, month_named, ways_to_read
from studies.inputs.reading.files.sheet import text_of
from studies.inputs.reading.headings import words
from studies.inputs.reading.layout.table import Column
from studies.inputs.reading.view import Use
from studies.inputs.reading.weather.parts import Part
from studies.inputs.reading.weather.roles import DATE, DAY_OF_YEAR, MONTH, STATION, WHEN

_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


def months_of(parts: Sequence[Part]) -> Index:
    """Of all their records in turn, from zero. Files that were joined settle their dates together."""
    first, source = parts[0], parts[0].table.page.source
    columns = [_month_column(part) for part in parts]
    if (column := columns[0]) is None:
        return _by_count(first, sum(len(part.records) for part in parts))
    source.notes.append(f'Month: from "{column.title}".')
    if None in columns:
        raise source.error(
            f"{parts[columns.index(None)].table.where(0)} has no month or date. Add it."
        )
    own = [(one, part.records) for one, part in zip(columns, parts, strict=True) if one]
    cells = [(one, k, text_of(one.filled_down[k])) for one, records in own for k in records]
    for one, records in own:
        one.mark(Use.POSITION, records, "month")
    texts = [text for _, _, text in cells]
    if DAY_OF_YEAR.names(first.said(column)):
        years = [
            c.values[k] if c else 1 for p in parts for c in [p.first(r"^year")] for k in p.records
        ]
        return np.array([_of_day(*cell, year) for cell, year in zip(cells, years, strict=True)])
    known = {text: _month(text) for text in set(texts)}
    if all(known.values()):
        return np.array([(known[text] or 0) - 1 for text in texts])
    ways = [[date.month - 1 for date in dates] for dates in ways_to_read(texts)]
    whole = [way for way in ways if len(set(way)) == 12] or ways[:1]
    if whole and all(way == whole[0] for way in whole):
        return np.array(whole[0])
    remedy = "Write 1 to 12, its English name, or a date like 2024-01-31."
    for one, record, text in cells:
        if not known[text] and not ways_to_read([text]):
            raise one.fault(record, f'"{text[:40]}" is not a month. {remedy}')
    raise source.error(
        f'the dates under "{column.title}" do not show which part is the month. Write them like 2024-01-31.'
    )


def _month_column(part: Part) -> Column | None:
    table = part.table
    if named := table.named(MONTH) or table.named(DATE):
        return named[0]
    line = table.lines[part.records[0] if part.records else 0]
    filled = [column for column in table.columns if table.kinds[line, column.index]]
    firsts = {column: text_of(table.cell(line, column.index)) for column in filled}
    dates = [column for column in filled if DATE.names(part.said(column))]
    found = [
        *(column for column in filled if MONTH.names(part.said(column)) and _month(firsts[column])),
        *(column for column in dates if ways_to_read([firsts[column]])),
        *(column for column in filled if month_named(firsts[column])),
        *(column for column in filled if DAY_OF_YEAR.names(part.said(column))),
        *(c for c in filled if is_date(firsts[c]) and ways_to_read([firsts[c]])),
        *(column for column in filled if MONTH.names(part.said(column))),
        *(column for column in dates if ":" not in firsts[column]),
    ]
    return found[0] if found else None


def _month(text: str) -> int | None:
    """Of a month's number or name; or of NOAA's 01-15, which has no year."""
    number = re.fullmatch(r"0?(1[0-2]|[1-9])(?:[.,]0*)?|(0\d|1[0-2])-[0-3]\d", text)
    return int(number[1] or number[2]) if number else month_named(text)


def _of_day(column: Column, record: int, text: str, year: float) -> int:
    if not re.fullmatch(r"\d{1,3}", text) or not 1 <= int(text) <= 366:
        raise column.fault(record, f'"{text[:40]}" is not a day of the year. Write 1 to 366.')
    ends = np.cumsum(np.add(_DAYS, (np.arange(12) == 1) & (year % 4 == 0)))
    return min(int(np.searchsorted(ends, int(text))), 11)


def _by_count(part: Part, count: int) -> Index:
    source = part.table.page.source
    days = np.repeat(np.arange(12), np.add(_DAYS, np.arange(12) == 1 if count % 366 == 0 else 0))
    if count not in (12, len(days), 24 * len(days)):
        raise source.error(
            f"has {count:,} rows, and no month or date. Add one, or name its column with "
            f"{source.column_option('date')}."
        )
    source.doubt("has no months or dates; it was taken to start in January.", joint=" ")
    return np.arange(12) if count == 12 else np.repeat(days, count // len(days))


def keep_to_station(parts: Sequence[Part], station: str | None) -> None:
    """Times that come twice are of two places, which must not be averaged."""
    source = parts[0].table.page.source
    if station is not None:
        known: dict[str, None] = {}
        for part in parts:
            places = _places(part)
            known |= dict.fromkeys(name for names in places for name in names)
            chosen = [words(station) in map(words, names) for names in places]
            for record in (
                k for k, is_ours in zip(part.records, chosen, strict=True) if not is_ours
            ):
                part.table.mark(record, Use.PASSED)
            part.records = [k for k, is_ours in zip(part.records, chosen, strict=True) if is_ours]
        if not any(part.records for part in parts):
            raise source.error(f'has no station "{station}". {suggest(station, list(known)[:30])}')
        source.notes.append(f'Only the station "{station}" was read.')
    places = [names for part in parts for names in _places(part)]
    times = [time for part in parts for time in _times(part)]
    apart = [names for names in zip(*places, strict=False) if len(set(names)) > 1]
    repeats = len(times) - len(set(times))
    for names in sorted(apart, key=lambda names: not re.search("[A-Za-z]", names[0])):
        if len(times) - len(set(zip(times, names, strict=True))) < 0.8 * repeats:
            listed = list(dict.fromkeys(names))
            raise source.error(
                f"has the same times for {len(listed)} places: {', '.join(listed[:5])}. Choose one, "
                f"like {source.option('station', listed[0])}."
            )
    runs = sum(k == 0 or times[k] != times[k - 1] for k in range(len(times)))
    if runs > 1.05 * len(set(times)) and not parts[0].table.across:
        source.doubt(
            "its times come more than once, and all were averaged. Check that they are of one place."
        )


def _times(part: Part) -> list[tuple[object, ...]]:
    month = _month_column(part)
    columns = [c for c in part.table.columns if WHEN.names(part.said(c)) or c is month]
    for column in columns:
        column.mark(Use.POSITION, part.records)
    return [tuple(column.filled_down[k] for column in columns) for k in part.records]


def _places(part: Part) -> list[tuple[str, ...]]:
    """For each record, all that may name its place: columns of names, its sheet and its label."""
    table, month = part.table, _month_column(part)

    def may_name(column: Column) -> bool:
        if part.service.codes or column.index > 2 or WHEN.names(column.heading):
            return False
        return column not in part.columns and 6 * len(set(column.filled_down)) <= len(table.lines)

    others = [column for column in table.columns if column is not month]
    columns = table.named(STATION) or [
        c for c in others if STATION.names(part.said(c)) or may_name(c)
    ]
    sheet, title = table.page.sheet.name, table.titles[0]
    own = [sheet, title][: 2 if len(title) < 40 else 1]
    own = ["" if re.fullmatch(r"\D*(19|20)\d\d", text) else text for text in own]
    return [
        (*(text_of(c.filled_down[k]) for c in columns), own[0], table.label(k) or own[-1])
        for k in part.records
    ]
