"""Scatter on a preset's values: Life-365's own, or a cov that the case gives alone."""

from collections.abc import Mapping
from typing import Any

from studies.inputs.case.course import is_course
from studies.inputs.case.table import Path
from studies.inputs.units import number_and_unit

LIFE_365: dict[Path, float] = {
    ("concrete", "diffusivity"): 0.25,
    ("concrete", "aging_exponent"): 0.25,
    ("exposure", "surface_chloride"): 0.30,
    ("steel", "threshold"): 0.20,
    ("member", "cover"): 0.08,
}
"""Coefficients of variation, from the source of its web version. The families are our choice."""


def is_random(written: Any) -> bool:
    return isinstance(written, Mapping) and "distribution" in written


def has_spread(written: Any) -> bool:
    return isinstance(written, Mapping) and bool({"cov", "sd", "distribution"} & set(written))


def completed(written: Any, path: Path, cov: float | None) -> Any:
    """A single value or part of a distribution, as a whole input. `cov` serves where it has none."""
    if is_random(written) or isinstance(written, list):
        return written
    if is_course(written):
        usual = {"distribution": "lognormal", "cov": cov} if cov or "cov" in written else {}
        return usual | dict(written)
    parts = dict(written) if isinstance(written, Mapping) else {"mean": written}
    if "mean" not in parts:
        return written
    if not has_spread(parts):
        quantity = number_and_unit(str(parts["mean"]))
        if not cov or (quantity and quantity[0] == 0):  # no cov can spread a zero
            return parts["mean"] if len(parts) == 1 else written
        parts["cov"] = cov
    if path[-1] == "aging_exponent":
        return {"distribution": "beta", "lower": 0, "upper": 1} | parts
    return {"distribution": "lognormal"} | parts
