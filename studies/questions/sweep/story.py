"""The report of a sweep."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from studies.inputs.case.checked import CheckedCase
from studies.outputs.report.inputs import inputs_section
from studies.outputs.report.models import models_section
from studies.outputs.report.story import Section, Story, TextTable
from studies.outputs.words import amount, listed, percent, plural
from studies.questions.sweep.view import Measure, View

MOST_ROWS = 30


def story(case: CheckedCase, view: View) -> Story:
    sampled = view.measures[0].is_probability
    sections = []
    if view.has_map:
        text = "Each cell is one point." + (view.limit is not None and sampled) * (
            " The line, where there is one, is the limit on the risk, interpolated between points."
        )
        sections.append(Section("Map", [text], "map"))
    for number, axis in enumerate(view.axes):
        text = "Further keys are at the middle of their lists." if len(view.axes) > 2 else ""
        sections.append(Section(f"Against {axis.key}", [text] * bool(text), f"lines-{number + 1}"))
    inputs = replace(inputs_section(case), heading="Inputs before varying")
    sections += [inputs, models_section(case, sampled)]

    rows = view.table[view.table["strategy"].isin(view.strategies)]
    keys = [axis.key for axis in view.axes]
    cells = [
        [
            str(row["strategy"]),
            *(str(row[key]) for key in keys),
            *(_shown(m, row[m.column]) for m in view.measures),
        ]
        for row in rows.head(MOST_ROWS).to_dict("records")
    ]
    header = [
        "Strategy",
        *(key.removeprefix("strategies.") for key in keys),
        *(m.label for m in view.measures),
    ]
    error = view.table.filter(like="chloride_error_share").max().max()
    key = (
        f"sweep.csv has every point and strategy. The estimated numerical error is at most "
        f"{percent(error)} of the surface chloride."
    )
    table = TextTable(header, cells) if len(rows) <= MOST_ROWS else None
    return Story(case.title, list(_findings(view)), table, key, sections)


def _shown(measure: Measure, value: float) -> str:
    if np.isnan(value):
        return "–"
    return percent(value) if measure.is_probability else amount(value)


def _findings(view: View) -> Iterator[str]:
    ranges = "; ".join(f"{axis.key} = {listed(axis.texts, 6)}" for axis in view.axes)
    size = len(view.table) // len(view.case.strategies)
    yield f"{plural(size, 'point')}: {ranges}."
    risk, _, cost = view.measures
    for name in view.strategies:
        risks, costs = view.grid(name, risk.column), view.grid(name, cost.column)
        span = f"{_shown(risk, np.nanmin(risks))} to {_shown(risk, np.nanmax(risks))}"
        text = f'Under "{name}", the {risk.label[0].lower()}{risk.label[1:]} runs from {span}.'
        if risk.is_probability and view.limit is not None:
            within = np.where(risks <= view.limit, costs, np.inf)
            place = np.unravel_index(np.lexsort((risks.ravel(), within.ravel()))[0], risks.shape)
            where = " and ".join(axis.texts[i] for axis, i in zip(view.axes, place, strict=True))
            text += (
                f" Of the points at or under {percent(view.limit)}, {where} needs the least "
                f"{'money' if view.case.costs else 'repairs'}: {amount(float(within[place]))}."
                if np.isfinite(within[place])
                else f" No point is at or under {percent(view.limit)}."
            )
        yield text
