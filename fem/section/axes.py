"""The lines of a section's mesh along its two axes."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf, pi

import numpy as np

from fem.arrays import Array, Value
from fem.section import bands
from fem.section.bands import Band

ON_LINE = 1e-7
"""Metres. A point so near a line lies on it."""


@dataclass(frozen=True)
class Span:
    """What lies along one axis of the part that is solved. Each array has a value a sample."""

    start: Array
    end: Array
    exposed: tuple[bool, bool]
    marks: list[Array]
    bars: list[Array]
    """Their centres, in rising order. One on a plane of symmetry is cut in half."""
    widest: Value = inf


@dataclass(frozen=True)
class Outline:
    """A bar's outline, by an angle from 0 (its front and back) to π/2 (its sides)."""

    radius: Array
    orbit: Array | None = None
    """In a round section, the distance from its centre to the bar's."""
    section_radius: Array | None = None

    def offsets(self, axis: int, angles: Array) -> Array:
        """From the bar's centre, in rising order, as [sample, line]; `angles` is [sample, angle]."""
        across, deep = (self.radius[:, None] * wave(angles) for wave in (np.sin, np.cos))
        sag = 0 * across
        if self.orbit is not None and self.section_radius is not None:
            turn = np.arcsin(across / self.orbit[:, None])
            across, sag = (
                turn * self.section_radius[:, None],
                self.orbit[:, None] * (1 - np.cos(turn)),
            )
        if axis == 0:
            return np.hstack([-across[:, :0:-1], across])
        return np.hstack([(sag - deep)[:, :-1], (sag + deep)[:, ::-1]])

    def angle(self, axis: int, offset: Array) -> Array:
        """Where a line at this offset meets the outline; 0 or π/2 if it misses it."""
        if self.orbit is not None and self.section_radius is not None:
            if axis == 0:
                offset = self.orbit * np.sin(np.minimum(abs(offset) / self.section_radius, pi / 2))
            else:
                ring = np.maximum(self.orbit - offset, 1e-12)
                offset = (ring**2 - self.orbit**2 + self.radius**2) / (2 * ring)
        share = np.minimum(abs(offset) / self.radius * (1 + 1e-12), 1.0)
        return np.asarray(np.arccos(share) if axis else np.arcsin(share))


@dataclass(frozen=True)
class Lines:
    positions: Array
    """[sample, line]"""
    bands: tuple[int, ...]
    """Cells in each band."""
    bars: tuple[int, ...]
    """The line through each bar's centre."""

    @property
    def middles(self) -> Array:
        """Of each band, as [sample, band]."""
        edges = self.positions[:, np.cumsum([0, *self.bands])]
        return np.asarray((edges[:, 1:] + edges[:, :-1]) / 2)

    def with_skin(self, exposed: tuple[bool, bool], depths: Array) -> "Lines":
        """With a band more beyond each exposed end; `depths` are from the end, outermost first."""
        count, (first, last), at = depths.shape[1], exposed, self.positions
        parts = [*[at[:, :1] - depths] * first, at, *[at[:, -1:] + depths[:, ::-1]] * last]
        bands = (*[count] * first, *self.bands, *[count] * last)
        return Lines(np.hstack(parts), bands, tuple(bar + count * first for bar in self.bars))


class Axes:
    """All bars share one set of angles, so that those in a row share their lines."""

    def __init__(self, spans: tuple[Span, Span], scale: Array, outline: Outline | None) -> None:
        self.spans, self._outline = spans, outline
        self._zero, self._angles = 0 * scale, []
        if outline:
            met = [
                outline.angle(axis, _nearest([mark - centre for centre in span.bars]))
                for axis, span in enumerate(spans)
                for mark in span.marks
            ]
            self._angles = bands.between(self._zero, self._zero + pi / 2, met)
        self._gaps = [list(self._gaps_along(axis, scale)) for axis in (0, 1)]

    @property
    def bands(self) -> list[Band]:
        return [*self._angles, *(b for gaps in self._gaps for gap in gaps for b in gap[2])]

    def lines(self, counts: tuple[int, ...]) -> tuple[Lines, Lines, int]:
        """For so many cells in each of `bands`; and the edges along a quarter of a bar."""
        remaining = iter(counts)

        def cells(group: list[Band]) -> list[Array]:
            paired = [(band, next(remaining)) for band in group]
            return [band.steps(count) for band, count in paired if not band.is_empty]

        turns = cells(self._angles)
        x, y = (
            self._along(axis, [(low, high, cells(group)) for low, high, group in gaps], turns)
            for axis, gaps in enumerate(self._gaps)
        )
        return x, y, sum(turn.shape[1] for turn in turns)

    def _gaps_along(self, axis: int, scale: Array) -> Iterator[tuple[Array, Array, list[Band]]]:
        """Before the first bar, between bars, and after the last."""
        span = self.spans[axis]
        stations = [span.start]
        if self._outline:
            reach = self._outline.offsets(axis, self._zero[:, None] + np.array([0, pi / 2]))
            stations += [centre + reach[:, end] for centre in span.bars for end in (0, -1)]
        stations = [np.clip(at, span.start, span.end) for at in (*stations, span.end)]
        for number, (low, high) in enumerate(zip(stations[::2], stations[1::2], strict=True)):
            busy = (span.exposed[0] or number > 0, span.exposed[1] or number < len(span.bars))
            yield low, high, bands.between(low, high, span.marks, scale, busy, span.widest)

    def _along(
        self, axis: int, gaps: list[tuple[Array, Array, list[Array]]], turns: list[Array]
    ) -> Lines:
        span = self.spans[axis]
        positions, centres = [span.start[:, None]], []
        counts: list[int] = []
        for number, (low, high, steps) in enumerate(gaps):
            if steps:
                positions.append(bands.lines(low, high, steps)[:, 1:])
                counts += [step.shape[1] for step in steps]
            if self._outline and number < len(span.bars):
                centre, quarter = span.bars[number], [turn.shape[1] for turn in turns]
                angles = bands.lines(self._zero, self._zero + pi / 2, turns)
                halves = np.split(
                    centre[:, None] + self._outline.offsets(axis, angles)[:, 1:], 2, 1
                )
                quarter = quarter if axis else quarter[::-1]
                if centre[0] > span.start[0] + ON_LINE:
                    positions.append(halves[0])
                    counts += quarter
                centres.append(sum(counts))
                if centre[0] < span.end[0] - ON_LINE:
                    positions.append(halves[1])
                    counts += quarter[::-1]
        return Lines(np.hstack(positions), tuple(counts), tuple(centres))


def _nearest(offsets: list[Array]) -> Array:
    stacked = np.array(offsets)
    return np.asarray(stacked[abs(stacked).argmin(axis=0), np.arange(stacked.shape[1])])
