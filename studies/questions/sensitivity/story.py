"""The report of a sensitivity study."""

from collections.abc import Iterator, Mapping

import numpy as np

from fem.arrays import Array
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.keys import dotted
from studies.outputs.premises import with_premises
from studies.outputs.report.inputs import inputs_section
from studies.outputs.report.models import models_section
from studies.outputs.report.sheets import files_sections
from studies.outputs.report.story import Section, Story, TextTable
from studies.outputs.words import percent, years
from studies.questions.sensitivity.analysis import CostInfluence, Influence
from studies.solving.draws import Variable


def short_name(variable: Variable) -> str:
    path = variable.path
    return dotted(
        path[2:] if path[0] == "strategies" else path[path[0] not in ("patching", "costs") :]
    )


def varying_costs(found: Mapping[str, Influence]) -> dict[str, CostInfluence]:
    costs = {name: one.cost for name, one in found.items() if one.cost}
    return {name: cost for name, cost in costs.items() if not np.isnan(cost.indices.value).any()}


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
        *_cost_sections(found),
        *files_sections(case),
        inputs_section(case),
        models_section(case, sampled=False),
    ]
    findings = with_premises(_findings(found, time), case, True, list(found))
    return Story(case.title, findings, TextTable(header, rows, 2), key, sections)


def _cost_sections(found: Mapping[str, Influence]) -> Iterator[Section]:
    if varying_costs(found):
        text = (
            "For the whole cost of one spot, over the service life. An input that differs from spot to "
            "spot, as cover does, evens out in a structure's bill; one that is the same all over, as a "
            "price is, does not. To see how the bill moves with an input's mean, use sweep."
        )
        yield Section("What drives the cost", [text], "cost-indices")


def _leading(variables: list[Variable], totals: Array) -> str:
    names = [short_name(variables[i]) for i in np.argsort(-totals)[:2] if totals[i] > 0.005]
    return f"depends most on {', then on '.join(names)}" if names else "does not vary"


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
        text = f'Under "{name}", {subject} {_leading(one.variables, totals)}.'
        if cost := one.cost:
            text += f" The whole cost {_leading(cost.variables, cost.indices.value[1, 0])}."
        yield text
