"""Checks on the causes of corrosion: chloride, carbonation, or both; and on cracks."""

from collections.abc import Iterator

from studies.inputs.case import schema
from studies.inputs.case.keys import dotted
from studies.inputs.case.table import FAULTY, Path, Table, tables_of
from studies.inputs.case.tables import CHLORIDE_KEYS, CaseTables
from studies.inputs.case.tables.carbonation import SURROUNDINGS, CarbonationTable
from studies.inputs.errors import Fault, Faults

FIB_KEYS = tuple(
    name for name in CarbonationTable.model_fields if name not in ("rate", "depth", "age")
)
NO_CHLORIDE = "the case has carbonation alone"
ADD_CHLORIDE = f"Remove it, or add {', '.join(map(dotted, CHLORIDE_KEYS))}."


def rules(case: CaseTables) -> Iterator[Faults]:
    for table, name in CHLORIDE_KEYS:
        yield _needed(case, (table,), getattr(case, table), name)
    for name, material in ({} if case.materials is FAULTY else case.materials).items():
        yield _needed(case, ("materials", name), material, "diffusivity")
    yield _only_for_chloride(case)
    yield _cracks(case)
    for path, law in tables_of(case, CarbonationTable):
        yield _law(case, path, law)


def missing(path: Path, remedy: str = "") -> Fault:
    _, field = schema.locate(path)
    assert field
    spec = schema.spec_of(field)
    remedy = remedy or (f"Add it, like {spec.dimension.example}." if spec else "Add it.")
    return Fault(dotted(path), f"missing ({field.description}). {remedy}")


def _needed(case: CaseTables, path: Path, table: Table, name: str) -> Faults:
    if table.given(name) or (case.given("carbonation") and not case.salted):
        return
    fault = (
        missing((*path, name))
        if case.given(path[0])
        else missing(path, f"Add the table [{path[0]}].")
    )
    alone = f" For carbonation alone, give none of {', '.join(map(dotted, CHLORIDE_KEYS))}."
    yield Fault(fault.key, fault.message + alone * (case.given("carbonation") and len(path) == 1))


def _only_for_chloride(case: CaseTables) -> Faults:
    if case.salted:
        return
    existing = case.existing
    keys = {
        "cracks": (case.cracks, "they act on chloride only"),
        "partial_factors": (case.partial_factors, "they are those for chloride"),
        "report.chloride": (case.report.chloride, "there is no chloride to show"),
        "solver.method": (case.solver.method == "erfc", "erfc is a solution for chloride"),
        "existing.profile": (existing and existing.profile, "it is of chloride"),
        "existing.damaged_share": (
            existing and existing.damaged_share,
            "it is met by a factor on the chloride threshold",
        ),
    }
    for number, one in enumerate(case.observations, start=1):
        keys[f"observations.{number}"] = (one.kind == "core", "a core is of chloride")
    for name, strategy in case.strategies.items():
        for number, work in enumerate(strategy.works, start=1):
            key = dotted(("strategies", name, "works", str(number)))
            keys[key] = (work.do == "extract", "extraction takes out chloride only")
    for key, (given, cause) in keys.items():
        if given:
            yield Fault(key, f"{cause}, and {NO_CHLORIDE}. {ADD_CHLORIDE}")


def _cracks(case: CaseTables) -> Faults:
    if case.cracks and case.cracks.given("share") == case.cracks.given("spacing"):
        remedy = 'like share = "3 %" or spacing = "1.5 m"'
        yield Fault("cracks", f"give exactly one of share and spacing, {remedy}.")


def _law(case: CaseTables, path: Path, law: CarbonationTable) -> Faults:
    forms = [name for name in ("rate", "depth") if law.given(name)]
    forms += [name for name in FIB_KEYS if law.given(name)][:1]
    if len(forms) != 1:
        found = f' It has {" and ".join(forms)}; in changes, a key is removed by setting it to "".'
        yield Fault(
            dotted(path),
            'give exactly one of: rate, like "3 mm/yr^0.5"; a measured depth with its age; or fib 34\'s '
            f"cement, water_cement, humidity and curing.{found * bool(forms)}",
        )
    elif law.given("age") and law.form != "depth":
        yield Fault(dotted((*path, "age")), "it goes with a measured depth. Remove it.")
    elif law.form == "depth" and not law.given("age"):
        yield missing((*path, "age"))
    elif law.form == "fib":
        yield from _fib(case, path, law)


def _fib(case: CaseTables, path: Path, law: CarbonationTable) -> Faults:
    def has(name: str) -> bool:
        is_shared = name in SURROUNDINGS and case.carbonation and case.carbonation.given(name)
        return law.given(name) or bool(is_shared)

    needed = ["humidity", "curing", *["cement", "water_cement"] * (not has("inverse_resistance"))]
    if has("time_of_wetness") != has("driving_rain"):
        needed += ["time_of_wetness", "driving_rain"] * (not _is_dry(law))
    yield from (missing((*path, name)) for name in needed if not has(name))
    if law.inverse_resistance and law.inverse_resistance.value <= 0:
        yield Fault(dotted((*path, "inverse_resistance")), "it must be above zero.")


def _is_dry(law: CarbonationTable) -> bool:
    return any(given and not given.value for given in (law.time_of_wetness, law.driving_rain))
