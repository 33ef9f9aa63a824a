"""A member, and what its owner does to it."""

from dataclasses import dataclass, field, replace
from math import ceil, inf

import numpy as np

from fem.arrays import Array, Index, Mask, Value
from fem.material import Exposure, Material
from fem.profile import Profile
from fem.section.shape import Section
from fem.shape import Cut, Shape
from repair.damage.capacity import Capacity
from repair.damage.corrosion import Corrosion
from repair.damage.protection import Clock
from repair.works import Rebuild, Work, is_repair

SAME_TIME = 1e-9
"""Years. Times closer than this are one time."""
JUST_AFTER = (0.001, 0.1)
"""Years. The risk is looked at so soon after a repair that is made today: steel that the cut leaves
in salt is at its worst then, and the instant of today counts in no peak."""
WHOLE = 1 - 1e-9
"""A repair of more than this share of the exposed surface is of all of it."""


@dataclass(frozen=True)
class Member:
    """Time zero is today, and `service_life` counts from then. A new member has no past."""

    shape: Shape
    concrete: Material
    exposure: Exposure
    threshold: Value
    service_life: float
    closed_form: bool = False
    """Whether to use the exact solution for a deep slab in place of finite elements."""
    zones: tuple[Rebuild, ...] = ()
    """Parts that are of another material from the start."""
    past_repairs: tuple[tuple[float, Rebuild], ...] = ()
    profile: Profile | None = None
    """Today's chloride, in place of what the model gives."""
    corrosion: Corrosion | None = None
    capacity: Capacity | None = None
    propagation: Value | None = None
    """The years of corrosion after which a spot is damaged."""
    salted: bool = True
    """Whether there is any chloride to follow."""
    crack_factor: Value | None = None
    """On the diffusivity of the concrete and the zones; one in a spot that lies on no crack."""

    @property
    def carbonates(self) -> bool:
        return self.concrete.carbonation is not None

    @property
    def is_meshed(self) -> bool:
        return self.salted and not self.closed_form

    @property
    def is_section(self) -> bool:
        """Whether it is solved in two dimensions."""
        return self.salted and isinstance(self.shape, Section)

    def cracked(self, material: Material) -> Material:
        if self.crack_factor is None:
            return material
        return replace(material, diffusivity=material.diffusivity * self.crack_factor)

    @property
    def can_be_damaged(self) -> bool:
        return self.propagation is not None or self.corrosion is not None

    def years_to_damage(self, before: Value) -> Array:
        """Of corrosion under one cover: `propagation`, or until the crack's limit if that is sooner.

        `before` is the penetration when that cover was cast.
        """
        years = inf if self.propagation is None else self.propagation
        if corrosion := self.corrosion:
            years = np.minimum(years, corrosion.years_to(corrosion.crack_limit, before))
        return np.asarray(years)

    def reaches_steel(self, cut: Cut) -> Mask:
        """Whether a repair passes the back of all of the steel, and so stops corrosion."""
        whole = self.shape.share(cut) > WHOLE
        return np.asarray(whole & (cut.depth > self.shape.back - 1e-9))


@dataclass(frozen=True)
class Trigger:
    """Repair when chloride at the steel is at this `share` of the threshold, or at a `crack_width`.

    With `inspections` it is seen only at those times.
    """

    works: tuple[int, ...]
    """Which of the strategy's works that is: at first, and after each move of the surface."""
    share: Value = 1.0
    min_interval: float = 1.0
    inspections: tuple[float, ...] | None = None
    crack_width: Value | None = None

    @property
    def on_cracks(self) -> bool:
        return self.crack_width is not None


@dataclass(frozen=True)
class Strategy:
    """Work number `order[n]` is done at `times[n]`, and a `trigger` repairs between those times.

    At one time, repairs come before the other works, and a damaged spot gets its `patch` last.
    """

    works: tuple[Work, ...] = ()
    times: tuple[Value, ...] = ()
    order: tuple[int | Index, ...] = ()
    trigger: Trigger | None = None
    patch: Rebuild | None = None
    """It is made again when its `life` is over."""
    clock: Clock = field(default_factory=Clock)
    replayed: bool = False
    """Whether `times` are those of an earlier solve, with its corrective repairs and patches."""

    @property
    def reacts(self) -> bool:
        """Whether what is done depends on what happens."""
        return bool(self.trigger or self.patch)

    @property
    def rebuilds(self) -> list[Rebuild]:
        return [work for work in self.works if isinstance(work, Rebuild)]

    @property
    def planned(self) -> list[tuple[float, Work]]:
        """For a strategy whose times are the same in every sample."""
        steps = zip(self.times, self.order, strict=True)
        return [(float(time), self.works[int(number)]) for time, number in steps]

    @property
    def repair_times(self) -> list[float]:
        return [time for time, work in self.planned if is_repair(work)]

    def repeated(self, times: tuple[float, ...]) -> "Strategy":
        """Its first work, at these times."""
        return replace(self, times=times, order=(0,) * len(times))


def before_end(times: list[float], service_life: float) -> tuple[float, ...]:
    """Work that is due at the very end of the service life, or later, is not done."""
    return tuple(round(time, 9) for time in times if time < service_life - SAME_TIME)


def regular_times(first: float, interval: float, service_life: float) -> tuple[float, ...]:
    count = max(ceil((service_life - first) / interval), 0)
    return before_end((first + interval * np.arange(count + 1)).tolist(), service_life)
