"""The styles of the Word document. An engineer restyles the whole report by changing these."""

from typing import Any

from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt, RGBColor
from docx.text.run import Run

from studies.outputs.report.fitting import SIZES, TYPE, WIDTH

FIRST_PAGE = "First Page "
"""Before a style's name: the same in the size that makes the first page fit."""
TABLE = "Report Table"
BLUE, GREY, TINT, AMBER = "174A6E", "485562", "E9F2F9", "FFF6E0"
_TEXT = {
    "Body Text": (1.0, 0.5),
    "List Bullet": (1.0, 0.2),
    "Answer": (SIZES["answer"], 0.5),
    "Note": (SIZES["note"], 0.4),
    "Warning": (SIZES["note"], 0.0),
    "Code": (0.9, 0.6),
    "Table Text": (SIZES["table"], 0.0),
}
"""Each one's size and the space after it, as shares of the text's size."""


def element(tag: str, *children: Any, **attributes: object) -> Any:
    made = OxmlElement(f"w:{tag}", {qn(f"w:{name}"): str(v) for name, v in attributes.items()})
    made.extend(children)
    return made


def _fill(colour: str) -> Any:
    return element("shd", val="clear", color="auto", fill=colour)


def shade(item: Any, colour: str | None) -> None:
    """A cell, or a run of text."""
    if colour and isinstance(item, Run):
        item.element.get_or_add_rPr().append(_fill(colour))
    elif colour:
        item._tc.get_or_add_tcPr().append(_fill(colour))  # noqa: SLF001


def define(document: Any, first_type: float) -> None:
    styles = document.styles

    def style(name: str, size: float, after: float, base: str = "Normal", before: float = 0) -> Any:
        if name not in styles:
            styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles[base]
        one = styles[name]
        one.font.size, spacing = Pt(round(2 * size) / 2), one.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = (
            Pt(before),
            Pt(after),
            1.08,
        )
        return one

    style("Normal", TYPE, 0).font.name = "Arial"
    for name, (size, after) in _TEXT.items():
        if name in ("Answer", "Warning"):
            style(name, TYPE, 0).element.get_or_add_pPr().insert(
                0, _fill(TINT if name == "Answer" else AMBER)
            )
        before = 0.4 * (name in ("Note", "Warning"))
        style(name, size * TYPE, after * TYPE, before=before * TYPE)
        style(FIRST_PAGE + name, size * first_type, after * first_type, name, before * first_type)
    styles["Code"].font.name = "Courier New"
    for name, size, before in (
        ("Title", SIZES["title"], 0),
        ("Heading 1", 1.4, 16),
        ("Heading 2", 1.1, 11),
    ):
        one = style(name, size * TYPE, 3, before=before)
        one.font.bold, one.font.color.rgb = True, RGBColor.from_string(BLUE)
        for ours in one.element.xpath(".//w:rFonts | .//w:pBdr"):
            ours.getparent().remove(ours)
    style("Caption", SIZES["note"] * TYPE, 3, before=4)
    style("Figure", TYPE, 0).paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    stops = style("Footer", 8, 0).paragraph_format.tab_stops
    stops.clear_all()
    stops.add_tab_stop(Pt(WIDTH), WD_TAB_ALIGNMENT.RIGHT)
    for name in ("Caption", "Note", "Footer"):
        styles[name].font.color.rgb = RGBColor.from_string(GREY)
    _table(styles)


def _table(styles: Any) -> None:
    rules = (
        element(side, val="single", sz=4, space=0, color=colour)
        for side, colour in (("top", GREY), ("bottom", GREY), ("insideH", "D5DAE0"))
    )
    margins = (
        element(side, w=twips, type="dxa")
        for side, twips in (("top", 25), ("left", 70), ("bottom", 25), ("right", 70))
    )
    looks = element("tblPr", element("tblBorders", *rules), element("tblCellMar", *margins))
    styles.add_style(TABLE, WD_STYLE_TYPE.TABLE).element.append(looks)
