"""A year's weather, by month."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fem.arrays import Array

NODES = 4
"""So many temperatures, with weights, have the first eight moments of a month's hours."""


@dataclass(frozen=True)
class Climate:
    """Each has twelve months; see `fem.material.Exposure`."""

    temperature: tuple[float, ...]
    hours: tuple[tuple[tuple[float, float], ...], ...]
    humidity: tuple[float, ...]
    """Empty if the file has none."""


def climate_of(kelvin: Sequence[Array], humidity: Sequence[Array]) -> Climate:
    """From the values of each month."""
    return Climate(
        temperature=tuple(float(month.mean()) for month in kelvin),
        hours=tuple(_gauss_rule(month - month.mean()) for month in kelvin),
        humidity=tuple(min(float(month.mean()), 1.0) for month in humidity),
    )


def _gauss_rule(departures: Array) -> tuple[tuple[float, float], ...]:
    """Golub and Welsch's rule for the values' own distribution."""
    count = min(NODES, len(np.unique(departures)))
    basis, _ = np.linalg.qr(np.vander(departures, count, increasing=True))
    nodes, vectors = np.linalg.eigh(basis.T @ (departures[:, None] * basis))
    return tuple(zip(nodes.tolist(), (vectors[0] ** 2).tolist(), strict=True))
