"""Numbers in cells: decimal points or commas, fractions, ranges, and values under a limit."""

import re
from collections.abc import Iterable
from enum import IntEnum
from functools import lru_cache
from math import isfinite, nan
from typing import NamedTuple

from studies.inputs import units
from studies.inputs.reading.dates import is_date
from studies.inputs.reading.files.markup import NOT_CALCULATED
from studies.inputs.reading.files.sheet import Cell, Percent
from studies.inputs.reading.source import Source

_DECIMAL = r"[-+]?(?:\d{1,3}(?:[ ']\d{3})+(?!\d)|\d+|(?=[.,]\d))(?:[.,]\d+)*\.?(?:[eE][-+]?\d+)?"
_NUMBER = rf"{units.FRACTION}|{_DECIMAL}"
_CELL = re.compile(
    rf"'?(<=?|≤)? ?({_NUMBER})(?: ?(?:mm|cm|in\.?|\")? ?(?:-|—|to|\.\.\.?) ?({_NUMBER}))?"
    r" ?([%°\"A-Za-z][^()]*)?"
)
_UNIT = re.compile(
    r'|[mc]m|m|in\.?|inch(es)?|"|ft|m?v( ?(vs\.? ?)?(cse|sce))?|(° ?|deg ?)[cfk]?|ppm|pcy|kg/m\^?3|'
    r"lbs?/(yd\^?3|cy)|y(ea)?rs?|days?|weeks?|months?|% ?(.*(binder|cement|concrete|sample))?",
    re.IGNORECASE,
)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*")
_GAP = re.compile(
    r"[-—?/.*_=]+|n/?\.?a\.?|#n/a|nan|null|none|missing|n\.?d\.?|b\.?d\.?l\.?|< ?(lod|loq|dl)",
    re.IGNORECASE,
)
_DAMAGED = re.compile(
    r"#[A-Z][A-Z/0 ]*[!?]|#{3,}|Err:\d+|[^\w#]*\d[\d\W]*|.*\d[;\t|] ?-?\d.*|"
    r"((ca?|approx)\. ?|(ca|approx|about|circa) )[-\d.,]+( ?\w\w)?|[>≥~≈] ?[-\d.,]+ ?\w\w",
    re.IGNORECASE,
)


class Kind(IntEnum):
    """Those from `NUMBER` on make a row one of data."""

    EMPTY = 0
    GAP = 1
    TEXT = 2
    NUMBER = 3
    DATE = 4
    DAMAGED = 5
    """Like (120), ca. 22 or #DIV/0!, which must not pass for a label."""


class Reading(NamedTuple):
    value: float
    """The middle of a range, or the detection limit."""
    is_range: bool = False
    is_limit: bool = False
    unit: str = ""
    is_fraction: bool = False


@lru_cache(maxsize=100_000)
def kind_of(cell: Cell) -> Kind:
    if not isinstance(cell, str):
        return Kind.NUMBER
    if not cell or _GAP.fullmatch(cell):
        return Kind.GAP if cell else Kind.EMPTY
    if len(cell) > 60:
        return Kind.TEXT
    if is_date(cell):
        return Kind.DATE
    if (match := _CELL.fullmatch(cell)) and _UNIT.fullmatch(match[4] or ""):
        return Kind.NUMBER
    return Kind.DAMAGED if _DAMAGED.fullmatch(cell) else Kind.TEXT


def _decimal_mark(number: str) -> str:
    """The mark that this number shows to be the decimal one; empty if it shows none."""
    marks = re.findall("[.,]", number)
    if not marks or _GROUPED.fullmatch(number):
        return ".,".replace(marks[0], "") if len(marks) > 1 else ""
    return str(marks[-1])


class Numbers:
    """Reads a table's cells, with the decimal mark that the table as a whole shows."""

    def __init__(self, source: Source, separator: str, cells: Iterable[Cell]) -> None:
        self._source = source
        texts = (cell for cell in cells if isinstance(cell, str) and kind_of(cell) == Kind.NUMBER)
        matches = map(_CELL.fullmatch, texts)
        shown = {_decimal_mark(part) for m in matches if m for part in m.group(2, 3) if part} - {""}
        self._mark = shown.pop() if len(shown) == 1 else "" if shown or separator == ";" else "."
        if source.decimal:
            self._mark = "." if source.decimal == "point" else ","
        self._known: dict[str, Reading] = {}

    def read(self, cell: Cell) -> Reading:
        """Raises `ValueError`, with the rest of a sentence that begins with the cell."""
        if not isinstance(cell, str):
            return Reading(float(cell), unit="%" * isinstance(cell, Percent))
        if cell not in self._known:
            self._known[cell] = self._read(cell)
        return self._known[cell]

    def roughly(self, cell: Cell) -> float:
        """As evidence of what a column holds: never refused, and nan if it is no number."""
        if kind_of(cell) != Kind.NUMBER:
            return nan
        try:
            return self.read(cell).value
        except ValueError:
            plain = re.fullmatch(r"-?\d+[.,]\d{3}", str(cell))
            return float(plain[0].replace(",", ".")) if plain else nan

    def _read(self, cell: str) -> Reading:
        if cell == NOT_CALCULATED:
            raise ValueError(
                "is a formula with no result. Open the file in a spreadsheet, and save it."
            )
        is_day = is_date(cell) or re.fullmatch(r"\d+-[A-Z][a-z]{2}|[A-Z][a-z]{2}-\d+", cell)
        if is_day or len(cell) > 60 or not (match := _CELL.fullmatch(cell)):
            cause = " A spreadsheet may have turned a range like 1-5 into a date." * bool(is_day)
            raise ValueError(f"is not a number.{cause} Correct it or empty the cell.")
        parts = [part for part in match.group(2, 3) if part]
        ends = [self._value(part) for part in parts]
        if len(ends) == 2 and (ends[0] >= ends[1] or match[1]):
            raise ValueError("is not a range. Write it like 5-10.")
        is_fraction = any("/" in part for part in parts)
        return Reading(
            sum(ends) / len(ends), len(ends) == 2, bool(match[1]), match[4] or "", is_fraction
        )

    def _value(self, number: str) -> float:
        if "/" in number:
            if (part := units.fraction(number)) is None:
                raise ValueError("is not a fraction. Write it like 1 3/4.")
            return part
        mark = _decimal_mark(number)
        if not mark and (grouped := _GROUPED.fullmatch(number)):
            mark = self._mark
            if grouped[1] != mark and not self._source.decimal:
                point, comma = (self._source.option("decimal", name) for name in ("point", "comma"))
                raise ValueError(
                    f"may have a decimal mark or a thousands mark. Give {point} or {comma}."
                )
        whole, _, fraction = (
            number.rpartition(mark) if mark and mark in number else (number, "", "")
        )
        if re.search("[.,]", whole) and not (_GROUPED.fullmatch(whole) and mark not in whole):
            raise ValueError("is not a number. Correct it or empty the cell.")
        value = float(re.sub("[ '.,]", "", whole) + f".{fraction}" * bool(fraction))
        if not isfinite(value):
            raise ValueError("is too large. Correct it.")
        return value


def rounding(cell: Cell) -> float:
    """How far a number may lie from what its cell shows."""
    digits = re.search(r"[.,](\d+)", cell if isinstance(cell, str) else f"{cell:.12g}")
    return 0.5 * 10.0 ** -len(digits[1] if digits else "")
