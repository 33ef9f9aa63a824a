"""The tables that say what follows initiation."""

from typing import Annotated

from pydantic import Field, StrictInt

from repair.damage.corrosion import CrackLaw, CurrentLaw, SectionLoss
from studies.inputs import units
from studies.inputs.case.inputs import Input, Spec
from studies.inputs.case.table import Table, key
from studies.inputs.case.tables.kinds import TEMPERATURE, CrackWidth, Duration, Length, Size

Current = Annotated[Input, Spec(units.CURRENT, 0.0, 1000.0, above_low=True, usual=(0.01, 100))]
Error = Annotated[Input, Spec(units.NUMBER, 0.0, 100.0, above_low=True)]
Beta = Annotated[Input, Spec(units.NUMBER, -3.0, 8.0, random=False)]
Count = Annotated[StrictInt, Field(ge=1, le=1000)]


class TargetsTable(Table):
    initiation: Beta = key("For the start of corrosion", 1.3)
    cracking: Beta = key("For a crack of crack_limit", 1.5)
    capacity: Beta = key("For a load above the resistance", 3.8)


class CorrosionTable(Table):
    propagation: Duration | None = key(
        "Years of corrosion until a spot is damaged and needs a patch"
    )
    current_law: CurrentLaw = key(
        "Steady; higher once the crack is 0.3 mm wide; or falling with time", "constant"
    )
    current: Current | None = key("Constant, two-phase: the corrosion current density")
    later_current: Current | None = key("Two-phase: that in the second phase")
    chloride: Annotated[Input, Spec(units.DENSITY, 0.0, 100.0, above_low=True)] = key(
        "Liu and Weyers: total chloride at the steel", "3 kg/m3"
    )
    resistance: Annotated[Input, Spec(units.RESISTANCE, high=1e6)] = key(
        "Liu and Weyers: that of the cover", "1500 ohm"
    )
    temperature: Annotated[Input, TEMPERATURE] | None = key("Liu and Weyers: that of the steel")
    steady_until: Annotated[Input, Spec(units.TIME, 1e-4, 5.0, random=False)] = key(
        "Liu and Weyers: the current, infinite at first, is held at its value for this time",
        "1 month",
    )
    current_error: Error | None = key("A factor on the current, for the model's error")
    section_loss: SectionLoss = key(
        "A spherical pit; an even loss; or that with a constant girth", "pitting"
    )
    pitting_factor: Annotated[Input, Spec(units.NUMBER, 1.0, 20.0)] = key(
        "Pit depth over mean penetration: 4 to 8 under chloride, 2 for even rusting", 6
    )
    crack_law: CrackLaw = key(
        "Past 0.3 mm: still the pitting law; on at the general law's slope; or the wider of the two",
        "pitting",
    )
    crack_error: Error | None = key("A factor on the crack width, for the model's error")
    crack_limit: CrackWidth = key("The width that is the limit state", "0.3 mm")
    target_beta: TargetsTable = key("The service life ends when the index falls to these", {})

    @property
    def has_current(self) -> bool:
        """Whether lost steel and cracks are followed."""
        return self.model_fields_set != {"propagation"}


class JointTable(Table):
    friction: Annotated[Input, Spec(units.NUMBER, 0.0, 2.0)] = key(
        "The coefficient μ", required=True
    )
    cohesion: Annotated[Input, Spec(units.NUMBER, 0.0, 1.0)] = key(
        "The coefficient c on the concrete's mean tensile strength; EN 1992-1-1 takes 0.7 of that",
        required=True,
    )


class CapacityTable(Table):
    width: Size | None = key("Of the section; member.width if not given")
    height: Size | None = key("Of the section; member.height if not given")
    bars: Count = key("Of steel.diameter, in each of the top and the bottom face", required=True)
    stirrup_diameter: Annotated[Input, Spec(units.BAR, 0.002, 0.05)] = key(
        "They lie at member.cover, with the bars inside them", required=True
    )
    stirrup_spacing: Length = key("Along the member", required=True)
    stirrup_legs: Count = key("Across the section", 2)
    shear_span: Length = key("Moment over shear; 2 to 4 effective depths count", required=True)
    concrete_strength: Annotated[Input, Spec(units.STRESS, 2e6, 120e6, usual=(10e6, 50e6))] = key(
        "In compression, with no partial factor", required=True
    )
    yield_strength: Annotated[Input, Spec(units.STRESS, 50e6, 2000e6)] = key(
        "Of all the steel", required=True
    )
    axial_force: Annotated[Input, Spec(units.FORCE)] = key("In compression", "0 kN")
    joint: JointTable | None = key("An interface across the member, as between precast parts")
    shear_load: Annotated[Input, Spec(units.FORCE, above_low=True)] | None = key(
        "For the limit state"
    )
    moment_load: Annotated[Input, Spec(units.MOMENT, above_low=True)] | None = key(
        "For the limit state"
    )
