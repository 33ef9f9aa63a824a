"""When each repair of a strategy is made."""

from dataclasses import dataclass

import numpy as np

from sampling.estimates import Chance, Percentiles
from studies.solving.evaluation import Evaluation
from studies.solving.outcomes import FOLLOWED_REPAIRS


@dataclass(frozen=True)
class Timing:
    """`made` needs sampling; `times` is for the first few repairs only."""

    number: int
    at_mean: float | None
    made: Chance | None
    times: Percentiles | None


def timings(one: Evaluation) -> list[Timing]:
    """One for each repair at mean values, and for the first few of any sample."""
    outcomes, at_mean, found = one.outcomes, one.repair_times, []
    most = min(int(outcomes.per_sample["repairs"].max()), FOLLOWED_REPAIRS) if outcomes else 0
    for k in range(max(len(at_mean), most)):
        made = times = None
        if outcomes:
            made = Chance.of(np.mean(outcomes.per_sample["repairs"] > k), outcomes.samples)
            if k < FOLLOWED_REPAIRS:
                exact = Percentiles.of(outcomes.per_sample["repair_times"][:, k])
                times = Percentiles(*(t and round(t, 4) for t in (exact.p05, exact.p50, exact.p95)))
        found.append(Timing(k + 1, at_mean[k] if k < len(at_mean) else None, made, times))
    return found
