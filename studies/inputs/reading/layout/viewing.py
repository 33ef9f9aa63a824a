"""The part of a page that shows how it was read."""

import numpy as np

from studies.inputs.reading.files.sheet import Cell, Sheet, letters, text_of
from studies.inputs.reading.layout.page import Page
from studies.inputs.reading.view import SheetView, Use, ViewRow

ROWS, COLUMNS, CHARACTERS = 24, 10, 60
UNREAD_COLUMNS = 60


def view(page: Page) -> SheetView:
    """The top, the first rows of data, the end, and then whatever was not data."""
    uses = page.uses
    filled = (page.kinds > 0) | (uses > 0)
    lines = np.flatnonzero(filled.any(axis=1))
    with_data = (uses == Use.VALUE).any(axis=1)
    first = int(with_data.argmax())
    doubted, summed = (
        np.flatnonzero((uses == use).any(axis=1)) for use in (Use.DOUBTED, Use.SUMMARY)
    )
    wanted = [
        *range(max(first - 4, 0), first + 8),
        *lines[:3],
        *doubted[:5],
        *lines[-2:],
        *summed[~with_data[summed]][:3],
        *range(min(lines[-1], first + ROWS)),
    ]
    rows = sorted(list(dict.fromkeys(int(row) for row in wanted if row <= lines[-1]))[:ROWS])
    rank = {Use.VALUE: 0, Use.DOUBTED: 1, Use.POSITION: 1, Use.LABEL: 2, Use.SUMMARY: 2}
    indices = np.flatnonzero(filled[rows].any(axis=0)).tolist()
    if len(indices) > COLUMNS:
        best = {k: min(rank.get(use, 3) for use in set(uses[rows, k].tolist())) for k in indices}
        indices = sorted([*indices[:2], *sorted(indices[2:], key=best.__getitem__)][:COLUMNS])

    def cell(row: int, column: int) -> tuple[str, Use]:
        text = _text(page.sheet.rows[row][column])
        return text, Use(uses[row, column] * bool(text))

    return SheetView(
        title=_title(page.sheet, page.source.name),
        letters=[letters(k) for k in indices],
        roles=[page.roles.get(k, "") for k in indices],
        rows=[ViewRow(row + 1, [cell(row, k) for k in indices]) for row in rows],
        size=(int(lines[-1]) + 1, int(filled.any(axis=0).sum())),
    )


def unread_view(sheet: Sheet, file: str) -> SheetView:
    """Its first rows as they are, for one that could not be read."""
    lines = [k for k, row in enumerate(sheet.rows) if any(cell != "" for cell in row)]
    rows, width = lines[:ROWS], len(sheet.rows[0])
    indices = [k for k in range(width) if any(sheet.rows[row][k] != "" for row in rows)][
        :UNREAD_COLUMNS
    ]
    return SheetView(
        title=_title(sheet, file),
        letters=[letters(k) for k in indices],
        roles=[""] * len(indices),
        rows=[
            ViewRow(row + 1, [(_text(sheet.rows[row][k]), Use.NOTHING) for k in indices])
            for row in rows
        ],
        size=(lines[-1] + 1, width),
    )


def _title(sheet: Sheet, file: str) -> str:
    return file.replace("\\", "/").rpartition("/")[2] + f', sheet "{sheet.name}"' * bool(sheet.name)


def _text(written: Cell) -> str:
    text = f"{written:.6g}" if type(written) is float and written % 1 else text_of(written)
    return text[:CHARACTERS] + "…" * (len(text) > CHARACTERS)
