"""A strategy's corrosion: when it reaches each limit state, and its damage over time."""

from dataclasses import dataclass
from math import inf

import numpy as np
from scipy.special import ndtr

from fem.arrays import Array
from repair.damage.limit_states import Damage, LimitState, first_time
from sampling.estimates import Chance, finite
from studies.solving.evaluation import Evaluation

FEWEST_FAILURES = 10
"""A service life is given only where so many samples lie below it."""


@dataclass(frozen=True)
class StateLife:
    """A time is None if it is not within the service life. The chances need sampling."""

    at_mean: float | None
    target_beta: float
    service_life: float | None
    """At the target; it holds only if `resolved`."""
    resolved: bool
    reached: Chance | None
    peak: Chance | None


@dataclass(frozen=True)
class Course:
    """One measure of damage over time. `mean` and `cov` are over the samples."""

    at_mean: Array
    mean: Array | None = None
    cov: Array | None = None

    @property
    def expected(self) -> Array:
        return self.at_mean if self.mean is None else self.mean


def state_lives(one: Evaluation) -> dict[LimitState, StateLife]:
    """Empty without a corrosion current."""
    case = one.case.tables
    if not case.rusting:
        return {}
    targets = case.rusting.target_beta
    return {s: _state_life(one, s, getattr(targets, s).value) for s in case.limit_states}


def _state_life(one: Evaluation, state: LimitState, beta: float) -> StateLife:
    at_mean = finite(first_time(one.problem, one.history, state)[0])
    if not (outcomes := one.outcomes):
        return StateLife(at_mean, beta, None, False, None, None)
    share, times = float(ndtr(-beta)), outcomes.per_sample[state]
    resolved = bool(share * outcomes.samples >= FEWEST_FAILURES)
    return StateLife(
        at_mean,
        beta,
        finite(np.quantile(times, share, method="inverted_cdf")) if resolved else None,
        resolved,
        reached=Chance.of(np.mean(times < inf), outcomes.samples),
        peak=Chance.of(outcomes.past(state)[1:].max(), outcomes.samples),
    )


def courses(one: Evaluation) -> dict[str, Course]:
    """At the evaluation's `rows`, by the names of `Damage.measures`. Empty without a corrosion current."""
    if not one.problem.member.corrosion:
        return {}
    found = {}
    for name, values in Damage(one.problem, one.history).measures(one.rows[:, None]).items():
        found[name] = Course(values[:, 0])
        if one.outcomes:
            mean, square = one.outcomes.means[name]
            sd = np.sqrt(np.maximum(square - mean**2, 0))
            found[name] = Course(values[:, 0], mean, sd / np.where(mean > 0, mean, np.nan))
    return found
