"""Warnings about a case that is valid, but may not say what its author meant."""

from collections.abc import Iterator
from functools import partial

from repair.strategy import SAME_TIME
from studies.inputs.case import carbonation_advice, timeline, work_advice
from studies.inputs.case.keys import dotted
from studies.inputs.case.rules.materials import materials_of
from studies.inputs.case.showing import binds, system_of
from studies.inputs.case.table import Path, Table, inputs_of, tables_of
from studies.inputs.case.tables import CaseTables
from studies.inputs.case.tables.files import CoreTable
from studies.inputs.case.tables.transport import ConcreteTable


def advice(case: CaseTables) -> Iterator[str]:
    for path, given in inputs_of(case):
        (low, high), show = given.spec.usual, partial(given.spec.show, system=system_of(case))
        if given.value and not low <= given.value <= high:
            usual = f"{show(low)} to {show(high)}"
            yield f"{dotted(path)} is {show(given.value)}, outside the usual {usual}. Check its unit."
    if case.salted:
        for path, material in materials_of(case):
            yield from _half_given(case, path, material)
        yield from _on_top_of_cores(case)
        yield from _free_or_total(case)
        yield from _converted_once(case)
    yield from carbonation_advice.advice(case)
    yield from _works_before_observations(case)
    yield from work_advice.advice(case)
    for name, strategy in case.strategies.items():
        where = dotted(("strategies", name))
        first = strategy.first or strategy.interval
        times = strategy.times or ((first,) if first else ())
        if late := [t for t in times if t.value > case.service_life.value - SAME_TIME]:
            yield f"{where}: no repair is made at {late[0].written} or later, when the service life is over."
        if strategy.changes and case.existing:
            yield f"{where}: its changes hold since the structure was new, and not from today only."


def _converted_once(case: CaseTables) -> Iterator[str]:
    total = binds([case]) and "total" in (
        case.steel.threshold_is,
        case.exposure.surface_chloride_is,
    )
    shares = any(
        one and one.basis for one in (case.steel.threshold, case.exposure.surface_chloride)
    )
    works = (work for name in case.strategies for work in timeline.all_works(case, name))
    used = dict.fromkeys(f'"{work.table.material}"' for work in works if work.table.material)
    if used and (total or shares):
        yield (
            "The threshold and the surface chloride are converted to "
            f"{'free chloride' if binds([case]) else 'a mass per volume'} with the properties of the "
            "original "
            f"concrete, also after repairs with {' or '.join(used)}."
        )


def _half_given(case: CaseTables, path: Path, material: ConcreteTable) -> Iterator[str]:
    """An effect needs keys in two places; with only one of them it is off, or takes a default."""
    name, exposure = dotted(path), case.exposure
    warm, acts = exposure.temperature or exposure.climate, material.temperature_key
    if warm and not material.given(acts):
        given = "climate" if exposure.climate else "temperature"
        yield f"{name} has no {acts}, so exposure.{given} has no effect on it."
    for key in ("activation_energy", "temperature_coefficient"):
        if material.given(key) and not (warm and key == acts):
            cause = "its temperature_law does not use it" if warm else "exposure has no temperature"
            yield f"{cause}, so {name}.{key} has no effect."
    if exposure.age_at_exposure.value and material.diffusivity_is == "apparent":
        yield f"{name} is apparent and ages from first exposure, so age_at_exposure has no effect on it."
    if exposure.humidity and not material.given("critical_humidity"):
        yield f"{name} has no critical_humidity, so {material.critical_humidity.written} is used."
    if material.aging_exponent and not material.given("reference_age"):
        yield f"{name} has no reference_age, so {material.reference_age.written} is used."
    if material.aging_stops and not material.aging_exponent:
        yield f"{name} has no aging_exponent, so its aging_stops has no effect."


def _on_top_of_cores(case: CaseTables) -> Iterator[str]:
    concrete, exposure = case.concrete, case.exposure
    if concrete.diffusivity_is != "apparent" or concrete.reference_age.value < 1:
        return
    effects = {
        "a temperature law": concrete.given(concrete.temperature_key)
        and (exposure.temperature or exposure.climate),
        "humidity": exposure.humidity or (exposure.climate and concrete.given("critical_humidity")),
        "factors": concrete.diffusivity_factors,
        "a convection depth": exposure.convection_depth,
        "build-up": exposure.build_up,
        "surface chloride that changes with age": exposure.has_course,
        "a preset": case.preset,
    }
    if used := [name for name, given in effects.items() if given]:
        yield (
            "concrete.diffusivity is apparent and refers to an age of a year or more, as from cores. "
            f"It then includes the site's effects already, but the case adds {', '.join(used)}. The "
            "model may no longer match the cores, and may be unsafe."
        )


def _free_or_total(case: CaseTables) -> Iterator[str]:
    """Each chloride is free or total; a default must not settle that where it matters."""
    tables: dict[str, tuple[Table, str]] = {
        "steel.threshold": (case.steel, "threshold_is"),
        "exposure.surface_chloride": (case.exposure, "surface_chloride_is"),
    }
    if case.concrete.initial_chloride.value:
        tables["concrete.initial_chloride"] = (case.concrete, "initial_chloride_is")
    tables = {dotted(at): (core, "chloride_is") for at, core in tables_of(case, CoreTable)} | tables
    total = [key for key, (table, name) in tables.items() if getattr(table, name) == "total"]
    free = {key: table.given(name) for key, (table, name) in tables.items() if key not in total}
    if not case.concrete.binding:
        if total and (said := [key for key in free if free[key]]):
            yield (
                f"{said[0]} is free chloride and {total[0]} is total, but the concrete has no binding "
                "to convert by, so they are compared as they stand. Give both on one scale."
            )
        return
    for key, given in free.items():
        if not given and (total or case.preset):
            cause = (
                f"{total[0]} is total chloride, and is converted to the lower free value to compare"
                if total
                else "design codes give total (acid-soluble) chloride"
            )
            yield (
                f'{key} is taken as free chloride by default, but {cause}. Set {key}_is to "total" '
                'or "free".'
            )


def _works_before_observations(case: CaseTables) -> Iterator[str]:
    if case.existing or not case.observations:
        return
    if any(one.has_works for one in case.strategies.values()):
        yield (
            "The observations are taken to be of the member left alone, but the strategies count "
            "from new and may act before them. Give [existing], so that they count from today."
        )
