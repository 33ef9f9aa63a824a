"""The tables of a page, found from where its numbers lie.

Every row with a number is a record of some table, or a heading. No reader chooses which.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from fem.arrays import Mask
from studies.inputs import limits
from studies.inputs.reading.headings import OTHER_THINGS, is_place, is_unit, says, statistic
from studies.inputs.reading.layout.heading_rows import HeadingRows, shape
from studies.inputs.reading.layout.page import Page
from studies.inputs.reading.layout.positions import Positions, are_positions, is_steady
from studies.inputs.reading.layout.table import Table
from studies.inputs.reading.numbers import Kind

IsKey = Callable[[str], bool]
"""Whether a text is a heading of the kind that is looked for."""
MOST_TITLES = 80


def tables(page: Page, is_key: IsKey) -> list[Table]:
    found = [
        table for strip in _strips(page, is_key) for table in _Scan(page, strip, is_key).tables()
    ]
    in_tables = np.zeros(page.kinds.shape, dtype=bool)
    for table in found:
        lines = [*table.heading_lines, *table.lines] * (
            bool(table.heading_lines) or len(table.lines) > 12
        )
        in_tables[np.ix_(lines, list(table.headings))] = True
    loose = np.argwhere((page.kinds == Kind.TEXT) & ~in_tables)
    for table in found:
        end = np.searchsorted(loose[:, 0], [*table.heading_lines, *table.lines][0])
        above = [*loose[: min(end, 10)], *loose[max(end - MOST_TITLES, 10) : end]][::-1]
        above.sort(key=lambda place: place[1] not in table.headings)
        table.titles = [page.text(*place) for place in above] + [page.sheet.name]
    return sorted(found, key=lambda table: table.lines[0])


def _strips(page: Page, is_key: IsKey) -> list[range]:
    """Tables side by side, and notes beside a table, are parted by an empty column."""
    edges = np.flatnonzero(np.diff(np.pad(page.kinds.any(axis=0), 1))).tolist()
    found: list[range] = []
    for strip in map(range, edges[::2], edges[1::2]):
        if found and not _stands_alone(page, found[-1], strip, is_key):
            strip = range(found.pop().start, strip.stop)
        found.append(strip)
    return found


def _stands_alone(page: Page, left: range, right: range, is_key: IsKey) -> bool:
    def survey(strip: range) -> tuple[Mask, bool, bool, bool]:
        kinds = page.kinds[:200, strip.start : strip.stop]
        numbers, text = kinds >= Kind.NUMBER, kinds == Kind.TEXT
        heads = np.argwhere(text & (np.cumsum(numbers[::-1], axis=0)[::-1] > 1))[:200]
        has_key = any(is_key(page.text(row, strip[k])) for row, k in heads)
        rows = np.asarray(numbers.any(axis=1))
        are_notes = rows.any() and text[rows, 0].all() and numbers.sum() <= 2 * rows.sum()
        is_headed = (text.sum(axis=1)[: rows.argmax()] > 1).any()
        return rows, has_key, bool(are_notes), bool(is_headed)

    (own, has_key, *_), (other, other_has_key, are_notes, is_headed) = survey(left), survey(right)
    if not own.any() or not other.any():
        return False
    differ = not np.array_equal(own, other)
    starts_elsewhere = own.argmax() != other.argmax()
    top = max(int(own.argmax()) - 1, 0)
    is_twin = len(left) > 2 and page.texts(top, left) == page.texts(top, right) != []
    return (are_notes and (differ or not is_headed)) or (
        has_key and other_has_key and (starts_elsewhere or is_twin)
    )


@dataclass
class _Draft:
    above: list[int]
    numeric: Mask
    lines: list[int] = field(default_factory=list)
    labels: dict[int, str] = field(default_factory=dict)
    remarks: list[int] = field(default_factory=list)


class _Scan:
    """Goes down a strip of columns once."""

    def __init__(self, page: Page, columns: range, is_key: IsKey) -> None:
        self.page, self.columns, self.is_key = page, columns, is_key
        self.kinds = page.kinds[:, columns.start : columns.stop]
        self.numbers, self.text = self.kinds >= Kind.NUMBER, self.kinds == Kind.TEXT
        self.with_numbers: list[int] = np.flatnonzero(self.numbers.any(axis=1)).tolist()

    def tables(self) -> Iterator[Table]:
        drafts: list[_Draft] = []
        pending: list[int] = []
        order = {row: k for k, row in enumerate(self.with_numbers)}
        has_text = self.text.any(axis=1).tolist()
        for row in np.flatnonzero((self.kinds > Kind.GAP).any(axis=1)).tolist():
            draft = drafts[-1] if drafts else None
            follows = bool(draft and draft.lines[-1] == row - 1)
            if row not in order or (
                (has_text[row] or not follows or (draft and not draft.above))
                and self._heads(
                    row, self.with_numbers[order[row] + 1 : order[row] + 9], pending, draft
                )
            ):
                pending.append(row)
                continue
            if not draft or (not follows and self._opens(row, pending, draft)):
                if len(drafts) >= 2 * limits.CORES:
                    raise self.page.source.error(f"has over {len(drafts):,} tables. Split it.")
                drafts.append(draft := _Draft(pending, self.numbers[row].copy()))
            elif not follows:
                self._set_between(draft, pending)
            if len(draft.lines) < 50:
                draft.numeric |= self.numbers[row]
            draft.lines.append(row)
            pending = []
        for draft, following in pairwise([*drafts, _Draft(pending, np.zeros(0, dtype=bool))]):
            if following.above[:1] == [draft.lines[-1] + 1] and not following.lines:
                draft.remarks.append(following.above[0])
            yield self._table(draft)

    def _texts(self, row: int, where: Mask) -> list[str]:
        return [self.page.text(row, self.columns[k]) for k in np.flatnonzero(where)]

    def _is_heading(self, text: str) -> bool:
        return self.is_key(text) or bool(re.search(r"[A-Za-z].*[(\[]\D+[)\]]$", text))

    def _heads(self, row: int, below: list[int], pending: list[int], draft: _Draft | None) -> bool:
        """Whether a row that has numbers is one of headings: depths across, or numbered columns."""
        if not below or below[0] > row + 3:
            return False
        follows = bool(draft and not pending and draft.lines[-1] == row - 1)
        over = self._texts(row, self.text[row] & self.numbers[below[0]])
        over = [text for text in over if not statistic(text)]
        if follows and not over and draft and len(draft.lines) > 12:
            return False
        own = self.numbers[row]
        if pending and self._numbers_columns(row, pending[-1], below[0]):
            return True
        above = pending[-2:] or (draft.above[-2:] if draft else [])
        is_headed = any(
            len(set(self._texts(upper, self.text[upper] & own))) > (own.sum() > 1)
            and not self.numbers[upper].any()
            for upper in above
        )
        if any(map(self.is_key, over)) and not (follows and is_headed and own.sum() == 1):
            return True
        if is_headed or (follows and draft and self.numbers[draft.lines[-1]].sum() >= own.sum()):
            return False
        if own.sum() < 2:
            return any(map(self._is_heading, over))
        if any(is_place(text) or says(OTHER_THINGS, text) for text in over):
            return True
        lacking = self.numbers[below[0]] & ~self.kinds[row].astype(bool)
        if pending and any(map(self.is_key, self._texts(pending[-1], lacking))):
            return True  # names of columns, with nothing under the heading that they all go with
        return self._are_positions(row, [one for k, one in enumerate(below) if one - below[0] == k])

    def _numbers_columns(self, row: int, upper: int, lower: int) -> bool:
        """Whether it counts 1, 2, … under headings that each stand over several columns."""
        indices = np.flatnonzero(self.numbers[row])
        texts = self._texts(row, self.numbers[row])
        has_no_label = self.kinds[lower, : indices[0]].any() > self.kinds[row, : indices[0]].any()
        return bool(
            texts[:2] == ["1", "2"] and has_no_label and not self.kinds[upper, indices].all()
        )

    def _are_positions(self, row: int, below: list[int]) -> bool:
        indices = np.flatnonzero(self.numbers[row])
        columns = [self.columns[k] for k in indices]
        line, rest = self.page.roughly([row], columns)[0], self.page.roughly(below, columns)
        if np.isnan(line).any():
            return False
        seen = max(
            are_positions(line, rest), are_positions(line[1:], rest[:, 1:]) * (len(line) > 3)
        )
        for corner in (self.columns[k] for k in range(indices[0]) if self.kinds[below[0], k]):
            text, under = self.page.text(row, corner), self.page.text(below[0], corner)
            is_word = is_place(text) or (self.is_key(text) and line[0] < line[-1])
            is_word &= shape(text) != shape(under) and below[0] == row + 1
            has_labels = self.page.kinds[below[0], corner] == Kind.TEXT or (
                are_positions(self.page.roughly(below, [corner]).ravel(), rest) == Positions.YES
            )
            if is_steady(line) and (is_word or (not text and (has_labels or seen))):
                return True
        return seen == Positions.YES and is_steady(line[1:] if len(line) > 3 else line)

    def _opens(self, row: int, pending: list[int], draft: _Draft) -> bool:
        """Whether the rows since the last record head a new table, or only label more of the same."""
        rows = HeadingRows(self.page, self.columns, draft.lines[:50], self.is_key)
        is_headed, numbers = bool(rows.among(draft.above)), self.numbers[row]
        if any(self._heads_anew(upper, numbers, draft, is_headed) for upper in pending):
            return True
        is_elsewhere, is_wide = not (numbers & draft.numeric).any(), numbers.sum() > 1
        if is_headed:
            return is_elsewhere and bool(pending or is_wide)
        return is_elsewhere or bool(is_wide and not np.array_equal(numbers, draft.numeric))

    def _heads_anew(self, upper: int, numbers: Mask, draft: _Draft, is_headed: bool) -> bool:
        """Of a row above a record that has `numbers`."""
        if self.numbers[upper].any():
            return True
        texts, over = (self._texts(upper, self.text[upper] & where) for where in (True, numbers))
        if len(texts) == 1:
            may_head = not is_headed or (bool(over) and numbers.sum() == 1)
            return may_head and self._is_heading(texts[0]) and not statistic(texts[0])
        is_apart = upper > draft.lines[-1] + 1 and 2 * len(over) >= numbers.sum()
        repeats = any(over == self._texts(old, numbers) for old in draft.above)
        return bool(over) and (
            not is_headed or is_apart or repeats or any(map(self._is_heading, over))
        )

    def _set_between(self, draft: _Draft, rows: list[int]) -> None:
        draft.labels[len(draft.lines)] = ""
        for row in rows:
            texts = self._texts(row, self.text[row])
            if len(texts) == 1 and not is_unit(texts[0]):
                draft.labels[len(draft.lines)] = texts[0]
            draft.remarks.append(row)

    def _table(self, draft: _Draft) -> Table:
        rows = HeadingRows(self.page, self.columns, draft.lines, self.is_key)
        found = rows.among(draft.above)
        first = _Draft([], draft.numeric)
        self._set_between(first, [row for row in draft.above if found and row > found[-1]])
        labels, remarks = first.labels | draft.labels, first.remarks + draft.remarks
        table = Table(self.page, found, draft.lines, rows.headings(found), [], labels, remarks)
        above = [
            self._texts(row, self.text[row]) for row in draft.above if row < [*found, row + 1][0]
        ]
        alone = [texts[0] for texts in above[-2:] if len(texts) == 1]
        table.caption = " ".join(alone)
        return table
