"""From a text file or a workbook to rows of cells."""

import csv
import datetime
import io
import re
import zipfile
import zlib
from dataclasses import dataclass
from functools import lru_cache

from studies.inputs import limits, text_files, units
from studies.inputs.errors import InputError, suggest
from studies.inputs.reading.source import Source

Cell = str | float
"""Text is trimmed, and empty for an empty cell. Only a workbook has floats."""

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\xad"))


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: list[list[Cell]]
    """All of one length."""
    separator: str = ""
    has_percent_format: bool = False

    def where(self, row: int) -> str:
        return f'sheet "{self.name}", row {row + 1}' if self.name else f"line {row + 1}"


def sheets(source: Source) -> list[Sheet]:
    found = _workbook(source) if source.data.startswith((_ZIP, _OLD_EXCEL)) else [_text(source)]
    found = [sheet for sheet in found if any(cell != "" for row in sheet.rows for cell in row)]
    if not found:
        raise source.error("is empty. Is it the right file?")
    if source.sheet is None:
        return found
    names = [sheet.name for sheet in found if sheet.name]
    if chosen := [sheet for sheet in found if sheet.name.lower() == source.sheet.lower()]:
        return chosen
    raise source.error(f'has no sheet "{source.sheet}". {suggest(source.sheet, names)}')


def _tidy(cell: object) -> Cell:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return float(cell)
    text = cell.isoformat() if isinstance(cell, datetime.date) else str(cell)
    if not text.isascii():
        text = units.tidy(text.translate(_INVISIBLE))
    return " ".join(text.split())


def _even(source: Source, rows: list[list[object]]) -> list[list[Cell]]:
    width, tidy = max(map(len, rows), default=0), lru_cache(100_000, typed=True)(_tidy)
    if width * len(rows) > limits.TABLE_CELLS:
        raise source.error(f"has over {limits.TABLE_CELLS:,} cells. Keep only the table itself.")
    return [[*map(tidy, row), *[""] * (width - len(row))] for row in rows]


def _workbook(source: Source) -> list[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    try:
        percent = source.data.startswith(_ZIP) and _has_percent_format(source)
        book, found = CalamineWorkbook.from_filelike(io.BytesIO(source.data)), []
        for about in book.sheets_metadata:
            if about.visible == SheetVisibleEnum.Visible or about.name == source.sheet:
                rows = book.get_sheet_by_name(about.name).to_python(skip_empty_area=False)
                found.append(
                    Sheet(about.name, _even(source, [[*row] for row in rows]), "", percent)
                )
            else:
                source.notes.append(f'The hidden sheet "{about.name}" was not read.')
    except InputError:
        raise
    except (
        CalamineError,
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        RuntimeError,
        ValueError,
    ) as error:
        remedy = "Remove any password, and save it again as xlsx or CSV."
        raise source.error(f"is not a workbook that can be read ({error}). {remedy}") from None
    return found


def _has_percent_format(source: Source) -> bool:
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        if sum(item.file_size for item in archive.infolist()) > 4 * limits.TABLE_FILE_BYTES:
            raise source.error("is too large once unpacked. Keep only the table itself.")
        styles = archive.read("xl/styles.xml") if "xl/styles.xml" in archive.namelist() else b""
    cells = b"".join(re.findall(rb"<cellXfs.*?</cellXfs>", styles, re.DOTALL))
    return bool(
        re.search(rb'numFmtId="(9|10)"', cells) or re.search(rb'formatCode="[0#.]+%', styles)
    )


def _text(source: Source) -> Sheet:
    text, code_page = text_files.decode(source.data, source.name, source.encoding)
    if code_page:
        option = source.option("encoding", "cp1250")
        source.doubts.append(
            f"{source.name} is not UTF-8 and was read as {code_page}. Numbers are not affected; if "
            f"names look wrong, give the code page, like {option}."
        )
    lines = text.split("\n")
    declared = re.fullmatch(r'"?sep=(.)"?\s*', lines[0], re.IGNORECASE)
    separator = declared[1] if declared else _separator(lines, source.decimal == "comma")
    lines[0] = "" if declared else lines[0]
    if separator == " ":
        word = r'"[^"]*"|\S+(?: [(\[][^)\]]*[)\]])?'
        aligned = any(re.search(r"\S  +\S.*[A-Za-z]", line) for line in lines)
        pieces = (
            re.split(r"  +", line.strip())
            if aligned and re.search("[A-Za-z].*  ", line)
            else re.findall(word, line)
            for line in lines
        )
        return Sheet("", _even(source, [[cell.strip('"') for cell in row] for row in pieces]), " ")
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=separator, skipinitialspace=True)
    rows: list[list[object]] = []
    try:
        for row in reader:
            if reader.line_num - len(rows) > 4 or any(
                re.search(r"\n.*\d" + re.escape(separator), c) for c in row if "\n" in c
            ):
                raise csv.Error
            rows += [[*row], *[[]] * (reader.line_num - len(rows) - 1)]
    except csv.Error:
        raise source.error(
            f"line {len(rows) + 1} opens a quote that is not closed. Remove it."
        ) from None
    return Sheet("", _even(source, rows), separator)


def _separator(lines: list[str], decimal_comma: bool) -> str:
    """The first kind that most lines with digits have. A lone column has none."""
    bare = [re.sub(r'"[^"]*"', "x0", line).strip(" ") for line in lines[:2000]]
    data = [line for line in bare if re.search(r"\d", line)]
    for separator in "\t;|,":
        having = [line for line in data if separator in line]
        if 2 * len(having) > len(data) and not (
            separator == "," and _are_decimal(bare, having, decimal_comma)
        ):
            return separator
    spaced = sum(bool(re.search(r"\d\s+[-<]?[\d.]", line)) for line in data)
    return " " if 2 * spaced > len(data) else "\t"


def _are_decimal(lines: list[str], with_commas: list[str], known: bool) -> bool:
    """Whether the commas are those of a lone column, or of columns parted by spaces."""
    rows = [line for line in with_commas if line[0] in "-+0123456789"]
    if not rows:
        return False
    above = [line for line in lines[: lines.index(rows[0])] if re.search("[A-Za-z]", line)]
    if all(re.fullmatch(r"[-+]?\d+,\d+", line) for line in rows):
        return "," not in above[-1] if above else known
    return all(re.fullmatch(r"([-<+]?\d+(,\d+)?\s+)+[-<+]?\d+(,\d+)?", line) for line in rows)
