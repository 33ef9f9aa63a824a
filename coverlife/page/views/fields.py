"""One key of the case: its name, its meaning, its control, its source and its faults."""

from collections.abc import Callable
from typing import Any

from nicegui import ui

from coverlife.page import form, quantities, wording
from coverlife.page.views import controls
from coverlife.page.views.quantity import QuantityField, fits
from coverlife.page.views.screen import Screen, box, set_props
from studies.inputs.case import keys
from studies.inputs.case.table import Path
from studies.inputs.case.writing import inline


def field(screen: Screen, path: Path) -> None:
    key = form.key_at(path)
    with box("field") as row:
        set_props(row, data_key=keys.dotted(path))
        with box("about"):
            ui.label(wording.label(path)).classes("name")
            ui.label(wording.plain(key.meaning)).classes("help")
        with box("given"):
            screen.redrawn(lambda: _kind(screen, path), lambda: _control(screen, path))
            screen.text(lambda: screen.checked.source(path), "source")
            faults(screen, path, row)


def faults(screen: Screen, path: Path, place: ui.element) -> None:
    """Of this key, and of any within it that has no place on the screen."""
    screen.homes[path] = place
    note = ui.label().classes("fault").props("role=status")

    def update() -> None:
        found = screen.problems_at(path)
        said = (wording.at_field(p) if p.path == path else wording.told(p) for p in found)
        note.set_text("\n".join(said))
        set_props(
            place,
            data_fault=""
            if not found
            else "missing"
            if all(p.is_missing for p in found)
            else "wrong",
        )

    screen.follow(note, update)


def _kind(screen: Screen, path: Path) -> form.Key:
    """A value that its control could not show whole is shown as the file has it."""
    key, own = screen.checked.key(path), screen.checked.own(path)
    suits = {
        "quantity": fits(key, own),
        "choice": isinstance(own, str | int),
        "choices": isinstance(own, str | int | list)
        and all(isinstance(one, str | int) for one in _listed(own)),
        "flag": isinstance(own, bool),
        "text": isinstance(own, str | int | float),
        "texts": all(
            isinstance(one, str) and quantities.SEPARATOR not in one for one in _listed(own)
        ),
        "number": isinstance(own, str | int | float),
    }
    return key if own is None or suits.get(key.kind) else form.OTHER


def _listed(written: Any) -> list[Any]:
    return written if isinstance(written, list) else [] if written is None else [written]


def _control(screen: Screen, path: Path) -> None:
    key, name = _kind(screen, path), wording.name(path)

    def put(value: Any) -> None:
        screen.edit({path: value}, path)

    def text(show: Callable[[Any], str], read: Callable[[str], Any]) -> None:
        def shown(written: Any) -> str:
            return "" if written is None else show(written)

        own, value = (
            (lambda: shown(screen.checked.own(path))),
            (lambda: shown(screen.checked.value(path))),
        )
        controls.entry(
            screen,
            name,
            own,
            lambda typed: put(read(typed) if typed.strip() else None),
            value,
            classes="wide",
        )

    if key.kind == "quantity":
        QuantityField(screen, path, key).build()
    elif key.kind in ("choice", "choices", "flag") or (
        path[-1] == "material" and key.kind == "text"
    ):
        _choice(screen, path, key, name)
    elif key.kind == "texts":
        text(
            lambda own: "; ".join(map(str, _listed(own))),
            lambda t: [p.strip() for p in t.split(";") if p.strip()],
        )
    elif key.kind == "number":
        text(str, lambda typed: quantities.typed(typed, ""))
    elif key.kind == "text":
        text(str, str.strip)
    else:
        text(lambda own: " ".join(inline(own).split("\n")), keys.value_of)


def _choice(screen: Screen, path: Path, key: form.Key, name: str) -> None:
    several = key.kind == "choices"

    def value() -> Any:
        found = screen.checked.value(path)
        return _listed(found) if several else "" if found is None else found

    def options() -> dict[Any, str]:
        listed = screen.checked.names("materials") if key.kind == "text" else list(key.choices)
        found: dict[Any, str] = {one: str(one) for one in (*listed, *_listed(value()))}
        found = {True: "yes", False: "no"} if key.kind == "flag" else found
        blank = "the same mix" if key.kind == "text" and not key.required else "–"
        return (
            found
            if several or key.default is not None
            else {"": blank} | {k: v for k, v in found.items() if k != ""}
        )

    def put(chosen: Any) -> None:
        screen.edit({path: None if chosen in ("", []) else chosen})

    controls.choice(screen, name, options, value, put, "wide", multiple=several)
