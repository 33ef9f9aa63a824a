"""What stands in for the solver where there is no chloride."""

from math import inf

import numpy as np

from fem.arrays import Array, Index, Value
from fem.ingress import Alarm, Ingress
from fem.kernel import state


class Idle(Ingress):
    """It keeps each sample's time, and has no mesh. The steel stays free of chloride."""

    def __init__(self, size: int, start: float, times: Array) -> None:
        self.size, self._surface = size, None
        samples, none = np.zeros(size, state.SAMPLE), np.zeros((size, 0))
        samples["time"], samples["initiation"], samples["highest"] = start, np.nan, 1.0
        self._batch = state.Batch(
            samples=samples,
            materials=none,
            climate=none,
            zone_material=none.astype(np.int64),
            zone_cast=none,
            chloride=np.zeros((size, 1)),
            steel_nodes=np.zeros((size, 1, 1), np.int64),
            times=state.filled_out(times),
            steel=np.zeros((size, 1, len(times))),
            ages=np.zeros(0),
            shares=none,
        )

    def advance(
        self, who: Index, until: Value, alarm: Alarm | None = None, delay: Value = inf
    ) -> Index:
        self.time[who] = np.maximum(self.time, until)[who]
        return who[:0]

    def rebuild(self, who: Index, cut: int, material: int) -> None:
        """There is nothing to take out."""

    def inlay(self, cut: int, material: int) -> None:
        """Materials make no difference."""

    def fork(self, times: Array) -> "Idle":
        fork = Idle(self.size, 0.0, times)
        fork.time[:] = self.time
        return fork
