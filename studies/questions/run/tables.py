"""The tables of a run."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from sampling.estimates import wilson_bounds
from studies.outputs.summary import bounded, percentiles
from studies.outputs.tables import curves, flat, stacked
from studies.outputs.words import DAMAGE_UNITS
from studies.questions.run.answer import Answer
from studies.questions.run.profiles import Profiles
from studies.questions.run.repairs import timings
from studies.solving.damage import courses
from studies.solving.evaluation import Evaluation


def tables(answer: Answer, summary: Mapping[str, Any]) -> dict[str, pd.DataFrame]:
    strategies = answer.strategies
    found = {
        "comparison": stacked(lambda one: pd.DataFrame([flat(one)]), summary["strategies"]),
        "curves": stacked(curves, strategies),
        "repairs": stacked(_repairs, strategies),
        "repair_counts": stacked(_repair_counts, strategies),
        "profiles": stacked(_profiles, answer.profiles),
    }
    if answer.corrodes:
        found["damage"] = stacked(_damage, strategies)
    if answer.update:
        found["updating"] = pd.DataFrame(summary["updating"]["inputs"])
        found["curves_before"] = stacked(curves, answer.update.before)
    return found


def _repairs(one: Evaluation) -> pd.DataFrame:
    rows = []
    for timing in timings(one):
        row = {"repair": timing.number, "at_mean_time_yr": timing.at_mean}
        row |= bounded("p_made", timing.made) if timing.made else {}
        row |= percentiles("time", timing.times) if timing.times else {}
        rows.append({key: np.nan if value is None else value for key, value in row.items()})
    return pd.DataFrame(rows, columns=None if rows else ["repair", "at_mean_time_yr"])


def _repair_counts(one: Evaluation) -> pd.DataFrame:
    counts = one.outcomes.per_sample["repairs"] if one.outcomes else [len(one.repair_times)]
    numbers, samples = np.unique(counts, return_counts=True)
    return pd.DataFrame({"repairs": numbers.astype(int), "share": samples / samples.sum()})


def _profiles(found: Profiles) -> pd.DataFrame:
    """Through a slab's depth; a section has its own files."""
    depth = found.grid.points[0, 0] * 1000
    rows = [
        (shot.time, moment, *point)
        for moment, shot in found.snapshots
        for point in zip(depth, shot.chloride, strict=True)
        if not found.is_section
    ]
    return pd.DataFrame(rows, columns=["time_yr", "moment", "depth_mm", "chloride_kg_m3"])


def _damage(one: Evaluation) -> pd.DataFrame:
    """At mean values, and the samples' mean and cov; and the chance of each later limit state."""
    if not (measures := courses(one)):
        return pd.DataFrame({"time_yr": []})
    columns: dict[str, Any] = {"time_yr": one.rows}
    for name, course in measures.items():
        unit, scale = DAMAGE_UNITS[name]
        columns[f"at_mean_{name}_{unit}"] = scale * course.at_mean
        if course.mean is not None:
            columns |= {f"mean_{name}_{unit}": scale * course.mean, f"cov_{name}": course.cov}
    if outcomes := one.outcomes:
        for state in one.case.tables.limit_states[1:]:
            for name, share in (
                (f"p_{state}", outcomes.past(state)),
                (f"p_{state}_reached", outcomes.reached(state)),
            ):
                low, high = wilson_bounds(share, outcomes.samples)
                columns |= {name: share, f"{name}_low": low, f"{name}_high": high}
    return pd.DataFrame(columns)
