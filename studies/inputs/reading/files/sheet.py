"""A sheet of cells, and how a place in it is named."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from studies.inputs import limits, units
from studies.inputs.reading.source import Source

Cell = str | float
"""Text is trimmed, and empty for an empty cell. Only a workbook has floats."""


class Percent(float):
    """A number as a cell that is formatted as a percentage shows it: 2.1 for a stored 0.021."""


class Area(NamedTuple):
    """Rows and columns from zero, with both ends included."""

    top: int
    left: int
    bottom: int
    right: int

    def __str__(self) -> str:
        return f"{address(self.top, self.left)}:{address(self.bottom, self.right)}"


@dataclass(frozen=True, eq=False)
class Sheet:
    name: str
    rows: list[list[Cell]]
    """All of one length."""
    separator: str = ""
    lengths: Sequence[int] = ()
    """Of a text file's rows, as they were written."""
    merged: Sequence[Area] = ()

    def where(self, row: int) -> str:
        return f'sheet "{self.name}", row {row + 1}' if self.name else f"line {row + 1}"


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}" + "%" * isinstance(cell, Percent)


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def address(row: int, column: int) -> str:
    return f"{letters(column)}{row + 1}"


def place(written: str) -> tuple[int, int] | None:
    """The row and the column of an address like C7."""
    if not (match := re.fullmatch(r"\$?([A-Z]{1,3})\$?([1-9]\d{0,8})", written.strip().upper())):
        return None
    column = 0
    for letter in match[1]:
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(match[2]) - 1, column - 1


def area(written: str) -> Area | None:
    """Of a range like A2:C13."""
    first, last = (place(end) for end in written.partition(":")[::2])
    return Area(*first, *last) if first and last else None


def check_size(source: Source, name: str, height: int, width: int, before: int = 0) -> int:
    """The cells of this sheet and of those `before` it, if they are within the limit."""
    if (cells := before + height * width) > limits.TABLE_CELLS:
        subject = f'sheet "{name}" reaches' if name else "reaches"
        raise source.error(
            f"{subject} row {height:,} and column {letters(width - 1)}, which makes over "
            f"{limits.TABLE_CELLS:,} cells. Delete any stray cell out there, or copy the table to a new file."
        )
    return cells


def evened(rows: Sequence[Sequence[object]]) -> list[list[Cell]]:
    width, tidy = max(map(len, rows), default=0), lru_cache(100_000, typed=True)(_tidy)
    return [[*map(tidy, row), *[""] * (width - len(row))] for row in rows]


def _tidy(cell: object) -> Cell:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return cell if isinstance(cell, Percent) else float(cell)
    text = cell.isoformat() if isinstance(cell, datetime.date) else str(cell)
    return " ".join((text if text.isascii() else units.tidy(text)).split())
