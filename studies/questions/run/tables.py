"""The tables of a run."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from repair.strategy import SAME_TIME
from sampling.estimates import wilson_bounds
from studies.outputs.summary import bounded, percentiles
from studies.outputs.tables import cash_flow, curves, flat, stacked
from studies.outputs.words import DAMAGE_UNITS
from studies.questions.run.answer import Answer
from studies.questions.run.profiles import Profiles
from studies.questions.run.repairs import timings
from studies.questions.run.sections import unfolded
from studies.solving.damage import courses
from studies.solving.evaluation import Evaluation

PROFILE_COLUMNS = ["time_yr", "moment", "depth_mm", "chloride_kg_m3"]


def tables(answer: Answer, summary: Mapping[str, Any]) -> dict[str, pd.DataFrame]:
    strategies = answer.strategies
    found = {
        "comparison": stacked(lambda one: pd.DataFrame([flat(one)]), summary["strategies"]),
        "curves": stacked(curves, strategies),
        "repairs": stacked(_repairs, strategies),
        "repair_counts": stacked(_repair_counts, strategies),
        "profiles": stacked(partial(_profiles, answer), {name: name for name in strategies}),
    }
    if answer.case.tables.costs:
        found["cash_flow"] = stacked(cash_flow, strategies)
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


def _profiles(answer: Answer, strategy: str) -> pd.DataFrame:
    """Through a slab's depth, each time once. A section has only the times that were asked for."""
    if not answer.profiles:
        return pd.DataFrame(columns=PROFILE_COLUMNS)
    telling, asked = answer.profiles[strategy], answer.asked.get(strategy)
    if asked and asked.is_section:
        return _over_section(asked)
    table = _through_depth(telling)
    if not asked:
        return table
    for moment, shot in asked.snapshots:
        same = abs(table["time_yr"] - shot.time) <= SAME_TIME
        table.loc[same, "time_yr"] = shot.time
        table.loc[same & ~table["moment"].str.endswith("after"), "moment"] = moment
    more = _through_depth(asked)
    both = pd.concat([table, more[~more["time_yr"].isin(table["time_yr"])]])
    return both.sort_values("time_yr", kind="stable")


def _through_depth(found: Profiles) -> pd.DataFrame:
    """Depths are from the surface that there is at the time."""
    rows = [
        (shot.time, moment, *point)
        for moment, shot in ([] if found.is_section else found.snapshots)
        for point in zip(
            1000 * (shot.depths - shot.surface), shot.chloride[shot.present], strict=True
        )
    ]
    return pd.DataFrame(rows, columns=PROFILE_COLUMNS)


def _over_section(found: Profiles) -> pd.DataFrame:
    """The nodes of the part that was solved, by their depth from the nearest exposed face."""
    frames, places = [], {}
    for moment, shot in found.snapshots:
        if id(shot.grid) not in places:
            depth = 1000 * np.min(shot.stage.member.shape.depths(shot.grid.points), axis=0)[0]
            x, y = 1000 * unfolded(shot).points[:, : len(depth)] + 0.0  # no negative zero
            places[id(shot.grid)] = depth, x, y
        depth, x, y = places[id(shot.grid)]
        columns = {"time_yr": shot.time, "moment": moment, "depth_mm": depth}
        columns |= {"chloride_kg_m3": shot.chloride, "x_mm": x, "y_mm": y}
        frames.append(pd.DataFrame(columns).sort_values("depth_mm", kind="stable"))
    return pd.concat(frames)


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
