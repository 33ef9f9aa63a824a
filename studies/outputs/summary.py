"""A strategy's entry in summary.json."""

from typing import Any

import numpy as np
from scipy.special import ndtri

from fem.arrays import Array
from repair.accuracy import Accuracy
from sampling.estimates import bounded
from studies.inputs.case.tables import CaseTables
from studies.outputs.result import finite
from studies.questions.run.damage import limit_states
from studies.questions.run.design_check import design_check
from studies.solving.evaluation import Evaluation
from studies.solving.outcomes import PERCENTILES, Outcomes


def strategy_summary(one: Evaluation) -> dict[str, Any]:
    case = one.case.tables
    at_mean = {
        "initiation_yr": finite(one.history.initiation[0]),
        "repair_times_yr": one.repair_times,
        "repairs": len(one.repair_times),
        "repairs_delayed": int(one.history.delayed[0]),
        "peak_chloride_kg_m3": float(one.history.steel[0, 0].max()),
        "threshold_kg_m3": float(one.problem.member.threshold),
        "removed_m3_per_m2": float(one.bill.volume[0]),
        "cost_per_m2": float(one.bill.cost[0]) if case.costs else None,
        "carbon_kg_per_m2": float(one.bill.carbon[0]) if case.counts_carbon else None,
        **_accuracy(one.accuracy),
        "time_error_share": one.accuracy.time_error,
    }
    sampled = _sampled(case, one.outcomes) if one.outcomes else None
    for number, place in enumerate(one.places, start=1):
        at_mean[f"peak_chloride_{place}_kg_m3"] = float(one.history.steel[0, number].max())
        if sampled and one.outcomes:
            sampled[f"peak_p_exceeded_{place}"] = float(
                one.outcomes.past("initiation", number).max()
            )
    return {
        "at_mean": at_mean,
        "sampled": sampled,
        "limit_states": limit_states(one),
        "design_check": design_check(one),
    }


def _sampled(case: CaseTables, outcomes: Outcomes) -> dict[str, Any]:
    kept, peak = outcomes.per_sample, outcomes.peak
    first = kept["repair_times"][:, 0].astype(float)
    made = first[np.isfinite(first)]
    return {
        **bounded("peak_p_exceeded", outcomes.p_exceeded[peak], outcomes.samples),
        "peak_time_yr": float(outcomes.times[peak]),
        **bounded("p_initiated", outcomes.p_initiated[-1], outcomes.samples),
        "beta": finite(-ndtri(outcomes.p_initiated[-1])),
        "p_initiated_at_start": float(outcomes.p_initiated[0]),
        **percentiles("initiation", "_yr", kept["initiation"]),
        "repairs_mean": float(kept["repairs"].mean()),
        "repairs_median": float(np.median(kept["repairs"])),
        **percentiles("repairs", "", kept["repairs"], (5, 95)),
        **bounded("p_no_repair", np.mean(kept["repairs"] == 0), outcomes.samples),
        "first_repair_conditional_mean_yr": float(made.mean()) if len(made) else None,
        "first_repair_conditional_sd_yr": float(made.std()) if len(made) else None,
        **bounded("p_delayed", np.mean(kept["delayed"] > 0), outcomes.samples),
        "repairs_delayed_mean": float(kept["delayed"].mean()),
        **_spread("removed_m3_per_m2", kept["volume"], True),
        **_spread("cost_per_m2", kept["cost"], case.costs is not None),
        **_spread("carbon_kg_per_m2", kept["carbon"], case.counts_carbon),
        "samples_retried": int(kept["retried"].sum()),
        **_accuracy(outcomes.accuracy),
    }


def _spread(name: str, values: Array, known: bool) -> dict[str, float | None]:
    moments = {
        f"{name}_mean": float(values.mean(dtype=float)),
        f"{name}_sd": float(values.std(dtype=float)),
    }
    found = moments | percentiles(name, "", values)
    return found if known else dict.fromkeys(found)


def percentiles(
    name: str, unit: str, values: Array, levels: tuple[int, ...] = PERCENTILES
) -> dict[str, float | None]:
    """A percentile of a time is None if so many samples do not reach it within the service life."""
    found = np.percentile(values, levels, method="inverted_cdf")
    return {f"{name}_p{p:02}{unit}": finite(value) for p, value in zip(levels, found, strict=True)}


def _accuracy(accuracy: Accuracy) -> dict[str, Any]:
    return {
        "chloride_error_share": accuracy.chloride_error,
        "refinement": accuracy.resolution.refinement,
    }
