"""Estimates from samples, with their bounds."""

from dataclasses import dataclass

import numpy as np

from sampling.arrays import Array

Z_95 = 1.959963984540054


def wilson_bounds(share: Array | float, samples: float) -> tuple[Array, Array]:
    """Wilson's 95 % interval for a probability. A Latin hypercube usually does better than this."""
    z2 = Z_95**2 / samples
    centre = (share + z2 / 2) / (1 + z2)
    half = np.sqrt(z2 * share * (1 - share) + z2**2 / 4) / (1 + z2)
    return np.clip(centre - half, 0, share), np.clip(centre + half, share, 1)


def exact_upper_bound(count: int, samples: int) -> float:
    """Clopper and Pearson's one-sided 95 % bound on a probability."""
    from scipy.special import betaincinv

    return float(betaincinv(count + 1, samples - count, 0.95)) if count < samples else 1.0


@dataclass(frozen=True)
class Chance:
    """A probability, and its 95 % confidence bounds."""

    share: float
    low: float
    high: float

    @classmethod
    def of(cls, share: float | np.floating, samples: float) -> "Chance":
        low, high = wilson_bounds(float(share), samples)
        return cls(float(share), float(low), float(high))


@dataclass(frozen=True)
class Percentiles:
    """One is None if it is infinite: a time that so many samples do not reach."""

    p05: float | None
    p50: float | None
    p95: float | None

    @classmethod
    def of(cls, values: Array) -> "Percentiles":
        return cls(*map(finite, np.percentile(values, (5, 50, 95), method="inverted_cdf")))


@dataclass(frozen=True)
class Spread:
    """Of values that are all finite."""

    mean: float
    sd: float
    p05: float
    p50: float
    p95: float

    @classmethod
    def of(cls, values: Array) -> "Spread":
        levels = np.percentile(values, (5, 50, 95), method="inverted_cdf")
        moments = values.mean(dtype=float), values.std(dtype=float)
        return cls(*map(float, (*moments, *levels)))


def finite(value: float | np.floating) -> float | None:
    return float(value) if np.isfinite(value) else None
