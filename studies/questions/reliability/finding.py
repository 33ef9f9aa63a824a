"""What is found of one strategy."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fem.arrays import Array
from sampling.estimates import Z_95
from sampling.form import NotConverged, OutOfReach
from studies.inputs.case.keys import dotted
from studies.questions.reliability import targets
from studies.questions.reliability.analysis import Analysis, Estimate

MESH_WARNING = 0.03
COV_WARNING = 0.1
METHODS_APART = 0.3


@dataclass(frozen=True)
class DesignInput:
    """One input at the design point, in `unit`."""

    key: str
    value: float
    mean: float
    unit: str
    importance: float


@dataclass(frozen=True)
class Index:
    """A reliability index. `cov` and `bounds` are of its probability, where that was sampled."""

    beta: float
    probability: float
    form_beta: float
    mesh_error: float
    design_point: list[DesignInput]
    cov: float | None
    bounds: tuple[float, float] | None


@dataclass(frozen=True)
class Finding:
    index: Index | None
    """None if the search did not converge."""
    time: float | None
    """That of the index; None also if the target is never reached."""
    least_cover_mm: float | None
    solves: int
    times: Array
    betas: Array
    """FORM's, at each of `times`."""
    warnings: list[str]


def find(analysis: Analysis, time: float, target: float | None, in_full: bool = True) -> Finding:
    """At `time`, or else when `target` is reached. In brief, there is no curve and no least cover."""
    times, betas = np.empty(0), np.empty(0)
    when: float | None = time
    index, cover = None, None
    warnings: list[str] = []
    try:
        if target is None:
            estimate = analysis.estimate(time)
        else:
            times, betas = targets.curve(analysis, 12 if in_full else 2)
            when, estimate = targets.time_to(analysis, target, times, betas)
        index = _index(analysis, estimate)
        warnings += _doubts(index)
        if estimate.rivals and analysis.question.method != "importance":
            warnings.append(
                "it can fail both before and after a repair, and this method counts only the likelier "
                "way, so the probability is too low. Use --method importance."
            )
    except NotConverged as stop:
        remedy = "" if isinstance(stop, OutOfReach) else " Use run, with enough samples."
        warnings.append(f"there is no result: {stop}.{remedy}")
    solves = analysis.solves
    if in_full and target is None:
        times, betas = targets.curve(analysis)
    if missed := int(np.isnan(betas).sum()):
        warnings.append(
            f"the search did not converge at {missed} times, which the curve leaves out."
        )
    if in_full and target is not None and not analysis.case.tables.existing:
        at_end = np.isnan(betas).all() or analysis.question.criterion == "p_initiated"
        worst = time if at_end else float(times[np.nanargmin(betas)])
        try:
            cover = 1000 * targets.least_cover(analysis, target, worst)
        except NotConverged as stop:
            warnings.append(f"no least cover was found: {stop}.")
    return Finding(index, when if index else None, cover, solves, times, betas, warnings)


def _index(analysis: Analysis, estimate: Estimate) -> Index:
    space, point, probability = analysis.space, estimate.point, estimate.probability
    values = space.draws(point.scores[:, None])
    shares = np.linalg.solve(space.factor.T, point.direction) ** 2  # on the correlated scores
    inputs = []
    for variable, share in zip(space.variables, shares / shares.sum(), strict=True):
        given = variable.given
        value, mean = (float(given.shown(v)) for v in (np.ravel(values(given))[0], given.value))
        inputs.append(DesignInput(dotted(variable.path), value, mean, given.unit, float(share)))
    cov = bounds = None
    if (error := estimate.standard_error) is not None:
        cov = error / probability
        bounds = max(probability - Z_95 * error, 0.0), min(probability + Z_95 * error, 1.0)
    return Index(
        estimate.beta, probability, point.beta, analysis.mesh_error(estimate), inputs, cov, bounds
    )


def _doubts(index: Index) -> Iterator[str]:
    if index.mesh_error > MESH_WARNING:
        yield f'the mesh moves the index by about {index.mesh_error:.2f}. Set solver.accuracy = "fine".'
    if index.cov and index.cov > COV_WARNING:
        yield f"the probability has a cov of {index.cov:.2f}. Use more samples."
    if abs(index.beta - index.form_beta) > METHODS_APART:
        yield (
            "this is far from FORM's index, so the limit state is very curved or has several design "
            "points. Check it with run."
        )
