"""The rows of a table of assets. They are found by their names, since one may have no number."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from studies.inputs.assets.columns import (
    CASE,
    NAME,
    PLAIN,
    ROLES,
    Setting,
    is_dotted,
    parted,
    role_of,
    setting,
)
from studies.inputs.case.keys import dotted
from studies.inputs.case.table import Path
from studies.inputs.reading.files.sheet import letters
from studies.inputs.reading.headings import Role, is_label, words
from studies.inputs.reading.layout.account import Account
from studies.inputs.reading.layout.page import Page
from studies.inputs.reading.layout.summaries import agrees
from studies.inputs.reading.layout.table import Column, Heading, Table
from studies.inputs.reading.numbers import Kind
from studies.inputs.reading.source import Source
from studies.inputs.reading.view import Use

LOOKED_AT = 200
"""The headings are among the first so many rows of a sheet."""
NO_ASSETS = "has no assets under its headings. Give each a row, with its area."
_SUMMARY = re.compile(r"(grand |sub-? ?)?totals?( area)?|sum|mean|average|all", re.IGNORECASE)


@dataclass(frozen=True)
class Register:
    """One sheet's table. `records` are those of its rows that are assets."""

    table: Table
    name: Column
    case: Column | None
    settings: list[Setting]
    records: list[int]


@dataclass
class Slips:
    """The faults of a file. One that several rows share is told once."""

    found: dict[tuple[Table, Column | None, str], list[int]] = field(default_factory=dict)

    def add(self, table: Table, line: int, column: Column | None, message: str) -> None:
        self.found.setdefault((table, column, message), []).append(line)

    def __iter__(self) -> Iterator[tuple[str, str]]:
        """Where each is, and what; from the top down."""
        for (table, column, message), lines in sorted(self.found.items(), key=lambda one: one[1]):
            place = table.page.sheet.where(lines[0])
            if others := [str(line + 1) for line in lines[1:]]:
                more = f" and {len(others) - 20:,} more" * (len(others) > 20)
                place += f" (also {', '.join(others[:20])}{more})"
            if column:
                place += f', column {letters(column.index)} ("{column.title}")'
            yield place, message


def registers(source: Source, slips: Slips) -> list[Register]:
    account = Account(source, ROLES, (NAME,), is_dotted)
    tables = list(filter(None, (_table(page, len(account.pages) == 1) for page in account.pages)))
    if not tables:
        rows = (row for page in account.pages for row in page.sheet.rows if any(row))
        opening = " | ".join(str(cell) for cell in next(rows, [])[:30])
        raise source.error(
            f'has no row of headings with "name" and more in it; it begins: {opening[:100]}. Give each '
            "asset a row, under headings like: name, Area (m2), Age (yr), Cover (mm). Or name the "
            f"column with {source.column_option('name')}."
        )
    if not (found := [_register(table, slips) for table in tables if table.lines]):
        raise source.error(NO_ASSETS)
    for page in account.pages:
        if all(table.page is not page for table in tables):
            _check_unread(page)
    for one in found:
        account.take(one.table, one.records)
    account.close()
    return found


def _check_unread(page: Page) -> None:
    """A sheet with no heading for the names may list assets all the same."""
    source, indices = page.source, range(page.kinds.shape[1])
    rows = (page.texts(row, indices) for row in range(min(len(page.kinds), LOOKED_AT)))
    inputs = max(([t for t in row if role_of(t) in PLAIN or is_dotted(t)] for row in rows), key=len)
    if not (inputs and (page.kinds == Kind.NUMBER).any()):
        return
    text = (
        f'sheet "{page.sheet.name}" has a heading "{inputs[0][:40]}", but none for the names. If it lists '
        f'assets, head their names with "Name"; if not, hide it, or give {source.option("sheet", "NAME")}.'
    )
    if inputs[1:]:
        raise source.error(text)
    source.doubt(text)


def _table(page: Page, is_alone: bool) -> Table | None:
    """Under the first row that heads the names and an input; or else, that heads the names."""
    filled = np.flatnonzero((page.kinds > Kind.GAP).any(axis=1)).tolist()
    indices, weak = range(page.kinds.shape[1]), None
    for place, row in enumerate(filled[:LOOKED_AT]):
        heads, lines = [row], filled[place + 1 :]
        if lines and _are_units(page, row, lines[0]):
            heads, lines = [row, lines[0]], lines[1:]
        headings = {k: _heading([page.text(line, k) for line in heads]) for k in indices}
        table = Table(page, heads, lines, headings, [])
        roles = _roles(table)
        if NAME in roles.values():
            if len(set(roles.values())) > 1 or any(is_dotted(c.heading) for c in table.columns):
                return table
            weak = table if place == 0 and len(page.texts(row, indices)) > 1 else weak
    return weak if is_alone else None


def _are_units(page: Page, top: int, row: int) -> bool:
    """Whether a row under the headings has no number, no file and no name, but for "Units"."""
    indices = range(page.kinds.shape[1])
    names = [k for k in indices if role_of(page.text(top, k)) is NAME] or [0]
    label = page.text(row, names[0]) if page.kinds[row, names[0]] > Kind.GAP else ""
    has_file = any(text.lower().endswith(".toml") for text in page.texts(row, indices))
    is_unnamed = words(label).strip("()[]:") in ("", "unit", "units")
    return is_unnamed and not has_file and not (page.kinds[row] >= Kind.NUMBER).any()


def _heading(texts: list[str]) -> Heading:
    given = (text.strip("()[]-") for text in texts[1:])
    units = [f"({unit})" for unit in given if unit and unit != parted(texts[0])[1]]
    return Heading((" ".join([texts[0], *units]),) if texts[0] else ())


def _roles(table: Table) -> dict[Column, Role]:
    named = {column: role for role in ROLES for column in table.named(role) or ()}
    given = table.page.source.columns
    found = {column: role_of(column.heading) for column in table.columns}
    return {c: role for c, role in found.items() if role and role.name not in given} | named


def _register(table: Table, slips: Slips) -> Register:
    roles, top, source = _roles(table), table.heading_lines[0], table.page.source
    names = [column for column, role in roles.items() if role is NAME]
    name = next((one for one in names if "name" in words(one.heading)), names[0])
    cases = [column for column, role in roles.items() if role is CASE]
    for column in cases[1:]:
        slips.add(table, top, column, "another column names the case files. Remove one.")
    used = [c for c in table.columns if roles.get(c) in PLAIN or is_dotted(c.heading)]
    records = list(_records(table, name, [*used, *cases]))
    settings: dict[Path, Setting] = {}
    for column in used:
        column.mark(Use.VALUE, records)
        try:
            one = setting(column, roles.get(column))
        except ValueError as error:
            slips.add(table, top, column, str(error))
            continue
        if (first := settings.setdefault(one.path, one)) is not one:
            slips.add(table, top, column, f'"{first.column.title}" sets this too. Remove one.')
        table.page.roles[column.index] = dotted(one.path)
    name.mark(Use.LABEL, records, "name")
    for column in cases:
        column.mark(Use.VALUE, records, "case")
    for column in table.columns:
        if column not in (*names, *cases, *used):
            _pass_over(column, records, slips)
    source.notes.append(f'{len(records):,} assets, named under "{name.title}".')
    return Register(table, name, next(iter(cases), None), list(settings.values()), records)


def _pass_over(column: Column, records: list[int], slips: Slips) -> None:
    """Numbers that are not used may be an input under a heading that is not known."""
    table = column.table
    numbered = [k for k in records if column.kinds[k] in (Kind.NUMBER, Kind.DAMAGED)]
    sheet, top = table.page.sheet, table.heading_lines[0]
    if any(text.lower().endswith(".toml") for text in column.texts) and column.heading[:1] != "#":
        remedy = 'To use them, head it "Case"; if not, put # before the heading.'
        slips.add(table, top, column, f"it names case files. {remedy}")
    elif numbered and sheet.separator == "," and column.index >= sheet.lengths[top]:
        cause = "it has more cells than there are headings, so some may be under the wrong one"
        remedy = "Put quotes around a name or a number that has a comma, or save with semicolons."
        for record in numbered:
            slips.add(table, table.lines[record], None, f"{cause}. {remedy}")
    elif numbered and column.is_numeric and not _is_code(column.heading):
        column.mark(Use.DOUBTED, records)
        table.page.source.doubt(
            f'the numbers under "{column.title}" were not used. If they are an input, head them with '
            "its key and unit, like member.cover.mean (mm); if not, put # before the heading."
        )


def _is_code(heading: str) -> bool:
    return heading.startswith("#") or (is_label(heading) and "area" not in words(heading))


def _records(table: Table, name: Column, used: list[Column]) -> Iterator[int]:
    """Every row is an asset, unless it repeats the headings, sums others, or has nothing but a name."""
    source, assets = table.page.source, list[int]()
    for record in table.records:
        text, where = name.texts[record], table.where(record)
        given = [column for column in used if column.kinds[record] > Kind.GAP]
        numbered = any(column.kinds[record] == Kind.NUMBER for column in table.columns)
        if _repeats(table, record):
            table.mark(record, Use.HEADING)
        elif _SUMMARY.fullmatch(text.strip(" :")) or (not text and _sums(given, record, assets)):
            table.mark(record, Use.PASSED)
            source.notes.append(f"Passed over {where}, as a summary of other rows.")
        elif given or not used or (text and numbered):
            if len(given) < len(used) and _sums(given, record, assets):
                source.doubt(
                    f'{where}: "{text[:40]}" is taken as an asset, though it is the sum of the rows '
                    'above. If it is a total, name it "Total".'
                )
            assets.append(record)
            yield record
        else:
            table.mark(record, Use.DOUBTED if text else Use.PASSED)
            if text:
                source.doubt(
                    f'{where}: "{text[:40]}" has nothing beside it, and was left out. If it is an '
                    "asset, give its area."
                )


def _repeats(table: Table, record: int) -> bool:
    top = table.heading_lines[0]
    return all(one.texts[record] == table.page.text(top, one.index) for one in table.columns)


def _sums(given: list[Column], record: int, above: list[int]) -> bool:
    """Whether its first number is the sum of those above it."""
    if not given or len(above) < 2:
        return False
    column = given[0]
    total = np.array([np.nansum(column.values[above])])
    return agrees(column.cells[record], column.values[record], "mean", [total])
