"""A batch of members on its way through the service life."""

from copy import copy
from dataclasses import replace
from math import inf
from typing import TypeVar

import numpy as np

from fem.arrays import Array, Index, Mask, Value, each
from fem.grading import ACROSS_COVER
from fem.idle import Idle
from fem.ingress import Ingress
from fem.shape import Resolution
from fem.slab import Slab
from repair import corrective, measured
from repair.carbonation import Carbonation
from repair.log import Log
from repair.problem import History, Problem
from repair.snapshot import Snapshot
from repair.steel import Steel
from repair.strategy import JUST_AFTER, SAME_TIME, WHOLE
from repair.works import Coat, Extract, Rebuild, Replace, is_repair

PATCH_GAP = 0.25
"""Years. No spot is patched again sooner."""

T = TypeVar("T")


class Life:
    """Of one member, which no other replaces. It begins with the member's past behind it."""

    def __init__(self, problem: Problem, resolution: Resolution) -> None:
        self.problem, size = problem, problem.samples
        member, strategy, cutting = problem.member, problem.strategy, problem.cutting
        self.ingress = _ingress(problem, resolution)
        self.carbonation = Carbonation(problem) if member.carbonates else None
        self.snapshots: list[Snapshot] = []
        self._works, self._cut_of = problem.works, {n: cut for cut, n in enumerate(cutting)}
        self._patch = len(self._works) - 1 if strategy.patch else -1
        self._is_repair = np.array([*map(is_repair, self._works), False])
        self._schedule, self._order = _timetable(problem)
        self._next, self._moves, self._delayed = np.zeros((3, size), dtype=np.int64)
        self._last_repair, self._last_patch = np.full((2, size), -inf)
        self._patch_worn, self._renewed = np.full((2, size), inf)
        self.steel = Steel(member, strategy.clock, self.ingress, self.carbonation)
        self._times, self._done, self._repairs, self._patches = (Log(size) for _ in range(4))
        self._left_today = np.full(self.ingress.steel.shape[:2], np.nan)
        self._live_the_past(resolution)

    def run_to(self, end: float, snapshots: bool = False, pause: bool = False) -> None:
        """Live on to `end`, with all the work that is due until then. With `pause`, what is due at that
        very time is left for the next call."""
        ingress, trigger, steel = self.ingress, self.problem.strategy.trigger, self.steel
        who = np.arange(ingress.size)
        last = (end if pause else self.problem.member.service_life) - SAME_TIME
        while len(who):
            foreseen = corrective.foreseen(trigger, steel, self._last_repair) if trigger else inf
            damaged, delay = self._patch_due()
            until = np.minimum(self._planned[0], np.minimum(foreseen, damaged))
            until = np.where(until < min(end, last), until, end)
            alarm = corrective.alarm(trigger, steel, self._last_repair) if trigger else None
            alarmed = ingress.advance(who, until, alarm, delay)
            due = ingress.time >= foreseen
            due[alarmed] = not (trigger and trigger.on_cracks)
            before, jumps = snapshots and self._snapshot(), self._jumps
            self._act(due, (ingress.time < last) & ~ingress.failed)
            if before and self._jumps > jumps:
                self.snapshots += [before, self._snapshot()]
            elif before and before.time == end:
                self.snapshots.append(before)
            who = np.flatnonzero((ingress.time < end) & ~ingress.failed)

    def do(self, who: Index, number: int) -> None:
        """Carry out one of the problem's works now."""
        if not len(who):
            return
        work, ingress = self._works[number], self.ingress
        time = ingress.time[who]
        self._times.add(who, time)
        self._done.add(who, float(number))
        if number == self._patch:
            self._patches.add(who, time)
        elif is_repair(work):
            self._repairs.add(who, time)
            self._last_repair[who] = time
        renewed = who if isinstance(work, Replace) else who[:0]
        if isinstance(work, Coat):
            ingress.coat(who, work.efficiency, inf if work.life is None else work.life)
            if carbonation := self._carbonated(who):
                carbonation.coat(who, work)
        elif isinstance(work, Extract):
            renewed = self._extract(who, number, work)
        elif isinstance(work, Rebuild):
            before = None if np.all(time) else ingress.chloride.copy()
            renewed = self._rebuild(who, number, work)
            if before is not None:
                self._note_what_is_left(who[time == 0], before, work)
        if number != self._patch:
            self._renewed[renewed] = np.minimum(self._renewed, ingress.time)[renewed]

    def fork(self, times: Array) -> "Life":
        """An independent copy from this moment on, which records at other times."""
        fork = _copied(self)
        fork.steel = _copied(self.steel)
        fork.ingress = fork.steel.ingress = self.ingress.fork(times)
        fork.carbonation = fork.steel.carbonation = self.carbonation and self.carbonation.fork(
            times
        )
        return fork

    def branch(self, problem: Problem) -> "Life":
        """A copy that goes on as `problem`, which must be like this life's but for the dates of its
        works. None of those may have come yet. It keeps what has been recorded at its own times."""
        self._carbonated(np.arange(self.ingress.size))
        branch = self.fork(problem.times)
        branch.problem, branch.steel.clock = problem, problem.strategy.clock
        branch._schedule, branch._order = _timetable(problem)  # noqa: SLF001
        columns = self.ingress.times.searchsorted(problem.times)
        branch.ingress.steel[:] = self.ingress.steel[:, :, columns]
        if branch.carbonation and self.carbonation:
            branch.carbonation.record = self.carbonation.record[:, :, columns]
        return branch

    def history(self) -> History:
        ingress, steel = self.ingress, self.steel
        for row in np.flatnonzero(np.equal(ingress.times, JUST_AFTER[0])):
            np.copyto(ingress.steel[:, :, row], self._left_today, where=self._left_today >= 0)
        carbonation = self._carbonated(np.arange(ingress.size))
        return History(
            steel=ingress.steel,
            carbonation=carbonation.record if carbonation else np.empty((ingress.size, 2, 0)),
            by_carbonation=steel.causes.table(last=steel.by_carbonation, fill=0.0) > 0,
            starts=steel.starts.table(last=steel.corroding_since),
            stops=steel.stops.table(last=inf),
            mended=steel.mended.table(last=1.0) > 0,
            reserves=steel.reserves.table(last=steel.reserve),
            work_times=self._times.table(),
            works=self._done.table(fill=-1).astype(np.int64),
            repair_times=self._repairs.table(),
            patch_times=self._patches.table(),
            renewed=self._renewed.copy(),
            delayed=self._delayed,
            highest=ingress.highest.copy(),
            retried=ingress.failed,
        )

    def _live_the_past(self, resolution: Resolution) -> None:
        member, ingress = self.problem.member, self.ingress
        everyone, first = np.arange(ingress.size), len(self.problem.strategy.works)
        for number in range(first, first + len(member.zones)):
            ingress.inlay(self._cut_of[number], 1 + self._cut_of[number])
            if self.carbonation:
                self.carbonation.rebuild(everyone, number, everyone[:0])
        for number, (time, work) in enumerate(member.past_repairs, first + len(member.zones)):
            ingress.advance(everyone, time)
            self._rebuild(everyone, number, work)
            self._last_repair[:] = ingress.time
        if member.exposure.start < 0:
            ingress.advance(everyone, min(member.service_life, 0.0))
        if member.profile:
            cleaned = self.steel.stops.table(last=member.exposure.start)
            since = np.where(cleaned < inf, cleaned, -inf).max(axis=1)
            is_cored = isinstance(member.shape, Slab) and member.crack_factor is None
            core = ingress if is_cored else core_today(self.problem, resolution)
            measured.impose(member, ingress, core, since)

    def _carbonated(self, who: Index) -> Carbonation | None:
        """Brought up to the present in these samples."""
        if self.carbonation:
            self.carbonation.advance(who, self.ingress.time)
        return self.carbonation

    @property
    def _planned(self) -> tuple[Array, Index]:
        """The time and the number of each sample's next planned work."""
        place = np.arange(self.ingress.size), self._next
        return self._schedule[place], self._order[place]

    def _act(self, corrective_due: Mask, allowed: Mask) -> None:
        """All that is due at this instant. A planned repair takes the place of a corrective one."""
        now = self.ingress.time
        self._as_planned(allowed, only_repairs=True)
        if trigger := self.problem.strategy.trigger:
            who = np.flatnonzero(corrective_due & allowed & (self._last_repair < now))
            self._delayed[who] += corrective.had_to_wait(trigger, self._last_repair[who], now[who])
            self._do_each(who, np.take(trigger.works, self._moves[who]))
        self._as_planned(allowed, only_repairs=False)
        self.do(np.flatnonzero(allowed & (now >= self._patch_due()[0])), self._patch)

    def _as_planned(self, allowed: Mask, only_repairs: bool) -> None:
        while self.problem.strategy.times:
            times, numbers = self._planned
            due = allowed & (self.ingress.time >= times)
            who = np.flatnonzero(due & self._is_repair[numbers] if only_repairs else due)
            if not len(who):
                return
            self._next[who] += 1
            self._do_each(who, numbers[who])

    def _do_each(self, who: Index, numbers: Index) -> None:
        for number in np.unique(numbers).tolist():
            self.do(who[numbers == number], number)

    def _patch_due(self) -> tuple[Value, Value]:
        """When; and for steel that is still passive, how long after initiation at the soonest."""
        strategy, steel = self.problem.strategy, self.steel
        if strategy.patch is None or strategy.replayed:
            return inf, inf
        years = steel.member.years_to_damage(steel.before)
        due = np.minimum(steel.due(years), self._patch_worn)
        return np.maximum(due, self._last_patch + PATCH_GAP), np.maximum(years - steel.carried, 0)

    def _rebuild(self, who: Index, number: int, work: Rebuild) -> Index:
        """Returns the samples in which it passed the steel."""
        member, ingress, cut = self.problem.member, self.ingress, self._cut_of[number]
        ingress.rebuild(who, cut, material=1 + cut)
        self._moves[who] += work.cut.surface is not None
        whole = np.broadcast_to(member.shape.share(work.cut) > WHOLE, ingress.size)
        ingress.coat(who[whole[who]], 0.0, 1.0)
        passes = np.broadcast_to(member.reaches_steel(work.cut), ingress.size)[who]
        self._patch_worn[who[passes]] = inf
        carbonation, salted = self._carbonated(who), self.steel.salted_since[who] < inf
        self.steel.end_cycle(who if number == self._patch else who[passes], mended=True)
        if carbonation:
            carbonation.rebuild(who, number, who[passes])
        if number == self._patch:
            # One that stops short of the bar's back mends the cover, and the steel corrodes on.
            ingress.activate(who[salted & ~passes])
            self._last_patch[who] = ingress.time[who]
            self._patch_worn[who] = (ingress.time + (inf if work.life is None else work.life))[who]
        return who[passes]

    def _extract(self, who: Index, number: int, work: Extract) -> Index:
        """Returns the samples in which it left the steel under the threshold, and not carbonated."""
        ingress = self.ingress
        ingress.extract(who, self._cut_of[number], work.efficiency)
        threshold = each(self.problem.member.threshold, ingress.size)
        passive = who[ingress.at_steel(ingress.chloride, who)[:, 0] < threshold[who]]
        if carbonation := self._carbonated(passive):
            passive = passive[carbonation.start[passive] > ingress.time[passive]]
        self.steel.end_cycle(passive, mended=False)
        return passive

    def _note_what_is_left(self, who: Index, before: Array, work: Rebuild) -> None:
        """The node on a cut's face mixes old and new at once, but the steel there is as salty as ever."""
        after, fresh = self.ingress.chloride, work.material.initial_chloride
        left = np.where(after > each(fresh, len(after))[:, None], np.maximum(before, after), after)
        self._left_today[who] = self.ingress.at_steel(left, who)

    @property
    def _jumps(self) -> int:
        """How often chloride has been taken out of the first sample."""
        return int(self._repairs.counts[0] + self._patches.counts[0])

    def _snapshot(self) -> Snapshot:
        ingress = self.ingress
        time, done = (
            float(ingress.time[0]),
            self._done.table()[0, : self._done.counts[0]].astype(int).tolist(),
        )
        return Snapshot(
            time, ingress.filled[0], ingress.present[0], ingress.grid, self.problem, done
        )


def _timetable(problem: Problem) -> tuple[Array, Index]:
    """The times and the numbers of the planned works, as [sample, event]. The last never comes."""
    strategy, size = problem.strategy, problem.samples
    times = np.column_stack([each(time, size) for time in (*strategy.times, inf)])
    return times, np.column_stack([np.broadcast_to(n, size) for n in (*strategy.order, -1)])


def _ingress(problem: Problem, resolution: Resolution) -> Ingress:
    member, first = problem.member, len(problem.strategy.works)
    if not member.salted:
        return Idle(problem.samples, member.exposure.start, problem.times)
    materials = [member.cracked(member.concrete)]
    for number, work in problem.cutting.items():
        cast = work.material if isinstance(work, Rebuild) else member.concrete
        materials.append(member.cracked(cast) if 0 <= number - first < len(member.zones) else cast)
    grid = member.shape.grid(problem.cuts, problem.samples, resolution)
    return Ingress(
        grid, materials, member.exposure, member.threshold, problem.times, resolution.of_steps
    )


def _copied(original: T) -> T:
    """With arrays, logs and lists of its own."""
    twin = copy(original)
    for name, value in vars(original).items():
        if isinstance(value, np.ndarray | Log | list):
            setattr(twin, name, copy(value))
    return twin


def core_today(problem: Problem, resolution: Resolution) -> Ingress:
    """The model along a core. Its mesh is the same for every batch, so that results stay smooth."""
    cored = problem.cored()
    divisions = (2 * ACROSS_COVER,) * len(cored.divisions)
    return Life(cored, replace(resolution, divisions=divisions)).ingress
