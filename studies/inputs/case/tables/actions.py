"""The tables that give strategies, their prices and the limits on a choice."""

from typing import Annotated, Any, Literal

from pydantic import StrictBool

from studies.inputs import units
from studies.inputs.case.inputs import Input, Spec
from studies.inputs.case.table import Table, key
from studies.inputs.case.tables.kinds import (
    Carbon,
    CrackWidth,
    Interval,
    Moment,
    Moments,
    PerArea,
    PerVolume,
)
from studies.inputs.case.tables.works import CoatingTable, RepairTable, WorkTable


class StrategyTable(RepairTable):
    kind: Literal["none", "corrective", "preventive"] = key(
        "Beside its works: no repair; repair as needed; or repair at set times",
        "none",
    )
    works: list[WorkTable] = key("What is done, and when", [])
    initial: PerArea | None = key("In place of costs.initial")
    times: Moments | None = key("Preventive: when to repair")
    interval: Interval | None = key("Preventive, in place of `times`: the time between repairs")
    first: Moment | None = key("With `interval`: the first repair; without it, after one interval")
    min_interval: Interval = key("Corrective: the least time between repairs", "1 yr")
    trigger: Annotated[Input, Spec(units.SHARE, 0.0, 10.0, above_low=True, usual=(0.1, 2))] = key(
        "Corrective: repair at this share of the threshold, or when carbonation has crossed that "
        "share of the cover",
        1.0,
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

    @property
    def has_works(self) -> bool:
        return bool(self.kind != "none" or self.coating or self.works)


class CostsTable(Table):
    currency: str = key("Shown beside every cost", "")
    discount_rate: Annotated[Input, Spec(units.SHARE, 0.0, 0.5)] = key("Real, for a year", 0.0)
    per_area: PerArea = key("Price of each repair, whatever its depth", 0.0)
    per_volume: PerVolume = key("Price of the concrete replaced", 0.0)
    carbon: Carbon | None = key("Embodied carbon of the concrete replaced")
    closure: PerArea | None = key("What users and traffic lose at each repair, overlay or patch")
    initial: PerArea | None = key("Paid at time zero, as for building the member")
    residual: StrictBool = key(
        "Whether the unspent share of a work's life is credited at the end", False
    )


Limit = Annotated[Input, Spec(units.SHARE, 0.0, 1.0, random=False)]


class DecisionTable(Table):
    max_damaged_share: Limit | None = key(
        "The largest share of the area that may need a patch from today to the end"
    )
    max_probability: Limit | None = key(
        "The largest chance, at any one time, that the steel is at or over the threshold, or in "
        "carbonated concrete"
    )
