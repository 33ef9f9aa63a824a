"""The tables that give the exposure and the materials."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import field_validator

from studies.inputs import units
from studies.inputs.case.course import WithCourse
from studies.inputs.case.inputs import Input, Several, Spec
from studies.inputs.case.table import Table, key
from studies.inputs.case.tables.carbonation import CarbonationTable
from studies.inputs.case.tables.files import ClimateTable
from studies.inputs.case.tables.kinds import (
    TEMPERATURE,
    Age,
    Carbon,
    Chloride,
    Duration,
    PerArea,
    PerVolume,
    Scale,
)
from studies.inputs.case.tables.preset import PresetTable

_MONTHS = "Give one value, or twelve starting with January."


class ExposureTable(Table):
    surface_chloride: Annotated[Input, WithCourse(units.CHLORIDE, high=1000.0)] | None = key(
        "Chloride at the exposed faces; or a table of `ages` and `values`"
    )
    surface_chloride_is: Scale = key("Whether that counts bound chloride too", "free")
    build_up: Duration | None = key("Time over which it rises in a straight line from zero")
    surface_transfer: Annotated[Input, Spec(units.SPEED, above_low=True)] | None = key(
        "Transfer coefficient; without it the surface is held at its value"
    )
    temperature: Annotated[tuple[Input, ...], Several(TEMPERATURE, (1, 12), _MONTHS)] | None = key(
        "One value, or twelve from January"
    )
    humidity: (
        Annotated[tuple[Input, ...], Several(Spec(units.SHARE, 0.0, 1.0), (1, 12), _MONTHS)] | None
    ) = key("Relative humidity in the pores: one value, or twelve from January")
    climate: ClimateTable | None = key(
        "A weather file, in place of temperature and humidity: a service's export, or your own table"
    )
    warming: Annotated[Input, Spec(units.WARMING, -0.1, 0.2)] | None = key(
        "A steady rise in temperature"
    )
    convection_depth: Annotated[Input, Spec(units.LENGTH, 0.0, 0.1)] | None = key(
        "The surface value holds down to this depth, and diffusion begins there"
    )
    age_at_exposure: Duration = key("Age of the concrete when time starts to count", "0 day")

    @property
    def has_course(self) -> bool:
        """Whether the surface chloride is a table of ages."""
        return bool(self.surface_chloride and self.surface_chloride.course)


class BindingTable(Table):
    isotherm: Literal["langmuir", "freundlich", "linear"] = key(
        "Bound chloride is alpha·c/(1 + beta·c), alpha·c^beta or alpha·c", required=True
    )
    alpha: Annotated[Input, Spec(units.NUMBER, high=1000.0)] = key("With c in kg/m³", required=True)
    beta: Annotated[Input, Spec(units.VOLUME_PER_MASS, high=1000.0)] | None = key(
        "Langmuir: a volume per mass. Freundlich: a number from 0.05 to 1"
    )


class FreundlichTable(BindingTable):
    beta: Annotated[Input, Spec(units.NUMBER, 0.05, 1.0)] | None = key("The exponent")


class ConcreteTable(Table):
    diffusivity: (
        Annotated[
            Input,
            Spec(
                units.DIFFUSIVITY,
                1e-18 * units.SECONDS_A_YEAR,
                1e-8 * units.SECONDS_A_YEAR,
                usual=(1e-15 * units.SECONDS_A_YEAR, 2e-10 * units.SECONDS_A_YEAR),
            ),
        ]
        | None
    ) = key("At the reference age and temperature, when saturated")
    diffusivity_is: Literal["instantaneous", "apparent"] = key(
        "The value at one instant; or an average over the exposure, as in fib 34 or from a core",
        "instantaneous",
    )
    diffusivity_factors: dict[
        str, Annotated[Input, Spec(units.NUMBER, 0.0, 1000.0, above_low=True)]
    ] = key("Factors on it, under names of your own, such as { curing = 0.79 }", {})
    reference_age: Age = key("Age at which the diffusivity holds", "28 day")
    aging_exponent: Annotated[Input, Spec(units.NUMBER, 0.0, 1.0, below_high=True)] | None = key(
        "Diffusivity falls as age to this power"
    )
    aging_stops: Age | None = key("Age after which diffusivity falls no further")
    reference_temperature: Annotated[Input, TEMPERATURE] | None = key(
        "Temperature at which the diffusivity holds"
    )
    activation_energy: Annotated[Input, Spec(units.ENERGY, high=2e5, usual=(5e3, 1e5))] | None = (
        key("How strongly temperature acts on diffusivity")
    )
    temperature_law: Literal["arrhenius", "amey", "exponential"] = key(
        "Arrhenius's factor; that times T / T_ref; or exp(coefficient × (T − T_ref))", "arrhenius"
    )
    temperature_coefficient: Annotated[Input, Spec(units.PER_DEGREE, high=0.2)] | None = key(
        "For the exponential law, in place of activation_energy"
    )
    critical_humidity: Annotated[Input, Spec(units.SHARE, 0.0, 0.99)] = key(
        "Humidity at which diffusivity is halved", 0.75
    )
    binding: BindingTable | None = key("The binding isotherm")
    water_content: Annotated[Input, Spec(units.SHARE, 0.005, 1.0)] | None = key(
        "Evaporable water, by volume; needed for binding"
    )
    binder_content: Annotated[Input, Spec(units.DENSITY, 50.0, 2000.0)] | None = key(
        "Needed for chloride in %binder"
    )
    density: Annotated[Input, Spec(units.DENSITY, 300.0, 7000.0)] | None = key(
        "Needed for chloride in %concrete or ppm"
    )
    initial_chloride: Chloride = key("Chloride cast in with the mix", "0 kg/m3")
    initial_chloride_is: Scale = key("Whether that counts bound chloride too", "free")

    @property
    def temperature_key(self) -> str:
        """The key that makes temperature act."""
        exponential = self.temperature_law == "exponential"
        return "temperature_coefficient" if exponential else "activation_energy"

    @field_validator("binding", mode="before")
    @classmethod
    def _isotherm(cls, written: Any, info: Any) -> Any:
        if isinstance(written, Mapping) and written.get("isotherm") == "freundlich":
            return FreundlichTable.model_validate(written, context=info.context)
        return written


class MaterialTable(ConcreteTable):
    preset: PresetTable | None = key(
        "Fills in this material's keys, as [preset] does the concrete's"
    )
    carbonation: CarbonationTable | None = key("As [carbonation]; without it, as the concrete")
    per_area: PerArea | None = key("In place of costs.per_area, for repairs with this material")
    per_volume: PerVolume | None = key("In place of costs.per_volume")
    carbon: Carbon | None = key("In place of costs.carbon")
