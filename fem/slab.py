"""A slab, in one dimension."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from skfem import MeshLine

from fem import grading
from fem.arrays import Array, Index, Value, each
from fem.reference import Grid, Reference
from fem.shape import Cut, Resolution


@dataclass(frozen=True)
class Slab:
    """Two exposed faces have the same cover and repairs, so only half the slab is solved.

    With a `bar` diameter the steel reaches that far past the cover, and lets chloride through.
    """

    thickness: Value
    cover: Value
    exposed_faces: int = 1
    skin: Value = 0.0
    bar: Value | None = None

    @property
    def back(self) -> Value:
        return self.cover if self.bar is None else self.cover + self.bar

    def divisions(self, cuts: tuple[Cut, ...], samples: int) -> tuple[int, ...]:
        return grading.divisions(self._edges(cuts, samples)[0], self._inside(self.cover, samples))

    def lines(self, cuts: tuple[Cut, ...], resolution: Resolution) -> tuple[int, ...]:
        return (sum(resolution.counts) + 1,)

    def grid(self, cuts: tuple[Cut, ...], samples: int, resolution: Resolution) -> Grid:
        edges, edge_of = self._edges(cuts, samples)
        counts = resolution.counts
        zones, steel_marks = np.arange(len(counts)), edge_of.shape[1] - len(cuts)
        front, back = np.cumsum([0, *counts])[edge_of[:, [0, steel_marks - 1]]].T
        steel = np.minimum(front[:, None] + np.arange((back - front).max() + 1), back[:, None])
        marks = (self.cover, self.back, *(cut.depth for cut in cuts))
        nearest, farthest, *depths = (self._inside(mark, samples) for mark in marks)
        return Grid(
            reference=_reference(counts),
            points=(grading.nodes(edges, counts) + each(self.skin, samples)[:, None])[:, None, :],
            steel=steel[:, None, :].astype(np.int64),
            cuts=tuple(zones < edge[:, None] for edge in edge_of.T[steel_marks:]),
            response=grading.response_lengths(nearest, farthest, depths),
        )

    def share(self, cut: Cut) -> Value:
        return 1.0

    def volume(self, cut: Cut) -> Value:
        return cut.depth

    def depths(self, points: Array) -> list[Array]:
        return [points[:, 0]]

    def _inside(self, depth: Value, samples: int) -> Array:
        return each(grading.behind_skin(depth, self.skin), samples)

    def _edges(self, cuts: tuple[Cut, ...], samples: int) -> tuple[Array, Index]:
        room = self.thickness / self.exposed_faces
        back = () if self.bar is None else (np.minimum(self.back, room),)
        marks = [self._inside(m, samples) for m in (self.cover, *back, *(c.depth for c in cuts))]
        length = self._inside(room, samples)
        return grading.band_edges(np.column_stack(marks), length)


@lru_cache(maxsize=64)
def _reference(counts: tuple[int, ...]) -> Reference:
    starts = np.cumsum([0, *counts])
    zones = {f"band {k}": np.arange(starts[k], starts[k + 1]) for k in range(len(counts))}
    mesh = MeshLine(np.arange(starts[-1] + 1.0)).with_subdomains(zones)
    return Reference(mesh.with_boundaries({"exposed": lambda x: x[0] == 0}))
