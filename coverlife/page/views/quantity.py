"""The control of a quantity: its number and unit, and its distribution, drawn as it is typed."""

from contextlib import suppress
from functools import partial
from typing import Any, get_args

from nicegui import ui

from coverlife.page import form, pictures, quantities, scales, wording
from coverlife.page.quantities import parts_of
from coverlife.page.views import controls, sliders
from coverlife.page.views.screen import Screen, box, set_props
from sampling.distributions import Family
from studies.inputs import units
from studies.inputs.case.course import SCATTER, is_course
from studies.inputs.case.inputs import DISTRIBUTION_KEYS
from studies.inputs.case.table import Path
from studies.inputs.display import Unit, typeset

BY_AGE = "by age"
_LABELS = {
    "cov": "CoV",
    "sd": "SD",
    "lower": "Least",
    "upper": "Greatest",
    "ages": "Ages (yr)",
    "values": "Values",
}


def fits(key: form.Key, written: Any) -> bool:
    """Whether this control can show all of it."""
    if not isinstance(written, dict):
        return _is_plain(written, key.is_several)
    by_age = key.takes_course and is_course(written)
    parts = ("ages", "values", *SCATTER) if by_age else DISTRIBUTION_KEYS
    is_known = written.get("distribution", "normal") in get_args(Family) and not {
        "cov",
        "sd",
    } <= set(written)
    is_known &= written.get("distribution") != "uniform" or not {"mean", "cov", "sd"} & set(written)
    return bool(key.spec and key.spec.random and is_known) and all(
        name in parts and _is_plain(one, by_age) for name, one in written.items()
    )


def _is_plain(written: Any, may_list: bool) -> bool:
    items = written if may_list and isinstance(written, list) else [written]
    return all(isinstance(one, str | int | float) for one in items)


class QuantityField:
    """Choosing a unit says what the numbers are in; it does not convert them."""

    def __init__(self, screen: Screen, path: Path, key: form.Key) -> None:
        assert key.spec
        self.screen, self.path, self.key, self.spec = screen, path, key, key.spec
        self.name = wording.name(path)
        self._unit: str | None = None
        self._spread, self._chose = (
            "sd" if self.spec.dimension == units.TEMPERATURE else "cov",
            False,
        )

    @property
    def own(self) -> dict[str, Any]:
        return parts_of(self.screen.checked.own(self.path))

    @property
    def whole(self) -> dict[str, Any]:
        return parts_of(self.screen.checked.value(self.path))

    def unit(self) -> str:
        dimension = self.spec.dimension
        is_first = self._unit is None  # else a cleared mean would take the unit of another part
        own = quantities.unit_of(self.own if is_first else self.own.get("mean"), dimension)
        self._unit = self._unit if own is None else own
        found = self._unit
        if found is None and not (
            self.whole == parts_of(self.key.default) and isinstance(self.key.default, float)
        ):
            found = quantities.unit_of(self.whole, dimension)
        return quantities.usual_unit(self.screen.checked, dimension) if found is None else found

    def family(self) -> str:
        return BY_AGE if is_course(self.whole) else str(self.whole.get("distribution", ""))

    def spread(self) -> str:
        if self._spread not in self.own:
            given = (
                name
                for name in ("cov", "sd")
                if name in self.own or (name in self.whole and not self._chose)
            )
            self._spread = next(given, self._spread)
        return self._spread

    def build(self) -> None:
        screen, dimension = self.screen, self.spec.dimension
        with box("line"):
            screen.when(
                lambda: self.family() not in ("uniform", BY_AGE), partial(self._part, "mean")
            )
            if dimension != units.NUMBER:
                controls.choice(
                    screen, f"{self.name}, unit", self._units, self.unit, self._relabel, "unit"
                )
            if self.spec.random:
                names = ("", *get_args(Family), *[BY_AGE] * self.key.takes_course)
                options = {name: name or "no scatter" for name in names}
                controls.choice(
                    screen,
                    f"{self.name}, scatter",
                    lambda: options | {self.family(): self.family() or "no scatter"},
                    self.family,
                    self._scatter,
                    "family",
                )
            controls.icon_button(f"{self.name}: make a slider", "tune", self._slide)
        screen.text(lambda: quantities.doubt(self.own, dimension), "doubt")
        screen.redrawn(
            lambda: self.family() if self.family() in ("", "uniform", BY_AGE) else "any",
            self._further,
        )

    def _further(self) -> None:
        if not (family := self.family()):
            return
        with box("line scatter"):
            if family == BY_AGE:
                for part in ("ages", "values", "cov"):
                    self._part(part)
                return
            if family != "uniform":
                options = {"cov": "CoV", "sd": "SD"}
                controls.choice(
                    self.screen,
                    f"{self.name}, kind of spread",
                    lambda: options,
                    self.spread,
                    self._respread,
                    "spread",
                )
                self.screen.redrawn(self.spread, lambda: self._part(self.spread()))
            self._part("lower")
            self._part("upper")
            drawing = box("density", "img").props('alt="The distribution"')
            self.screen.redrawn(lambda: (self.whole, self.unit()), partial(self._draw, drawing))

    def _part(self, part: str) -> None:
        dimension = {"cov": units.NUMBER, "ages": units.TIME}.get(part, self.spec.dimension)
        is_list = part in ("ages", "values")

        def unit() -> str:
            return {"cov": "", "ages": "yr"}.get(part, self.unit())

        def put(text: str) -> None:
            value = quantities.typed(text + ";" * is_list, unit(), is_list or self.key.is_several)
            self._set({part: [] if is_list and value is None else value}, part)

        def hint() -> str:
            usual = {"cov": "like 0.25", "ages": "0; 5; 20"}.get(part, "")
            return quantities.shown(self.whole.get(part), unit(), dimension) or usual

        named = part != "mean" and (part not in ("cov", "sd") or self.family() == BY_AGE)
        controls.entry(
            self.screen,
            self.name + f", {_LABELS.get(part)}" * (part != "mean"),
            lambda: quantities.shown(self.own.get(part), unit(), dimension),
            put,
            hint,
            _LABELS[part] if named else None,
            "number" if part == "mean" else "list" if is_list else "part",
        )

    def _set(self, parts: dict[str, Any], subject: object = None) -> None:
        if edits := quantities.with_parts(self.screen.checked, self.path, parts):
            self.screen.edit(edits, subject and (self.path, subject))

    def _units(self) -> dict[str, str]:
        found = [*quantities.unit_choices(self.spec.dimension), self.unit()]
        return {unit: typeset(unit) or "of 1" for unit in found}

    def _relabel(self, unit: str) -> None:
        old, self._unit, parts = self.unit(), unit, {}
        for part in set(quantities.WITH_UNIT) & set(self.own):
            text = quantities.shown(self.own[part], old, self.spec.dimension)
            parts[part] = quantities.typed(
                text + ";" * isinstance(self.own[part], list), unit, True
            )
        self._set(parts) if parts else self.screen.update()

    def _scatter(self, family: str) -> None:
        mean = self.whole.get("mean")
        if family == BY_AGE:
            self.screen.edit({self.path: {"ages": [], "values": []}})
        elif not family or self.family() == BY_AGE:
            before = self.screen.checked
            self.screen.edit({self.path: {"distribution": family} if family else mean})
            if not family and self.family():
                if self.screen.checked.text != before.text:
                    self.screen.desk.undo()
                self.screen.say(
                    "The design code gives it this scatter. To have none, set the code's Scatter to no."
                )
        else:
            self._set(
                {"distribution": family}
                | dict.fromkeys(("mean", "cov", "sd") * (family == "uniform"))
            )

    def _respread(self, kind: str) -> None:
        """The old number would mean something else, so it goes."""
        old, self._spread, self._chose = self.spread(), kind, True
        self._set({old: None}) if old in self.own else self.screen.update()

    def _draw(self, drawing: ui.element) -> None:
        address = None
        with suppress(ValueError):
            if found := self.spec.read(self.whole).distribution:
                scale, offset, _ = units.conversion(self.unit(), self.spec.dimension)
                address = pictures.of_distribution(found, Unit(self.unit(), scale, offset))
        set_props(drawing, src=address)
        drawing.set_visibility(bool(address))

    def _slide(self) -> None:
        found = [
            one
            for part in ("mean", "upper", "1")
            if scales.scale_for(self.screen.checked, one := (*self.path, part))
        ]
        if found:
            sliders.add(self.screen, found[0])
        self.screen.say(
            "Its slider is now beside the result."
            if found
            else "A slider needs a single number to start from."
        )
