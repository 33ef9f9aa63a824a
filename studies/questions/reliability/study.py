"""The `reliability` study."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, get_args

import numpy as np
import pandas as pd
from scipy.special import ndtr

from repair.damage.limit_states import Criterion, LimitState
from studies.inputs import limits, options, units
from studies.inputs.case.case import CaseLike
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.inputs import Spec
from studies.inputs.errors import InputError
from studies.outputs.result import Figures, Result
from studies.outputs.summary import summary_head
from studies.questions.reliability import grid
from studies.questions.reliability.analysis import Analysis, Method, Question
from studies.questions.reliability.finding import Finding, find
from studies.questions.reliability.story import story
from studies.solving.draws import cut_off_warnings
from studies.solving.grids import Axis, axes_of, points_of
from studies.solving.workers import driver_for

SAMPLES, FEWEST_SAMPLES = 4000, 100


def reliability(
    case: CaseLike,
    *,
    method: Method = "form",
    at: str | None = None,
    beta: float | str | None = None,
    limit_state: LimitState = "initiation",
    criterion: Criterion = "p_initiated",
    strategies: Sequence[str] | None = None,
    vary: Mapping[str, Any] | None = None,
    samples: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    progress: bool = False,
) -> Result:
    """How reliable is the member `at` a time? Or: when does its index fall to `beta`?

    With `beta`, the least cover that holds it over the service life is found too. Failure is being
    past `limit_state` at any time until then; with the criterion "p_exceeded", at that time.
    `vary` repeats the answer over a grid, as in `sweep`. `samples` is for importance sampling.
    """
    given = options.prepared(case, None, seed)
    checked = given.checked
    options.refuse_observations(checked)
    if at is not None and beta is not None:
        raise InputError("at and beta", "give one of them: each follows from the other.")
    time = options.moment("at", at, checked)
    target = None if beta is None else options.quantity("beta", beta, Spec(units.NUMBER, -5, 8))
    count = SAMPLES if samples is None else samples
    if not FEWEST_SAMPLES <= count <= limits.PLAN_SAMPLES:
        raise InputError("samples", f"use {FEWEST_SAMPLES} to {limits.PLAN_SAMPLES:,}.")
    question = Question(
        options.choice("method", method, get_args(Method)),
        limit_state,
        options.choice("criterion", criterion, get_args(Criterion)),
        count,
    )
    names, notes = _smooth_strategies(checked, strategies)
    for name in names:
        options.check_limit_state(checked.variant(name), limit_state)
    axes = axes_of(vary) if vary else []
    points = points_of(checked, axes) if axes else []

    found, rows = {}, []
    with (
        driver_for(jobs, progress) as driver,
        driver.bar("Searching", len(names) * (1 + len(points))) as tick,
    ):
        for name in names:
            found[name] = find(
                Analysis(checked.variant(name), name, question, driver), time, target
            )
            notes += [f'Strategy "{name}": {text}' for text in found[name].warnings]
            tick()
            for point in points:
                analysis = Analysis(point.case.variant(name), name, question, driver)
                one = find(analysis, min(time, point.case.tables.life), target, in_full=False)
                values = {
                    axis.key: axis.texts[k] for axis, k in zip(axes, point.place, strict=True)
                }
                rows.append(
                    values
                    | {"strategy": name}
                    | {k: one.summary[k] for k in ("time_yr", "beta", "probability")}
                )
                notes += point.case.warnings + [
                    f'With {", ".join(values.values())}, "{name}": {text}' for text in one.warnings
                ]
                tick()

    notes = [
        *checked.warnings,
        *(w for one in checked.variants(names) for w in cut_off_warnings(one.tables)),
        *notes,
    ]
    summary = summary_head(
        "reliability", count * (method == "importance"), checked.tables.sampling.seed, notes
    ) | {
        "title": checked.title,
        "method": method,
        "limit_state": limit_state,
        "criterion": criterion,
        "target_beta": target,
        "strategies": {name: one.summary for name, one in found.items()},
    }
    frames, lines = _tables(found), []
    if rows:
        frames["grid"] = pd.DataFrame(rows)
        lines = grid.series(axes, frames["grid"], "beta" if target is None else "time_yr")
        summary |= {"points": rows, "exponential_fits": grid.fit_rows(lines)}
    return Result(
        given,
        summary,
        frames,
        story(checked, summary, axes, lines),
        partial(_draw, found, target, axes, lines),
    )


def _smooth_strategies(
    case: CheckedCase, chosen: Sequence[str] | None
) -> tuple[list[str], list[str]]:
    names = options.chosen_strategies(case, chosen)
    jumpy = [name for name in names if case.tables.strategies[name].kind == "corrective"]
    cause = "corrective repairs make the result jump, so it has no gradient. Use run for it."
    if jumpy and (chosen or jumpy == names):
        raise InputError(f'strategy "{jumpy[0]}"', cause)
    return [name for name in names if name not in jumpy], [
        f'Strategy "{name}" was left out: {cause}' for name in jumpy
    ]


def _tables(found: Mapping[str, Finding]) -> dict[str, pd.DataFrame]:
    curves = [
        (name, time, beta, ndtr(-beta))
        for name, one in found.items()
        for time, beta in zip(one.times, one.betas, strict=True)
        if np.isfinite(beta)
    ]
    design = [
        {"strategy": name, "input": key, **values}
        for name, one in found.items()
        for key, values in one.summary["design_point"].items()
    ]
    return {
        "reliability": pd.DataFrame(
            curves, columns=["strategy", "time_yr", "form_beta", "form_probability"]
        ),
        "design_points": pd.DataFrame(
            design, columns=["strategy", "input", "value", "mean", "unit", "importance"]
        ),
    }


def _draw(
    found: Mapping[str, Finding], target: float | None, axes: list[Axis], lines: list[grid.Series]
) -> Figures:
    from studies.questions.reliability import figures

    drawn = {"reliability": figures.curves(found, target)}
    return drawn | ({"grid": figures.over_grid(axes, lines, target)} if lines else {})
