"""What a run says of cracks and capacity: its summary, its table, and the words for them."""

from collections.abc import Iterator, Mapping
from math import inf
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from repair.damage.capacity import MODES
from repair.damage.limit_states import Damage, LimitState, first_time
from sampling.estimates import bounded, wilson_bounds
from studies.outputs.report.story import Section, TextTable
from studies.outputs.result import finite
from studies.outputs.words import STATE_NAMES, amount, percent, years
from studies.questions.run.findings import Summaries
from studies.solving.evaluation import Evaluation

FEWEST_FAILURES = 10
"""A service life is given only where so many samples lie below it."""
MEASURES = {
    "section_loss": ("section_loss_share", 1.0),
    "crack_width": ("crack_width_mm", 1e3),
    "shear": ("shear_kN", 1e-3),
    "joint_shear": ("joint_shear_kN", 1e-3),
    "bending": ("bending_kNm", 1e-3),
}
"""The column of each, and the factor to its unit."""


def limit_states(one: Evaluation) -> dict[str, Any] | None:
    case = one.case.tables
    return {state: _state(one, state) for state in case.limit_states} if case.corrosion else None


def _state(one: Evaluation, state: LimitState) -> dict[str, Any]:
    assert one.case.tables.corrosion
    beta = getattr(one.case.tables.corrosion.target_beta, state).value
    found: dict[str, Any] = {
        "at_mean_yr": finite(first_time(one.problem, one.history, state)[0]),
        "target_beta": beta,
        "service_life_yr": None,
        "resolved": False,
    }
    if outcomes := one.outcomes:
        share, times = float(ndtr(-beta)), outcomes.per_sample[state]
        if share * outcomes.samples >= FEWEST_FAILURES:
            life = np.quantile(times, share, method="inverted_cdf")
            found |= {"service_life_yr": finite(life), "resolved": True}
        found |= bounded("p_reached", np.mean(times < inf), outcomes.samples)
        found |= bounded("peak_p", outcomes.past(state)[1:].max(), outcomes.samples)
    return found


def table(one: Evaluation) -> pd.DataFrame:
    """At mean values, and the samples' mean and cov; and the chance of each later limit state."""
    if not one.problem.member.corrosion:
        return pd.DataFrame({"time_yr": []})
    columns: dict[str, Any] = {"time_yr": one.rows}
    for name, values in Damage(one.problem.member, one.history).measures(one.rows[:, None]).items():
        column, scale = MEASURES[name]
        columns[f"at_mean_{column}"] = scale * values[:, 0]
        if outcomes := one.outcomes:
            mean, square = outcomes.means[name]
            sd = np.sqrt(np.maximum(square - mean**2, 0))
            columns |= {
                f"mean_{column}": scale * mean,
                f"cov_{name}": sd / np.where(mean > 0, mean, np.nan),
            }
    for state in one.case.tables.limit_states[1:] if one.outcomes else ():
        assert one.outcomes
        for name, share in (
            (f"p_{state}", one.outcomes.past(state)),
            (f"p_{state}_reached", one.outcomes.reached(state)),
        ):
            low, high = wilson_bounds(share, one.outcomes.samples)
            columns |= {name: share, f"{name}_low": low, f"{name}_high": high}
    return pd.DataFrame(columns)


def warnings(summaries: Summaries) -> Iterator[str]:
    for one in summaries.values():
        for state, found in (one["limit_states"] or {}).items():
            if one["sampled"] and not found["resolved"]:
                yield (
                    f"The samples are too few to find the service life at β = {found['target_beta']:g} for "
                    f"{state}. Use more, or: reliability --limit-state {state} "
                    f"--beta {found['target_beta']:g}"
                )


def _life(found: Mapping[str, Any], sampled: bool) -> str:
    if sampled and not found["resolved"]:
        return "unresolved"
    return years(found["service_life_yr" if sampled else "at_mean_yr"], "not reached")


def findings(summaries: Summaries) -> Iterator[str]:
    for name, one in summaries.items():
        if states := one["limit_states"]:
            sampled = bool(one["sampled"])
            parts = [
                f"{STATE_NAMES[state].lower()} {_life(found, sampled)}"
                + f" (β = {found['target_beta']:g})" * sampled
                for state, found in states.items()
            ]
            yield (
                f'Service life of "{name}" in years{"" if sampled else ", at mean values"}: '
                f"{'; '.join(parts)}."
            )


def sections(strategies: Mapping[str, Evaluation], summaries: Summaries) -> Iterator[Section]:
    rows = [
        [
            name,
            STATE_NAMES[state],
            years(found["at_mean_yr"], "not reached"),
            *(
                [percent(found["p_reached"]), f"{found['target_beta']:g}", _life(found, True)]
                if one["sampled"]
                else "–––"
            ),
        ]
        for name, one in summaries.items()
        for state, found in (one["limit_states"] or {}).items()
    ]
    if not rows:
        return
    text = (
        "A repair that reaches all of the steel stops corrosion until the threshold is reached again, "
        "and leaves no crack. Steel that is lost stays lost. Thick lines give the chance at that "
        "time; thin ones, where they differ, the chance at any time until then."
    )
    header = [
        "Strategy",
        "Limit state",
        "At mean, yr",
        "Chance in the service life",
        "Target β",
        "Service life, yr",
    ]
    yield Section("Cracking and capacity", [text], "damage", TextTable(header, rows, 2))
    if rows := [row for name, one in strategies.items() for row in _capacities(name, one)]:
        life = next(iter(strategies.values())).rows[-1]
        header = [
            "Strategy",
            "Resistance",
            *(f"Year {years(life * share)}" for share in (0, 0.5, 1)),
        ]
        text = "Means, with the cov in brackets; no partial factors. damage.csv has every year."
        yield Section("Residual capacity", [text], "capacity", TextTable(header, rows, 2))


def _capacities(name: str, one: Evaluation) -> Iterator[list[str]]:
    frame, kind = table(one), "mean" if one.outcomes else "at_mean"
    for mode in MODES:
        if (column := f"{kind}_{MEASURES[mode][0]}") in frame:
            times = one.rows[-1] * np.array([0, 0.5, 1])
            cells = [amount(value) for value in np.interp(times, one.rows, frame[column])]
            if one.outcomes:
                covs = np.interp(times, one.rows, frame[f"cov_{mode}"])
                cells = [f"{cell} ({cov:.2f})" for cell, cov in zip(cells, covs, strict=True)]
            yield [name, label(mode), *cells]


def label(measure: str) -> str:
    unit = MEASURES[measure][0].removeprefix(f"{measure}_").replace("kNm", "kN·m")
    return f"{measure.replace('_', ' ').capitalize()} ({unit})".removesuffix(" (share)")
