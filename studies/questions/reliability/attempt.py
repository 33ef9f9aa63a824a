"""One try at an answer, and what its check holds against it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from fem.arrays import Array
from sampling.form import NotConverged, OutOfReach
from studies.questions.reliability import targets
from studies.questions.reliability.analysis import Analysis
from studies.questions.reliability.check import Check, check
from studies.questions.reliability.index import Index, index_of


@dataclass(frozen=True)
class Attempt:
    """`fault` says why its index is not to be given; the check suggests searching at `again_at`."""

    analysis: Analysis
    index: Index | None
    when: float | None
    at: float
    solves: int
    times: Array
    betas: Array
    check: Check
    fault: str | None
    again_at: float | None


def by_sampling(analysis: Analysis, checked: Check, time: float) -> Analysis:
    """It searches again at this time, and at those where the check sees more failures than FORM."""
    question = replace(analysis.question, method="importance")
    kept = {
        t: one
        for t, one in analysis.found.items()
        if t != time and not checked.is_under(t, one.beta)
    }
    return type(analysis)(
        analysis.subject, question, analysis.resolution, checked.hints(time), kept
    )


def attempt(
    analysis: Analysis, time: float, target: float | None, steps: int, more: Sequence[float] = ()
) -> Attempt:
    subject, start = analysis.subject, analysis.subject.solves
    if target is None:
        with suppress(NotConverged):
            analysis.form(time)
    before_curve = subject.solves
    times, betas = targets.curve(analysis, steps, more)  # first: what fails earlier counts later
    start += (subject.solves - before_curve) * (target is None)
    when: float | None = time
    try:
        if target is None:
            estimate = analysis.estimate(time)
        else:
            when, estimate = targets.time_to(analysis, target, times, betas)
        solves, index = subject.solves - start, index_of(analysis, estimate)
    except NotConverged as stop:
        solves, checked = subject.solves - start, check(analysis, np.r_[times, time], 3.0, None)
        hopeless = isinstance(stop, OutOfReach) and not 0 < checked.chance(time).share < 1
        fault = (str(stop), None) if hopeless else (f"{stop}; {_gives(checked, time)}", time)
        return Attempt(analysis, None, None, time, solves, times, betas, checked, *fault)
    at = estimate.time
    checked = check(analysis, np.r_[times, at], index.beta, index.mesh_error)
    against = contradiction(checked, index, at, target, inf if when is None else when)
    return Attempt(analysis, index, when, at, solves, times, betas, checked, *against)


def contradiction(
    checked: Check, index: Index, at: float, target: float | None, until: float
) -> tuple[str | None, float | None]:
    """What the check holds against an index, or against a target's holding `until` then; and when."""
    if not checked.agrees(at, index.beta):
        return f"it gives {index.probability:.3g}, but {_gives(checked, at)}", at
    if target is not None and (earlier := checked.first_under(target, until)) is not None:
        return (
            f"it misses that the index is under {target:g} earlier: {_gives(checked, earlier)}",
            earlier,
        )
    return None, None


def _gives(checked: Check, time: float) -> str:
    chance = checked.chance(time)
    return (
        f"an independent sample gives a probability of {chance.low:.2g} to {chance.high:.2g} in year "
        f"{time:.3g}"
    )
