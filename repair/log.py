"""Lists that grow, one for each sample."""

from math import inf

import numpy as np

from fem.arrays import Array, Index, Value


class Log:
    """A list of times, or other values, for each sample."""

    def __init__(self, samples: int) -> None:
        self.counts = np.zeros(samples, dtype=np.int64)
        self._entries: tuple[tuple[Index, Index, Value], ...] = ()

    def add(self, who: Index, values: Value) -> None:
        if not len(who):
            return
        self._entries += ((who, self.counts[who], values),)
        self.counts = self.counts.copy()  # a copy of the log shares the old one
        self.counts[who] += 1

    def table(self, last: Value | None = None, fill: float = inf) -> Array:
        """With `last` as one more entry for every sample."""
        table = np.full((len(self.counts), self.counts.max() + (last is not None)), fill)
        if last is not None:
            table[np.arange(len(table)), self.counts] = last
        for who, number, values in self._entries:
            table[who, number] = values
        return table
