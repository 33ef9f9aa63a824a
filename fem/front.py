"""Carbonation along a line from the surface inwards, in a batch of members. It needs no mesh."""

from collections.abc import Sequence
from copy import copy
from math import inf
from typing import NamedTuple

import numpy as np

from fem.arrays import Array, Index, Mask, Value, each
from fem.kernel.front import LAYER, LINE, Marks, march
from fem.material import CarbonationLaw
from fem.shape import Cut

SLOWEST = 1e-9
"""m/√yr. It stands for a rate of zero."""


class Place(NamedTuple):
    """What the member's shape does there: its `factor` on every rate, and the `shield` of the kernel."""

    factor: Value = 1.0
    shield: Value = 1.0


class Front:
    """Depths are from the original surface, and `depths` has the front's at the `times`.

    `cuts` are all that may be made. `who` lists the samples to act on, and an argument given for each
    sample covers the whole batch.
    """

    def __init__(
        self, law: CarbonationLaw, cuts: Sequence[Cut], place: Place, start: Array, times: Array
    ) -> None:
        self.size, self._factor = len(start), place.factor
        marks = [0.0, *(mark for cut in cuts for mark in (cut.depth, cut.surface))]
        tops = np.column_stack([each(mark, self.size) for mark in marks if mark is not None])
        tops.sort(axis=1)
        self._lines, self._layers = np.zeros(self.size, LINE), np.zeros(tops.shape, LAYER)
        self._layers["top"], self._layers["thickness"] = tops, np.diff(tops, axis=1, append=inf)
        self._lines["time"] = self._lines["coated_at"] = start
        self._lines["shield"] = place.shield
        self._own = self._rate(law)
        self._cast(np.ones(tops.shape, dtype=bool), law)
        self.times, self.depths = times, np.zeros((self.size, len(times)))

    def advance(self, who: Index, until: Value) -> None:
        never = np.full(self.size, inf)
        marks = Marks(never, never, self.times, self.depths)
        march(self._lines, self._layers, who, each(until, self.size).copy(), marks)

    def reaches(self, who: Index, depth: Value, end: float) -> Array:
        """When it will be at this depth if nothing is done; infinity if that is after `end`."""
        count, target = len(who), each(depth, self.size)[who]
        marks = Marks(target, np.full(count, inf), np.empty(0), np.empty((count, 0)))
        march(self._lines[who], self._layers[who], np.arange(count), np.full(count, end), marks)
        return marks.reached

    def rebuild(self, who: Index, cut: Cut, law: CarbonationLaw) -> None:
        """Any coat goes with the old surface."""
        taken = np.zeros(self._layers.shape, dtype=bool)
        taken[who] = (self._layers["top"] < each(cut.depth, self.size)[:, None])[who]
        self._cast(taken, law)
        if cut.surface is not None:
            self._lines["surface"][who] = each(cut.surface, self.size)[who]
        self._lines["coat"][who] = 0.0
        self.advance(who, self._lines["time"])

    def coat(self, who: Index, thickness: Value, life: Value) -> None:
        """It resists as this `thickness` of the original concrete, which falls linearly over `life`."""
        self._lines["coat"][who] = (thickness / self._own**2)[who]
        self._lines["coated_at"][who] = self._lines["time"][who]
        self._lines["coat_life"][who] = np.minimum(each(life, self.size)[who], 1e12)

    def deepest(self, within: Value) -> Array:
        """The end of the carbonated concrete that starts `within` this depth. Under a new layer, that
        may lie beyond the front."""
        tops, carbonated = self._layers["top"].T, self._layers["carbonated"].T
        ends = np.where((carbonated > 0) & (tops < within), tops + carbonated, -inf)
        return np.asarray(np.maximum(ends.max(axis=0), self._lines["depth"]))

    @property
    def time(self) -> Array:
        return self._lines["time"]

    @property
    def surface(self) -> Array:
        return self._lines["surface"]

    def fork(self, times: Array) -> "Front":
        """An independent copy from this moment on, which records at other times."""
        fork = copy(self)
        fork._lines, fork._layers = self._lines.copy(), self._layers.copy()
        fork.times, fork.depths = times, np.zeros((self.size, len(times)))
        return fork

    def _rate(self, law: CarbonationLaw) -> Array:
        return each(np.maximum(law.rate * self._factor, SLOWEST), self.size)

    def _cast(self, where: Mask, law: CarbonationLaw) -> None:
        for name, value in (
            ("rate", self._rate(law)),
            ("weather", law.weather),
            ("carbonated", 0.0),
        ):
            np.copyto(self._layers[name], each(value, self.size)[:, None], where=where)
