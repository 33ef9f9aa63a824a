"""A strategy over the whole life: its cost in parts, and how much corrodes and is damaged."""

from dataclasses import dataclass
from math import inf, sqrt

import numpy as np
from numpy.typing import NDArray

from fem.arrays import Array
from repair.cost import PARTS, Part
from sampling.estimates import Z_95, Chance, Percentiles
from studies.inputs.case.tables import CaseTables

RENEWED = 0.5
"""A life after the work is given only if it renews the steel in this share of the samples."""


@dataclass(frozen=True)
class Account:
    """Money or carbon, for a m² but for the `total`, which needs an area."""

    parts: dict[Part, float]
    total: float | None
    annual: float

    @property
    def whole(self) -> float:
        return sum(self.parts.values())


@dataclass(frozen=True)
class WholeLife:
    """Means over the samples, or at mean values. What the case does not count is None."""

    cost: Account | None
    cost_error: float
    """Half the width of the 95 % bounds on the mean."""
    carbon: Account | None
    damaged: Chance | None
    patches: float
    corroding_years: float
    corroding_at_end: float
    renewed: float
    """The share whose steel a work has left passive."""
    life_after_work: Percentiles | None
    """Among those."""


def whole_life(
    case: CaseTables, means: dict[str, Array], kept: NDArray[np.void], samples: float | None
) -> WholeLife:
    """`samples` is how many independent ones these are worth; None at mean values."""
    _, present, carbon = means["flow"].sum(axis=2)
    area, share = case.member.area, float(np.mean(kept["damage"] < inf))
    lives = kept["life_after_work"][~np.isnan(kept["life_after_work"])].astype(float).round(4)

    def account(parts: Array, annual: float) -> Account:
        total = float(parts.sum()) * area.value if area else None
        return Account(dict(zip(PARTS, (parts + 0.0).tolist(), strict=True)), total, annual)

    damaged = Chance.of(share, samples) if samples else Chance(share, share, share)
    return WholeLife(
        cost=account(present, float(means["annual"])) if case.costs else None,
        cost_error=mean_error(kept["cost"], samples),
        carbon=account(carbon, float(carbon.sum()) / case.life) if case.counts_carbon else None,
        damaged=damaged if case.corrosion else None,
        patches=float(kept["patches"].mean()),
        corroding_years=float(kept["corroding_years"].mean(dtype=float)),
        corroding_at_end=float(means["corroding"][-1]),
        renewed=len(lives) / len(kept),
        life_after_work=Percentiles.of(lives) if len(lives) >= RENEWED * len(kept) else None,
    )


def mean_error(values: Array, samples: float | None) -> float:
    """Half the width of the 95 % bounds on their mean. A Latin hypercube usually does better."""
    return Z_95 * float(values.std()) / sqrt(samples) if samples else 0.0
