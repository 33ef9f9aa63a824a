"""The tables that give strategies and their prices."""

from typing import Annotated, Any, Literal

from studies.inputs import units
from studies.inputs.case.inputs import Input, Several, Spec
from studies.inputs.case.table import Table, key
from studies.inputs.case.tables.kinds import (
    BEYOND,
    DEPTH,
    Age,
    Carbon,
    CrackWidth,
    Faces,
    Interval,
    Length,
    Moment,
    Moments,
    PerArea,
    PerVolume,
)


class CoatingTable(Table):
    efficiency: Annotated[Input, Spec(units.SHARE, 0.0, 1.0)] = key(
        "The share of the surface chloride that a fresh coat keeps off", required=True
    )
    life: Age = key("Time over which that falls in a straight line to zero", required=True)
    times: Moments | None = key("When to apply it")
    interval: Interval | None = key("In place of `times`: the time between coats")
    first: Moment | None = key("With `interval`: the first coat; without it, at once")
    per_area: PerArea | None = key("Price of each coat")
    carbon: Annotated[Input, Spec(units.CARBON_PER_AREA, high=1e6)] | None = key(
        "Embodied carbon of each coat"
    )


class RepairTable(Table):
    depth: Annotated[tuple[Input, ...], Several(DEPTH)] | None = key(
        "Depth of each repair from the surface; a list gives one for each of `times`"
    )
    beyond_cover: Annotated[tuple[Input, ...], Several(BEYOND)] | None = key(
        "In place of `depth`: how far each repair goes past the cover"
    )
    material: str | None = key("A name in [materials]; without it, the concrete free of chloride")
    faces: Faces | None = key("The exposed faces to repair; all of them if not given")
    patch_width: Length | None = key("Repair only this width of each of those faces")
    patch_position: Length | None = key(
        "Of its middle, from the face's left or top end; else centred"
    )


class StrategyTable(RepairTable):
    kind: Literal["none", "corrective", "preventive"] = key(
        "No repair; repair when the threshold is reached; or repair at set times", required=True
    )
    times: Moments | None = key("Preventive: when to repair")
    interval: Interval | None = key("Preventive, in place of `times`: the time between repairs")
    first: Moment | None = key("With `interval`: the first repair; without it, after one interval")
    min_interval: Interval = key("Corrective: the least time between repairs", "1 yr")
    trigger: Annotated[Input, Spec(units.SHARE, 0.0, 10.0, above_low=True, usual=(0.1, 2))] = key(
        "Corrective: repair at this share of the threshold", 1.0
    )
    crack_width: CrackWidth | None = key("Corrective, in place of `trigger`: repair at this crack")
    inspection_interval: Interval | None = key(
        "Corrective: chloride is seen, and repairs are made, only this often"
    )
    coating: CoatingTable | None = key("A surface coating, with any kind of strategy")
    changes: dict[str, Any] = key(
        'Inputs that differ under this strategy, such as { "member.cover.mean" = "60 mm" }. '
        "Leave out .mean only for a single value: a distribution would lose its scatter",
        {},
    )


class CostsTable(Table):
    currency: str = key("Shown beside every cost", "")
    discount_rate: Annotated[Input, Spec(units.SHARE, 0.0, 0.5)] = key("Real, for a year", 0.0)
    per_area: PerArea = key("Price of each repair, whatever its depth", 0.0)
    per_volume: PerVolume = key("Price of the concrete replaced", 0.0)
    carbon: Carbon | None = key("Embodied carbon of the concrete replaced")
