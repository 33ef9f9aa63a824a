"""One strategy's entry in the summary."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fem.arrays import Array
from sampling.estimates import Z_95
from sampling.form import NotConverged, OutOfReach
from studies.inputs.case.keys import dotted
from studies.questions.reliability import targets
from studies.questions.reliability.analysis import Analysis, Answer

MESH_WARNING = 0.03
COV_WARNING = 0.1
METHODS_APART = 0.3


@dataclass
class Finding:
    summary: dict[str, Any]
    times: Array
    betas: Array
    warnings: list[str] = field(default_factory=list)


def find(analysis: Analysis, time: float, target: float | None, in_full: bool = True) -> Finding:
    """At `time`, or else when `target` is reached. In brief, there is no curve and no least cover."""
    keys = (
        "beta",
        "probability",
        "time_yr",
        "form_beta",
        "probability_cov",
        "probability_low",
        "probability_high",
    )
    summary: dict[str, Any] = dict.fromkeys((*keys, "least_cover_mm", "beta_error")) | {
        "design_point": {}
    }
    found, answer = Finding(summary, np.empty(0), np.empty(0)), None
    try:
        if target is None:
            summary["time_yr"], answer = time, analysis.answer(time)
        else:
            found.times, found.betas = targets.curve(analysis, 12 if in_full else 2)
            summary["time_yr"], answer = targets.time_to(analysis, target, found.times, found.betas)
        summary |= _described(analysis, answer)
        found.warnings += _doubts(summary)
        if answer.rivals and analysis.question.method != "importance":
            found.warnings.append(
                "it can fail both before and after a repair, and this method counts only the likelier "
                "way, so the probability is too low. Use --method importance."
            )
    except NotConverged as stop:
        remedy = "" if isinstance(stop, OutOfReach) else " Use run, with enough samples."
        found.warnings.append(f"there is no result: {stop}.{remedy}")
    summary |= {"converged": answer is not None, "solves": analysis.solves}
    if in_full and target is None:
        found.times, found.betas = targets.curve(analysis)
    if missed := int(np.isnan(found.betas).sum()):
        found.warnings.append(
            f"the search did not converge at {missed} times, which the curve leaves out."
        )
    if in_full and target is not None and not analysis.case.tables.existing:
        worst = (
            time
            if np.isnan(found.betas).all() or analysis.question.criterion == "p_initiated"
            else float(found.times[np.nanargmin(found.betas)])
        )
        try:
            summary["least_cover_mm"] = 1000 * targets.least_cover(analysis, target, worst)
        except NotConverged as stop:
            found.warnings.append(f"no least cover was found: {stop}.")
    return found


def _described(analysis: Analysis, answer: Answer) -> dict[str, Any]:
    space, point = analysis.space, answer.point
    values = space.draws(point.scores[:, None])
    shares = np.linalg.solve(space.factor.T, point.direction) ** 2  # on the correlated scores
    inputs = {}
    for variable, share in zip(space.variables, shares / shares.sum(), strict=True):
        given = variable.given
        scale, offset, unit = given.spec.dimension.display(given.basis)
        inputs[dotted(variable.path)] = {
            "value": (float(np.ravel(values(given))[0]) - offset) / scale,
            "mean": (given.value - offset) / scale,
            "unit": unit,
            "importance": float(share),
        }
    found = {
        "beta": answer.beta,
        "probability": answer.probability,
        "form_beta": point.beta,
        "beta_error": analysis.mesh_error(answer),
        "design_point": inputs,
    }
    if (error := answer.standard_error) is not None:
        found |= {
            "probability_cov": error / answer.probability,
            "probability_low": max(answer.probability - Z_95 * error, 0.0),
            "probability_high": min(answer.probability + Z_95 * error, 1.0),
        }
    return found


def _doubts(summary: dict[str, Any]) -> Iterator[str]:
    if (error := summary["beta_error"]) > MESH_WARNING:
        yield f'the mesh moves the index by about {error:.2f}. Set solver.accuracy = "fine".'
    if (cov := summary["probability_cov"] or 0) > COV_WARNING:
        yield f"the probability has a cov of {cov:.2f}. Use more samples."
    if abs(summary["beta"] - summary["form_beta"]) > METHODS_APART:
        yield (
            "this is far from FORM's index, so the limit state is very curved or has several design "
            "points. Check it with run."
        )
