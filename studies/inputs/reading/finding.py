"""Where the tables of a file lie."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from studies.inputs.errors import suggest
from studies.inputs.reading.blocks import Block, named_columns, text_of
from studies.inputs.reading.headings import Role, unit_in
from studies.inputs.reading.numbers import is_gap, is_number
from studies.inputs.reading.sheets import Cell, Sheet, sheets
from studies.inputs.reading.source import Source


def blocks(source: Source, roles: Sequence[Role], headless: bool = False) -> list[Block]:
    """Every table that has the key role, running down or across. Failing any, and if `headless`,
    every sheet of a single column."""
    for name in source.columns:
        if name not in (known := [role.name for role in roles]):
            raise source.error(f'no column has the role "{name}". {suggest(name, known)}')
    every = sheets(source)
    found = [_down_or_across(source, sheet, roles) for sheet in every]
    if headless and not any(found):
        found = [_lone_column(source, sheet, roles) for sheet in every]
    if not any(found):
        raise source.error(_why_not(source, every[0], roles[0]))
    source.doubts.extend(
        f'{source.name}: sheet "{sheet.name}" has no such table, and was not read.'
        for sheet, here in zip(every, found, strict=True)
        if not here
    )
    return [block for here in found for block in here]


def _down_or_across(source: Source, sheet: Sheet, roles: Sequence[Role]) -> list[Block]:
    found = list(_in_sheet(source, sheet, roles))
    if found or len(sheet.rows) >= 200:
        return found
    across = replace(sheet, rows=[list(column) for column in zip(*sheet.rows, strict=True)])
    return list(_in_sheet(source, across, roles))


def _lone_column(source: Source, sheet: Sheet, roles: Sequence[Role]) -> list[Block]:
    found = list(_in_sheet(source, sheet, roles, headless=True))
    titles = [text_of(row[0]) for block in found for row in sheet.rows[: block.first] if row[0]]
    if titles:
        source.doubts.append(
            f'{source.name}: the numbers under "{titles[-1]}" were taken as the {roles[0].name}.'
        )
    return found


def _why_not(source: Source, sheet: Sheet, key: Role) -> str:
    for row, below in zip(sheet.rows[:200], sheet.rows[1:], strict=False):
        for heading, cell in zip(map(text_of, row), map(text_of, below), strict=True):
            if key.fits(heading) and re.match(r"\d", cell) and not is_number(cell):
                return f'under "{heading}", "{cell[:40]}" is not a number. Write it like 2.5, or 0-0.5.'
    wanted = (
        " or ".join(f'"{name}"' for name in source.columns.get(key.name, ())) or f"the {key.name}"
    )
    opening = next(" | ".join(map(text_of, row)) for row in sheet.rows if any(c != "" for c in row))
    return (
        f"has no heading for {wanted} with numbers under it; it begins: {opening[:100]}. {key.layout} "
        f"Add headings with units, or name the column with {source.column_option(key.name)}."
    )


def _in_sheet(
    source: Source, sheet: Sheet, roles: Sequence[Role], headless: bool = False
) -> Iterator[Block]:
    rows, key, given = sheet.rows, roles[0], source.columns.get(roles[0].name)

    def key_columns(row: list[Cell]) -> list[int]:
        texts = [text_of(cell) for cell in row]
        found = (
            named_columns(given, texts, len(row))
            if given
            else [k for k, text in enumerate(texts) if key.fits(text)]
        )
        return [k for k in found if not (is_gap(row[k]) or is_number(row[k]))]

    starts: list[tuple[int, int]] = []
    taken: list[int] = []
    top, columns = -1, [0] if headless and len(rows[0]) == 1 else []
    for number, row in enumerate(rows):
        if columns and any(is_number(row[k]) for k in columns):
            first = number
            while first > top + 1 and _is_damaged(rows[first - 1], columns[0], key):
                first -= 1
            starts.append((top, first))
            taken, columns = columns, []
        elif not columns and any(is_number(row[k]) for k in taken):
            continue
        elif named := key_columns(row):
            filled = sum(cell != "" for cell in row)
            rival = columns and top >= 0 and sum(cell != "" for cell in rows[top])
            least = sum(cell != "" for cell in rows[starts[-1][0]]) if starts else 0
            units_only = given and given[0].isdecimal() and rival == filled and number == top + 1
            if filled >= max(rival or 0, min(least, 2)) and not units_only:
                top, columns = number, named
    for (top, first), end in zip(
        starts, [*(top for top, _ in starts[1:]), len(rows)], strict=False
    ):
        yield Block(source, sheet, roles, top, first, end)


def _is_damaged(row: list[Cell], key: int, role: Role) -> bool:
    """Whether a row above the first sound one is data too, and not a row of units."""
    is_unit = role.dimension and unit_in(text_of(row[key]), role.dimension)
    return not is_unit and any(map(is_number, row))
