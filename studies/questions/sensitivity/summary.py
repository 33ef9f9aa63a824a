"""The summary and the tables of a sensitivity study."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from sampling.estimates import finite
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.keys import dotted
from studies.outputs.summary import summary_head
from studies.questions.sensitivity.analysis import OUTPUTS, Influence


def summary(
    case: CheckedCase, found: Mapping[str, Influence], time: float, samples: int, notes: list[str]
) -> dict[str, Any]:
    return summary_head("sensitivity", samples, case.tables.sampling.seed, notes) | {
        "title": case.title,
        "time_yr": time,
        "strategies": {name: _strategy(one) for name, one in found.items()},
    }


def _strategy(one: Influence) -> dict[str, Any]:
    parts = {"": one.indices.value, "_low": one.indices.low, "_high": one.indices.high}
    by_output = {
        output: {
            dotted(variable.path): {
                order + bound: finite(values[o, row, column])
                for o, order in enumerate(("first_order", "total"))
                for bound, values in parts.items()
            }
            for column, variable in enumerate(one.variables)
        }
        for row, output in enumerate(OUTPUTS)
    }
    return {
        "p_initiated": one.p_initiated,
        "chloride_error_share": one.accuracy.chloride_error,
        **by_output,
    }


def tables(found: Mapping[str, Influence], summary: Mapping[str, Any]) -> dict[str, pd.DataFrame]:
    indices = [
        {"strategy": name, "output": output, "input": key, **values}
        for name, one in summary["strategies"].items()
        for output in OUTPUTS
        for key, values in one[output].items()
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
