"""The table that gives how fast a material carbonates."""

from typing import Annotated, Literal

from studies.inputs import units
from studies.inputs.case.inputs import Input, Spec
from studies.inputs.case.table import Table, key
from studies.inputs.case.tables.kinds import Age, Share

Cement = Literal["portland", "fly-ash", "slag", "silica-fume"]
Form = Literal["rate", "depth", "fib"]
SURROUNDINGS = ("humidity", "time_of_wetness", "driving_rain", "co2", "weather_exponent")
"""A material that leaves these out has the concrete's."""

# fib 34's normal distributions reach below zero, and its law allows for that.
_Signed = Annotated[Input, Spec(units.NUMBER, -10.0, 10.0)]
INVERSE_RESISTANCE = Spec(units.INVERSE_RESISTANCE, -1.0, 1.0, usual=(3e-5, 0.06))


class CarbonationTable(Table):
    rate: Annotated[Input, Spec(units.CARBONATION_RATE, high=0.2, usual=(1e-4, 0.015))] | None = (
        key("The depth is this times the root of the age")
    )
    depth: Annotated[Input, Spec(units.LENGTH, high=1.0)] | None = key(
        "In place of `rate`: as measured in bare concrete, on a flat face"
    )
    age: Age | None = key("Of the concrete, when `depth` was measured")
    cement: Cement | None = key("In place of `rate`, for fib 34's law")
    water_cement: Annotated[Input, Spec(units.NUMBER, 0.15, 1.0, random=False)] | None = key(
        "fib 34: water over binder, with fly ash counted half and silica fume twice"
    )
    inverse_resistance: Annotated[Input, INVERSE_RESISTANCE] | None = key(
        "fib 34: from the accelerated test, in place of `cement` and `water_cement`"
    )
    humidity: Share | None = key("fib 34: the air's relative humidity, as a yearly mean")
    curing: Annotated[Input, Spec(units.TIME, above_low=True, usual=(0.001, 0.25))] | None = key(
        "fib 34: its length"
    )
    time_of_wetness: Share | None = key("fib 34: the share of days that count as rainy")
    driving_rain: Share | None = key(
        "fib 34: the chance that rain reaches the face; 0 if sheltered"
    )
    co2: Annotated[Input, Spec(units.CO2, high=2.0, usual=(5e-4, 4e-3))] | None = key(
        "fib 34: in the air"
    )
    test_factor: _Signed | None = key("fib 34's factor from the accelerated test to nature")
    test_error: Annotated[Input, Spec(units.INVERSE_RESISTANCE, -1.0, 1.0)] | None = key(
        "fib 34's term for the error of that test"
    )
    curing_exponent: _Signed | None = key("fib 34's exponent on the curing")
    weather_exponent: _Signed | None = key("fib 34's exponent on the rain")

    @property
    def form(self) -> Form:
        return "rate" if self.given("rate") else "depth" if self.given("depth") else "fib"

    @property
    def main_key(self) -> str:
        """The one that says most of the material."""
        return "inverse_resistance" if self.form == "fib" else self.form
