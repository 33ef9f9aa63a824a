"""The words and tables of a report, apart from how they are shown. All of it is plain text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from studies.inputs.case.tables.report import ReportTable
from studies.inputs.display import Display
from studies.inputs.reading.view import SheetView

MOST_RANKED = 12
"""Rows of a table on the first page."""


@dataclass(frozen=True)
class TextTable:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric_from: int | None = 1
    """Columns from this one on are set flush right."""
    caption: str = ""
    """That of its section, if empty."""
    marked: int | None = None
    """The row that is the answer."""

    @classmethod
    def of(
        cls, rows: Sequence[Mapping[str, str]], numeric_from: int | None = 1, caption: str = ""
    ) -> "TextTable":
        """From rows of cells by heading. A column with nothing in it is left out."""
        headings = dict.fromkeys(heading for row in rows for heading in row)
        header = [h for h in headings if any(row.get(h, "–") != "–" for row in rows)]
        if numeric_from is not None:
            numeric_from = sum(heading in header for heading in list(headings)[:numeric_from])
        cells = [[row.get(heading, "–") for heading in header] for row in rows]
        return cls(header, cells, numeric_from, caption)

    def is_numeric(self, column: int) -> bool:
        return self.numeric_from is not None and column >= self.numeric_from


@dataclass(frozen=True)
class Section:
    heading: str
    paragraphs: Sequence[str] = ()
    figure: str | None = None
    table: TextTable | None = None
    code: str | None = None
    sheets: Sequence[SheetView] = ()
    caption: str = ""
    """Of the figure; the heading, if empty."""
    is_appendix: bool = False


@dataclass(frozen=True)
class Story:
    """Up to `left_out` it is the first page, which is for an owner and names no key, file or method."""

    title: str
    question: str
    answer: Sequence[str]
    """With its margin, in two or three sentences."""
    table: TextTable
    """Ranked."""
    key: str
    """What the table's columns mean. The glossary adds the common terms."""
    figure: str
    caption: str
    rests_on: Sequence[str]
    left_out: str
    details: Sequence[str]
    """Further findings, which open the evidence."""
    sections: Sequence[Section]
    display: Display
    signed: ReportTable
    code: str | None = None
    """Tables for a case file, which the terminal shows too."""
    caveat: str = ""
    """What must be said before the answer."""

    @property
    def findings(self) -> list[str]:
        return [*filter(None, [self.caveat]), *self.answer, *self.rests_on, *self.details]
