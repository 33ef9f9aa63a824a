"""A strategy as works in order of time. Its `kind`, `times` and `coating` are short for works."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf
from typing import Any, NamedTuple, get_args

from fem.arrays import Value
from fem.shape import Cut
from repair.strategy import before_end, regular_times
from studies.inputs.case import layout
from studies.inputs.case.keys import dotted
from studies.inputs.case.table import Path, Table
from studies.inputs.case.tables import CaseTables
from studies.inputs.case.tables.actions import StrategyTable
from studies.inputs.case.tables.works import CoatingTable, Do, WorkTable


@dataclass(frozen=True, eq=False)
class Planned:
    """One work, where it is written, and its times within the service life."""

    path: Path
    table: WorkTable
    times: tuple[float, ...] = ()

    @property
    def is_listed(self) -> bool:
        """Whether it is written under `works`."""
        return self.path[2:3] == ("works",)


class Step(NamedTuple):
    time: float
    work: Planned


@dataclass(frozen=True)
class Stage:
    """The life of one member: the original, or one whose first step is a replacement."""

    case: CaseTables
    steps: list[Step]
    end: float
    """When it is replaced; else infinity."""

    def surfaces(self, value: layout.Values) -> list[Value]:
        """Its depth below the original one: at first, and after each step that moves it."""
        found: list[Value] = [0.0]
        for _, work in self.steps:
            if moves_surface(work.table):
                (cut,) = layout.cuts_of(self.case.member, work.table, value, found[-1])
                found += [] if cut.surface is None else [cut.surface]
        return found

    @property
    def placed(self) -> Iterator[tuple[Step, int]]:
        """Each step, and how often the surface has moved before it."""
        moves = 0
        for step in self.steps:
            yield step, moves
            moves += moves_surface(step.work.table)

    def in_place(self, *at_any_time: Planned | None) -> list[tuple[Planned, int]]:
        """Each work with each surface on which it may be done."""
        found = [(step.work, moves) for step, moves in self.placed]
        count = 1 + sum(moves_surface(work.table) for _, work in self.steps)
        found += [(work, moves) for work in at_any_time if work for moves in range(count)]
        return list(dict.fromkeys(found))

    def cuts(
        self, value: layout.Values, *at_any_time: Planned | None
    ) -> Iterator[tuple[Planned, Cut]]:
        surfaces = self.surfaces(value)
        for work, moves in self.in_place(*at_any_time):
            for cut in layout.cuts_of(self.case.member, work.table, value, surfaces[moves]):
                yield work, cut


def moves_surface(table: WorkTable) -> bool:
    return table.do == "overlay" and not layout.is_flush(table)


def as_work(do: Do, table: Table, **keys: Any) -> WorkTable:
    """With the keys that the table shares with a work."""
    shared = {name: value for name, value in table if name in WorkTable.model_fields}
    return WorkTable.model_construct(None, **shared | {"do": do, "changes": {}} | keys)


def planned(case: CaseTables, name: str) -> Iterator[Planned]:
    strategy, path, life = case.strategies[name], ("strategies", name), case.life
    if strategy.kind == "preventive":
        key, times = "depth" if strategy.depth else "beyond_cover", _times(strategy, 1, life)
        depths = getattr(strategy, key)
        for number, depth in enumerate(depths):
            own = times if len(depths) == 1 else times[number : number + 1]
            yield Planned(path, as_work("rebuild", strategy, **{key: (depth,)}), own)
    if coating := strategy.coating:
        yield Planned((*path, "coating"), as_work("coat", coating), _times(coating, 0, life))
    for number, work in enumerate(strategy.works, start=1):
        at, every = work.at.value, work.every
        times = regular_times(at, every.value, life) if every else before_end([at], life)
        yield Planned((*path, "works", str(number)), work, times)


def _times(
    table: StrategyTable | CoatingTable, intervals_to_first: int, life: float
) -> tuple[float, ...]:
    if table.interval:
        first = table.first.value if table.first else intervals_to_first * table.interval.value
        return regular_times(first, table.interval.value, life)
    return before_end([time.value for time in table.times or ()], life)


def corrective(case: CaseTables, name: str) -> Planned | None:
    strategy = case.strategies[name]
    is_corrective = strategy.kind == "corrective"
    return Planned(("strategies", name), as_work("rebuild", strategy)) if is_corrective else None


def patch(case: CaseTables) -> Planned | None:
    if not (table := case.patching):
        return None
    return Planned(("patching",), as_work("rebuild", table, beyond_cover=(table.beyond_cover,)))


def all_works(case: CaseTables, name: str) -> list[Planned]:
    """With the corrective repair and the patch, which have no times."""
    return [*planned(case, name), *filter(None, (corrective(case, name), patch(case)))]


def steps(case: CaseTables, name: str) -> list[Step]:
    found = (Step(time, work) for work in planned(case, name) for time in work.times)
    return sorted(found, key=lambda step: (step.time, get_args(Do).index(step.work.table.do)))


def stages(case: CaseTables, name: str) -> list[Stage]:
    found, tables = [], case
    own: list[Step] = []
    for step in steps(case, name):
        if step.work.table.do == "replace":
            found.append(Stage(tables, own, step.time))
            tables, own = case.successors.get(step.work.path, tables), []
        own.append(step)
    return [*found, Stage(tables, own, inf)]


def why_a_section(case: CaseTables, name: str) -> str:
    """In words; empty where one dimension is exact."""
    member = case.member
    if member.shape != "slab":
        return f"this member is a {member.shape}"
    if case.steel.obstructs:
        return "steel.obstructs makes it a section"
    tables = (one for stage in stages(case, name) for one in layout.cut_tables(stage.case))
    for path, table in tables:
        if (path[0] != "strategies" or path[1] == name) and not layout.is_even(member, table):
            return f"{dotted(path)} takes only a part of its faces"
    return ""


def clashes(case: CaseTables, name: str, value: layout.Values) -> Iterator[layout.Clash]:
    """Of each cut with the member and the surface that there are at its time."""
    for stage in stages(case, name):
        surfaces = stage.surfaces(value)
        if stage.case is not case:
            where = dotted((*stage.steps[0].work.path, "changes"))
            for clash in layout.own_clashes(stage.case, value):
                yield clash._replace(key=f"{where}, {clash.key}")
        for work, moves in stage.in_place(corrective(case, name), patch(stage.case)):
            yield from layout.cut_clashes(stage.case, work.path, work.table, value, surfaces[moves])
