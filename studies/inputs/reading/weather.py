"""Weather files: EPW, TMY3, and plain tables of months, days or hours."""

import re
from dataclasses import dataclass, replace

import numpy as np

from fem.arrays import Array, Index
from studies.inputs import units
from studies.inputs.reading.blocks import Block, text_of
from studies.inputs.reading.finding import blocks
from studies.inputs.reading.headings import Role
from studies.inputs.reading.sheets import Cell, sheets
from studies.inputs.reading.source import Source

_NOT_AIR = (
    r"source|uncert|flag|dew|wet|\bmin|\bmax|ground|soil|sky|\b(high|low)\b|absolute|specific"
)
TEMPERATURE = Role(
    "temperature",
    r"temp|dry.?bulb|^t\b|^t(avg|mean|air)\b|°[cf]",
    _NOT_AIR,
    units.TEMPERATURE,
    "It needs mean temperatures, not highs and lows.",
)
HUMIDITY = Role("humidity", r"humid|\brh\b|\br ?hum", _NOT_AIR)
MONTH = Role("month", r"^(month|mon|mo)\b")
DATE = Role("date", r"\b(date|datetime|timestamp)\b|^time\b")
_ROLES = (TEMPERATURE, HUMIDITY, MONTH, DATE)

_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905
_NAMED = re.compile(rf"(?:^|\d\W)({'|'.join(_MONTHS)})")
_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
_GAP_MARKS = (-9999.0, -9900.0, -999.0, -99.0, -99.9, 999.0, 999.9, 9999.0)
_EPW_HEADINGS = {1: "month", 6: "dry bulb (C)", 8: "relative humidity (%)"}
_EPW_GAP = 99.9
NODES = 4
"""So many temperatures, with weights, have the first eight moments of a month's hours."""


@dataclass(frozen=True)
class Climate:
    """Each has twelve months; see `fem.material.Exposure`."""

    temperature: tuple[float, ...]
    hours: tuple[tuple[tuple[float, float], ...], ...]
    humidity: tuple[float, ...]
    """Empty if the file has none."""


def read_weather(source: Source, unit: str | None = None) -> Climate:
    block, is_epw = _table(source)
    column = block.only(TEMPERATURE) or 0
    rows = block.data_rows(column)
    months = _months(block, rows)
    scale, offset, _ = units.conversion(
        block.unit(TEMPERATURE, column, rows, unit, "unit"), units.TEMPERATURE
    )
    values = _values(block, rows, column)
    values[is_epw & (values >= _EPW_GAP)] = np.nan
    kelvin = _by_month(block, column, rows, months, values * scale + offset, (203.15, 343.15))
    humidity: list[Array] = []
    damp = block.only(HUMIDITY)
    if damp is not None and not np.isnan(values := _values(block, rows, damp)).all():
        in_percent = np.nanmax(values, initial=0) > 1.1
        source.notes.append(
            f'Humidity: "{block.heading(damp)}", {"in %" if in_percent else "as a share"}.'
        )
        humidity = _by_month(
            block, damp, rows, months, values / (100 if in_percent else 1), (0, 1.1)
        )
    source.notes.append(
        f"{len(rows):,} rows; the mean temperature is {np.concatenate(kelvin).mean() - 273.15:.2f} °C."
    )
    return Climate(
        temperature=tuple(float(month.mean()) for month in kelvin),
        hours=tuple(_gauss_rule(month - month.mean()) for month in kelvin),
        humidity=tuple(min(float(month.mean()), 1.0) for month in humidity),
    )


def _table(source: Source) -> tuple[Block, bool]:
    if b"LOCATION" in source.data[:40].replace(b"\0", b"").upper() and not source.columns:
        sheet = sheets(source)[0]
        tops = [
            k for k, row in enumerate(sheet.rows[:40]) if text_of(row[0]).upper() == "DATA PERIODS"
        ]
        if tops and len(sheet.rows[0]) > max(_EPW_HEADINGS):
            rows = list(sheet.rows)
            rows[tops[0]] = [_EPW_HEADINGS.get(k, "other") for k in range(len(rows[0]))]
            return Block(
                source, replace(sheet, rows=rows), _ROLES, tops[0], tops[0] + 1, len(rows)
            ), True
    first, *others = blocks(source, _ROLES)
    if others:
        raise source.error(
            f"has {len(others) + 1} tables of weather. Keep one, or give {source.option('sheet', 'NAME')}."
        )
    return first, False


def _values(block: Block, rows: list[int], column: int) -> Array:
    values = np.array([block.plain(row, column) for row in rows], dtype=float)
    return np.where(np.isin(values, _GAP_MARKS), np.nan, values)


def _by_month(
    block: Block,
    column: int,
    rows: list[int],
    months: Index,
    values: Array,
    limits: tuple[float, float],
) -> list[Array]:
    source, heading = block.source, block.heading(column)
    if len(odd := np.flatnonzero((values < limits[0]) | (values > limits[1]))):
        row = rows[odd[0]]
        raise source.error(
            f'{block.sheet.where(row)}, under "{heading}": {text_of(block.sheet.rows[row][column])} is no '
            "weather. Check the unit; if it marks a gap, empty the cell."
        )
    found = [values[(months == month) & ~np.isnan(values)] for month in range(12)]
    for name, month in zip(_MONTHS, found, strict=True):
        if len(month) <= np.median(np.bincount(months, minlength=12)) / 3:
            raise source.error(
                f'has little or no "{heading}" for {name.title()}. Give a whole year.'
            )
    if gaps := int(np.isnan(values).sum()):
        source.doubts.append(f'{source.name}: {gaps:,} gaps under "{heading}" were left out.')
    return found


def _months(block: Block, rows: list[int]) -> Index:
    """Of each row, from zero."""
    cells = block.sheet.rows
    first = cells[rows[0]]
    dates = [k for k in block.columns(DATE) if re.match(r"\d+[-/.]\d+[-/.]\d+", text_of(first[k]))]
    named = [k for k, cell in enumerate(first) if _NAMED.search(text_of(cell).lower())]
    column = next(iter([*block.columns(MONTH), *dates, *named, *block.columns(DATE)]), None)
    if column is None:
        days = np.repeat(
            np.arange(12), np.add(_DAYS, np.arange(12) == 1 if len(rows) % 366 == 0 else 0)
        )
        if len(rows) not in (12, len(days), 24 * len(days)):
            raise block.source.error(
                f"has {len(rows):,} rows, and no month or date. Add one, or name its column with "
                f"{block.source.column_option('date')}."
            )
        block.source.doubts.append(
            f"{block.source.name} has no months or dates; it was taken to start in January."
        )
        return np.arange(12) if len(rows) == 12 else np.repeat(days, len(rows) // len(days))
    block.source.notes.append(f'Month: from "{block.heading(column)}".')
    parts = [re.findall(r"\d+", text_of(cells[row][column]))[:3] for row in rows]
    if column not in named and all(len(part) == 3 for part in parts):
        places = [k for k in (1, 0) if max(int(part[k]) for part in parts) == 12]
        if len(places) == 1 or (places and len(parts[0][0]) == 4):
            return np.array([int(part[places[0]]) - 1 for part in parts])
        raise block.source.error(
            f'the dates under "{block.heading(column)}" do not cover a year, or do not show which '
            "part is the month. Write them like 2024-01-31."
        )
    return np.array([_month(block, row, cells[row][column]) for row in rows])


def _month(block: Block, row: int, cell: Cell) -> int:
    text = text_of(cell).lower()
    if named := _NAMED.search(text):
        return _MONTHS.index(named[1])
    number = re.fullmatch(r"(?:\d{4}[-/])?0?(1[0-2]|[1-9])(?:[.,]0*)?", text)
    if not number:
        remedy = "Write 1 to 12, its English name, or a date like 2024-01-31."
        raise block.source.error(
            f'{block.sheet.where(row)}: "{text_of(cell)}" is not a month. {remedy}'
        )
    return int(number[1]) - 1


def _gauss_rule(departures: Array) -> tuple[tuple[float, float], ...]:
    """Golub and Welsch's rule for the values' own distribution."""
    count = min(NODES, len(np.unique(departures)))
    basis, _ = np.linalg.qr(np.vander(departures, count, increasing=True))
    nodes, vectors = np.linalg.eigh(basis.T @ (departures[:, None] * basis))
    return tuple(zip(nodes.tolist(), (vectors[0] ** 2).tolist(), strict=True))
