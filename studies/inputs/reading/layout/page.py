"""A sheet, with the kind of each cell and what it has been taken for so far."""

from collections.abc import Iterable

import numpy as np

from fem.arrays import Array
from studies.inputs.reading.files.sheet import Area, Sheet, area, text_of
from studies.inputs.reading.numbers import Kind, Numbers, kind_of
from studies.inputs.reading.source import Source
from studies.inputs.reading.view import Use


class Page:
    def __init__(self, source: Source, sheet: Sheet) -> None:
        self.source, self.sheet = source, sheet
        self.kinds = np.array([[*map(kind_of, row)] for row in sheet.rows], dtype=np.int8)
        self.uses = np.zeros_like(self.kinds)
        self.roles: dict[int, str] = {}
        """What each column was read as."""
        self.notes: list[str] = []
        """The text outside its tables."""
        self._numbers = Numbers(source, "", ())
        self.chosen = _chosen(source, sheet)
        """The cells that the user chose, if any."""
        if self.chosen:
            self._keep_to(self.chosen)

    def text(self, row: int, column: int) -> str:
        return text_of(self.sheet.rows[row][column]) if self.kinds[row, column] else ""

    def texts(self, row: int, columns: Iterable[int]) -> list[str]:
        return [self.text(row, k) for k in columns if self.kinds[row, k] == Kind.TEXT]

    def roughly(self, rows: list[int], columns: list[int]) -> Array:
        cells = self.sheet.rows
        return np.array([[self._numbers.roughly(cells[r][k]) for k in columns] for r in rows])

    def cells_option(self, cells: Area) -> str:
        prefix = f"{self.sheet.name}!" * bool(self.sheet.name)
        return self.source.option("cells", f"{prefix}{cells}")

    def _keep_to(self, cells: Area) -> None:
        """Headings and titles outside the range still count. Numbers, and their rows' labels, do not."""
        outside = self.kinds >= Kind.NUMBER
        outside[cells.top : cells.bottom + 1, cells.left : cells.right + 1] = False
        rows = np.asarray(outside[:, cells.left : cells.right + 1].any(axis=1))
        rows[cells.top : cells.bottom + 1] = False
        rows[cells.bottom + 1 :] = True
        outside[rows] = self.kinds[rows] != Kind.EMPTY
        self.kinds[outside], self.uses[outside] = Kind.EMPTY, Use.PASSED
        self.source.notes.append(f"Only the numbers in {self.source.cells} were read.")


def _chosen(source: Source, sheet: Sheet) -> Area | None:
    if source.cells is None:
        return None
    name, _, written = source.cells.rpartition("!")
    cells = area(written)
    if not cells or cells.top > cells.bottom or cells.left > cells.right:
        raise source.error(f'"{source.cells}" is not a range of cells. Write it like "A2:C13".')
    return cells if name.strip("'").lower() in ("", sheet.name.lower()) else None
