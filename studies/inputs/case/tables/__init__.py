"""Every key of a case file, with its dimension, range, default and meaning.

Validation, the report's list of inputs and the key reference in the docs all come from here.
"""

from typing import Annotated, Any, Literal

from pydantic import PrivateAttr, field_validator

from fem.shape import Face as Face
from repair.damage.limit_states import LimitState
from studies.inputs import limits, units
from studies.inputs.case.inputs import Input, Spec
from studies.inputs.case.inputs import Several as Several
from studies.inputs.case.table import Path, Table, inputs_of, key
from studies.inputs.case.tables.actions import CostsTable, DecisionTable, StrategyTable
from studies.inputs.case.tables.carbonation import CarbonationTable
from studies.inputs.case.tables.cracks import CracksTable
from studies.inputs.case.tables.damage import CapacityTable, CorrosionTable
from studies.inputs.case.tables.member import MemberTable, SteelTable
from studies.inputs.case.tables.member import ZoneTable as ZoneTable
from studies.inputs.case.tables.numerics import SamplingTable, SolverTable
from studies.inputs.case.tables.preset import PartialFactorsTable, PresetTable
from studies.inputs.case.tables.report import ReportTable
from studies.inputs.case.tables.site import ExistingTable, ObservationTable
from studies.inputs.case.tables.surface import SurfaceTable
from studies.inputs.case.tables.transport import ConcreteTable, ExposureTable, MaterialTable
from studies.inputs.case.tables.works import PatchingTable

PRICE_KEYS = ("per_area", "per_volume", "carbon", "closure", "per_year", "initial")
CHLORIDE_KEYS = (
    ("steel", "threshold"),
    ("exposure", "surface_chloride"),
    ("concrete", "diffusivity"),
)
"""A case has all of these; or, with carbonation alone, none."""


class CaseTables(Table):
    format: Literal[1] = key("Version of the case file's format", 1)
    title: str = key("Heads the report", "Untitled case")
    include: list[str] = key(
        "Files of further tables, such as fit writes; the case's own keys win", []
    )
    service_life: Annotated[
        Input, Spec(units.TIME, 0.001, limits.SERVICE_LIFE_YEARS, random=False)
    ] = key("How long to follow the member, from today if it exists", required=True)
    preset: PresetTable | None = key("Fills in what the case leaves out, from a design code")
    member: MemberTable = key("The geometry", required=True)
    steel: SteelTable = key("The reinforcement", {})
    exposure: ExposureTable = key("The surroundings", {})
    concrete: ConcreteTable = key("The original concrete", {})
    carbonation: CarbonationTable | None = key(
        "Of the original concrete. With it, a case may leave out chloride"
    )
    cracks: CracksTable | None = key("Those that are there from the start, and let chloride in")
    materials: dict[str, MaterialTable] = key("Repair materials; they inherit nothing", {})
    zones: dict[str, ZoneTable] = key("Parts that are of another material from the start", {})
    strategies: dict[str, StrategyTable] = key("What to compare", {"none": {"kind": "none"}})
    existing: ExistingTable | None = key("A structure's past; all times then count from today")
    observations: list[ObservationTable] = key("Findings that update the inputs by Bayes' rule", [])
    corrosion: CorrosionTable | None = key("Damage, lost steel and cracks, after initiation")
    patching: PatchingTable | None = key("What is done to each damaged spot, under every strategy")
    capacity: CapacityTable | None = key("The strength of a rectangular member")
    surface: SurfaceTable | None = key("For the surface study")
    partial_factors: PartialFactorsTable | None = key("For a check beside the probabilistic result")
    costs: CostsTable | None = key("Prices; without them, repairs and volume are compared")
    decision: DecisionTable | None = key("Limits within which the cheapest strategy is recommended")
    sampling: SamplingTable = key("Used if any input is a distribution", {})
    solver: SolverTable = key("Numerical settings", {})
    report: ReportTable = key("The report's units, and whose it is", {})

    _successors: dict[Path, "CaseTables"] = PrivateAttr(default_factory=dict)
    _carbon: bool | None = PrivateAttr(None)

    @property
    def successors(self) -> dict[Path, "CaseTables"]:
        """The case from each replacement on that has `changes`, by the path of that work."""
        return self._successors

    @property
    def salted(self) -> bool:
        """Whether chloride is followed."""
        given = (getattr(self, table).given(name) for table, name in CHLORIDE_KEYS)
        return not self.given("carbonation") or any(given)

    @property
    def rusting(self) -> CorrosionTable | None:
        """[corrosion], if it has a current."""
        return self.corrosion if self.corrosion and self.corrosion.has_current else None

    @property
    def judges_damage(self) -> bool:
        """Whether the case asks how much needs a patch, and not only when corrosion starts."""
        limited = self.decision and self.decision.max_damaged_share
        return bool(self.patching or limited or (self.corrosion and self.corrosion.propagation))

    @property
    def life(self) -> float:
        return round(self.service_life.value, 9)

    @property
    def limit_states(self) -> list[LimitState]:
        loaded = self.capacity and (self.capacity.shear_load or self.capacity.moment_load)
        states: list[LimitState] = ["initiation", "cracking", "capacity"]
        return states[: 1 + bool(self.rusting) + bool(loaded)]

    @property
    def counts_carbon(self) -> bool:
        if self._carbon is None:  # every measure asks
            self._carbon = bool(self.costs) and any(
                path[-1] == "carbon" for path, _ in inputs_of(self)
            )
        return self._carbon

    @field_validator("strategies", mode="before")
    @classmethod
    def _at_least_one(cls, written: Any) -> Any:
        return {"none": {"kind": "none"}} if written == {} else written
