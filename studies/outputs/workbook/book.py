"""The workbook: the first page, then a sheet for each table of the report and of the CSV files."""

import io
from collections.abc import Mapping

import pandas as pd

from studies.inputs.case.tables import CaseTables
from studies.inputs.display import Display
from studies.outputs.report.outline import Bullets, Heading, Outline, Paragraph, Table
from studies.outputs.workbook.cash_flow import cash_flow_sheet
from studies.outputs.workbook.columns import Column, columns_of
from studies.outputs.workbook.sheets import Book

WIDTH = 88
"""Characters in a line of the first sheet."""


def render(
    outline: Outline, tables: Mapping[str, pd.DataFrame], display: Display, case: CaseTables | None
) -> bytes:
    book = Book(file := io.BytesIO(), outline.title)
    first, contents = book.sheet("Summary"), {}
    for block in (*outline.first_page, *outline.rest):
        if isinstance(block, Table):
            given = block.content
            columns = [
                Column(heading, [row[number] for row in given.rows], False)
                for number, heading in enumerate(given.header)
            ]
            short = "Ranking" if block.number == 1 else given.caption.partition(",")[0]
            name = book.table(f"{block.number} {short}", columns).name
            contents[name] = f"Table {block.number} of the report. {given.caption}"
    for name, table in tables.items():
        found = columns_of(table, display, case)
        if name == "cash_flow" and case and case.costs and len(table):
            sheet = cash_flow_sheet(book, table, found, case.costs.discount_rate)
            contents[sheet.name] = "What is paid in each year, discounted by formulas."
        elif len(table):
            sheet = book.table(name, list(found.values()))
            contents[sheet.name] = f"{name}.csv, in the report's units."

    lines = _opening(outline)
    lines += [
        ("Sheets", "heading"),
        *((f"{name}: {text}", "text") for name, text in contents.items()),
    ]
    first.set_column(0, 0, WIDTH)
    first.hide_gridlines(2)
    for row, (text, look) in enumerate(lines):
        book.write(first, row, 0, text, look)
        first.set_row(row, 15 * (1 + len(text) // WIDTH) + 9 * (look == "heading"))
    book.close()
    return file.getvalue()


def _opening(outline: Outline) -> list[tuple[str, str]]:
    """The first page's words and every warning, each with its look."""
    lines = []
    for block in outline.first_page:
        match block:
            case Heading(text):
                lines.append((text, "heading"))
            case Paragraph(text, kind) if kind != "warning":
                lines.append((text, "text"))
            case Bullets(items):
                lines += [(item, "text") for item in items]
    for block in outline.rest:
        if isinstance(block, Bullets) and block.kind == "warning":
            lines += [("Warnings", "heading"), *((item, "text") for item in block.items)]
    return lines
