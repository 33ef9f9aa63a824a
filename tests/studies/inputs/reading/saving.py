"""Rows of cells saved as the files that people bring."""

import csv
import datetime
import io
import zipfile
from xml.sax.saxutils import escape

import openpyxl
import xlwt

from studies.inputs.reading.source import Source

SPAN = object()
"""A cell that is merged with the one at its left."""


class Shown(float):
    """A percentage, which a workbook stores as a share."""


def source(data, **options):
    return Source("table", data.encode() if isinstance(data, str) else data, **options)


def _spans(row):
    """The first and the last column of each merged run."""
    for k, cell in enumerate(row):
        if cell is not SPAN and row[k + 1 : k + 2] == [SPAN]:
            yield k, next(j for j in range(k, len(row)) if row[j + 1 : j + 2] != [SPAN])


def _cells(rows):
    for r, row in enumerate(rows):
        yield from ((r, k, cell) for k, cell in enumerate(row) if cell not in (SPAN, ""))


def _bytes(book):
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def xlsx(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for r, k, cell in _cells(rows):
            made = sheet.cell(r + 1, k + 1, cell / 100 if isinstance(cell, Shown) else cell)
            if isinstance(cell, Shown):
                made.number_format = "0.00%"
        for r, row in enumerate(rows, start=1):
            for first, last in _spans(list(row)):
                sheet.merge_cells(None, r, first + 1, r, last + 1)
    return _bytes(book)


def xls(sheets):
    book = xlwt.Workbook()
    percent, day = (xlwt.easyxf(num_format_str=form) for form in ("0.000%", "yyyy-mm-dd"))
    for name, rows in sheets.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for r, row in enumerate(rows):
            for first, last in _spans(list(row)):
                sheet.merge(r, r, first, last)
        for r, k, cell in _cells(rows):
            if isinstance(cell, Shown):
                sheet.write(r, k, cell / 100, percent)
            else:
                sheet.write(r, k, cell, *[day] * isinstance(cell, datetime.date))
    return _bytes(book)


def ods_of(tables):
    """From the XML of its tables."""
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>{tables}"
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return saved.getvalue()


def ods(sheets):
    def cell_of(cell, span):
        if cell is SPAN:
            return "<table:covered-table-cell/>"
        if isinstance(cell, str):
            kind = 'office:value-type="string"' * bool(cell)
        elif isinstance(cell, datetime.date):
            kind = f'office:value-type="date" office:date-value="{cell}"'
        elif isinstance(cell, Shown):
            kind = f'office:value-type="percentage" office:value="{cell / 100}"'
        else:
            kind = f'office:value-type="float" office:value="{cell}"'
        text = f"<text:p>{escape(str(cell))}</text:p>" * bool(kind)
        return f'<table:table-cell {kind} table:number-columns-spanned="{span}">{text}</table:table-cell>'

    def row_of(row):
        spans = {first: last - first + 1 for first, last in _spans(list(row))}
        cells = "".join(cell_of(cell, spans.get(k, 1)) for k, cell in enumerate(row or [""]))
        return f"<table:table-row>{cells}</table:table-row>"

    return ods_of(
        "".join(
            f'<table:table table:name="{name}">{"".join(map(row_of, rows))}</table:table>'
            for name, rows in sheets.items()
        )
    )


def text(rows, separator=",", mark=".", padded=True, **options):
    def written(cell):
        if isinstance(cell, int | float):
            return f"{cell:.12g}".replace(".", mark) + "%" * isinstance(cell, Shown)
        return "" if cell is SPAN else str(cell)

    width, saved = max(map(len, rows)) * padded, io.StringIO()
    writer = csv.writer(saved, delimiter=separator, **options)
    writer.writerows([*map(written, row), *[""] * (width - len(row))] for row in rows)
    return saved.getvalue()
