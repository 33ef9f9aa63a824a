"""A reliability index, with its design points in the inputs' own units."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from sampling.estimates import Z_95
from sampling.form import DesignPoint, NotConverged
from studies.inputs.case.keys import dotted
from studies.questions.reliability.analysis import Analysis, Estimate
from studies.questions.reliability.mixture import Mixed
from studies.solving.draws import Space
from studies.solving.spots import Kind

MESH_WARNING = 0.03
COV_WARNING = 0.1
LOW, HIGH = 1.15, 1.4
"""Factors by which FORM's or SORM's probability may be too low, or too high, without a warning."""
FAR = 0.2
"""With an index that is out by more than this, they do not hold."""


@dataclass(frozen=True)
class DesignInput:
    """One input at a design point, in `unit`."""

    key: str
    value: float
    mean: float
    unit: str
    importance: float


@dataclass(frozen=True)
class Way:
    """One way to fail. `share` is what it adds to FORM's probability."""

    beta: float
    share: float
    design_point: list[DesignInput]


@dataclass(frozen=True)
class Index:
    """`cov` and `bounds` are of its probability, where that was sampled."""

    beta: float
    probability: float
    form_beta: float
    mesh_error: float | None
    ways: list[Way]
    cov: float | None
    bounds: tuple[float, float] | None
    sampled: float | None
    """The probability from draws around the design points, where that is clearly another."""
    by_spot: dict[Kind, float]
    """With cracks: the probability in a spot of each kind."""

    def doubts(self) -> Iterator[str]:
        if self.sampled is not None:
            yield (
                f"the limit state is curved, so this probability is too "
                f"{'low' if self.sampled > self.probability else 'high'}: draws around the design "
                f"point give about {self.sampled:.2g}. Use --method importance."
            )
        if self.mesh_error and self.mesh_error > MESH_WARNING:
            yield f'the mesh moves the index by about {self.mesh_error:.2f}. Set solver.accuracy = "fine".'
        if self.cov and self.cov > COV_WARNING:
            yield f"the probability has a cov of {self.cov:.2f}. Use more samples."


def index_of(analysis: Analysis, estimate: Estimate) -> Index:
    """Raises `NotConverged` where the limit state is too curved for the method."""
    space, probability = analysis.subject.space, estimate.probability
    near, gap = analysis.sampled_near(estimate) or (estimate.beta, 0.0)
    if abs(gap) > FAR:
        raise NotConverged(
            f"the limit state is too curved, for it gives {probability:.3g} where draws around the "
            f"design point give {ndtr(-near):.2g}"
        )
    close = 1 / HIGH <= ndtr(gap - estimate.beta) / probability <= LOW
    sampled = None if close else float(ndtr(-near))
    ways = [Way(point.beta, share, _inputs(space, point)) for point, share in estimate.ways]
    cov = bounds = None
    if (error := estimate.standard_error) is not None:
        cov = error / probability
        bounds = max(probability - Z_95 * error, 0.0), min(probability + Z_95 * error, 1.0)
    mesh_error = analysis.mesh_error(estimate)
    by_spot = estimate.chances if isinstance(estimate, Mixed) else {}
    return Index(
        estimate.beta,
        probability,
        estimate.form_beta,
        mesh_error,
        ways,
        cov,
        bounds,
        sampled,
        by_spot,
    )


def _inputs(space: Space, point: DesignPoint) -> list[DesignInput]:
    values, inputs = space.draws(point.scores[:, None]), []
    shares = np.linalg.solve(space.factor.T, point.direction) ** 2  # on the correlated scores
    for variable, share in zip(space.variables, shares / shares.sum(), strict=True):
        given = variable.given
        value, mean = (float(given.shown(v)) for v in (np.ravel(values(given))[0], given.value))
        inputs.append(DesignInput(dotted(variable.path), value, mean, given.unit, float(share)))
    return inputs
