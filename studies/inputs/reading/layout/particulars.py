"""Numbers that have a name beside them, as in a title block, a note or a legend."""

from collections.abc import Sequence

import numpy as np

from studies.inputs.reading.headings import (
    Role,
    family,
    is_tag,
    statistic,
    words,
)
from studies.inputs.reading.layout.page import Page
from studies.inputs.reading.layout.table import Table
from studies.inputs.reading.numbers import Kind
from studies.inputs.reading.view import Use


def are_particulars(table: Table, keys: Sequence[Role]) -> bool:
    """Whether it is a title block, notes or a legend: each row has its own words, and few numbers.

    A row such as "Client, Harbour Board" may have passed for its headings.
    """
    lines, indices = table.lines[:50], list(table.headings)
    block = table.kinds[np.ix_(lines, indices)]
    numbers, texts = (block == Kind.NUMBER).sum(axis=1), (block == Kind.TEXT).sum(axis=1)
    if not texts.all() or (numbers > 2 * texts).any():
        return False
    is_headed = any(c.suits(role) for c in table.numeric for role in keys) or numbers.max() > 1
    if table.heading_lines and (is_headed or _is_called(table)):
        return False
    labels = [table.page.texts(line, indices)[0] for line in lines]
    return 2 * sum(not _is_name(label) for label in labels) <= len(labels) == len(set(labels))


def _is_called(table: Table) -> bool:
    names = (name for names in table.page.source.columns.values() for name in names)
    return any(
        column.heading and words(name) == words(column.heading)
        for name in names
        for column in table.columns
    )


def _is_name(text: str) -> bool:
    """Of a quantity, as against the label of a record."""
    return bool(statistic(text)) or text == "n" or (bool(family(text)) and not is_tag(text))


def label_of(page: Page, row: int, column: int) -> str:
    """The name just before a number, or else just after it. A first line may have a name for all."""
    filled = np.flatnonzero(page.kinds[row] > Kind.GAP).tolist()
    near = [k for k in filled if k < column][::-1][: 8 if _is_a_first_line(page, row) else 3] + [
        k for k in filled if k == column + 1
    ]
    texts = page.texts(row, (k for k in near if page.uses[row, k] in (Use.NOTHING, Use.PASSED)))
    return next(filter(_is_name, texts), "")


def _is_a_first_line(page: Page, row: int) -> bool:
    """Like that of a station's number, name and place, with the headings just under it."""
    return row == 0 and bool((page.uses[1:2] == Use.HEADING).any())
