"""The appendices of a portfolio: its assets, their inputs, and the checks."""

from collections.abc import Iterator
from dataclasses import replace

from studies.inputs import units
from studies.inputs.case.keys import dotted
from studies.inputs.case.names import plain_name
from studies.inputs.case.table import inputs_of
from studies.outputs.quantities import stated
from studies.outputs.report.appendices import appendices, checks_section
from studies.outputs.report.inputs import inputs_section
from studies.outputs.report.sheets import source_section
from studies.outputs.report.story import Section, TextTable
from studies.outputs.words import capital, number, percent, titled
from studies.questions.portfolio import telling
from studies.questions.portfolio.answer import Answer

MOST_ROWS = 200
"""Of a table with a row for each asset. The CSV files and the workbook have them all."""
MOST_CASES = 10
METHOD = (
    "Each asset has the draws that a run of its own case has. Its options are the strategies, each with "
    "its dated works put off by whole years; those of one strategy are solved together until their "
    "first work. One option for each asset is chosen by mixed-integer programming, with HiGHS in SciPy."
)


def sections(answer: Answer) -> Iterator[Section]:
    inputs, *others, checks = appendices(answer.case, bool(answer.samples), _checks(answer), METHOD)
    yield from (
        _assets(answer),
        replace(inputs, heading="Inputs of the main case, and their sources"),
    )
    own = {entry.solved.asset.file: entry.solved.asset.base for entry in answer.entries}
    for file, case in [pair for pair in own.items() if pair[0]][:MOST_CASES]:
        section = inputs_section(case)
        yield replace(section, heading=f"Inputs of {file}", paragraphs=section.paragraphs[1:])
    yield from (
        replace(source_section(answer.source), heading="What was read of the assets"),
        *others,
        checks,
    )


def _assets(answer: Answer) -> Section:
    area, rows = answer.case.display.system.unit(units.AREA), []
    for entry in answer.entries[:MOST_ROWS]:
        asset, case = entry.solved.asset, entry.solved.asset.case().tables
        inputs = {dotted(path): given for path, given in inputs_of(case)}
        row = {"Asset": asset.name, "Case": asset.file or "–"}
        row[titled("Area", area)] = number(area.of(entry.solved.area), ",.6g")
        for key, value in asset.changes.items():
            home = key.removesuffix(".mean")
            if home == "member.area" or value is None:
                continue
            if given := inputs.get(home):
                shown = stated(case, given, count=4)
                row[titled(capital(plain_name(home)), shown.unit)] = shown.value
            else:
                row[capital(plain_name(key))] = str(value)
        rows.append(row)
    text = "An input that scatters is given by its mean. All else is as in the asset's case."
    more = f" (the first {MOST_ROWS} of {len(answer.entries):,})" * (
        len(answer.entries) > MOST_ROWS
    )
    table = TextTable.of(rows, 2, f"The assets{more}")
    return Section("The assets", [text], table=table, is_appendix=True)


def _checks(answer: Answer) -> Section:
    entries = answer.entries
    error = max(own.error for entry in entries for own in entry.solved.strategies.values())
    apart = max(abs(e.rerun.cost - e.chosen.cost) / (abs(e.rerun.cost) or 1.0) for e in entries)
    return checks_section(
        "Each asset's chosen option was solved again alone, as a run solves it. The whole cost then comes "
        f"to {telling.exactly(answer, sum(entry.rerun.cost for entry in entries))}, against "
        f"{telling.exactly(answer, answer.cost)}; no asset's differs by over {percent(round(apart, 7))}.",
        f"The gap to the best programme is at most {percent(answer.gap)} of the whole cost.",
        *[
            "The error of the mesh and the time steps was estimated by solving again twice as finely, for "
            f"each strategy at its first and last dates. At the steel it is at most {percent(error)} of the "
            "surface chloride. This says nothing of how well the inputs describe the structures."
        ]
        * bool(error),
    )
