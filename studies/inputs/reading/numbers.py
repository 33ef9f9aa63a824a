"""Numbers in cells: decimal points or commas, ranges, and values under a detection limit."""

import re
from collections.abc import Iterable
from math import isfinite
from typing import NamedTuple

from studies.inputs.reading.sheets import Cell, Sheet
from studies.inputs.reading.source import Source

_NUMBER = r"[-+]?(?:\d{1,3}(?:[ ']\d{3})+(?!\d)|\d+|(?=[.,]\d))(?:[.,]\d+)*\.?(?:[eE][-+]?\d+)?"
_UNIT = r"[%°\"A-Za-z][^()]*"
_CELL = re.compile(rf"'?(<=?|≤)? ?({_NUMBER})(?: ?(?:-|—|to|\.\.\.?) ?({_NUMBER}))? ?({_UNIT})?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*")
_GAP = re.compile(
    r"|[-—?/.]+|n/?\.?a\.?|#n/a|nan|null|none|missing|n\.?d\.?|b\.?d\.?l\.?|< ?(lod|loq|dl)",
    re.IGNORECASE,
)


class Reading(NamedTuple):
    value: float
    """The middle of a range, or the detection limit."""
    is_range: bool = False
    is_limit: bool = False
    unit: str = ""


def is_gap(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_GAP.fullmatch(cell))


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or bool(_CELL.fullmatch(cell))


def _decimal_mark(number: str) -> str:
    """The mark that this number shows to be the decimal one; empty if it shows none."""
    marks = re.findall("[.,]", number)
    if not marks or _GROUPED.fullmatch(number):
        return ".,".replace(marks[0], "") if len(marks) > 1 else ""
    return str(marks[-1])


class Numbers:
    """Reads a table's cells, with the decimal mark that the table as a whole shows."""

    def __init__(self, source: Source, sheet: Sheet, cells: Iterable[Cell]) -> None:
        self._source, self._sheet = source, sheet
        matches = (_CELL.fullmatch(cell) for cell in cells if isinstance(cell, str))
        shown = {_decimal_mark(part) for m in matches if m for part in m.group(2, 3) if part} - {""}
        self._mark = (
            shown.pop() if len(shown) == 1 else "" if shown or sheet.separator == ";" else "."
        )
        if source.decimal:
            self._mark = "." if source.decimal == "point" else ","

    def read(self, cell: Cell, row: int, heading: str) -> Reading:
        if isinstance(cell, float):
            return Reading(cell)
        where = f'{self._sheet.where(row)}, under "{heading}": "{cell[:40]}"'
        if not (match := _CELL.fullmatch(cell)):
            date = re.search(r"^\d+[-/.]\d+[-/.]\d+", cell)
            cause = " A spreadsheet may have turned a range like 1-5 into a date." if date else ""
            raise self._source.error(
                f"{where} is not a number.{cause} Correct it or empty the cell."
            )
        ends = [self._value(part, where) for part in match.group(2, 3) if part]
        if len(ends) == 2 and (ends[0] >= ends[1] or match[1]):
            raise self._source.error(f"{where} is not a range. Write it like 5-10.")
        return Reading(sum(ends) / len(ends), len(ends) == 2, bool(match[1]), match[4] or "")

    def _value(self, number: str, where: str) -> float:
        mark = _decimal_mark(number)
        if not mark and (grouped := _GROUPED.fullmatch(number)):
            mark = self._mark
            if grouped[1] != mark and not self._source.decimal:
                point, comma = (self._source.option("decimal", name) for name in ("point", "comma"))
                raise self._source.error(
                    f"{where} may have a decimal mark or a thousands mark. Give {point} or {comma}."
                )
        whole, _, fraction = (
            number.rpartition(mark) if mark and mark in number else (number, "", "")
        )
        if re.search("[.,]", whole) and not (_GROUPED.fullmatch(whole) and mark not in whole):
            raise self._source.error(f"{where} is not a number. Correct it or empty the cell.")
        value = float(re.sub("[ '.,]", "", whole) + f".{fraction}" * bool(fraction))
        if not isfinite(value):
            raise self._source.error(f"{where} is too large. Correct it.")
        return value
