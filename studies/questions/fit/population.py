"""From the fits of many cores to the inputs of a case."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fem.arrays import Array
from studies.inputs import units
from studies.inputs.display import SI, System
from studies.questions.fit.aging import Aging, aging
from studies.questions.fit.curve import Fit
from studies.questions.fit.predictive import Prediction, predict


@dataclass(frozen=True)
class Population:
    """Chloride is in `unit`. Diffusivities are in m²/s, each carried to the reference age."""

    unit: str
    surfaces: Array
    initial: float
    diffusivities: Array
    reference_age: float
    aging: Aging
    predicted: Prediction

    def tables(self, system: System = SI, unit: str = "") -> dict[str, Any]:
        """With chloride in `unit`, or in its own."""
        unit, rate = unit or self.unit, system.unit(units.DIFFUSIVITY).of(units.SECONDS_A_YEAR)
        scale = (
            units.conversion(self.unit, units.CHLORIDE)[0]
            / units.conversion(unit, units.CHLORIDE)[0]
        )
        concrete: dict[str, Any] = {
            "diffusivity": self.predicted.diffusivity.written(
                system.spelling(units.DIFFUSIVITY), rate
            ),
            "diffusivity_is": "apparent",
            "reference_age": f"{self.reference_age:.6g} yr",
        }
        if self.aging.exponent:
            concrete["aging_exponent"] = self.aging.written()
        if self.initial:
            concrete["initial_chloride"] = f"{scale * self.initial:.5g} {unit}"
        surface = self.predicted.surface.written(unit, scale)
        tables = {"exposure": {"surface_chloride": surface}, "concrete": concrete}
        if rank := self.predicted.rank:
            pair = {"between": ["exposure.surface_chloride", "concrete.diffusivity"], "rank": rank}
            tables["sampling"] = {"correlations": [pair]}
        return tables


def cov(values: Array) -> float | None:
    return float(values.std(ddof=1) / values.mean()) if len(values) > 1 else None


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
    slope = aging(np.log(ages / reference), np.log(found))
    surfaces = scale * [fit.surface for fit in fits]
    diffusivities = found * (ages / reference) ** slope.exponent
    return Population(
        unit=unit,
        surfaces=surfaces,
        initial=float(np.mean(scale * [fit.initial for fit in fits])),
        diffusivities=diffusivities,
        reference_age=reference,
        aging=slope,
        predicted=predict(surfaces, diffusivities, slope.weight),
    )
