"""The summary and the tables of a sensitivity study."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from sampling.estimates import finite
from sampling.sobol import Indices
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.keys import dotted
from studies.outputs.summary import summary_head
from studies.questions.sensitivity.analysis import OUTPUTS, Influence
from studies.solving.draws import Variable
from studies.solving.problems import sounding_factor


def summary(
    case: CheckedCase, found: Mapping[str, Influence], time: float, samples: int, notes: list[str]
) -> dict[str, Any]:
    return summary_head("sensitivity", samples, case.tables.sampling.seed, notes) | {
        "title": case.title,
        "time_yr": time,
        "sounding_factor": sounding_factor(case),
        "strategies": {name: _strategy(one) for name, one in found.items()},
    }


def _strategy(one: Influence) -> dict[str, Any]:
    cost = one.cost
    return {
        "p_initiated": one.p_initiated,
        "chloride_error_share": one.accuracy.chloride_error,
        **{
            output: _indices(one.variables, one.indices, row)
            for row, output in enumerate(one.outputs)
        },
        "cost_per_m2_mean": cost and cost.mean,
        "cost": cost and _indices(cost.variables, cost.indices, 0),
    }


def _indices(variables: list[Variable], indices: Indices, output: int) -> dict[str, Any]:
    parts = {"": indices.value, "_low": indices.low, "_high": indices.high}
    return {
        dotted(variable.path): {
            order + bound: finite(values[o, output, column])
            for o, order in enumerate(("first_order", "total"))
            for bound, values in parts.items()
        }
        for column, variable in enumerate(variables)
    }


def tables(found: Mapping[str, Influence], summary: Mapping[str, Any]) -> dict[str, pd.DataFrame]:
    indices = [
        {"strategy": name, "output": output, "input": key, **values}
        for name, one in summary["strategies"].items()
        for output in (*OUTPUTS, "cost")
        for key, values in (one.get(output) or {}).items()
    ]
    swings = [
        {
            "strategy": name,
            "input": dotted(v.path),
            "ratio_at_p05": low,
            "ratio_at_mean": one.base,
            "ratio_at_p95": high,
        }
        for name, one in found.items()
        for v, (low, high) in zip(one.variables, one.swings, strict=True)
    ]
    return {"sensitivity": pd.DataFrame(indices), "tornado": pd.DataFrame(swings)}
