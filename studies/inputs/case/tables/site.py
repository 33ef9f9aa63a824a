"""The tables that say what is known of a structure that exists."""

from typing import Annotated, Literal

from pydantic import Field, StrictBool

from studies.inputs import limits, units
from studies.inputs.case.inputs import Input, Spec
from studies.inputs.case.table import Table, key
from studies.inputs.case.tables.files import CoreTable
from studies.inputs.case.tables.works import RepairTable

Lived = Annotated[Input, Spec(units.TIME, 0.001, limits.SERVICE_LIFE_YEARS, random=False)]


class PastRepairTable(RepairTable):
    age: Lived = key("Of the structure, when the repair was made", required=True)


class ExistingTable(Table):
    age: Lived = key("Years of exposure until today", required=True)
    repairs: list[PastRepairTable] = key("Those made so far, in order", [])
    profile: CoreTable | None = key("Chloride measured today, in place of what the model gives")
    damaged_share: (
        Annotated[Input, Spec(units.SHARE, 0.0, 1.0, above_low=True, below_high=True, random=False)]
        | None
    ) = key(
        "What a sounding survey found. One factor on the threshold makes the model give it today"
    )


class ObservationTable(Table):
    kind: Literal["core", "corrosion"] = key("A profile; or a look at the steel", required=True)
    age: Lived = key("Years of exposure at the time", required=True)
    profile: CoreTable | None = key("Core: its points")
    error: Annotated[Input, Spec(units.CHLORIDE, above_low=True, random=False)] | None = key(
        "Core: the standard deviation of each point about the model"
    )
    seen: StrictBool | None = key("Corrosion: whether it was found")
    certainty: Annotated[float, Field(gt=0.5, le=1, strict=True)] = key(
        "Corrosion: the chance that such a finding is right", 1.0
    )
