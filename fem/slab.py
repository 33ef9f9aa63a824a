"""A slab, in one dimension."""

from dataclasses import dataclass, replace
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
    skin_meshed: bool = False

    @property
    def back(self) -> Value:
        return self.cover if self.bar is None else self.cover + self.bar

    def divisions(self, cuts: tuple[Cut, ...], samples: int) -> tuple[int, ...]:
        return grading.divisions(self._edges(cuts, samples)[0], self._inside(self.cover, samples))

    def lines(self, cuts: tuple[Cut, ...], resolution: Resolution) -> tuple[int, ...]:
        return (sum(resolution.counts) + 1,)

    def grid(self, cuts: tuple[Cut, ...], samples: int, resolution: Resolution) -> Grid:
        edges, edge_of = self._edges(cuts, samples)
        counts, skin = resolution.counts, each(self.skin, samples)
        outer = grading.skin_nodes(skin, resolution.refinement * self.skin_meshed)
        zones, steel_marks = np.arange(len(counts)), edge_of.shape[1] - len(cuts)
        front, back = np.cumsum([outer.shape[1], *counts])[edge_of[:, [0, steel_marks - 1]]].T
        steel = np.minimum(front[:, None] + np.arange((back - front).max() + 1), back[:, None])
        marks = (self.cover, self.back, *(cut.depth for cut in cuts))
        nearest, farthest, *depths = (self._inside(mark, samples) for mark in marks)
        taken = [zones < edge[:, None] for edge in edge_of.T[steel_marks:]]
        if self.skin_meshed:  # a cut that ends within the skin is taken to leave all its chloride
            taken = [np.c_[mask, c.depth >= skin] for mask, c in zip(taken, cuts, strict=True)]
        return Grid(
            reference=_reference(counts, outer.shape[1]),
            points=np.hstack([outer, grading.nodes(edges, counts) + skin[:, None]])[:, None, :],
            steel=steel[:, None, :].astype(np.int64),
            cuts=tuple(taken),
            response=grading.response_lengths(nearest, farthest, depths),
            skin=np.r_[zones < 0, True] if self.skin_meshed else None,
        )

    def share(self, cut: Cut) -> Value:
        return 1.0

    def volume(self, cut: Cut) -> Value:
        return cut.depth

    def cored(self, steel_at: Value | None = None) -> "Slab":
        plain = replace(self, skin_meshed=False)
        return plain if steel_at is None else replace(plain, cover=steel_at, bar=None)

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
def _reference(counts: tuple[int, ...], skin: int) -> Reference:
    """The zone of the skin, if it has any elements, is the last."""
    starts = np.cumsum([skin, *counts])
    zones = {f"band {k}": np.arange(starts[k], starts[k + 1]) for k in range(len(counts))}
    zones |= {"skin": np.arange(skin)} if skin else {}
    mesh = MeshLine(np.arange(starts[-1] + 1.0)).with_subdomains(zones)
    return Reference(mesh.with_boundaries({"exposed": lambda x: x[0] == skin}, False))
