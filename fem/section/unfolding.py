"""From the part of a section that was solved to all of it, for figures and files."""

from dataclasses import dataclass

import numpy as np

from fem.arrays import Array, Index
from fem.reference import Grid
from fem.section.shape import Section
from fem.shape import Cut

STRIP_BARS = 3
"""So many pitches of a slab with bars are shown."""
MOST_NODES = 150_000
"""A round section that would have more is shown by three pitches too."""


@dataclass(frozen=True)
class Unfolded:
    """The first sample's mesh in true coordinates, y upwards. Each copy has nodes of its own."""

    points: Array
    """[axis, node]"""
    triangles: Index
    """[triangle, corner]"""
    node: Index
    """The solved node that each node copies."""
    zone: Index
    """Of each triangle."""


def unfold(section: Section, cuts: tuple[Cut, ...], grid: Grid) -> Unfolded:
    part, copies = section.solved(cuts), [grid.points[0]]
    if grid.halved:
        copies.append(copies[0][::-1])
    for axis in (0, 1):
        if part.mirrored(axis, cuts):
            flip = (np.arange(2) == axis)[:, None]
            copies += [np.where(flip, part.size[axis] - copy, copy) for copy in copies]
    if section.repeats(cuts):
        pitches = list(range(STRIP_BARS))
        if section.outline == "circle":
            count = round(float(section.width / part.width))
            fits = count * len(copies) * grid.points.shape[2] <= MOST_NODES
            pitches = list(range(count)) if fits else [0, 1, -1]
        copies = [copy + np.array([[k * part.width], [0]]) for k in pitches for copy in copies]
    x, y = np.hstack(copies)
    if section.outline == "circle":
        turn = (x - part.width / 2) / section.height
        x, y = (section.height - y) * np.sin(turn), (y - section.height) * np.cos(turn)
    nodes, mesh = grid.points.shape[2], grid.reference.mesh
    return Unfolded(
        points=np.array([x, -y]),
        triangles=np.vstack([mesh.t.T + k * nodes for k in range(len(copies))]),
        node=np.tile(np.arange(nodes), len(copies)),
        zone=np.tile(grid.reference.zone, len(copies)),
    )
