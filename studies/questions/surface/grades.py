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
        predicted = seen.predicted.grades[name][seen.predicted.row(seen.time)]
        if not found.low <= predicted <= found.high and abs(predicted - share) > SLACK:
            return name, False
    return list(seen.grades)[-1], True


def _beside_count(answer: Answer) -> tuple[bool, str]:
    seen, (grade, agrees) = answer.inspection, telling_grade(answer)
    assert seen
    assert seen.grades
    worst = " (the worst)" * (grade == list(seen.grades)[-1])
    share = seen.predicted.grades[grade][seen.predicted.row(seen.time)]
    found = f"where {percent(seen.grades[grade])} were found"
    return agrees, f"{percent(share)} of members in grade {grade}{worst}, {found}"


def beside_inspection(answer: Answer) -> Iterator[tuple[bool, str]]:
    """For each kind of finding: whether the prediction agrees, and the two in words. Grades that the
    members are weighted to are no test of it."""
    if not (seen := answer.inspection):
        return
    curves = answer.curves
    row = curves.row(seen.time)
    if seen.grades and not answer.is_updated:
        yield _beside_count(answer)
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
    if not answer.inspection:
        return
    found, subject = list(beside_inspection(answer)), "The prediction"
    inspection = f"the inspection in year {years(answer.inspection.time)}"
    if answer.is_updated:
        yield (
            f"This starts from the grades counted at {inspection}. The inputs alone give "
            f"{_beside_count(answer)[1]}."
        )
        subject, inspection = "It", "the rest of that inspection"
    if off := [text for agrees, text in found if not agrees]:
        what = "the fees and their order" if answer.options else "these figures"
        yield f"{subject} disagrees with {inspection}, so do not rely on {what}: it has {joined(off)}."
    elif found:
        yield f"{subject} agrees with {inspection}: it has {joined([text for _, text in found])}."
