"""The tables behind a reliability study's answer."""

from collections.abc import Iterator

import numpy as np

from studies.inputs.case.names import plain_name
from studies.inputs.display import figures
from studies.outputs.quantities import from_table_unit
from studies.outputs.report.appendices import checks_section
from studies.outputs.report.story import Section, TextTable
from studies.outputs.words import (
    Number,
    capital,
    number,
    percent,
)
from studies.questions.reliability.answer import Answer


def design_points(answer: Answer) -> Iterator[Section]:
    rows = []
    for name, found in answer.strategies.items():
        ways = found.index.ways if found.index else []
        for place, way in enumerate(ways, start=1):
            label = name + f", way {place}: {percent(way.share)}" * (len(ways) > 1)
            for one in sorted(way.design_point, key=lambda one: -one.importance):
                scale, offset, unit = from_table_unit(one.unit, answer.case.display)
                values = (scale * value + offset for value in (one.mean, one.value))
                cells = [Number(figures(value, 4), value) for value in values]
                rows.append(
                    [
                        label,
                        capital(plain_name(one.key)),
                        unit,
                        *cells,
                        number(one.importance, ".2f"),
                    ]
                )
    meaning = (
        "The design point is the likeliest set of inputs that reaches the limit state. An input's "
        "importance is its share of the variance there. Where there are several ways to fail, each has "
        "its own, and adds the given share of the probability."
    )
    header = ["Option", "Input", "Unit", "Mean", "Design point", "Importance"]
    yield from [Section("Design point", [meaning], table=TextTable(header, rows, 3))] * bool(rows)


def checks(answer: Answer) -> Section:
    text = "Each answer is checked on a separate sample. The lines of the first figure are FORM's."
    indices = [one.index for one in answer.strategies.values() if one.index]
    if errors := [index.mesh_error for index in indices if index.mesh_error is not None]:
        text += f" The solver's own error in β is under {max(errors) + 0.001:.3f}."
    rows = [
        {
            "Option": name,
            "Method": one.method.upper() if one.method != "importance" else "Importance sampling",
            "β": number(one.index.beta, "z.3f") if one.index else "–",
            "Probability": number(one.index.probability, ".3g") if one.index else "–",
            "Its 95 % bounds": " to ".join(
                f"{end:.3g}" for end in (one.index and one.index.bounds) or ()
            )
            or "–",
            "Check": number(one.checked.share, ".3g"),
            "The check's 95 % bounds": f"{one.checked.low:.3g} to {one.checked.high:.3g}",
        }
        for name, one in answer.strategies.items()
    ]
    return checks_section(text, table=TextTable.of(rows, 2, "Each answer beside its check"))


def grid(answer: Answer) -> TextTable:
    axes, lines = answer.axes, answer.lines
    what = "β" if answer.target is None else "Years"
    fitted = any(one.fit for one in lines)
    rows = [
        [
            f"{one.strategy} {one.others}".strip(),
            *("–" if np.isnan(value) else number(value) for value in one.values),
            *[f"{one.fit[0]:.3g} exp({one.fit[1]:.3g} x)" if one.fit else "–"] * fitted,
        ]
        for one in lines
    ]
    return TextTable(
        [f"{what} at x = {plain_name(axes[0].key)}", *axes[0].texts, *["Fit"] * fitted], rows
    )
