"""The tables that give what is done to a member."""

from contextlib import suppress
from typing import Annotated, Any, Literal

from pydantic import ValidationInfo, ValidatorFunctionWrapHandler, field_validator

from studies.inputs import units
from studies.inputs.case.inputs import Input, Several, Spec
from studies.inputs.case.table import FAULTY, Table, key
from studies.inputs.case.tables.kinds import (
    BEYOND,
    DEPTH,
    Age,
    Carbon,
    Faces,
    Interval,
    Length,
    Moment,
    Moments,
    PerArea,
    PerVolume,
    Share,
)

Do = Literal["replace", "rebuild", "overlay", "extract", "protect", "coat"]
"""In the order in which those of one time are done."""
CASTING = ("replace", "rebuild", "overlay")
"""The works that cast concrete, and so have a volume."""
CARBON_PER_AREA = Spec(units.CARBON_PER_AREA, high=1e6)
Resistance = Annotated[Input, Spec(units.LENGTH, 0.0, 100.0, usual=(0.0, 2.0))]


class CoatingTable(Table):
    efficiency: Share | None = key("The share of the surface chloride that a fresh coat keeps off")
    carbonation_resistance: Resistance | None = key(
        "The thickness of the concrete that holds up carbonation as much as a fresh coat"
    )
    life: Age = key("Time over which both fall in a straight line to zero", required=True)
    times: Moments | None = key("When to apply it")
    interval: Interval | None = key("In place of `times`: the time between coats")
    first: Moment | None = key("With `interval`: the first coat; without it, at once")
    per_area: PerArea | None = key("Price of each coat")
    carbon: Annotated[Input, CARBON_PER_AREA] | None = key("Embodied carbon of each coat")


class RepairTable(Table):
    depth: Annotated[tuple[Input, ...], Several(DEPTH)] | None = key(
        "Depth of each repair from the surface; a list gives one for each of `times`"
    )
    beyond_cover: Annotated[tuple[Input, ...], Several(BEYOND)] | None = key(
        "In place of `depth`: how far each repair goes past the cover"
    )
    material: str | None = key("A name in [materials]; without it, fresh concrete of the same mix")
    faces: Faces | None = key("The exposed faces to repair; all of them if not given")
    patch_width: Length | None = key("Repair only this width of each of those faces")
    patch_position: Length | None = key(
        "Of its middle, from the face's left or top end; else centred"
    )


class WorkTable(RepairTable):
    do: Do = key("The kind of work", required=True)
    at: Moment = key(
        "When it is done, or first done; zero is today in an existing structure", required=True
    )
    every: Interval | None = key("It is done again so often")
    remove: Annotated[Input, BEYOND] | None = key(
        "Overlay: how much is milled off the surface that there is then; nothing if not given"
    )
    add: Annotated[Input, DEPTH] | None = key("Overlay: the thickness that is laid")
    efficiency: Share | None = key(
        "Coat: the share of the surface chloride that it keeps off at first. Extract: the share of "
        "the chloride down to the back of the bar that goes"
    )
    carbonation_resistance: Resistance | None = key(
        "Coat: the thickness of the concrete that holds up carbonation as much as it does at first"
    )
    life: Age | None = key(
        "A coat wears off over it, and protection runs for it. With costs.residual, what is unspent "
        "of any work's life is credited"
    )
    changes: dict[str, Any] = key(
        'Replace: inputs that differ from then on, such as { "member.cover.mean" = "65 mm" }', {}
    )
    per_area: PerArea | None = key(
        "Its price. A rebuild or overlay without it takes its material's, or that of [costs]"
    )
    per_volume: PerVolume | None = key("Its price, for the concrete that it casts")
    carbon: Carbon | None = key(
        "Its embodied carbon. A bare number is for a m³ cast, or for a m² of a work that casts none; "
        '"5 kg/m2" suits any work'
    )
    closure: PerArea | None = key("What users and traffic lose while it is done")
    per_year: Annotated[Input, Spec(units.YEARLY_PRICE, high=1e12)] | None = key(
        "Protect: its running cost, paid at the start of each year"
    )

    @field_validator("carbon", mode="wrap")
    @classmethod
    def _by_area_or_volume(
        cls, written: Any, handler: ValidatorFunctionWrapHandler, info: ValidationInfo
    ) -> Any:
        do = info.data.get("do", FAULTY)
        by_area = None
        with suppress(ValueError):
            by_area = CARBON_PER_AREA.read(written)
        if by_area and do is not FAULTY and do not in CASTING:
            return by_area
        try:
            found = handler(written)
        except ValueError:
            if not by_area:
                raise
            return by_area
        return by_area or found if found is FAULTY else found


class PatchingTable(Table):
    beyond_cover: Annotated[Input, BEYOND] = key(
        "How far each patch goes past the cover; practice clears 20 mm behind the bar",
        required=True,
    )
    material: str | None = key("A name in [materials]; without it, fresh concrete of the same mix")
    life: Age | None = key(
        "A patch is made again at this age, unless a work has passed the bar since"
    )
    per_area: PerArea | None = key(
        "Price of the area patched; else its material's, or that of [costs]"
    )
    per_volume: PerVolume | None = key(
        "Price of the concrete replaced; else its material's, or that of [costs]"
    )
    carbon: Carbon | None = key("Its embodied carbon; else its material's, or that of [costs]")
    closure: PerArea | None = key("What users and traffic lose, for the area patched")
