"""When each cell corrodes and cracks, and the grades that follow."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from fem.arrays import Array, Index, Value, mapped
from fem.shape import Resolution
from repair.carbonation import Carbonation
from repair.damage.corrosion import Corrosion
from repair.history import deep_slab, simulate
from repair.problem import Problem
from repair.strategy import Member, Strategy

HORIZON = 1000.0
"""Years. The closed form looks this far, so that late cells can still be ranked."""


@dataclass(frozen=True)
class Survey:
    """What is asked of a surface: the shares past `widths` at `times`. The first width is zero."""

    cells: int
    batches: int
    widths: tuple[float, ...]
    times: Array
    resolution: Resolution

    def shares(self, corrosion: Corrosion, starts: Array, before: Array | float = 0.0) -> Array:
        """The share corroded, then that past each width, as [1 + width, member, time]."""
        corrosion, (starts, before) = in_single(corrosion), mapped((starts, before), single)
        events = [
            starts,
            *(starts + years for years in corrosion.years_to_each(self.widths, before)),
        ]
        size, marks = self.cells * self.batches, self.times.astype(np.float32)
        counts = []
        for times in events:
            by_member = times.T.astype(np.float32, order="C").reshape(-1, size)
            by_member.sort(axis=1)
            counts.append([row.searchsorted(marks, "right") for row in by_member])
        return np.array(counts, dtype=np.float64) / size

    def grades(self, shares: Array, rules: Sequence[dict[float, float]]) -> Index:
        """The worst whose shares are all exceeded, as [member, time]; the first has no rule."""
        found = np.zeros(shares.shape[1:], dtype=np.int64)
        for grade, rule in enumerate(rules[1:], start=1):
            met = [shares[1 + self.widths.index(width)] > share for width, share in rule.items()]
            found[reduce(np.logical_and, met)] = grade
        return found


def single(values: Value) -> Array:
    """Counting needs times only to an hour, and single precision is much faster."""
    return np.asarray(values, np.float32)


def in_single(corrosion: Corrosion) -> Corrosion:
    """The diameter too, even if it is fixed, or it would turn all else back to double."""
    if getattr(corrosion.diameter, "dtype", None) != np.float32:
        corrosion = replace(corrosion, diameter=single(corrosion.diameter))
    return mapped(corrosion, single)


def as_samples(problem: Problem, cells: int, picks: Index | None = None) -> Problem:
    """Every cell, or those in `picks` [pick, batch], as a sample for finite elements."""

    def flat(values: Array) -> Array:
        every = np.broadcast_to(values, (cells, problem.samples))
        return (every if picks is None else np.take_along_axis(every, picks, axis=0)).ravel()

    member, strategy = mapped((problem.member, problem.strategy), flat)
    count = problem.samples * (cells if picks is None else len(picks))
    return Problem(replace(member, closed_form=False), strategy, count, np.empty(0))


def initiation(member: Member, batches: int, survey: Survey) -> Array:
    """Without restoration, as [cell, batch]."""
    shape, whole = (survey.cells, batches), Problem(member, Strategy(), batches, np.empty(0))
    if not member.closed_form:
        return simulate(as_samples(whole, survey.cells), survey.resolution).initiation.reshape(
            shape
        )
    slab, depth = deep_slab(replace(member, service_life=HORIZON))
    starts = np.broadcast_to(slab.reaches(depth, member.threshold), shape)
    if member.carbonates:
        carbonated = Carbonation(as_samples(whole, survey.cells)).start.reshape(shape)
        starts = np.minimum(starts, np.maximum(carbonated, member.exposure.start))
    return starts
