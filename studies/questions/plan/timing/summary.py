"""The summary and the tables of a plan of least whole cost."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from repair.scheduling import Rules
from studies.inputs.case.checked import CheckedCase
from studies.questions.plan.summary import described, outline, plan_tables
from studies.questions.plan.timing.answer import Timed
from studies.questions.plan.timing.families import Rebuilds
from studies.questions.plan.timing.scoring import Score
from studies.questions.plan.timing.story import cautions
from studies.questions.plan.trials import NAME


def summary(case: CheckedCase, timed: Timed, rules: Rules) -> dict[str, Any]:
    score, depths = timed.score, timed.depths
    plan = described(score.dates, *_repair(score), timed.table, timed.trial, rules)
    notes = cautions(timed, rules)
    return outline(case, timed.status, plan, timed.trial, timed.fresh, rules, notes) | {
        "strategy": timed.strategy,
        "cost_before_per_m2": timed.before.measures.cost,
        "front": [_row(case, one) for one in timed.shifted or [score]],
        "min_beyond_cover_mm": depths and depths.values[0],
        "max_beyond_cover_mm": depths and depths.values[-1],
        "schedules_tried": timed.tried,
    }


def tables(timed: Timed, summary: Mapping[str, Any]) -> dict[str, pd.DataFrame]:
    both = {timed.strategy or "none": timed.before.evaluation, NAME: timed.trial.evaluation}
    return plan_tables(both, summary)


def _repair(score: Score) -> tuple[float | None, str | None]:
    family = score.family
    if isinstance(family, Rebuilds) and score.dates:
        return family.beyond_cover_mm, family.material
    return None, None


def _row(case: CheckedCase, score: Score) -> dict[str, Any]:
    depth, material = _repair(score)
    return {
        "risk": score.risk,
        "cost_per_m2": score.cost if case.tables.costs else None,
        "repairs": len(score.dates),
        "times_yr": list(score.dates),
        "beyond_cover_mm": depth,
        "material": material,
        "samples": score.samples,
        "damaged_share": score.damaged,
        "within_limits": score.passes,
    }
