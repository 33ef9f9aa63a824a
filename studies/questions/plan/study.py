"""The `plan` study."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from math import inf
from typing import Any, get_args

import numpy as np
import pandas as pd

from repair.damage.limit_states import Criterion, LimitState
from repair.scheduling import Rules, time_step
from studies.inputs import limits, options, units
from studies.inputs.case import layout
from studies.inputs.case.case import CaseLike
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.inputs import Spec
from studies.inputs.errors import InputError, suggest
from studies.outputs.cautions import warnings_of
from studies.outputs.result import Figures, Result, summary_head
from studies.outputs.words import cost_unit, currency
from studies.questions.plan.choice import RISK_KEYS, Choice, Planner, Trial
from studies.questions.plan.search import NAME, Candidate
from studies.questions.plan.story import paste, story
from studies.questions.run import tables
from studies.questions.run.findings import expected
from studies.solving.workers import driver_for

ORIGINAL = "concrete"
"""Stands for repairs with the original concrete, in a list of materials."""
DEEPEST = 40.0
MOST_DEPTHS = 101


def plan(
    case: CaseLike,
    max_probability: float | str,
    *,
    limit_state: LimitState = "initiation",
    criterion: Criterion = "p_exceeded",
    min_interval: str = "2 yr",
    max_interval: str | None = None,
    min_beyond_cover: str = "0 mm",
    max_beyond_cover: str | None = None,
    materials: Sequence[str] | None = None,
    samples: int | None = None,
    seed: int | None = None,
    mean: bool = False,
    jobs: int | None = None,
    progress: bool = False,
) -> Result:
    """Which repair times, depth and material keep the risk under a limit, for the least cost?

    The risk is the highest chance of being past `limit_state` at one time ("p_exceeded"), or the
    chance of having been so at any time ("p_initiated").
    `max_beyond_cover` is 40 mm if not given. `materials` names those to try, "concrete" being the
    original; all are tried if not given. The other options are those of `run`.
    """
    given = options.prepared(case, samples, seed)
    checked = given.checked
    if checked.tables.solver.method == "erfc":
        raise InputError(
            checked.source,
            "solver.method: erfc cannot represent repairs. Add --set solver.method=fem",
        )
    options.check_limit_state(checked, limit_state)
    rules = replace(
        _rules(checked, max_probability, criterion, min_interval, max_interval), state=limit_state
    )
    depths = _depths(checked, min_beyond_cover, max_beyond_cover)
    with driver_for(jobs, progress) as driver:
        planner = Planner(checked, mean, rules, driver)
        count = checked.tables.sampling.samples * planner.sampled
        _check_samples(count, rules.limit)
        with driver.bar("Searching", None) as tick:
            choice = planner.choose(_materials(checked, materials), depths, tick)

    notes = list(warnings_of(choice.trial.case, {NAME: choice.trial.evaluation}))
    if choice.status == "not_met":
        notes.append(
            f"No plan within the search bounds keeps {criterion} at or under {rules.limit:g}."
        )
    described = _described(choice.candidate, choice.trial, rules)
    summary: dict[str, Any] = summary_head("plan", count, checked.tables.sampling.seed, notes) | {
        "title": checked.title,
        "currency": currency(checked.tables),
        "status": choice.status,
        "limit_state": limit_state,
        "criterion": criterion,
        "max_probability": rules.limit,
        "best": None if choice.status == "not_met" else described,
        "lowest_risk": described if choice.status == "not_met" else None,
        "check": _check(choice.fresh, rules),
        "front": [_front_row(checked, point, rules) for point in choice.front],
        "schedules_tried": choice.tried,
    }
    front = pd.DataFrame(summary["front"]).assign(
        times_yr=["; ".join(f"{time:g}" for time in point.times) for point in choice.front]
    )
    curves = {"none": choice.unrepaired.evaluation, NAME: choice.trial.evaluation}
    frames = {"front": front, "curves": tables.stacked(tables.curves, curves)}
    files = {} if choice.status == "not_met" else {"strategy.toml": paste(checked, choice).encode}
    told = story(checked, choice, rules, depths, summary)
    return Result(given, summary, frames, told, partial(_draw, checked, choice, rules), files)


def _rules(
    case: CheckedCase, limit: object, criterion: Criterion, shortest: str, longest: str | None
) -> Rules:
    options.choice("criterion", criterion, get_args(Criterion))
    life = case.tables.service_life.value
    step = time_step(life)
    least = options.quantity(
        "min_interval", shortest, Spec(units.TIME, max(step, life / limits.ACTIONS))
    )
    least = float(step * np.ceil(least / step - 1e-6))
    most = (
        inf
        if longest is None
        else options.quantity("max_interval", longest, Spec(units.TIME, least))
    )
    return Rules(
        criterion,
        options.probability("max_probability", limit),
        least,
        most,
        0.0 if case.tables.existing else least,
    )


def _depths(case: CheckedCase, least: str, most: str | None) -> list[float]:
    """In mm: every whole millimetre, or fewer over a very wide range."""
    member = case.tables.member
    space = 1000 * (float(layout.room(member, layout.at_mean)[0]) - member.cover.value)
    fits = Spec(units.LENGTH, 0.0, space / 1000, below_high=True)
    low = 1000 * options.quantity("min_beyond_cover", least, fits)
    high = max(low, min(DEEPEST, space // 2))
    if most is not None:
        deeper = Spec(units.LENGTH, low / 1000, fits.high, below_high=True)
        high = 1000 * options.quantity("max_beyond_cover", most, deeper)
    between = np.arange(np.ceil(low), high, max(np.ceil((high - low) / MOST_DEPTHS), 1))
    return [float(depth) for depth in np.unique(np.round([low, *between, high], 6))]


def _materials(case: CheckedCase, names: Sequence[str] | None) -> list[str | None]:
    known = list(case.tables.materials)
    if not names:
        return [None, *known]
    for name in (names := [names] if isinstance(names, str) else names):
        if name not in (ORIGINAL, *known):
            raise InputError(
                "material", f'the case has no "{name}". {suggest(name, [ORIGINAL, *known])}'
            )
    return [name if name in known else None for name in dict.fromkeys(names)]


def _check_samples(samples: int, limit: float) -> None:
    if samples > limits.PLAN_SAMPLES:
        raise InputError("samples", f"a plan takes at most {limits.PLAN_SAMPLES:,}. Use fewer.")
    if samples and samples * limit < 10:
        raise InputError(
            "max_probability",
            f"{samples:,} samples cannot resolve {limit:g}. Use at least {np.ceil(10 / limit):,.0f}.",
        )


def _described(candidate: Candidate, trial: Trial, rules: Rules) -> dict[str, Any]:
    summary, repaired = trial.summary, bool(candidate.times)
    return {
        "times_yr": list(candidate.times),
        "beyond_cover_mm": candidate.beyond_cover_mm if repaired else None,
        "material": candidate.material if repaired else None,
        **{
            key: expected(summary, key)
            for key in ("cost_per_m2", "removed_m3_per_m2", "carbon_kg_per_m2")
        },
        **_risks(trial, rules),
        "strategy": candidate.table(),
    }


def _risks(trial: Trial, rules: Rules) -> dict[str, float]:
    """The risk that was limited, and both risks of initiation."""
    asked = {"risk": rules} | {
        key: replace(rules, state="initiation", criterion=one) for one, key in RISK_KEYS.items()
    }
    return {
        key + bound: trial.risk(one, bound)
        for key, one in asked.items()
        for bound in ("", "_low", "_high")
    }


def _check(fresh: Trial | None, rules: Rules) -> dict[str, Any] | None:
    if fresh is None:
        return None
    sampling = fresh.case.tables.sampling
    return {"samples": sampling.samples, "seed": sampling.seed, **_risks(fresh, rules)}


def _front_row(case: CheckedCase, point: Candidate, rules: Rules) -> dict[str, Any]:
    return {
        "risk": point.risk,
        "cost_per_m2": point.cost if case.tables.costs else None,
        "repairs": len(point.times),
        "times_yr": list(point.times),
        "beyond_cover_mm": point.beyond_cover_mm if point.times else None,
        "material": point.material,
        "samples": point.samples,
    }


def _draw(case: CheckedCase, choice: Choice, rules: Rules) -> Figures:
    from studies.outputs.figures import damage as damage_figures
    from studies.outputs.figures.strategies import chloride, probabilities
    from studies.questions.plan.figures import front

    both = {"no repair": choice.unrepaired.evaluation, NAME: choice.trial.evaluation}
    shown = both if choice.candidate.times else {"no repair": choice.unrepaired.evaluation}
    drawn = {"chloride": chloride(shown)}
    if choice.trial.evaluation.outcomes:
        drawn["probabilities"] = probabilities(
            shown, {rules.criterion: rules.limit} if rules.state == "initiation" else None
        )
        drawn["front"] = front(choice, rules, cost_unit(case.tables) if case.tables.costs else None)
    return drawn | (
        {"damage": damage_figures.draw(shown)["damage"]} if case.tables.corrosion else {}
    )
