"""A member with cracks. Whether a spot lies on one is a jump, which has no gradient. So cracked and
sound spots are analysed apart, and their chances are added by their shares."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import hypot

import numpy as np
from scipy.special import ndtr, ndtri

from sampling.form import DesignPoint, OutOfReach
from studies.inputs.case.tables.cracks import ON_CRACK
from studies.questions.reliability.analysis import NEGLIGIBLE, Analysis, Estimate
from studies.questions.reliability.subject import Question, Subject
from studies.solving.spots import Kind

CERTAIN = 9.0
"""A score past which any share lies."""


def analysis_of(subject: Subject, question: Question) -> Analysis:
    is_mixed = any(variable.path == ON_CRACK for variable in subject.space.variables)
    return (Mixture if is_mixed else Analysis)(subject, question)


@dataclass(frozen=True)
class Mixed(Estimate):
    chances: dict[Kind, float] = field(default_factory=dict)
    """In a spot of each kind."""
    parts: dict[Kind, Estimate] = field(default_factory=dict)
    """Of the kinds whose limit state is within reach."""
    added: tuple[float, ...] = ()
    """What each of the points adds to FORM's probability."""

    @cached_property
    def ways(self) -> list[tuple[DesignPoint, float]]:
        shares = (added / sum(self.added) for added in self.added)
        return [pair for pair in zip(self.points, shares, strict=True) if pair[1] > NEGLIGIBLE]


class Mixture(Analysis):
    @cached_property
    def kinds(self) -> dict[Kind, tuple[float, Analysis]]:
        variables = self.subject.space.variables
        place = [variable.path for variable in variables].index(ON_CRACK)
        share = variables[place].distribution.mean

        def part(score: float) -> Analysis:
            return Analysis(
                self.subject, self.question, self.resolution, self.hints, None, (place, score)
            )

        return {"cracked": (share, part(CERTAIN)), "sound": (1 - share, part(-CERTAIN))}

    def form(self, time: float) -> Estimate:
        return self._mixed(time, Analysis.form)

    def estimate(self, time: float) -> Estimate:
        return self._mixed(time, Analysis.estimate)

    def start_from(self, other: Analysis) -> None:
        assert isinstance(other, Mixture)
        for kind, (_, part) in self.kinds.items():
            part.start_from(other.kinds[kind][1])

    def sampled_near(self, estimate: Estimate) -> tuple[float, float] | None:
        assert isinstance(estimate, Mixed)
        if estimate.standard_error is not None:
            return None
        near, sure = dict(estimate.chances), dict(estimate.chances)
        for kind, own in estimate.parts.items():
            beta, gap = self.kinds[kind][1].sampled_near(own) or (own.beta, 0.0)
            near[kind], sure[kind] = ndtr(-beta), ndtr(gap - own.beta)
        return self._index(near), estimate.beta - self._index(sure)

    def mesh_error(self, estimate: Estimate) -> float | None:
        assert isinstance(estimate, Mixed)
        errors, weights = [], []
        for kind, own in estimate.parts.items():
            share, part = self.kinds[kind]
            if (error := part.mesh_error(own)) is not None:
                errors.append(error)
                weights.append(share * np.exp(-(own.beta**2) / 2))
        return float(np.average(errors, weights=weights)) if errors else None

    def _index(self, chances: dict[Kind, float]) -> float:
        whole = sum(share * chances[kind] for kind, (share, _) in self.kinds.items())
        return float(-ndtri(np.clip(whole, 1e-300, 1 - 1e-16)))

    def _mixed(self, time: float, find: Callable[[Analysis, float], Estimate]) -> Mixed:
        parts: dict[Kind, Estimate] = {}
        beyond: dict[Kind, float] = {}
        for kind, (_, part) in self.kinds.items():
            try:
                parts[kind] = find(part, time)
            except OutOfReach as far:
                beyond[kind] = float(not far.safe)
        if not parts:
            raise OutOfReach(not any(beyond.values()))
        ways, errors = [], []
        for kind, own in parts.items():
            share, part = self.kinds[kind]
            errors += [] if own.standard_error is None else [share * own.standard_error]
            for point, added in own.ways:
                shown = replace(point, scores=part.held(point.scores))
                ways.append((share * added * ndtr(-own.form_beta), shown))
        ways.sort(key=lambda way: -way[0])
        chances = beyond | {kind: own.probability for kind, own in parts.items()}
        return Mixed(
            time,
            self._index(chances),
            self._index(beyond | {kind: ndtr(-own.form_beta) for kind, own in parts.items()}),
            [point for _, point in ways],
            hypot(*errors) if errors else None,
            chances,
            parts,
            tuple(added for added, _ in ways),
        )
