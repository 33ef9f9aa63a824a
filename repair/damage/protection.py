"""Corrosion's clock, which stands still under cathodic protection."""

from dataclasses import dataclass

import numpy as np

from fem.arrays import Array, Mask, Value


@dataclass(frozen=True)
class Protection:
    """`per_year` is paid at its start, and each year after that until its end."""

    start: float
    end: Value
    per_year: Value = 0.0


@dataclass(frozen=True)
class Clock:
    """The periods are in order, and do not overlap. Samples lie along the last axis."""

    periods: tuple[Protection, ...] = ()

    def between(self, start: Value, end: Value) -> Array:
        """The years that it runs; none if `start` is later."""
        years = np.maximum(end - start, 0)
        for period in self.periods:
            overlap = np.minimum(end, period.end) - np.maximum(start, period.start)
            years = np.maximum(years - np.maximum(overlap, 0), 0)
        return np.asarray(years)

    def after(self, start: Value, years: Value) -> Array:
        """When it has run for so many years."""
        time = np.asarray(start + years)
        for period in self.periods:
            pause = np.maximum(period.end - np.maximum(start, period.start), 0)
            time = time + np.where(time > period.start, pause, 0)
        return time

    def runs(self, time: Value) -> Mask:
        running = np.ones(np.shape(time), dtype=bool)
        for period in self.periods:
            running = running & ((time < period.start) | (time >= period.end))
        return running
