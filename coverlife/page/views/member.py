"""The member, drawn to scale as it is typed."""

from functools import partial

from nicegui import ui

from coverlife.page import pictures, tasks
from coverlife.page.views import telling
from coverlife.page.views.screen import Screen, box, heading, set_props


def panel(screen: Screen, with_works: bool) -> None:
    drawn: dict[str, object] = {"of": None, "busy": False}

    def subject() -> object:
        return (with_works and screen.checked.identity) or pictures.geometry(screen.checked)

    async def draw() -> None:
        outcome = await tasks.attempt(partial(pictures.of_member, screen.checked, with_works))
        drawn["busy"] = False
        if not image.is_deleted:
            set_props(image, src=outcome.value)
            image.set_visibility(bool(outcome.value))
            note.set_visibility(not outcome.value)
            update()

    def update() -> None:
        if not drawn["busy"] and drawn["of"] != subject():
            drawn.update(of=subject(), busy=True)
            tasks.later(draw())

    with box("card", "section"):
        heading("To scale")
        image = telling.picture("", "The member in section, to scale").classes("member")
        image.set_visibility(False)
        note = ui.label("It is drawn once its size and cover are given.").classes("help")
        screen.follow(image, update)
