"""Carbonation in a batch of members: when it reaches the steel, under the works that are done."""

from copy import copy
from math import inf

import numpy as np

from fem import laws
from fem.arrays import Array, Index, Value, each
from fem.front import Front, Place
from fem.section.shape import Section
from fem.shape import FACES, Shape
from repair.problem import Problem
from repair.strategy import WHOLE
from repair.works import Coat, Rebuild

NEARLY = 1 - 1e-12


def worst_place(shape: Shape) -> Place:
    """Where the front is deepest."""
    if not isinstance(shape, Section):
        return Place()
    if shape.outline == "circle":
        radius = shape.height
        return Place(laws.ring_factor(shape.cover, radius), laws.ring_shield(shape.cover, radius))
    has_corner = all(set(pair) & set(shape.exposed) for pair in FACES)
    return Place(laws.CORNER, laws.CORNER_SHIELD) if has_corner else Place()


class Carbonation:
    """Between works the front's course is known, so `start` tells ahead when it reaches the steel, and
    `due` when it calls for a corrective repair. Call `advance` before each work.

    The worst place counts. So a line of layers is followed away from every patch and zone that takes
    only a part of the surface, another through each of those, and one through them all.

    `record` is [sample, (depth, reach), time]. The depth is the front's, below the present surface.
    The reach is the share of the cover that the deepest carbonated concrete has crossed. It is one or
    more from `start` until a work passes the steel.
    """

    def __init__(self, problem: Problem) -> None:
        member, size = problem.member, problem.samples
        assert member.concrete.carbonation
        self._member, self._trigger = member, problem.strategy.trigger
        self._cover = each(member.shape.cover, size)
        rebuilds = {n: work for n, work in problem.cutting.items() if isinstance(work, Rebuild)}
        self._rebuilds = rebuilds
        partial = {
            n for n, work in rebuilds.items() if np.any(member.shape.share(work.cut) <= WHOLE)
        }
        self._missed = [
            partial,
            *(partial - {n} for n in partial),
            *[set[int]()] * (len(partial) > 1),
        ]
        cuts, place = [work.cut for work in rebuilds.values()], worst_place(member.shape)
        cast = each(member.exposure.start - member.exposure.age_at_exposure, size)
        self.fronts = [
            Front(member.concrete.carbonation, cuts, place, cast, problem.times)
            for _ in self._missed
        ]
        self.start, self.due = np.full((2, size), inf)
        self.peak = np.zeros(size)
        """The highest reach since the steel was last passed."""
        self.record = np.zeros((size, 2, len(problem.times)))
        self._foresee(np.arange(size))

    def advance(self, who: Index, until: Value) -> None:
        if not len(who):
            return
        until, first = each(until, len(self.start)), self.fronts[0]
        times, surface = first.times, first.surface[who, None]
        passed = (first.time[who, None] < times) & (times <= until[who, None])
        before = self._deepest[who, None]
        for front in self.fronts:
            front.advance(who, until)
        depths = np.max([front.depths[who] for front in self.fronts], axis=0)
        reach = self._reach(who, np.maximum(depths, before), times)
        found = np.stack([depths - surface, reach], axis=1)
        self.record[who] = np.where(passed[:, None], found, self.record[who])
        now = self._reach(who, self._deepest[who, None], until[who, None])
        self.peak[who] = np.maximum(self.peak[who], now[:, 0])

    def rebuild(self, who: Index, number: int, passed: Index) -> None:
        """In the samples `passed`, it leaves the steel in new material."""
        work = self._rebuilds[number]
        law = work.material.carbonation or self._member.concrete.carbonation
        assert law
        for front, missed in zip(self.fronts, self._missed, strict=True):
            if number not in missed:
                front.rebuild(who, work.cut, law)
        self.start[passed], self.peak[passed] = inf, 0.0
        self._foresee(who)

    def coat(self, who: Index, work: Coat) -> None:
        for front in self.fronts:
            front.coat(who, work.carbonation_resistance, inf if work.life is None else work.life)
        self._foresee(who)

    def fork(self, times: Array) -> "Carbonation":
        """An independent copy from this moment on, which records at other times."""
        fork = copy(self)
        fork.fronts = [front.fork(times) for front in self.fronts]
        fork.start, fork.due, fork.peak = self.start.copy(), self.due.copy(), self.peak.copy()
        fork.record = np.zeros((len(self.start), 2, len(times)))
        return fork

    @property
    def _deepest(self) -> Array:
        return np.asarray(np.max([f.deepest(self._cover - 1e-9) for f in self.fronts], axis=0))

    def _reach(self, who: Index, depths: Array, times: Array) -> Array:
        surface = self.fronts[0].surface[who, None]
        share = (depths - surface) / np.maximum(self._cover[who, None] - surface, 1e-6)
        reached = np.maximum(share, np.maximum(self.peak[who, None], 1.0))
        return np.where(times >= self.start[who, None], reached, np.minimum(share, NEARLY))

    def _foresee(self, who: Index) -> None:
        now, surface = self.fronts[0].time, self.fronts[0].surface
        passive = who[self.start[who] > now[who]]
        self.start[passive] = self._reaches(passive, self._cover)
        if self._trigger and not self._trigger.on_cracks:
            level = self._cover - np.maximum(1 - self._trigger.share, 0) * (self._cover - surface)
            due = np.minimum(self._reaches(who, level), self.start[who])
            self.due[who] = np.maximum(np.where((self._deepest >= level)[who], -inf, due), now[who])

    def _reaches(self, who: Index, depth: Array) -> Array:
        end = self._member.service_life
        return np.asarray(np.min([front.reaches(who, depth, end) for front in self.fronts], axis=0))
