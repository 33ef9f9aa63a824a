"""Saving the case, and looking at its text."""

from collections.abc import Callable
from pathlib import PurePosixPath

from nicegui import ui

from coverlife.page import wording
from coverlife.page.views import controls
from coverlife.page.views.screen import Screen, box, heading
from studies.inputs.errors import InputError


def save(screen: Screen) -> None:
    if not screen.desk.editing.file:
        return save_as(screen)
    try:
        screen.desk.save()
    except InputError as error:
        return save_as(screen, " ".join(wording.of_error(error)))
    return screen.say(f"Saved as {screen.desk.editing.file}.")


def save_as(screen: Screen, why: str = "") -> None:
    desk = screen.desk
    kind, _, example = desk.editing.origin.partition(":")
    stem = PurePosixPath(desk.editing.file).stem

    def attempt(act: Callable[[], None], said: str) -> None:
        try:
            act()
        except InputError as error:
            fault.set_text(" ".join(wording.of_error(error)))
        else:
            dialog.close()
            screen.say(said.format(desk.editing.file))

    def write() -> None:
        attempt(lambda: desk.save((name.value or "").strip() or "case"), "Saved as {}.")

    with screen.client, controls.dialog(screen) as dialog, box("card dialog"):
        heading("Save the case")
        fault = ui.label(why).classes("refusal").props("role=alert")
        name = ui.input(
            "Name of the file",
            value=f"{stem}-2" if stem else example if kind == "example" else "case",
        )
        name.props("outlined autofocus").on("keydown.enter", write, [])
        ui.label(f"It goes in {desk.home}").classes("help")
        with box("line end"):
            if why:
                controls.button(
                    "Take the file as it is now",
                    lambda: attempt(desk.reread, "{} was read again. Undo brings back your edits."),
                )
            controls.button("Cancel", dialog.close)
            controls.button("Save the file", write, look="unelevated")


def show_text(screen: Screen) -> None:
    with screen.client, controls.dialog(screen) as dialog, box("card dialog text"):
        heading("The case file")
        ui.label(screen.desk.editing.text).classes("code")
        with box("line end"):
            controls.button("Close", dialog.close)
