"""Corrosion and capacity."""

from repair.damage import laws
from repair.damage.capacity import Capacity, Joint
from repair.damage.corrosion import Corrosion
from studies.inputs.case.tables import CaseTables
from studies.solving.draws import Draws


def corrosion(case: CaseTables, draws: Draws) -> Corrosion | None:
    if not (table := case.rusting):
        return None
    current, error = draws(table.current, 0.0), draws(table.current_error, 1.0)
    if table.temperature:
        current = laws.liu_weyers_scale(
            draws(table.chloride), draws(table.temperature), draws(table.resistance)
        )
    return Corrosion(
        diameter=draws(case.steel.diameter, 0.0),
        cover=draws(case.member.cover),
        current=error * current,
        law=table.current_law,
        later_current=error * draws(table.later_current, 0.0),
        floor=table.steady_until.value,
        section_loss=table.section_loss,
        pitting_factor=draws(table.pitting_factor),
        crack_law=table.crack_law,
        crack_error=draws(table.crack_error, 1.0),
        crack_limit=draws(table.crack_limit),
    )


def capacity(case: CaseTables, draws: Draws) -> Capacity | None:
    if not (table := case.capacity):
        return None
    return Capacity(
        width=draws(table.width or case.member.width, 0.0),
        height=draws(table.height or case.member.height, 0.0),
        cover=draws(case.member.cover),
        bars=table.bars,
        diameter=draws(case.steel.diameter, 0.0),
        stirrup_diameter=draws(table.stirrup_diameter),
        stirrup_spacing=draws(table.stirrup_spacing),
        stirrup_legs=table.stirrup_legs,
        shear_span=draws(table.shear_span),
        concrete_strength=draws(table.concrete_strength),
        yield_strength=draws(table.yield_strength),
        axial_force=draws(table.axial_force),
        joint=Joint(draws(table.joint.cohesion), draws(table.joint.friction))
        if table.joint
        else None,
        shear_load=draws(table.shear_load) if table.shear_load else None,
        moment_load=draws(table.moment_load) if table.moment_load else None,
    )
