"""The time to a target index, or the index at a time, over a grid of inputs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from fem.arrays import Array
from studies.solving.grids import Axis


@dataclass(frozen=True)
class Series:
    """One strategy along the first key, with the other keys at one set of values."""

    strategy: str
    others: str
    values: Array
    fit: tuple[float, float] | None
    """A and n of the least-squares line through ln(time) = ln A + n x."""


def series(axes: Sequence[Axis], table: pd.DataFrame, column: str) -> list[Series]:
    found = []
    labels = [", ".join(texts) for texts in product(*(axis.texts for axis in axes[1:]))]
    for strategy, rows in table.groupby("strategy", sort=False):
        grid = rows[column].to_numpy(dtype=float).reshape(len(axes[0].values), -1)
        for label, values in zip(labels, grid.T, strict=True):
            fit, numbers = None, axes[0].numbers
            if column == "time_yr" and numbers and len(values) > 1 and (values > 0).all():
                slope, intercept = np.polyfit(numbers[0], np.log(values), 1)
                fit = (float(np.exp(intercept)), float(slope))
            found.append(Series(str(strategy), label, values, fit))
    return found


def fit_rows(found: Sequence[Series]) -> list[Mapping[str, Any]]:
    return [
        {"strategy": one.strategy, "with": one.others, "factor_yr": one.fit[0], "rate": one.fit[1]}
        for one in found
        if one.fit
    ]
