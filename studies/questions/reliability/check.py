"""The check of an index against a sample that knows of no design point."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from fem.arrays import Array, Mask
from sampling.estimates import Chance
from sampling.wide import Wide, scales_for
from studies.questions.reliability.analysis import Analysis

SAMPLES, SECTION_SAMPLES, CLOSED_FORM_SAMPLES = 3000, 450, 30_000
TAIL = 5e-4
"""The chance that each of the check's bounds is wrong."""
ALLOWED = 0.1
"""How far an index may lie outside those bounds: FORM is often out by half as much."""
MOST_HINTS = 200


@dataclass(frozen=True)
class Check:
    draws: Wide
    times: Array
    failed: Mask
    """[time, sample]"""
    impossible: Mask
    allowed: float

    @property
    def samples(self) -> int:
        return len(self.draws.weights)

    def chance(self, time: float, tail: float = 0.025) -> Chance:
        return self.draws.chance(self._failed_at(time), tail)

    def is_under(self, time: float, beta: float) -> bool:
        """Whether the index at that time is clearly lower than this one."""
        return bool(self.chance(time, TAIL).low > ndtr(self.allowed - beta))

    def agrees(self, time: float, beta: float) -> bool:
        over = self.chance(time, TAIL).high < ndtr(-self.allowed - beta)
        return not (over or self.is_under(time, beta))

    def first_under(self, beta: float, before: float) -> float | None:
        times = self.times[(self.times > 0) & (self.times < before)].tolist()
        return next((time for time in times if self.is_under(time, beta)), None)

    def hints(self, time: float) -> Array:
        """The likeliest failures."""
        failed = np.flatnonzero(self._failed_at(time))
        return self.draws.scores[:, failed[np.argsort(-self.draws.weights[failed])[:MOST_HINTS]]]

    def _failed_at(self, time: float) -> Mask:
        return np.asarray(self.failed[abs(self.times - time).argmin()])


def check(analysis: Analysis, times: Array, beta: float, mesh_error: float | None) -> Check:
    """At these times and the run's own until the last; spread wide enough to reach this index.

    Each method has draws of its own, so a second answer is not checked on the draws that led to it.
    """
    subject, question = analysis.subject, analysis.question
    count = SECTION_SAMPLES if subject.is_section else SAMPLES
    count = CLOSED_FORM_SAMPLES if subject.at_mean.member.closed_form else count
    variables, seed = len(subject.space.variables), subject.case.tables.sampling.seed
    scales = scales_for(float(np.clip(abs(beta), 1, 6)), variables)
    draws = Wide.drawn(variables, count, scales, seed, f"check {question.method}")
    times = np.union1d(times, subject.at_mean.times[subject.at_mean.times < times.max()])
    found = subject.failures(question.criterion, times, analysis.rough_resolution, draws.scores)
    return Check(draws, times, *found, ALLOWED + 4 * (mesh_error or 0.0))
