"""The `fit` study."""

import os
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from studies.inputs import limits, options, units
from studies.inputs.case.inputs import Spec
from studies.inputs.case.writing import toml_text
from studies.inputs.errors import Fault, InputError
from studies.inputs.reading.cores import Core, read_cores
from studies.inputs.reading.opening import Columns, opened
from studies.inputs.reading.source import Decimal, Source
from studies.outputs.result import Figures, Result
from studies.outputs.summary import summary_head
from studies.outputs.words import listed
from studies.questions.fit.curve import Fit, Undetermined, fit_core
from studies.questions.fit.population import Population, cov, population
from studies.questions.fit.story import story

AGE = Spec(units.TIME, 0.0, limits.SERVICE_LIFE_YEARS, above_low=True)
ROUGH = 0.5
"""A standard error of more than this share of the diffusivity is warned of."""


def fit(
    file: str | os.PathLike[str],
    age: str | None = None,
    *,
    initial: str | float | None = None,
    skip: int | None = None,
    unit: str | None = None,
    depth_unit: str | None = None,
    columns: Columns | None = None,
    sheet: str | None = None,
    decimal: Decimal | None = None,
    encoding: str | None = None,
) -> Result:
    """What do these cores say? Fits the erfc profile to each core in a table.

    `age` is the time of exposure, unless the file has a column of ages. `initial` is the chloride
    cast in: zero if not given, or "fit". `skip` leaves out so many points from the surface, in place
    of those before the peak. The other options settle what the file leaves open.
    """
    if skip is not None and not (isinstance(skip, int) and skip >= 0):
        raise InputError("skip", f"{skip} is not allowed. Give a whole number, zero or more.")
    years = None if age is None else options.quantity("age", age, AGE)
    source = opened(file, sheet, decimal, encoding, columns)
    cores = read_cores(source, unit, depth_unit, ages=years is None)
    if len(cores) > limits.CORES:
        raise source.error(f"has over {limits.CORES:,} profiles. Split it.")
    fits, refused = [], {}
    for core in cores:
        try:
            fits.append(
                fit_core(core, years or _age(source, core, cores), _initial(initial, core), skip)
            )
        except Undetermined as reason:
            refused[core.name] = str(reason)
    if not fits:
        raise InputError(
            source.name, [Fault(name, f"not fitted; {why}.") for name, why in refused.items()]
        )

    whole = population(fits)
    notes = [*source.doubts, *_warnings(fits, refused, whole)]
    summary: dict[str, Any] = summary_head("fit", 0, None, notes) | {
        "file": source.name,
        "read": list(dict.fromkeys(source.notes)),
        "profiles": [_row(one) for one in fits],
        "not_fitted": [{"name": name, "reason": reason} for name, reason in refused.items()],
        "population": whole and _population(whole),
    }
    rows = pd.DataFrame(summary["profiles"]).drop(columns="left_out_mm")
    tables = {
        "fits": pd.concat([rows, pd.DataFrame(summary["not_fitted"])], ignore_index=True),
        "points": pd.concat(map(_points, fits), ignore_index=True),
    }
    code = toml_text(whole.tables()) if whole else None
    files = {"inputs.toml": code.encode} if code else {}
    return Result(None, summary, tables, story(summary, code), partial(_draw, fits, whole), files)


def _age(source: Source, core: Core, cores: Sequence[Core]) -> float:
    if all(one.age is None for one in cores):
        raise source.error('has no column of ages. Give the time of exposure, like --age "20 yr".')
    if core.age is None or not 0 < core.age <= AGE.high:
        raise Undetermined("its age is missing or impossible")
    return core.age


def _initial(written: str | float | None, core: Core) -> float | None:
    if isinstance(written, str) and written.strip().lower() == "fit":
        return None
    if written is None or str(written).strip() in ("0", "0.0"):
        return 0.0
    try:
        measure = Spec(units.CHLORIDE).checked(written)
    except ValueError as error:
        raise InputError("initial", f'{error} Or give "fit".') from None
    scale, _, basis = units.conversion(core.unit, units.CHLORIDE)
    if measure.basis != basis:
        raise InputError("initial", f"the cores are in {core.unit}. Give it in that unit too.")
    return measure.value / scale


def _warnings(
    fits: Sequence[Fit], refused: Mapping[str, str], whole: Population | None
) -> list[str]:
    found = [f'"{name}" was not fitted; {reason}.' for name, reason in refused.items()]
    if rough := [one.core.name for one in fits if one.errors[1] > ROUGH * one.diffusivity]:
        found.append(
            f"The diffusivity's standard error is over {ROUGH:.0%} for {listed(rough, 12)}."
        )
    if whole is None:
        return [
            *found,
            "The cores' units do not convert, so no case tables were written. Fit each kind alone.",
        ]
    if 1 < len(fits) < 6:
        found.append(
            f"{len(fits)} cores say little of the scatter; the true cov may be much larger."
        )
    if (cov(whole.diffusivities) or 0) > 1:
        found.append(
            "The diffusivities scatter widely. Fit each concrete and exposure, and cracked cores, apart."
        )
    return [*found, *whole.doubts]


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
        "left_out_mm": np.round(1000 * core.depths[~one.used], 9).tolist(),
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
        "aging_exponent": whole.exponent,
        "aging_exponent_error": whole.exponent_error,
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


def _draw(fits: Sequence[Fit], whole: Population | None) -> Figures:
    from studies.questions.fit import figures

    return figures.draw(fits, whole)
