"""The summary and the tables of a plan."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from repair.scheduling import Rules
from studies.inputs.case.checked import CheckedCase
from studies.outputs.cautions import warnings_of
from studies.outputs.summary import bounded, summary_head
from studies.outputs.tables import curves, stacked
from studies.outputs.words import currency
from studies.questions.plan.choice import Choice, Trial
from studies.questions.plan.search import NAME, Candidate
from studies.questions.plan.story import cautions


def summary(case: CheckedCase, choice: Choice, rules: Rules) -> dict[str, Any]:
    sampling, met = case.tables.sampling, choice.status != "not_met"
    notes = list(warnings_of(choice.trial.case, {NAME: choice.trial.evaluation}))
    notes += cautions(choice, rules)
    described = _described(choice.candidate, choice.trial, rules)
    return summary_head("plan", sampling.samples * choice.sampled, sampling.seed, notes) | {
        "title": case.title,
        "currency": currency(case.tables),
        "status": choice.status,
        "limit_state": rules.state,
        "criterion": rules.criterion,
        "max_probability": rules.limit,
        "best": described if met else None,
        "lowest_risk": None if met else described,
        "check": _check(choice.fresh, rules),
        "front": [_front_row(case, point) for point in choice.front],
        "min_beyond_cover_mm": choice.depths.values[0],
        "max_beyond_cover_mm": choice.depths.values[-1],
        "schedules_tried": choice.tried,
    }


def tables(choice: Choice, summary: Mapping[str, Any]) -> dict[str, pd.DataFrame]:
    front = pd.DataFrame(summary["front"]).assign(
        times_yr=["; ".join(f"{time:g}" for time in point.times) for point in choice.front]
    )
    both = {"none": choice.unrepaired.evaluation, NAME: choice.trial.evaluation}
    return {"front": front, "curves": stacked(curves, both)}


def _described(candidate: Candidate, trial: Trial, rules: Rules) -> dict[str, Any]:
    measures, repaired = trial.measures, bool(candidate.times)
    lost = trial.steel_lost
    return {
        "times_yr": list(candidate.times),
        "beyond_cover_mm": candidate.beyond_cover_mm if repaired else None,
        "material": candidate.material if repaired else None,
        "cost_per_m2": measures.cost,
        "removed_m3_per_m2": measures.volume,
        "carbon_kg_per_m2": measures.carbon,
        "section_loss_share": lost and lost.mean,
        "section_loss_share_p95": lost and lost.p95,
        **_risks(trial, rules),
        "strategy": candidate.table(),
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
    return {"samples": sampling.samples, "seed": sampling.seed, **_risks(fresh, rules)}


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
