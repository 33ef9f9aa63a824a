"""Checks on works, patching and the limits on a choice."""

from collections.abc import Iterator
from itertools import combinations, groupby

from studies.inputs import limits, units
from studies.inputs.case import layout, timeline
from studies.inputs.case.keys import dotted
from studies.inputs.case.rules import strategies
from studies.inputs.case.rules.materials import material_exists
from studies.inputs.case.table import FAULTY, DependsOnFault, Path
from studies.inputs.case.tables import CaseTables
from studies.inputs.case.tables.works import CASTING, WorkTable
from studies.inputs.errors import Fault, Faults

OWN_KEYS = {
    "rebuild": strategies.REPAIR_KEYS,
    "overlay": ("remove", "add", "material"),
    "coat": ("efficiency", "carbonation_resistance"),
    "protect": ("per_year",),
    "extract": ("efficiency",),
    "replace": ("changes",),
}
"""Every work takes the others."""
NEEDED = {
    "overlay": {"add": '"50 mm"'},
    "coat": {"life": '"5 yr"'},
    "protect": {"life": '"25 yr"'},
    "extract": {"efficiency": "0.6"},
}
NO_RULE = 'it needs corrosion.propagation, like "6 yr", or a corrosion current. Add one.'


def rules(case: CaseTables) -> Iterator[Faults]:
    yield _damage(case)
    yield _patching(case)
    for name, strategy in ({} if case.strategies is FAULTY else case.strategies).items():
        for number, work in enumerate([] if strategy.works is FAULTY else strategy.works, start=1):
            path = ("strategies", name, "works", str(number))
            yield _keys(path, work)
            yield material_exists(case, path, work.material)
            yield strategies.not_too_often(case, (*path, "every"), work.every)
        yield _in_order(case, name)


def takes(do: str, name: str) -> bool:
    return name in OWN_KEYS[do] or not any(name in keys for keys in OWN_KEYS.values())


def _keys(path: Path, work: WorkTable) -> Faults:
    for name in WorkTable.model_fields:
        if work.given(name) and not takes(work.do, name):
            others = " or ".join(f'"{do}"' for do, keys in OWN_KEYS.items() if name in keys)
            fault = f'do = "{work.do}" does not use it. Remove it, or set do = {others}.'
            yield Fault(dotted((*path, name)), fault)
    for name, example in NEEDED.get(work.do, {}).items():
        if not work.given(name):
            fault = f'missing. do = "{work.do}" needs it, like {example}.'
            yield Fault(dotted((*path, name)), fault)
    if work.do == "coat":
        yield from strategies.does_something(path, work)
    if work.do == "rebuild":
        yield from strategies.one_depth(path, work, 1)
    for name in ("per_volume", "carbon") if work.do not in CASTING else ():
        given = getattr(work, name)
        if given and given.value and given.spec.dimension != units.CARBON_PER_AREA:
            fault = f'do = "{work.do}" casts no concrete, so it has no volume. Give this for a m².'
            yield Fault(dotted((*path, name)), fault)


def _in_order(case: CaseTables, name: str) -> Faults:
    """A coat or a protection follows any other work of its time."""
    strategy, where = case.strategies[name], ("strategies", name)
    if not strategy.works:
        return
    if len(strategy.works) > limits.WORKS:
        yield Fault(dotted((*where, "works")), f"at most {limits.WORKS} are allowed.")
        return
    everies = (strategies.not_too_often(case, where, work.every) for work in strategy.works)
    if any(next(rule, None) for rule in (*strategies.own_rules(case, name), *everies)):
        raise DependsOnFault
    steps = timeline.steps(case, name)
    pairs: dict[tuple[timeline.Planned, timeline.Planned], float] = {}
    for time, group in groupby(steps, key=lambda step: round(step.time, 6)):
        for (_, first), (_, second) in combinations(group, 2):
            kinds = {first.table.do, second.table.do}
            if len(kinds) == 1 or not kinds & {"coat", "protect"}:
                pairs.setdefault((first, second), time)
    for (first, second), time in pairs.items():
        yield Fault(
            dotted(second.path),
            f'this "{second.table.do}" falls in year {time:g}, as does the "{first.table.do}" of '
            f"{dotted(first.path)}, and their order is not clear. Remove one, or put the later one "
            f'a little after, like at = "{time + 0.01:g} yr".',
        )
    moves = sum(timeline.moves_surface(step.work.table) for step in steps)
    replacements = sum(step.work.table.do == "replace" for step in steps)
    if max(moves, replacements) > limits.DEPTHS:
        fault = f"at most {limits.DEPTHS} replacements, and as many overlays that move the surface,"
        yield Fault(dotted((*where, "works")), f"{fault} are allowed. Make them less often.")


def _patching(case: CaseTables) -> Faults:
    if table := case.patching:
        yield from material_exists(case, ("patching",), table.material)
        yield from strategies.not_too_often(case, ("patching", "life"), table.life)


def _damage(case: CaseTables) -> Faults:
    keys = {
        "patching": case.patching,
        "decision.max_damaged_share": case.decision and case.decision.max_damaged_share,
        "existing.damaged_share": case.existing and case.existing.damaged_share,
    }
    if not case.given("corrosion"):
        yield from (Fault(key, NO_RULE) for key, given in keys.items() if given)
    if keys["existing.damaged_share"] and any(o.kind == "corrosion" for o in case.observations):
        cause = 'observations of kind "corrosion" bear on the threshold too, and would count twice'
        yield Fault("existing.damaged_share", f"{cause}. Keep one of the two.")


def impossible(case: CaseTables, name: str) -> Faults:
    """At mean values. It needs a case with no other fault, and its `successors`."""
    for work in timeline.planned(case, name):
        if work.table.do == "overlay" and (cause := timeline.why_a_section(case, name)):
            fault = f"an overlay needs a plain slab, and {cause}. Use a rebuild in its place."
            yield Fault(dotted(work.path), fault)

    faults: dict[str, str] = {}
    for clash in timeline.clashes(case, name, layout.at_mean):
        if clash.draws:
            faults.setdefault(clash.key, f"{clash.fault}. {clash.remedy}")
    yield from (Fault(key, message) for key, message in faults.items())
