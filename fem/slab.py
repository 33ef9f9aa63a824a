"""A slab, in one dimension."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from skfem import MeshLine

from fem import grading, surface
from fem.arrays import Array, Index, Value, each
from fem.reference import Grid, Reference, Surface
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

    @property
    def room(self) -> Value:
        return self.thickness / self.exposed_faces

    @property
    def steel_lines(self) -> list[Value]:
        return [self.cover] if self.bar is None else [self.cover, np.minimum(self.back, self.room)]

    def divisions(self, cuts: tuple[Cut, ...], samples: int) -> tuple[int, ...]:
        if _moves(cuts):
            return Overlaid(self, cuts, samples).divisions()
        return grading.divisions(self._edges(cuts, samples)[0], self._inside(self.cover, samples))

    def lines(self, cuts: tuple[Cut, ...], resolution: Resolution) -> tuple[int, ...]:
        return (sum(resolution.counts) + 1,)

    def grid(self, cuts: tuple[Cut, ...], samples: int, resolution: Resolution) -> Grid:
        if _moves(cuts):
            return Overlaid(self, cuts, samples).grid(resolution)
        edges, edge_of = self._edges(cuts, samples)
        counts, skin = resolution.counts, each(self.skin, samples)
        outer = grading.skin_nodes(skin, resolution.refinement * self.skin_meshed)
        zones, steel_marks = np.arange(len(counts)), edge_of.shape[1] - len(cuts)
        front, back = np.cumsum([outer.shape[1], *counts])[edge_of[:, [0, steel_marks - 1]]].T
        reference, skin_zone = _reference(counts, outer.shape[1]), np.r_[zones < 0, True]
        marks = (self.cover, self.back, *(cut.depth for cut in cuts))
        nearest, farthest, *depths = (self._inside(mark, samples) for mark in marks)
        taken = [zones < edge[:, None] for edge in edge_of.T[steel_marks:]]
        if self.skin_meshed:  # a cut that ends within the skin is taken to leave all its chloride
            taken = [np.c_[mask, c.depth >= skin] for mask, c in zip(taken, cuts, strict=True)]
        return Grid(
            reference=reference,
            points=np.hstack([outer, grading.nodes(edges, counts) + skin[:, None]])[:, None, :],
            steel=_between(front, back),
            cuts=tuple(taken),
            response=grading.response_lengths(nearest, farthest, depths),
            surfaces=surface.of_skin(reference.pattern, skin_zone, samples)
            if self.skin_meshed
            else (),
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
        marks = [self._inside(m, samples) for m in (*self.steel_lines, *(c.depth for c in cuts))]
        return grading.band_edges(np.column_stack(marks), self._inside(self.room, samples))


class Overlaid:
    """The mesh of a slab whose surface moves. Every edge of a band may be open to the outside.

    Its marks are the steel, the cuts, each surface, and the inner edge of each surface's skin. Where
    a cut takes nothing off, the hair's breadth that parts it from the surface lies outside.
    """

    def __init__(self, slab: Slab, cuts: tuple[Cut, ...], samples: int) -> None:
        self.slab, self.cuts, self.samples = slab, cuts, samples
        levels = [0.0, *(cut.surface for cut in cuts if cut.surface is not None)]
        faces = [level + slab.skin for level in levels] if np.any(slab.skin) else []
        groups = (slab.steel_lines, [cut.depth for cut in cuts], levels, faces)
        marks = np.column_stack([each(mark, samples) for group in groups for mark in group])
        self.origin = marks.min(axis=1, keepdims=True)
        edges, edge_of = grading.band_edges(marks - self.origin, slab.room - self.origin[:, 0])
        self.edges = edges[:, 1:] - grading.THINNEST_BAND
        ends = np.cumsum([len(group) for group in groups])[:-1]
        self.steel, self.depths, self.levels, inner = np.split(edge_of.T - 1, ends)
        self.faces = inner if faces else self.levels
        self.deepest = marks[:, ends[1] :].max(axis=1)
        """Of the places at which the surface value will hold."""

    def divisions(self) -> tuple[int, ...]:
        cover = self.slab.cover
        edges = self.edges + self.origin - self.deepest[:, None]
        return grading.divisions(edges, np.maximum(cover - self.deepest, cover / 4))

    def grid(self, resolution: Resolution) -> Grid:
        counts, slab = resolution.counts, self.slab
        starts, zones = np.cumsum([0, *counts]), np.arange(len(counts))
        waiting = [
            Surface(zones < level, (level <= zones) & (zones < face), zones == face)
            for level, face in zip(self.levels[..., None], self.faces[..., None], strict=True)
        ]
        present = waiting.pop(0)
        surfaces: list[Surface | None] = [present]
        taken = [zones < edge[:, None] for edge in self.depths]
        for cut, mask in zip(self.cuts, taken, strict=True):
            if cut.surface is not None:
                mask |= present.absent | waiting[0].absent
                present = waiting.pop(0)
            surfaces.append(None if cut.surface is None else present)
        nearest, farthest, *depths = (
            grading.behind_skin(mark, self.deepest)
            for mark in (slab.cover, slab.back, *(cut.depth for cut in self.cuts))
        )
        return Grid(
            reference=_reference(counts, 0, movable=True),
            points=(grading.nodes(self.edges, counts) + self.origin)[:, None, :],
            steel=_between(starts[self.steel[0]], starts[self.steel[-1]]),
            cuts=tuple(taken),
            response=grading.response_lengths(nearest, farthest, depths),
            surfaces=tuple(surfaces),
        )


def _moves(cuts: tuple[Cut, ...]) -> bool:
    return any(cut.surface is not None for cut in cuts)


def _between(front: Index, back: Index) -> Index:
    """The nodes from one to the other, as [sample, 1, node], filled out with the last."""
    nodes = np.minimum(front[:, None] + np.arange((back - front).max() + 1), back[:, None])
    return np.asarray(nodes[:, None, :], dtype=np.int64)


@lru_cache(maxsize=64)
def _reference(counts: tuple[int, ...], skin: int, movable: bool = False) -> Reference:
    """The zone of the skin, if it has any elements, is the last."""
    starts = np.cumsum([skin, *counts])
    zones = {f"band {k}": np.arange(starts[k], starts[k + 1]) for k in range(len(counts))}
    zones |= {"skin": np.arange(skin)} if skin else {}
    mesh = MeshLine(np.arange(starts[-1] + 1.0)).with_subdomains(zones)
    faces = starts[:-1] if movable else starts[:1]
    return Reference(mesh.with_boundaries({"exposed": lambda x: np.isin(x[0], faces)}, False))
