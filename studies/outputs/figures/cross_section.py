"""One cross-section on a panel: its concrete, its works and its steel."""

from collections.abc import Mapping
from math import cos, degrees, pi, sin
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, Patch, Rectangle, Wedge

from fem.shape import FACES, Cut, Face
from studies.inputs.case import layout, timeline
from studies.inputs.case.tables import CaseTables
from studies.inputs.display import Unit
from studies.outputs.figures import style
from studies.outputs.figures.timeline import COLOURS
from studies.outputs.options import WORK_NAMES
from studies.outputs.words import capital

OLD, NEW = "#dfe3e8", "#dcefd9"
_LOOKS: dict[str, dict[str, Any]] = {
    "rebuild": {"facecolor": "#8cc4e6", "linewidth": 0},
    "overlay": {"facecolor": "#f5d08a", "linewidth": 0},
    "coat": {"color": COLOURS["coat"], "linewidth": 2.5, "zorder": 4},
    "protect": {"color": COLOURS["protect"], "linewidth": 2.5, "linestyle": ":", "zorder": 5},
    "extract": {"fill": False, "edgecolor": COLOURS["extract"], "hatch": "////", "linewidth": 0},
}
_PATCH = {"fill": False, "edgecolor": style.INK, "linestyle": "--", "linewidth": 0.8, "zorder": 3}


def is_strip(case: CaseTables) -> bool:
    """Whether a slab has something in it that is less wide than it is."""
    return any(getattr(table, layout.patch_keys(table)[0]) for _, table in layout.cut_tables(case))


class CrossSection:
    """One panel. Lengths are in metres, and depths count from the original surface."""

    def __init__(self, axes: Axes, case: CaseTables, view: float, unit: Unit) -> None:
        self.axes, self.case, self.member, self.unit = axes, case, case.member, unit
        self.width, self.height = map(float, layout.size(case.member, layout.at_mean))
        if case.member.shape == "slab" and not is_strip(case):
            self.width = view
        self.keys: dict[str, Artist] = {}

    def draw(self, stage: timeline.Stage, repair: timeline.Planned | None) -> dict[str, Artist]:
        case, mean = self.case, layout.at_mean
        is_new = bool(stage.steps) and stage.steps[0].work.table.do == "replace"
        look = {"facecolor": NEW if is_new else OLD, "edgecolor": style.GREY, "linewidth": 0.8}
        self._band("New member" if is_new else "Concrete", Cut(self.height, ("top",)), 0.0, look)
        for path, table in layout.cut_tables(case):
            for cut in layout.cuts_of(self.member, table, mean) if path[0] != "strategies" else ():
                label = "Other material" if path[0] == "zones" else "Earlier repair"
                self._band(label, cut, 0.0, {"facecolor": "#c9b8d9", "linewidth": 0})
        surfaces = [float(one) for one in stage.surfaces(mean)]
        back = self.member.cover.value + float(layout.steel_thickness(case, mean) or 0.0)
        for work, moves in stage.in_place(repair):
            do, surface = work.table.do, surfaces[moves]
            cuts = {"coat": [Cut(surface)], "protect": [Cut(surface)], "extract": [Cut(back)]}.get(
                do
            )
            for cut in cuts or layout.cuts_of(self.member, work.table, mean, surface):
                outer = surface if cut.surface is None else float(cut.surface)
                if outer > surface:
                    self._band("", Cut(outer), surface, {"color": "white"})
                self._band(capital(WORK_NAMES[do]), cut, outer, _LOOKS[do])
        if case.patching:
            depth = self.member.cover.value + case.patching.beyond_cover.value
            patch = Cut(depth, self.member.exposed[:1], self.width / 4, self.width / 2)
            self._band("Patch, where damaged", patch, surfaces[-1], _PATCH)
        self._steel(back)
        return self.keys

    def _band(self, label: str, cut: Cut, outer: float, look: Mapping[str, Any]) -> None:
        """From the depth `outer` to the cut's, along each of its faces."""
        shown = self.unit.of
        for face in cut.faces or self.member.exposed:
            length, across = (
                (self.height, self.width) if face in FACES[0] else (self.width, self.height)
            )
            span = length if cut.width is None else float(cut.width)
            start = (length / 2 if cut.position is None else float(cut.position)) - span / 2
            inner = min(float(cut.depth), across)
            patch: Patch
            if self.member.diameter:
                centre, angles = (
                    (shown(across),) * 2,
                    (degrees(x / across) + 90 for x in (start, start + span)),
                )
                patch = Wedge(
                    centre, shown(across - outer), *angles, width=shown(inner - outer), **look
                )
                if inner - outer >= across and cut.width is None:
                    patch = Circle(centre, shown(across), **look)
            else:
                near = outer if face in ("top", "left") else across - inner
                box = [shown(value) for value in (start, near, span, inner - outer)]
                x, y, wide, high = (box[1], box[0], box[3], box[2]) if face in FACES[0] else box
                patch = Rectangle((x, y), wide, high, **look)
            self.axes.add_patch(patch)
        if label:
            self.keys[label] = Line2D([], [], **look) if "color" in look else Patch(**look)

    def _steel(self, back: float) -> None:
        if not (diameter := self.case.steel.diameter):
            self.keys["Steel"] = self._cover_line(back)
            return
        if self.case.capacity:
            stirrup = {"facecolor": style.GREY, "linewidth": 0, "zorder": 5}
            inset = self.member.cover.value * (self.member.shape != "slab")
            around = (
                (*FACES[0], *FACES[1]) if self.member.shape == "rectangle" else self.member.exposed
            )
            for face in around:
                length = (self.height if face in FACES[0] else self.width) - 2 * inset
                self._band(
                    "Stirrup",
                    Cut(back - diameter.value, (face,), length),
                    self.member.cover.value,
                    stirrup,
                )
        look: dict[str, Any] = {
            "facecolor": style.INK,
            "edgecolor": "white",
            "linewidth": 0.4,
            "zorder": 6,
        }
        for x, y in self._bars(back - diameter.value / 2):
            centre = self.unit.of(x), self.unit.of(y)
            self.axes.add_patch(Circle(centre, self.unit.of(diameter.value / 2), **look))
        (self.keys["Bar"],) = self.axes.plot([], [], "o", color=style.INK)

    def _cover_line(self, cover: float) -> Artist:
        lines = []
        for face in self.member.exposed:
            x, y = np.array(
                self._row(face, cover, 121 if self.member.diameter else 2, closed=True)
            ).T
            lines += self.axes.plot(self.unit.of(x), self.unit.of(y), color=style.INK, zorder=6)
        return lines[0]

    def _bars(self, inset: float) -> list[tuple[float, float]]:
        """As the model has them; with no spacing, those of [capacity], or a few to show their size."""
        spacing, exposed = self.case.steel.spacing, self.member.exposed
        if self.member.shape == "slab":
            pitch = spacing.value if spacing else self.width / 3
            count = int(min((self.width / 2 - inset / 4) / pitch, 100))
            depths = [inset if face == "top" else self.height - inset for face in exposed]
            return [
                (self.width / 2 + k * pitch, y) for k in range(-count, count + 1) for y in depths
            ]
        if (capacity := self.case.capacity) and self.member.shape == "rectangle" and not spacing:
            rows = (self._row(face, inset, max(capacity.bars, 2)) for face in FACES[1])
            return [
                bar if capacity.bars > 1 else (self.width / 2, bar[1])
                for row in rows
                for bar in row
            ]
        counts = layout.bar_counts(self.case) if spacing else (12 if self.member.diameter else 3, 3)
        return [bar for face in exposed for bar in self._row(face, inset, counts[face in FACES[0]])]

    def _row(
        self, face: Face, inset: float, count: int, closed: bool = False
    ) -> list[tuple[float, float]]:
        """Points at one depth behind a face."""
        width, height = self.width, self.height
        if self.member.diameter:
            angles = np.linspace(0, 2 * pi, count, endpoint=closed).tolist()
            return [
                (height + (height - inset) * sin(a), height - (height - inset) * cos(a))
                for a in angles
            ]
        end = inset * (self.member.shape != "slab")
        if face in FACES[0]:
            x = inset if face == "left" else width - inset
            return [(x, y) for y in np.linspace(end, height - end, count).tolist()]
        y = inset if face == "top" else height - inset
        return [(x, y) for x in np.linspace(end, width - end, count).tolist()]
