"""What a survey's depths of carbonation say of the steel. Lengths are in mm."""

from dataclasses import dataclass

import numpy as np

from fem.arrays import Array
from sampling.estimates import exact_upper_bound


@dataclass(frozen=True)
class Carbonated:
    depths: Array
    age: float | None
    """Of the concrete, in years, if it was given."""
    of_all_pairs: float
    """The share of the steel that is reached if depth and cover are independent, as a case takes them."""
    places: int
    """At which both were measured."""
    reached: int
    """Of those."""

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
    places, reached = int(np.isfinite(beside).sum()), int((depths >= beside).sum())
    return Carbonated(depths, age, float(passed.mean() / len(covers)), places, reached)
