"""How long each sample's steel corrodes, and when that makes its spot damaged.

At the time of a work these give the state just after it, and after any patch. At the end of the
service life they give that just before it.
"""

from math import inf

import numpy as np

from fem.arrays import Array, Index
from repair.problem import History, Problem
from repair.strategy import SAME_TIME


class Cycles:
    """Of one member, as [cycle, sample]. `before` and `carried` are as in `repair.steel`, at the
    start of each cycle."""

    def __init__(self, stage: Problem, history: History) -> None:
        self.member, self.clock = stage.member, stage.strategy.clock
        self.starts, self.stops, self.mended = history.starts.T, history.stops.T, history.mended.T
        self.before, self.carried = np.zeros((2, *self.starts.shape))
        corrosion, ends = self.member.corrosion, np.minimum(self.stops, self.member.service_life)
        for cycle, mended in enumerate(self.mended[:-1]):
            years = self.carried[cycle] + self.clock.between(self.starts[cycle], ends[cycle])
            self.carried[cycle + 1] = np.where(mended, 0.0, years)
            if corrosion:
                before = self.before[cycle]
                self.before[cycle + 1] = np.where(
                    mended, corrosion.penetration(years, before), before
                )

    def at(self, times: Array) -> tuple[Array, Array]:
        """The years of corrosion under the cover that there is just before these times, and the
        penetration when it was cast."""
        cycle = sum((times > stop for stop in self.stops), start=np.zeros((1, 1), dtype=int))
        start, before, carried = (
            np.take_along_axis(values, cycle, 0)
            for values in (self.starts, self.before, self.carried)
        )
        return carried + self.clock.between(start, times), before

    def first_damage(self) -> Array:
        """From today on, unless a work at that instant passes the steel."""
        left = self.member.years_to_damage(self.before) - self.carried
        reached = self.clock.after(self.starts, np.maximum(left, 0))
        new_cover = np.minimum(np.where(self.mended, self.stops, inf), self.member.service_life)
        stands_until = np.minimum.accumulate(new_cover[::-1])[::-1]
        seen = np.maximum(reached, 0)
        counts = (reached <= self.stops) & (seen < stands_until - SAME_TIME)
        return np.asarray(np.where(counts, seen, inf).min(axis=0))


def damage_time(problem: Problem, history: History) -> Array:
    """When each spot first needs a patch, whether or not it gets one; infinity if it never does."""
    stages = zip(problem.stages, history.stages, strict=True)
    times = [Cycles(stage, part).first_damage() for stage, part in stages]
    return np.asarray(np.min([*times, history.patch_times.min(axis=1, initial=inf)], axis=0))


def corroding(problem: Problem, history: History) -> Index:
    """How many samples are, at each of the problem's times. Protected steel is not corroding."""
    times, clock = problem.times, problem.clock
    starts, stops = np.minimum(history.starts, history.stops), history.stops
    if not clock.periods:
        begun, ended = (
            np.sort(of, axis=None).searchsorted(times, "right") for of in (starts, stops)
        )
        return np.asarray(begun - ended)
    at, active = times[:, None], np.zeros((len(times), problem.samples), dtype=bool)
    for start, stop in zip(starts.T, stops.T, strict=True):
        active |= (start <= at) & (at < stop)
    runs = clock.runs(np.minimum(at, problem.member.service_life - SAME_TIME))
    return np.asarray((active & runs).sum(axis=1))


def corroding_years(problem: Problem, history: History) -> Array:
    """From today to the end."""
    ends = np.minimum(history.stops.T, problem.member.service_life)
    return np.asarray(problem.clock.between(np.maximum(history.starts.T, 0), ends).sum(axis=0))
