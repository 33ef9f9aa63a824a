"""Half-cell potentials: grids with or without their positions, or a column with a heading."""

import re

import numpy as np

from fem.arrays import Array
from studies.inputs.errors import suggest
from studies.inputs.reading.blocks import text_of
from studies.inputs.reading.finding import blocks
from studies.inputs.reading.headings import Role
from studies.inputs.reading.numbers import Numbers, is_gap, is_number
from studies.inputs.reading.sheets import Cell, Sheet, sheets
from studies.inputs.reading.source import Source

POTENTIAL = Role("potential", r"potential|half.?cell|\bmv\b|\be ?corr\b")
_SCALES = {"mv": 1.0, "v": 1000.0}
_AXIS = re.compile(r"[xy]( ?[(\[].*)?", re.IGNORECASE)
LOWEST, HIGHEST = -1500.0, 400.0


def read_potentials(source: Source, unit: str | None = None) -> Array:
    """In mV, with corrosion negative."""
    if unit is not None and unit.lower() not in _SCALES:
        raise source.error(f'"{unit}" is not a unit of potential. {suggest(unit, ["mV", "V"])}')
    every = sheets(source)
    if source.columns or any(map(_has_column, every)):
        found = [
            value
            for block in blocks(source, (POTENTIAL,))
            for column in block.columns(POTENTIAL)
            for row in block.data_rows(column)
            if (value := block.plain(row, column)) is not None
        ]
    else:
        found = [value for sheet in every for value in _grid(source, sheet)]
    values = np.array(found)
    if not len(values):
        raise source.error(
            "has no potentials. Give a grid of numbers, or a column headed Potential (mV)."
        )
    values *= _SCALES[unit.lower() if unit else "v" if abs(values).max() < 2 else "mv"]
    if np.median(values) > 100:
        source.doubts.append(
            f"{source.name}: the potentials are positive, and were taken as negative."
        )
        values = -values
    if not LOWEST <= values.min() <= values.max() <= HIGHEST:
        raise source.error(
            f"has values from {values.min():g} to {values.max():g} mV, which are not all potentials."
        )
    if above := int((values >= 0).sum()):
        source.doubts.append(
            f"{source.name}: {above} potential(s) are zero or positive, which is rare. "
            "Check that they are not positions or marks for a gap."
        )
    source.notes.append(
        f"{len(values):,} potentials, from {values.min():g} to {values.max():g} mV."
    )
    return values


def _has_column(sheet: Sheet) -> bool:
    """A heading for potentials, as against a title over a grid."""
    counts = [sum(map(_has_digits, row)) for row in sheet.rows]
    for number, row in enumerate(sheet.rows):
        below = next(filter(None, counts[number + 1 : number + 4]), 0)
        filled = [text_of(cell) for cell in row if cell != ""]
        headed = any(map(POTENTIAL.fits, filled)) and not any(map(is_number, filled))
        if headed and len(filled) >= below > 0:
            return True
    return False


def _has_digits(cell: Cell) -> bool:
    """A number, or a damaged one such as (120) or 120-, which must not be passed over."""
    return is_number(cell) or bool(re.fullmatch(r"\W*\d[\d\W]*", text_of(cell)))


def _grid(source: Source, sheet: Sheet) -> list[float]:
    numbers = Numbers(source, sheet, {cell for row in sheet.rows for cell in row})
    counts = [sum(map(_has_digits, row)) for row in sheet.rows]
    full = [k for k, count in enumerate(counts) if count >= min(2, len(sheet.rows[0]))]
    if not full:
        return []
    rows = [k for k in range(full[0], full[-1] + 1) if counts[k]]
    columns = [
        k for k in range(len(sheet.rows[0])) if any(_has_digits(sheet.rows[r][k]) for r in rows)
    ]
    for above in sheet.rows[max(rows[0] - 2, 0) : rows[0]]:
        if sum(bool(_AXIS.fullmatch(text_of(cell))) for cell in above) > 1:
            raise source.error(
                "lists positions, but has no heading for the potential. "
                f"Name its column with {source.column_option('potential')}."
            )
    cells = [[sheet.rows[row][k] for k in columns] for row in rows]
    grid = np.array(
        [
            [
                np.nan
                if is_gap(cell) or (i == j == 0 and not is_number(cell))
                else numbers.read(cell, row, f"column {k + 1}").value
                for j, (k, cell) in enumerate(zip(columns, line, strict=True))
            ]
            for i, (row, line) in enumerate(zip(rows, cells, strict=True))
        ]
    )
    top = int(_are_positions(grid[0, 1:], grid[1:]))
    left = int(_are_positions(grid[top:, 0], grid[:, 1:]))
    if top or left:
        source.notes.append(
            "A grid's first row or column was taken as positions where it rises steadily."
        )
    inner = grid[top:, left:]
    return [float(value) for value in inner[~np.isnan(inner)]]


def _are_positions(line: Array, rest: Array) -> bool:
    line = line[~np.isnan(line)]
    steps = np.diff(line)
    if len(steps) < 1 or not rest.size or not ((steps > 0).all() or (steps < 0).all()):
        return False
    return bool(
        (line.min() >= 0 > np.nanmedian(rest)) or (len(steps) > 1 and np.allclose(steps, steps[0]))
    )
