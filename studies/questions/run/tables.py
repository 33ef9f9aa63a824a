"""The tables of a run."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from sampling.estimates import bounded, wilson_bounds
from studies.outputs.summary import percentiles
from studies.solving.evaluation import Evaluation
from studies.solving.outcomes import FOLLOWED_REPAIRS, PERCENTILES


def stacked(table: Callable[[Any], pd.DataFrame], strategies: Mapping[str, Any]) -> pd.DataFrame:
    """Each strategy's table, one under another."""
    parts = {name: table(one) for name, one in strategies.items()}
    filled = {name: part for name, part in parts.items() if len(part)} or parts
    return pd.concat(filled, names=["strategy"]).reset_index(level=0).reset_index(drop=True)


def flat(summary: Mapping[str, Any]) -> dict[str, Any]:
    """One strategy's summary as a table's row."""
    at_mean = {f"at_mean_{key}": value for key, value in summary["at_mean"].items()}
    del at_mean["at_mean_repair_times_yr"]
    row = (summary["sampled"] or {}) | at_mean
    for state, found in (summary["limit_states"] or {}).items():
        row |= {f"{state}_{key}": value for key, value in found.items()}
    return {key: np.nan if value is None else value for key, value in row.items()}


def comparison(summary: Mapping[str, Any]) -> pd.DataFrame:
    return pd.DataFrame([flat(summary)])


def curves(one: Evaluation) -> pd.DataFrame:
    steel = one.history.steel[0][:, np.searchsorted(one.problem.times, one.rows)]
    columns: dict[str, Any] = {"time_yr": one.rows, "chloride_kg_m3": steel[0]}
    outcomes = one.outcomes
    for name in ("p_exceeded", "p_initiated"):
        share = getattr(outcomes, name) if outcomes else np.nan
        low, high = wilson_bounds(share, outcomes.samples if outcomes else 1)
        columns |= {name: share, f"{name}_low": low, f"{name}_high": high}
    for row, level in enumerate(PERCENTILES):
        columns[f"chloride_p{level:02}_kg_m3"] = outcomes.chloride[row] if outcomes else np.nan
    for number, place in enumerate(one.places, start=1):
        columns[f"chloride_{place}_kg_m3"] = steel[number]
        columns[f"p_exceeded_{place}"] = outcomes.past("initiation", number) if outcomes else np.nan
    return pd.DataFrame(columns)


def repairs(one: Evaluation) -> pd.DataFrame:
    """A row for each repair at mean values, and for the first few of any sample."""
    kept = one.outcomes.per_sample if one.outcomes else None
    samples = one.outcomes.samples if one.outcomes else 1
    most = 0 if kept is None else min(int(kept["repairs"].max()), FOLLOWED_REPAIRS)
    rows = []
    for number in range(max(len(one.repair_times), most)):
        time = one.repair_times[number] if number < len(one.repair_times) else np.nan
        row: dict[str, Any] = {"repair": number + 1, "at_mean_time_yr": time}
        if kept is not None:
            row |= bounded("p_made", np.mean(kept["repairs"] > number), samples)
            if number < FOLLOWED_REPAIRS:
                times = percentiles("time", "_yr", kept["repair_times"][:, number])
                row |= {key: np.nan if t is None else round(t, 4) for key, t in times.items()}
        rows.append(row)
    return pd.DataFrame(rows, columns=None if rows else ["repair", "at_mean_time_yr"])


def repair_counts(one: Evaluation) -> pd.DataFrame:
    counts = one.outcomes.per_sample["repairs"] if one.outcomes else [len(one.repair_times)]
    numbers, samples = np.unique(counts, return_counts=True)
    return pd.DataFrame({"repairs": numbers.astype(int), "share": samples / samples.sum()})
