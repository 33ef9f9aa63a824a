"""A member, and what its owner does to it."""

from dataclasses import dataclass
from math import ceil

import numpy as np

from fem.arrays import Mask, Value
from fem.material import Exposure, Material
from fem.profile import Profile
from fem.shape import Cut, Shape
from repair.damage.capacity import Capacity
from repair.damage.corrosion import Corrosion

SAME_TIME = 1e-9
"""Years. Times closer than this are one time."""
JUST_AFTER = (0.001, 0.1)
"""Years. The risk is looked at so soon after a repair that is made today: steel that the cut leaves
in salt is at its worst then, and the instant of today counts in no peak."""
WHOLE = 1 - 1e-9
"""A repair of more than this share of the exposed surface is of all of it."""


@dataclass(frozen=True)
class Price:
    """Of one action: money for each m² and m³, and kg CO₂e for each m³ (m² for a coating)."""

    per_area: Value = 0.0
    per_volume: Value = 0.0
    carbon: Value = 0.0


@dataclass(frozen=True)
class Rebuild:
    """Cut concrete away, and cast `material` in its place."""

    cut: Cut
    material: Material
    price: Price = Price()


@dataclass(frozen=True)
class Member:
    """Time zero is today, and `service_life` counts from then. A new member has no past."""

    shape: Shape
    concrete: Material
    exposure: Exposure
    threshold: Value
    service_life: float
    discount_rate: Value = 0.0
    closed_form: bool = False
    """Whether to use the exact solution for a deep slab in place of finite elements."""
    zones: tuple[Rebuild, ...] = ()
    """Parts that are of another material from the start."""
    past_repairs: tuple[tuple[float, Rebuild], ...] = ()
    profile: Profile | None = None
    """Today's chloride, in place of what the model gives."""
    corrosion: Corrosion | None = None
    capacity: Capacity | None = None

    def reaches_steel(self, cut: Cut) -> Mask:
        """Whether a repair passes the back of all of the steel, and so stops corrosion."""
        whole = self.shape.share(cut) > WHOLE
        return np.asarray(whole & (cut.depth > self.shape.back - 1e-9))


@dataclass(frozen=True)
class Trigger:
    """Repair when chloride at the steel is at this `share` of the threshold, or at a `crack_width`.

    With `inspections` it is seen only at those times.
    """

    share: Value = 1.0
    min_interval: float = 1.0
    inspections: tuple[float, ...] | None = None
    crack_width: Value | None = None

    @property
    def on_cracks(self) -> bool:
        return self.crack_width is not None


@dataclass(frozen=True)
class Coating:
    """Applied at `times`. It cuts surface chloride by `efficiency`, and wears off over `life`."""

    times: tuple[float, ...]
    efficiency: Value
    life: Value
    price: Price = Price()


@dataclass(frozen=True)
class Strategy:
    """Repairs at `times` (preventive), on a `trigger` (corrective), or neither (none).

    Repair number n is `rebuilds[n]`, and the last of them serves for all later repairs.
    """

    rebuilds: tuple[Rebuild, ...] = ()
    times: tuple[Value, ...] = ()
    trigger: Trigger | None = None
    coating: Coating | None = None


def before_end(times: list[float], service_life: float) -> tuple[float, ...]:
    """Work that is due at the very end of the service life, or later, is not done."""
    return tuple(round(time, 9) for time in times if time < service_life - SAME_TIME)


def regular_times(first: float, interval: float, service_life: float) -> tuple[float, ...]:
    count = max(ceil((service_life - first) / interval), 0)
    return before_end((first + interval * np.arange(count + 1)).tolist(), service_life)
