"""Distributions as engineers give them: by mean, standard deviation and bounds."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from math import exp, inf, lgamma, log1p, pi, sqrt
from typing import Any, Literal

import numpy as np

from sampling.arrays import Array

Family = Literal["normal", "lognormal", "beta", "uniform", "gumbel", "weibull"]


@dataclass(frozen=True)
class Distribution:
    """`lower` and `upper` are the support of a beta or uniform, and truncate the other families.

    `mean` and `sd` are those before truncation. `limits` truncates any family further, to the
    physical range of its input. The Gumbel is that of largest values; the Weibull starts at zero.
    """

    family: Family
    mean: float
    sd: float
    lower: float = -inf
    upper: float = inf
    limits: tuple[float, float] = (-inf, inf)

    @classmethod
    def uniform(cls, lower: float, upper: float) -> "Distribution":
        return cls("uniform", (lower + upper) / 2, (upper - lower) / sqrt(12), lower, upper)

    def within(self, low: float, high: float) -> "Distribution":
        return replace(self, limits=(max(low, self.limits[0]), min(high, self.limits[1])))

    def widest_beta(self) -> float:
        """A beta with this mean and these bounds has a standard deviation below this."""
        return sqrt((self.mean - self.lower) * (self.upper - self.mean))

    def quantile(self, probability: Array) -> Array:
        low, high = self._range
        start, end = self._below
        shares = np.clip(start + (end - start) * probability, 1e-300, 1 - 2**-53)
        return np.asarray(np.clip(self._frozen.ppf(shares), low, high))

    def at_score(self, score: Array) -> Array:
        """The value that is as likely as this standard normal score, exact in both tails."""
        from scipy.special import ndtr

        low, high = self._range
        start, end = self._above
        upper = self._frozen.isf(np.maximum(start + (end - start) * ndtr(-score), 1e-300))
        return np.where(score > 0, np.clip(upper, low, high), self.quantile(ndtr(score)))

    def score_of(self, values: Array) -> Array:
        """The inverse of `at_score`."""
        from scipy.special import ndtri

        (start, end), (far, near) = self._below, self._above
        below = (self._frozen.cdf(values) - start) / (end - start)
        above = (self._frozen.sf(values) - far) / (near - far)
        tail = ndtri(np.clip(np.minimum(below, above), 1e-300, 0.5))
        return np.asarray(np.where(below < above, tail, -tail))

    def cut_off(self) -> float:
        """The share of the distribution, as written, that lies outside `limits`."""
        written = np.diff(self._frozen.cdf([self.lower, self.upper]))
        return float(1 - (np.diff(self._frozen.cdf(self._range)) / written)[0])

    @property
    def _range(self) -> tuple[float, float]:
        return max(self.lower, self.limits[0]), min(self.upper, self.limits[1])

    @cached_property
    def _below(self) -> Array:
        return np.asarray(self._frozen.cdf(self._range))

    @cached_property
    def _above(self) -> Array:
        return np.asarray(self._frozen.sf(self._range[::-1]))

    @property
    def _frozen(self) -> Any:
        return _kept(self)

    def freeze(self) -> Any:
        """As scipy has it, before it is cut off."""
        from scipy import stats

        mean, sd, width = self.mean, self.sd, self.upper - self.lower
        match self.family:
            case "normal":
                return stats.norm(mean, sd)
            case "lognormal":
                variance = log1p((sd / mean) ** 2)
                return stats.lognorm(sqrt(variance), scale=mean * exp(-variance / 2))
            case "beta":
                share, size = (mean - self.lower) / width, (self.widest_beta() / sd) ** 2 - 1
                return stats.beta(share * size, (1 - share) * size, self.lower, width)
            case "uniform":
                return stats.uniform(self.lower, width)
            case "gumbel":
                scale = sd * sqrt(6) / pi
                return stats.gumbel_r(mean - np.euler_gamma * scale, scale)
            case "weibull":
                shape = _weibull_shape(sd / mean)
                return stats.weibull_min(shape, scale=mean / exp(lgamma(1 + 1 / shape)))


@lru_cache(maxsize=256)
def _kept(distribution: Distribution) -> Any:
    """scipy takes a millisecond to make one."""
    return distribution.freeze()


def _weibull_shape(cov: float) -> float:
    from scipy.optimize import brentq

    if cov < 1e-5:
        return pi / sqrt(6) / cov
    spread = log1p(cov**2)
    return float(brentq(lambda k: lgamma(1 + 2 / k) - 2 * lgamma(1 + 1 / k) - spread, 1e-3, 1e6))


@dataclass(frozen=True)
class Event(Distribution):
    """One, with the chance `mean`; else zero."""

    @classmethod
    def of(cls, chance: float) -> "Event":
        return cls("uniform", chance, sqrt(chance * (1 - chance)), 0.0, 1.0)

    def quantile(self, probability: Array) -> Array:
        return (probability > 1 - self.mean).astype(float)

    def at_score(self, score: Array) -> Array:
        from scipy.special import ndtri

        return np.asarray(score > -ndtri(self.mean), float)
