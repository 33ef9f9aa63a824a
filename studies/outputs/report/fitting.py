"""Sizes on paper. One layout suits A4 and Letter: it is as narrow as the one and as short as the other.

Lengths are in points.
"""

import textwrap
from collections.abc import Sequence
from math import ceil

from studies.outputs.report.outline import Block, Bullets, Heading, Paragraph, Picture, Table
from studies.outputs.report.story import TextTable

MARGIN = 42.0
WIDTH, HEIGHT = 595 - 2 * MARGIN, 792 - 2 * MARGIN - 10
TYPE = 9.5
"""The size of the text after the first page."""
LEADING = 1.25
SIZES = {"title": 1.75, "heading": 1.1, "answer": 1.08, "note": 0.85, "table": 0.9}
"""As shares of the text's size."""
_CHARACTER = 0.465
"""The mean width of one in Arial, with the loss at the end of a line, as a share of its size."""
_PADDING = 1.15
"""Of a table's cell, likewise."""


def first_page_type(blocks: Sequence[Block], aspect: float) -> float:
    """The largest type in which they fit one page. `aspect` is the figure's height over its width."""
    sizes = [tenths / 10 for tenths in range(110, 69, -2)]
    fitting = (s for s in sizes if sum(_height(b, s, aspect) for b in blocks) <= HEIGHT)
    return next(fitting, sizes[-1])


def figure_share(size: float) -> float:
    """Of the page's width, for the first page's figure."""
    return min(size / 9.2, 1.0)


def column_shares(table: TextTable, size: float = TYPE) -> list[float]:
    """Each column has room for its longest word; what is left goes to those with most to say."""
    room, least, most = WIDTH / (size * SIZES["table"]), [], []
    for heading, *cells in zip(table.header, *table.rows[:200], strict=True):
        longest = max((_ems(line) for cell in cells for line in cell.split("\n")), default=0)
        words = (_ems(word) for cell in cells for word in cell.split())
        unbroken = min(longest, max([7, *words]), 15)
        least.append(_PADDING + max([unbroken, *map(_ems, heading.split())]))
        most.append(max(least[-1], _PADDING + min(longest, 40), _PADDING + 0.6 * _ems(heading)))
    spare = min(max(room - sum(least), 0) / max(sum(most) - sum(least), 1), 1)
    widths = [low + spare * (high - low) for low, high in zip(least, most, strict=True)]
    return [width / sum(widths) for width in widths]


def _ems(text: str) -> float:
    """About its width in bold Arial, as a multiple of the type's size."""
    return sum(
        0.31
        if c in " iIjlft.,:;()/-'²³"
        else 0.9
        if c in "mwMW%"
        else 0.73
        if c.isupper()
        else 0.58
        if c.isascii()
        else 1.0
        for c in text
    )


def _lines(text: str, size: float, width: float = WIDTH) -> float:
    return ceil(len(text) * _CHARACTER * size / width) * LEADING * size


def _height(block: Block, size: float, aspect: float) -> float:
    note = SIZES["note"] * size
    match block:
        case Heading(text, level):
            own = size * SIZES["heading" if level else "title"]
            return _lines(text, own, 0.85 * WIDTH) + 0.7 * size
        case Paragraph(text, kind):
            boxed = kind in ("answer", "warning")
            own = note if kind == "warning" else size * SIZES.get(kind, 1.0)
            return _lines(text, own, WIDTH - 20 * boxed) + (0.4 + 0.9 * boxed) * size
        case Bullets(items):
            return sum(_lines(item, size, WIDTH - 18) + 0.1 * size for item in items)
        case Picture(_, caption):
            return aspect * WIDTH * figure_share(size) + _lines(f"Figure 1. {caption}", note) + size
        case Table(table):
            own, shares = SIZES["table"] * size, column_shares(table, size)
            fits = [max(int((share * WIDTH - own) / (0.47 * own)), 1) for share in shares]
            lines = (
                max(len(textwrap.wrap(cell, fit)) or 1 for cell, fit in zip(row, fits, strict=True))
                for row in (table.header, *table.rows)
            )
            return sum(n * LEADING * own + 0.4 * own for n in lines) + 2.2 * note
    return 0.0
