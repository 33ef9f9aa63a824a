"""The first page of a report, in the terminal."""

from dataclasses import replace

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from studies.outputs.report import outline
from studies.outputs.report.outline import opening
from studies.outputs.report.story import Story, TextTable

ROOMY = 5
"""With more columns, headings get a word to a line, so that none is broken."""
WIDE = 100
SHORT, NUMBER = 24, 11
"""Characters in a text, and in a number, that is not wrapped."""


def plain(text: str, style: str = "") -> Text:
    """A user's text, with no markup read from it and no control characters."""
    return Text("".join(c if c.isprintable() or c == "\n" else " " for c in text), style)


def show(story: Story, console: Console) -> None:
    console.print(plain(story.title, "bold"))
    for block in opening(story):
        match block:
            case outline.Heading(text):
                console.print(plain(f"\n{text}", "bold"))
            case outline.Paragraph(text, kind):
                console.print(plain(text, "dim" * (kind == "note")))
            case outline.Bullets(items):
                console.print(*(plain(f"- {item}") for item in items), sep="\n")
            case outline.Table(table):
                table = _narrowed(table) if console.width < WIDE else table
                console.print(plain(f"\n{table.caption}", "dim"), table_of(table, console.width))
    if story.details:
        console.print(
            plain("\nFurther findings", "bold"), *(plain(f"- {t}") for t in story.details), sep="\n"
        )
    if story.code:
        console.print(plain(f"\n{story.code}"), soft_wrap=True)


def _narrowed(table: TextTable) -> TextTable:
    """Without the column that describes each row, if it would be crushed."""
    if len(table.header) <= ROOMY or table.numeric_from != 2:
        return table
    header, *rows = ([row[0], *row[2:]] for row in (table.header, *table.rows))
    return replace(table, header=header, rows=rows, numeric_from=1)


def table_of(given: TextTable, width: int) -> Table:
    """Where room is short, words wrap before numbers do."""
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    crowded = len(given.header) > ROOMY
    widths = [
        max(map(len, ["", *heading.split(), *cells]))
        for heading, *cells in zip(given.header, *given.rows, strict=True)
    ]
    is_tight = crowded and sum(min(one, SHORT) + 2 for one in widths) > width
    for column, heading in enumerate(given.header):
        numeric = given.is_numeric(column)
        whole = (
            numeric and widths[column] <= NUMBER
            if is_tight
            else not numeric and widths[column] <= SHORT
        )
        table.add_column(
            plain(heading.replace(" ", "\n") if crowded and numeric else heading),
            justify="right" if numeric else "left",
            overflow="fold",
            no_wrap=whole,
        )
    for number, row in enumerate(given.rows):
        table.add_row(*map(plain, row), style="bold" * (number == given.marked))
    return table
