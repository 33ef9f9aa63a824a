"""The report as a Word document, with styles, captions and fields that Word can go on with."""

import datetime
import io
import re
from collections.abc import Mapping, Sequence
from itertools import zip_longest
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Pt

from studies.inputs.reading.view import SheetView, Use
from studies.outputs.figures.export import Drawing
from studies.outputs.report import fitting, word_styles
from studies.outputs.report.outline import (
    Block,
    Bullets,
    Heading,
    Outline,
    Paragraph,
    Picture,
    Table,
)
from studies.outputs.report.sheets import MEANINGS, SHADES, extent
from studies.outputs.report.story import Story, TextTable
from studies.outputs.report.word_styles import FIRST_PAGE, element

LETTER, A4 = (612, 792), (595.3, 841.9)
SHORT = 12
"""A table of no more rows stays on one page."""
_PARAGRAPHS = {
    "plain": "Body Text",
    "closing": "Body Text",
    "answer": "Answer",
    "note": "Note",
    "warning": "Warning",
}
_NOT_XML = re.compile(r"[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def render(outline: Outline, drawings: Mapping[str, Drawing], story: Story) -> bytes:
    document = docx.Document()
    size = fitting.first_page_type(outline.first_page, drawings[story.figure].aspect)
    word_styles.define(document, size)
    _page(document, outline, LETTER if story.display.system.name == "US" else A4)
    about = document.core_properties
    about.title, about.comments = _text(outline.title)[:250], ""
    about.author = about.last_modified_by = _text(story.signed.author or "")[:250]
    about.created = about.modified = datetime.datetime.now(datetime.UTC)
    _Writer(document, drawings, size).write(outline.first_page)
    start = len(document.paragraphs)
    _Writer(document, drawings, None).write(outline.rest)
    document.paragraphs[start].paragraph_format.page_break_before = True
    document.save(file := io.BytesIO())
    return file.getvalue()


def _text(text: str) -> str:
    return _NOT_XML.sub(" ", text)


def _field(paragraph: Any, code: str, shown: object) -> None:
    """Word works it out anew when it is updated."""
    paragraph.add_run().element.append(element("fldChar", fldCharType="begin"))
    (instruction := element("instrText")).text = code
    paragraph.add_run().element.append(instruction)
    paragraph.add_run().element.append(element("fldChar", fldCharType="separate"))
    paragraph.add_run(str(shown))
    paragraph.add_run().element.append(element("fldChar", fldCharType="end"))


def _page(document: Any, outline: Outline, paper: tuple[float, float]) -> None:
    (section,) = document.sections
    section.page_width, section.page_height = Pt(paper[0]), Pt(paper[1])
    section.left_margin = section.right_margin = Pt((paper[0] - fitting.WIDTH) / 2)
    section.top_margin = section.bottom_margin = Pt(fitting.MARGIN)
    section.footer_distance = Pt(fitting.MARGIN / 2)
    (footer,) = section.footer.paragraphs
    footer.add_run(f"{' '.join(_text(outline.footer).split())}\tPage ")
    _field(footer, "PAGE", 1)
    footer.add_run(" of ")
    _field(footer, "NUMPAGES", 1)


class _Writer:
    """`first_type` is the size of the first page's text; None for the pages after it."""

    def __init__(
        self, document: Any, drawings: Mapping[str, Drawing], first_type: float | None
    ) -> None:
        self.document, self.drawings, self.first_type = document, drawings, first_type

    def write(self, blocks: Sequence[Block]) -> None:
        for block, following in zip_longest(blocks, blocks[1:]):
            closes = isinstance(following, Paragraph) and following.kind == "closing"
            match block:
                case Heading(text, level):
                    self._heading(text, level)
                case Paragraph(text, kind):
                    made = self._paragraph(text, _PARAGRAPHS.get(kind, "Code"))
                    made.paragraph_format.keep_with_next = (
                        closes or isinstance(following, Picture | Table) or None
                    )
                case Bullets(items):
                    for item in items:
                        self._paragraph(item, "List Bullet")
                case Table(content, number):
                    self._caption("Table", number, content.caption)
                    *_, last = self._table(content)
                    for cell in last if closes else ():
                        cell.paragraphs[0].paragraph_format.keep_with_next = True
                case Picture(name, caption, number):
                    self._picture(self.drawings[name], caption)
                    self._caption("Figure", number, caption)
                case SheetView():
                    self._sheet(block)

    def _style(self, name: str) -> Any:
        return self.document.styles[FIRST_PAGE * bool(self.first_type) + name]

    def _paragraph(self, text: str, style: str) -> Any:
        return self.document.add_paragraph(_text(text), self._style(style))

    def _heading(self, text: str, level: int) -> None:
        """The built-in styles, which a table of contents finds."""
        heading = self.document.add_heading(_text(text), 1 if self.first_type and level else level)
        if size := self.first_type:
            for run in heading.runs:
                run.font.size = Pt(size * fitting.SIZES["heading" if level else "title"])
            spacing = heading.paragraph_format
            spacing.space_before, spacing.space_after = (
                Pt(0.55 * size * bool(level)),
                Pt(0.1 * size),
            )

    def _caption(self, kind: str, number: int, text: str) -> None:
        caption = self.document.add_paragraph(f"{kind} ", "Caption")
        _field(caption, rf"SEQ {kind} \* ARABIC", number)
        caption.add_run(f". {_text(text)}")
        caption.paragraph_format.keep_with_next = kind == "Table"
        for run in caption.runs if self.first_type else ():
            run.font.size = Pt(fitting.SIZES["note"] * (self.first_type or 0))

    def _picture(self, drawing: Drawing, caption: str) -> None:
        width = fitting.WIDTH * (fitting.figure_share(self.first_type) if self.first_type else 1)
        for strip in drawing.strips():
            paragraph = self.document.add_paragraph(style="Figure")
            picture = paragraph.add_run().add_picture(io.BytesIO(strip), Pt(width))
            picture._inline.docPr.set("descr", _text(caption))  # noqa: SLF001
        paragraph.paragraph_format.keep_with_next = True

    def _table(self, given: TextTable) -> list[list[Any]]:
        """Returns its cells."""
        table = self.document.add_table(0, len(given.header), word_styles.TABLE)
        table.autofit = False
        shares = fitting.column_shares(given, self.first_type or fitting.TYPE)
        for column, share in zip(table.columns, shares, strict=True):
            column.width = Pt(share * fitting.WIDTH)
        style, found = self._style("Table Text").style_id, []
        for number, texts in enumerate([given.header, *given.rows], start=-1):
            row = table.add_row()
            marks = row._tr.get_or_add_trPr()  # noqa: SLF001
            marks.extend([element("cantSplit"), *[element("tblHeader")] * (number < 0)])
            found.append(cells := list(row.cells))
            for column, (cell, text) in enumerate(zip(cells, texts, strict=True)):
                (paragraph,) = cell.paragraphs
                paragraph._p.style = style  # noqa: SLF001  (by name, it is looked up for each cell)
                paragraph.add_run(_text(text)).bold = number in (-1, given.marked) or None
                if given.is_numeric(column):
                    paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
                if number < (len(given.rows) - 1 if len(given.rows) <= SHORT else 0):
                    paragraph.paragraph_format.keep_with_next = True
                if number == given.marked:
                    word_styles.shade(cell, word_styles.TINT)
        return found

    def _sheet(self, view: SheetView) -> None:
        uses = {use for row in view.rows for _, use in row.cells}
        note = self._paragraph(f"{view.title}: {extent(view)}", "Note")
        note.paragraph_format.keep_with_next = True
        for use in (use for use in MEANINGS if use in uses):
            note.add_run("  ")
            (run := note.add_run(f" {MEANINGS[use]} ")).bold = use == Use.HEADING
            word_styles.shade(run, SHADES.get(use))
        letters = zip(view.letters, view.roles, strict=True)
        header = ["Row", *(f"{letter}\n{role}".strip() for letter, role in letters)]
        rows = [[str(row.number), *(text for text, _ in row.cells)] for row in view.rows]
        cells = self._table(TextTable(header, rows, None))
        for shown, row in zip(cells[1:], view.rows, strict=True):
            for cell, (_, use) in zip(shown[1:], row.cells, strict=True):
                word_styles.shade(cell, SHADES.get(use))
