"""What the next place will be like, given only so many cores.

The logarithm of its value has Student's distribution about the cores' mean. A case takes
lognormals, so these are the ones with that median and that 95th percentile.
"""

from dataclasses import dataclass
from math import asin, exp, expm1, log1p, pi, sqrt
from typing import Any

import numpy as np
from scipy.special import ndtri, stdtr, stdtrit

from fem.arrays import Array

LEVEL = 0.95
SUPPORTED, UNSUPPORTED = 0.05, 0.2
"""A correlation counts in full up to the first p-value, and fades to none at the second."""
WIDEST_COV, CLOSEST = 5.0, 0.98
"""The most that a case takes as a cov; and the closest correlation that is written."""


@dataclass(frozen=True)
class Lognormal:
    mean: float
    cov: float

    @classmethod
    def of(cls, log_mean: float, log_sd: float) -> "Lognormal":
        variance = min(log_sd**2, log1p(WIDEST_COV**2))
        return cls(exp(log_mean + variance / 2), round(sqrt(expm1(variance)), 4))

    def written(self, unit: str, scale: float = 1.0) -> Any:
        mean = f"{scale * self.mean:.5g} {unit}"
        return {"distribution": "lognormal", "mean": mean, "cov": self.cov} if self.cov else mean


@dataclass(frozen=True)
class Prediction:
    surface: Lognormal
    diffusivity: Lognormal
    rank: float
    """Their rank correlation; zero where the cores support none."""


def student_factor(freedom: float) -> float:
    """How much further out Student's 95th percentile lies than the normal one."""
    return float(stdtrit(freedom, LEVEL) / ndtri(LEVEL))


def predict(surfaces: Array, diffusivities: Array, fitted: float = 0.0) -> Prediction:
    """`fitted` is how far a slope was taken out of the diffusivities, from 0 to 1."""
    logs, count = np.log([surfaces, diffusivities]), len(surfaces)
    sds, written = np.zeros(2), 0.0
    if count > 1 and np.ptp(logs, axis=1).max() > 1e-9:
        sds = logs.std(axis=1, ddof=1) * [1, sqrt((count - 1) / (count - 1 - fitted))]
        found, support = _correlation(logs) if sds.min() > 5e-5 else (0.0, 0.0)
        written, total = found * support, float(sds @ sds)
        # A risk rests on the sum of the two. Where they are written as independent, its variance
        # has Welch's degrees of freedom, and takes in a positive correlation that is left out.
        welch = 1 + (1 - support) * (total**2 / float((sds**4).sum()) - 1)
        left_out = 1 + max(found - written, 0) * 2 * float(sds.prod()) / total
        sds *= sqrt((1 + 1 / count) * left_out) * student_factor((count - 1 - fitted) * welch)
    surface, diffusivity = map(Lognormal.of, logs.mean(axis=1).tolist(), sds.tolist())
    return Prediction(surface, diffusivity, round(6 / pi * asin(written / 2), 3))


def _correlation(logs: Array) -> tuple[float, float]:
    """Pearson's, and how far the cores support it, from 0 to 1."""
    if (freedom := logs.shape[1] - 2) < 1:
        return 0.0, 0.0
    found = float(np.clip(np.asarray(np.corrcoef(logs))[0, 1], -1 + 1e-9, 1 - 1e-9))
    chance = 2 * stdtr(freedom, -abs(found) * sqrt(freedom / (1 - found**2)))
    support = float(np.interp(chance, [SUPPORTED, UNSUPPORTED], [1, 0]))
    return float(np.clip(found, -CLOSEST, CLOSEST)), support
