"""Checks on the tables of the surface study."""

from collections.abc import Iterator
from itertools import pairwise

from studies.inputs import limits, units
from studies.inputs.case.inputs import Input
from studies.inputs.case.keys import dotted
from studies.inputs.case.rules.materials import material_exists
from studies.inputs.case.table import FAULTY, inputs_of
from studies.inputs.case.tables import CaseTables
from studies.inputs.case.tables.surface import FIELD_KEYS, WIDTH, MaintenanceTable, SurfaceTable
from studies.inputs.errors import Fault, Faults, suggest


def rules(case: CaseTables) -> Iterator[Faults]:
    if case.surface is not FAULTY and case.surface:
        for rule in (_layout, _fields, _grades, _times, _maintenance, _update):
            yield rule(case, case.surface)


def field_sd(written: str, given: Input) -> float:
    """In the input's own unit. Raises `ValueError`."""
    sd = units.parse(written, given.spec.dimension, difference=True)
    if sd.basis != given.basis or sd.value < 0:
        raise ValueError("it must be zero or more, in the same kind of unit as the input.")
    return sd.value


def _layout(case: CaseTables, surface: SurfaceTable) -> Faults:
    if surface.batches * surface.bars * surface.cells > limits.SURFACE_CELLS:
        yield Fault(
            "surface", f"a member may have {limits.SURFACE_CELLS:,} cells. Use fewer, longer ones."
        )
    if not case.steel.given("spacing"):
        yield Fault("steel.spacing", 'missing. [surface] needs it, like "125 mm".')


def _fields(case: CaseTables, surface: SurfaceTable) -> Faults:
    inputs = {dotted(path): given for path, given in inputs_of(case)}
    for key, field in surface.fields.items():
        where, allowed = dotted(("surface", "fields", key)), [k for k in FIELD_KEYS if k in inputs]
        if key not in allowed:
            yield Fault(
                where, f"this input cannot be a field, or is not given. {suggest(key, allowed)}"
            )
            continue
        try:
            field_sd(field.sd, inputs[key])
        except ValueError as error:
            yield Fault(f"{where}.sd", str(error))
    random = [key for key, given in inputs.items() if given.distribution]
    for key in set(surface.shared) - set(random):
        yield Fault(
            "surface.shared", f'"{key}" is not an input with a distribution. {suggest(key, random)}'
        )


def _grades(_: CaseTables, surface: SurfaceTable) -> Faults:
    for where, grades in (
        ("surface.grades", surface.grades),
        ("surface.maintenance.grades", surface.maintenance_grades),
    ):
        if not grades or next(iter(grades.values())) or not all(list(grades.values())[1:]):
            yield Fault(
                where, "the first grade has no rule, written {}, and each later one has some."
            )
        for width in (width for rule in grades.values() for width in rule):
            try:
                WIDTH.checked(width)
            except ValueError as error:
                yield Fault(where, str(error))
    if inspection := surface.inspection:
        for name in set(inspection.grades) - set(surface.grades):
            yield Fault(
                "surface.inspection.grades",
                f'there is no grade "{name}". {suggest(name, surface.grades)}',
            )
        if inspection.half_cell and not inspection.half_cell.file:
            yield Fault("surface.inspection.half_cell.file", "missing. Add it.")


def _times(case: CaseTables, surface: SurfaceTable) -> Faults:
    for path, given in inputs_of(surface, ("surface",)):
        if given.spec.dimension == units.TIME and given.value > case.life + 1e-9:
            yield Fault(dotted(path), "it lies after the service life. Lengthen that.")


def _maintenance(case: CaseTables, surface: SurfaceTable) -> Faults:
    if not (table := surface.maintenance):
        return
    grades = surface.maintenance_grades
    for name, work in table.restorations.items():
        path = ("surface", "maintenance", "restorations", name)
        if name not in grades:
            yield Fault(dotted(path), f"there is no such grade. {suggest(name, grades)}")
        rebuilds = work.work == "rebuild"
        if rebuilds != work.given("beyond_cover") or (work.material and not rebuilds):
            yield Fault(dotted(path), 'only "rebuild" has a material, and it needs beyond_cover.')
        yield from material_exists(case, path, work.material)
    yield from _options(table)


def _update(_: CaseTables, surface: SurfaceTable) -> Faults:
    if not (surface.inspection and surface.inspection.update):
        return
    where, time = "surface.inspection.update", surface.inspection.time
    if not sum(surface.inspection.grades.values()):
        yield Fault(
            where, "it needs the members that were counted. Give surface.inspection.grades."
        )
    for name, rounds in (surface.maintenance.options if surface.maintenance else {}).items():
        if any(one.time.value < time.value - 1e-9 for one in rounds):
            yield Fault(
                where,
                f'the inspection is of members left alone, but "{name}" restores some before it, at '
                f"{rounds[0].time.written}. Put that round at {time.written} or later.",
            )


def _options(table: MaintenanceTable) -> Faults:
    if not 0 < len(table.options) <= limits.STRATEGIES:
        yield Fault("surface.maintenance.options", f"give 1 to {limits.STRATEGIES}.")
    for name, rounds in table.options.items():
        where = dotted(("surface", "maintenance", "options", name))
        if len(rounds) > limits.DEPTHS or any(
            b.time.value <= a.time.value for a, b in pairwise(rounds)
        ):
            yield Fault(where, f"list at most {limits.DEPTHS} rounds, by rising time.")
        for grade in {grade for one in rounds for grade in one.grades} - set(table.restorations):
            yield Fault(where, f'grade "{grade}" has no entry under restorations. Add one.')
