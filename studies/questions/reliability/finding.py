"""What is found of one strategy. No index is given that its check contradicts."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from fem.arrays import Array
from sampling.estimates import Chance
from sampling.form import NotConverged
from studies.outputs.words import listed
from studies.questions.reliability import targets
from studies.questions.reliability.analysis import Analysis
from studies.questions.reliability.attempt import Attempt, attempt, by_sampling, contradiction
from studies.questions.reliability.check import check
from studies.questions.reliability.index import Index, index_of
from studies.questions.reliability.subject import Method

MESH_GOAL = 0.01
"""An index whose mesh error is over twice this is found again on a finer mesh."""
NOTABLE = 0.1
"""Impossible draws are warned of if their chance is over this share of the probability."""


@dataclass(frozen=True)
class Finding:
    method: Method
    """That which gave the index: importance sampling takes over where another fails."""
    index: Index | None
    """None if none was found, or if the check contradicts it."""
    time: float | None
    """That of the index; None also if the target is never reached."""
    least_cover_mm: float | None
    solves: int
    times: Array
    betas: Array
    """FORM's, at each of `times`."""
    checks: list[Chance]
    """What the check's sample gives at each of `times`."""
    checked: Chance
    """And at the time of the index."""
    check_samples: int
    warnings: list[str]


def find(analysis: Analysis, time: float, target: float | None, in_full: bool = True) -> Finding:
    """At `time`, or else when `target` is reached. In brief, there is no curve and no least cover."""
    steps = 12 if in_full else 2 * (target is not None)
    found, warnings, asked = attempt(analysis, time, target, steps), [], analysis.question.method
    error = (found.index and found.index.mesh_error) or 0.0
    if error > 2 * MESH_GOAL and (finer := analysis.finer(error, MESH_GOAL)):
        found = attempt(finer, time, target, steps)
    if (fault := found.fault) and (again_at := found.again_at) is not None:
        found = attempt(
            by_sampling(found.analysis, found.check, again_at), time, target, steps, [again_at]
        )
        if not found.fault and asked != "importance":
            warnings.append(
                f"{asked.upper()} does not hold here: {fault}. The result is by importance sampling."
            )
    remedy = " Use run, with enough samples." * (found.again_at is not None)
    index, checks = None if found.fault else found.index, found.check
    warnings += [f"there is no result: {found.fault}.{remedy}"] * bool(found.fault)
    warnings += [
        *(index.doubts() if index else ()),
        *_impossible(found),
        *_off_curve(found, in_full),
    ]
    cover = None
    if in_full and target is not None and not analysis.subject.case.tables.existing:
        at_end = np.isnan(found.betas).all() or analysis.question.ever
        worst = time if at_end else float(found.times[np.nanargmin(found.betas)])
        try:
            cover = 1000 * _least_cover(found.analysis, target, worst, warnings)
        except NotConverged as stop:
            warnings.append(f"no least cover was found: {stop}.")
    return Finding(
        found.analysis.question.method if index else asked,
        index,
        found.when if index else None,
        cover,
        found.solves,
        found.times,
        found.betas,
        [checks.chance(t) for t in found.times],
        checks.chance(found.at),
        checks.samples,
        warnings,
    )


def _least_cover(analysis: Analysis, target: float, time: float, warnings: list[str]) -> float:
    """In metres. Raises `NotConverged`."""
    life, asked = analysis.subject.at_mean.member.service_life, analysis.question.method
    for _ in range(2):
        try:
            found, estimate = targets.least_cover(analysis, target, time)
            index = index_of(found, estimate)
        except NotConverged as stop:
            if isinstance(stop, targets.NoCover) or analysis.question.method == "importance":
                raise
            analysis = type(analysis)(
                analysis.subject,
                replace(analysis.question, method="importance"),
                analysis.resolution,
            )
            fault: str | None = str(stop)
            continue
        checked = check(found, np.array([time, life]), target, index.mesh_error)
        fault, again_at = contradiction(checked, index, time, target, inf)
        if again_at is None:
            warnings += [f"at the least cover, {text}" for text in index.doubts()]
            if analysis.question.method != asked:
                warnings.append(
                    f"{asked.upper()} does not hold at the least cover, which is by importance sampling."
                )
            return found.subject.case.tables.member.cover.value
        analysis = by_sampling(analysis, checked, again_at)
        time = time if analysis.question.ever else again_at
    raise NotConverged(f"at the cover that the search gave, {fault}")


def _impossible(found: Attempt) -> Iterator[str]:
    chance = found.check.draws.chance(found.check.impossible).share
    if chance > NOTABLE * (found.index.probability if found.index else 0.0):
        yield (
            f"with a chance of about {chance:.1g} the geometry is impossible "
            f"({found.analysis.subject.clash}), and that is not counted as failure. Give the inputs "
            '"lower" and "upper" bounds.'
        )


def _off_curve(found: Attempt, shown: bool) -> Iterator[str]:
    if missed := int(np.isnan(found.betas).sum()):
        yield f"the search did not converge at {missed} times, which the curve leaves out."
    pairs = zip(found.times.tolist(), found.betas.tolist(), strict=True)
    off = [f"{t:.3g}" for t, beta in pairs if not (np.isnan(beta) or found.check.agrees(t, beta))]
    if off and shown:
        yield (
            f"the independent sample contradicts FORM's curve in year {listed(off)}. Read the "
            "sample's bounds there, which are drawn and listed beside it."
        )
