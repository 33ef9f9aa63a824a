"""A section as the solver takes it."""

from dataclasses import dataclass, replace

import numpy as np

from fem import grading, surface
from fem.arrays import Array, Index, Mask, Value, each
from fem.reference import Grid
from fem.section.axes import ON_LINE, Axes, Lines, Outline, Span
from fem.section.geometry import Geometry, normal_axis
from fem.section.lattice import Layout, lattice
from fem.shape import FACES, Cut, Resolution
from fem.slab import Slab

PLACES = ("under_patch", "patch_edge", "outside_patch")
"""Where the steel is followed besides, if the first cut is a patch."""


@dataclass(frozen=True)
class Section(Geometry):
    def divisions(self, cuts: tuple[Cut, ...], samples: int) -> tuple[int, ...]:
        return tuple(band.divisions for band in self.solved(cuts)._axes(cuts, samples).bands)

    def lines(self, cuts: tuple[Cut, ...], resolution: Resolution) -> tuple[int, int]:
        """How many a single sample has along each axis."""
        x, y, _ = self.solved(cuts)._axes(cuts, 1).lines(resolution.counts)
        return x.positions.shape[1], y.positions.shape[1]

    def solved(self, cuts: tuple[Cut, ...]) -> "Section":
        """One pitch of a section that repeats; else all of it."""
        if not self.repeats(cuts):
            return self
        return replace(self, width=self.pitch, bars=self.bars and replace(self.bars, counts=(1, 1)))

    def cored(self, steel_at: Value | None = None) -> "Section | Slab":
        bar = (
            None
            if steel_at is not None or (self.bar is None and not self.bars)
            else self.back - self.cover
        )
        cover = self.cover if steel_at is None else steel_at
        if self.outline == "circle":
            return replace(self, cover=cover, bars=None, bar=bar, skin_meshed=False)
        counts = (len(set(pair) & set(self.exposed)) for pair in FACES)
        rooms = [size / count for size, count in zip(self.size, counts, strict=True) if count]
        return Slab(np.minimum(rooms[0], rooms[-1]), cover, skin=self.skin, bar=bar)

    def grid(self, cuts: tuple[Cut, ...], samples: int, resolution: Resolution) -> Grid:
        part = self.solved(cuts)
        axes = part._axes(cuts, samples)
        x, y, quarter = axes.lines(resolution.counts)
        skin = each(self.skin, samples)
        outer = skin[:, None] - grading.skin_nodes(skin, resolution.refinement * self.skin_meshed)
        if self.skin_meshed:
            x, y = (
                x.with_skin(axes.spans[0].exposed, outer),
                y.with_skin(axes.spans[1].exposed, outer),
            )
        halved = part._has_diagonal(cuts, x, y)
        mesh = lattice(
            Layout(
                bands=(x.bands, y.bands),
                exposed=(axes.spans[0].exposed, axes.spans[1].exposed),
                bars=part._bars_on(x, y),
                quarter=quarter,
                holes=bool(self.bars and self.bars.obstruct),
                halved=halved,
                skin=outer.shape[1],
            )
        )
        points = np.stack([x.positions[:, mesh.lines[0]], y.positions[:, mesh.lines[1]]], axis=1)
        middles = np.stack([x.middles[:, mesh.bands[0]], y.middles[:, mesh.bands[1]]], axis=1)
        steel = np.broadcast_to(mesh.on_bars, points[:, 0].shape)
        if lines := self.steel_lines:
            deep = np.min(part.depths(points), axis=0).T
            front, back = self.meshed(lines[0]) - ON_LINE, self.meshed(lines[-1]) + ON_LINE
            steel = steel | ((front < deep) & (deep < back)).T
        places = [steel, *(part._places(cuts[0], points, steel) if cuts else ())]
        cover, back, *depths = (
            each(grading.behind_skin(depth, self.skin), samples)
            for depth in (self.cover, self.back, *(cut.depth for cut in cuts))
        )
        in_skin = np.min(part.depths(middles), axis=0) < skin[:, None]
        # A cut that ends within the skin is taken to leave all its chloride.
        taken = (part.inside(c, middles) & ~(in_skin.T & (c.depth < skin)).T for c in cuts)
        return Grid(
            reference=mesh.reference,
            points=points,
            steel=_listed(np.stack(places, axis=1)),
            cuts=tuple(taken),
            response=grading.response_lengths(cover, back, depths),
            radius=each(self.height, samples) if self.outline == "circle" else None,
            halved=halved,
            surfaces=surface.of_skin(mesh.reference.pattern, in_skin[0], samples)
            if self.skin_meshed
            else (),
        )

    def _axes(self, cuts: tuple[Cut, ...], samples: int) -> Axes:
        outline = None
        if self.bars:
            outline = Outline(each(self.bars.diameter / 2, samples))
            if self.outline == "circle":
                radius = each(self.height, samples)
                outline = Outline(
                    outline.radius, radius - self.steel_depth - outline.radius, radius
                )
        scale = np.maximum(self.cover - self.skin, self.cover / 4)
        spans = (self._span(0, cuts, samples), self._span(1, cuts, samples))
        return Axes(spans, each(scale, samples), outline)

    def _span(self, axis: int, cuts: tuple[Cut, ...], samples: int) -> Span:
        size, mirrored = each(self.size[axis], samples), self.mirrored(axis, cuts)
        first, last = (face in self.exposed for face in FACES[axis])
        marks: list[Value] = []
        for cut in (*cuts, *map(Cut, self.steel_lines)):
            depth = self.meshed(cut.depth)
            for face in self.faces_of(cut):
                if normal_axis(face) == axis:
                    marks.append(depth if face == FACES[axis][0] else size - depth)
                elif cut.width is not None:
                    marks += [self.middle(cut, face) + side * cut.width / 2 for side in (-1, 1)]
        end = size / 2 if mirrored else size - last * self.skin
        centres = (each(centre, samples) for centre in self.bar_centres(axis))
        return Span(
            start=each(first * self.skin, samples),
            end=end,
            exposed=(first, last and not mirrored),
            marks=[each(np.minimum(m, size - m) if mirrored else m, samples) for m in marks],
            bars=[centre for centre in centres if centre[0] < end[0] + ON_LINE],
            widest=self.height / 5 if (self.outline, axis) == ("circle", 0) else np.inf,
        )

    def _bars_on(self, x: Lines, y: Lines) -> tuple[tuple[int, int], ...]:
        """Of all crossings of the bars' lines, those behind an exposed face."""
        if not self.bars:
            return ()
        crossings = [(i, j) for i in x.bars for j in y.bars]
        points = np.array([[[x.positions[0, i], y.positions[0, j]] for i, j in crossings]])
        points = np.repeat(points.transpose(0, 2, 1), len(x.positions), axis=0)
        behind = np.min(self.depths(points), axis=0).T - self.steel_depth - self.bars.diameter
        return tuple(bar for bar, gap in zip(crossings, behind[:, 0], strict=True) if gap < 0)

    def _has_diagonal(self, cuts: tuple[Cut, ...], x: Lines, y: Lines) -> bool:
        across = {"left": "top", "top": "left", "right": "bottom", "bottom": "right"}
        groups = [self.exposed, *(self.faces_of(cut) for cut in cuts)]
        return (
            not self.bars
            and all(cut.width is None for cut in cuts)
            and all({across[face] for face in group} == set(group) for group in groups)
            and x.bands == y.bands
            and np.array_equal(x.positions, y.positions)
        )

    def _places(self, cut: Cut, points: Array, steel: Mask) -> list[Mask]:
        """The steel nearest to a patch's middle, that nearest to its edge, and all outside it."""
        if cut.width is None:
            return []
        bar = self.bars.diameter if self.bars else 0.0
        back = np.maximum(self.steel_depth + bar, self.meshed(self.back))
        behind = [
            np.where(
                back + 10 * ON_LINE > self.depth_from(face, points).T,
                self.off_middle(cut, face, points).T,
                np.inf,
            )
            for face in self.faces_of(cut)
        ]
        off = np.where(steel.T, np.min(behind, axis=0), np.inf)

        def nearest(gap: Array) -> Mask:
            return np.asarray(gap <= gap.min(axis=0) + bar + ON_LINE)

        edge = nearest(abs(off - cut.width / 2))
        # The edge counts as outside: the next node alone would converge at first order only.
        outside = steel.T & (off > cut.width / 2 - ON_LINE)
        return [nearest(off).T, edge.T, np.where(outside.any(axis=0), outside, edge).T]


def _listed(masks: Mask) -> Index:
    """The nodes in each mask [sample, place, node], filled out by repeating the first."""
    counts = masks.sum(axis=2, keepdims=True)
    nodes = np.argsort(~masks, axis=2, kind="stable")[:, :, : counts.max()]
    return np.where(np.arange(counts.max()) < counts, nodes, nodes[:, :, :1]).astype(np.int64)
