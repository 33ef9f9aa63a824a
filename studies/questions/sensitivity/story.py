"""The report of a sensitivity study."""

from collections.abc import Iterator, Mapping

import numpy as np

from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.keys import dotted
from studies.outputs.premises import with_premises
from studies.outputs.report.inputs import inputs_section
from studies.outputs.report.models import models_section
from studies.outputs.report.sheets import files_sections
from studies.outputs.report.story import Section, Story, TextTable
from studies.outputs.words import percent, years
from studies.questions.sensitivity.analysis import Influence
from studies.solving.draws import Variable


def short_name(variable: Variable) -> str:
    path = variable.path
    return dotted(path[2:] if path[0] == "strategies" else path[1:])


def story(case: CheckedCase, found: Mapping[str, Influence], time: float) -> Story:
    rows = [
        [
            name * (rank == 0),
            short_name(one.variables[i]),
            *(_index(one, kind, output, i) for output in (0, 1) for kind in (0, 1)),
        ]
        for name, one in found.items()
        for rank, i in enumerate(np.argsort(-np.nansum(one.indices.value[1], axis=0)))
    ]
    header = [
        "Strategy",
        "Input",
        "Chloride, alone",
        "Chloride, total",
        "Start, alone",
        "Start, total",
    ]
    error = max(one.accuracy.chloride_error for one in found.values())
    key = (
        "Sobol indices: the share of the variance that an input causes alone, and in total with its "
        f"interactions, for chloride at the steel in year {years(time)} and for whether corrosion "
        f"has started by then. The numerical error is about {percent(error)} of the surface chloride."
    )
    swing = (
        "One input at a time is moved to its 5th and 95th percentile, with the others at their "
        "means. Past the dashed line the steel is over the threshold."
    )
    sections = [
        Section("Sobol indices", ["Lines are 95 % bootstrap bounds."], "indices"),
        Section("Tornado chart", [swing], "tornado"),
        *files_sections(case),
        inputs_section(case),
        models_section(case, sampled=False),
    ]
    findings = with_premises(_findings(found, time), case, True, list(found))
    return Story(case.title, findings, TextTable(header, rows, 2), key, sections)


def _index(one: Influence, kind: int, output: int, variable: int) -> str:
    value = one.indices.value[kind, output, variable]
    return "–" if np.isnan(value) else f"{max(value, 0):.2f}"


def _findings(found: Mapping[str, Influence], time: float) -> Iterator[str]:
    for name, one in found.items():
        totals = one.indices.value[1, 1]
        chance = f"a chance of {percent(one.p_initiated)}"
        subject = f"whether corrosion has started by year {years(time)} ({chance})"
        if np.isnan(totals).any():
            totals, subject = (
                one.indices.value[1, 0],
                f"chloride at the steel in year {years(time)}",
            )
        leading = [
            short_name(one.variables[i]) for i in np.argsort(-totals)[:2] if totals[i] > 0.005
        ]
        drivers = f"depends most on {', then on '.join(leading)}" if leading else "does not vary"
        yield f'Under "{name}", {subject} {drivers}.'
