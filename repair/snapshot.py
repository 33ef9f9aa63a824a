"""The chloride in one member at one moment of its life."""

from dataclasses import dataclass

import numpy as np

from fem.arrays import Array, Mask
from fem.reference import Grid
from repair.problem import Problem


@dataclass(frozen=True)
class Snapshot:
    """Free chloride at the nodes of a batch's first sample, and which are `present` in the member."""

    time: float
    chloride: Array
    present: Mask
    grid: Grid
    stage: Problem
    done: list[int]
    """The numbers of the stage's works that have been done since time zero, in order."""

    @property
    def depths(self) -> Array:
        """Of a slab's present nodes, below the original surface."""
        return np.asarray(self.grid.points[0, 0, self.present])

    @property
    def surface(self) -> float:
        """How far below the original surface the present one lies."""
        return float(self.depths[0]) if len(self.grid.surfaces) > 1 else 0.0
