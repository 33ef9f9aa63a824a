"""A fleet's sums as shares, grades and fees."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from fem.arrays import Array
from repair.cost import present_value
from studies.questions.surface.simulation import LOSS_BINS, Fleet, Sums, width_of

CORRODING, SOUND = -350.0, -200.0
"""Half-cell potentials in mV beyond which corrosion is likely, and unlikely."""


def curves(fleet: Fleet, sums: Sums, option: str | None) -> pd.DataFrame:
    """Means over the members, by time: without maintenance, or under an option."""
    count = fleet.case.tables.sampling.samples if option is None else fleet.followed
    shares, squares, some, grades, care = (
        sums.totals[option, k] / count for k in ("shares", "squares", "any", "grades", "care")
    )
    columns = {"time_yr": fleet.survey.times}
    for row, name in enumerate(("corroded", "cracked")):
        sd = np.sqrt(np.maximum(squares[row] - shares[row] ** 2, 0))
        columns |= {f"{name}_share": shares[row], f"{name}_share_sd": sd, f"p_{name}": some[row]}
    for width, row in zip(fleet.survey.widths[1:], shares[2:], strict=True):
        columns[share_column(width)] = row
    columns |= {
        f"grade_{name}": row for name, row in zip(fleet.surface.grades, grades, strict=True)
    }
    if fleet.surface.maintenance:
        columns |= {
            f"maintenance_grade_{name}": row
            for name, row in zip(fleet.surface.maintenance_grades, care, strict=True)
        }
    return pd.DataFrame(columns)


def share_column(width: float) -> str:
    return f"share_past_{1000 * width:g}_mm"


def state_at(fleet: Fleet, table: pd.DataFrame, time: float) -> dict[str, Any]:
    row, surface = table.set_index("time_yr").loc[time].to_dict(), fleet.surface
    widths = [width for given in surface.widths if (width := width_of(given.written))]
    found = {"time_yr": time} | {
        key: value for key, value in row.items() if "corroded" in str(key) or "cracked" in str(key)
    }
    return {str(key): value for key, value in found.items()} | {
        "shares_past_mm": {f"{1000 * width:g}": row[share_column(width)] for width in widths},
        "grades": {name: row[f"grade_{name}"] for name in surface.grades},
    }


def greatest_loss(fleet: Fleet, sums: Sums, time: float) -> dict[str, float]:
    """Of the worst cell in a member."""
    count = fleet.case.tables.sampling.samples
    below = np.cumsum(sums.totals[time, "losses"]) / count
    return {
        "greatest_loss_mean_mm2": float(1e6 * sums.totals[time, "loss"] / count),
        **{
            f"greatest_loss_share_p{p}": float(below.searchsorted(p / 100) + 0.5) / LOSS_BINS
            for p in (50, 95)
        },
    }


def inspection(fleet: Fleet, table: pd.DataFrame) -> dict[str, Any] | None:
    if not (given := fleet.surface.inspection):
        return None
    predicted, total = (
        state_at(fleet, table, round(given.time.value, 9)),
        sum(given.grades.values()),
    )
    grades = (
        {name: given.grades.get(name, 0) / total for name in fleet.surface.grades}
        if total
        else None
    )
    potentials = fleet.case.site.potentials
    return {
        "time_yr": predicted["time_yr"],
        "grades": grades,
        "predicted_grades": predicted["grades"],
        "half_cell": None if potentials is None else _classed(potentials),
        "predicted_corroded_share": predicted["corroded_share"],
    }


def _classed(potentials: Array) -> dict[str, float]:
    return {
        "readings": len(potentials),
        "corroding_share": float(np.mean(potentials < CORRODING)),
        "uncertain_share": float(np.mean((potentials >= CORRODING) & (potentials <= SOUND))),
        "sound_share": float(np.mean(potentials > SOUND)),
    }


def fee(counts: Array, fees: Array, years: Array, discount_rate: float) -> float:
    """For members restored [round, grade], so many years after the first round of any option."""
    return float(present_value(counts @ fees, years, discount_rate).sum())


def options(fleet: Fleet, sums: Sums) -> Iterator[tuple[str, dict[str, Any]]]:
    care, costs, grades = (
        fleet.surface.maintenance,
        fleet.case.tables.costs,
        list(fleet.surface.maintenance_grades),
    )
    if not care:
        return
    fees = np.array(
        [care.restorations[g].fee.value if g in care.restorations else 0.0 for g in grades]
    )
    today = min((time for rounds in fleet.options.values() for time, _ in rounds), default=0.0)
    for name, rounds in fleet.options.items():
        counts = fleet.surface.members * sums.totals[name, "restored"] / fleet.followed
        times = np.array([time for time, _ in rounds])
        yield (
            name,
            {
                "cost": fee(
                    counts, fees, times - today, costs.discount_rate.value if costs else 0.0
                ),
                "valued_at_yr": today,
                "restored": dict(zip(grades, counts.sum(axis=0).tolist(), strict=True)),
                "rounds": [
                    {"time_yr": time, "restored": dict(zip(grades, row.tolist(), strict=True))}
                    for time, row in zip(times.tolist(), counts, strict=True)
                ],
                "at_end": state_at(fleet, curves(fleet, sums, name), fleet.case.tables.life),
            },
        )
