"""Several ways to fail: their design points, and the chance of failing in any of them."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from scipy.special import ndtr, ndtri

from sampling import hypercube
from sampling.arrays import Array, Mask
from sampling.form import DesignPoint, Margin, NotConverged, design_point

ALIGNED = 0.999
"""Design points whose directions have a cosine over this are one."""
SLACK = 0.3
"""A failure so far short of a design point's plane is put down to the curvature there."""
REACH = 3.0
"""Failures so much further out than the nearest design point are too unlikely to follow."""
MOST_POINTS, MOST_FRUITLESS = 8, 2
PRIOR_SHARE, EVEN_SHARE = 0.1, 0.3
"""Of the draws: from the prior, so that no weight is unbounded; and spread evenly over the points."""
OVERLAP_SAMPLES = 4096


def distinct(points: Sequence[DesignPoint]) -> list[DesignPoint]:
    """The nearest first."""
    kept: list[DesignPoint] = []
    for point in sorted(points, key=lambda point: point.beta):
        if all(point.direction @ known.direction < ALIGNED for known in kept):
            kept.append(point)
    return kept[:MOST_POINTS]


def mirrored(point: DesignPoint) -> Array:
    """Where else to look: with each variable in turn far out on either side, the others as they
    are at this point or at their medians."""
    far, count = max(point.beta, 1.0), len(point.scores)
    return np.hstack(
        [
            np.where(np.eye(count), side * (far + further), kept * point.scores[:, None])
            for side in (-1, 1)
            for kept, further in ((0.8, 0.0), (0.0, 2.0))
        ]
    )


def with_rivals(margin: Margin, known: Sequence[DesignPoint], suspects: Array) -> list[DesignPoint]:
    """Search on from those `suspects`, scores at which it fails, that no design point explains."""
    found, fruitless = distinct(known), 0
    suspects = suspects[:, np.argsort(np.linalg.norm(suspects, axis=0))]
    for _ in range(MOST_POINTS + MOST_FRUITLESS):
        reach = max(found[0].beta, 0) + REACH if found else np.inf
        suspects = suspects[
            :, ~_explained(found, suspects) & (np.linalg.norm(suspects, axis=0) < reach)
        ]
        if not suspects.size or fruitless == MOST_FRUITLESS:
            break
        near, suspects, before = (
            _drawn_in(margin, found, suspects[:, 0]),
            suspects[:, 1:],
            len(found),
        )
        if near is not None:
            with suppress(NotConverged):
                found = distinct([*found, design_point(margin, near)])
            if not _explained(found, near[:, None], 2 * SLACK)[0]:
                found = distinct([*found, DesignPoint(near, -near, smooth=False)])
        fruitless += len(found) == before
    return found


def _explained(points: Sequence[DesignPoint], scores: Array, slack: float = SLACK) -> Mask:
    beyond = np.zeros(scores.shape[1], dtype=bool)
    for point in points:
        beyond |= point.direction @ scores > point.beta - slack
    return beyond


def _drawn_in(margin: Margin, known: Sequence[DesignPoint], start: Array) -> Array | None:
    """A nearer failure that is unexplained too, found without gradients. None if there is none."""
    random, count, near = hypercube.stream(0, "drawing in"), len(start), None
    for step in 0.6 ** np.arange(6):
        here = start[:, None] if near is None else near[:, None]
        trials = np.hstack(
            [
                here * (1 - step * np.linspace(0, 0.7, 8)),
                here * (1 - np.eye(count)),
                here * (1 - step / 2 * np.eye(count)),
                here * (1 - step / 5) + step / 2 * random.standard_normal((count, 16)),
            ]
        )
        trials = trials[:, ~_explained(known, trials)]
        trials = trials[:, (margin(trials) <= 0) & trials.any(axis=0)]
        if not trials.size:
            break
        near = trials[:, np.linalg.norm(trials, axis=0).argmin()]
    return near


def shares(points: Sequence[DesignPoint], betas: Sequence[float]) -> Array:
    """What each point adds to the chance of those before it, with a plane at each of `betas`."""
    normals = ndtri(hypercube.numbered(0, "overlap", len(points[0].scores) + 1, OVERLAP_SAMPLES))
    directions, levels = np.array([point.direction for point in points]), np.array(betas)[:, None]
    added = ndtr(-levels[:, 0])
    for k in range(1, len(points)):
        if betas[0] > 0:  # of the draws that fail in this way, those that fail in no earlier one
            scores = _beyond(directions[k], betas[k], normals)
        else:  # or of the few that survive the first
            scores, added[k] = _beyond(-directions[0], -betas[0], normals), ndtr(betas[0])
        fails = directions[: k + 1] @ scores >= levels[: k + 1]
        added[k] *= np.mean(fails[k] & ~fails[:k].any(axis=0))
    return np.asarray(added)


def series_index(points: Sequence[DesignPoint], betas: Sequence[float]) -> float:
    """Of failing in any of these ways."""
    if len(points) == 1:
        return betas[0]
    added = shares(points, betas)
    if betas[0] > 0:
        return float(-ndtri(min(added.sum(), 1 - 1e-6)))
    return float(ndtri(max(ndtr(betas[0]) - added[1:].sum(), ndtr(betas[0]) / OVERLAP_SAMPLES)))


def _beyond(direction: Array, beta: float, normals: Array) -> Array:
    along, free = -ndtri(ndtr(-beta) * ndtr(normals[0])), normals[1:]
    return np.asarray(free + direction[:, None] * (along - direction @ free))


def importance(
    margin: Margin, points: Sequence[DesignPoint], samples: int, seed: int
) -> tuple[float, float]:
    """The index from draws around all the design points, and the probability's standard error.

    The first point is the nearest. Where the origin fails, the chance of surviving is estimated.
    """
    side, variables = (1 if points[0].beta > 0 else -1), len(points[0].scores)
    chances = ndtr(-np.array([point.beta for point in points]))
    wanted = EVEN_SHARE / len(points) + (1 - PRIOR_SHARE - EVEN_SHARE) * chances / chances.sum()
    counts = np.diff(np.round(samples * np.cumsum([0, PRIOR_SHARE, *wanted]))).astype(int)
    centres = np.array([np.zeros(variables), *(point.scores for point in points)])
    scores = np.hstack(
        [
            centre[:, None] + ndtri(hypercube.numbered(seed, f"around {number}", variables, count))
            for number, (centre, count) in enumerate(zip(centres, counts.tolist(), strict=True))
        ]
    )
    density = counts / samples @ np.exp(centres @ scores - (centres**2).sum(axis=1)[:, None] / 2)
    terms = ((margin(scores) <= 0) == (side > 0)) / density
    if not 0 < terms.mean() < 1:
        raise NotConverged("the draws around the design point do not straddle the limit state")
    return float(-side * ndtri(terms.mean())), float(terms.std() / np.sqrt(samples))
