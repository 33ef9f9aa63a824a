"""The steel of a batch of members as their life goes on: its cycles, and when damage is due."""

from math import inf

import numpy as np

from fem.arrays import Array, Index, Value
from fem.ingress import Ingress
from repair.carbonation import Carbonation
from repair.damage.protection import Clock
from repair.log import Log
from repair.problem import reserve
from repair.strategy import Member


class Steel:
    """`before` is the penetration when its cover was cast, and `carried` the years of corrosion under
    that cover in earlier cycles."""

    def __init__(
        self, member: Member, clock: Clock, ingress: Ingress, carbonation: Carbonation | None
    ) -> None:
        self.member, self.clock, self.ingress, self.carbonation = (
            member,
            clock,
            ingress,
            carbonation,
        )
        self.starts, self.stops, self.mended, self.reserves, self.causes = (
            Log(ingress.size) for _ in range(5)
        )
        self.before, self.carried = np.zeros((2, ingress.size))
        self._began = np.full(ingress.size, member.exposure.start)

    @property
    def salted_since(self) -> Array:
        return np.where(np.isnan(self.ingress.initiation), inf, self.ingress.initiation)

    @property
    def _start(self) -> Array:
        """Of corrosion in this cycle, by the first of its causes. Carbonation's may lie ahead."""
        if not self.carbonation:
            return self.salted_since
        carbonated = np.maximum(self.carbonation.start, self._began)
        return np.asarray(np.minimum(self.salted_since, carbonated))

    @property
    def corroding_since(self) -> Array:
        start = self._start
        return np.where(start <= self.ingress.time, start, inf) if self.carbonation else start

    @property
    def by_carbonation(self) -> Array:
        """One where that is what started it; else zero."""
        return (self.corroding_since < self.salted_since).astype(float)

    @property
    def reserve(self) -> Array:
        left = reserve(self.member.threshold, self.ingress.peak)
        return np.minimum(left, reserve(1.0, self.carbonation.peak)) if self.carbonation else left

    def end_cycle(self, who: Index, mended: bool) -> None:
        """It is passive again. Unless its cover is `mended`, the harm done so far stays."""
        since, now = self.corroding_since, self.ingress.time
        self.starts.add(who, since[who])
        self.stops.add(who, now[who])
        self.mended.add(who, float(mended))
        self.reserves.add(who, self.reserve[who])
        self.causes.add(who, self.by_carbonation[who])
        years = self.carried + self.clock.between(since, now)
        if mended and self.member.corrosion:
            self.before[who] = self.member.corrosion.penetration(years, self.before)[who]
        self.carried[who] = 0.0 if mended else years[who]
        self._began[who] = now[who]
        self.ingress.passivate(who)

    def due(self, years: Value) -> Array:
        """When it has corroded for so long under this cover; infinity while that cannot be known."""
        reached = self.clock.after(self._start, years - self.carried)
        return np.where((self.carried > 0) & (self.carried >= years), -inf, reached)
