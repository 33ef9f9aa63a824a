"""The summary and the tables of a plan."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from repair.scheduling import Rules
from sampling.estimates import finite
from studies.inputs.case.checked import CheckedCase
from studies.outputs.cautions import warnings_of
from studies.outputs.summary import bounded, summary_head, whole_life_summary
from studies.outputs.tables import cash_flow, curves, stacked
from studies.outputs.words import currency
from studies.questions.plan.choice import Choice
from studies.questions.plan.search import Candidate
from studies.questions.plan.story import cautions
from studies.questions.plan.trials import NAME, Status, Trial
from studies.solving.evaluation import Evaluation
from studies.solving.problems import sounding_factor


def summary(case: CheckedCase, choice: Choice, rules: Rules) -> dict[str, Any]:
    plan, notes = choice.candidate, cautions(choice, rules)
    found = described(
        plan.times, plan.beyond_cover_mm, plan.material, plan.table(), choice.trial, rules
    )
    return outline(case, choice.status, found, choice.trial, choice.fresh, rules, notes) | {
        "front": [_front_row(case, point) for point in choice.front],
        "min_beyond_cover_mm": choice.depths.values[0],
        "max_beyond_cover_mm": choice.depths.values[-1],
        "schedules_tried": choice.tried,
    }


def outline(
    case: CheckedCase,
    status: Status,
    plan: dict[str, Any],
    trial: Trial,
    fresh: Trial | None,
    rules: Rules,
    notes: Iterable[str],
) -> dict[str, Any]:
    """What every plan's summary begins with."""
    sampling, met, one = case.tables.sampling, status != "not_met", trial.evaluation
    warnings = [*warnings_of(trial.case, {one.strategy: one}), *notes]
    return summary_head("plan", sampling.samples * bool(one.outcomes), sampling.seed, warnings) | {
        "title": case.title,
        "currency": currency(case.tables),
        "status": status,
        "sounding_factor": sounding_factor(one.case),
        "limit_state": rules.state,
        "criterion": rules.criterion,
        "max_probability": finite(rules.limit),
        "best": plan if met else None,
        "lowest_risk": None if met else plan,
        "check": _check(fresh, rules),
    }


def tables(choice: Choice, summary: Mapping[str, Any]) -> dict[str, pd.DataFrame]:
    both = {"none": choice.unrepaired.evaluation, NAME: choice.trial.evaluation}
    return plan_tables(both, summary)


def plan_tables(
    both: Mapping[str, Evaluation], summary: Mapping[str, Any]
) -> dict[str, pd.DataFrame]:
    found = {"front": _front_table(summary), "curves": stacked(curves, both)}
    return found | ({"cash_flow": stacked(cash_flow, both)} if both[NAME].case.tables.costs else {})


def _front_table(summary: Mapping[str, Any]) -> pd.DataFrame:
    times = ["; ".join(f"{time:g}" for time in row["times_yr"]) for row in summary["front"]]
    return pd.DataFrame(summary["front"]).assign(times_yr=times)


def described(
    times: Sequence[float],
    beyond_cover_mm: float | None,
    material: str | None,
    table: Mapping[str, Any],
    trial: Trial,
    rules: Rules,
) -> dict[str, Any]:
    measures, lost = trial.measures, trial.steel_lost
    return {
        "times_yr": list(times),
        "beyond_cover_mm": beyond_cover_mm if times else None,
        "material": material if times else None,
        "cost_per_m2": measures.cost,
        "removed_m3_per_m2": measures.volume,
        "carbon_kg_per_m2": measures.carbon,
        "section_loss_share": lost and lost.mean,
        "section_loss_share_p95": lost and lost.p95,
        **_risks(trial, rules),
        **whole_life_summary(measures.whole_life),
        "strategy": dict(table),
    }


def _risks(trial: Trial, rules: Rules) -> dict[str, float]:
    """The risk that was limited, and both risks of initiation."""
    initiation = replace(rules, state="initiation")
    return {
        **bounded("risk", trial.risk(rules)),
        **bounded("peak_p_exceeded", trial.risk(replace(initiation, criterion="p_exceeded"))),
        **bounded("p_initiated", trial.risk(replace(initiation, criterion="p_initiated"))),
    }


def _check(fresh: Trial | None, rules: Rules) -> dict[str, Any] | None:
    if fresh is None:
        return None
    sampling = fresh.case.tables.sampling
    damaged = fresh.measures.whole_life.damaged
    return {"samples": sampling.samples, "seed": sampling.seed, **_risks(fresh, rules)} | {
        "damaged_share": damaged and damaged.share,
        "cost_per_m2": fresh.measures.cost,
    }


def _front_row(case: CheckedCase, point: Candidate) -> dict[str, Any]:
    return {
        "risk": point.risk,
        "cost_per_m2": point.cost if case.tables.costs else None,
        "repairs": len(point.times),
        "times_yr": list(point.times),
        "beyond_cover_mm": point.beyond_cover_mm if point.times else None,
        "material": point.material,
        "samples": point.samples,
    }
