"""Whether a row that has numbers is one of headings: depths across, positions, or numbered columns."""

import numpy as np

from studies.inputs.reading.headings import OTHER_THINGS, is_label, says, statistic
from studies.inputs.reading.layout.heading_rows import shape
from studies.inputs.reading.layout.positions import Positions, are_positions, is_steady
from studies.inputs.reading.layout.strips import Strip
from studies.inputs.reading.numbers import Kind


def heads(strip: Strip, row: int, above: list[int], below: list[int], records: int) -> bool:
    """`above` are the last rows that were no records, and `below` the next with numbers.

    `records` is how many of those run on, with no gap, down to this row.
    """
    if not below or below[0] > row + 3:
        return False
    own, lower = strip.numbers[row], strip.numbers[below[0]]
    over = [text for text in strip.words(row, lower) if not statistic(text)]
    if records > 12 and not over:
        return False
    if above and not records and _counts_columns(strip, row, above[-1], below[0]):
        return True
    is_headed = any(
        len(set(strip.words(upper, own))) > (own.sum() > 1) and not strip.numbers[upper].any()
        for upper in above[-2:]
    )
    if any(map(strip.is_key, over)) and not (records and is_headed and own.sum() == 1):
        return True
    if is_headed or (records and strip.numbers[row - 1].sum() >= own.sum()):
        return False
    if own.sum() < 2:
        return any(map(strip.is_heading, over))
    if any(is_label(text) or says(OTHER_THINGS, text) for text in over):
        return True
    lacking = lower & (strip.kinds[row] == Kind.EMPTY)
    if above and not records and any(map(strip.is_key, strip.texts(above[-1], lacking))):
        return True  # names of columns, with nothing under the heading that they all go with
    return _are_positions(strip, row, [one for k, one in enumerate(below) if one - below[0] == k])


def _counts_columns(strip: Strip, row: int, upper: int, lower: int) -> bool:
    """Whether it goes 1, 2, … under headings that each stand over several columns."""
    indices = np.flatnonzero(strip.numbers[row])
    left = strip.kinds[:, : indices[0]]
    has_no_label = left[lower].any() and not left[row].any()
    counts = strip.texts(row, strip.numbers[row])[:2] == ["1", "2"]
    return bool(counts and has_no_label and not strip.kinds[upper, indices].all())


def _are_positions(strip: Strip, row: int, below: list[int]) -> bool:
    """By their values; or, if they only rise steadily, by the grid's corner."""
    page, indices = strip.page, np.flatnonzero(strip.numbers[row])
    columns = [strip.columns[k] for k in indices]
    line, rest = page.roughly([row], columns)[0], page.roughly(below, columns)
    if np.isnan(line).any():
        return False
    past_corner = int(len(line) > 3)  # which may hold a zero
    seen = max(are_positions(line[k:], rest[:, k:]) for k in {0, past_corner})
    for corner in (strip.columns[k] for k in range(indices[0]) if strip.kinds[below[0], k]):
        text, under = page.text(row, corner), page.text(below[0], corner)
        is_word = is_label(text) or (strip.is_key(text) and line[0] < line[-1])
        is_word &= shape(text) != shape(under) and below[0] == row + 1
        edge = are_positions(page.roughly(below, [corner]).ravel(), rest)
        has_labels = page.kinds[below[0], corner] == Kind.TEXT or edge == Positions.YES
        if is_steady(line) and (is_word or (not text and (has_labels or seen))):
            return True
    return seen == Positions.YES and is_steady(line[past_corner:])
