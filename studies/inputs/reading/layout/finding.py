"""The tables of a page, found from where its numbers lie.

Every row with a number is a record of some table, or a heading. No reader chooses which.
"""

from dataclasses import dataclass, field

import numpy as np

from fem.arrays import Mask
from studies.inputs import limits
from studies.inputs.reading.headings import is_unit, statistic
from studies.inputs.reading.layout.heading_rows import HeadingRows
from studies.inputs.reading.layout.numbered_headings import heads
from studies.inputs.reading.layout.page import Page
from studies.inputs.reading.layout.strips import IsKey, Strip, strips
from studies.inputs.reading.layout.table import Table
from studies.inputs.reading.numbers import Kind

MOST_TITLES, MOST_NOTES = 80, 1000
LONGEST_TITLE_BLOCK = 12


@dataclass
class _Draft:
    above: list[int]
    """The rows between the last table and its first record."""
    numeric: Mask
    lines: list[int] = field(default_factory=list)
    between: dict[int, list[int]] = field(default_factory=dict)
    """For each record after a gap, the rows of text in that gap."""


def tables(page: Page, is_key: IsKey) -> list[Table]:
    found = [_table(strip, draft) for strip in strips(page, is_key) for draft in _drafts(strip)]
    is_loose = page.kinds == Kind.TEXT
    for table in found:
        if table.heading_lines or len(table.lines) > LONGEST_TITLE_BLOCK:
            is_loose[np.ix_([*table.heading_lines, *table.lines], list(table.headings))] = False
    loose = np.argwhere(is_loose)
    page.notes = [page.text(*place) for place in loose[:MOST_NOTES]]
    for table in found:
        end = np.searchsorted(loose[:, 0], [*table.heading_lines, *table.lines][0])
        above = [*loose[: min(end, 10)], *loose[max(end - MOST_TITLES, 10) : end]][::-1]
        above.sort(key=lambda place: place[1] not in table.headings)
        table.titles = [page.text(*place) for place in above] + [page.sheet.name]
    return sorted(found, key=lambda table: table.lines[0])


def _drafts(strip: Strip) -> list[_Draft]:
    """Goes down the strip once. Rows that are no records are `pending` until the next that is."""
    drafts: list[_Draft] = []
    pending: list[int] = []
    numbered = np.flatnonzero(strip.numbers.any(axis=1)).tolist()
    below = {row: numbered[k + 1 : k + 9] for k, row in enumerate(numbered)}
    with_text = set(np.flatnonzero(strip.text.any(axis=1)).tolist())
    for row in np.flatnonzero((strip.kinds > Kind.GAP).any(axis=1)).tolist():
        last = drafts[-1] if drafts else None
        run = len(last.lines) if last and last.lines[-1] == row - 1 else 0
        above = pending or (last.above if last else [])
        may_head = row in with_text or not run or not above
        if row not in below or (may_head and heads(strip, row, above, below[row], run)):
            pending.append(row)
            continue
        if not last or (not run and _opens(strip, row, pending, last)):
            if len(drafts) >= 2 * limits.CORES:
                raise strip.page.source.error(f"has over {len(drafts):,} tables. Split it.")
            drafts.append(last := _Draft(pending, strip.numbers[row].copy()))
        elif not run:
            last.between[len(last.lines)] = pending
        if len(last.lines) < 50:
            last.numeric |= strip.numbers[row]
        last.lines.append(row)
        pending = []
    if drafts and pending[:1] == [drafts[-1].lines[-1] + 1]:  # it may be a last record, mistyped
        drafts[-1].between[len(drafts[-1].lines)] = pending[:1]
    return drafts


def _opens(strip: Strip, row: int, pending: list[int], last: _Draft) -> bool:
    """Whether the rows since the last record head a new table, or only label more of the same."""
    numbers, is_headed = strip.numbers[row], bool(_heading_rows(strip, last).among(last.above))
    if any(_heads_anew(strip, upper, numbers, last, is_headed) for upper in pending):
        return True
    is_elsewhere, is_wide = not (numbers & last.numeric).any(), numbers.sum() > 1
    if is_headed:
        return is_elsewhere and bool(pending or is_wide)
    return is_elsewhere or bool(is_wide and not np.array_equal(numbers, last.numeric))


def _heads_anew(strip: Strip, upper: int, numbers: Mask, last: _Draft, is_headed: bool) -> bool:
    """Of a row above a record that has `numbers`."""
    if strip.numbers[upper].any():
        return True
    texts, over = strip.words(upper), strip.words(upper, numbers)
    if len(texts) == 1:
        may_head = not is_headed or (bool(over) and numbers.sum() == 1)
        return may_head and strip.is_heading(texts[0]) and not statistic(texts[0])
    is_apart = upper > last.lines[-1] + 1 and 2 * len(over) >= numbers.sum()
    repeats = any(over == strip.texts(old, numbers) for old in last.above)
    is_new = not is_headed or is_apart or repeats or any(map(strip.is_heading, over))
    return bool(over and is_new)


def _heading_rows(strip: Strip, draft: _Draft) -> HeadingRows:
    return HeadingRows(strip.page, strip.columns, draft.lines[:50], strip.is_key)


def _table(strip: Strip, draft: _Draft) -> Table:
    def alone(rows: list[int]) -> list[str]:
        return [texts[0] for texts in map(strip.words, rows) if len(texts) == 1]

    rows = _heading_rows(strip, draft)
    found = rows.among(draft.above)
    between = {0: [row for row in draft.above if found and row > found[-1]]} | draft.between
    labels = {
        record: ["", *(text for text in alone(own) if not is_unit(text))][-1]
        for record, own in between.items()
        if record < len(draft.lines)
    }
    remarks = [row for own in between.values() for row in own]
    caption = " ".join(alone([row for row in draft.above if not found or row < found[0]][-2:]))
    headings = rows.headings(found)
    return Table(strip.page, found, draft.lines, headings, [], labels, remarks, caption=caption)
