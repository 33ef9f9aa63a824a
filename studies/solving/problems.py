"""The problems that every study solves: the case as written, held to its sounding survey."""

from collections.abc import Sequence
from functools import cache
from math import exp, log

import numpy as np

from fem.shape import Resolution
from repair.accuracy import for_samples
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
REMEMBERED = 64

_factors: dict[str, float] = {}


def problems(case: CheckedCase, draws: Draws, only: Sequence[str] = ()) -> dict[str, Problem]:
    """One for each strategy, or each in `only`."""
    return model.as_written(case, draws, only, sounding_factor(case, Driver(1)) or 1.0)


def sounding_factor(case: CheckedCase, driver: Driver) -> float | None:
    """On the threshold, with which the case's own draws give `existing.damaged_share` today."""
    existing = case.tables.existing
    if not (existing and existing.damaged_share):
        return None
    key = case.fingerprint("strategies", "costs", "decision", "patching")
    if (factor := _factors.get(key)) is None:  # every study asks again for each batch of draws
        if len(_factors) >= REMEMBERED:
            _factors.clear()
        bare = case.alone("none", {"kind": "none"})
        factor = _factors[key] = _fitted(
            bare, existing.age.value, existing.damaged_share.value, driver
        )
    return factor


def _fitted(case: CheckedCase, age: float, share: float, driver: Driver) -> float:
    from scipy.optimize import brentq

    def refuse(cause: str) -> InputError:
        return InputError(case.source, f"existing.damaged_share: {cause}")

    if not physical_variables(case.tables, None):
        raise refuse("with no scatter, either every spot is damaged or none. Give distributions.")
    draws, rarer = drawn(case, driver)[0], min(share, 1 - share)
    if draws.samples * rarer < FEWEST_DAMAGED:
        needed = np.ceil(FEWEST_DAMAGED / rarer)
        raise refuse(f"{draws.samples:,} samples cannot resolve it. Use at least {needed:,.0f}.")

    def until_today(factor: float) -> Problem:
        return model.as_written(case, draws, ["none"], factor)["none"].at_age(age)

    resolution = for_samples(until_today(1.0), case.tables.solver.accuracy.value).resolution

    @cache
    def excess(logarithm: float) -> float:
        tasks = [(part, resolution) for part in in_chunks(until_today(exp(logarithm)))]
        return sum(driver.local.map(_damaged, tasks, len(tasks))) / draws.samples - share

    near, far = 0.0, 0.25 if excess(0.0) > 0 else -0.25
    while excess(near) * excess(far) > 0:
        if abs(far) >= log(WIDEST_FACTOR):
            raise refuse(
                f"no threshold gives it: even at {exp(far):.2g} times the one written, "
                f"{100 * (share + excess(far)):.3g} % is damaged today. Check existing.age, "
                "corrosion.propagation or the current, the surface chloride and the diffusivity."
            )
        near, far = far, float(np.clip(2 * far, -log(WIDEST_FACTOR), log(WIDEST_FACTOR)))
    return exp(brentq(excess, near, far, xtol=2e-4))


def _damaged(today: Problem, resolution: Resolution) -> int:
    cycles = Cycles(today, simulate(today, resolution))
    years, before = cycles.at(np.zeros((1, 1)))
    return int(np.sum((years > 0) & (years >= today.member.years_to_damage(before))))
