"""From the tables of a weather file to its values by month."""

import re
from collections.abc import Sequence

import numpy as np

from fem.arrays import Array, Index
from studies.inputs import units
from studies.inputs.display import SI, US
from studies.inputs.reading.dates import MONTHS
from studies.inputs.reading.headings import Role, family, says, unit_in
from studies.inputs.reading.layout.account import Account
from studies.inputs.reading.layout.advice import quoted
from studies.inputs.reading.layout.captions import doubt_mixture
from studies.inputs.reading.layout.column_units import in_titles, spelled, unit_of
from studies.inputs.reading.layout.records import data_records
from studies.inputs.reading.layout.table import Column
from studies.inputs.reading.source import Source
from studies.inputs.reading.view import Use
from studies.inputs.reading.weather.climate import Climate, climate_of
from studies.inputs.reading.weather.parts import Part, find_parts
from studies.inputs.reading.weather.roles import HUMIDITY, ROLES, TEMPERATURE
from studies.inputs.reading.weather.services import EPW, is_code
from studies.inputs.reading.weather.times import keep_to_station, months_of

_GAP_MARKS = (-9999.0, -9900.0, -999.0, -999.9, -99.0, -99.9, 999.0, 999.9, 9999.0, 9999.9)
_EPW_GAP = 99.9
_TENTHS = r"\b0[.,]1 ?(°|deg|c\b)|\btenths?\b|\b1/10\b"
_CODED = re.compile(r"([-+]\d{4}),(\w)")
"""NOAA's hourly data: tenths of a degree, and a code of quality."""
_SUSPECT = "2367"
AIR = (203.15, 343.15)
YEARLY_SLACK = 0.15
"""A year's mean may weight its months by their days, or not."""
WARMEST_MONTH = (283.15, 313.15)
"""Of any climate in which trees grow."""


def read_weather(source: Source, unit: str | None = None, station: str | None = None) -> Climate:
    account = Account(source, ROLES, (TEMPERATURE, HUMIDITY), is_code)
    parts = find_parts(account)
    if not any(part.temperature for part in parts):
        raise account.missing(TEMPERATURE)
    for part in parts:
        part.records = data_records(part.table, part.columns, TEMPERATURE, YEARLY_SLACK)
    warm = _finest([part for part in parts if part.temperature])
    damp = [part for part in warm if part.humidity] or _finest(
        [part for part in parts if part.humidity]
    )
    keep_to_station(warm, station)
    if not set(damp) <= set(warm):
        keep_to_station(damp, station)
    warm, damp = ([part for part in some if part.records] for some in (warm, damp))
    if not warm:
        raise account.missing(TEMPERATURE)
    if warm[0].service.name:
        source.notes.append(f"Read as a file of {warm[0].service.name}.")
    kelvin, humidity = _temperatures(warm, unit), _humidities(damp) if damp else []
    for part in dict.fromkeys(warm + damp):
        account.take(
            part.table, part.records, [column.values[part.records] for column in part.columns]
        )
    doubt_mixture([part.table for part in warm if not says(r"\d{4}", part.table.about)])
    account.close()
    in_fahrenheit = any(note.endswith(" in °F.") for note in source.notes)
    scale = (US if in_fahrenheit else SI).unit(units.TEMPERATURE)
    mean = scale.of(float(np.concatenate(kelvin).mean()))
    source.notes.append(
        f"{sum(map(len, kelvin)):,} temperatures, with a mean of {mean:.2f} {scale}."
    )
    return climate_of(kelvin, humidity)


def _finest(parts: Sequence[Part]) -> list[Part]:
    """Files joined end to end have the same headings. Of hours and days, the hours are taken."""
    kinds: dict[tuple[str, ...], list[Part]] = {}
    for part in parts:
        key = tuple(family(part.said(column)) for column in (part.temperature or part.humidity)[0])
        kinds.setdefault(key, []).append(part)
    return max(kinds.values(), key=lambda kind: sum(len(part.records) for part in kind), default=[])


class _Values:
    """Those of one quantity in all the parts, with the month of each and the cell it came from."""

    def __init__(self, parts: Sequence[Part], role: Role) -> None:
        self.source = parts[0].table.page.source
        ends = np.cumsum([len(part.records) for part in parts])
        months = np.split(months_of(parts), ends[:-1])
        self.series = [
            (part, series, own)
            for part, own in zip(parts, months, strict=True)
            for series in (part.temperature if role is TEMPERATURE else part.humidity)
        ]
        self.raw = [
            np.array([_numbers(part, c) for c in series]) for part, series, _ in self.series
        ]
        self.months: Index = np.concatenate([own for _, _, own in self.series])
        self.columns = [column for _, series, _ in self.series for column in series]
        pair = self.series[0][1]
        self.title = (
            f"the mean of {quoted(pair, ' and ')}"
            if len(pair) > 1
            else quoted(self.columns, most=2)
        )

    def by_month(self, scaled: Sequence[Array], limits: tuple[float, float]) -> list[Array]:
        for (part, series, _), values in zip(self.series, scaled, strict=True):
            for row, k in np.argwhere((values < limits[0]) | (values > limits[1]))[:1]:
                column, record = series[row], part.records[k]
                remedy = "Check the unit; if it marks a gap, empty the cell."
                raise column.fault(record, f"{column.texts[record]} is no weather. {remedy}")
        every = np.concatenate([values.mean(axis=0) for values in scaled])
        if gaps := int(np.isnan(every).sum()):
            self.source.doubt(f"{gaps:,} gaps under {quoted(self.columns, most=2)} were left out.")
        return self.split(every)

    def split(self, values: Array) -> list[Array]:
        """Those of each month, less the gaps."""
        return [values[(self.months == month) & ~np.isnan(values)] for month in range(12)]

    def lacking(self, found: Sequence[Array]) -> str:
        """What to say if a month has too few values."""
        usual = np.median([len(month) for month in found])
        thin = [name for name, month in zip(MONTHS, found, strict=True) if len(month) <= usual / 3]
        return (
            f"has little or no {quoted(self.columns, most=2)} for {thin[0].title()}" if thin else ""
        )

    def mark(self, use: Use, role: str = "") -> None:
        for part, series, _ in self.series:
            for column in series:
                column.mark(use, part.records, role)


def _numbers(part: Part, column: Column) -> Array:
    """nan for a gap, and for a value that its service marks as suspect."""
    if "coded" in part.said(column):
        coded = (_CODED.fullmatch(column.texts[record]) for record in part.records)
        values = np.array(
            [float(one[1]) if one and one[2] not in _SUSPECT else np.nan for one in coded]
        )
    else:
        sound = [
            k
            for k in part.records
            if not (part.service.codes and re.fullmatch(r"[-\d.]+s|M", column.texts[k]))
        ]
        found = column.plain(sound)
        values = np.array([found.get(record, np.nan) for record in part.records])
    marks = [m for m in _GAP_MARKS if m != -99 or not says(_TENTHS, part.said(column))]
    if part.service.leaves_unit_open:
        marks.remove(-99.0)
    if part.service is EPW and TEMPERATURE.names(part.said(column)):
        marks.append(_EPW_GAP)
    return np.where(np.isin(values, marks), np.nan, values)


def _temperatures(parts: Sequence[Part], given: str | None) -> list[Array]:
    found = _Values(parts, TEMPERATURE)
    source = found.source
    if not given and parts[0].service.leaves_unit_open:
        given = _only_unit(found)
    in_units = [
        [_unit(part, column, given) for column in series] for part, series, _ in found.series
    ]
    scaled = [
        np.array([_kelvin(values, unit) for values, unit in zip(raw, own, strict=True)])
        for raw, own in zip(found.raw, in_units, strict=True)
    ]
    months = found.by_month(scaled, AIR)
    if lacking := found.lacking(months):
        raise source.error(f"{lacking}. Give a whole year.")
    unit = in_units[0][0].replace("degC", "°C")
    found.mark(Use.VALUE, f"temperature, {spelled(unit)}")
    source.notes.append(f"Temperature: {found.title}, in {spelled(unit)}.")
    if not WARMEST_MONTH[0] - 10 < max(month.mean() for month in months) < WARMEST_MONTH[1]:
        source.doubt(
            f"few places have the temperatures of {found.title} in {spelled(unit)}. Check the unit."
        )
    return months


def _unit(part: Part, column: Column, given: str | None) -> str:
    said = part.said(column)
    tenths = "0.1 " * says(_TENTHS, given or said)
    if part.service.codes or said != column.heading:
        text = given or said
        if unit := unit_in(text, units.TEMPERATURE):
            return tenths + unit
    fallback = in_titles(part.table, TEMPERATURE)
    return tenths + unit_of(column, TEMPERATURE, part.records, given, "unit", fallback)


def _kelvin(values: Array, unit: str) -> Array:
    scale, offset, _ = units.conversion(unit.removeprefix("0.1 "), units.TEMPERATURE)
    return values / (10 if unit.startswith("0.1 ") else 1) * scale + offset


def _only_unit(found: _Values) -> str:
    """NOAA gives °F, °C or tenths of °C as it was asked to, and does not say which."""
    source, months = (
        found.source,
        found.split(np.concatenate([raw.mean(axis=0) for raw in found.raw])),
    )
    warmest = np.array([max((month.mean() for month in months if len(month)), default=0)])
    possible = [
        unit
        for unit in ("degC", "degF", "0.1 degC")
        if WARMEST_MONTH[0] <= _kelvin(warmest, unit)[0] <= WARMEST_MONTH[1]
    ]
    if len(possible) != 1:
        raise source.error(
            f"{found.title} has no unit. Give degC, degF, or 0.1 degC for tenths, like "
            f"{source.option('unit', 'degC')}."
        )
    source.doubt(
        f"names no unit. By their size the temperatures are in {possible[0]}; if so, give "
        f"{source.option('unit', possible[0])}.",
        joint=" ",
    )
    return possible[0]


def _humidities(parts: Sequence[Part]) -> list[Array]:
    found = _Values(parts, HUMIDITY)
    in_percent = max(np.nanmax(raw, initial=0) for raw in found.raw) > 1.1
    months = found.by_month([raw / (100 if in_percent else 1) for raw in found.raw], (0, 1.1))
    if lacking := found.lacking(months):
        found.mark(Use.DOUBTED)
        found.source.doubt(f"{lacking}, so no humidity was taken from it.", joint=" ")
        return []
    found.mark(Use.VALUE, "humidity")
    found.source.notes.append(f"Humidity: {found.title}, {'in %' if in_percent else 'as a share'}.")
    return months
