"""The case that holds after a replacement with `changes`."""

from collections.abc import Callable, Iterator
from typing import Any, Protocol

from studies.inputs.case import keys, timeline
from studies.inputs.case.tables import CaseTables
from studies.inputs.errors import Fault, InputError

LEFT_BEHIND = (
    "existing",
    "observations",
    "strategies",
    "sampling",
    "decision",
    "surface",
    "cracks",
)
CHANGEABLE = (
    "preset",
    "member",
    "steel",
    "exposure",
    "concrete",
    "carbonation",
    "materials",
    "zones",
    "corrosion",
    "capacity",
    "patching",
)
KEPT = ("member.area", "member.shape", "member.exposed", "steel.obstructs", "exposure.climate")


class Successor(Protocol):
    @property
    def tables(self) -> CaseTables: ...
    @property
    def warnings(self) -> list[str]: ...


def settle(
    case: CaseTables, source: str, name: str, build: Callable[[list[dict[str, Any]]], Successor]
) -> Iterator[str]:
    """Fill in the case's `successors` for one strategy, and give the warnings that they add."""
    so_far: list[dict[str, Any]] = []
    changing = (work for work in timeline.planned(case, name) if work.table.changes)
    works = sorted(changing, key=lambda work: work.table.at.value)
    known = build([]).warnings if works else []
    for work in works:
        where = keys.dotted((*work.path, "changes"))
        so_far.append(keys.flattened(work.table.changes))
        try:
            if faults := list(_unchangeable(case, so_far[-1])):
                raise InputError(source, faults)
            after = build(so_far)
            if faults := list(_unlike(case, after.tables, name)):
                raise InputError(source, faults)
            if work.table.every and work is not works[-1]:
                cause = "it repeats past a later replacement's changes, so which hold is not clear"
                raise InputError(source, f"{cause}. List each replacement with its own time.")
        except InputError as error:
            raise InputError(source, [Fault(where, str(f)) for f in error.faults]) from None
        case.successors[work.path] = after.tables
        yield from (f"{where}: {text}" for text in after.warnings if text not in known)


def _unchangeable(case: CaseTables, changes: dict[str, Any]) -> Iterator[Fault]:
    for key in changes:
        if key.partition(".")[0].strip() not in CHANGEABLE or key.startswith(KEPT):
            yield Fault(key, "a replacement cannot change this. Remove it, or set it above.")
    if case.partial_factors:
        cause = "the check is of one design, and a replacement with changes makes a second"
        yield Fault("partial_factors", f"{cause}. Check the new member in a case of its own.")


def other_causes(case: CaseTables, changed: CaseTables) -> Iterator[Fault]:
    if (case.salted, bool(case.carbonation)) != (changed.salted, bool(changed.carbonation)):
        cause = "these add or drop chloride or carbonation, so the results would not compare"
        yield Fault("", f"{cause}. Change only their values here.")


def _unlike(case: CaseTables, after: CaseTables, name: str) -> Iterator[Fault]:
    """Both members are judged by the same measures, and later works need their materials."""

    def measures(one: CaseTables) -> list[object]:
        joint = one.capacity and one.capacity.joint
        return [one.limit_states, *map(bool, (one.corrosion, one.capacity, joint, one.patching))]

    yield from other_causes(case, after)
    if measures(case) != measures(after):
        yield Fault(
            "",
            "a replacement may change the values in [corrosion], [capacity] and [patching], but not "
            "add or drop one of them, a current, a joint or the loads. Give the same in both.",
        )
    for work in timeline.all_works(case, name):
        if (material := work.table.material) and material not in after.materials:
            yield Fault(keys.dotted(("materials", material)), "a work needs it. Do not remove it.")
