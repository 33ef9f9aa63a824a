"""The reference mesh of a section: unit cells, in which a bar's outline is a diamond."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from skfem import MeshTri

from fem.arrays import Index, Mask
from fem.reference import Reference, unique_rows
from fem.sparsity import elimination_order


@dataclass(frozen=True)
class Layout:
    """Each pair is for x, then y."""

    bands: tuple[tuple[int, ...], tuple[int, ...]]
    exposed: tuple[tuple[bool, bool], tuple[bool, bool]]
    bars: tuple[tuple[int, int], ...]
    """The lines through each centre."""
    quarter: int
    """Cells from a bar's centre to its outline."""
    holes: bool
    halved: bool
    """Whether to keep only the side of the diagonal that is nearer the top."""
    skin: int = 0
    """Cells that lie outside each exposed boundary."""


@dataclass(frozen=True)
class Lattice:
    reference: Reference
    lines: Index
    """On which each node lies, as [axis, node]."""
    bands: Index
    """In which each zone lies, as [axis, zone]."""
    on_bars: Mask


@lru_cache(maxsize=16)
def lattice(layout: Layout) -> Lattice:
    size = [sum(counts) for counts in layout.bands]
    corners = _triangles(layout, size)
    points, numbers = unique_rows(corners.reshape(2, -1).T)
    nodes, triangles = points.T, numbers.reshape(3, -1)
    place = _elimination_order(nodes, triangles)
    nodes, triangles = nodes[:, np.argsort(place)], place[triangles]

    cell = corners.min(axis=1)
    band_of = [np.repeat(np.arange(len(counts)), counts) for counts in layout.bands]
    blocks = np.array([band_of[0][cell[0]], band_of[1][cell[1]]])
    bands, zone = unique_rows(blocks.T)
    zones = {f"zone {k}": np.flatnonzero(zone == k) for k in range(len(bands))}

    def exposed(middle: Any) -> Any:
        faces = [(axis, end) for axis in (0, 1) for end in (0, 1) if layout.exposed[axis][end]]
        depths = [abs(middle[axis] - end * size[axis]) for axis, end in faces]
        return np.min(depths, axis=0) == layout.skin

    mesh = MeshTri(np.ascontiguousarray(nodes, float), np.ascontiguousarray(triangles))
    mesh = mesh.with_subdomains(zones).with_boundaries({"exposed": exposed}, False)
    return Lattice(Reference(mesh), nodes, bands.T, _from_bars(layout, nodes) == layout.quarter)


def _from_bars(layout: Layout, points: Any) -> Any:
    distance = np.full(points.shape[1], np.inf)
    for centre in layout.bars:
        distance = np.minimum(distance, abs(points.T - centre).sum(axis=1))
    return distance


def _triangles(layout: Layout, size: list[int]) -> Index:
    """The lines of each corner, as [axis, corner, triangle]."""
    cell = np.indices(size).reshape(2, -1)
    rising = np.zeros(cell.shape[1], dtype=bool)  # the diagonal runs from (0, 1) to (1, 0)
    for centre in layout.bars:
        offset = cell.T + 0.5 - centre
        rising |= (abs(offset).sum(axis=1) == layout.quarter) & (offset.prod(axis=1) > 0)
    falling = np.array([[[0, 1, 1], [0, 0, 1]], [[0, 0, 1], [0, 1, 1]]])[..., None]
    flipped = np.stack([1 - falling[:, 0], falling[:, 1]], axis=1)
    corners = np.concatenate(cell[:, None, :] + np.where(rising, flipped, falling), axis=2)
    centroid = corners.mean(axis=1)
    kept = (centroid[0] > centroid[1]) | (not layout.halved)
    if layout.holes:
        kept &= _from_bars(layout, centroid) > layout.quarter
    return np.asarray(corners[:, :, kept], dtype=np.int64)


def _elimination_order(nodes: Index, triangles: Index) -> Index:
    """Each node's place. A hypotenuse joins no nodes."""
    here, there = triangles.ravel(), np.roll(triangles, 1, axis=0).ravel()
    straight = abs(nodes[:, here] - nodes[:, there]).sum(axis=0) == 1
    return elimination_order(here[straight], there[straight], nodes.shape[1])
