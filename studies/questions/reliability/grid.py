"""The time to a target index, or the index at a time, over a grid of inputs."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from fem.arrays import Array
from studies.questions.reliability.finding import Finding
from studies.solving.grids import Axis


@dataclass(frozen=True)
class Series:
    """One strategy along the first key, with the other keys at one set of values."""

    strategy: str
    others: str
    values: Array
    fit: tuple[float, float] | None
    """A and n of the least-squares line through ln(time) = ln A + n x."""


def series(
    axes: Sequence[Axis], strategy: str, points: Sequence[Finding], of_time: bool
) -> list[Series]:
    """Of the time, or else of the index. The last axis changes fastest among the `points`."""
    labels = [", ".join(texts) for texts in product(*(axis.texts for axis in axes[1:]))]
    answers = [one.time if of_time else one.index and one.index.beta for one in points]
    grid, found = np.array(answers, dtype=float).reshape(len(axes[0].values), -1), []
    for label, values in zip(labels, grid.T, strict=True):
        fit, numbers = None, axes[0].numbers
        if of_time and numbers and len(values) > 1 and (values > 0).all():
            slope, intercept = np.polyfit(numbers[0], np.log(values), 1)
            fit = (float(np.exp(intercept)), float(slope))
        found.append(Series(strategy, label, values, fit))
    return found
