"""Strips of a page: tables side by side, and notes beside a table, are parted by an empty column."""

import re
from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from fem.arrays import Mask
from studies.inputs.reading.layout.page import Page
from studies.inputs.reading.numbers import Kind

IsKey = Callable[[str], bool]
"""Whether a text is a heading of the kind that is looked for."""
ROWS_COMPARED = 200


class Strip:
    """Its masks have a row for each of the page's, and a column for each of its own."""

    def __init__(self, page: Page, columns: range, is_key: IsKey) -> None:
        self.page, self.columns, self.is_key = page, columns, is_key
        self.kinds = page.kinds[:, columns.start : columns.stop]

    @cached_property
    def numbers(self) -> Mask:
        return self.kinds >= Kind.NUMBER

    @cached_property
    def text(self) -> Mask:
        return np.asarray(self.kinds == Kind.TEXT)

    def texts(self, row: int, where: Mask) -> list[str]:
        return [self.page.text(row, self.columns[k]) for k in np.flatnonzero(where)]

    def words(self, row: int, where: Mask | bool = True) -> list[str]:
        """The cells of a row that are text."""
        return self.texts(row, self.text[row] & where)

    def is_heading(self, text: str) -> bool:
        """Of anything: it is looked for, or has a unit."""
        return self.is_key(text) or bool(re.search(r"[A-Za-z].*[(\[]\D+[)\]]$", text))


def strips(page: Page, is_key: IsKey) -> Iterator[Strip]:
    edges = np.flatnonzero(np.diff(np.pad(page.kinds.any(axis=0), 1))).tolist()
    left = None
    for columns in map(range, edges[::2], edges[1::2]):
        right = Strip(page, columns, is_key)
        if left and _are_apart(left, right):
            yield left
        elif left:
            right = Strip(page, range(left.columns.start, columns.stop), is_key)
        left = right
    if left:
        yield left


def _are_apart(left: Strip, right: Strip) -> bool:
    """An empty column may also be no more than a gap within one table."""
    own, other = ((one.kinds[:ROWS_COMPARED] >= Kind.NUMBER).any(axis=1) for one in (left, right))
    if not own.any() or not other.any():
        return False
    rows, first = np.flatnonzero(other), int(own.argmax())
    if right.text[rows, 0].all() and right.numbers[rows].sum() <= 2 * len(rows):  # notes
        is_headed = (right.text[: rows[0]].sum(axis=1) > 1).any()
        if not is_headed or not np.array_equal(own, other):
            return True
    headings = [one.page.texts(max(first - 1, 0), one.columns) for one in (left, right)]
    are_twins = len(left.columns) > 2 and headings[0] == headings[1] != []
    return (are_twins or first != rows[0]) and _has_key(left) and _has_key(right)


def _has_key(strip: Strip) -> bool:
    kinds = strip.kinds[:ROWS_COMPARED]
    numbers_below = np.cumsum(kinds[::-1] >= Kind.NUMBER, axis=0)[::-1]
    heads = np.argwhere((kinds == Kind.TEXT) & (numbers_below > 1))[:ROWS_COMPARED]
    return any(strip.is_key(strip.page.text(row, strip.columns[k])) for row, k in heads)
