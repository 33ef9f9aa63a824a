"""The first screen: a job, an example, a file, or work that was never saved."""

from collections.abc import Callable
from functools import partial

from nicegui import ui

from coverlife.page import journal, starts
from coverlife.page.editing import Editing
from coverlife.page.views import controls
from coverlife.page.views.screen import Screen, box, heading
from studies.inputs import examples

_ICONS = {"new": "architecture", "existing": "construction", "portfolio": "account_tree"}


def screen_of(screen: Screen) -> None:
    folder = screen.workspace.folder
    with box("start", "main"):
        heading("Plan the repair of reinforced concrete", 1)
        screen.redrawn(lambda: screen.choices.get("discarded"), partial(_unsaved, screen))
        with box("line"):
            heading("Start a job")
            units = ui.toggle({"SI": "SI units", "US": "US units"}, value="SI").props(
                "no-caps unelevated dense padding='4px 14px'"
            )
        with box("tiles jobs"):
            for name, job in starts.JOBS.items():
                _tile(
                    screen,
                    job.title,
                    job.question,
                    partial(lambda one: starts.from_job(one, units.value), name),
                    _ICONS[name],
                )
        with box("line"):
            heading("Open a case file")
            ui.label(f"in {folder}").classes("help")
        with box("tiles"):
            for name in starts.cases_in(folder):
                _tile(screen, name, "", partial(starts.from_file, folder, folder / name))
            controls.drop_zone(
                screen,
                "Drop a case file here, or choose one",
                lambda *file: screen.workspace.take(starts.from_upload(folder, *file)),
            )
        heading("Look at an example")
        with box("tiles"):
            for name in examples.names():
                _tile(
                    screen, name, examples.purpose(name), partial(starts.from_example, folder, name)
                )


def _tile(
    screen: Screen, title: str, words: str, start: Callable[[], Editing], icon: str = ""
) -> None:
    def take() -> None:
        with screen.excused():
            screen.workspace.take(start())

    with box("tile", "button").on("click", take, []):
        if icon:
            ui.icon(icon)
        ui.label(title).classes("name")
        ui.label(words).classes("help")


def _unsaved(screen: Screen) -> None:
    folder = screen.workspace.folder
    found = [(editing, when) for editing, when in journal.entries(folder) if editing.is_changed]

    def discard(editing: Editing) -> None:
        journal.discard(folder, editing)
        screen.choose("discarded", editing.name)

    if found:
        heading("Go on with unsaved work")
    with box("tiles"):
        for editing, when in found:
            title = str(editing.document.get("title", "Untitled case"))
            with box("unsaved"):
                _tile(
                    screen,
                    title,
                    f"{editing.file or 'Never saved'}; last edited {when:%d %b, %H:%M}",
                    partial(lambda one: one, editing),
                )
                with (
                    controls.icon_button(f"Discard {title}", "delete_outline", lambda: None),
                    ui.menu(),
                ):
                    ui.menu_item("Discard these edits for good", partial(discard, editing))
