"""Small probabilities by FORM and SORM, on standard normal scores.

A `Margin` takes scores [variable, sample] to one value a sample; failure is zero or less, and NaN
is no result. It is always called with a batch, so that a gradient is one call.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from sampling import hypercube
from sampling.arrays import Array

Margin = Callable[[Array], Array]

GRADIENT_STEP, CURVATURE_STEP = 0.02, 0.15
OFF_SURFACE, OFF_NORMAL = 2e-4, 0.01
"""How far a design point may lie from the limit state, and from that's normal through the origin."""
LONGEST_STEP = 2.5
FARTHEST = 10.0
ITERATIONS = 80
STALLED = 10
"""A search that comes no nearer to its goal in so many steps is caught on a kink."""


class NotConverged(ArithmeticError):
    """The message says how the search ended."""


class OutOfReach(NotConverged):
    """No limit state lies within `FARTHEST`; `safe` tells on which side the origin is."""

    def __init__(self, safe: bool) -> None:
        self.safe = safe
        side = "above" if safe else "below minus"
        super().__init__(f"the limit state is out of reach, with an index {side} {FARTHEST:g}")


@dataclass(frozen=True)
class DesignPoint:
    scores: Array
    gradient: Array
    smooth: bool = True
    """If not, it is the nearest failure found at an edge or a jump, and its gradient points home."""

    @property
    def direction(self) -> Array:
        """The unit vector towards failure."""
        return np.asarray(-self.gradient / np.linalg.norm(self.gradient))

    @property
    def beta(self) -> float:
        return float(self.direction @ self.scores)


def _linearised(margin: Margin, scores: Array) -> tuple[float, Array]:
    steps = GRADIENT_STEP * np.eye(len(scores))
    values = margin(scores[:, None] + np.hstack([0 * steps[:, :1], steps, -steps]))
    ahead, behind = np.split(values[1:], 2)
    return float(values[0]), (ahead - behind) / (2 * GRADIENT_STEP)


def design_point(margin: Margin, start: Array) -> DesignPoint:
    """Hasofer, Lind, Rackwitz and Fiessler's iteration, with a line search on a merit function."""
    scores, shares, value = start, 0.5 ** np.arange(7), 1.0
    least, since = np.inf, 0
    for iteration in range(ITERATIONS):
        value, gradient = _linearised(margin, scores)
        slope = float(np.linalg.norm(gradient))
        if not np.isfinite(slope + value):
            raise NotConverged("the search met inputs for which there is no result")
        if slope < 1e-10 and iteration == 0:  # flat here: look further out
            probes = 2 * hypercube.stream(0, "probes").standard_normal((len(scores), 64))
            scores = probes[:, abs(margin(probes)).argmin()]
            continue
        if slope < 1e-10 or np.linalg.norm(scores) > FARTHEST:
            raise OutOfReach(bool(margin(np.zeros((len(scores), 1)))[0] > 0))
        point = DesignPoint(scores, gradient)
        aside = np.linalg.norm(scores - point.beta * point.direction)
        target = (point.beta + value / slope) * point.direction
        if abs(value) / slope < OFF_SURFACE and aside < OFF_NORMAL:
            return DesignPoint(target, gradient)
        step = target - scores
        if (left := float(np.linalg.norm(step))) < 0.9 * least:
            least, since = left, iteration
        elif iteration - since >= STALLED:
            break
        step *= min(1.0, LONGEST_STEP / left)
        trials = scores[:, None] + step[:, None] * shares
        penalty = 2 * (max(np.linalg.norm(scores), np.linalg.norm(scores + step)) + 1) / slope
        merits = (trials**2).sum(axis=0) / 2 + penalty * abs(margin(trials))
        scores = trials[:, np.nan_to_num(merits, nan=np.inf).argmin()]
    raise NotConverged("the search for the design point did not converge")


def breitung(margin: Margin, point: DesignPoint) -> float:
    """The index after Breitung's correction for the curvatures at the design point."""
    tangents = np.linalg.svd(point.direction[None])[2][1:]
    if not len(tangents):
        return point.beta
    first, second = tangents[:, None], tangents[None, :]
    offsets = np.array([first + second, first - second, second - first, -first - second])
    values = margin(
        point.scores[:, None] + CURVATURE_STEP / 2 * offsets.reshape(-1, len(point.scores)).T
    )
    bends = np.array([1, -1, -1, 1]) @ values.reshape(4, -1) / CURVATURE_STEP**2
    curvatures = np.linalg.eigvalsh(bends.reshape(len(tangents), -1)) / np.linalg.norm(
        point.gradient
    )
    factors = 1 + point.beta * curvatures
    if factors.min() < 0.05 or (tail := ndtr(-abs(point.beta)) / np.sqrt(factors.prod())) >= 1:
        raise NotConverged("the limit state is too curved at the design point for SORM")
    return float(-np.copysign(1, point.beta) * ndtri(tail))
