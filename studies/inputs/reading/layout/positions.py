"""Whether the numbers along the edge of a grid are its positions, or readings like the rest."""

from collections.abc import Sequence
from enum import IntEnum

import numpy as np

from fem.arrays import Array


class Positions(IntEnum):
    NO = 0
    MAYBE = 1
    YES = 2


def counts_from_one(values: Sequence[float] | Array) -> bool:
    return bool(np.array_equal(values, np.arange(len(values)) + 1))


def is_steady(line: Array) -> bool:
    steps = np.diff(line[~np.isnan(line)])
    return len(steps) > 0 and bool((steps > 0).all() or (steps < 0).all())


def are_positions(line: Array, rest: Array) -> Positions:
    """A thin cover at the edge is no position, so lying apart from the rest is never enough."""
    line, rest = line[~np.isnan(line)], rest[~np.isnan(rest)]
    levels = np.unique(line)
    if len(levels) < 2 or not rest.size:
        return Positions.NO
    steps, steady = np.diff(levels), is_steady(line)
    even = bool(np.allclose(steps, steps[0], rtol=0.02))
    if np.median(rest) < 0:
        apart = wholly = levels[0] >= 0 or levels[-1] > 0.25 * -np.median(rest)
    else:
        apart = levels[0] < 0.4 * rest.min() or levels[-1] > 2.5 * rest.max()
        wholly = levels[-1] < 0.5 * rest.min() or levels[0] > 2 * rest.max()
    counts = even and levels[0] in (0, 1) and steps[0] == 1
    if len(levels) > 2 and even and (apart or (steady and (counts or len(levels) > 4))):
        return Positions.YES
    if (steady or even) and (wholly or (counts and apart)):
        return Positions.YES
    suspect = (even and len(levels) > 2) or (levels[0] >= 0 and (apart or len(levels) > 5))
    return Positions.MAYBE if steady and suspect else Positions.NO
