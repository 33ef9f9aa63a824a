"""The page as a whole: its head, its steps and its keys."""

from functools import partial
from pathlib import Path

from nicegui import ui

from coverlife.page import steps
from coverlife.page.views import (
    controls,
    forms,
    member,
    result,
    saving,
    site,
    start,
    status,
    studies,
)
from coverlife.page.views.screen import Screen, box, set_props
from coverlife.page.workspace import Workspace


def add_assets() -> None:
    here = Path(__file__).parent
    ui.add_css((here / "page.css").read_text(encoding="utf-8"), shared=True)
    ui.add_head_html(
        f"<script>{(here / 'page.js').read_text(encoding='utf-8')}</script>", shared=True
    )


def build(workspace: Workspace, token: str) -> None:
    ui.colors(primary="#14598a", negative="#b3261e", dark="#1c2733")
    screen = Screen(workspace, token)
    ui.on("save", lambda: saving.save(screen) if workspace.desk else None)
    ui.on(
        "undo", lambda event: screen.desk.undo(again=bool(event.args)) if workspace.desk else None
    )
    ui.on("look", lambda: screen.desk.check() if workspace.desk else None)
    screen.redrawn(lambda: workspace.desk, partial(_whole, screen), "whole")


def _whole(screen: Screen) -> None:
    screen.choices.clear()
    with box("head", "header"):
        with box("line"):
            ui.label("coverlife").classes("brand")
            if screen.workspace.desk:
                _tools(screen)
        if screen.workspace.desk:
            with box("steps", "nav").props('aria-label="Steps"'):
                for number in range(len(steps.STEPS)):
                    _tab(screen, number)
    if not screen.workspace.desk:
        return start.screen_of(screen)
    with box("body", "main"):
        screen.text(partial(_notice, screen), "notice")
        screen.redrawn(lambda: screen.desk.editing.step, partial(_step, screen))
    return None


def _notice(screen: Screen) -> str:
    desk = screen.desk
    if desk.unkept:
        return f"Your edits cannot be kept against a crash. {desk.unkept}"
    is_restored = desk.editing.text == desk.restored and desk.editing.is_changed
    restored = "Edits that were never saved have been restored. Undo takes them back. "
    return (restored * is_restored + desk.editing.note).strip()


def _tools(screen: Screen) -> None:
    desk, editing = screen.desk, screen.desk.editing
    screen.text(lambda: str(screen.checked.value(("title",))), "case-title")
    screen.text(
        lambda: editing.file + ", edited" * editing.is_changed if editing.file else "not saved",
        "help grow saved",
    )
    undo = controls.icon_button("Undo", "undo", lambda: desk.undo())
    redo = controls.icon_button("Redo", "redo", lambda: desk.undo(again=True))
    screen.follow(
        undo, lambda: (undo.set_enabled(bool(editing.past)), redo.set_enabled(bool(editing.future)))
    )
    controls.button("Save", partial(saving.save, screen), "save", "outline")
    with (
        controls.icon_button("Menu", "more_vert", lambda: None),
        ui.menu().props("transition-duration=0"),
    ):
        ui.menu_item("Save under another name", lambda: saving.save_as(screen))
        ui.menu_item("Show the case file", partial(saving.show_text, screen))
        ui.menu_item("Start or open another case", partial(screen.workspace.take, None))


def _tab(screen: Screen, number: int) -> None:
    def count() -> str:
        found = sum(steps.step_of(one.path) == number for one in screen.desk.problems)
        return str(found + len(screen.desk.unused) * (number == steps.SITE_DATA) or "")

    with box("tab", "button").on("click", partial(status.go_to, screen, number, ()), []) as tab:
        screen.follow(
            tab,
            lambda: set_props(
                tab, aria_current="step" if screen.desk.editing.step == number else "false"
            ),
        )
        ui.label(f"{number + 1}" * (number < steps.STUDIES)).classes("order")
        ui.label(steps.STEPS[number].title)
        screen.text(count, "count").props('title="Still to do here"')


def _step(screen: Screen) -> None:
    number = screen.desk.editing.step
    if number == steps.STUDIES:
        return studies.step(screen)
    if number == steps.RESULT:
        if screen.desk.editing.is_portfolio or "assets" in screen.desk.editing.uploads:
            studies.card(screen, "portfolio")
            ui.label(
                "Below is the case by itself: the asset that each row of the table starts from."
            ).classes("intro")
        return result.step(screen)
    with box("stack" if number == steps.SITE_DATA else "columns"):
        with box("stack"):
            if number == steps.SITE_DATA:
                site.step(screen)
            elif screen.desk.editing.is_portfolio and not number:
                ui.label(
                    "Describe a typical asset. Each row of your table, under Site data, sets its own."
                ).classes("intro")
            for card in steps.STEPS[number].cards:
                forms.card(screen, card)
                if card.first == "strategies":
                    member.panel(screen, with_works=True)
            with box("line end"):
                controls.button(
                    f"Next: {steps.STEPS[number + 1].title}",
                    partial(status.go_to, screen, number + 1, ()),
                    look="unelevated icon-right=arrow_forward",
                )
        if number != steps.SITE_DATA:
            with box("stack aside", "aside"):
                status.problems(screen)
                if not number:
                    member.panel(screen, with_works=False)
                result.summary(screen)
    return screen.update()
