"""Latin hypercube samples, and rank correlations between their columns."""

import hashlib
from collections.abc import Hashable, Mapping, Sequence
from typing import TypeVar

import numpy as np

from sampling.arrays import Array

K = TypeVar("K", bound=Hashable)


def stream(seed: int, name: str) -> np.random.Generator:
    """Random numbers that depend on the seed and the name, and on nothing else."""
    return np.random.default_rng([seed, int.from_bytes(hashlib.sha256(name.encode()).digest()[:8])])


def column(seed: int, name: str, samples: int) -> Array:
    """One probability from each of `samples` equal strata, in random order.

    Each column has a stream of its own, so adding one leaves the others as they were.
    """
    from pydoe import lhs

    return np.asarray(lhs(1, samples=samples, seed=stream(seed, name))[:, 0])


def numbered(seed: int, name: str, variables: int, samples: int) -> Array:
    """Independent columns for variables that have no names of their own, as [variable, sample]."""
    return np.array([column(seed, f"{name} {k}", samples) for k in range(variables)])


def correlation_factor(names: Sequence[K], ranks: Mapping[tuple[K, K], float]) -> Array:
    """The lower triangle that turns independent normal scores into ones with these correlations.

    `ranks` are Spearman's. Raises `numpy.linalg.LinAlgError` if they contradict each other.
    """
    matrix = np.eye(len(names))
    for (first, second), rank in ranks.items():
        i, j = names.index(first), names.index(second)
        matrix[i, j] = matrix[j, i] = 2 * np.sin(np.pi * rank / 6)
    return np.linalg.cholesky(matrix).astype(float)


def correlate(columns: Mapping[K, Array], ranks: Mapping[tuple[K, K], float]) -> dict[K, Array]:
    """Reorder columns to have these rank correlations, after Iman and Conover (1982).

    Each column keeps its values, and its new order depends only on the columns before it.
    """
    from scipy.special import ndtri

    names = [name for name in columns if any(name in pair for pair in ranks)]
    result = dict(columns)
    if names:
        scores = ndtri(np.clip([columns[name] for name in names], 1e-300, 1 - 2**-53))
        for name, weights in zip(names, correlation_factor(names, ranks), strict=True):
            score = sum(weight * row for weight, row in zip(weights, scores, strict=True))
            result[name] = np.sort(columns[name])[np.argsort(np.argsort(score))]
    return result
