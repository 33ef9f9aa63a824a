"""The columns of a grid: which hold readings, and which the labels of its rows."""

from collections.abc import Sequence
from itertools import takewhile

import numpy as np

from fem.arrays import Array
from studies.inputs.reading.headings import family, is_place, is_tag, is_unit, says
from studies.inputs.reading.layout.positions import Positions, are_positions, is_steady
from studies.inputs.reading.layout.table import Column
from studies.inputs.reading.view import Use


def bare(columns: Sequence[Column]) -> list[Column]:
    """Those whose heading only tells them from their neighbours. X and Y may be a grid's letters."""
    letters = [column for column in columns if len(column.heading) == 1]
    if {"x", "y"} <= {column.heading.lower()[:1] for column in columns} and len(letters) < 5:
        return [column for column in columns if is_tag(column.heading) and len(columns) > 3]
    return [
        column
        for column in columns
        if not column.heading
        or is_tag(column.heading)
        or is_unit(column.heading)
        or (column in letters and len(letters) > 1)
    ]


def looks_alike(column: Column, others: Sequence[Column]) -> bool:
    own, theirs = column.values, np.concatenate([one.values for one in others])
    own, theirs = own[~np.isnan(own)], theirs[~np.isnan(theirs)]
    if not len(own) or not len(theirs) or not np.median(theirs):
        return False
    typical = np.median(own)
    return bool(0.5 <= typical / np.median(theirs) <= 2 or theirs.min() <= typical <= theirs.max())


def is_as_full(column: Column, other: Column) -> bool:
    """Whether it is a column in earnest, and not a stray number or two beside the other."""
    return bool(2 * np.count_nonzero(column.kinds) >= np.count_nonzero(other.kinds))


def holds_positions(column: Column, rest: Sequence[Column]) -> bool:
    line = _first_run(column)
    others = np.column_stack([_first_run(one) for one in rest])[~np.isnan(line)]
    return are_positions(line, others) == Positions.YES


def _first_run(column: Column) -> Array:
    """Its values down to the first gap, since the labels of stacked grids start again."""
    gaps = [record for record in column.table.labels if record > 1]
    return column.values[: min(gaps, default=None)]


def is_corner(first: Column, rest: Sequence[Column]) -> bool:
    """Whether the first heading is a grid's title, standing over the labels of its rows."""
    rest = list(takewhile(bare(rest).__contains__, rest))
    if not rest or first.head.shared or not is_as_full(rest[0], first):
        return False
    if not (second := rest[0].heading):
        return len(rest) > 1 and holds_positions(first, rest)
    goes_on = is_tag(first.heading) or says(r"\b(2|b|ii)\b|\D2$", second)
    return holds_positions(first, rest) or (not goes_on and is_steady(_first_run(first)))


def less_positions(columns: list[Column]) -> list[Column]:
    """Less any at the left that are labels, which are marked. A list of x, y and a value has two."""
    while len(columns) > 1 and (is_place(columns[0].heading) or not family(columns[0].heading)):
        first, *rest = columns
        is_unheaded = not first.heading and all(column.heading for column in rest)
        is_x = len(rest) == 2 and holds_positions(first, rest[1:])
        if not (is_unheaded or is_x or holds_positions(first, rest)):
            break
        first.mark(Use.POSITION)
        first.table.page.source.notes.append(f"Column {first.index + 1} labels the rows.")
        columns = rest
    return columns
