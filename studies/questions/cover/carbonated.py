"""What a survey's depths of carbonation say of the steel. Lengths are in mm."""

from dataclasses import dataclass

import numpy as np

from fem.arrays import Array
from sampling.estimates import exact_upper_bound

FEWEST_PAIRS = 5


@dataclass(frozen=True)
class Carbonated:
    depths: Array
    age: float | None
    """Of the concrete, in years, if it was given."""
    of_all_pairs: float
    """The share of the steel that is reached if depth and cover are independent."""
    places: int
    """At which both were measured."""
    reached: int
    """Of those."""
    rank: float | None
    """The rank correlation of depth and cover, if it is clearly negative: a case without it is unsafe."""

    @property
    def is_paired(self) -> bool:
        """Whether most depths have a cover beside them."""
        return 2 * self.places > len(self.depths)

    @property
    def share(self) -> float:
        """Of the steel, that is reached."""
        return self.reached / self.places if self.is_paired else self.of_all_pairs

    @property
    def high(self) -> float | None:
        """The one-sided 95 % bound on a share that was counted."""
        return exact_upper_bound(self.reached, self.places) if self.is_paired else None

    @property
    def rate(self) -> float | None:
        """The mean, in mm/√yr."""
        return float(self.depths.mean() / np.sqrt(self.age)) if self.age else None


def carbonated(covers: Array, depths: Array, beside: Array, age: float | None) -> Carbonated:
    """`beside` is the cover at each depth, or NaN."""
    passed = np.sort(covers).searchsorted(depths, "right")
    known = np.isfinite(beside)
    places, reached = int(known.sum()), int((depths >= beside).sum())
    rank = _negative_rank(depths[known], beside[known])
    return Carbonated(depths, age, float(passed.mean() / len(covers)), places, reached, rank)


def _negative_rank(depths: Array, covers: Array) -> float | None:
    """Spearman's, by a one-sided test at 5 %."""
    if len(depths) < FEWEST_PAIRS or not (np.ptp(depths) and np.ptp(covers)):
        return None
    from scipy import stats

    rank, chance = stats.spearmanr(depths, covers, alternative="less")
    return round(max(float(rank), -0.99), 2) if chance < 0.05 else None
