"""Profiles at the times that a user asks for, with their own estimate of the error.

The run's mesh is made for the steel. A profile can be steep elsewhere, as soon after a repair.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from fem.arrays import Array
from fem.shape import Resolution
from repair.accuracy import can_double
from studies.outputs.words import listed, percent
from studies.questions.run.profiles import Profiles, snapshots
from studies.solving.evaluation import Evaluation

MOST_DRAWN = 6
ROUNDING = 0.05
"""Years. A repair's time, as a report rounds it, may lie so long after the repair."""


@dataclass(frozen=True)
class Asked(Profiles):
    errors: Array
    """The largest in each profile, as a share of the highest chloride input."""

    @property
    def drawn(self) -> Profiles:
        """As many as a figure can show, from the first to the last."""
        picks = np.unique(np.linspace(0, len(self.snapshots) - 1, MOST_DRAWN).round().astype(int))
        return Profiles([self.snapshots[k] for k in picks])


def profiles_at(one: Evaluation, times: Sequence[float]) -> Asked:
    """At these rising times; at a repair, just before it. They are refined to `solver.accuracy`.

    This is a solve of its own, since a further stop would move the steps of the others.
    """
    resolution, target = one.accuracy.resolution, one.case.tables.solver.accuracy.value
    fine = _solve(one, times, resolution)
    if one.problem.member.closed_form:
        return Asked(fine.snapshots, np.zeros(len(times)))
    coarse = _solve(one, times, resolution.finer(0.5))
    while True:
        errors = _distances(coarse, fine) / 3 / one.history.highest[0]  # of second order
        if errors.max() <= target or not can_double(resolution):
            return Asked(fine.snapshots, errors)
        resolution = resolution.finer(2)
        coarse, fine = fine, _solve(one, times, resolution)


def asked_warnings(one: Evaluation, found: Asked) -> Iterator[str]:
    times, target = (
        [shot.time for _, shot in found.snapshots],
        one.case.tables.solver.accuracy.value,
    )
    for time in times if one.problem.strategy.reacts else ():
        if (repair := _just_repaired(one, time)) is not None:
            yield (
                f"the profile in year {time:g} is just after the repair in year {repair:.8g}. For the "
                "one before it, ask for an earlier time."
            )
    if rough := [f"{t:g}" for t, error in zip(times, found.errors, strict=True) if error > target]:
        yield (
            f"the profile in year {listed(rough)} is too steep in places for the finest mesh. Its error "
            f"is about {percent(found.errors.max())} of the surface chloride, near the surface or a repair."
        )


def _just_repaired(one: Evaluation, time: float) -> float | None:
    return next((t for t in one.history.jumps[0].tolist() if 0 < time - t <= ROUNDING), None)


def _solve(one: Evaluation, times: Sequence[float], resolution: Resolution) -> Profiles:
    def name(time: float) -> str:
        if time in one.history.jumps[0]:
            return f"year {time:g}, before"
        return f"year {time:g}" + ", after" * (_just_repaired(one, time) is not None)

    shots = snapshots(one, times, resolution)
    earliest = {shot.time: shot for shot in reversed(shots)}
    return Profiles([(name(time), earliest[time]) for time in times])


def _distances(coarse: Profiles, fine: Profiles) -> Array:
    """The largest at each time. At the finer nodes, it also sees a front that lies within a cell."""
    from scipy.interpolate import griddata

    pairs, found = (
        zip(*([shot for _, shot in p.snapshots] for p in (coarse, fine)), strict=True),
        [],
    )
    for _, group in groupby(pairs, key=lambda pair: id(pair[1].grid)):
        rough, better = zip(*group, strict=True)
        values, exact = (np.array([shot.chloride for shot in shots]).T for shots in (rough, better))
        between = griddata(rough[0].grid.points[0].T, values, better[0].grid.points[0].T)
        present = np.array([shot.present for shot in better]).T
        found.append(np.nanmax(present * abs(between.reshape(exact.shape) - exact), axis=0))
    return np.concatenate(found)
