"""The sheets that a user asked for."""

from studies.inputs.reading.files.sheet import Sheet
from studies.inputs.reading.files.text import text_sheet
from studies.inputs.reading.files.workbook import OLD_EXCEL, ZIP, workbook_sheets
from studies.inputs.reading.source import Source


def sheets(source: Source) -> list[Sheet]:
    if source.data.startswith((ZIP, OLD_EXCEL)):
        found = workbook_sheets(source)
    elif source.sheet:
        raise source.error(f'is a text file, and has no sheet "{source.sheet}". Leave that out.')
    else:
        found = [text_sheet(source)]
    found = [sheet for sheet in found if any(cell != "" for row in sheet.rows for cell in row)]
    if not found:
        raise source.error("is empty. Is it the right file?")
    return found
