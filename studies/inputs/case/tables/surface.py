"""The tables of the surface study."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, StrictBool, StrictInt

from studies.inputs import units
from studies.inputs.case.inputs import Input, Several, Spec
from studies.inputs.case.table import Table, key
from studies.inputs.case.tables.damage import Count
from studies.inputs.case.tables.files import PotentialTable
from studies.inputs.case.tables.kinds import BEYOND, Moment, Moments
from studies.inputs.errors import suggest

FIELD_KEYS = (
    "member.cover",
    "concrete.diffusivity",
    "exposure.surface_chloride",
    "steel.threshold",
    "carbonation.rate",
    "carbonation.depth",
    "corrosion.current",
    "corrosion.later_current",
)
_RULES = {
    "yi-inspection": {
        "I": {},
        "II": {"0 mm": 0.1, "0.3 mm": 0.01},
        "III": {"0 mm": 0.3, "0.3 mm": 0.1},
        "IV": {"0 mm": 0.5, "0.3 mm": 0.3, "1 mm": 0.01},
    },
    "yi-maintenance": {"A": {}, "B": {"0 mm": 0.01}, "C": {"0.3 mm": 0.01}, "D": {"3 mm": 0.01}},
}
"""Tables 4 and 7 of Yi, Ye and Li (2023), doi:10.3390/ma16114150."""

WIDTH = Spec(units.LENGTH, 0.0, 0.02, random=False)
Fixed = Annotated[Input, Spec(units.LENGTH, 0.001, 1000.0, random=False)]
Share = Annotated[Input, Spec(units.SHARE, 0.0, 1.0, random=False)]


def _named_rules(written: Any) -> Any:
    if isinstance(written, str):
        if written not in _RULES:
            raise ValueError(f'"{written}" is not a preset. {suggest(written, _RULES)}')
        return _RULES[written]
    return written


Grades = Annotated[dict[str, dict[str, Share]], BeforeValidator(_named_rules)]


class FieldTable(Table):
    sd: str = key("Of the field about its batch's value, with the input's unit", required=True)
    correlation_length: Fixed = key("ξ in the correlation exp(−d²/ξ²)", required=True)


class InspectionTable(Table):
    time: Moment = key("Of the inspection", required=True)
    grades: dict[str, Annotated[float, Field(ge=0, strict=True)]] = key(
        "How many members had each grade", {}
    )
    half_cell: PotentialTable | None = key("Half-cell potentials: grids, or a column")
    update: StrictBool = key(
        "Whether the simulated members are weighted so that their grades then are those counted",
        False,
    )


class RestorationTable(Table):
    work: Literal["fill", "rebuild", "replace"] = key(
        "Close the cracks; rebuild the cover; or put in a new member", required=True
    )
    fee: Annotated[Input, Spec(units.NUMBER, high=1e15, random=False)] = key(
        "For one member", required=True
    )
    beyond_cover: Annotated[Input, BEYOND] | None = key("Rebuild: how far past the cover")
    material: str | None = key(
        "Rebuild: a name in [materials]; else fresh concrete of the same mix"
    )


class RoundTable(Table):
    time: Moment = key("When", required=True)
    grades: list[str] = key("Members of these grades are restored", required=True)


class MaintenanceTable(Table):
    grades: Grades | None = key("Rules for the grades that decide the work, if not surface.grades")
    restorations: dict[str, RestorationTable] = key("What is done to each grade", required=True)
    options: dict[str, list[RoundTable]] = key("Each is a list of rounds", required=True)
    samples: Annotated[StrictInt, Field(ge=1, le=100_000)] = key(
        "So many members are followed", 500
    )


class SurfaceTable(Table):
    members: Annotated[StrictInt, Field(ge=1, le=10**7)] = key("In the fleet", 1)
    batches: Count = key("Parts of a member that were cast apart", 1)
    bars: Count = key("In each batch, steel.spacing apart", required=True)
    cells: Annotated[StrictInt, Field(ge=1, le=2000)] = key("Along each bar", required=True)
    cell_length: Fixed = key("Along the bar", "20 mm")
    fields: dict[str, FieldTable] = key(
        f"Inputs that vary within a batch, of: {', '.join(FIELD_KEYS)}", {}
    )
    shared: list[str] = key("Inputs that have one value for all the batches of a member", [])
    report_at: Moments | None = key("Times to report; the end of the service life if not given")
    widths: Annotated[tuple[Input, ...], Several(WIDTH)] = key(
        "Report the shares past these", ["0.3 mm", "1 mm"]
    )
    grades: Grades = key(
        "From best to worst, the shares past given widths that each grade exceeds; "
        'or "yi-inspection" or "yi-maintenance"',
        "yi-inspection",
    )
    inspection: InspectionTable | None = key("To set beside the prediction")
    maintenance: MaintenanceTable | None = key("Options to compare")

    @property
    def maintenance_grades(self) -> dict[str, dict[str, Input]]:
        return (self.maintenance and self.maintenance.grades) or self.grades
