"""The curve of the index over time; when it falls to a target; and the cover that prevents that."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from math import exp, inf, isnan, log

import numpy as np

from fem.arrays import Array
from sampling.form import FARTHEST, NotConverged
from studies.inputs.errors import InputError
from studies.questions.reliability.analysis import Analysis, Estimate
from studies.questions.reliability.subject import Subject

EARLIEST = 1e-4
"""Years: about an hour."""
CORRECTIONS = 5
CLOSE = {"form": inf, "sorm": 0.001, "importance": 0.01}


class NoCover(NotConverged):
    """The search has left the covers that the case allows."""


def curve(analysis: Analysis, steps: int, more: Sequence[float] = ()) -> tuple[Array, Array]:
    """Times, and FORM's index at each; NaN where the search did not converge. None without steps."""
    if not steps:
        return np.empty(0), np.empty(0)
    problem, ever = analysis.subject.at_mean, analysis.question.ever
    life, repairs = problem.member.service_life, np.array(problem.repair_times[:steps], float)
    after = repairs + life / 100 * (not ever)
    times: Array = np.unique(
        np.round(np.r_[life * np.linspace(0, 1, steps + 1) ** 2, repairs, after, more], 9)
    )
    times = times[(times > 0) & (times <= life)]
    betas = np.full(len(times), np.nan)
    for k in reversed(range(len(times))):
        with suppress(NotConverged):
            betas[k] = analysis.index(float(times[k]))
    return times, np.where(np.isnan(betas), betas, np.fmin.accumulate(betas)) if ever else betas


def _root(index: Callable[[float], float], target: float, low: float, high: float) -> float:
    from scipy.optimize import brentq

    def miss(logarithm: float) -> float:
        return float(np.clip(index(exp(logarithm)), -FARTHEST, FARTHEST)) - target

    return exp(brentq(miss, log(low), log(high), xtol=2e-4))


def _corrected(
    search: Callable[[float], tuple[float, Estimate, bool]], target: float, close: float
) -> tuple[float, Estimate, bool]:
    """Search with FORM, then move its target by what the chosen method adds, and search again."""
    aim = target
    for _ in range(CORRECTIONS):
        found, estimate, at_end = search(aim)
        if abs(estimate.beta - target) <= close or (
            at_end and (estimate.beta > target) == (estimate.form_beta > aim)
        ):
            return found, estimate, at_end
        aim = target - (estimate.beta - estimate.form_beta)
    raise NotConverged("the search for the target index did not settle")


def time_to(
    analysis: Analysis, target: float, times: Array, betas: Array
) -> tuple[float | None, Estimate]:
    """None if the index stays above the target, with the estimate at the end of the service life."""

    def search(aim: float) -> tuple[float, Estimate, bool]:
        below = np.flatnonzero(betas <= aim)
        if not len(below):
            if isnan(betas[-1]):
                raise NotConverged("the search at the end of the service life did not converge")
            return inf, analysis.estimate(float(times[np.nanargmin(betas)])), True
        high = float(times[below[0]])
        low = float(times[below[0] - 1]) if below[0] else high / 4
        while analysis.index(low) <= aim:
            if low < EARLIEST:
                return 0.0, analysis.estimate(low), True
            low, high = low / 4, low
        time = _root(analysis.index, aim, low, high)
        return time, analysis.estimate(time), False

    time, estimate, _ = _corrected(search, target, CLOSE[analysis.question.method])
    return (time if time < inf else None), estimate


def least_cover(analysis: Analysis, target: float, time: float) -> tuple[Analysis, Estimate]:
    """With the mean cover that just holds the target, its cov or sd as written. Raises `NotConverged`."""
    subject = analysis.subject
    cover = subject.case.tables.member.cover
    key = "member.cover.mean" if isinstance(cover.written, dict) else "member.cover"
    last, existing = analysis, subject.case.tables.existing
    if existing and existing.damaged_share:
        raise NoCover("existing.damaged_share is of this structure, with the cover that it has")

    def with_cover(metres: float) -> Analysis:
        nonlocal last
        try:
            case = subject.case.with_values({key: f"{1000 * metres:.9g} mm"})
        except InputError as error:
            held = "every" if metres < cover.value else "no"
            shown = subject.case.display.system.length.text
            raise NoCover(
                f"{held} cover tried from {shown(cover.value)} to {shown(metres)} holds the "
                f"target, and there the case becomes impossible ({error.faults[0].key})"
                + (subject.state == "capacity")
                * ". More cover also shortens the bars' lever arm"
            ) from None
        other = Subject(case, subject.strategy, subject.state, subject.driver)
        changed = type(analysis)(other, analysis.question, analysis.resolution, analysis.hints)
        changed.start_from(last)
        last = changed
        return changed

    def search(aim: float) -> tuple[float, Estimate, bool]:
        near, enough = cover.value, with_cover(cover.value).index(time) >= aim
        while (with_cover(far := near * (0.87 if enough else 1.15)).index(time) >= aim) == enough:
            near = far
        found = _root(
            lambda metres: with_cover(metres).index(time), aim, min(near, far), max(near, far)
        )
        return found, with_cover(found).estimate(time), False

    estimate = _corrected(search, target, CLOSE[analysis.question.method])[1]
    return last, estimate
