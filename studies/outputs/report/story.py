"""The words and tables of a report, apart from how they are shown. All of it is plain text."""

from collections.abc import Sequence
from dataclasses import dataclass

from studies.inputs.reading.view import SheetView


@dataclass(frozen=True)
class TextTable:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric_from: int | None = 1
    """Columns from this one on are set flush right."""


@dataclass(frozen=True)
class Section:
    heading: str
    paragraphs: Sequence[str] = ()
    figure: str | None = None
    table: TextTable | None = None
    code: str | None = None
    sheets: Sequence[SheetView] = ()


@dataclass(frozen=True)
class Story:
    """`findings`, `table`, `key` and `code` open the report, and are all that the terminal shows."""

    title: str
    findings: Sequence[str]
    table: TextTable | None
    key: str
    sections: Sequence[Section]
    code: str | None = None
