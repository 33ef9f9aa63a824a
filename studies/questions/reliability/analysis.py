"""The reliability of one strategy, through the model function."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from math import inf
from typing import Literal

import numpy as np
from scipy.special import ndtr

from fem.arrays import Array
from fem.shape import Resolution
from repair.accuracy import FINEST, first_resolution
from repair.damage.limit_states import Criterion, LimitState, smooth_margin
from repair.history import simulate
from repair.problem import Problem
from repair.strategy import SAME_TIME
from sampling import form
from sampling.driver import Driver, chunks
from sampling.form import DesignPoint, Margin
from studies.inputs.case.checked import CheckedCase
from studies.inputs.errors import InputError
from studies.solving import model
from studies.solving.draws import Draws, Space, physical_variables
from studies.solving.outcomes import chunk_size

Method = Literal["form", "sorm", "importance"]
SMOOTHNESS = 3.0
"""A slab is solved so much more finely than for sampling, since gradients are taken."""
ALIGNED = 0.95
"""Design points whose directions have a cosine over this are one way to fail."""
NEGLIGIBLE = 0.02


@dataclass(frozen=True)
class Question:
    method: Method
    state: LimitState
    criterion: Criterion
    samples: int


@dataclass(frozen=True)
class Estimate:
    time: float
    beta: float
    point: DesignPoint
    rivals: tuple[DesignPoint, ...]
    """Other ways to fail that matter, which only sampling counts."""
    standard_error: float | None = None
    """Of the probability, where it was sampled."""

    @property
    def probability(self) -> float:
        return float(ndtr(-self.beta))


class Analysis:
    """Each search starts from the last design point."""

    def __init__(
        self, case: CheckedCase, strategy: str, question: Question, driver: Driver
    ) -> None:
        self.case, self.strategy, self.question, self.driver = case, strategy, question, driver
        self.space = Space(case.tables, physical_variables(case.tables, strategy, question.state))
        if not self.space.variables:
            raise InputError(
                case.source, "no input is a distribution, so there is no probability. Give some."
            )
        self.at_mean = model.problems(case, Draws(), [strategy])[strategy]
        first = first_resolution(self.at_mean, case.tables.solver.accuracy.value)
        self._resolution = first.finer(SMOOTHNESS if first.finest == FINEST else 1.3)
        self.start = np.zeros(len(self.space.variables))
        self.solves = 0
        member = self.at_mean.member
        past = np.r_[np.arange(-1, member.exposure.start, -1), [t for t, _ in member.past_repairs]]
        self._past = np.unique(past) if member.past_repairs and not member.profile else np.empty(0)
        """Times before today at which the steel may have been at its worst."""

    def form(self, time: float) -> Estimate:
        """Raises `form.NotConverged`."""
        points = list(self._cycle_points(time))
        try:
            points.append(
                self._search(partial(self._margin, self.question, time, self._resolution))
            )
        except form.NotConverged:  # it has kinks where one cycle takes over from another
            if not points:
                raise
        first, *others = sorted(points, key=lambda point: point.beta)
        rivals: list[DesignPoint] = []
        for point in others if first.beta > 0 else ():
            apart = all(point.direction @ known.direction < ALIGNED for known in (first, *rivals))
            if apart and ndtr(-point.beta) > NEGLIGIBLE * ndtr(-first.beta):
                rivals.append(point)
        self.start = first.scores
        return Estimate(time, first.beta, first, tuple(rivals))

    def _search(self, margin: Margin) -> DesignPoint:
        try:
            return form.design_point(margin, self.start)
        except form.NotConverged:
            if not self.start.any():
                raise
            return form.design_point(margin, 0 * self.start)

    def _cycle_points(self, time: float) -> Iterator[DesignPoint]:
        """A repair with inputs of its own gives its cycles design points of their own."""
        repairs = [float(t) for t in self.at_mean.strategy.times if t < time - SAME_TIME]
        own = any(v.path[0] in ("materials", "strategies") for v in self.space.variables)
        if not (repairs and own and self.question.criterion == "p_initiated"):
            return
        question = replace(self.question, criterion="p_exceeded")
        longest = np.argsort(np.diff([0, *repairs, time]))[-1]
        for end in {repairs[0], repairs[-1], time, [*repairs, time][longest]}:
            with suppress(form.OutOfReach):
                yield self._search(partial(self._margin, question, end, self._resolution))

    def index(self, time: float) -> float:
        """FORM's, or infinity where the limit state is out of reach."""
        try:
            return self.form(time).beta
        except form.OutOfReach as far:
            return inf if far.safe else -inf

    def estimate(self, time: float) -> Estimate:
        found, margin = (
            self.form(time),
            partial(self._margin, self.question, time, self._resolution),
        )
        if self.question.method == "sorm":
            return replace(found, beta=form.breitung(margin, found.point))
        if self.question.method == "importance":
            seed = self.case.tables.sampling.seed
            beta, error = form.importance(
                margin, (found.point, *found.rivals), self.question.samples, seed
            )
            return replace(found, beta=beta, standard_error=error)
        return found

    def mesh_error(self, estimate: Estimate) -> float:
        """How far the index would move on an exact solver, from one solve twice as finely."""
        scores = estimate.point.scores[:, None]
        coarse, fine = (
            self._margin(self.question, estimate.time, self._resolution.finer(k), scores)[0]
            for k in (1, 2)
        )
        return float(4 / 3 * abs(fine - coarse) / np.linalg.norm(estimate.point.gradient))

    def _margin(
        self, question: Question, time: float, resolution: Resolution, scores: Array
    ) -> Array:
        try:
            problems = model.problems(self.case, self.space.draws(scores), [self.strategy])
        except InputError as error:
            raise form.NotConverged(
                f"it met impossible geometry ({error.faults[0].key}); bound the inputs"
            ) from None
        problem = problems[self.strategy].until(time)
        problem = replace(problem, times=np.r_[self._past, problem.times])
        self.solves += problem.samples
        parts = chunks(problem.samples, chunk_size(problem))
        if len(parts) == 1:
            return _solve(problem, resolution, question)
        tasks = [(problem.only(part), resolution, question) for part in parts]
        return np.concatenate(list(self.driver.map(_solve, tasks, len(tasks))))


def _solve(problem: Problem, resolution: Resolution, question: Question) -> Array:
    return smooth_margin(problem, simulate(problem, resolution), question.state, question.criterion)
