"""The summary and the tables of a fit."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from studies.inputs import units
from studies.outputs.summary import summary_head
from studies.questions.fit.answer import Answer
from studies.questions.fit.curve import Fit
from studies.questions.fit.population import Population, cov


def summary(answer: Answer) -> dict[str, Any]:
    return summary_head("fit", 0, None, answer.warnings()) | {
        "file": answer.source.name,
        "read": answer.source.taken,
        "profiles": [_row(one) for one in answer.fits],
        "not_fitted": [{"name": name, "reason": why} for name, why in answer.refused.items()],
        "population": answer.population and _population(answer.population),
    }


def tables(answer: Answer, summary: Mapping[str, Any]) -> dict[str, pd.DataFrame]:
    rows = pd.DataFrame(summary["profiles"]).drop(columns="left_out_mm")
    return {
        "fits": pd.concat([rows, pd.DataFrame(summary["not_fitted"])], ignore_index=True),
        "points": pd.concat(map(_points, answer.fits), ignore_index=True),
    }


def _row(one: Fit) -> dict[str, Any]:
    core = one.core
    return {
        "name": core.name,
        "age_yr": one.age,
        "unit": core.unit,
        "surface_chloride": one.surface,
        "surface_chloride_error": one.errors[0],
        "diffusivity_m2_s": one.diffusivity / units.SECONDS_A_YEAR,
        "diffusivity_error_m2_s": one.errors[1] / units.SECONDS_A_YEAR,
        "initial_chloride": one.initial,
        "initial_chloride_error": one.errors[2],
        "residual_sd": one.scatter,
        "points": int(one.used.sum()),
        "points_under_limit": int(core.is_limit[one.used].sum()),
        "left_out_mm": one.left_out_mm,
    }


def _population(whole: Population) -> dict[str, Any]:
    return {
        "cores": len(whole.surfaces),
        "unit": whole.unit,
        "surface_chloride_mean": float(whole.surfaces.mean()),
        "surface_chloride_cov": cov(whole.surfaces),
        "diffusivity_mean_m2_s": float(whole.diffusivities.mean()),
        "diffusivity_cov": cov(whole.diffusivities),
        "reference_age_yr": whole.reference_age,
        "aging_exponent": whole.aging.exponent or None,
        "aging_exponent_error": whole.aging.error if whole.aging.exponent else None,
        "rank_correlation": whole.predicted.rank or None,
        "case": whole.tables(),
    }


def _points(one: Fit) -> pd.DataFrame:
    core, fitted = one.core, one.at(one.core.depths)
    columns = {"depth_mm": 1000 * core.depths, "chloride": core.chloride, "unit": core.unit}
    marks = {"used": one.used, "under_limit": core.is_limit}
    return pd.DataFrame(
        {
            "name": core.name,
            **columns,
            **marks,
            "fitted": fitted,
            "residual": core.chloride - fitted,
        }
    )
