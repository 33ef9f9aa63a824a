"""The steel of a batch of members as their life goes on: its cycles, and when damage is due."""

from math import inf

import numpy as np

from fem.arrays import Array, Index, Value
from fem.ingress import Ingress
from repair.damage.protection import Clock
from repair.log import Log
from repair.problem import reserve
from repair.strategy import Member


class Steel:
    """`before` is the penetration when its cover was cast, and `carried` the years of corrosion under
    that cover in earlier cycles."""

    def __init__(self, member: Member, clock: Clock, ingress: Ingress) -> None:
        self.member, self.clock, self.ingress = member, clock, ingress
        self.starts, self.stops, self.mended, self.reserves = (Log(ingress.size) for _ in range(4))
        self.before, self.carried = np.zeros((2, ingress.size))

    @property
    def corroding_since(self) -> Array:
        return np.where(np.isnan(self.ingress.initiation), inf, self.ingress.initiation)

    @property
    def reserve(self) -> Array:
        return reserve(self.member.threshold, self.ingress.peak)

    def end_cycle(self, who: Index, mended: bool) -> None:
        """It is passive again. Unless its cover is `mended`, the harm done so far stays."""
        since, now = self.corroding_since, self.ingress.time
        self.starts.add(who, since[who])
        self.stops.add(who, now[who])
        self.mended.add(who, float(mended))
        self.reserves.add(who, self.reserve[who])
        years = self.carried + self.clock.between(since, now)
        if mended and self.member.corrosion:
            self.before[who] = self.member.corrosion.penetration(years, self.before)[who]
        self.carried[who] = 0.0 if mended else years[who]
        self.ingress.passivate(who)

    def due(self, years: Value) -> Array:
        """When it has corroded for so long under this cover; infinity while that cannot be known."""
        reached = self.clock.after(self.corroding_since, years - self.carried)
        return np.where((self.carried > 0) & (self.carried >= years), -inf, reached)
