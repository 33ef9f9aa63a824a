"""Grades in words, and the prediction beside an inspection."""

from collections.abc import Iterator, Mapping

from sampling.estimates import Chance
from studies.inputs.case.inputs import Input
from studies.inputs.display import System
from studies.outputs.words import joined, percent, years
from studies.questions.surface.answer import Answer
from studies.questions.surface.simulation import rules_of

SLACK = 0.05
"""A share may lie so far outside what was found, and still be said to agree with it."""


def meanings(grades: Mapping[str, Mapping[str, Input]], system: System) -> dict[str, str]:
    """What a member has that is of each grade, unless it is of a worse one."""

    def part(width: float, share: float) -> str:
        crack = f"cracks past {system.length.text(width)}" if width else "cracks"
        return f"{crack} on over {percent(share)}"

    return {
        name: joined([part(*pair) for pair in rule.items()]) or "less damage than the others"
        for name, rule in zip(grades, rules_of(grades), strict=True)
    }


def key(grades: Mapping[str, Mapping[str, Input]], system: System) -> str:
    parts = [f"{name}, {text}" for name, text in meanings(grades, system).items()]
    return (
        "Grades, from best to worst, go by the share of a member's bars that lie under cracks: "
        f"{'; '.join(parts)}."
    )


def telling_grade(answer: Answer) -> tuple[str, bool]:
    """The worst in which the prediction and the count disagree, or else the worst; and whether they agree."""
    seen, given = answer.inspection, answer.fleet.surface.inspection
    assert seen
    assert seen.grades
    assert given
    for name, share in reversed(seen.grades.items()):
        found = Chance.of(share, sum(given.grades.values()))
        predicted = answer.curves.grades[name][answer.curves.row(seen.time)]
        if not found.low <= predicted <= found.high and abs(predicted - share) > SLACK:
            return name, False
    return list(seen.grades)[-1], True


def beside_inspection(answer: Answer) -> Iterator[tuple[bool, str]]:
    """For each kind of finding: whether the prediction agrees, and the two in words."""
    if not (seen := answer.inspection):
        return
    curves = answer.curves
    row = curves.row(seen.time)
    if seen.grades:
        grade, agrees = telling_grade(answer)
        worst = " (the worst)" * (grade == list(seen.grades)[-1])
        yield (
            agrees,
            (
                f"{percent(curves.grades[grade][row])} of members in grade {grade}{worst}, where "
                f"{percent(seen.grades[grade])} were found"
            ),
        )
    if cells := seen.half_cell:
        predicted = float(curves.corroded.share[row])
        agrees = cells.corroding - SLACK <= predicted <= cells.corroding + cells.uncertain + SLACK
        yield (
            agrees,
            (
                f"{percent(predicted)} of the steel rusting, where half-cell readings show "
                f"{percent(cells.corroding)} and leave {percent(cells.uncertain)} in doubt"
            ),
        )


def verdict(answer: Answer) -> Iterator[str]:
    found = list(beside_inspection(answer))
    if not (found and answer.inspection):
        return
    inspection = f"the inspection in year {years(answer.inspection.time)}"
    if off := [text for agrees, text in found if not agrees]:
        what = "the fees and their order" if answer.options else "these figures"
        yield f"The prediction disagrees with {inspection}, so do not rely on {what}: it has {joined(off)}."
    else:
        yield f"The prediction agrees with {inspection}: it has {joined([text for _, text in found])}."
