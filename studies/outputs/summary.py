"""The parts of summary.json that several questions share. A key, once released, stays."""

from importlib.metadata import version
from typing import Any

from repair.accuracy import Accuracy
from repair.cost import Part
from sampling.estimates import Chance, Percentiles, Spread
from studies.solving.damage import StateLife
from studies.solving.design_check import DesignCheck
from studies.solving.measures import AtMean, Measures, Sampled
from studies.solving.spots import Spot, Spots
from studies.solving.whole_life import WholeLife

SUMMARY_FORMAT = 1
CARBON_PARTS: tuple[Part, ...] = ("works", "patching")


def summary_head(study: str, samples: int, seed: int | None, notes: list[str]) -> dict[str, Any]:
    """The keys that open every summary. `samples` is 0 where nothing was sampled."""
    return {
        "format": SUMMARY_FORMAT,
        "version": version("coverlife"),
        "study": study,
        "samples": samples,
        "seed": seed,
        "warnings": list(dict.fromkeys(notes)),
    }


def bounded(name: str, chance: Chance) -> dict[str, float]:
    return {name: chance.share, f"{name}_low": chance.low, f"{name}_high": chance.high}


def percentiles(name: str, times: Percentiles) -> dict[str, float | None]:
    return {f"{name}_p05_yr": times.p05, f"{name}_p50_yr": times.p50, f"{name}_p95_yr": times.p95}


def strategy_summary(one: Measures) -> dict[str, Any]:
    return {
        "at_mean": _at_mean(one.at_mean),
        "sampled": one.sampled and _sampled(one.sampled),
        "limit_states": {state: _state(life) for state, life in one.limit_states.items()} or None,
        "design_check": one.design_check and _design_check(one.design_check),
    }


def _at_mean(one: AtMean) -> dict[str, Any]:
    return {
        "initiation_yr": one.initiation,
        "repair_times_yr": list(one.repair_times),
        "repairs": len(one.repair_times),
        "repairs_delayed": one.repairs_delayed,
        "peak_chloride_kg_m3": one.peak_chloride,
        "threshold_kg_m3": one.threshold,
        "removed_m3_per_m2": one.volume,
        "cost_per_m2": one.cost,
        "carbon_kg_per_m2": one.carbon,
        **_accuracy(one.accuracy),
        "time_error_share": one.accuracy.time_error,
        "damage_yr": one.damage,
        "patch_times_yr": list(one.patch_times),
        "renewed_yr": one.renewed_at,
        "corroding_years": one.whole_life.corroding_years,
        **whole_life_summary(one.whole_life),
        **{f"peak_chloride_{at}_kg_m3": peak for at, peak in one.peak_chloride_by_place.items()},
        "initiated_by": one.cause,
        "carbonation_mm": one.carbonation_depth and 1000 * one.carbonation_depth,
        "peak_carbonation_share": one.carbonation_reach,
        **{kind: _spot(spot) for kind, spot in one.spots.items()},
    }


def _spot(one: Spot) -> dict[str, Any]:
    return {
        "initiation_yr": one.initiation,
        "damage_yr": one.damage,
        "corroding_years": one.corroding_years,
        "cost_per_m2": one.cost,
    }


def _spots(one: Spots) -> dict[str, Any]:
    return {
        "samples": one.samples,
        **bounded("p_initiated", one.initiated),
        "p_initiated_at_start": one.initiated_at_start,
        **(bounded("damaged_share", one.damaged) if one.damaged else {}),
        "corroding_years_mean": one.corroding_years,
        "cost_per_m2_mean": one.cost,
    }


def _sampled(one: Sampled) -> dict[str, Any]:
    return {
        **bounded("peak_p_exceeded", one.peak_exceeded),
        "peak_time_yr": one.peak_time,
        **bounded("p_initiated", one.initiated),
        "beta": one.beta,
        "p_initiated_at_start": one.initiated_at_start,
        **percentiles("initiation", one.initiation),
        "repairs_mean": one.repairs.mean,
        "repairs_median": one.repairs_median,
        "repairs_p05": one.repairs.p05,
        "repairs_p95": one.repairs.p95,
        **bounded("p_no_repair", one.no_repair),
        "first_repair_conditional_mean_yr": one.first_repair and one.first_repair.mean,
        "first_repair_conditional_sd_yr": one.first_repair and one.first_repair.sd,
        **bounded("p_delayed", one.delayed),
        "repairs_delayed_mean": one.repairs_delayed_mean,
        **_spread("removed_m3_per_m2", one.volume, one.patched),
        **_spread("cost_per_m2", one.cost, one.patched),
        **_spread("carbon_kg_per_m2", one.carbon, one.patched),
        "samples_retried": one.retried,
        **_accuracy(one.accuracy),
        **whole_life_summary(one.whole_life),
        **_bounds(one.whole_life),
        **{f"peak_p_exceeded_{at}": peak for at, peak in one.peak_exceeded_by_place.items()},
        "p_initiated_by": dict(one.initiated_by),
        **{kind: _spots(spots) for kind, spots in one.spots.items()},
    }


def _spread(name: str, spread: Spread | None, only_mean: bool) -> dict[str, float | None]:
    parts = ("mean", "sd", "p05", "p50", "p95")
    given = parts[: 0 if spread is None else 1 if only_mean else None]
    return {f"{name}_{part}": getattr(spread, part) if part in given else None for part in parts}


def whole_life_summary(one: WholeLife) -> dict[str, Any]:
    cost, carbon = one.cost, one.carbon
    return {
        "cost_parts": cost and dict(cost.parts),
        "cost_total": cost and cost.total,
        "annual_cost_per_m2": cost and cost.annual,
        "carbon_parts": carbon and {part: carbon.parts[part] for part in CARBON_PARTS},
        "carbon_total_kg": carbon and carbon.total,
        "annual_carbon_kg_per_m2": carbon and carbon.annual,
        "damaged_share": one.damaged and one.damaged.share,
        "corroding_share": one.corroding_at_end,
        "corroding_years_mean": one.corroding_years,
        "life_after_work_yr": one.life_after_work and one.life_after_work.p50,
    }


def _bounds(one: WholeLife) -> dict[str, Any]:
    """And the rest that only samples give."""
    return {
        "cost_per_m2_mean_low": one.cost and one.cost.whole - one.cost_error,
        "cost_per_m2_mean_high": one.cost and one.cost.whole + one.cost_error,
        "damaged_share_low": one.damaged and one.damaged.low,
        "damaged_share_high": one.damaged and one.damaged.high,
        "patches_mean": one.patches,
        "renewed_share": one.renewed,
        **percentiles("life_after_work", one.life_after_work or Percentiles(None, None, None)),
    }


def _accuracy(accuracy: Accuracy) -> dict[str, float]:
    return {
        "chloride_error_share": accuracy.chloride_error,
        "refinement": accuracy.resolution.refinement,
    }


def _state(life: StateLife) -> dict[str, Any]:
    return {
        "at_mean_yr": life.at_mean,
        "target_beta": life.target_beta,
        "service_life_yr": life.service_life,
        "resolved": life.resolved,
        **(bounded("p_reached", life.reached) if life.reached else {}),
        **(bounded("peak_p", life.peak) if life.peak else {}),
    }


def _design_check(check: DesignCheck) -> dict[str, Any]:
    return {
        "passes": check.passes,
        "life_yr": check.life,
        "life_after_work_yr": check.life_after_work,
        "peak_chloride_kg_m3": check.peak_chloride,
        "threshold_kg_m3": check.threshold,
    }
