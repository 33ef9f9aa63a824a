"""A section's faces, bars and cuts, and the symmetry that they leave."""

from dataclasses import dataclass
from itertools import product
from typing import Literal

import numpy as np

from fem import grading
from fem.arrays import Array, Value
from fem.shape import FACES, Cut, Face

PLAIN_SECTORS = 36
"""A round section that is the same all round is solved on half of one of so many sectors."""


def normal_axis(face: Face) -> int:
    return int(face in FACES[1])


@dataclass(frozen=True)
class Bars:
    """They lie behind the exposed faces.

    `counts` is for x, then y. In a rectangle they run evenly from corner to corner, and in a circle
    evenly around it. In a strip they lie `spacing` apart, and their count is odd.
    """

    diameter: Value
    spacing: Value
    counts: tuple[int, int]
    obstruct: bool = False


@dataclass(frozen=True)
class Geometry:
    """A `strip` is part of a wide slab. A `circle` is as wide as its girth and as high as its
    radius, and its surface is the top.

    The steel is the surface of the `bars`, and all that lies within `bar` behind the cover line.
    With neither, it is that line.
    """

    outline: Literal["rectangle", "strip", "circle"]
    width: Value
    height: Value
    cover: Value
    exposed: tuple[Face, ...]
    bars: Bars | None = None
    skin: Value = 0.0
    bar: Value | None = None
    skin_meshed: bool = False

    @property
    def back(self) -> Value:
        if self.bar is not None:
            return self.cover + self.bar
        return self.cover + (self.bars.diameter if self.bars else 0.0)

    @property
    def steel_lines(self) -> list[Value]:
        """The depths between which all is steel; none where only the bars are."""
        if self.bar is not None:
            return [self.cover, self.back]
        return [] if self.bars else [self.cover]

    @property
    def size(self) -> tuple[Value, Value]:
        return self.width, self.height

    @property
    def steel_depth(self) -> Array:
        return self.meshed(self.cover)

    def meshed(self, depth: Value) -> Array:
        """Where the mesh has this depth: never within the skin."""
        return np.asarray(self.skin + grading.behind_skin(depth, self.skin))

    def faces_of(self, cut: Cut) -> tuple[Face, ...]:
        return cut.faces or self.exposed

    def length(self, face: Face) -> Value:
        return self.size[1 - normal_axis(face)]

    def share(self, cut: Cut) -> Value:
        taken = sum(
            self.length(face) if cut.width is None else cut.width for face in self.faces_of(cut)
        )
        return taken / sum(self.length(face) for face in self.exposed)

    def volume(self, cut: Cut) -> Value:
        """A ring narrows towards its centre, and the cuts of two faces share their corner."""
        if self.outline == "circle":
            return self.share(cut) * cut.depth * (1 - cut.depth / self.height / 2)
        faces = self.faces_of(cut)
        twice = sum(
            self._within(cut, side, end) * self._within(cut, end, side)
            for side, end in product(*FACES)
            if side in faces and end in faces
        )
        return self.share(cut) * cut.depth - twice / sum(map(self.length, self.exposed))

    def _within(self, cut: Cut, face: Face, other: Face) -> Value:
        """The length of the cut along one face that lies within its depth of the next face."""
        if cut.width is None:
            return cut.depth
        middle = self.middle(cut, face)
        if other == FACES[normal_axis(other)][1]:
            middle = self.length(face) - middle
        return np.asarray(np.clip(cut.depth - (middle - cut.width / 2), 0, cut.width))

    def depth_from(self, face: Face, points: Array) -> Array:
        """`points` is [sample, axis, point], as in the other methods."""
        axis = normal_axis(face)
        along = points[:, axis]
        return along if face == FACES[axis][0] else np.asarray((self.size[axis] - along.T).T)

    def depths(self, points: Array) -> list[Array]:
        pairs = ([face for face in pair if face in self.exposed] for pair in FACES)
        return [
            np.min([self.depth_from(f, points) for f in pair], axis=0) for pair in pairs if pair
        ]

    def middle(self, cut: Cut, face: Face) -> Value:
        return self.length(face) / 2 if cut.position is None else cut.position

    def off_middle(self, cut: Cut, face: Face, points: Array) -> Array:
        return np.asarray(abs(points[:, 1 - normal_axis(face)].T - self.middle(cut, face)).T)

    def inside(self, cut: Cut, points: Array) -> Array:
        depth = self.meshed(cut.depth)
        half = np.inf if cut.width is None else cut.width / 2
        within = [
            (depth > self.depth_from(face, points).T)
            & (half > self.off_middle(cut, face, points).T)
            for face in self.faces_of(cut)
        ]
        return np.asarray(np.any(within, axis=0).T)

    def mirrored(self, axis: int, cuts: tuple[Cut, ...]) -> bool:
        """Whether the two halves along this axis are alike."""
        first, last = FACES[axis]
        groups = [self.exposed, *(self.faces_of(cut) for cut in cuts)]
        placed = any(
            cut.position is not None and set(self.faces_of(cut)) - {first, last} for cut in cuts
        )
        round_ = self.outline == "circle" and axis == 1
        return not (placed or round_) and all((first in g) == (last in g) for g in groups)

    def repeats(self, cuts: tuple[Cut, ...]) -> bool:
        """Whether the section is one pitch of its bars, over and over."""
        return self.outline != "rectangle" and all(cut.width is None for cut in cuts)

    @property
    def pitch(self) -> Value:
        if self.outline == "circle":
            return self.width / (self.bars.counts[0] if self.bars else PLAIN_SECTORS)
        return self.bars.spacing if self.bars else self.width

    def bar_centres(self, axis: int) -> list[Value]:
        if not self.bars:
            return []
        count, inset = self.bars.counts[axis], self.steel_depth + self.bars.diameter / 2
        size = self.size[axis]
        if axis == 0 and self.outline != "rectangle":
            return [size / 2 + k * self.pitch for k in range(-(count // 2), count // 2 + 1)]
        if set(FACES[1 - axis]) & set(self.exposed) and self.outline == "rectangle":
            return [inset + k * (size - 2 * inset) / (count - 1) for k in range(count)]
        ends = zip(FACES[axis], (inset, size - inset), strict=True)
        return [centre for face, centre in ends if face in self.exposed]
