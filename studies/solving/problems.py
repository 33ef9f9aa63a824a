"""The problems that every study solves: the case as written, held to its sounding survey."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from math import ceil, copysign, exp, log

import numpy as np

from fem.shape import Resolution
from repair.accuracy import first_resolution, for_samples
from repair.damage.cycles import Cycles
from repair.history import simulate
from repair.problem import Problem
from sampling.driver import Driver
from studies.inputs.case.checked import CheckedCase
from studies.inputs.errors import InputError
from studies.solving import model
from studies.solving.draws import Draws, physical_variables
from studies.solving.outcomes import in_chunks
from studies.solving.updating import drawn

WIDEST_FACTOR = 100.0
FEWEST_DAMAGED = 10
"""Samples, on each side of the surveyed share."""
DAMAGED_IN_A_DRAFT, LARGEST_DRAFT = 40, 10_000
"""Samples."""
REMEMBERED = 64

_factors: dict[str, float] = {}


def problems(case: CheckedCase, draws: Draws, only: Sequence[str] = ()) -> dict[str, Problem]:
    """One for each strategy, or each in `only`."""
    return model.as_written(case, draws, only, sounding_factor(case) or 1.0)


def sounding_factor(case: CheckedCase, driver: Driver | None = None) -> float | None:
    """On the threshold, with which the case's own draws give `existing.damaged_share` today."""
    existing = case.tables.existing
    if not (existing and existing.damaged_share):
        return None
    key = case.fingerprint("strategies", "costs", "decision")
    if (factor := _factors.get(key)) is None:  # every study asks again for each batch of draws
        if len(_factors) >= REMEMBERED:
            _factors.clear()
        bare = case.alone("none", {"kind": "none"})
        if case.is_draft:
            rarer = min(existing.damaged_share.value, 1 - existing.damaged_share.value)
            bare = bare.drafted(min(ceil(DAMAGED_IN_A_DRAFT / rarer), LARGEST_DRAFT))
        factor = _factors[key] = _fitted(bare, existing.damaged_share.value, driver or Driver(1))
    return factor


def _fitted(case: CheckedCase, share: float, driver: Driver) -> float:
    """On the mesh that a run with no works has. That depends on the factor, so it is fitted twice."""
    if not physical_variables(case.tables, None):
        raise _refusal(
            case, "with no scatter, either every spot is damaged or none. Give distributions."
        )
    draws, rarer = drawn(case, driver)[0], min(share, 1 - share)
    if draws.samples * rarer < FEWEST_DAMAGED:
        needed = np.ceil(FEWEST_DAMAGED / rarer)
        raise _refusal(
            case, f"{draws.samples:,} samples cannot resolve it. Use at least {needed:,.0f}."
        )

    factor = 1.0
    for _ in range(1 if case.is_draft else 2):
        whole = model.as_written(case, draws, ["none"], factor)["none"]
        target = case.tables.solver.accuracy.value
        resolution = (
            first_resolution(whole, target)
            if case.is_draft
            else for_samples(whole, target).resolution
        )
        factor = _root(
            case, partial(_damaged_share, case, draws, resolution, driver), share, factor
        )
    return factor


def _root(
    case: CheckedCase, damaged: Callable[[float], float], share: float, start: float
) -> float:
    from scipy.optimize import brentq

    @cache
    def excess(logarithm: float) -> float:
        return damaged(exp(logarithm)) - share

    near = far = log(start)
    reach, widest = copysign(0.25 if start == 1 else 0.01, excess(near)), log(WIDEST_FACTOR)
    while excess(near) * excess(far) > 0:
        if abs(far) >= widest:
            raise _refusal(
                case,
                f"no threshold gives it: even at {exp(far):.3g} times the one written, "
                f"{100 * (share + excess(far)):.3g} % is damaged today. Check existing.age, "
                "corrosion.propagation or the current, the surface chloride and the diffusivity."
                + " The factor does not act on carbonation."
                * bool(case.tables.carbonation),
            )
        near, far, reach = far, float(np.clip(far + reach, -widest, widest)), 2 * reach
    return (
        start
        if near == far
        else exp(brentq(excess, near, far, xtol=5e-3 if case.is_draft else 2e-4))
    )


def _refusal(case: CheckedCase, cause: str) -> InputError:
    return InputError(case.source, f"existing.damaged_share: {cause}")


def _damaged_share(
    case: CheckedCase, draws: Draws, resolution: Resolution, driver: Driver, factor: float
) -> float:
    today = model.as_written(case, draws, ["none"], factor)["none"].until(0.0)
    tasks = [(part, resolution) for part in in_chunks(today)]
    return sum(driver.local.map(_damaged, tasks, len(tasks))) / draws.samples


def _damaged(today: Problem, resolution: Resolution) -> int:
    cycles = Cycles(today, simulate(today, resolution))
    years, before = cycles.at(np.zeros((1, 1)))
    return int(np.sum((years > 0) & (years >= today.member.years_to_damage(before))))
