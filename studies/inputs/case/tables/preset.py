"""The tables of design codes: what a designer knows, and partial factors."""

from typing import Annotated, Literal

from pydantic import StrictBool

from studies.inputs import units
from studies.inputs.case.inputs import Input, Spec
from studies.inputs.case.table import Table, key
from studies.inputs.case.tables.carbonation import Cement

Model = Literal["life-365", "fib-34", "duracrete", "coastal"]
Fraction = Annotated[Input, Spec(units.SHARE, 0.0, 1.0, random=False)]
Factor = Annotated[Input, Spec(units.NUMBER, 0.1, 100.0, random=False)]


class PresetTable(Table):
    model: Model = key("Whose values fill the keys that the case leaves out", required=True)
    cement: Cement | None = key("fib 34, DuraCrete")
    water_cement: Annotated[Input, Spec(units.NUMBER, 0.15, 1.0, random=False)] | None = key(
        "Water over binder, by mass"
    )
    fly_ash: Fraction | None = key("Life-365: its share of the binder")
    slag: Fraction | None = key("Life-365: its share of the binder")
    silica_fume: Fraction | None = key("Life-365: its share of the binder")
    zone: Literal["atmospheric", "spray", "splash", "tidal", "submerged", "roadside"] | None = key(
        "Of exposure; roadside is fib 34's, for de-icing salt"
    )
    distance: Annotated[Input, Spec(units.DISTANCE, random=False)] | None = key(
        "Coastal, Life-365: from the sea. fib 34's roadside: from the edge of the road"
    )
    height: Annotated[Input, Spec(units.DISTANCE, random=False)] | None = key(
        "fib 34's roadside: above the road"
    )
    curing: Annotated[Input, Spec(units.TIME, above_low=True, random=False)] | None = key(
        "DuraCrete: its length"
    )
    load_level: Fraction | None = key("DuraCrete: axial stress over strength")
    seasons: Literal["jiaozhou-bay"] | None = key("DuraCrete: Li's curve of monthly temperatures")
    risk_cost: Literal["high", "normal", "low"] | None = key(
        "DuraCrete: the cost of mitigating the risk beside that of repair; it sets the partial factors"
    )
    diffusivity_law: Literal["reference", "humidity", "temperature", "water-cement"] | None = key(
        "Coastal: what the diffusivity follows from"
    )
    scatter: StrictBool | None = key(
        "Life-365: true gives fixed values its usual scatter. It and DuraCrete: false accepts none"
    )


class PartialFactorsTable(Table):
    cover_margin: Annotated[Input, Spec(units.LENGTH, 0.0, 0.1, random=False)] = key(
        "Taken off the cover", "0 mm"
    )
    threshold: Factor = key("Divides the threshold", 1.0)
    surface_chloride: Factor = key("Multiplies the surface chloride", 1.0)
    diffusivity: Factor = key("Multiplies every diffusivity", 1.0)
