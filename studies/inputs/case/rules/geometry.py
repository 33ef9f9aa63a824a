"""Checks that the geometry is complete, and possible at mean values."""

from collections.abc import Iterator

from studies.inputs import limits
from studies.inputs.case import layout
from studies.inputs.case.keys import dotted
from studies.inputs.case.rules.materials import material_exists
from studies.inputs.case.table import FAULTY, DependsOnFault, Path
from studies.inputs.case.tables import CaseTables
from studies.inputs.case.tables.member import SIZES, ZoneTable
from studies.inputs.errors import Fault, Faults


def rules(case: CaseTables) -> Iterator[Faults]:
    yield _sizes(case)
    yield _exposed(case)
    yield _bars(case)
    yield _possible(case, layout.steel_clashes(case, layout.at_mean))
    for name, zone in ({} if case.zones is FAULTY else case.zones).items():
        yield _zone(case, ("zones", name), zone)
    for path, table in layout.cut_tables(case):
        yield _placed(case, path, table)
        yield _possible(case, layout.cut_clashes(case, path, table, layout.at_mean))


def _sizes(case: CaseTables) -> Faults:
    member, sizes = case.member, SIZES[case.member.shape]
    for name in ("thickness", "width", "height", "diameter"):
        if name in sizes and not member.given(name):
            yield Fault(f"member.{name}", f'missing. A {member.shape} needs it, like "400 mm".')
        elif member.given(name) and name not in (*sizes, "width" * (member.shape == "slab")):
            yield Fault(
                f"member.{name}", f"a {member.shape} has {' and '.join(sizes)}. Remove this."
            )


def _exposed(case: CaseTables) -> Faults:
    faces, shape = case.member.exposed, case.member.shape
    if not faces or len(set(faces)) < len(faces):
        yield Fault("member.exposed", "name at least one face, and each only once.")
    elif shape == "circle" and faces != ("top",):
        yield Fault("member.exposed", "a circle is exposed all round. Remove this key.")
    elif shape == "slab" and {"left", "right"} & set(faces):
        yield Fault("member.exposed", 'a slab has only "top" and "bottom". Use a rectangle.')


def _bars(case: CaseTables) -> Faults:
    steel = case.steel
    for name in ("diameter", "spacing"):
        if not steel.given(name) and (steel.obstructs or steel.given("spacing")):
            yield Fault(f"steel.{name}", 'missing. Bars need both, like "20 mm" at "150 mm".')


def _possible(case: CaseTables, clashes: Iterator[layout.Clash]) -> Faults:
    if any(next(rule(case), None) for rule in (_sizes, _exposed, _bars)):
        raise DependsOnFault
    for clash in clashes:
        if clash.draws:
            yield Fault(clash.key, f"{clash.fault}. {clash.remedy}")
            return


def _zone(case: CaseTables, path: Path, zone: ZoneTable) -> Faults:
    yield from material_exists(case, path, zone.material)
    if not (zone.given("width") or zone.given("depth")):
        yield Fault(dotted(path), "give its width, its depth, or both.")
    if len(case.zones) > limits.DEPTHS:
        yield Fault("zones", f"at most {limits.DEPTHS} are allowed.")


def _placed(case: CaseTables, path: Path, table: layout.CutTable) -> Faults:
    width, position = layout.patch_keys(table)
    if table.faces is not None and not (
        table.faces and set(table.faces) <= set(case.member.exposed)
    ):
        exposed = ", ".join(case.member.exposed)
        yield Fault(dotted((*path, "faces")), f"name one or more of the exposed faces: {exposed}.")
    if table.given(position) and not table.given(width):
        yield Fault(dotted((*path, position)), f"it goes with {width}. Add that.")
    if table.given(position) and case.member.shape == "circle":
        yield Fault(dotted((*path, position)), "on a circle it is centred on a bar. Remove it.")
