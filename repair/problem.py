"""What goes into the model function, and what comes out."""

from dataclasses import dataclass, replace
from math import ceil, inf

import numpy as np

from fem.arrays import Array, Index, Mask, Value, select
from fem.shape import Cut
from repair.strategy import SAME_TIME, Member, Rebuild, Strategy


@dataclass(frozen=True)
class Problem:
    """A batch of members under one strategy, and the times at which to record them."""

    member: Member
    strategy: Strategy
    samples: int
    times: Array

    @property
    def rebuilds(self) -> tuple[Rebuild, ...]:
        """The strategy's, then the member's zones, then its past repairs."""
        past = (rebuild for _, rebuild in self.member.past_repairs)
        return (*self.strategy.rebuilds, *self.member.zones, *past)

    @property
    def cuts(self) -> tuple[Cut, ...]:
        return tuple(rebuild.cut for rebuild in self.rebuilds)

    @property
    def divisions(self) -> tuple[int, ...]:
        return self.member.shape.divisions(self.cuts, self.samples)

    def only(self, which: Index | slice) -> "Problem":
        count = len(range(self.samples)[which] if isinstance(which, slice) else which)
        return Problem(select(self.member, which), select(self.strategy, which), count, self.times)

    def until(self, time: float) -> "Problem":
        """The same life cut short, with its last record at `time`, before any repair due then."""
        repairs = tuple(t for t in self.strategy.times if np.all(t < time - SAME_TIME))
        member, times = replace(self.member, service_life=time), self.times[self.times < time]
        return Problem(
            member, replace(self.strategy, times=repairs), self.samples, np.r_[times, time]
        )

    def at_age(self, age: float) -> "Problem":
        """With no work but the past's, until so many years of exposure; recorded only then.

        Today's profile counts only if that is today.
        """
        member, time = self.member, self.member.exposure.start + age
        past = tuple(repair for repair in member.past_repairs if repair[0] < time - SAME_TIME)
        years = member.exposure.warming_years and max(member.exposure.warming_years, ceil(time))
        exposure = replace(member.exposure, warming_years=years)
        profile = member.profile if time > -SAME_TIME else None
        member = replace(
            member, exposure=exposure, past_repairs=past, profile=profile, service_life=time
        )
        return Problem(member, Strategy(), self.samples, np.array([time]))

    def cored(self, steel_at: float | None = None) -> "Problem":
        """What the model alone gives for a core, which is taken away from patches too."""
        member = self.member
        member = replace(
            member,
            shape=member.shape.cored(steel_at),
            zones=tuple(zone for zone in member.zones if zone.cut.width is None),
            past_repairs=tuple(one for one in member.past_repairs if one[1].cut.width is None),
            profile=None,
        )
        return Problem(member, Strategy(), self.samples, self.times)

    def with_repairs_at(self, repair_times: Array) -> "Problem":
        """The same work, at these times [sample, repair] and on no trigger."""
        strategy = replace(self.strategy, trigger=None, times=tuple(repair_times.T))
        return replace(self, strategy=strategy)


def reserve(threshold: Value, chloride: Value) -> Array:
    """Never infinite, which in a `History` means that there is no such cycle."""
    return np.asarray(threshold / np.maximum(chloride, 1e-200))


@dataclass(frozen=True)
class History:
    """What happened to each sample. A value at the time of a repair is the one just before it.

    Arrays of times are filled out with infinity.
    """

    steel: Array
    """Free chloride at the steel, as [sample, place, time]; place 0 is the highest of all."""
    starts: Array
    """When corrosion started in each cycle, as [sample, cycle]."""
    stops: Array
    """When each cycle ended, with a repair that reached all of the steel."""
    reserves: Array
    """The threshold over the highest chloride at the steel, in each cycle."""
    repair_times: Array
    """[sample, repair]"""
    delayed: Index
    """How many repairs had to wait for the minimum interval."""
    highest: Array
    """The highest chloride input, to which errors are compared."""
    retried: Mask

    @property
    def repairs(self) -> Index:
        return np.asarray(np.isfinite(self.repair_times).sum(axis=1))

    def corroding_at(self, time: float) -> Mask:
        """At a repair, just before it."""
        within = (self.starts <= time + SAME_TIME) & (self.stops >= time - SAME_TIME)
        return np.asarray(within.any(axis=1))

    @property
    def last_start(self) -> Array:
        """When corrosion started in the cycle that is still open."""
        open_ = np.isfinite(self.stops).sum(axis=1, keepdims=True)
        return np.take_along_axis(self.starts, open_, axis=1)[:, 0]

    @property
    def initiation(self) -> Array:
        """When the steel first reached the threshold; zero if it was corroding already."""
        return np.asarray(np.maximum(np.where(self.stops >= 0, self.starts, inf).min(axis=1), 0.0))
