"""The things that can be done to a member. A `Strategy` says when."""

from dataclasses import dataclass

from fem.arrays import Value
from fem.material import Material
from fem.shape import Cut


@dataclass(frozen=True)
class Price:
    """Money and kg CO₂e, for each m² that is treated and each m³ that is cast."""

    per_area: Value = 0.0
    per_volume: Value = 0.0
    closure: Value = 0.0
    """What users and traffic lose, for each m²."""
    carbon_per_area: Value = 0.0
    carbon_per_volume: Value = 0.0


@dataclass(frozen=True, kw_only=True)
class Work:
    price: Price = Price()
    life: Value | None = None
    """What is unspent of it at the end of the service life has a value."""


@dataclass(frozen=True)
class Rebuild(Work):
    """Cut concrete away, and cast `material` in its place. An overlay's cut has a new surface."""

    cut: Cut
    material: Material


@dataclass(frozen=True)
class Extract(Work):
    """Draw this share of the chloride out of the concrete within `cut`."""

    cut: Cut
    efficiency: Value


@dataclass(frozen=True)
class Coat(Work):
    """It cuts surface chloride by `efficiency`, and wears off over its `life`."""

    efficiency: Value
    carbonation_resistance: Value = 0.0
    """As a thickness of the original concrete."""


@dataclass(frozen=True)
class Protect(Work):
    """Cathodic protection is put in. It runs during one of the strategy's `Protection` periods."""


@dataclass(frozen=True)
class Replace(Work):
    """The first work on a member that takes another's place. Volumes are for each m²."""

    removed: Value
    cast: Value


def is_repair(work: Work) -> bool:
    """Whether it takes chloride out."""
    return isinstance(work, Rebuild | Extract | Replace)
