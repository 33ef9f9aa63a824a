"""Sheets and cells. Numbers go in as numbers, and text never as a formula or a link."""

import io
import re
import textwrap
from collections.abc import Sequence
from math import isfinite
from typing import Any

import xlsxwriter

from studies.outputs.words import Number
from studies.outputs.workbook.columns import Column

ROWS = 1_048_575
"""Under the headings of one sheet; a longer table goes on in another."""
NAME = 31
_LOOKS: dict[str, dict[str, Any]] = {
    "heading": {"bold": True, "font_size": 13, "font_color": "#174A6E"},
    "header": {"bold": True, "text_wrap": True, "bottom": 1, "bg_color": "#E9F2F9"},
    "text": {"text_wrap": True, "valign": "top"},
    "share": {"num_format": "0.0#%"},
    "whole": {"num_format": "#,##0"},
    "decimal": {"num_format": "0.00#"},
    "small": {"num_format": "0.00E+00"},
    "plain": {},
    "input": {"num_format": "0.00%", "font_color": "#0000FF", "bg_color": "#FFF6E0"},
}


class Book:
    def __init__(self, file: io.BytesIO, title: str) -> None:
        options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
        self.workbook = xlsxwriter.Workbook(file, options)
        self.workbook.set_properties({"title": _printable(title)[:250]})
        self.looks = {name: self.workbook.add_format(look) for name, look in _LOOKS.items()}

    def sheet(self, wanted: str) -> Any:
        """Under the nearest name that Excel allows."""
        wanted = textwrap.shorten(wanted, NAME, placeholder="") or wanted
        words = re.sub(r"[\[\]:*?/\\'\"]", " ", _printable(wanted)).split()
        stem = " ".join(words).encode("utf-16-le")[: 2 * NAME].decode("utf-16-le", "ignore").strip()
        taken = {sheet.name.lower() for sheet in self.workbook.worksheets()}
        names = (f"{stem[: NAME - 4]} {n}" if n > 1 else stem for n in range(1, 1000))
        return self.workbook.add_worksheet(next(n for n in names if n.lower() not in taken))

    def table(self, name: str, columns: Sequence[Column]) -> Any:
        """Returns its first sheet."""
        sheets = []
        for start in range(0, max(len(columns[0].values), 1), ROWS):
            sheets.append(sheet := self.sheet(name))
            for place, column in enumerate(columns):
                self.column(
                    sheet, place, column._replace(values=column.values[start : start + ROWS])
                )
            sheet.freeze_panes(1, 1)
            sheet.set_row(0, 15 * min(1 + max(len(one.heading) for one in columns) // 15, 5))
        return sheets[0]

    def column(self, sheet: Any, place: int, column: Column) -> None:
        texts = [one for one in column.values[:200] if type(one) is str]
        longest = max((len(line) for text in texts for line in text.split("\n")), default=0)
        sheet.set_column(place, place, min(max(longest + 2, 16), 70))
        self.write(sheet, 0, place, column.heading, "header")
        for row, value in enumerate(column.values, start=1):
            self.write(sheet, row, place, value, "share" * column.is_share)

    def write(self, sheet: Any, row: int, column: int, value: object, look: str = "") -> None:
        if isinstance(value, Number):
            look, value = "share" if value.is_share else look, value.value
        if isinstance(value, bool):
            sheet.write_boolean(row, column, value)
        elif isinstance(value, int | float):
            if isfinite(value):
                sheet.write_number(row, column, value, self.looks[_look(value, look)])
        elif value is not None and value != "–":
            sheet.write_string(row, column, _printable(str(value)), self.looks[look or "text"])

    def close(self) -> None:
        self.workbook.close()


def _look(value: float, look: str) -> str:
    if look != "input" and 0 < abs(value) < (1e-4 if look else 0.01):
        return "small" if abs(value) < 1e-4 else "plain"
    return look or ("whole" if abs(value) >= 1000 else "plain" if value % 1 == 0 else "decimal")


def _printable(text: str) -> str:
    """xlsxwriter takes text that begins with <r> and ends with </r> for its own markup."""
    shown = re.sub(r"[\x00-\x09\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]", " ", text)[:32_000]
    return shown + " " * (shown.startswith("<r>") and shown.endswith("</r>"))
