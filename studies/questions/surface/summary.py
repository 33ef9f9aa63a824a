"""The summary and the tables of a surface study."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from fem.arrays import Array, Index
from studies.outputs.summary import summary_head
from studies.outputs.tables import stacked
from studies.outputs.words import currency
from studies.questions.surface.answer import Answer, Curves, Inspection, Option


def summary(answer: Answer, notes: list[str]) -> dict[str, Any]:
    fleet, case = answer.fleet, answer.fleet.case.tables
    return summary_head("surface", case.sampling.samples, case.sampling.seed, notes) | {
        "title": case.title,
        "currency": currency(case),
        "members": fleet.surface.members,
        "at": [
            _state_at(answer, answer.curves, time)
            | {
                "greatest_loss_mean_mm2": loss.mean_mm2,
                "greatest_loss_share_p50": loss.share_p50,
                "greatest_loss_share_p95": loss.share_p95,
            }
            for time, loss in answer.losses.items()
        ],
        "inspection": answer.inspection and _inspection(answer, answer.inspection),
        "members_followed": fleet.followed,
        "options": {name: _option(answer, one) for name, one in answer.options.items()},
    }


def tables(answer: Answer, summary: Mapping[str, Any]) -> dict[str, pd.DataFrame]:
    found = {"surface": pd.DataFrame(_columns(answer.curves))}
    if answer.options:
        after = stacked(lambda one: pd.DataFrame(_columns(one.curves)), answer.options)
        found["options"] = after.rename(columns={"strategy": "option"})
        found["restored"] = pd.DataFrame(
            [
                (name, one["time_yr"], grade, count)
                for name, option in summary["options"].items()
                for one in option["rounds"]
                for grade, count in one["restored"].items()
            ],
            columns=["option", "time_yr", "grade", "members"],
        )
        found["cash_flow"] = _cash_flow(answer)
    return found


def _cash_flow(answer: Answer) -> pd.DataFrame:
    """Years count from the first round of any option."""
    rows = [
        (
            name,
            time - one.valued_at,
            f"grade {grade}",
            one.paid[row, column],
            one.present[row, column],
        )
        for name, one in answer.options.items()
        for row, time in enumerate(one.times)
        for column, grade in enumerate(answer.fleet.surface.maintenance_grades)
        if one.paid[row, column]
    ]
    return pd.DataFrame(
        rows, columns=["option", "year", "part", "cost_total", "present_cost_total"]
    )


def _columns(curves: Curves) -> dict[str, Array]:
    columns = {"time_yr": curves.times}
    for name, one in (("corroded", curves.corroded), ("cracked", curves.cracked)):
        columns |= {f"{name}_share": one.share, f"{name}_share_sd": one.sd, f"p_{name}": one.chance}
    columns |= {f"share_past_{1000 * width:g}_mm": row for width, row in curves.past.items()}
    columns |= {f"grade_{name}": row for name, row in curves.grades.items()}
    return columns | {f"maintenance_grade_{g}": row for g, row in curves.maintenance_grades.items()}


def _state_at(answer: Answer, curves: Curves, time: float) -> dict[str, Any]:
    row = curves.row(time)
    extents = {k: v for k, v in _columns(curves).items() if "corroded" in k or "cracked" in k}
    return {
        "time_yr": time,
        **{key: float(values[row]) for key, values in extents.items()},
        "shares_past_mm": {f"{1000 * w:g}": float(curves.past[w][row]) for w in answer.widths},
        "grades": {name: float(shares[row]) for name, shares in curves.grades.items()},
    }


def _inspection(answer: Answer, seen: Inspection) -> dict[str, Any]:
    predicted, cells = _state_at(answer, seen.predicted, seen.time), seen.half_cell
    return {
        "time_yr": seen.time,
        "grades": seen.grades,
        "predicted_grades": predicted["grades"],
        "half_cell": cells
        and {
            "readings": cells.readings,
            "corroding_share": cells.corroding,
            "uncertain_share": cells.uncertain,
            "sound_share": cells.sound,
        },
        "predicted_corroded_share": predicted["corroded_share"],
        "update": _update(answer) if answer.is_updated else None,
    }


def _update(answer: Answer) -> dict[str, Any]:
    def by_grade(values: Array | Index) -> dict[str, float]:
        return dict(zip(answer.fleet.surface.grades, values.tolist(), strict=True))

    return {
        "weights": by_grade(answer.weights.of_group),
        "members": by_grade(answer.weights.counts),
        "members_followed": by_grade(answer.followed.counts),
        "effective_members": answer.weights.effective,
    }


def _option(answer: Answer, one: Option) -> dict[str, Any]:
    def by_grade(counts: Array) -> dict[str, float]:
        return dict(zip(answer.fleet.surface.maintenance_grades, counts.tolist(), strict=True))

    return {
        "cost": one.cost,
        "valued_at_yr": one.valued_at,
        "restored": by_grade(one.restored.sum(axis=0)),
        "rounds": [
            {"time_yr": time, "restored": by_grade(counts)}
            for time, counts in zip(one.times, one.restored, strict=True)
        ],
        "at_end": _state_at(answer, one.curves, answer.fleet.case.tables.life),
    }
