"""The step in which tables from the site are dropped in, checked, and taken into the case."""

from functools import partial
from typing import Any

import numpy as np
from nicegui import ui

from coverlife.page import quantities, site_data, wording
from coverlife.page.editing import Upload
from coverlife.page.site_data import KINDS, Reading
from coverlife.page.views import charts, controls, forms, sheet, telling
from coverlife.page.views.screen import Screen, box, heading, set_props
from studies.inputs import units
from studies.inputs.display import typeset

_FURTHER = {
    "cells": "Take only these cells, like A2:C13",
    "decimal": "Decimal mark: point or comma",
    "encoding": "Code page, like cp1250",
}


def step(screen: Screen) -> None:
    order = (
        sorted(KINDS, key=lambda kind: kind != "assets")
        if screen.desk.editing.is_portfolio
        else KINDS
    )
    with box("intro") as intro:
        ui.label(
            "All of this is optional. A file may be CSV, Excel or ODS, as the laboratory sent it; "
            "a copy is kept beside the case."
        )
    screen.follow(intro, screen.desk.read_uploads)
    for kind in order:
        with box("card site", "section") as frame:
            set_props(frame, data_site=kind)
            with box("line top"):
                with box():
                    heading(KINDS[kind].title)
                    ui.label(KINDS[kind].purpose).classes("intro")
                controls.drop_zone(
                    screen, "Drop a file here, or choose one", partial(screen.desk.upload, kind)
                )
            screen.redrawn(
                partial(screen.desk.editing.uploads.get, kind),
                partial(_upload, screen, kind),
            )
    with box("card site", "section"), box("line top"):
        with box():
            heading("Any other file")
            ui.label(
                "One that a key names, such as a measured profile or half-cell potentials."
            ).classes("intro")
        controls.drop_zone(
            screen,
            "Drop a file here, or choose one",
            lambda *file: screen.say(f"It is kept as {screen.desk.upload('', *file)}."),
        )


def set_option(screen: Screen, upload: Upload, name: str, value: Any) -> None:
    upload.options = {key: one for key, one in (upload.options | {name: value}).items() if one}
    screen.desk.keep()


def _upload(screen: Screen, kind: str) -> None:
    if not (upload := screen.desk.editing.uploads.get(kind)):
        return

    def forget() -> None:
        del screen.desk.editing.uploads[kind]
        screen.desk.keep()

    carbonated = [False]

    def has_age() -> bool:
        """A cover survey needs one only for depths of carbonation."""
        reading = screen.desk.readings.get(kind)
        carbonated[0] |= bool(reading and any(path[0] == "carbonation" for path in reading.gives))
        return kind == "cores" or carbonated[0] or "age" in upload.options

    def further() -> None:
        with box("line wrap"):
            for name, label in (KINDS[kind].further | _FURTHER).items():
                _entry(screen, upload, name, label).classes("option")

    with box("line wrap"):
        ui.label(upload.file).classes("name file")
        label = "Age of the concrete (yr)" if kind == "cover" else "Age: years of exposure"
        screen.when(has_age, partial(_age, screen, upload, label))
        for name, (what, dimension) in KINDS[kind].units.items():
            found = {
                unit: typeset(unit)
                for unit in (
                    *quantities.unit_choices(dimension),
                    *["cm"] * (dimension == units.LENGTH),
                )
            }
            _choice(screen, upload, name, f"Unit of {what}", {"": "as the file says"} | found)
        screen.redrawn(
            partial(_sheets, screen, kind, []), partial(_sheet_choice, screen, kind, upload)
        )
        controls.button("Put aside", forget, "close").classes("quiet")
    forms.fold(screen, "More", [], further, classes="more")
    screen.redrawn(partial(screen.desk.readings.get, kind), partial(_reading, screen, kind, upload))


def _sheets(screen: Screen, kind: str, last: list[str]) -> list[str]:
    """While it is read again, those that it had."""
    if reading := screen.desk.readings.get(kind):
        last[:] = reading.raw
    return list(last)


def _sheet_choice(screen: Screen, kind: str, upload: Upload) -> None:
    if len(names := _sheets(screen, kind, [])) > 1:
        _choice(screen, upload, "sheet", "Sheet", {"": "all"} | {name: name for name in names})


def _entry(screen: Screen, upload: Upload, name: str, label: str) -> ui.input:
    return controls.entry(
        screen,
        label,
        lambda: str(upload.options.get(name, "")),
        lambda text: set_option(screen, upload, name, text.strip()),
        label=label,
    )


def _choice(screen: Screen, upload: Upload, name: str, label: str, options: dict[str, str]) -> None:
    controls.choice(
        screen,
        label,
        lambda: options,
        lambda: upload.options.get(name, "").removesuffix("!"),
        partial(set_option, screen, upload, name),
        "option",
        label=label,
    )


def _age(screen: Screen, upload: Upload, label: str) -> None:
    """The structure's own is only offered: for an older survey it would be on the unsafe side."""

    def own() -> Any:
        return not upload.options.get("age") and screen.checked.value(("existing", "age"))

    def offer() -> None:
        if age := own():
            controls.button(
                f"Taken today, at {age}",
                lambda: set_option(screen, upload, "age", str(age)),
                look="outline",
            )

    controls.entry(
        screen,
        label,
        lambda: quantities.shown(upload.options.get("age"), "yr", units.TIME),
        lambda text: set_option(screen, upload, "age", quantities.typed(text, "yr")),
        label=label,
        classes="option",
    )
    screen.redrawn(own, offer)


def _reading(screen: Screen, kind: str, upload: Upload) -> None:
    if not (reading := screen.desk.readings.get(kind)):
        ui.label("Reading…").classes("reading help")
        return
    if reading.error:
        ui.label("\n".join(wording.of_error(reading.error)[:12])).classes("refusal").props(
            "role=alert"
        )
        for name in KINDS[kind].units:
            if f'give "{(unit := upload.options.get(name))}!"' in str(reading.error):
                insist = partial(set_option, screen, upload, name, f"{unit}!")
                controls.button(f"The heading is wrong: read it in {unit}", insist, look="outline")
    else:
        ui.label(" ".join(map(wording.plain, reading.findings))).classes("answer")
    telling.warnings(reading.warnings)
    if reading.gives:
        _use(screen, kind, upload, reading)
    with box("pair found"):
        sheet.sheets(screen, kind, upload, reading, partial(set_option, screen, upload, "columns"))
        if reading.result:
            with box():
                telling.picture(reading.picture, reading.result.story.caption)
                ui.label(reading.result.story.caption).classes("note")
                telling.downloads(
                    screen,
                    lambda: reading.result if screen.desk.readings.get(kind) is reading else None,
                )
        elif climate := reading.climate:
            unit = screen.checked.system.unit(units.TEMPERATURE)
            controls.chart(
                screen,
                str,
                lambda: charts.months(unit.of(np.array(climate.temperature)), str(unit)),
                "small",
            )


def _use(screen: Screen, kind: str, upload: Upload, reading: Reading) -> None:
    def use() -> None:
        upload.taken_with = dict(upload.options)
        screen.edit(
            site_data.filling(kind, reading, screen.checked), origin=site_data.origin(kind, upload)
        )

    def is_used() -> bool:
        return site_data.is_used(reading, screen.checked) and upload.file not in screen.desk.unused

    def state() -> None:
        if is_used():
            ui.label("✓ The case has these values.").classes("used")
        else:
            controls.button("Use these in the case", use, "input", "unelevated")

    with box("line gives"):
        telling.bullets(
            [f"{wording.name(path)}: {wording.value(one)}" for path, one in reading.gives.items()]
        )
        screen.redrawn(is_used, state)
