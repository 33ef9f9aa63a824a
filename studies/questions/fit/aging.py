"""The aging exponent, as far as the cores' ages determine it.

Each doubt lowers the exponent by degrees, so that it never jumps when the data move a little.
Less aging is on the safe side for later ages.
"""

from dataclasses import dataclass

import numpy as np

from fem.arrays import Array
from studies.questions.fit.predictive import student_factor

SURE, OPEN = 0.15, 0.3
"""Standard errors of the exponent: up to the first it counts in full, and past the second not at all."""
STEEPEST, IMPOSSIBLE = 0.9, 1.1
LEAST_SCATTER = 0.1
"""Of ln D. Real cores agree no better, so closer ones do not make close ages tell more."""
ONE_AGE = 0.02
"""Ages within this share of each other are one age."""


@dataclass(frozen=True)
class Aging:
    """`exponent` and `error` are those to write, and zero where there is none."""

    exponent: float = 0.0
    error: float = 0.0
    weight: float = 0.0
    """The share of the cores' own slope that is written."""
    doubt: str | None = None

    def written(self) -> float | dict[str, object]:
        """A beta, whose draws average its mean; a truncated normal's would not."""
        sd = round(min(self.error, self.exponent / 2, (1 - self.exponent) / 2), 4)
        beta = {"distribution": "beta", "mean": self.exponent, "sd": sd, "lower": 0, "upper": 1}
        return beta if sd else self.exponent


def aging(log_ages: Array, log_found: Array) -> Aging:
    """The slope of ln D on ln t; `log_ages` are from their mean."""
    if np.ptp(log_ages) < ONE_AGE:
        return Aging()
    none = "No aging is written, which is on the safe side for later ages."
    if (freedom := len(log_ages) - 2) < 1:
        return Aging(doubt=f"Two cores cannot tell aging from scatter. {none}")
    span = float(np.sqrt(log_ages @ log_ages))
    slope = float(-(log_ages @ log_found) / span**2)
    left = log_found - log_found.mean() + slope * log_ages
    error = float(np.sqrt(left @ left / freedom)) * student_factor(freedom) / span
    doubted = max(error, LEAST_SCATTER / span)
    trust = np.interp(doubted, [SURE, OPEN], [1, 0]) * np.interp(
        slope, [STEEPEST, IMPOSSIBLE], [1, 0]
    )
    clear = slope - error**2 / slope if slope > error else 0.0  # none within its error of zero
    exponent = round(float(trust * min(clear, STEEPEST)), 4)
    given = f"an exponent of {slope:.2f} ± {doubted:.2f}"
    if doubted >= OPEN:
        cause = "The ages lie too close together, for the cores' scatter, to say anything of aging"
        return Aging(doubt=f"{cause}: they give {given}. {none}")
    if not exponent:
        return Aging(
            doubt=f"The cores give {given}, which shows no aging or is not possible. {none}"
        )
    lowered = f" They give {given}, which is written lower for its doubt." * (
        exponent < slope - 0.02
    )
    return Aging(
        exponent,
        error,
        min(exponent / slope, 1.0),
        f"The aging exponent holds only if the cores of all ages are of one concrete and exposure.{lowered}",
    )
