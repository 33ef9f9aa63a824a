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
from studies.inputs.case import timeline
from studies.inputs.case.case import CaseLike
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.inputs import Spec
from studies.inputs.case.tables import CaseTables
from studies.inputs.errors import InputError, suggest
from studies.outputs.result import Figures, Result
from studies.questions.plan.choice import Choice, Planner
from studies.questions.plan.depths import bounds
from studies.questions.plan.story import story
from studies.questions.plan.summary import summary, tables
from studies.questions.plan.timing import story as timing_story
from studies.questions.plan.timing import summary as timing_summary
from studies.questions.plan.timing.answer import Timed, for_strategy, with_rebuilds
from studies.questions.plan.trials import Trials
from studies.solving.decision import prices_damage
from studies.solving.workers import driver_for

ORIGINAL = "concrete"
"""Stands for repairs with the original concrete, in a list of materials."""


def plan(
    case: CaseLike,
    max_probability: float | str | None = None,
    *,
    strategy: str | None = None,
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
    """Which repair times, depth and material keep within the limits, for the least whole cost?

    With `strategy`, the best times for that strategy's own works are found instead. The limits are
    those of [decision], and `max_probability`; none is needed where damage has a price.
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
    if strategy is not None:
        _check_strategy(
            checked,
            strategy,
            min_beyond_cover=min_beyond_cover,
            max_beyond_cover=max_beyond_cover,
            material=materials,
        )
    subject = checked.variant(strategy) if strategy else checked
    options.check_limit_state(subject, limit_state)
    rules = replace(
        _rules(checked, max_probability, criterion, min_interval, max_interval), state=limit_state
    )
    by_risk = None if strategy else _by_risk_alone(subject.tables, rules)
    _check_limits(subject.tables, rules)
    depths = bounds(checked, min_beyond_cover, max_beyond_cover)
    with driver_for(jobs, progress) as driver:
        trials = Trials(checked, mean, driver, strategy)
        _check_samples(checked.tables, checked.tables.sampling.samples * trials.sampled, rules)
        with driver.bar("Searching", None) as tick:
            tried = _materials(checked, materials)
            if by_risk:
                choice = Planner(trials, by_risk).choose(tried, depths, tick)
            elif strategy:
                timed = for_strategy(trials, rules, tick)
            else:
                timed = with_rebuilds(trials, rules, tried, depths, tick)

    if by_risk:
        found, told = summary(checked, choice, by_risk), story(checked, choice, by_risk)
        listed, draw = tables(choice, found), partial(_draw, checked, choice, by_risk)
    else:
        found, told = (
            timing_summary.summary(checked, timed, rules),
            timing_story.story(checked, timed, rules),
        )
        listed, draw = (
            timing_summary.tables(timed, found),
            partial(_draw_timed, checked, timed, rules),
        )
    return Result(
        given, found, listed, told, draw, {"strategy.toml": told.code.encode} if told.code else {}
    )


def _check_strategy(case: CheckedCase, strategy: str, **given: object) -> None:
    """`given` are the options that only a search for repairs takes."""
    options.chosen_strategies(case, [strategy])
    if not any(timeline.planned(case.tables, strategy)):
        raise InputError(
            "strategy",
            f'"{strategy}" has no works at set times, so there are none to find. Give it works, or '
            "leave out --strategy to search for repairs.",
        )
    for name, value in given.items():
        if value:
            cause = (
                "with strategy, only the times are searched, and the works stay as they are written"
            )
            raise InputError(name, f"{cause}. Leave out one of the two.")


def _check_limits(case: CaseTables, rules: Rules) -> None:
    if rules.limit == inf and not prices_damage(case) and not _decided(case):
        raise InputError(
            "max_probability",
            "damage has neither a price nor a limit, so doing nothing would always be cheapest. Give "
            "--max-probability, like 0.1; or [decision]; or [patching] with its price.",
        )


def _decided(case: CaseTables) -> dict[str, float]:
    return {f"decision.{name}": limit.value for name, limit in case.decision or () if limit}


def _by_risk_alone(case: CaseTables, rules: Rules) -> Rules | None:
    """The rules, where one limit on the risk is all that counts. The latest repairs are then the best."""
    decided = _decided(case)
    if case.patching or "decision.max_damaged_share" in decided:
        return None
    if decided and (rules.state, rules.criterion) != ("initiation", "p_exceeded"):
        return None
    return replace(rules, limit=min([rules.limit, *decided.values()]))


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
        inf if limit is None else options.probability("max_probability", limit),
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


def _check_samples(case: CaseTables, samples: int, rules: Rules) -> None:
    if samples > limits.PLAN_SAMPLES:
        raise InputError("samples", f"a plan takes at most {limits.PLAN_SAMPLES:,}. Use fewer.")
    for name, limit in ({"max_probability": rules.limit} | _decided(case)).items():
        if 0 < samples * limit < 10:
            raise InputError(
                name,
                f"{samples:,} samples cannot resolve {limit:g}. Use at least {np.ceil(10 / limit):,.0f}.",
            )


def _draw(case: CheckedCase, choice: Choice, rules: Rules) -> Figures:
    from studies.questions.plan import figures

    return figures.draw(case, choice, rules)


def _draw_timed(case: CheckedCase, timed: Timed, rules: Rules) -> Figures:
    from studies.questions.plan.timing import figures

    return figures.draw(case, timed, rules)
