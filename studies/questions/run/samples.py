"""The table of samples: what each drew, and what became of it under each strategy."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fem.arrays import Array, each
from studies.inputs import limits
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.correlations import owner
from studies.inputs.case.inputs import Input
from studies.inputs.case.keys import dotted
from studies.inputs.case.table import inputs_of
from studies.inputs.errors import InputError
from studies.outputs.folder import csv_bytes
from studies.outputs.words import currency
from studies.solving.draws import Draws, variables
from studies.solving.evaluation import Evaluation
from studies.solving.outcomes import FOLLOWED_REPAIRS
from studies.solving.updating import redrawn

OTHER_COLUMNS = 16 + FOLLOWED_REPAIRS
"""At most, beside the inputs."""


@dataclass(frozen=True)
class Column:
    unit: str
    inputs: dict[str, Input]
    """By strategy, for those that have this input."""


def input_columns(case: CheckedCase) -> dict[str, Column]:
    """Each input that is a distribution under some strategy, by its key.

    A column never mixes units: where a strategy changes %binder to kg/m³, it gets a second one.
    """
    groups = case.variants()
    random = dict.fromkeys(v.path for variant in groups for v in variables(variant.tables))
    found: dict[str, Column] = {}
    for strategy in case.tables.strategies:
        tables = case.variant(strategy).tables
        inputs = dict(inputs_of(tables)) | {v.path: v.given for v in variables(tables)}
        for path in random:
            if path in inputs and path[0] != "surface" and owner(path) in (None, strategy):
                given, name = inputs[path], dotted(path)
                unit = given.unit
                unit = f"{currency(tables) or ''}{unit}" if unit.startswith("/m") else unit
                if name in found and found[name].unit != unit:
                    name = f"{name} ({unit})"
                found.setdefault(name, Column(unit, {})).inputs[strategy] = given
    return found


def check_size(case: CheckedCase) -> None:
    """Of the table that sampling this case would give."""
    columns = input_columns(case)
    width = len(case.tables.strategies) * (len(columns) + OTHER_COLUMNS)
    sampled = any(variables(variant.tables) for variant in case.variants())
    if sampled and case.tables.sampling.samples > (most := limits.SAMPLE_CELLS // width):
        raise InputError(
            "samples",
            f"the table of samples holds at most {limits.SAMPLE_CELLS:,} cells, which here is "
            f"{most:,} samples. Use fewer samples, or fewer strategies.",
        )


def samples(case: CheckedCase, strategies: Mapping[str, Evaluation]) -> pd.DataFrame:
    """Without sampling, each strategy has one row: sample 0, at mean values."""
    if any(one.outcomes for one in strategies.values()):
        check_size(case)
    columns, frames = input_columns(case), {}
    for variant, names in case.variants().items():
        first = strategies[names[0]]
        draws = redrawn(variant, first.update) if first.outcomes else first.means
        for name in names:
            one = strategies[name]
            numbers = np.arange(1, draws.samples + 1) if one.outcomes else [0]
            drawn = {key: _shown(of.inputs.get(name), draws) for key, of in columns.items()}
            frames[name] = pd.DataFrame(
                {"strategy": name, "sample": numbers, **drawn, **_outcomes(one)}
            )
    return pd.concat([frames[name] for name in strategies], ignore_index=True)


def sample_files(
    case: CheckedCase, strategies: Mapping[str, Evaluation]
) -> dict[str, Callable[[], bytes]]:
    """The table and its units, for the output folder."""
    units = [(name, column.unit) for name, column in input_columns(case).items()]
    return {
        "samples.csv": partial(_csv, case, strategies),
        "sample_units.csv": partial(csv_bytes, pd.DataFrame(units, columns=["input", "unit"])),
    }


def _csv(case: CheckedCase, strategies: Mapping[str, Evaluation]) -> bytes:
    return csv_bytes(samples(case, strategies))


def _shown(given: Input | None, draws: Draws) -> Array:
    if given is None:
        return np.full(draws.samples, np.nan)
    return each(given.shown(draws(given)), draws.samples)


def _outcomes(one: Evaluation) -> dict[str, NDArray[np.generic]]:
    case = one.case.tables
    kept = one.per_sample
    columns: dict[str, NDArray[np.generic]] = {
        "initiated": np.isfinite(kept["initiation"]),
        "initiation_yr": _times(kept["initiation"]),
        "repairs": kept["repairs"].astype(int),
        "repairs_delayed": kept["delayed"].astype(int),
    }
    for number, times in enumerate(kept["repair_times"].T, start=1):
        columns[f"repair_{number}_yr"] = _times(times).round(4)  # kept in single precision
    for name, values, counted in (
        ("removed_m3_per_m2", kept["volume"], True),
        ("cost_per_m2", kept["cost"], case.costs),
        ("carbon_kg_per_m2", kept["carbon"], case.counts_carbon),
    ):
        columns[name] = values.astype(float) if counted else np.full(len(kept), np.nan)
    columns |= {f"{state}_yr": _times(kept[state]) for state in case.limit_states[1:]}
    if case.carbonation:
        causes = np.where(kept["by_carbonation"], "carbonation", "chloride")
        columns["initiated_by"] = np.where(columns["initiated"], causes, "")
    return columns | {
        "damage_yr": _times(kept["damage"]).round(4),
        "patches": kept["patches"].astype(int),
        "corroding_years": kept["corroding_years"].astype(float),
        "life_after_work_yr": _times(kept["life_after_work"]).round(4),
    }


def _times(times: Array) -> Array:
    """Empty where it is not within the service life, as in every table."""
    return np.where(np.isfinite(times), times.astype(float), np.nan)
