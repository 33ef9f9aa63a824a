"""The sheets of an xlsx, ods or xls file, with each cell as it is shown."""

import io
import struct
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import replace
from typing import Any
from xml.parsers.expat import ExpatError

from studies.inputs import limits
from studies.inputs.errors import InputError, suggest
from studies.inputs.reading.files.markup import Markup, is_percentage, ods_markup, xlsx_markup
from studies.inputs.reading.files.sheet import Area, Percent, Sheet, check_size, evened
from studies.inputs.reading.source import Source

ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, ExpatError, struct.error, AssertionError),
    *(EOFError, LookupError, OverflowError, RuntimeError, ValueError),
)


def workbook_sheets(source: Source) -> list[Sheet]:
    from python_calamine import CalamineError
    from xlrd import XLRDError
    from xlrd.compdoc import CompDocError

    try:
        return list(_zipped(source) if source.data.startswith(ZIP) else _old_excel(source))
    except InputError:
        raise
    except (CalamineError, XLRDError, CompDocError, *_DAMAGE) as error:
        remedy = "Remove any password, and save it again as xlsx or CSV."
        raise source.error(f"is not a workbook that can be read ({error}). {remedy}") from None


def _wanted(source: Source, visible: dict[str, bool]) -> list[str]:
    if source.sheet is None:
        hidden = [name for name in visible if not visible[name]]
        source.notes.extend(f'The hidden sheet "{name}" was not read.' for name in hidden)
        return [name for name in visible if visible[name]]
    if chosen := [name for name in visible if name.lower() == source.sheet.lower()]:
        return chosen
    raise source.error(f'has no sheet "{source.sheet}". {suggest(source.sheet, visible)}')


def _zipped(source: Source) -> Iterator[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        if sum(item.file_size for item in archive.infolist()) > 4 * limits.TABLE_FILE_BYTES:
            raise source.error("is too large once unpacked. Keep only the table itself.")
        is_ods, cells = "content.xml" in archive.namelist(), 0
        if not is_ods and "xl/workbook.xml" not in archive.namelist():
            raise source.error(
                "is neither xlsx nor ods. If it is a workbook, save it as xlsx; if it is a zip "
                "archive, unpack it and name the table inside."
            )
        markups = ods_markup(archive) if is_ods else {}
        for name, markup in markups.items():  # opening an ods file loads every sheet
            cells = check_size(source, name, markup.height, markup.width, cells)
        book = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
        visible = {
            about.name: about.visible == SheetVisibleEnum.Visible
            for about in book.sheets_metadata
            if about.typ == SheetTypeEnum.WorkSheet
        }
        for name in _wanted(source, visible):
            markup = markups[name] if is_ods else xlsx_markup(archive, name)
            if not is_ods:
                cells = check_size(source, name, markup.height, markup.width, cells)
            rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            yield _as_shown(Sheet(name, evened(_padded(rows, markup))), markup)


def _padded(rows: list[list[Any]], markup: Markup) -> list[list[Any]]:
    """An error in the last row or column is no value to calamine."""
    rows += [[] for _ in range(markup.height - len(rows))]
    return [[*row, *[""] * (markup.width - len(row))] for row in rows]


def _as_shown(sheet: Sheet, markup: Markup) -> Sheet:
    def places(cells: Area) -> Iterator[tuple[int, int]]:
        for row in range(cells.top, cells.bottom + 1):
            yield from ((row, column) for column in range(cells.left, cells.right + 1))

    for cells in markup.percentages:
        for row, column in places(cells):
            if isinstance(stored := sheet.rows[row][column], float):
                sheet.rows[row][column] = _percent(stored)
    for cells, error in markup.errors:
        for row, column in places(cells):
            sheet.rows[row][column] = error
    return replace(sheet, merged=markup.merged)


def _percent(stored: float) -> Percent:
    return Percent(f"{100 * stored:.14g}")


def _old_excel(source: Source) -> Iterator[Sheet]:
    import xlrd

    options = {"formatting_info": True, "on_demand": True, "ragged_rows": True}
    book = xlrd.open_workbook(file_contents=source.data, logfile=io.StringIO(), **options)
    formats = [book.format_map.get(style.format_key) for style in book.xf_list]
    percent = {k for k, one in enumerate(formats) if one and is_percentage(one.format_str or "")}

    def shown(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#VALUE!")
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return moment.time() if cell.value < 1 else moment if cell.value % 1 else moment.date()
        if cell.ctype == xlrd.XL_CELL_NUMBER and cell.xf_index in percent:
            return _percent(cell.value)
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    def filled(values: list[Any]) -> int:
        return max((k + 1 for k, value in enumerate(values) if value != ""), default=0)

    cells, visible = 0, {sheet.name: not sheet.visibility for sheet in book.sheets()}
    for sheet in map(book.sheet_by_name, _wanted(source, visible)):
        lengths = [filled(sheet.row_values(k)) for k in range(sheet.nrows)]
        height = filled([length or "" for length in lengths])
        cells = check_size(source, sheet.name, height, max(lengths, default=0), cells)
        rows = [[*map(shown, sheet.row_slice(k, 0, lengths[k]))] for k in range(height)]
        merged = [Area(r, c, rows - 1, columns - 1) for r, rows, c, columns in sheet.merged_cells]
        yield Sheet(sheet.name, evened(rows), merged=merged)
