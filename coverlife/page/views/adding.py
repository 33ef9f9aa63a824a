"""How an option, a work, a material or any other entry is added."""

from functools import partial
from itertools import count
from typing import Any

from nicegui import ui

from coverlife.page import form, quantities, wording
from coverlife.page.views import controls
from coverlife.page.views.screen import Screen, box, set_props
from studies.inputs.case import keys
from studies.inputs.case.checked import SHARED
from studies.inputs.case.table import Path
from studies.outputs.options import WORK_NAMES
from studies.outputs.words import capital

_OTHER_OPTIONS = {"design": "Another mix, cover or steel", "nothing": "Nothing but patching"}


def adder(screen: Screen, path: Path) -> None:
    kind = form.key_at(path).kind
    with box("line adder"):
        if kind == "changes":
            controls.picker("Change an input", _changeable(screen), partial(_change, screen, path))
        elif path[-1] == "works":
            _menu("Add a work", _works(), lambda do: _append(screen, path, _work(do)))
        elif kind == "listed":
            controls.button("Add one", lambda: _append(screen, path, {}), "add", "outline")
        else:
            _named(screen, path)


def _works() -> dict[str, str]:
    return {
        do: capital(name) + {"coat": ", or sealer", "overlay": ", or render"}.get(do, "")
        for do, name in WORK_NAMES.items()
    }


def _work(do: str) -> dict[str, str]:
    return {"do": do, "at": "0 yr"}


def _menu(words: str, options: dict[str, str], pick: Any) -> None:
    with (
        controls.button(words, lambda: None, "add", "outline"),
        ui.menu().props("transition-duration=0"),
    ):
        for value, label in options.items():
            ui.menu_item(label, partial(pick, value))


def _append(screen: Screen, path: Path, item: dict[str, str]) -> None:
    own = screen.checked.own(path)
    screen.edit({(*path, str(len(own) + 1)): item} if own else {path: [item]})


def _named(screen: Screen, path: Path) -> None:
    what = {"strategies": "an option", "materials": "a material", "zones": "a zone"}.get(
        path[-1], "one"
    )
    name = ui.input(placeholder="Its name").props("dense outlined maxlength=200")
    set_props(name, aria_label=f"Name of {what} to add")

    def add(do: str = "") -> None:
        wanted = (name.value or "").strip() or do or what.split()[-1]
        name.set_value("")
        item = form.key_at(path).item
        value: Any = (
            {"works": [_work(do)]} if do in WORK_NAMES else [{}] if item and item.item else {}
        )
        create(screen, (*path, wanted), value if item and item.kind in form.GROUPS else None)

    if path == ("strategies",):
        _menu("Add an option", _works() | _OTHER_OPTIONS, add)
    else:
        name.on("keydown.enter", lambda: add(), [])
        controls.button(f"Add {what}", lambda: add(), "add", "outline")


def copy(screen: Screen, path: Path) -> None:
    with screen.client, controls.dialog(screen) as dialog, box("card dialog"):
        name = ui.input("Name of the copy").props("outlined autofocus maxlength=200")

        def make() -> None:
            dialog.close()
            create(
                screen,
                (*path[:-1], (name.value or "").strip() or path[-1]),
                screen.checked.own(path),
            )

        name.on("keydown.enter", make, [])
        controls.button("Make the copy", make, look="unelevated")


def create(screen: Screen, path: Path, value: Any) -> None:
    """A name that is taken gets a number. With no value yet, only its field is shown."""
    names = (path[-1] + f"-{number}" * (number > 1) for number in count(1))
    path = next(one for name in names if screen.checked.value(one := (*path[:-1], name)) is None)
    if value is None:
        return screen.choose("pending", [*screen.choices.get("pending", ()), path])
    screen.choices["added"] = path
    is_first = path[:-1] == ("strategies",) and not screen.checked.value(("strategies",))
    return screen.edit(({("strategies", "none"): {}} if is_first else {}) | {path: value})


def _changeable(screen: Screen) -> dict[str, str]:
    """A distribution is changed by its mean, so that it keeps its scatter."""
    checked, found = screen.checked, {}
    for path in dict.fromkeys([*form.leaves(checked.full), *form.all_keys()]):
        if path[0] not in (*SHARED, "include") and keys.dotted(path) not in SHARED:
            whole = quantities.parts_of(checked.value(path))
            target = (*path, "mean") if "distribution" in whole and "mean" in whole else path
            found[keys.dotted(target)] = wording.name(target) + f" ({path[0].replace('_', ' ')})"
    return found


def _change(screen: Screen, path: Path, key: str) -> None:
    screen.choose("pending", [*screen.choices.get("pending", ()), (*path, key)])
