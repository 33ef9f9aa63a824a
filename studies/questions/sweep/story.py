"""The report of a sweep."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, product

import numpy as np

from fem.arrays import Array
from studies.outputs.premises import with_premises
from studies.outputs.report.inputs import inputs_section
from studies.outputs.report.models import models_section
from studies.outputs.report.sheets import files_sections
from studies.outputs.report.story import Section, Story, TextTable
from studies.outputs.words import amount, listed, percent, plural
from studies.questions.sweep.view import Measure, View

MOST_ROWS = 30


def story(view: View) -> Story:
    case, points, sampled = view.answer.case, view.answer.points, view.answer.sampled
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
    sections += [*files_sections(case), inputs, models_section(case, sampled)]

    header = [
        "Strategy",
        *(axis.key.removeprefix("strategies.") for axis in view.axes),
        *(m.label for m in view.measures),
    ]
    error = max(
        part.accuracy.chloride_error
        for point in points
        for one in point.measures.values()
        for part in (one.at_mean, one.sampled)
        if part
    )
    key = (
        f"sweep.csv has every point and strategy. The estimated numerical error is at most "
        f"{percent(error)} of the surface chloride."
    )
    rows = list(islice(_rows(view), MOST_ROWS + 1))
    table = TextTable(header, rows) if len(rows) <= MOST_ROWS else None
    return Story(
        case.title,
        with_premises(_findings(view), view.answer.last, sampled, grid=True),
        table,
        key,
        sections,
    )


def _rows(view: View) -> Iterator[list[str]]:
    for point, name in product(view.answer.points, view.strategies):
        where = map(str, point.values.values())
        yield [name, *where, *(_shown(m, m.read(point.measures[name])) for m in view.measures)]


def _shown(measure: Measure, value: float | None) -> str:
    if value is None or np.isnan(value):
        return "–"
    return percent(value) if measure.is_probability else amount(value)


def _span(measure: Measure, values: Array) -> str:
    low, high = (_shown(measure, end(values)) for end in (np.nanmin, np.nanmax))
    span = f"is {low}" if low == high else f"runs from {low} to {high}"
    return f"the {measure.label[0].lower()}{measure.label[1:]} {span}"


def _choices(view: View) -> Iterator[str]:
    groups: dict[str | None, list[str]] = {}
    for point in view.answer.points:
        groups.setdefault(point.recommended, []).append(
            " and ".join(map(str, point.values.values()))
        )
    if any(groups):
        parts = (
            (f'"{name}"' if name else "none")
            + (f" at {listed(at, 6)}" if len(groups) > 1 else " at every point")
            for name, at in groups.items()
        )
        yield f"Recommended: {'; '.join(parts)}."


def _findings(view: View) -> Iterator[str]:
    ranges = "; ".join(f"{axis.key} = {listed(axis.texts, 6)}" for axis in view.axes)
    yield f"{plural(len(view.answer.points), 'point')}: {ranges}."
    yield from _choices(view)
    if factors := [point.sounding_factor for point in view.answer.points if point.sounding_factor]:
        span = " to ".join(dict.fromkeys(f"{end(factors):.2f}" for end in (min, max)))
        yield f"The survey's factor on the threshold is {span}."
    risk, damaged, cost = view.measures
    judged = view.answer.sampled and view.answer.last.tables.judges_damage
    for name in view.strategies:
        risks, costs = view.grid(name, risk), view.grid(name, cost)
        told = [damaged, *[cost] * bool(view.answer.case.tables.costs)] if judged else [risk]
        spans = (_span(one, view.grid(name, one)) for one in told)
        text = f'Under "{name}", {" and ".join(spans)}.'
        if risk.is_probability and view.limit is not None:
            within = np.where(risks <= view.limit, costs, np.inf)
            place = np.unravel_index(np.lexsort((risks.ravel(), within.ravel()))[0], risks.shape)
            where = " and ".join(axis.texts[i] for axis, i in zip(view.axes, place, strict=True))
            text += (
                f" Of the points at or under {percent(view.limit)}, {where} needs the least "
                f"{'money' if view.answer.case.tables.costs else 'repairs'}: {amount(float(within[place]))}."
                if np.isfinite(within[place])
                else f" No point is at or under {percent(view.limit)}."
            )
        yield text
