"""What any study found: its tables, its warnings, its first page and its reports."""

import io
import zipfile
from collections.abc import Callable, Sequence
from functools import partial
from html import escape
from pathlib import PurePosixPath

from nicegui import ui

import coverlife
from coverlife.page import files, tasks, wording
from coverlife.page.views import controls
from coverlife.page.views.screen import Screen, box, heading, set_props
from studies.outputs.report import outline
from studies.outputs.report.story import TextTable

FORMS = {"docx": "Word", "xlsx": "Excel", "html": "HTML", "zip": "All"}


def table_html(table: TextTable) -> str:
    def row(cells: Sequence[str], tag: str, marked: bool = False) -> str:
        kinds = (" class=numeric" * table.is_numeric(column) for column in range(len(cells)))
        inner = "".join(
            f"<{tag}{kind}>{escape(cell)}</{tag}>" for kind, cell in zip(kinds, cells, strict=True)
        )
        return f"<tr{' class=marked' * marked}>{inner}</tr>"

    body = "".join(
        row(cells, "td", number == table.marked) for number, cells in enumerate(table.rows)
    )
    return (
        f"<table><caption>{escape(table.caption)}</caption>{row(table.header, 'th')}{body}</table>"
    )


def table(content: TextTable | None = None) -> ui.html:
    return ui.html(table_html(content) if content else "", sanitize=False).classes("table")


def picture(address: str, words: str) -> ui.element:
    image = box("picture", "img")
    set_props(image, src=address, alt=words)
    return image


def bullets(items: Sequence[str]) -> None:
    with box(tag="ul"):
        for item in items:
            with box(tag="li"):
                ui.label(item)


def warnings_html(found: Sequence[str]) -> str:
    items = "".join(f"<li>{escape(wording.plain(text))}</li>" for text in found)
    return f"<h3>Warning{'s' * bool(found[1:])}</h3><ul>{items}</ul>" * bool(found)


def warnings(found: Sequence[str]) -> ui.html:
    return ui.html(warnings_html(found), sanitize=False).classes("warnings")


def first_page(result: coverlife.Result, drawn: str) -> None:
    for block in outline.opening(result.story):
        match block:
            case outline.Heading():
                heading(block.text, 3)
            case outline.Paragraph():
                ui.label(block.text).classes(block.kind)
            case outline.Bullets():
                bullets(block.items)
            case outline.Table():
                table(block.content)
            case outline.Picture():
                picture(drawn, block.caption)

    warnings(result.warnings)


def downloads(screen: Screen, current: Callable[[], coverlife.Result | None]) -> None:
    """Only of a result that is of the inputs as they stand."""

    async def fetch(form: str, control: ui.button) -> None:
        screen.desk.check()
        if not (result := current()):
            return screen.say("A file that it rests on has changed, so that result is old.", True)
        editing = screen.desk.editing
        stem = PurePosixPath(editing.file).stem or files.safe_name(
            result.story.title.replace("/", " ")
        )
        set_props(control, loading=True)
        outcome = await tasks.attempt(partial(_report, result, form))
        if not control.is_deleted:
            set_props(control, loading=False)
        with screen.client, screen.excused():
            if outcome.error:
                raise outcome.error
            study = result.summary["study"]
            ui.download.content(
                outcome.value or b"", f"{stem}-{'report' if study == 'run' else study}.{form}"
            )
        return None

    with box("line downloads"):
        for form, name in FORMS.items():
            control = controls.button(
                name,
                lambda: None,
                "download" if form == "docx" else None,
                "unelevated" if form == "docx" else "outline",
            )
            control.on_click(partial(fetch, form, control))
            whole = (
                "Every form of the report, with its case and its tables" if form == "zip" else None
            )
            set_props(control, aria_label=f"Download the report: {name}", title=whole)
            screen.follow(control, partial(lambda one: one.set_enabled(bool(current())), control))


def _report(result: coverlife.Result, form: str) -> bytes:
    with tasks.DRAWING:
        if form != "zip":
            return result.report(form)
        contents = result.contents(True, ["docx", "xlsx"])
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in contents.items():
            archive.writestr(name, data)
    return packed.getvalue()
