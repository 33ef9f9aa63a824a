"""From the fits of many cores to the inputs of a case."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fem.arrays import Array
from studies.inputs import units
from studies.questions.fit.curve import Fit

LEAST_AGE_RATIO = 1.2
"""Ages must differ by this factor before an aging exponent is sought."""
STEEPEST = 0.95


@dataclass(frozen=True)
class Population:
    """Chloride is in `unit`. Diffusivities are in m²/s, each carried to the reference age."""

    unit: str
    surfaces: Array
    initial: float
    diffusivities: Array
    reference_age: float
    exponent: float | None
    exponent_error: float | None
    doubts: list[str]

    def tables(self) -> dict[str, Any]:
        concrete: dict[str, Any] = {
            "diffusivity": _lognormal(self.diffusivities, "m2/s"),
            "diffusivity_is": "apparent",
            "reference_age": f"{self.reference_age:.6g} yr",
        }
        if self.exponent is not None:
            concrete["aging_exponent"] = mean = round(self.exponent, 4)
            if sd := round(self.exponent_error or 0.0, 4):
                normal = {"distribution": "normal", "mean": mean, "sd": sd}
                concrete["aging_exponent"] = normal | {"lower": 0, "upper": STEEPEST}
        if self.initial:
            concrete["initial_chloride"] = f"{self.initial:.5g} {self.unit}"
        surface = _lognormal(self.surfaces, self.unit)
        return {"exposure": {"surface_chloride": surface}, "concrete": concrete}


def cov(values: Array) -> float | None:
    return float(values.std(ddof=1) / values.mean()) if len(values) > 1 else None


def _lognormal(values: Array, unit: str) -> Any:
    mean, spread = f"{values.mean():.5g} {unit}", round(min(cov(values) or 0.0, 5.0), 4)
    return {"distribution": "lognormal", "mean": mean, "cov": spread} if spread else mean


def population(fits: Sequence[Fit]) -> Population | None:
    """None if the cores' units cannot be turned into each other."""
    unit = fits[0].core.unit
    scales, _, bases = zip(
        *(units.conversion(fit.core.unit, units.CHLORIDE) for fit in fits), strict=True
    )
    if len(set(bases)) > 1:
        return None
    scale = np.divide(scales, scales[0])
    ages, found = np.array([(fit.age, fit.diffusivity / units.SECONDS_A_YEAR) for fit in fits]).T
    reference = float(np.exp(np.log(ages).mean()))
    exponent, error, doubts = _aging(np.log(ages / reference), np.log(found))
    return Population(
        unit=unit,
        surfaces=scale * [fit.surface for fit in fits],
        initial=float(np.mean(scale * [fit.initial for fit in fits])),
        diffusivities=found * (ages / reference) ** (exponent or 0.0),
        reference_age=reference,
        exponent=exponent,
        exponent_error=error,
        doubts=doubts,
    )


def _aging(log_ages: Array, log_found: Array) -> tuple[float | None, float | None, list[str]]:
    constant = "The diffusivity is written as constant, which is on the safe side for later ages."
    if np.ptp(log_ages) < np.log(LEAST_AGE_RATIO):
        return None, None, []
    exponent = float(-(log_ages @ log_found) / (log_ages @ log_ages))
    left = log_found - log_found.mean() + exponent * log_ages
    error = (
        float(np.sqrt(left @ left / (len(left) - 2) / (log_ages @ log_ages)))
        if len(left) > 2
        else None
    )
    if not 0 <= exponent < STEEPEST:
        return (
            None,
            None,
            [
                f"The cores give an aging exponent of {exponent:.2f}, which is not possible. {constant}"
            ],
        )
    return (
        exponent,
        error,
        [
            "The aging exponent holds only if the cores of all ages are of one concrete and exposure."
        ],
    )
