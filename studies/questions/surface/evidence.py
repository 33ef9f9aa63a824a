"""The findings, tables and checks behind a surface study's answer."""

from collections.abc import Iterator
from math import sqrt

from sampling.estimates import Z_95
from studies.inputs.display import System
from studies.outputs.report.accuracy import CLOSED_FORM
from studies.outputs.report.appendices import checks_section
from studies.outputs.report.story import Section, TextTable
from studies.outputs.words import (
    number,
    percent,
    years,
)
from studies.questions.surface import grades
from studies.questions.surface.answer import Answer, Curves


def states(answer: Answer) -> TextTable:
    curves = answer.curves
    seen, times = answer.inspection, list(answer.fleet.report_at)

    def row(label: str, of: Curves, time: float) -> list[str]:
        shares = (of.corroded.share, of.cracked.share, *of.grades.values())
        return [f"{label}, year {years(time)}", *(percent(share[of.row(time)]) for share in shares)]

    label = "Weighted" if answer.is_updated else "Predicted"
    rows = [row(label, curves, time) for time in sorted({*times, *([seen.time] if seen else [])})]
    if seen and answer.is_updated:
        rows.append(row("Inputs alone", seen.predicted, seen.time))
    if seen and seen.grades:
        rows.append(
            [f"Inspected, year {years(seen.time)}", "–", "–", *map(percent, seen.grades.values())]
        )
    header = ["State", "Corroded", "Cracked", *(f"Grade {g}" for g in curves.grades)]
    return TextTable(
        header, rows, caption="The state without maintenance; grades are shares of the members"
    )


def details(answer: Answer, system: System) -> Iterator[str]:
    curves, corroded = answer.curves, answer.curves.corroded.share
    for time, loss in answer.losses.items():
        row = curves.row(time)
        past = "".join(
            f", {percent(curves.past[width][row])} past {system.length.text(width)}"
            for width in answer.widths
        )
        yield (
            f"In year {years(time)}, {percent(corroded[row])} of the steel corrodes and "
            f"{percent(curves.cracked.share[row])} lies under a crack{past}. "
            f"{percent(curves.cracked.chance[row])} of members have a crack. A member's worst place "
            f"has lost {system.steel_area.text(loss.mean_mm2 / 1e6)} on average."
        )
    if (seen := answer.inspection) and (cells := seen.half_cell):
        yield (
            f"Of {cells.readings:,} half-cell potentials, {percent(cells.corroding)} are below −350 mV "
            f"(corroding), {percent(cells.uncertain)} uncertain, and {percent(cells.sound)} above "
            f"−200 mV. The model has {percent(corroded[curves.row(seen.time)])} "
            f"corroding in year {years(seen.time)}."
        )
    if seen and seen.grades and not (answer.is_updated or grades.telling_grade(answer)[1]):
        yield "To start from the grades that were counted, set surface.inspection.update = true."


def weighting(answer: Answer) -> Iterator[Section]:
    if not answer.is_updated:
        return
    every, followed = answer.weights, answer.followed
    rows = [
        {
            "Grade": name,
            "Counted": percent(every.shares[k]),
            "Simulated": percent(every.counts[k] / len(every.groups)),
            "Weight": number(every.of_group[k]),
            "Members simulated": number(every.counts[k], ","),
            "Followed through the options": number(followed.counts[k], ",")
            if answer.options
            else "–",
        }
        for k, name in enumerate(answer.fleet.surface.grades)
    ]
    text = (
        "Each simulated member has the weight of its grade at the inspection: the share counted over the "
        "share simulated. So the grades agree with the count by construction, which is no test of the "
        "model. The bounds take the count as exact. The members that are followed through the options are "
        "weighted in the same way, among themselves."
    )
    yield Section("Weights from the inspection", [text], table=TextTable.of(rows))


def maintenance(answer: Answer) -> Iterator[Section]:
    if not (found := answer.options):
        return
    fleet = answer.fleet
    restored = {
        f"Restored from {grade}": column
        for column, grade in enumerate(fleet.surface.maintenance_grades)
        if any(one.restored[:, column].any() for one in found.values())
    }
    rows = [
        {"Option": name}
        | {text: number(one.restored[:, k].sum(), ".1f") for text, k in restored.items()}
        for name, one in found.items()
    ]
    text = (
        f"Counts are expected numbers out of {fleet.surface.members:,}, from {fleet.followed:,} members "
        "followed through each option. Restored members go on deteriorating: filled cracks reopen, a "
        "rebuilt cover has the old concrete behind it, and a new member ages as the old one did."
    )
    yield Section(
        "Maintenance options", [text], "options", TextTable.of(rows) if restored else None
    )
    yield from [Section("Timeline of the works", figure="timeline")] * any(
        one.times for one in found.values()
    )


def checks(answer: Answer) -> Section:
    case, time = answer.fleet.case.tables, answer.fleet.report_at[-1]
    texts = [
        f"{case.sampling.samples:,} members were simulated. The 95 % bounds on the cracked share in year "
        f"{years(time)} lie {percent(cracked_error(answer, answer.curves.row(time)))} of the bars "
        "either side of it."
    ]
    texts += [CLOSED_FORM] * (case.solver.method == "erfc")
    rule = (
        "A predicted share disagrees with the inspection if it lies outside the 95 % bounds of the count, "
        f"and over {100 * grades.SLACK:g} points from it; or that far outside what the half-cell "
        "readings allow."
    )
    return checks_section(*texts, *[rule] * bool(answer.inspection))


def cracked_error(answer: Answer, row: int) -> float:
    return Z_95 * float(answer.curves.cracked.sd[row]) / sqrt(answer.weights.effective)
