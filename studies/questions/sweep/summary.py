"""The summary and the table of a sweep."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from studies.outputs.summary import strategy_summary, summary_head
from studies.outputs.tables import flat
from studies.questions.sweep.answer import Answer, Solved
from studies.solving.grids import Axis


def summary(answer: Answer) -> dict[str, Any]:
    axes, sampling = answer.axes, answer.case.tables.sampling
    points = [
        {
            "values": point.values,
            "recommended": point.recommended,
            "sounding_factor": point.sounding_factor,
            "strategies": {name: strategy_summary(one) for name, one in point.measures.items()},
        }
        for point in answer.points
    ]
    head = summary_head("sweep", sampling.samples * answer.sampled, sampling.seed, answer.warnings)
    return head | {
        "title": answer.case.title,
        "keys": [axis.key for axis in axes],
        "points": points,
    }


def tables(answer: Answer, summary: Mapping[str, Any]) -> dict[str, pd.DataFrame]:
    rows = [
        _columns(answer.axes, point)
        | {"strategy": name}
        | flat(one)
        | {"recommended": name == point.recommended}
        | ({"sounding_factor": point.sounding_factor} if point.sounding_factor else {})
        for point, entry in zip(answer.points, summary["points"], strict=True)
        for name, one in entry["strategies"].items()
    ]
    return {"sweep": pd.DataFrame(rows)}


def _columns(axes: list[Axis], point: Solved) -> dict[str, Any]:
    """Each key as it was written and, where it has a unit, as a number too."""
    columns: dict[str, Any] = {}
    for axis, place in zip(axes, point.place, strict=True):
        value, numbers = axis.values[place], axis.numbers
        columns[axis.key] = value if isinstance(value, int | float) else str(value)
        if numbers and numbers[1]:
            columns[f"{axis.key}_{numbers[1]}"] = numbers[0][place]
    return columns
