"""A run at a glance: the words, the table and the curves of its first page, with their bounds."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import hypot
from typing import NamedTuple

import numpy as np

from fem.arrays import Array
from sampling.estimates import Chance, wilson_bounds
from studies.outputs.figures import overview, whole_life
from studies.outputs.premises import caveat
from studies.outputs.report.story import TextTable
from studies.outputs.words import bounds, cost
from studies.questions.run import comparison
from studies.questions.run.answer import Answer
from studies.questions.run.story import answer_in_words


class Line(NamedTuple):
    """Shares over time, with their 95 % bounds; at mean values those are the shares themselves."""

    times: Array
    shares: Array
    low: Array
    high: Array


@dataclass(frozen=True)
class Curves:
    title: str
    lines: dict[str, Line]
    """By strategy, in the case's order."""
    limit: float | None
    limit_name: str


@dataclass(frozen=True)
class Costs:
    """For an area, in `unit`, and in the order of the ranking."""

    unit: str
    parts: whole_life.Parts
    wholes: Array
    errors: Array
    """Half the width of the 95 % bounds."""


@dataclass(frozen=True, repr=False)
class Glance:
    """`answer` is in sentences, `ranking` has the best strategy first, and `samples` is zero at mean
    values. The rest is for coverlife's own code, and may change in any release."""

    is_draft: bool
    samples: int
    answer: list[str]
    ranking: list[str]
    recommended: str | None
    table: TextTable
    key: str
    curves: list[Curves]
    """The most telling first."""
    costs: Costs | None

    def __repr__(self) -> str:
        return "\n".join([*["A draft, not to be signed."] * self.is_draft, *self.answer])


def glance(answer: Answer) -> Glance:
    case, (table, key) = answer.case, comparison.ranked(answer)
    sampled = bool(answer.sampled)
    limits = overview.limits_of(case.tables)
    courses = overview.courses_of(answer.strategies, answer.damage_leads, limits)
    return Glance(
        is_draft=case.is_draft,
        samples=case.tables.sampling.samples * sampled,
        answer=[*filter(None, [caveat(case, sampled)]), *answer_in_words(answer), *_doubt(answer)],
        ranking=answer.ranking,
        recommended=answer.recommended,
        table=_with_bounds(answer, table) if case.is_draft and sampled else table,
        key=key,
        curves=[_curves(answer, course) for course in courses],
        costs=_costs(answer),
    )


def _doubt(answer: Answer) -> list[str]:
    """A full run says this in a warning."""
    said = "A limit lies within the bounds, so the full run may choose otherwise."
    return [said] * (answer.case.is_draft and any(answer.close_calls()))


def _curves(answer: Answer, course: overview.Course) -> Curves:
    lines = {}
    for name, (times, shares) in course.lines.items():
        outcomes = course.is_chance and answer.strategies[name].outcomes
        low, high = wilson_bounds(shares, outcomes.samples) if outcomes else (shares, shares)
        lines[name] = Line(times, shares, low, high)
    return Curves(course.title, lines, course.limit, course.limit_name)


def _costs(answer: Answer) -> Costs | None:
    ranked, unit = {n: answer.measures[n] for n in answer.ranking}, answer.case.display.cost
    if not (parts := whole_life.parts_of(ranked, unit)):
        return None
    wholes, errors = np.array(
        [(m.cost or 0.0, _cost_error(answer, n)) for n, m in ranked.items()]
    ).T
    return Costs(str(unit), parts, unit.of(wholes), unit.of(errors))


def _cost_error(answer: Answer, name: str) -> float:
    """A few samples may hold no patch at all, and so show no scatter: the dearest spots stand for those."""
    own, outcomes = answer.measures[name].whole_life, answer.strategies[name].outcomes
    if not (answer.case.is_draft and outcomes):
        return own.cost_error
    lives = (one.whole_life for one in answer.measures.values())
    spots = [
        one.cost.parts["patching"] / one.damaged.share
        for one in lives
        if one.cost and one.damaged and one.damaged.share
    ]
    return hypot(own.cost_error, max(spots, default=0.0) * Chance.of(0.0, outcomes.samples).high)


def _with_bounds(answer: Answer, table: TextTable) -> TextTable:
    def row(name: str, cells: Sequence[str]) -> list[str]:
        one, sampled = answer.measures[name], answer.sampled[name]
        life, weak = one.whole_life, one.limit_states.get("capacity")
        chances = {
            "Damaged": life.damaged,
            "Corrosion starts": sampled.initiated,
            "Peak risk": sampled.peak_exceeded,
            "Too weak": weak.reached if weak else None,
        }
        spans = {heading: bounds(chance) for heading, chance in chances.items() if chance}
        if life.cost and (error := _cost_error(answer, name)):
            ends = (
                max(life.cost.whole + side * error, min(life.cost.whole, 0.0)) for side in (-1, 1)
            )
            spans["Whole cost"] = " to ".join(cost(answer.case.tables, end) for end in ends)
        found = (spans.get(heading.partition(" (")[0]) for heading in table.header)
        return [cell + f"\n({span})" * bool(span) for cell, span in zip(cells, found, strict=True)]

    return replace(table, rows=list(map(row, answer.ranking, table.rows)))
