"""A sheet as it was read, for a person to check."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum


class Use(IntEnum):
    """What a cell was taken for."""

    NOTHING = 0
    HEADING = 1
    VALUE = 2
    POSITION = 3
    """Where or when a value was measured: a depth, an age, a date, a place in a grid."""
    LABEL = 4
    SUMMARY = 5
    """Worked out from the values, and in agreement with them."""
    PASSED = 6
    """Something else, by its heading or its label."""
    DOUBTED = 7
    """Left out with a warning."""


@dataclass(frozen=True)
class ViewRow:
    number: int
    """From one. A jump in the numbers is where rows are not shown."""
    cells: Sequence[tuple[str, Use]]


@dataclass(frozen=True)
class SheetView:
    title: str
    letters: Sequence[str]
    """Of the columns shown."""
    roles: Sequence[str]
    """What each was read as, if anything."""
    rows: Sequence[ViewRow]
    size: tuple[int, int]
    """The rows and columns of the whole sheet."""
