"""The rows of text above a table's numbers: which are its headings, and what each column is called."""

import re
from collections.abc import Callable
from itertools import takewhile

import numpy as np

from studies.inputs.reading.headings import is_place, is_unit, says
from studies.inputs.reading.layout.page import Page
from studies.inputs.reading.layout.table import Heading
from studies.inputs.reading.numbers import Kind

MOST_ROWS = 4
PARTICULARS = (
    r":$|^(client|project|job|report|structure|bridge|site|date|operator|tested|checked|signed|"
    r"laboratory|lab|method|standard|instrument|order|page|notes?|remarks?|test|core|sample|location)\b"
)
"""How a line of a title block or a footer begins."""


def shape(text: str) -> str:
    """The same for P1 and P12, and for A and B."""
    return re.sub(r"\b[a-z]\b", "a", re.sub(r"\d+", "0", text.lower()))


class HeadingRows:
    """Of the `columns` of a page, over the `records`. `is_key` knows the headings that are looked for."""

    def __init__(
        self, page: Page, columns: range, records: list[int], is_key: Callable[[str], bool]
    ) -> None:
        self.page, self.columns, self.records, self.is_key = page, columns, records, is_key
        kinds = page.kinds[records[:50], columns.start : columns.stop]
        self.used = [columns[k] for k in np.flatnonzero(kinds.any(axis=0))]
        self.numeric = [columns[k] for k in np.flatnonzero((kinds >= Kind.NUMBER).any(axis=0))]

    def among(self, rows: list[int]) -> list[int]:
        """Those of `rows` that are headings. Titles lie above them, and labels or remarks below."""
        for end in range(len(rows), max(len(rows) - MOST_ROWS, 0), -1):
            row, above = rows[end - 1], rows[: end - 1]
            if self._may_head(row) and not (above and self._is_beneath(row, above)):
                found = [row]
                for upper in reversed(above[1 - MOST_ROWS :]):
                    if upper < found[0] - 1 or not self._belongs(upper, found):
                        break
                    found.insert(0, upper)
                return found
        return []

    def headings(self, rows: list[int]) -> dict[int, Heading]:
        cells = [self._cells(row) for row in rows]
        shared: dict[int, set[str]] = {column: set() for column in self.columns}
        for level, row in enumerate(rows):
            own = dict(cells[level])
            for origin, text in own.items():
                spread = self._spread(row, origin, own, cells[level + 1 :], cells[:level])
                cells[level] |= dict.fromkeys(spread, text)
            for column, text in cells[level].items():
                if level + 1 < len(rows) and list(cells[level].values()).count(text) > 1:
                    shared[column].add(text)
        found = {}
        for column in self.columns:
            parts = tuple(dict.fromkeys(row[column] for row in cells if column in row))
            found[column] = Heading(parts, tuple(p for p in parts if p in shared[column]))
        return found

    def _cells(self, row: int) -> dict[int, str]:
        kinds = self.page.kinds[row, self.columns.start : self.columns.stop]
        filled = (self.columns[k] for k in np.flatnonzero(kinds > Kind.GAP))
        return {column: self.page.text(row, column) for column in filled}

    def _may_head(self, row: int) -> bool:
        cells = self._cells(row)
        if not set(cells) & set(self.numeric):
            return False
        (first, text), *others = cells.items()
        return bool(others) or first > self.used[0] or len(self.used) == 1 or is_unit(text)

    def _is_beneath(self, row: int, above: list[int]) -> bool:
        """Whether it is a label, or a record with no number, under headings that are complete."""
        cells = self._cells(row)
        texts = [cells[column] for column in self.numeric if column in cells]
        if any(self.is_key(text) or is_unit(text) for text in texts):
            return False
        over = [self._cells(upper) for upper in above[-2:]]
        over = [one for one in over if set(self.numeric) <= set(one) and self._is_headed(one)]
        if not over or len({over[-1][k] for k in self.numeric}) < len(self.numeric):
            return False
        like_records = any(
            shape(text) in {shape(self.page.text(record, column)) for record in self.records[:50]}
            for column, text in cells.items()
            if column not in self.numeric
        )
        return (
            like_records
            or len(cells) == 1
            or any(re.match(r"-\w|\d+[.,]\d", text) for text in texts)
        )

    def _is_headed(self, cells: dict[int, str]) -> bool:
        return any(self.is_key(text) or is_unit(text) for text in cells.values())

    def _belongs(self, upper: int, found: list[int]) -> bool:
        cells, lower = self._cells(upper), self._cells(found[0])
        if not cells or not set(cells) & {*self.used, *lower}:
            return False
        (first, text), *others = cells.items()
        only_units = all(is_unit(one) for column, one in lower.items() if column in self.numeric)
        if only_units or first > self.used[0]:
            return not text.endswith(":")
        if not others or text.endswith(":"):
            return False
        is_whole = set(self.numeric) <= set(lower) and any(map(self.is_key, lower.values()))
        if not is_whole or len(set(lower.values())) < len(lower):
            return True
        is_particular = says(PARTICULARS, text) and not (is_place(text) and first not in lower)
        return not is_particular and len(cells) >= min(3, len(lower))

    def _spread(
        self,
        row: int,
        origin: int,
        own: dict[int, str],
        below: list[dict[int, str]],
        above: list[dict[int, str]],
    ) -> list[int]:
        """The columns to its right that a heading stands over. A text file has lost its merges."""
        for cells in self.page.sheet.merged:
            if (cells.top, cells.left) == (row, origin) and cells.right > origin:
                return [k for k in self.columns if origin < k <= cells.right]
        under = next((one for one in below if origin in one), None)

        def goes_on(column: int) -> bool:
            return (
                under is not None
                and column in under
                and column not in own
                and is_unit(under[column]) >= is_unit(under[origin])
                and all(one.get(column) == one.get(origin) for one in above)
            )

        return list(takewhile(goes_on, range(origin + 1, self.columns.stop)))
