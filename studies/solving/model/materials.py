"""Materials, exposure and the threshold, with all chloride as free chloride in kg/m³."""

from dataclasses import replace
from math import ceil, inf, prod

import numpy as np

from fem.arrays import Value
from fem.material import Binding, Exposure, Material
from fem.profile import Profile
from studies.inputs import units
from studies.inputs.case.inputs import Input
from studies.inputs.case.tables import CaseTables
from studies.inputs.case.tables.transport import ConcreteTable
from studies.inputs.reading.cores import Core
from studies.inputs.reading.weather import Climate
from studies.solving.draws import Draws
from studies.solving.model import carbonation


def exposure(
    case: CaseTables, climate: Climate | None, concrete: Material, draws: Draws
) -> Exposure:
    given, start = case.exposure, -case.existing.age.value if case.existing else 0.0
    if not given.surface_chloride:
        return Exposure(0.0, age_at_exposure=draws(given.age_at_exposure), start=start)
    surface = in_kg_m3(given.surface_chloride, case.concrete, draws)
    temperature = tuple(draws(value) for value in given.temperature or ())
    humidity = tuple(draws(value) for value in given.humidity or ())
    course: list[tuple[float, Value]] = list(given.surface_chloride.course)
    if given.surface_chloride_is == "total":
        total, surface = surface, concrete.free(surface)
        highest = np.maximum(surface, 1e-300)
        course = [(age, concrete.free(share * total) / highest) for age, share in course]
    return Exposure(
        surface_chloride=surface,
        course=tuple(course),
        build_up=draws(given.build_up, 0.0),
        surface_transfer=draws(given.surface_transfer, inf),
        temperature=climate.temperature if climate else temperature,
        humidity=humidity or (climate.humidity if climate else ()),
        age_at_exposure=draws(given.age_at_exposure),
        start=start,
        hours=climate.hours if climate else (),
        warming=draws(given.warming, 0.0),
        warming_years=ceil(case.life) if given.warming else 0,
    )


def profile(case: CaseTables, core: Core, draws: Draws) -> Profile:
    """Points at one depth are averaged, and one under a detection limit counts as half of it."""
    assert case.existing
    assert case.existing.profile
    depths, place = np.unique(core.depths, return_inverse=True)
    values = np.bincount(place, core.chloride / (1 + core.is_limit)) / np.bincount(place)
    return Profile(
        depths=tuple(depths.tolist()),
        values=tuple(values.tolist()),
        scale=core_scale(core, case.concrete, draws),
        background=in_kg_m3(case.concrete.initial_chloride, case.concrete, draws),
        total=case.existing.profile.chloride_is == "total",
    )


def threshold(case: CaseTables, concrete: Material, draws: Draws, factor: float) -> Value:
    if not case.steel.threshold:  # there is no chloride, so any will do
        return 1.0
    value = in_kg_m3(case.steel.threshold, case.concrete, draws)
    value = value * draws(case.steel.threshold_factor, 1.0) * factor
    return concrete.free(value) if case.steel.threshold_is == "total" else value


def repair_material(
    case: CaseTables, name: str | None, concrete: Material, draws: Draws
) -> Material:
    if name is None:
        return replace(concrete, initial_chloride=0.0)
    return material(case, case.materials[name], concrete, draws)


def in_kg_m3(chloride: Input, material: ConcreteTable, draws: Draws) -> Value:
    return draws(chloride) * _mass(chloride.basis, material, draws)


def core_scale(core: Core, material: ConcreteTable, draws: Draws) -> Value:
    """From a core's unit to kg/m³."""
    scale, _, basis = units.conversion(core.unit, units.CHLORIDE)
    return scale * _mass(basis, material, draws)


def _mass(basis: units.Basis, material: ConcreteTable, draws: Draws) -> Value:
    return draws({"binder": material.binder_content, "concrete": material.density}.get(basis), 1.0)


def material(
    case: CaseTables, table: ConcreteTable, original: Material | None, draws: Draws
) -> Material:
    law = carbonation.law(case, getattr(table, "carbonation", None), draws)
    if not (case.salted and table.diffusivity):
        return Material(0.0, carbonation=law)
    binding, dries = Binding(), case.exposure.humidity or table.given("critical_humidity")
    if given := table.binding:
        binding = Binding(
            "freundlich" if given.isotherm == "freundlich" else "langmuir",
            draws(given.alpha),
            draws(given.beta, 0.0),
        )
    made = Material(
        diffusivity=prod(map(draws, (table.diffusivity, *table.diffusivity_factors.values()))),
        apparent=table.diffusivity_is == "apparent",
        aging_exponent=draws(table.aging_exponent, 0.0),
        reference_age=draws(table.reference_age),
        aging_stops=draws(table.aging_stops, inf),
        activation_energy=draws(table.activation_energy, 0.0)
        * (table.temperature_law != "exponential"),
        reference_temperature=draws(table.reference_temperature, 293.15),
        temperature_law=table.temperature_law
        if table.given(table.temperature_key)
        else "arrhenius",
        temperature_coefficient=draws(table.temperature_coefficient, 0.0),
        critical_humidity=draws(table.critical_humidity) if dries else None,
        binding=binding,
        water_content=draws(table.water_content) if table.water_content else None,
        carbonation=law,
    )
    initial = in_kg_m3(table.initial_chloride, table, draws)
    if table.initial_chloride_is == "total":
        initial = made.free(initial / made.pore_ratio(original or made))
    return replace(made, initial_chloride=initial)


def crack_factor(case: CaseTables, draws: Draws) -> Value | None:
    if not (cracks := case.cracks):
        return None
    return np.where(draws(cracks.on_crack) > 0.5, draws(cracks.diffusivity_factor, 1.0), 1.0)
