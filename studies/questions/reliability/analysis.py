"""The ways in which one strategy fails at a time, and the index that they give together."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from math import exp, inf, pi, sqrt

import numpy as np
from scipy.special import ndtr

from fem.arrays import Array, Mask
from fem.shape import Resolution
from repair.accuracy import FINEST, first_resolution
from repair.damage.limit_states import Criterion
from repair.strategy import SAME_TIME
from sampling import form, modes
from sampling.form import DesignPoint, Margin
from sampling.wide import Wide
from studies.questions.reliability.subject import Question, Subject

SMOOTHNESS = 3.0
"""A slab is solved so much more finely than for sampling, since gradients are taken."""
SCOUTS, SECTION_SCOUTS, SCOUTING_SCALES = 1000, 200, (1.3, 2.0, 3.0)
NEAR_SAMPLES = 4000
NEGLIGIBLE = 0.02
"""A way to fail that adds less than this share of the probability is counted, but not named."""


@dataclass(frozen=True)
class Estimate:
    time: float
    beta: float
    form_beta: float
    points: list[DesignPoint]
    """One for each way to fail, the likeliest first."""
    standard_error: float | None = None
    """Of the probability, where it was sampled."""

    @property
    def probability(self) -> float:
        return float(ndtr(-self.beta))

    @cached_property
    def ways(self) -> list[tuple[DesignPoint, float]]:
        """The points that matter, and the share of FORM's probability that each adds."""
        added = modes.shares(self.points, [point.beta for point in self.points])
        shares = (added / added.sum()).tolist()
        return [pair for pair in zip(self.points, shares, strict=True) if pair[1] > NEGLIGIBLE]


class Analysis:
    """Each search starts from the last design points. `hints` are scores that were seen to fail, and
    `found` has FORM's estimates by time. `pinned` is a variable's place and the score that it is held at."""

    def __init__(
        self,
        subject: Subject,
        question: Question,
        resolution: Resolution | None = None,
        hints: Array | None = None,
        found: dict[float, Estimate] | None = None,
        pinned: tuple[int, float] | None = None,
    ) -> None:
        self.subject, self.question, self._pinned = subject, question, pinned
        first = first_resolution(subject.at_mean, subject.case.tables.solver.accuracy.value)
        self.resolution = resolution or first.finer(SMOOTHNESS if first.finest == FINEST else 1.3)
        self._origin = np.zeros(len(subject.space.variables))
        self.hints = np.empty((len(self._origin), 0)) if hints is None else hints
        self.starts: list[Array] = []
        self.found = found or {}
        self._cycles: dict[float, DesignPoint | None] = {}

    def finer(self, mesh_error: float, wanted: float) -> "Analysis | None":
        """On a mesh whose error in the index is about `wanted`; None if there is no room for one."""
        room = self.resolution.finest / self.resolution.refinement / (1 + self.subject.is_section)
        if (factor := min(sqrt(mesh_error / wanted), room)) < 1.2:
            return None
        return type(self)(self.subject, self.question, self.resolution.finer(factor), self.hints)

    @property
    def rough_resolution(self) -> Resolution:
        """For samples that only scout or check. Its error is four times as large."""
        return self.resolution.finer(0.5)

    def form(self, time: float) -> Estimate:
        """What has failed by an earlier time has failed by this one. Raises `form.NotConverged`."""
        if time not in self.found:
            points = self._design_points(time)
            beta = modes.series_index(points, [point.beta for point in points])
            self.found[time] = Estimate(time, beta, beta, points)
        counted = (
            one for t, one in self.found.items() if t == time or (t < time and self.question.ever)
        )
        return replace(min(counted, key=lambda one: one.beta), time=time)

    def index(self, time: float) -> float:
        """FORM's, or infinity where the limit state is out of reach."""
        try:
            return self.form(time).beta
        except form.OutOfReach as far:
            return inf if far.safe else -inf

    def estimate(self, time: float) -> Estimate:
        found, margin, method = self.form(time), self._margin(time), self.question.method
        if method == "importance":
            seed = self.subject.case.tables.sampling.seed
            beta, error = modes.importance(margin, found.points, self.question.samples, seed)
            return replace(found, beta=beta, standard_error=error)
        ways = [point for point, _ in found.ways]
        if not all(point.smooth for point in ways):
            raise form.NotConverged("the limit state has an edge or a jump, and no gradient there")
        if method == "sorm":
            betas = [
                form.breitung(margin, point) if any(point is way for way in ways) else point.beta
                for point in found.points
            ]
            return replace(found, beta=modes.series_index(found.points, betas))
        return found

    def sampled_near(self, estimate: Estimate) -> tuple[float, float] | None:
        """The index from a few draws around the design points, and by how much it is surely lower
        than this one, or higher if negative. None for an estimate that was sampled itself."""
        if estimate.standard_error is not None:
            return None
        count = SECTION_SCOUTS if self.subject.is_section else NEAR_SAMPLES
        beta, error = modes.importance(self._margin(estimate.time), estimate.points, count, 0)
        noise, gap = error * sqrt(2 * pi) * exp(beta**2 / 2), estimate.beta - beta
        return beta, gap - float(np.clip(gap, -1.5 * noise, 1.5 * noise))

    def mesh_error(self, estimate: Estimate) -> float | None:
        """How far the index would move on an exact solver, from solves twice as finely."""
        ways = [(point, share) for point, share in estimate.ways if point.smooth]
        if not ways:
            return None
        scores = np.column_stack([point.scores for point, _ in ways])
        criterion, time = self.question.criterion, estimate.time
        coarse, fine = (
            self.subject.margin(criterion, time, self.resolution.finer(k), self.held(scores))
            for k in (1, 2)
        )
        slopes = [np.linalg.norm(point.gradient) for point, _ in ways]
        return float(np.average(4 / 3 * abs(fine - coarse) / slopes, weights=[s for _, s in ways]))

    def held(self, scores: Array) -> Array:
        """With the pinned variable at its score."""
        if self._pinned:
            scores = scores.copy()
            scores[self._pinned[0]] = self._pinned[1]
        return scores

    def start_from(self, other: "Analysis") -> None:
        self.starts = other.starts

    def _margin(self, time: float, criterion: Criterion | None = None) -> Margin:
        asked = criterion or self.question.criterion
        return lambda scores: self.subject.margin(asked, time, self.resolution, self.held(scores))

    def _design_points(self, time: float) -> list[DesignPoint]:
        margin, points, stop = self._margin(time), list(self._cycle_points(time)), None
        for start in [*self.starts, self._origin]:
            if points and self.subject.has_one_way:
                break
            try:
                points.append(form.design_point(margin, start))
            except form.NotConverged as error:
                stop = error
        if not (isinstance(stop, form.OutOfReach) and not stop.safe and not points):
            points = modes.with_rivals(margin, points, self._suspects(time, modes.distinct(points)))
        if not points:
            assert stop
            raise stop
        self.starts = [point.scores for point in points[:3] if point.smooth]
        return points

    def _cycle_points(self, time: float) -> Iterator[DesignPoint]:
        """It may fail in any cycle between repairs: the first, the last two and the longest."""
        repairs = [t for t in self.subject.at_mean.repair_times if t < time - SAME_TIME]
        if not (repairs and self.question.ever):
            return
        longest = np.argsort(np.diff([0, *repairs, time]))[-1]
        for end in sorted({repairs[0], repairs[-1], time, [*repairs, time][longest]}):
            if end not in self._cycles:
                self._cycles[end] = None
                with suppress(form.NotConverged):
                    self._cycles[end] = form.design_point(
                        self._margin(end, "p_exceeded"), self._origin
                    )
            if point := self._cycles[end]:
                yield point

    def _suspects(self, time: float, points: list[DesignPoint]) -> Array:
        """Scores at which it fails, perhaps in some other way."""
        if self.subject.has_one_way and points and not self.hints.size:
            return self.hints
        tried = np.hstack([self.hints, *(modes.mirrored(point) for point in points[:1])])
        scouts, times, failed = self._scouts
        row = np.searchsorted(times, time + SAME_TIME) - 1
        failing = self._margin(time)(tried) <= 0 if tried.size else np.zeros(0, dtype=bool)
        return np.hstack([tried[:, failing], scouts[:, failed[row]]])

    @cached_property
    def _scouts(self) -> tuple[Array, Array, Mask]:
        """Draws in every direction, solved once for all times."""
        subject, count = self.subject, SECTION_SCOUTS if self.subject.is_section else SCOUTS
        scores = Wide.drawn(len(self._origin), count, SCOUTING_SCALES, 0, "scouts").scores
        criterion, times = self.question.criterion, subject.at_mean.times
        return (
            scores,
            times,
            subject.failures(criterion, times, self.rough_resolution, self.held(scores))[0],
        )
