"""A sheet as it was read. A click over a column says what that column is."""

from collections.abc import Callable
from functools import partial
from html import escape

from nicegui import ui

from coverlife.page.editing import Upload
from coverlife.page.site_data import KINDS, Reading
from coverlife.page.views import controls
from coverlife.page.views.screen import Screen, box, set_props
from studies.inputs.case.names import without_keys
from studies.inputs.reading.files.sheet import place
from studies.inputs.reading.view import SheetView, Use
from studies.outputs.report.sheets import MEANINGS, SHADES, extent

Columns = dict[str, list[str]]
MOST_SHEETS = 4
_SEVERAL = ("chloride", "repeat", "cover", "carbonation", "core", "batch", "date")
"""Roles that more columns than one may have."""


def sheets(
    screen: Screen, kind: str, upload: Upload, reading: Reading, name: Callable[[Columns], None]
) -> None:
    chosen = upload.options.get("sheet")
    raw = [view for title, view in reading.raw.items() if chosen in (None, title)]

    def shown() -> list[SheetView]:
        return (
            raw if screen.choices.get(f"raw {kind}") or not reading.views else list(reading.views)
        )

    def build() -> None:
        for view in shown()[:MOST_SHEETS]:
            _sheet(view, KINDS[kind].roles, upload.options.get("columns", {}), name)
        if more := len(shown()[MOST_SHEETS:]):
            ui.label(f"And {more} more sheets. Choose one above to see it.").classes("note")

    with box():
        screen.redrawn(lambda: screen.choices.get(f"raw {kind}"), build)
        with box("line"):
            if reading.views and any(len(view.letters) < view.size[1] for view in reading.views):
                ui.switch(
                    "Show every column",
                    value=bool(screen.choices.get(f"raw {kind}")),
                    on_change=lambda event: screen.choose(f"raw {kind}", event.value),
                )
            if upload.options.get("columns"):
                controls.button("Forget my choice of columns", lambda: name({}), look="flat dense")


def _sheet(
    view: SheetView, roles: tuple[str, ...], named: Columns, name: Callable[[Columns], None]
) -> None:
    ui.label(f"{view.title}: {extent(view)} Click over a column to say what it is.").classes("note")
    with box("sheet").props("tabindex=0"), box(tag="table"):
        with box(tag="thead"), box(tag="tr"):
            box(tag="th")
            for letter, role in zip(view.letters, view.roles, strict=True):
                with box(tag="th"):
                    _column(letter, role, roles, named, name)
        ui.html(_rows(view), sanitize=False, tag="tbody")
    with box("line wrap legend"):
        for use in sorted({use for row in view.rows for _, use in row.cells} & set(SHADES)):
            ui.label(MEANINGS[use]).style(f"background: #{SHADES[use]}")


def _column(
    letter: str,
    read_as: str,
    roles: tuple[str, ...],
    named: Columns,
    name: Callable[[Columns], None],
) -> None:
    own = f"column {(place(f'{letter}1') or (0, 0))[1] + 1}"

    def say(role: str, too: bool) -> None:
        others = {key: [one for one in listed if one != own] for key, listed in named.items()}
        name(
            {
                key: listed
                for key, listed in (others | {role: [*others.get(role, []) * too, own]}).items()
                if listed
            }
        )

    said = without_keys(read_as).removeprefix("the ") or next(
        (role for role, listed in named.items() if own in listed), ""
    )
    control = controls.button(
        f"{letter}: {said}" if said else letter,
        lambda: None,
        look="flat dense no-wrap icon-right=arrow_drop_down",
    )
    set_props(control, aria_label=f"Column {letter}")
    with control, ui.menu().props("transition-duration=0"):
        for role in roles:
            ui.menu_item(f"This is the {role.replace('_', ' ')}", partial(say, role, False)).props(
                "dense"
            )
            if role in _SEVERAL and named.get(role, [own]) != [own]:
                ui.menu_item(f"This is the {role} too", partial(say, role, True)).props("dense")


def _rows(view: SheetView) -> str:
    def cell(text: str, use: Use) -> str:
        shade = (
            f' style="background:#{SHADES[use]}" title="{MEANINGS[use]}"' if use in SHADES else ""
        )
        return f"<td class=use-{use.name.lower()}{shade}>{escape(text)}</td>"

    return "".join(
        f"<tr><th>{row.number}</th>{''.join(cell(*one) for one in row.cells)}</tr>"
        for row in view.rows
    )
