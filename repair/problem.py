"""What goes into the model function, and what comes out."""

from dataclasses import dataclass, replace
from itertools import chain, islice
from math import ceil, inf

import numpy as np

from fem.arrays import Array, Index, Mask, Value, select
from fem.shape import Cut, Resolution
from repair.damage.protection import Clock
from repair.strategy import SAME_TIME, Member, Strategy
from repair.works import Extract, Rebuild, Work


@dataclass(frozen=True)
class Accounts:
    """How money is counted."""

    discount_rate: Value = 0.0
    initial: Value = 0.0
    """Paid at time zero, for each m²."""
    residual: bool = False
    """Whether the works' unspent lives are credited at the end."""


@dataclass(frozen=True)
class Problem:
    """A batch of members under one strategy, and the times at which to record them."""

    member: Member
    strategy: Strategy
    samples: int
    times: Array
    accounts: Accounts = Accounts()
    successors: tuple[tuple[Member, Strategy], ...] = ()
    """Each member that replaces the one before, at the start of its exposure, and the works on it."""

    @property
    def stages(self) -> list["Problem"]:
        """One for each member in turn. Its service life ends when it is replaced, and it has the
        record at that time."""
        if not self.successors:
            return [self]
        found, times = [], self.times
        life = self.member.service_life
        later = [pair for pair in self.successors if pair[0].exposure.start < life - SAME_TIME]
        ends = [*(member.exposure.start for member, _ in later), life]
        pairs = ((self.member, self.strategy), *later)
        for (member, strategy), end in zip(pairs, ends, strict=True):
            own, times = times[times <= end], times[times > end]
            member = replace(member, service_life=end)
            found.append(Problem(member, strategy, self.samples, own, self.accounts))
        return found

    @property
    def works(self) -> tuple[Work, ...]:
        """Of the first member: the strategy's, then its zones, its past repairs and the patch."""
        past, patch = (rebuild for _, rebuild in self.member.past_repairs), self.strategy.patch
        return (*self.strategy.works, *self.member.zones, *past, *([patch] if patch else []))

    @property
    def cutting(self) -> dict[int, Rebuild | Extract]:
        """The works that need a cut in the mesh, by their numbers."""
        works = enumerate(self.works)
        return {number: work for number, work in works if isinstance(work, Rebuild | Extract)}

    @property
    def cuts(self) -> tuple[Cut, ...]:
        return tuple(work.cut for work in self.cutting.values())

    @property
    def divisions(self) -> tuple[int, ...]:
        """Those of each stage, one after another."""
        if not self.member.salted:
            return ()
        each = (one.member.shape.divisions(one.cuts, self.samples) for one in self.stages)
        return tuple(chain.from_iterable(each))

    def resolutions(self, whole: Resolution) -> list[Resolution]:
        """For each stage. `whole` may be that of a longer life."""
        if not self.successors:
            return [whole]
        counts = iter(whole.divisions)
        sizes = (len(stage.divisions) for stage in self.only(slice(1)).stages)
        return [replace(whole, divisions=tuple(islice(counts, size))) for size in sizes]

    @property
    def clock(self) -> Clock:
        return Clock(tuple(p for stage in self.stages for p in stage.strategy.clock.periods))

    @property
    def planned(self) -> list[tuple[float, Work]]:
        return [step for stage in self.stages for step in stage.strategy.planned]

    @property
    def repair_times(self) -> list[float]:
        """Of the planned repairs."""
        return [time for stage in self.stages for time in stage.strategy.repair_times]

    @property
    def thresholds(self) -> Array:
        """At each of the times, as [time, sample]."""
        rows = [
            np.broadcast_to(stage.member.threshold, (len(stage.times), self.samples))
            for stage in self.stages
        ]
        return np.vstack(rows) if self.successors else rows[0]

    def only(self, which: Index | slice) -> "Problem":
        count = len(range(self.samples)[which] if isinstance(which, slice) else which)
        chosen = select(replace(self, times=np.zeros(())), which)
        return replace(chosen, samples=count, times=self.times)

    def until(self, time: float) -> "Problem":
        """The same life cut short, with its last record at `time`, before any work due then."""
        member, times = replace(self.member, service_life=time), self.times[self.times < time]
        return replace(self, member=member, times=np.r_[times, time])

    def unpatched(self) -> "Problem":
        strategies = (self.strategy, *(strategy for _, strategy in self.successors))
        return self._under([replace(strategy, patch=None) for strategy in strategies])

    def replaying(self, history: "History") -> "Problem":
        """The same works at the same times, whatever happens."""
        strategies = [
            replace(
                stage.strategy,
                times=tuple(done.work_times.T),
                order=tuple(done.works.T),
                trigger=None,
                replayed=True,
            )
            for stage, done in zip(self.stages, history.stages, strict=True)
        ]
        return self._under(strategies)

    def _under(self, strategies: list[Strategy]) -> "Problem":
        later = zip((member for member, _ in self.successors), strategies[1:], strict=False)
        return replace(self, strategy=strategies[0], successors=tuple(later))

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
        """What the model alone gives for a core, which is taken away from patches and cracks too."""
        member = self.member
        member = replace(
            member,
            shape=member.shape.cored(steel_at),
            zones=tuple(zone for zone in member.zones if zone.cut.width is None),
            past_repairs=tuple(one for one in member.past_repairs if one[1].cut.width is None),
            profile=None,
            crack_factor=None,
            concrete=replace(member.concrete, carbonation=None),
        )
        return Problem(member, Strategy(), self.samples, self.times)


def reserve(threshold: Value, chloride: Value) -> Array:
    """Never infinite, which in a `History` means that there is no such cycle."""
    return np.asarray(threshold / np.maximum(chloride, 1e-200))


@dataclass(frozen=True)
class History:
    """What happened to each sample. A value at the time of a repair is the one just before it.

    The steel lives in *cycles*: each runs until a work makes it passive again, if it is not already.
    Arrays of times are filled out with infinity.
    """

    steel: Array
    """Free chloride at the steel, as [sample, place, time]; place 0 is the highest of all."""
    carbonation: Array
    """As `Carbonation.record`; it has no times where the member does not carbonate."""
    starts: Array
    """When corrosion started in each cycle, as [sample, cycle]."""
    by_carbonation: Mask
    """Whether that started it, and not chloride."""
    stops: Array
    """When each cycle ended."""
    mended: Mask
    """Whether it ended with a new cover around the steel, which has no crack."""
    reserves: Array
    """The threshold over the highest chloride at the steel in each cycle; or the cover over the
    deepest carbonation, if that is less."""
    work_times: Array
    """Of everything that was done, in order, as [sample, event]."""
    works: Index
    """Which of its stage's works that was; −1 where it is filled out."""
    repair_times: Array
    """[sample, repair]"""
    patch_times: Array
    """[sample, patch]"""
    renewed: Array
    """When a work first left the steel passive. A patch does not count."""
    delayed: Index
    """How many repairs had to wait for the minimum interval."""
    highest: Array
    """The highest chloride input, to which errors are compared."""
    retried: Mask
    parts: tuple["History", ...] = ()
    """Where members were replaced, that of each."""

    @property
    def stages(self) -> tuple["History", ...]:
        return self.parts or (self,)

    @property
    def jumps(self) -> Array:
        """When chloride was taken out, by a repair or a patch, as [sample, event]."""
        return np.sort(np.hstack([self.repair_times, self.patch_times]), axis=1)

    @property
    def life_after_work(self) -> Array:
        """From `renewed` until corrosion starts; NaN for steel that no work renewed."""
        start = np.where(self.stops > self.renewed[:, None], self.starts, inf).min(axis=1)
        return np.asarray(start - np.where(self.renewed < inf, self.renewed, np.nan))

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
        """When corrosion first started; zero if the steel was corroding already."""
        return np.asarray(np.maximum(np.where(self.stops >= 0, self.starts, inf).min(axis=1), 0.0))

    @property
    def initiated_by_carbonation(self) -> Mask:
        first = np.where(self.stops >= 0, self.starts, inf).argmin(axis=1, keepdims=True)
        return np.take_along_axis(self.by_carbonation, first, axis=1)[:, 0] & (
            self.initiation < inf
        )

    @property
    def carbonation_depth(self) -> Array:
        """[time, sample], as is the next."""
        return self.carbonation[:, 0].T

    @property
    def carbonation_reach(self) -> Array:
        return self.carbonation[:, 1].T
