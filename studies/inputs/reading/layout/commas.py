"""A text file whose commas may be both its separators and its decimal marks."""

from studies.inputs.errors import InputError
from studies.inputs.reading.layout.table import Column, Records, Table
from studies.inputs.reading.numbers import Kind


def past_headings(table: Table, records: Records) -> Column | None:
    """The column just past the end of the line of headings, if any record has a number there."""
    sheet = table.page.sheet
    if sheet.separator != "," or not table.heading_lines or table.across or table.page.chosen:
        return None
    width = max(sheet.lengths[line] for line in table.heading_lines)
    past = (column for column in table.columns if column.index == width)
    return next((one for one in past if (one.kinds[list(records)] == Kind.NUMBER).any()), None)


def decimal_commas(column: Column, records: Records, otherwise: str) -> InputError:
    record = next(k for k in records if column.kinds[k] == Kind.NUMBER)
    return column.table.page.source.error(
        f"{column.table.where(record)} has more numbers than there are headings. If commas are both "
        f"separators and decimal marks, save it with semicolons. {otherwise}"
    )
