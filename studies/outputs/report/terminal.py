"""The opening of a report, in the terminal."""

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from studies.outputs.report.story import Story, TextTable

ROOMY = 6
"""With more columns, headings get a word to a line, so that none is broken."""


def plain(text: str, style: str = "") -> Text:
    """A user's text, with no markup read from it and no control characters."""
    return Text("".join(c if c.isprintable() or c == "\n" else " " for c in text), style)


def show(story: Story, console: Console) -> None:
    console.print(plain(story.title, "bold"), end="\n\n")
    for finding in story.findings:
        console.print(plain(finding))
    if story.table:
        console.print(table_of(story.table))
    if story.key:
        console.print(plain(story.key, "dim"))
    if story.code:
        console.print(plain(f"\n{story.code}"), soft_wrap=True)


def table_of(given: TextTable) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    crowded = len(given.header) > ROOMY
    for column, heading in enumerate(given.header):
        numeric = given.numeric_from is not None and column >= given.numeric_from
        whole = not numeric and max((len(row[column]) for row in given.rows), default=0) <= 24
        table.add_column(
            plain(heading.replace(" ", "\n") if crowded else heading),
            justify="right" if numeric else "left",
            overflow="fold",
            no_wrap=whole,
        )
    for row in given.rows:
        table.add_row(*map(plain, row))
    return table
