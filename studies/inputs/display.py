"""The units in which results are shown: SI or US customary, and any unit of chloride."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from math import floor, isfinite, log10
from typing import Literal, TypeVar

from fem.arrays import Array
from studies.inputs import units
from studies.inputs.units import Basis, Dimension

SystemName = Literal["SI", "US"]
V = TypeVar("V", float, Array)

_STEEL_AREA = Dimension("area of steel", "m2", "")
_VOLUME_PER_AREA = Dimension("volume for an area", "m", "")
_MASS = Dimension("mass", "kg", "")
_UNITS: dict[Dimension, tuple[str, str]] = {
    units.LENGTH: ("mm", "in"),
    units.BAR: ("mm", "in"),
    units.DISTANCE: ("m", "ft"),
    units.AREA: ("m2", "ft2"),
    units.TEMPERATURE: ("degC", "degF"),
    units.DIFFUSIVITY: ("m2/s", "in2/yr"),
    units.SPEED: ("m/s", "in/yr"),
    units.DENSITY: ("kg/m3", "lb/yd3"),
    units.CHLORIDE: ("kg/m3", "lb/yd3"),
    units.VOLUME_PER_MASS: ("m3/kg", "yd3/lb"),
    units.CARBONATION_RATE: ("mm/yr^0.5", "in/yr^0.5"),
    units.INVERSE_RESISTANCE: ("(mm2/yr)/(kg/m3)", "(in2/yr)/(lb/yd3)"),
    units.CO2: ("kg/m3", "ppm"),
    units.FORCE: ("kN", "kip"),
    units.MOMENT: ("kN*m", "kip*ft"),
    units.STRESS: ("MPa", "psi"),
    units.WARMING: ("degC/century", "degF/century"),
    units.PER_DEGREE: ("/K", "/degF"),
    units.PRICE_PER_AREA: ("/m2", "/ft2"),
    units.PRICE_PER_VOLUME: ("/m3", "/yd3"),
    units.YEARLY_PRICE: ("/m2/yr", "/ft2/yr"),
    units.CARBON_PER_VOLUME: ("kg/m3", "lb/yd3"),
    units.CARBON_PER_AREA: ("kg/m2", "lb/ft2"),
    _STEEL_AREA: ("mm2", "in2"),
    _VOLUME_PER_AREA: ("m3/m2", "ft3/ft2"),
    _MASS: ("kg", "lb"),
}
_CUSTOMARY = re.compile(
    r'(?i)"|#|(?<![a-z])(in|inch(es|s)?|(sq|cu)?(ft|yd)s?|foot|feet|yards?|lb[sf]?|[sc][fy]|pc[fy]|'
    r"kips?|[pk]si|(deg(rees?)?)?f(ahrenheit)?|no)(?![a-z])"
)


def figures(value: float, count: int = 3) -> str:
    """To so many significant figures, with all whole digits, and an exponent only if it is tiny."""
    if not isfinite(value) or abs(value) < 1e-5:
        return f"{value + 0.0:.{count}g}"
    text = f"{value:,.{max(count - 1 - floor(log10(abs(value))), 0)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def typeset(unit: str) -> str:
    """m2/s as m²/s."""
    unit = re.sub(r"([a-z]+)\^0\.5", r"√\1", unit)
    raised = re.sub(r"(?<=[a-z])\^?([23])", lambda found: "²³"[int(found[1]) - 2], unit)
    return (
        re.sub(r"deg(?=[CF])", "°", raised).replace(" /", "/").replace("*", "·").replace("uA", "µA")
    )


@dataclass(frozen=True)
class Unit:
    """One of it is `scale` of the program's own."""

    name: str
    scale: float
    offset: float = 0.0

    def __str__(self) -> str:
        return self.name

    def of(self, value: V) -> V:
        return (value - self.offset) / self.scale

    def text(self, value: float, count: int = 3) -> str:
        return f"{figures(self.of(value), count)} {self.name}".strip()


@dataclass(frozen=True)
class System:
    name: SystemName

    def spelling(self, dimension: Dimension) -> str:
        """The unit as a case file has it."""
        both = _UNITS.get(dimension)
        return both[self.name == "US"] if both else dimension.shown or dimension.unit

    def unit(self, dimension: Dimension) -> Unit:
        name = self.spelling(dimension)
        return Unit(typeset(name), *units.conversion(name, dimension)[:2])

    def written(self, dimension: Dimension, value: float, count: int = 10) -> str:
        """A quantity for a case file."""
        return f"{self.unit(dimension).of(value):.{count}g} {self.spelling(dimension)}".strip()

    def price(self, currency: str, dimension: Dimension = units.PRICE_PER_AREA) -> Unit:
        unit = self.unit(dimension)
        return replace(unit, name=currency + unit.name if currency else f"per {unit.name[1:]}")

    @property
    def length(self) -> Unit:
        return self.unit(units.LENGTH)

    @property
    def millimetres(self) -> Unit:
        """As `length`, for a value that is kept in mm."""
        return replace(self.length, scale=1000 * self.length.scale)

    @property
    def steel_area(self) -> Unit:
        return self.unit(_STEEL_AREA)

    @property
    def removed(self) -> Unit:
        return self.unit(_VOLUME_PER_AREA)

    @property
    def carbon(self) -> Unit:
        unit = self.unit(units.CARBON_PER_AREA)
        return replace(unit, name=unit.name.replace("/", " CO₂e/"))

    @property
    def mass(self) -> Unit:
        return self.unit(_MASS)

    @property
    def diffusivity(self) -> Unit:
        """For tables and axes, in which it is then near one."""
        unit = self.unit(units.DIFFUSIVITY)
        return unit if self.name == "US" else Unit(f"10⁻¹² {unit}", 1e-12 * unit.scale)

    @property
    def clearance(self) -> str:
        """What practice clears behind a corroding bar."""
        return "0.75 in" if self.name == "US" else "20 mm"


SI, US = System("SI"), System("US")


def quantity_in(written: object) -> str:
    """An input as it is written; of a distribution, its mean or else its upper bound."""
    return str(
        written.get("mean", written.get("upper")) if isinstance(written, Mapping) else written
    )


def system_in(written: object) -> System:
    """That of a unit, or of an input as it is written."""
    return US if _CUSTOMARY.search(units.tidy(quantity_in(written))) else SI


def is_shared(dimension: Dimension, basis: Basis = "") -> bool:
    """Whether both systems have one unit for it, as they have for time."""
    return bool(basis) or dimension not in _UNITS


def chloride_name(unit: str) -> str:
    """The usual name of a unit that `units.conversion` takes."""
    scale, _, basis = units.conversion(unit, units.CHLORIDE)
    if basis:
        return "ppm" if scale < 1e-3 else f"% of {basis}"
    usual = (system.unit(units.CHLORIDE) for system in (SI, US))
    return next((one.name for one in usual if abs(one.scale / scale - 1) < 1e-9), typeset(unit))


@dataclass(frozen=True)
class Display:
    """How one report shows its numbers."""

    system: System
    chloride: Unit
    """From the model's kg/m³."""
    is_free: bool = False
    """Whether binding sets that chloride apart from the total."""
    currency: str = ""
    by_strategy: Mapping[str, Unit] = field(default_factory=dict)
    """A share of the binder is another mass in another mix."""
    of_cores: Mapping[str, Unit] = field(default_factory=dict)
    """From each unit of chloride that a file of cores has."""

    def under(self, strategy: str) -> Unit:
        return self.by_strategy.get(strategy, self.chloride)

    def alone(self, strategy: str | None) -> "Display":
        """For a report in which everything is of this strategy's concrete."""
        return replace(self, chloride=self.under(strategy or ""), by_strategy={})

    @property
    def cost(self) -> Unit:
        return self.system.price(self.currency)

    @property
    def chloride_word(self) -> str:
        return "free chloride" if self.is_free else "chloride"

    @property
    def chloride_label(self) -> str:
        return f"{self.chloride_word.capitalize()} ({self.chloride})"
