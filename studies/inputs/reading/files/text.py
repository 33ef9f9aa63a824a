"""A text file as a sheet."""

import csv
import re
from collections.abc import Iterator

from studies.inputs import text_files
from studies.inputs.reading.files.sheet import Sheet, check_size, evened
from studies.inputs.reading.source import Source


def text_sheet(source: Source) -> Sheet:
    text, code_page = text_files.decode(source.data, source.name, source.encoding)
    if code_page:
        source.doubt(
            f"is not UTF-8 and was read as {code_page}. Numbers are not affected; if names look "
            f"wrong, give the code page, like {source.option('encoding', 'cp1250')}.",
            joint=" ",
        )
    check_size(source, "", text.count("\n") + 1, 1)
    lines = text.replace("\ufeff", "").split("\n")  # files joined end to end have a mark each
    declared = re.fullmatch(r'"?sep=(.)"?\s*', lines[0], re.IGNORECASE)
    separator = declared[1] if declared else _separator(lines, source.decimal == "comma")
    lines[0] = "" if declared else lines[0]
    rows, width = [], 0
    for row in _spaced(lines) if separator == " " else _separated(source, lines, separator):
        if len(row) > width:
            check_size(source, "", len(lines), width := len(row))
        rows.append(row)
    return Sheet("", evened(rows), separator, [len(row) for row in rows])


def _spaced(lines: list[str]) -> Iterator[list[str]]:
    word = r'"[^"]*"|\S+(?: [(\[][^)\]]*[)\]])?'
    aligned = any(re.search(r"\S  +\S.*[A-Za-z]", line[:500]) for line in lines[:200])
    for line in lines:
        in_columns = aligned and re.search("[A-Za-z].*  ", line[:500])
        cells = re.split(r"  +", line.strip()) if in_columns else re.findall(word, line)
        yield [cell.strip('"') for cell in cells]


def _separated(source: Source, lines: list[str], separator: str) -> Iterator[list[str]]:
    """A row for each line, so that messages can name it."""
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=separator, skipinitialspace=True)
    swallowed, done = re.compile(r"\n.*\d" + re.escape(separator)), 0
    try:
        for row in reader:
            taken = reader.line_num - done
            if taken > 4 or (taken > 1 and any(map(swallowed.search, row))):
                raise csv.Error
            yield from [row, *[[]] * (taken - 1)]
            done = reader.line_num
    except csv.Error:
        raise source.error(
            f"line {done + 1} opens a quote that is not closed. Remove it."
        ) from None


def _separator(lines: list[str], decimal_comma: bool) -> str:
    """The first kind that most lines of numbers have. A lone column has none."""
    bare = [re.sub(r'"[^"]*"', _unquoted, line[:2000]).strip(" ") for line in lines[:2000]]
    data = [line for line in bare if re.search(r"\d", line)]
    data = [line for line in data if not _is_prose(line)] or data
    for separator in "\t;|,":
        having = [line for line in data if separator in line]
        if 2 * len(having) > len(data) and not (
            separator == "," and _are_decimal(bare, having, decimal_comma)
        ):
            return separator
    spaced = sum(bool(re.search(r"\d\s+[-<]?[\d.]", line)) for line in data)
    return " " if 2 * spaced > len(data) else "\t"


def _unquoted(quoted: re.Match[str]) -> str:
    """Stands for a cell in quotes, with a digit if that is a number."""
    return "x" if re.search("[A-Za-z]{3}", quoted[0]) else "x0"


def _is_prose(line: str) -> bool:
    fields = re.split("[\t;|,]", line)
    has_number = any(re.fullmatch(r" *[-+<]?[\d.]+ *", field) for field in fields)
    return not has_number and (
        len(re.findall("[A-Za-z]{2,}", fields[0])) > 2 or (len(fields) == 1 and ": " in line)
    )


def _are_decimal(lines: list[str], with_commas: list[str], known: bool) -> bool:
    """Whether the commas are those of a lone column, or of columns parted by spaces."""
    rows = [line for line in with_commas if line[0] in "-+0123456789"]
    if not rows:
        return False
    above = [line for line in lines[: lines.index(rows[0])] if re.search("[A-Za-z]", line)]
    if all(re.fullmatch(r"[-+]?\d+,\d+", line) for line in rows):
        return "," not in above[-1] if above else known
    return all(re.fullmatch(r"([-<+]?\d+(,\d+)?\s+)+[-<+]?\d+(,\d+)?", line) for line in rows)
