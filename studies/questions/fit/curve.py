"""Least squares of the erfc profile for one core, as in ASTM C1556."""

from dataclasses import dataclass
from math import exp, log

import numpy as np

from fem.arrays import Array, Mask, Value
from fem.closed_form import step_response
from studies.inputs.reading.cores import Core
from studies.inputs.units import SECONDS_A_YEAR

BOUNDS = (1e-16 * SECONDS_A_YEAR, 1e-8 * SECONDS_A_YEAR)
LEAST_FALL = 0.1
"""A curve that falls by less than this share over the points is flat."""
WIDEST = 2.0
"""A standard error of ln D over this leaves D open by a factor of fifty either way."""
FARTHEST = 20.0
"""A surface value so many times the highest point is not supported by the points."""


class Undetermined(Exception):
    """A profile cannot determine the diffusivity; the message says why."""


@dataclass(frozen=True)
class Fit:
    """Chloride is in the core's unit, and diffusivity in m²/yr."""

    core: Core
    age: float
    used: Mask
    surface: float
    diffusivity: float
    initial: float
    errors: tuple[float, float, float | None]
    """Standard errors of the three, the last only if it was fitted."""
    scatter: float

    @property
    def left_out_mm(self) -> list[float]:
        return [float(depth) for depth in np.round(1000 * self.core.depths[~self.used], 9)]

    def at(self, depths: Value) -> Array:
        share = step_response(depths, self.diffusivity * self.age)
        return np.asarray(self.initial + (self.surface - self.initial) * share)


def fit_core(core: Core, age: float, initial: float | None, skip: int | None) -> Fit:
    """`initial` is fitted if it is None. Raises `Undetermined`."""
    from scipy.optimize import least_squares

    used = np.arange(len(core.depths)) >= (core.before_peak if skip is None else skip)
    depths, is_limit = core.depths[used], core.is_limit[used]
    unknowns, measured = 3 if initial is None else 2, int((~is_limit).sum())
    if (distinct := len(set(depths[~is_limit]))) <= unknowns:
        raise Undetermined(f"too few points: {distinct} can be used, and {unknowns + 1} are needed")
    scale = float(core.chloride[used][~is_limit].max())
    if scale <= (initial or 0.0):
        raise Undetermined("flat: no point is above the initial chloride")
    values, given = core.chloride[used] / scale, (initial or 0.0) / scale

    def residuals(p: Array) -> Array:
        floor = p[2] if initial is None else given
        gap = floor + (p[0] - floor) * step_response(depths, exp(p[1]) * age) - values
        return np.asarray(np.where(is_limit, np.maximum(gap, 0), gap))

    def start(log_d: float) -> Array:
        share = step_response(depths, exp(log_d) * age)[~is_limit]
        floor = values[~is_limit].min() if initial is None else given
        rise = share @ (values[~is_limit] - floor) / max(float(share @ share), 1e-12)
        return np.array([max(floor + rise, 1e-6), log_d, floor][:unknowns])

    low, high = map(log, BOUNDS)
    guess = min(
        map(start, np.linspace(low, high, 62)[1:-1]), key=lambda p: (residuals(p) ** 2).sum()
    )
    bounds = ([0, low, 0][:unknowns], [np.inf, high, np.inf][:unknowns])
    best = least_squares(residuals, guess, "3-point", bounds, xtol=1e-13, ftol=1e-13, gtol=1e-13)

    scatter = float(np.sqrt(2 * best.cost / (measured - unknowns)))
    _, singular, axes = np.linalg.svd(np.asarray(best.jac), full_matrices=False)
    spread = np.sqrt(((axes.T / np.maximum(singular, 1e-14)) ** 2).sum(axis=1))
    surface, diffusivity = float(best.x[0]), exp(best.x[1])
    errors = scatter * spread
    found = Fit(
        core,
        age,
        used,
        surface * scale,
        diffusivity,
        float(best.x[2]) * scale if initial is None else initial,
        (
            float(errors[0]) * scale,
            float(errors[1]) * diffusivity,
            float(errors[2]) * scale if initial is None else None,
        ),
        scatter * scale,
    )
    first, last = found.at(depths[[0, -1]])
    if last > (1 - LEAST_FALL) * first:
        raise Undetermined("flat: chloride hardly falls with depth")
    if not low + 0.01 < best.x[1] < high - 0.01 or surface > FARTHEST or spread[1] > 1e3:
        raise Undetermined("at a bound: nearly all of the fall lies before the second point")
    if errors[1] > WIDEST or not best.success:
        raise Undetermined("the points scatter too much to fix the diffusivity")
    return found
