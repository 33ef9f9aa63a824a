"""The `plan` study."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from math import inf
from typing import get_args

import numpy as np

from repair.damage.limit_states import Criterion, LimitState
from repair.scheduling import Rules, time_step
from studies.inputs import limits, options, units
from studies.inputs.case.case import CaseLike
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.inputs import Spec
from studies.inputs.errors import InputError, suggest
from studies.outputs.result import Figures, Result
from studies.questions.plan.choice import Choice, Planner
from studies.questions.plan.depths import bounds
from studies.questions.plan.story import paste, story
from studies.questions.plan.summary import summary, tables
from studies.solving.workers import driver_for

ORIGINAL = "concrete"
"""Stands for repairs with the original concrete, in a list of materials."""


def plan(
    case: CaseLike,
    max_probability: float | str,
    *,
    limit_state: LimitState = "initiation",
    criterion: Criterion = "p_exceeded",
    min_interval: str = "2 yr",
    max_interval: str | None = None,
    min_beyond_cover: str | None = None,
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
    Depths run from 20 to 60 mm behind the bar, or without a diameter 0 to 40 mm beyond the cover,
    unless bounds are given. `materials` names those to try, "concrete" being the original; all are
    tried if not given. The other options are those of `run`.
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
    given_depths = bounds(checked, min_beyond_cover, max_beyond_cover)
    with driver_for(jobs, progress) as driver:
        planner = Planner(checked, mean, rules, driver)
        count = checked.tables.sampling.samples * planner.sampled
        _check_samples(count, rules.limit)
        with driver.bar("Searching", None) as tick:
            choice = planner.choose(_materials(checked, materials), given_depths, tick)

    found = summary(checked, choice, rules)
    files = {} if choice.status == "not_met" else {"strategy.toml": paste(checked, choice).encode}
    told = story(checked, choice, rules)
    return Result(
        given, found, tables(choice, found), told, partial(_draw, checked, choice, rules), files
    )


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


def _draw(case: CheckedCase, choice: Choice, rules: Rules) -> Figures:
    from studies.questions.plan import figures

    return figures.draw(case.tables, choice, rules)
