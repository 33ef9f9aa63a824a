"""Small probabilities from draws that are spread wide in every direction alike.

They know of no design point, so they can see a way to fail that a search has missed.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincinv, logsumexp, ndtri

from sampling import hypercube
from sampling.arrays import Array, Mask
from sampling.estimates import Chance

FARTHEST = 8.0
ENOUGH = 20
"""With fewer effective hits, the likeliest failures may not have been drawn."""


@dataclass(frozen=True)
class Wide:
    """Standard normal scores [variable, sample], and their weights."""

    scores: Array
    weights: Array

    @classmethod
    def drawn(
        cls, variables: int, samples: int, scales: Sequence[float], seed: int, name: str
    ) -> "Wide":
        """In equal shares, at each of these standard deviations."""
        spread = np.resize(scales, samples)
        scores = spread * ndtri(hypercube.numbered(seed, name, variables, samples))
        squares, scale = (scores**2).sum(axis=0), np.array(scales)[:, None]
        gain = squares / 2 * (1 - scale**-2.0) - variables * np.log(scale)
        weights = len(scales) * np.exp(-logsumexp(gain, axis=0)) / samples
        return cls(np.clip(scores, -FARTHEST, FARTHEST), weights)

    def chance(self, failed: Mask, tail: float = 0.025) -> Chance:
        """With Poisson's bounds on the effective number of hits, each wrong with the chance `tail`."""
        if self.weights @ failed > self.weights @ ~failed:
            safe = self.chance(~failed, tail)
            return Chance(1 - safe.share, 1 - safe.high, 1 - safe.low)
        hits = self.weights[failed]
        if not (share := float(hits.sum())):
            return Chance(0.0, 0.0, float(-np.log(tail) * self.weights.max()))
        count = share**2 / float(hits @ hits)
        low, high = share / count * gammaincinv([count, count + 1], [tail, 1 - tail])
        as_far = np.linalg.norm(self.scores, axis=0) >= -ndtri(min(share, 0.5))
        unseen = -np.log(tail) * self.weights[as_far | failed].max() * (count < ENOUGH)
        return Chance(share, float(low), float(min(high + unseen, 1.0)))


def scales_for(beta: float, variables: int) -> list[float]:
    """The prior's own, and two that reach this index."""
    best = float(np.sqrt(1 + beta**2 / variables))
    return [1.0, best, 1.3 * best - 0.3]
