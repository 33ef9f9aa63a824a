"""Checks on materials, and on chloride that is given as a share of them."""

from collections.abc import Iterator

from studies.inputs import units
from studies.inputs.case.inputs import Input
from studies.inputs.case.keys import dotted
from studies.inputs.case.table import FAULTY, Path
from studies.inputs.case.tables import CaseTables
from studies.inputs.case.tables.transport import ConcreteTable
from studies.inputs.errors import Fault, Faults, suggest


def rules(case: CaseTables) -> Iterator[Faults]:
    yield _bases(case)
    yield _climate(case)
    yield _course(case)
    yield _reported_share(case)
    for path, material in materials_of(case):
        yield _binding(path, material)
        yield _bound_already(case, path, material)
        yield _temperature(case, path, material)
        yield basis((*path, "initial_chloride"), material.initial_chloride, path, material)


def materials_of(case: CaseTables) -> Iterator[tuple[Path, ConcreteTable]]:
    if case.concrete is not FAULTY:
        yield ("concrete",), case.concrete
    if case.materials is not FAULTY:
        yield from ((("materials", name), table) for name, table in case.materials.items())


def material_exists(case: CaseTables, path: Path, name: str | None) -> Faults:
    if name is not None and name not in case.materials:
        remedy = suggest(name, case.materials) if case.materials else "Add it."
        yield Fault(
            dotted((*path, "material")), f"there is no [{dotted(('materials', name))}]. {remedy}"
        )


def basis(path: Path, chloride: Input, home: Path, material: ConcreteTable) -> Faults:
    yield from _mass(path, chloride.basis, home, material)


def _mass(path: Path, share: units.Basis, home: Path, material: ConcreteTable) -> Faults:
    needed = {"binder": "binder_content", "concrete": "density"}.get(share)
    if needed and not material.given(needed):
        missing = dotted((*home, needed))
        yield Fault(
            dotted(path), f"a share of {share} needs {missing}. Add it, or use kg/m3 or lb/yd3."
        )


def _bases(case: CaseTables) -> Faults:
    for path in (("steel", "threshold"), ("exposure", "surface_chloride")):
        table = getattr(case, path[0])
        if table is not FAULTY and (chloride := getattr(table, path[1])) is not FAULTY and chloride:
            yield from basis(path, chloride, ("concrete",), case.concrete)


def _reported_share(case: CaseTables) -> Faults:
    if case.salted and (unit := case.report.chloride):
        share = units.conversion(unit, units.CHLORIDE)[2]
        yield from _mass(("report", "chloride"), share, ("concrete",), case.concrete)


def _binding(path: Path, material: ConcreteTable) -> Faults:
    if binding := material.binding:
        if not material.given("water_content"):
            yield Fault(dotted((*path, "water_content")), "binding needs it. Add it, like 0.13.")
        if binding.given("beta") == (binding.isotherm == "linear"):
            remedy = "has no beta. Remove it" if binding.given("beta") else "needs beta. Add it"
            yield Fault(dotted((*path, "binding", "beta")), f"{binding.isotherm} binding {remedy}.")


def _bound_already(case: CaseTables, path: Path, material: ConcreteTable) -> Faults:
    if not material.given("binding"):
        return
    preset = getattr(material, "preset", case.preset)
    is_life_365 = preset and preset.model == "life-365"
    if is_life_365 or material.diffusivity_is == "apparent":
        whose = "Life-365's" if is_life_365 else "an apparent"
        fault = f"{whose} diffusivity already includes binding, which would count twice"
        yield Fault(dotted((*path, "binding")), f"{fault}. Remove it.")


def _course(case: CaseTables) -> Faults:
    if case.exposure.given("build_up") and case.exposure.has_course:
        cause = "the table of surface_chloride gives its rise already"
        yield Fault("exposure.build_up", f"{cause}. Remove one of them.")


def _climate(case: CaseTables) -> Faults:
    exposure = case.exposure
    if exposure.given("climate") and exposure.given("temperature"):
        yield Fault("exposure.temperature", "exposure.climate gives it too. Remove one of them.")
    if exposure.climate and not exposure.climate.given("file"):
        yield Fault("exposure.climate.file", 'missing. Add it, like "weather.epw".')
    if exposure.given("warming") and not (
        exposure.given("climate") or exposure.given("temperature")
    ):
        yield Fault(
            "exposure.warming", "it needs a temperature or a climate to start from. Add one."
        )


def _temperature(case: CaseTables, path: Path, material: ConcreteTable) -> Faults:
    warm = case.exposure.given("temperature") or case.exposure.given("climate")
    used = warm and material.given(material.temperature_key)
    if used and not material.given("reference_temperature"):
        remedy = 'Add the temperature at which the diffusivity was measured, like "20 degC".'
        yield Fault(dotted((*path, "reference_temperature")), f"missing. {remedy}")
