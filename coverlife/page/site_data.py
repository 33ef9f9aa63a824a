"""A table from the site: how it was read, what it says, and the keys that it gives the case."""

import tomllib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path as FilePath
from typing import Any, NamedTuple

import coverlife
from coverlife.page import pictures
from coverlife.page.case_text import Edits
from coverlife.page.checking import Checked
from coverlife.page.editing import Upload
from coverlife.page.form import CORRELATIONS
from studies.inputs import units
from studies.inputs.assets import read_assets
from studies.inputs.case import keys
from studies.inputs.case.table import Path
from studies.inputs.errors import InputError
from studies.inputs.reading.files.loading import sheets
from studies.inputs.reading.layout.viewing import unread_view
from studies.inputs.reading.opening import opened
from studies.inputs.reading.source import Source
from studies.inputs.reading.view import SheetView
from studies.inputs.reading.weather import Climate, read_weather
from studies.inputs.text_files import Stamps

CLIMATE = ("exposure", "climate")


class Kind(NamedTuple):
    title: str
    purpose: str
    roles: tuple[str, ...]
    """What a column can be said to be."""
    units: dict[str, tuple[str, units.Dimension]]
    """By the option that gives it: what it is of, and its dimension."""
    further: dict[str, str]
    """Options, with their labels."""


KINDS = {
    "cores": Kind(
        "Cores",
        "Chloride by depth. It gives the surface chloride and the diffusivity.",
        ("depth", "chloride", "core", "age", "repeat"),
        {"depth_unit": ("depth", units.LENGTH), "unit": ("chloride", units.CHLORIDE)},
        {"initial": 'Chloride cast in, or "fit"', "skip": "Points to leave out at the surface"},
    ),
    "cover": Kind(
        "Cover survey",
        "Readings of cover, with any depths of carbonation.",
        ("cover", "carbonation", "batch"),
        {"unit": ("readings", units.LENGTH)},
        {"minimum": "Give the share below this cover"},
    ),
    "weather": Kind(
        "Weather",
        "A weather service's export, or twelve months of your own.",
        ("temperature", "humidity", "month", "date", "station"),
        {"unit": ("temperature", units.TEMPERATURE)},
        {"station": "Station, if it has several"},
    ),
    "assets": Kind(
        "Table of assets",
        "A row for each structure. What a row leaves out is taken from this case.",
        (
            "name",
            "area",
            "age",
            "cover",
            "thickness",
            "surface_chloride",
            "diffusivity",
            "threshold",
            "damaged_share",
            "case",
        ),
        {},
        {},
    ),
}


@dataclass(eq=False)
class Reading:
    """`raw` has the sheets as they are, for choosing among all their columns."""

    raw: dict[str, SheetView] = field(default_factory=dict)
    views: Sequence[SheetView] = ()
    error: InputError | None = None
    findings: Sequence[str] = ()
    warnings: Sequence[str] = ()
    gives: dict[Path, Any] = field(default_factory=dict)
    result: coverlife.Result | None = None
    picture: str = ""
    climate: Climate | None = None
    files: Stamps = field(default_factory=dict)


def origin(kind: str, upload: Upload) -> str:
    return f"from {data_name(kind)} in {upload.file}" if kind in ("cores", "cover") else ""


def data_name(kind: str) -> str:
    return f"the {KINDS[kind].title.lower()}"


def read(kind: str, upload: Upload, home: FilePath, checked: Checked) -> Reading:
    path, options, found = home / upload.file, dict(upload.options), Reading()
    with suppress(InputError):
        whole = sheets(opened(path, None, None, options.get("encoding"), None, None))
        found.raw = {sheet.name: unread_view(sheet, upload.file) for sheet in whole[:100]}
    try:
        if kind in ("cores", "cover"):
            _fit(found, kind, path, options)
        else:
            named = (
                options.get(name) for name in ("sheet", "decimal", "encoding", "columns", "cells")
            )
            source = opened(path, *named)
            (_weather if kind == "weather" else _assets)(found, source, upload, checked)
            found.views, found.warnings = source.views, source.doubts
    except InputError as error:
        found.error = error
    return found


def _fit(found: Reading, kind: str, path: FilePath, options: dict[str, Any]) -> None:
    if str(options.get("skip", "")).isdecimal():
        options["skip"] = int(options["skip"])
    result = found.result = (coverlife.fit if kind == "cores" else coverlife.cover)(path, **options)
    found.views = [view for section in result.story.sections for view in section.sheets]
    found.findings, found.warnings = result.story.answer, result.warnings
    found.picture = pictures.of_result(result)
    if inputs := result.files.get("inputs.toml"):
        tables = keys.flattened(tomllib.loads(inputs().decode()))
        found.gives = {keys.split(key): value for key, value in tables.items()}


def _weather(found: Reading, source: Source, upload: Upload, _: Checked) -> None:
    found.climate = read_weather(source, upload.options.get("unit"), upload.options.get("station"))
    found.findings = source.taken[:3]
    found.gives = {CLIMATE: {"file": upload.file, **upload.options}}


def _assets(found: Reading, source: Source, _: Upload, checked: Checked) -> None:
    if not checked.case:
        raise InputError("", "Each row changes the case, so it is read once the case is complete.")
    read_assets(source, checked.case.checked, {}, lambda _: ())
    found.findings = source.taken[:3]


def is_named(kind: str, upload: Upload, reading: Reading | None, checked: Checked) -> bool:
    """Whether the case has values from this file, and none that differ from its `reading`."""
    given = checked.given_by(data_name(kind))
    if reading and any(
        checked.own(path) != reading.gives.get(path)
        for path in (given if kind != "weather" else [CLIMATE])
    ):
        return False
    if kind == "weather":
        return upload.file in (checked.own(CLIMATE), checked.own((*CLIMATE, "file")))
    return any(checked.source(path) == origin(kind, upload) for path in given)


def is_used(reading: Reading, checked: Checked) -> bool:
    given = ((path, value) for path, value in reading.gives.items() if path != CORRELATIONS)
    return all(checked.own(path) == value for path, value in given)


def filling(kind: str, reading: Reading, checked: Checked) -> Edits:
    """What an earlier table of this kind gave, and this one does not, goes."""
    edits: dict[Path, Any] = dict.fromkeys(checked.given_by(data_name(kind))) | reading.gives
    if kind == "weather":
        edits[("exposure", "temperature")] = None
    own, names = checked.own(CORRELATIONS), {keys.dotted(path) for path in edits}
    if isinstance(own, list):
        kept = [pair for pair in own if not set(keys.named_in(pair)) <= names]
        edits[CORRELATIONS] = [*kept, *reading.gives.get(CORRELATIONS, ())] or None
    return edits
