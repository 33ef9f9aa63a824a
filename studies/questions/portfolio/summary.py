"""The summary and the tables of a portfolio."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from repair.cost import PARTS
from sampling.estimates import finite
from studies.outputs.summary import summary_head
from studies.outputs.words import currency
from studies.questions.portfolio.answer import Answer, Entry
from studies.questions.portfolio.options import IN_YEARS, Option

_MONEY = ("cost", "works", "waiting_cost", "best_cost", "budget")
"""In a table their names end in _total."""


def summary(answer: Answer, notes: list[str]) -> dict[str, Any]:
    case, (works, patching, closure) = answer.case.tables, answer.paid.tolist()
    return summary_head("portfolio", answer.samples, case.sampling.seed, notes) | {
        "title": case.title,
        "currency": currency(case),
        "status": answer.status,
        "years": answer.years,
        "budget": [finite(one) for one in answer.budget],
        "cost": answer.cost,
        "cost_low": answer.cost - answer.cost_error,
        "cost_high": answer.cost + answer.cost_error,
        "cost_parts": {part: sum(e.chosen.part(part) for e in answer.entries) for part in PARTS},
        "gap": answer.gap,
        "cost_without_works": answer.cost_idle,
        "cost_unbounded": answer.cost_unbounded,
        "spend": works,
        "patching": patching,
        "closure": closure,
        "failing": [entry.name for entry in answer.failing],
        "failing_at_any_budget": [entry.name for entry in answer.failing if entry.is_hopeless],
        "least_budget": answer.least_budget.amount,
        "least_addition": answer.least_addition.amount,
        "too_dear": [
            {"asset": one.entry.name, "strategy": one.strategy, "amount": one.amount}
            for one in answer.too_dear
        ],
        "programme": [_entry(entry) for entry in answer.entries],
        "by_budget": [
            {"budget": point.budget, "cost": point.cost, "within_limits": point.keeps_limits}
            for point in answer.by_budget
        ],
    }


def _option(name: str, option: Option) -> dict[str, Any]:
    return {
        "asset": name,
        "strategy": option.strategy,
        "start_yr": option.start,
        "delay_yr": option.delay,
        "cost": option.cost,
        "works": float(option.works.sum()),
        "damaged_share": float(option.damaged[-1]) if len(option.damaged) else None,
        "peak_risk": option.peak_risk,
        "within_limits": option.passes,
    }


def _entry(entry: Entry) -> dict[str, Any]:
    wait = entry.wait
    return _option(entry.name, entry.chosen) | {
        "area_m2": entry.solved.area,
        "waiting_cost": wait.cost if wait else None,
        "waiting_strategy": wait.option.strategy if wait else None,
        "waiting_from_yr": wait.option.start if wait else None,
        "waiting_breaks_limit": wait.breaks_a_limit if wait else None,
        "best_strategy": entry.best.strategy,
        "best_start_yr": entry.best.start,
        "best_cost": entry.best.cost,
        "sounding_factor": entry.rerun.sounding_factor,
        "warnings": entry.warnings,
    }


def tables(answer: Answer, summary: Mapping[str, Any]) -> dict[str, pd.DataFrame]:
    programme = [row | {"warnings": " ".join(row["warnings"])} for row in summary["programme"]]
    paid = {f"{part}_total": values for part, values in zip(IN_YEARS, answer.paid, strict=True)}
    found = {
        "programme": pd.DataFrame(programme),
        "spending": pd.DataFrame({"year": range(answer.years), "budget": summary["budget"]} | paid),
        "options": _options(answer),
        "damage": _damage(answer),
        "by_budget": pd.DataFrame(summary["by_budget"]),
        "cash_flow": _cash_flow(answer),
    }
    names = {name: f"{name}_total" for name in _MONEY}
    return {
        name: table.rename(columns={k: v for k, v in names.items() if v not in table})
        for name, table in found.items()
    }


def _options(answer: Answer) -> pd.DataFrame:
    pairs = [(entry, option) for entry in answer.entries for option in entry.options]
    rows = (_option(e.name, option) | {"chosen": option is e.chosen} for e, option in pairs)
    columns = [f"works_year_{year}_total" for year in range(answer.years)]
    by_year = pd.DataFrame(np.array([option.works for _, option in pairs]), columns=columns)
    return pd.DataFrame(rows).join(by_year)


def _damage(answer: Answer) -> pd.DataFrame:
    parts = (
        pd.DataFrame(
            {
                "under": name,
                "time_yr": one.times,
                "p_damaged": one.damaged,
                "p_exceeded": one.at_risk,
            }
        )
        for name, one in answer.courses.items()
    )
    return pd.concat(parts, ignore_index=True)


def _cash_flow(answer: Answer) -> pd.DataFrame:
    """Of all the assets together."""
    flow = np.vstack([entry.chosen.flow for entry in answer.entries])
    sums = ["cost_total", "present_cost_total"]
    table = pd.DataFrame(flow, columns=["part", "year", *sums])
    table = table.groupby(["year", "part"], as_index=False)[sums].sum()
    table["part"] = [PARTS[int(number)] for number in table["part"]]
    table.insert(0, "option", "programme")
    return table
