"""A chloride profile, and how one is made from a table's readings."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from fem.arrays import Array, Mask
from studies.inputs.errors import InputError
from studies.inputs.reading.layout.account import Account
from studies.inputs.reading.numbers import Reading

Point = tuple[float, Reading]
"""A depth in metres, and the chloride there."""
REPEATABILITY = 0.12
"""Two tests of one powder differ by less than this share of their sum's half; two cores seldom do."""
IF_CALLED_REPEATS = 0.25
"""The same, where their heading says that they are repeated tests."""


@dataclass(frozen=True)
class Core:
    """Depths are in metres and rise; chloride is in `unit`."""

    name: str
    depths: Array
    chloride: Array
    is_limit: Mask
    """Where the value is a detection limit, with the truth below it."""
    unit: str
    age: float | None = None

    @property
    def before_peak(self) -> int:
        """How many points lie nearer the surface than the highest."""
        peak = int(np.where(self.is_limit, -1, self.chloride).argmax()) if len(self.depths) else 0
        return int(np.searchsorted(self.depths, self.depths[peak])) if peak else 0


@dataclass(frozen=True)
class Wanted:
    """What a reading of cores was asked for."""

    account: Account
    unit: str | None
    depth_unit: str | None
    ages: bool
    faults: list[InputError] = field(default_factory=list)
    """Why tables that have depths were not read. They matter only if no other was."""


def core_of(name: str, points: Sequence[Point], unit: str, age: float | None) -> Core:
    points = sorted(points, key=lambda point: point[0])
    return Core(
        name=name,
        depths=np.array([depth for depth, _ in points]),
        chloride=np.array([reading.value for _, reading in points]),
        is_limit=np.array([reading.is_limit for _, reading in points]),
        unit=unit,
        age=age,
    )


def are_in_proportion(profiles: Array, within: float) -> bool:
    """Whether its rows may be one profile in several units."""
    whole = profiles[:, ~np.isnan(profiles).any(axis=0)]
    sums = whole.sum(axis=1, keepdims=True)
    return bool(sums.all()) and are_close(whole / sums, within)


def are_close(profiles: Array, within: float = REPEATABILITY) -> bool:
    """Whether its rows are as alike as repeated tests. Depths that any of them lacks do not count."""
    whole = profiles[:, ~np.isnan(profiles).any(axis=0)]
    return whole.size > 0 and np.ptp(whole, axis=0).sum() <= within * whole.mean(axis=0).sum()
