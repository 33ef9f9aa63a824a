"""One strategy as a function of standard normal scores, through the model function."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

import numpy as np

from fem.arrays import Array, Mask, select
from fem.shape import Resolution
from repair.damage.limit_states import Criterion, LimitState, exceeded, first_time, smooth_margin
from repair.history import simulate
from repair.problem import Problem
from sampling.driver import Driver
from studies.inputs.case.checked import CheckedCase
from studies.inputs.errors import InputError
from studies.solving.draws import Draws, Space, physical_variables
from studies.solving.model.shapes import clashes
from studies.solving.outcomes import in_chunks
from studies.solving.problems import problems

Method = Literal["form", "sorm", "importance"]


@dataclass(frozen=True)
class Question:
    method: Method
    state: LimitState
    criterion: Criterion
    samples: int

    @property
    def ever(self) -> bool:
        return self.criterion == "p_initiated"


class Subject:
    """A draw whose geometry is impossible gives NaN; `clash` then names a key at fault."""

    def __init__(self, case: CheckedCase, strategy: str, state: LimitState, driver: Driver) -> None:
        self.case, self.strategy, self.state, self.driver = case, strategy, state, driver
        self.space = Space(
            case.tables, physical_variables(case.tables, strategy, state, patched=False)
        )
        if not self.space.variables:
            raise InputError(
                case.source, "no input is a distribution, so there is no probability. Give some."
            )
        self.at_mean = problems(case, Draws(), [strategy])[strategy].unpatched()
        self.solves, self.clash = 0, ""

    @property
    def is_section(self) -> bool:
        return self.at_mean.member.is_section

    @property
    def has_one_way(self) -> bool:
        """Whether one thing only comes in, evenly: then it fails in one way."""
        member, busy = self.at_mean.member, self.at_mean.works or self.at_mean.successors
        uneven = member.profile or member.exposure.course or self.is_section
        uneven = uneven or (member.salted and member.carbonates)
        return self.state == "initiation" and not (busy or uneven)

    def margin(
        self, criterion: Criterion, time: float, resolution: Resolution, scores: Array
    ) -> Array:
        self.solves += scores.shape[1]
        solve = partial(_margin, self.state, criterion, resolution)
        return self._solved(solve, np.array([time]), scores).ravel()

    def failures(
        self, criterion: Criterion, times: Array, resolution: Resolution, scores: Array
    ) -> tuple[Mask, Mask]:
        """Counted as `run` counts them, as [time, sample]; and the draws that are impossible."""
        found = self._solved(partial(_failed, self.state, criterion, resolution), times, scores)
        return found > 0, np.isnan(found[0])

    def _solved(self, solve: Callable[[Problem], Array], times: Array, scores: Array) -> Array:
        draws, possible = self.space.draws(scores), np.ones(scores.shape[1], dtype=bool)
        for clash in clashes(self.case.tables, draws, [self.strategy]):
            possible, self.clash = possible & ~np.asarray(clash.impossible), clash.key
        found, rows = np.full((len(times), len(possible)), np.nan), np.flatnonzero(possible)
        if not len(rows):
            return found
        draws = Draws(len(rows), {key: select(of, rows) for key, of in draws.values.items()})
        whole = problems(self.case, draws, [self.strategy])[self.strategy]
        problem = replace(whole.unpatched().until(float(times[-1])), times=times)
        tasks = [(part,) for part in in_chunks(problem)]
        parts = self.driver.map(solve, tasks, len(tasks)) if len(tasks) > 1 else [solve(problem)]
        found[:, rows] = np.hstack(list(parts))
        return found


def _margin(
    state: LimitState, criterion: Criterion, resolution: Resolution, problem: Problem
) -> Array:
    return smooth_margin(problem, simulate(problem, resolution), state, criterion)[None]


def _failed(
    state: LimitState, criterion: Criterion, resolution: Resolution, problem: Problem
) -> Array:
    history = simulate(problem, resolution)
    if criterion == "p_initiated":
        return np.asarray(first_time(problem, history, state) <= problem.times[:, None], float)
    return exceeded(problem, history, state).astype(float)
