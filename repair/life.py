"""A batch of members on its way through the service life."""

from copy import copy
from dataclasses import dataclass
from math import inf

import numpy as np

from fem.arrays import Array, Index, Mask, Value, each
from fem.grading import ACROSS_COVER
from fem.ingress import Alarm, Ingress
from fem.shape import Resolution
from fem.slab import Slab
from repair import measured
from repair.problem import History, Problem, reserve
from repair.strategy import JUST_AFTER, SAME_TIME, WHOLE


@dataclass(frozen=True)
class Snapshot:
    """Free chloride at the nodes of a batch's first sample."""

    time: float
    chloride: Array


class Log:
    """A list of times, or other values, for each sample."""

    def __init__(self, samples: int) -> None:
        self.counts = np.zeros(samples, dtype=np.int64)
        self._entries: tuple[tuple[Index, Index, Array], ...] = ()

    def add(self, who: Index, times: Array) -> None:
        self._entries += ((who, self.counts[who], times),)
        self.counts = self.counts.copy()  # a fork shares the old one
        self.counts[who] += 1

    def table(self, last: Value | None = None) -> Array:
        """With `last` as one more entry for every sample."""
        table = np.full((len(self.counts), self.counts.max() + (last is not None)), inf)
        if last is not None:
            table[np.arange(len(table)), self.counts] = last
        for who, number, times in self._entries:
            table[who, number] = times
        return table


class Life:
    """It begins at time zero, with the member's past behind it."""

    def __init__(self, problem: Problem, resolution: Resolution) -> None:
        self.problem, size = problem, problem.samples
        member, strategy = problem.member, problem.strategy
        self.ingress = Ingress(
            member.shape.grid(problem.cuts, size, resolution),
            [member.concrete, *(rebuild.material for rebuild in problem.rebuilds)],
            member.exposure,
            member.threshold,
            problem.times,
            resolution.refinement,
        )
        self.snapshots: list[Snapshot] = []
        self._schedule = np.column_stack([each(time, size) for time in (*strategy.times, inf)])
        self._coat_times = np.array([*(strategy.coating.times if strategy.coating else ()), inf])
        self._coats, self._delayed = np.zeros((2, size), dtype=np.int64)
        self._last_repair, self._penetration = np.full(size, -inf), np.zeros(size)
        self._repairs, self._starts, self._stops = Log(size), Log(size), Log(size)
        self._reserves = Log(size)
        self._left_today = np.full(self.ingress.steel.shape[:2], np.nan)
        self._live_the_past(resolution)

    def run_to(self, end: float, snapshots: bool = False) -> None:
        """Live on to `end`, with all the work that is due up to and at that time."""
        ingress, strategy = self.ingress, self.problem.strategy
        everyone = who = np.arange(ingress.size)
        last = self.problem.member.service_life - SAME_TIME
        while len(who):
            number = np.minimum(self._repairs.counts, len(strategy.times))
            planned = np.minimum(self._schedule[everyone, number], self._cracked_at())
            next_coat = self._coat_times[self._coats]
            until = np.minimum(np.minimum(planned, next_coat), end)
            alarmed = ingress.advance(who, until, self._alarm())
            due = ingress.time >= planned
            due[alarmed] = not (strategy.trigger and strategy.trigger.on_cracks)
            due &= ingress.time < last
            if snapshots and (due[0] or ingress.time[0] == end):
                self._snapshot()
            self.repair(np.flatnonzero(due))
            if snapshots and due[0]:
                self._snapshot()
            if coating := strategy.coating:
                coated = np.flatnonzero(ingress.time >= next_coat)
                ingress.coat(coated, coating.efficiency, coating.life)
                self._coats[coated] += 1
            who = np.flatnonzero((ingress.time < end) & ~ingress.failed)

    def repair(self, who: Index) -> None:
        """Make the strategy's next repair now."""
        if not len(who):
            return
        time = self.ingress.time[who]
        kind = np.minimum(self._repairs.counts[who], len(self.problem.strategy.rebuilds) - 1)
        self._delayed[who] += self._had_to_wait(self._last_repair[who], time)
        before = None if np.all(time) else self.ingress.chloride.copy()
        for number in np.unique(kind).tolist():
            self._rebuild(who[kind == number], number)
        self._repairs.add(who, time)
        if before is not None:
            self._note_what_is_left(who[time == 0], before)

    def _note_what_is_left(self, who: Index, before: Array) -> None:
        """The node on a cut's face mixes old and new at once, but the steel there is as salty as ever."""
        after, fresh = self.ingress.chloride, self.problem.rebuilds[0].material.initial_chloride
        left = np.where(after > each(fresh, len(after))[:, None], np.maximum(before, after), after)
        self._left_today[who] = self.ingress.at_steel(left, who)

    def fork(self, times: Array) -> "Life":
        """An independent copy from this moment on, which records at other times."""
        fork = copy(self)
        for name, value in vars(self).items():
            if isinstance(value, np.ndarray | Log | list):
                setattr(fork, name, copy(value))
        fork.ingress = self.ingress.fork(times)
        return fork

    def history(self) -> History:
        ingress = self.ingress
        for row in np.flatnonzero(np.equal(ingress.times, JUST_AFTER[0])):
            np.copyto(ingress.steel[:, :, row], self._left_today, where=self._left_today >= 0)
        return History(
            steel=ingress.steel,
            starts=self._starts.table(last=self._corroding_since),
            stops=self._stops.table(last=inf),
            reserves=self._reserves.table(last=self._reserve),
            repair_times=self._repairs.table(),
            delayed=self._delayed,
            highest=ingress.highest.copy(),
            retried=ingress.failed,
        )

    @property
    def _corroding_since(self) -> Array:
        return np.where(np.isnan(self.ingress.initiation), inf, self.ingress.initiation)

    @property
    def _reserve(self) -> Array:
        return reserve(self.problem.member.threshold, self.ingress.peak)

    def _live_the_past(self, resolution: Resolution) -> None:
        member, ingress = self.problem.member, self.ingress
        everyone, first = np.arange(ingress.size), len(self.problem.strategy.rebuilds)
        for number in range(first, first + len(member.zones)):
            ingress.inlay(number, 1 + number)
        for number, (time, _) in enumerate(member.past_repairs, first + len(member.zones)):
            ingress.advance(everyone, time)
            self._rebuild(everyone, number)
        if member.exposure.start < 0:
            ingress.advance(everyone, min(member.service_life, 0.0))
        if member.profile:
            cleaned = self._stops.table(last=member.exposure.start)
            since = np.where(cleaned < inf, cleaned, -inf).max(axis=1)
            core = (
                ingress if isinstance(member.shape, Slab) else core_today(self.problem, resolution)
            )
            measured.impose(member, ingress, core, since)

    def _rebuild(self, who: Index, number: int) -> None:
        member, ingress = self.problem.member, self.ingress
        ingress.rebuild(who, cut=number, material=1 + number)
        self._last_repair[who] = ingress.time[who]
        whole = member.shape.share(self.problem.cuts[number]) > WHOLE
        ingress.coat(who[np.broadcast_to(whole, ingress.size)[who]], 0.0, 1.0)
        reached = member.reaches_steel(self.problem.cuts[number])
        who = who[np.broadcast_to(reached, ingress.size)[who]]
        self._starts.add(who, self._corroding_since[who])
        self._stops.add(who, ingress.time[who])
        self._reserves.add(who, self._reserve[who])
        trigger = self.problem.strategy.trigger
        if trigger and trigger.on_cracks and member.corrosion:
            years = np.maximum(ingress.time - self._corroding_since, 0)
            self._penetration[who] = member.corrosion.penetration(years, self._penetration)[who]
        ingress.passivate(who)

    def _allowed(self, min_interval: float) -> Array:
        return np.asarray(np.maximum(self._last_repair + min_interval, 0.0))

    def _alarm(self) -> Alarm | None:
        trigger, threshold = self.problem.strategy.trigger, self.problem.member.threshold
        if trigger is None:
            return None
        if trigger.on_cracks:  # stop at initiation, from which the time of the crack follows
            return Alarm(np.where(np.isnan(self.ingress.initiation), threshold, inf))
        level, allowed = trigger.share * threshold, self._allowed(trigger.min_interval)
        if trigger.inspections is None:
            return Alarm(level, allowed)
        return Alarm(level, allowed - SAME_TIME, np.array([*trigger.inspections, inf]))

    def _cracked_at(self) -> Array | float:
        """When a repair that waits for a crack is due."""
        trigger, corrosion = self.problem.strategy.trigger, self.problem.member.corrosion
        if trigger is None or trigger.crack_width is None or corrosion is None:
            return inf
        cracked = self._corroding_since + corrosion.years_to(trigger.crack_width, self._penetration)
        due = np.maximum(cracked, self._allowed(trigger.min_interval))
        if trigger.inspections is None:
            return np.asarray(due)
        checks = np.array([*trigger.inspections, inf])
        return np.asarray(checks[np.searchsorted(checks, due - SAME_TIME)])

    def _had_to_wait(self, last: Array, now: Array) -> Mask:
        """Whether a repair came at the first moment, or inspection, that the interval allowed."""
        trigger = self.problem.strategy.trigger
        if trigger is None:
            return np.zeros(len(now), dtype=bool)
        allowed = last + trigger.min_interval
        if trigger.inspections is None:
            return now <= allowed
        checks = np.array([-inf, *trigger.inspections])
        previous = checks[np.searchsorted(checks, now) - 1]
        return np.asarray((previous > last) & (previous < allowed - SAME_TIME))

    def _snapshot(self) -> None:
        chloride = self.ingress.filled[0]
        self.snapshots.append(Snapshot(float(self.ingress.time[0]), chloride))


def core_today(problem: Problem, resolution: Resolution) -> Ingress:
    """The model along a core. Its mesh is the same for every batch, so that results stay smooth."""
    cored = problem.cored()
    divisions = (2 * ACROSS_COVER,) * len(cored.divisions)
    return Life(cored, Resolution(divisions, resolution.refinement)).ingress
