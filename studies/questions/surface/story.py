"""The report of a surface study."""

from collections.abc import Iterator

from studies.outputs.premises import with_premises
from studies.outputs.report.inputs import inputs_section
from studies.outputs.report.models import models_section
from studies.outputs.report.sheets import files_sections
from studies.outputs.report.story import Section, Story, TextTable
from studies.outputs.words import amount, currency, percent, years
from studies.questions.surface.answer import Answer


def story(answer: Answer) -> Story:
    case = answer.fleet.case
    key = (
        "Corroded and cracked are mean shares of a member's bars; grades are shares of the members."
    )
    typical = f"Crack width in year {years(answer.fleet.report_at[0])}. Bars run up the page."
    sections = [
        Section("Damage without maintenance", figure="damage"),
        Section("Typical members", [typical], "maps"),
        *_options(answer),
        *files_sections(case),
        inputs_section(case),
        models_section(case, sampled=False),
    ]
    return Story(
        case.title,
        with_premises(_findings(answer), case, True, fields=True),
        _overview(answer),
        key,
        sections,
    )


def _overview(answer: Answer) -> TextTable:
    curves = answer.curves
    shares = (curves.corroded.share, curves.cracked.share, *curves.grades.values())
    rows = [
        [f"Year {years(time)}", *(percent(share[curves.row(time)]) for share in shares)]
        for time in answer.fleet.report_at
    ]
    if (seen := answer.inspection) and seen.grades:
        counted = map(percent, seen.grades.values())
        rows.append([f"Inspected, year {years(seen.time)}", "–", "–", *counted])
    return TextTable(["", "Corroded", "Cracked", *(f"Grade {g}" for g in curves.grades)], rows)


def _findings(answer: Answer) -> Iterator[str]:
    curves, corroded = answer.curves, answer.curves.corroded.share
    for time, loss in answer.losses.items():
        row = curves.row(time)
        past = "".join(
            f", {percent(curves.past[width][row])} past {1000 * width:g} mm"
            for width in answer.widths
        )
        yield (
            f"In year {years(time)}, {percent(corroded[row])} of the steel corrodes and "
            f"{percent(curves.cracked.share[row])} lies under a crack{past}. "
            f"{percent(curves.cracked.chance[row])} of members have a crack. A member's worst place "
            f"has lost {amount(loss.mean_mm2)} mm² on average."
        )
    if (seen := answer.inspection) and (cells := seen.half_cell):
        yield (
            f"Of {cells.readings:,} half-cell potentials, {percent(cells.corroding)} are below −350 mV "
            f"(corroding), {percent(cells.uncertain)} uncertain, and {percent(cells.sound)} above "
            f"−200 mV. The model has {percent(corroded[curves.row(seen.time)])} "
            f"corroding in year {years(seen.time)}."
        )
    if options := answer.options:
        ranked = sorted(options, key=lambda name: options[name].cost)
        costs = "; ".join(f'"{name}" {amount(options[name].cost)}' for name in ranked)
        unit = f" in {money}" if (money := currency(answer.fleet.case.tables)) else ""
        yield f"Fees{unit} for {answer.fleet.surface.members:,} members, cheapest first: {costs}."
        yield "The harm of leaving damage unrepaired is not priced, so read each fee beside its damage."


def _options(answer: Answer) -> Iterator[Section]:
    if not (options := answer.options):
        return
    fleet, valued_at = answer.fleet, next(iter(options.values())).valued_at
    grades = {
        grade: column
        for column, grade in enumerate(fleet.surface.maintenance_grades)
        if any(one.restored[:, column].any() for one in options.values())
    }
    rows = [
        [
            name,
            *(f"{one.restored[:, column].sum():.1f}" for column in grades.values()),
            amount(one.cost),
            percent(one.curves.cracked.share[one.curves.row(fleet.case.tables.life)]),
        ]
        for name, one in options.items()
    ]
    header = ["Option", *(f"Restored from {g}" for g in grades), "Fee", "Cracked at the end"]
    text = (
        f"Counts are expected numbers out of {fleet.surface.members:,}, from {fleet.followed:,} members "
        f"followed through each option. Fees are discounted to year {years(valued_at)}. Restored "
        "members go on deteriorating: filled cracks reopen, a rebuilt cover has the old chloride "
        "behind it, and a new member ages as the old one did."
    )
    yield Section("Maintenance options", [text], "options", TextTable(header, rows))
