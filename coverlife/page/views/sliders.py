"""Numbers of the case as sliders."""

from functools import partial

from nicegui import ui

from coverlife.page import quantities, scales, wording
from coverlife.page.views import controls
from coverlife.page.views.screen import Screen, box, heading, set_props
from studies.inputs.case import keys
from studies.inputs.case.table import Path


def chosen(screen: Screen) -> list[Path]:
    listed = screen.desk.editing.sliders
    given = (path for path in scales.FIRST if screen.checked.source(path[:-1]) != "default")
    return [
        path for path in (given if listed is None else listed) if scales.read(screen.checked, path)
    ]


def add(screen: Screen, path: Path) -> None:
    _keep(screen, list(dict.fromkeys([*chosen(screen), path])))


def _keep(screen: Screen, paths: list[Path]) -> None:
    screen.desk.editing.sliders = paths
    screen.desk.keep()


def name_of(screen: Screen, path: Path) -> str:
    return wording.name(scales.as_key(screen.checked, path))


def panel(screen: Screen) -> None:
    def picker() -> None:
        names = {
            keys.dotted(path): name_of(screen, path) for path in scales.numbers_in(screen.checked)
        }
        controls.picker("Add a slider", names, lambda key: add(screen, keys.split(key)))

    with box("card", "section"):
        heading("Try other values")
        ui.label("A slider changes the case itself. Undo takes it back.").classes("intro")
        screen.each(partial(chosen, screen), partial(_slider, screen))
        screen.redrawn(lambda: screen.checked.text.count("="), picker)


def _slider(screen: Screen, path: Path) -> None:
    name, kept = name_of(screen, path), [scales.scale_for(screen.checked, path)]

    def scale() -> scales.Scale | None:
        """The same for as long as it has the present value."""
        own, found = kept[0], scales.read(screen.checked, path)
        if not (own and found and found[0] in own.numbers and found[1] == own.unit):
            kept[0] = scales.scale_for(screen.checked, path)
        return kept[0]

    def control() -> None:
        if own := scale():
            controls.slider(
                screen, name, len(own.numbers) - 1, partial(place, own), partial(move, own)
            )

    def place(own: scales.Scale) -> int:
        return own.nearest((scales.read(screen.checked, path) or (0.0, ""))[0])

    def move(own: scales.Scale, to: int) -> None:
        if edits := quantities.with_number(screen.checked, path, own.written(to)):
            screen.edit(edits, path)

    with box("slide") as row:
        set_props(row, data_slider=keys.dotted(path))
        with box("line"):
            ui.label(name).classes("name")
            screen.text(lambda: wording.value(quantities.number_at(screen.checked, path)), "value")
            controls.icon_button(
                f"Remove the slider: {name}",
                "close",
                lambda: _keep(screen, [one for one in chosen(screen) if one != path]),
            )
        screen.redrawn(scale, control)
