"""The damage in each sample's history, and the limit states that it reaches."""

from math import inf
from typing import Literal

import numpy as np

from fem.arrays import Array, Mask
from repair.damage import laws
from repair.damage.cycles import Cycles
from repair.problem import History, Problem, reserve
from repair.strategy import Member

LimitState = Literal["initiation", "cracking", "capacity"]
Criterion = Literal["p_exceeded", "p_initiated"]
"""Past a limit state at one time, or at any time until then."""
TIE = 1e-9
"""A repair that waits for the limit comes at a margin of zero, give or take rounding."""


class _Member:
    """The damage of one member, as if it were never replaced."""

    def __init__(self, stage: Problem, history: History) -> None:
        assert stage.member.corrosion
        self.corrosion, self.capacity = stage.member.corrosion, stage.member.capacity
        self.cycles, self.start = Cycles(stage, history), stage.member.exposure.start

    def measures(self, times: Array) -> dict[str, Array]:
        lost, width = self._at(times)
        return {"section_loss": lost, "crack_width": width} | (
            self.capacity.resistances(lost, width) if self.capacity else {}
        )

    def margin(self, state: LimitState, times: Array) -> Array:
        if state == "capacity":
            assert self.capacity
            return self.capacity.margin(*self._at(times))
        penetration, before = self._penetration(times)
        needed = self.corrosion.penetration_for(self.corrosion.crack_limit, before)
        return np.asarray(1 - (penetration - before) / (needed - before))

    def _at(self, times: Array) -> tuple[Array, Array]:
        penetration, before = self._penetration(times)
        lost = self.corrosion.loss(penetration) / laws.bar_area(self.corrosion.diameter)
        return lost, self.corrosion.width(penetration, before)

    def _penetration(self, times: Array) -> tuple[Array, Array]:
        years, before = self.cycles.at(times)
        return self.corrosion.penetration(years, before), before


class Damage:
    """Times are [time, sample or 1]. One at a repair gives the state just before it."""

    def __init__(self, problem: Problem, history: History) -> None:
        self._first, *self._later = map(_Member, problem.stages, history.stages)
        self._stops = history.stops.T

    def measures(self, times: Array) -> dict[str, Array]:
        """The share of the section that is lost, the crack width, and any resistances."""
        found = self._first.measures(times)
        for member in self._later:
            new = member.measures(times)
            found = {name: np.where(times > member.start, new[name], found[name]) for name in found}
        return found

    def margin(self, state: LimitState, times: Array) -> Array:
        """One, or about that, when sound; zero or less past the limit state."""
        found = self._first.margin(state, times)
        for member in self._later:
            found = np.where(times > member.start, member.margin(state, times), found)
        return found

    def worst_times(self, end: float) -> Array:
        """Damage only grows between repairs, so it is worst just before each."""
        return np.clip(self._stops, 0.0, end)

    def first_time(self, state: LimitState, end: float) -> Array:
        """At which the limit state is reached; infinity if not by `end`."""
        ends = self.worst_times(end)
        failed = self.margin(state, ends) <= TIE
        cycle, samples = failed.argmax(axis=0), np.arange(ends.shape[1])
        low, high = np.where(cycle > 0, ends[cycle - 1, samples], 0.0), ends[cycle, samples]
        for _ in range(26):
            middle = (low + high) / 2
            over = self.margin(state, middle[None])[0] <= TIE
            low, high = np.where(over, low, middle), np.where(over, middle, high)
        return np.where(failed.any(axis=0), np.where(low > 0, high, 0.0), inf)


def later_states(member: Member) -> list[LimitState]:
    """Those after initiation that the member has inputs for."""
    capacity = member.capacity
    loaded = capacity and (capacity.shear_load is not None or capacity.moment_load is not None)
    states: list[LimitState] = ["cracking", "capacity"]
    return states[: bool(member.corrosion) + bool(loaded)]


def attack(problem: Problem, history: History) -> Array:
    """Chloride at the steel as a share of the threshold, or carbonation as a share of the cover if
    that is more, as [time, sample]."""
    share = np.asarray(history.steel[:, 0].T / problem.thresholds)
    return np.maximum(share, history.carbonation_reach) if problem.member.carbonates else share


def exceeded(problem: Problem, history: History, state: LimitState) -> Mask:
    """At each of the problem's times, as [time, sample]."""
    if state == "initiation":
        over = np.asarray(problem.thresholds <= history.steel[:, 0].T)
        return over | (history.carbonation_reach >= 1) if problem.member.carbonates else over
    return Damage(problem, history).margin(state, problem.times[:, None]) <= TIE


def first_time(problem: Problem, history: History, state: LimitState) -> Array:
    if state == "initiation":
        return history.initiation
    return Damage(problem, history).first_time(state, problem.times[-1])


def smooth_margin(
    problem: Problem, history: History, state: LimitState, criterion: Criterion
) -> Array:
    """Above zero while the limit state is not reached at the last time, or at any until then.

    It slopes towards failure everywhere, also before corrosion starts, so a search can follow it.
    """
    ever, end = criterion == "p_initiated", problem.times[-1]
    if state == "initiation" and not ever:
        now = reserve(problem.thresholds[-1], history.steel[:, 0, -1])
        if problem.member.carbonates:
            now = np.minimum(now, reserve(1.0, history.carbonation_reach[-1]))
        return _eased(now)
    exists = np.isfinite(history.reserves.T)
    counted = exists & (history.stops.T >= 0 if ever else np.isinf(history.stops.T))
    left = _eased(np.where(exists, history.reserves.T, 1e300))
    if state == "initiation":
        return np.asarray(np.where(counted, left, inf).min(axis=0))
    damage = Damage(problem, history)
    margins = np.arcsinh(damage.margin(state, damage.worst_times(end)))
    left = left.min(axis=0) if state == "capacity" else left  # lost steel outlasts its cycle
    return np.asarray(np.where(counted, margins * (1 + np.maximum(left, 0)), inf).min(axis=0))


def _eased(ratio: Array) -> Array:
    return np.asarray(np.arcsinh(np.log(ratio)))
