"""The tables of a weather file, and their columns of temperature and humidity."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from studies.inputs.errors import InputError
from studies.inputs.reading.dates import month_named
from studies.inputs.reading.headings import Role, family, says, statistic, words
from studies.inputs.reading.layout.account import Account
from studies.inputs.reading.layout.advice import choice, doubt_weak, option_for, quoted
from studies.inputs.reading.layout.page import Page
from studies.inputs.reading.layout.table import Column, Heading, Table
from studies.inputs.reading.numbers import Kind
from studies.inputs.reading.view import Use
from studies.inputs.reading.weather.roles import HUMIDITY, TEMPERATURE, WHEN
from studies.inputs.reading.weather.services import EPW, Service, service_of

_AN_END = r"\b(t?max|t?min|maxim(um|a)|minim(um|a)|highs|lows|(daily|average) (high|low))\b"
_YEAR = r"^(19|20)\d\d$"
_AT_AN_HOUR = r"\d ?[ap]m\b"
Measure = list[tuple[Column, ...]]
"""Series of one quantity, such as one for each year. Each is a column, or the highs and the lows."""


@dataclass(eq=False)
class Part:
    table: Table
    service: Service
    temperature: Measure = field(default_factory=list)
    humidity: Measure = field(default_factory=list)
    records: list[int] = field(default_factory=list)

    def said(self, column: Column) -> str:
        """Its heading in plain words. One that is only a year or a day takes the table's title."""
        clauses = (
            one for title in self.table.titles for one in (*re.split(", (?=[A-Z])", title), title)
        )
        is_day = self.table.across and says(r"^\d\d?$", column.heading)
        if (is_day or says(_YEAR, column.heading)) and not self.service.codes:
            titles = (text for text in clauses if TEMPERATURE.suits(text) or HUMIDITY.suits(text))
            return f"{next(titles, '')} {column.heading}".strip()
        return self.service.plain(column)

    def first(self, pattern: str) -> Column | None:
        return next((c for c in self.table.columns if says(pattern, self.said(c))), None)

    @property
    def columns(self) -> list[Column]:
        return [column for series in self.temperature + self.humidity for column in series]


def find_parts(account: Account) -> list[Part]:
    """Every table with a temperature or a humidity."""
    if epw := _epw(account.pages[0]):
        parts = [Part(epw, EPW)]
    else:
        parts = [Part(table, service_of(table)) for table in map(_upright, account.tables)]
    for part in parts:
        part.temperature, part.humidity = (_measure(part, role) for role in (TEMPERATURE, HUMIDITY))
    return [part for part in parts if part.columns]


def _epw(page: Page) -> Table | None:
    """It has no headings. Eight lines about the place come first."""
    firsts = [page.text(row, 0).upper() for row in range(min(40, len(page.kinds)))]
    if "LOCATION" not in firsts or "DATA PERIODS" not in firsts or page.kinds.shape[1] < 9:
        return None
    lines = np.flatnonzero(page.kinds[:, 0] == Kind.NUMBER).tolist()
    about = (page.kinds > 0) & (page.kinds[:, :1] != Kind.NUMBER)
    page.uses[about] = Use.PASSED
    headings = {k: Heading((f"column {k + 1}",)) for k in range(page.kinds.shape[1])}
    return Table(page, [], lines, headings, [""]) if lines else None


def _upright(table: Table) -> Table:
    """Turned, if the months go across."""
    months = [c for c in table.columns if c.parts and month_named(c.parts[-1])]
    numbered = [c for c in table.numeric if c.heading in map(str, range(1, 13))]
    if len(months := months or numbered) != 12:
        return table
    labels = [c for c in table.columns if c.index < months[0].index and c.kinds.any()]
    year = [
        c
        for c in table.numeric
        if says(r"^(year(ly)?|ann(ual)?|mean|average)$", c.heading) and c.index > months[-1].index
    ]
    for column in table.columns if labels else ():
        if column not in (*labels, *months, *year) and column.heading:
            column.mark(Use.PASSED)
    return table.turned(labels, months + year) if labels else table


def _measure(part: Part, role: Role) -> Measure:
    table = part.table
    if (named := table.named(role)) is not None:
        ends = {statistic(column.heading) for column in named} == {"min", "max"}
        return (
            [tuple(named)]
            if ends or (len(named) == 2 and not table.across)
            else [(c,) for c in named]
        )
    said = {c: part.said(c) for c in table.free(role, table.columns) if (c.kinds > Kind.GAP).any()}
    suiting = [
        c
        for c in said
        if role.suits(said[c])
        and (c.is_numeric or part.service.codes)
        and (role.names(said[c]) or not WHEN.names(said[c]))
    ]
    is_understood = cache(lambda c: not role.unknown(said[c]) and not says(_AT_AN_HOUR, said[c]))
    named = [
        column
        for column in suiting
        if role.names(said[column]) or (statistic(said[column]) and is_understood(column))
    ]
    best = [column for column in named if is_understood(column)] or named or suiting
    highs, lows = ([c for c in best if _end_of(said[c]) == end] for end in ("max", "min"))
    means = [column for column in best if not _end_of(said[column])]
    has_ends = bool(highs) and len(highs) == len(lows)
    if means and not (has_ends and _count(means) < _count(highs) / 2):
        found: Measure = [(column,) for column in means]
    elif has_ends:
        found = list(zip(highs, lows, strict=True))
    elif best and role is TEMPERATURE:
        raise _not_the_mean(quoted(best), best[0])
    else:
        if best:
            table.page.source.doubt(
                f"{quoted(best)} is not the mean humidity, and was not used. To use it as "
                f"it is, give {option_for(role, best[:1])}."
            )
        return []
    firsts = [series[0] for series in found]
    is_yearly = all(
        says(rf"{_YEAR}|^\d\d?$", column.parts[-1]) for column in firsts if column.parts
    )
    is_yearly &= table.across or all(says(_YEAR, "".join(column.parts[-1:])) for column in firsts)
    if len(found) > 1 and not (
        is_yearly and len({family(column.heading) for column in firsts}) == 1
    ):
        raise choice(role, firsts, "for their mean" * (len(firsts) == 2 and not table.across))
    if firsts[0] not in named or not is_understood(firsts[0]):
        doubt_weak(role, [column for series in found for column in series])
    elif role is TEMPERATURE and not part.service.codes:
        _check_notes(found[0])
    return found


def _check_notes(columns: Sequence[Column]) -> None:
    """A caption, a sheet's name or a note may make temperatures highs or lows, or not those of the air."""
    first, table = columns[0], columns[0].table
    notes = [text for text in table.page.notes if says(r"^temperatures? (are|is)\b", text)]
    for text in (table.caption, table.page.sheet.name, *notes):
        if says(r"\b(and|air)\b|&", text) and says("min|low|mean and|sea|water|soil", text):
            continue  # it lists several things
        clause = next((one for one in re.split("[,;]", text) if says(_AN_END, one)), "")
        is_end = clause and len(columns) == 1 and not statistic(first.heading)
        if is_end and not TEMPERATURE.unknown(
            re.sub(rf"{_AN_END}|\b(are|is)\b", " ", words(clause))
        ):
            raise _not_the_mean(f'"{first.title}", by "{text[:60]}",', first)
        if is_end or says(r"\b(sea|water|soil|ground|indoor|dew)\b", text):
            doubt_weak(TEMPERATURE, columns, f'the sheet says "{text[:60]}"')


def _not_the_mean(subject: str, column: Column) -> InputError:
    return column.table.page.source.error(
        f"{subject} is not the mean temperature. Add the mean, or both the highs and the lows; "
        f"to use it as it is, give {option_for(TEMPERATURE, [column])}."
    )


def _end_of(heading: str) -> str:
    ends = {
        "max": r"\b(t|rh)?(max|maximum|tx|highs?|day(time)?(?= temp))\b",
        "min": r"\b(t|rh)?(min|minimum|tn|lows?|night(time)?)\b",
    }
    return next((end for end, form in ends.items() if says(form, heading)), "")


def _count(columns: Sequence[Column]) -> int:
    return sum(int((column.kinds > Kind.GAP).sum()) for column in columns)
