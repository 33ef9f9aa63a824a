"""What the XML of an xlsx or ods file says besides its values, read as a stream.

calamine reads the values. It lays a sheet out whole, however empty; it drops formats; and it gives
an error, or a formula that was never calculated, as an empty cell. So the markup is read first.
"""

import posixpath
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from xml.parsers import expat
from zipfile import ZipFile

from studies.inputs.reading.files.sheet import Area, area, place

NOT_CALCULATED = "#NOT CALCULATED!"
Attributes = dict[str, str]


@dataclass
class Markup:
    height: int = 0
    width: int = 0
    percentages: list[Area] = field(default_factory=list)
    errors: list[tuple[Area, str]] = field(default_factory=list)
    merged: list[Area] = field(default_factory=list)

    def reach(self, cells: Area) -> None:
        self.height = max(self.height, cells.bottom + 1)
        self.width = max(self.width, cells.right + 1)


def is_percentage(number_format: str) -> bool:
    """A % in quotes or after a backslash is only shown, and does not scale the number."""
    return "%" in re.sub(r'"[^"]*"|[\\_*].|\[[^\]]*\]', "", number_format)


def _stream(
    archive: ZipFile,
    name: str,
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] = lambda _: None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Calls back with the names of tags less their prefixes."""

    def refuse(*_: object) -> None:
        raise ValueError("its XML declares entities")

    parser = expat.ParserCreate()
    parser.buffer_text, parser.EntityDeclHandler = True, refuse
    parser.StartElementHandler = lambda tag, given: start(tag.rpartition(":")[2], given)
    parser.EndElementHandler = lambda tag: end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = text
    with archive.open({one.lower(): one for one in archive.namelist()}[name.lower()]) as file:
        parser.ParseFile(file)


def _elements(archive: ZipFile, name: str) -> list[tuple[str, Attributes]]:
    found: list[tuple[str, Attributes]] = []
    _stream(archive, name, lambda tag, given: found.append((tag, given)))
    return found


def xlsx_markup(archive: ZipFile, sheet: str) -> Markup:
    about = next(
        given
        for tag, given in _elements(archive, "xl/workbook.xml")
        if tag == "sheet" and given.get("name") == sheet
    )
    link = next(value for key, value in about.items() if key.endswith(":id"))
    links = _elements(archive, "xl/_rels/workbook.xml.rels")
    target = next(given["Target"] for _, given in links if given.get("Id") == link)
    path = target if target.startswith("xl/") else posixpath.join("/xl", target)
    reader = _XlsxSheet(_percent_styles(archive))
    _stream(archive, posixpath.normpath(path).lstrip("/"), reader.start, reader.end, reader.text)
    return reader.markup


def _percent_styles(archive: ZipFile) -> set[str]:
    formats, styles, part = {"9": "0%", "10": "0.00%"}, [], ""
    has_styles = "xl/styles.xml" in archive.namelist()
    for tag, given in _elements(archive, "xl/styles.xml") if has_styles else ():
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            part = tag
        elif (part, tag) == ("numFmts", "numFmt"):
            formats[given["numFmtId"]] = given.get("formatCode", "")
        elif (part, tag) == ("cellXfs", "xf"):
            styles.append(given.get("numFmtId", "0"))
    return {str(k) for k, style in enumerate(styles) if is_percentage(formats.get(style, ""))}


class _XlsxSheet:
    def __init__(self, percent_styles: set[str]) -> None:
        self.markup, self._percent_styles = Markup(), percent_styles
        self._row = self._column = -1
        self._cell: Attributes = {}
        self._parts: dict[str, str] = {}
        self._tag = ""

    def start(self, tag: str, given: Attributes) -> None:
        self._tag = tag
        if tag == "c":
            self._row, self._column = place(given.get("r", "")) or (self._row, self._column + 1)
            self._cell, self._parts = given, {}
        elif tag == "row":
            self._row, self._column = int(given.get("r", self._row + 2)) - 1, -1
        elif tag in ("f", "v", "is"):
            self._parts[tag] = ""
        elif tag == "mergeCell" and (cells := area(given.get("ref", ""))):
            self.markup.merged.append(cells)

    def text(self, text: str) -> None:
        if self._tag == "v":
            self._parts["v"] += text.strip()

    def end(self, tag: str) -> None:
        if tag != "c" or not self._parts:
            return
        here, kind = Area(self._row, self._column, self._row, self._column), self._cell.get("t")
        self.markup.reach(here)
        if kind == "e":
            self.markup.errors.append((here, self._parts.get("v") or "#VALUE!"))
        elif "f" in self._parts and not self._parts.get("v") and kind != "str":
            self.markup.errors.append((here, NOT_CALCULATED))
        elif self._cell.get("s") in self._percent_styles:
            self.markup.percentages.append(here)


def ods_markup(archive: ZipFile) -> dict[str, Markup]:
    reader = _OdsContent()
    _stream(archive, "content.xml", reader.start, reader.end)
    return reader.sheets


class _OdsContent:
    def __init__(self) -> None:
        self.sheets: dict[str, Markup] = {}
        self._markup = Markup()
        self._row = self._rows = self._column = 0

    def start(self, tag: str, given: Attributes) -> None:
        def count(name: str) -> int:
            return max(int(given.get(f"table:number-{name}", 1)), 1)

        if tag == "table":
            self._markup = self.sheets.setdefault(given.get("table:name", ""), Markup())
            self._row = 0
        elif tag == "table-row":
            self._rows, self._column = count("rows-repeated"), 0
        elif tag in ("table-cell", "covered-table-cell"):
            row, column, markup = self._row, self._column, self._markup
            self._column += count("columns-repeated")
            here = Area(row, column, row + self._rows - 1, self._column - 1)
            if (kind := given.get("office:value-type")) or "table:formula" in given:
                markup.reach(here)
            if given.get("calcext:value-type") == "error":
                markup.errors.append((here, "#ERROR!"))
            elif kind == "percentage":
                markup.percentages.append(here)
            rows, columns = count("rows-spanned"), count("columns-spanned")
            if rows * columns > 1:
                markup.merged.append(Area(row, column, row + rows - 1, column + columns - 1))

    def end(self, tag: str) -> None:
        if tag == "table-row":
            self._row += self._rows
