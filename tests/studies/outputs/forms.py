"""The forms of a report, read back as a user's programs would read them."""

import html
import io
import os
import re
import shutil
import subprocess
from itertools import combinations
from xml.etree import ElementTree

import docx
import openpyxl
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text
from rich.console import Console

from studies.outputs.figures import style
from studies.outputs.report import terminal

METRIC = re.compile(r"\b(mm|kg|kN|kNm|MPa)\b|\bm[²³23]|\bmm[²2]|°C|degC|[\d(] ?m[) ]|m/s")
CUSTOMARY = re.compile(
    r"\b(ft|lb|yd|kip|psi|pcy|inch(es)?)\b|\b(in|ft|yd)[²³23]|°F|degF|\(in\)|\d in[,.)]"
)
KEYS = re.compile(
    r"\w_\w|[a-z]\.[a-z]{2}|--|[\[{]|coverlife|FORM|SORM|Sobol|erfc|Latin hyper|ParaView"
)


def visible(page):
    body = re.sub(r"<style>.*?</style>", "", page, flags=re.DOTALL)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", body)).split())


def page_text(folder):
    return visible((folder / "report.html").read_text(encoding="utf-8"))


def first_page(folder):
    page = (folder / "report.html").read_text(encoding="utf-8")
    return page.partition('<section id="first-page">')[2].partition("</section>")[0]


def word_text(folder):
    body = docx.Document(folder / "report.docx").element.body
    return "\n".join("".join(one.xpath(".//w:t/text()")) for one in body.xpath(".//w:p"))


def sheets(folder, **options):
    """Each one's rows of values, by its name."""
    book = openpyxl.load_workbook(folder / "results.xlsx", **options)
    return {sheet.title: list(sheet.values) for sheet in book}


def column(rows, heading):
    return [row[rows[0].index(heading)] for row in rows[1:]]


def terminal_text(result):
    terminal.show(result.story, Console(file=(shown := io.StringIO()), width=200))
    return shown.getvalue()


def every_text(result, folder):
    """By form; it writes them all."""
    result.save(folder, formats=["docx", "xlsx"])
    cells = (cell for rows in sheets(folder).values() for row in rows for cell in row)
    figures = {
        file.name: " ".join(
            "".join(text.itertext()) for text in ElementTree.parse(file).iterfind(".//{*}text")
        )
        for file in folder.glob("*.svg")
    }
    return figures | {
        "html": page_text(folder),
        "word": word_text(folder),
        "excel": "\n".join(cell for cell in cells if isinstance(cell, str)),
        "terminal": terminal_text(result),
        "notebook": visible(result._repr_html_()),
        "warnings": " ".join(result.warnings),
    }


def found_in(texts, pattern):
    return [
        (form, text[max(hit.start() - 50, 0) : hit.end() + 20])
        for form, text in texts.items()
        for hit in pattern.finditer(text)
    ]


def collisions(figure):
    """Labels that overprint each other, or that pass the figure's edge."""
    drawn, draw = [], Text.draw

    def noting(text, renderer):
        if text.get_visible() and text.get_text().strip():
            drawn.append(text)
        draw(text, renderer)

    with style.applied(), pytest.MonkeyPatch.context() as patch:
        patch.setattr(Text, "draw", noting)
        FigureCanvasAgg(figure).draw()
        boxes = {text: Text.get_window_extent(text).padded(-1) for text in drawn}
    page = figure.bbox.padded(1)
    found = [
        (text.get_text(), "edge")
        for text, box in boxes.items()
        if not (page.contains(box.x0, box.y0) and page.contains(box.x1, box.y1))
    ]
    pairs = combinations(boxes, 2)
    return found + [(a.get_text(), b.get_text()) for a, b in pairs if boxes[a].overlaps(boxes[b])]


def chromium(profile, *arguments):
    browser = shutil.which("chromium") or shutil.which("chromium-browser")
    if not browser:
        pytest.skip("Chromium is not installed")
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking "
    flags += "disable-component-update disable-sync allow-file-access-from-files"
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags += " no-sandbox"
    command = [browser, *(f"--{flag}" for flag in flags.split()), f"--user-data-dir={profile}"]
    return subprocess.run([*command, *arguments], capture_output=True, timeout=120).stdout.decode()
