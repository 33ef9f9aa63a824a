"""The tables, and rows of tables, that several questions share."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from repair.cost import PARTS, payment_years
from sampling.estimates import wilson_bounds
from studies.solving.evaluation import Evaluation
from studies.solving.outcomes import PERCENTILES
from studies.solving.spots import kinds

T = TypeVar("T")


def stacked(table: Callable[[T], pd.DataFrame], strategies: Mapping[str, T]) -> pd.DataFrame:
    """Each strategy's table, one under another."""
    parts = {name: table(one) for name, one in strategies.items()}
    filled = {name: part for name, part in parts.items() if len(part)} or parts
    return pd.concat(filled, names=["strategy"]).reset_index(level=0).reset_index(drop=True)


def flat(summary: Mapping[str, Any]) -> dict[str, Any]:
    """One strategy's summary as a table's row."""
    at_mean = {f"at_mean_{key}": value for key, value in summary["at_mean"].items()}
    row: dict[str, Any] = {}
    for key, value in ((summary["sampled"] or {}) | at_mean).items():
        if key.endswith("_parts") or isinstance(value, dict):
            row |= {f"{key}_{part}": amount for part, amount in (value or {}).items()}
        elif not isinstance(value, list):
            row[key] = value
    for state, found in (summary["limit_states"] or {}).items():
        row |= {f"{state}_{key}": value for key, value in found.items()}
    return {key: np.nan if value is None else value for key, value in row.items()}


def curves(one: Evaluation) -> pd.DataFrame:
    steel = one.history.steel[0][:, np.searchsorted(one.problem.times, one.rows)]
    outcomes, salted = one.outcomes, one.case.tables.salted
    columns: dict[str, Any] = {
        "time_yr": one.rows,
        "chloride_kg_m3": steel[0] if salted else np.nan,
    }
    for name in ("p_exceeded", "p_initiated"):
        share = getattr(outcomes, name) if outcomes else np.nan
        low, high = wilson_bounds(share, outcomes.samples if outcomes else 1)
        columns |= {name: share, f"{name}_low": low, f"{name}_high": high}
    for row, level in enumerate(PERCENTILES):
        columns[f"chloride_p{level:02}_kg_m3"] = (
            outcomes.chloride[row] if outcomes and salted else np.nan
        )
    for number, place in enumerate(one.places, start=1):
        columns[f"chloride_{place}_kg_m3"] = steel[number]
        columns[f"p_exceeded_{place}"] = outcomes.past("initiation", number) if outcomes else np.nan
    shares = {"p_damaged": np.nan, "p_corroding": np.nan} | one.shares
    for name, share in shares.items():
        low, high = wilson_bounds(share, outcomes.samples if outcomes else 1)
        columns |= {name: share, f"{name}_low": low, f"{name}_high": high}
    return pd.DataFrame(columns | _by_cause(one) | _by_spot(one))


def _by_cause(one: Evaluation) -> dict[str, Any]:
    if not one.case.tables.carbonation:
        return {}
    depths = one.history.carbonation_depth[np.searchsorted(one.problem.times, one.rows), 0]
    columns = {"carbonation_mm": 1000 * depths}
    if outcomes := one.outcomes:
        columns["mean_carbonation_mm"] = 1000 * outcomes.means["carbonation"]
        columns["p_carbonated"] = outcomes.means["carbonated"]
        columns |= {f"p_initiated_by_{cause}": of for cause, of in outcomes.initiated_by.items()}
    return columns


def _by_spot(one: Evaluation) -> dict[str, Any]:
    columns = {}
    for kind, mask in kinds(one).items():
        assert one.outcomes
        columns[f"{kind}_p_initiated"] = one.outcomes.reached("initiation", mask)
        if one.case.tables.corrosion:
            columns[f"{kind}_p_damaged"] = one.outcomes.reached("damage", mask)
    return columns


def cash_flow(one: Evaluation) -> pd.DataFrame:
    """A row for each year and part with any money or carbon."""
    case, years = one.case.tables, payment_years(one.problem)
    year, part = np.nonzero(one.flow.any(axis=0).T)
    money, present, carbon = one.flow[:, part, year]
    columns = {"year": years[year], "part": np.array(PARTS)[part], "cost_per_m2": money}
    columns["present_cost_per_m2"] = present
    if area := case.member.area:
        columns["cost_total"] = money * area.value
    return pd.DataFrame(columns | ({"carbon_kg_per_m2": carbon} if case.counts_carbon else {}))
