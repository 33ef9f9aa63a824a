"""Profiles at the times that a user asks for, with their own estimate of the error.

The run's mesh is made for the steel. A profile can be steep elsewhere, as soon after a repair.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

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
        return Profiles(self.grid, [self.snapshots[k] for k in picks])


def profiles_at(one: Evaluation, times: Sequence[float]) -> Asked:
    """At these rising times; at a repair, just before it. They are refined to `solver.accuracy`.

    This is a solve of its own, since a further stop would move the steps of the others.
    """
    resolution, target = one.accuracy.resolution, one.case.tables.solver.accuracy.value
    fine = _solve(one, times, resolution)
    if one.problem.member.closed_form:
        return Asked(fine.grid, fine.snapshots, np.zeros(len(times)))
    coarse = _solve(one, times, resolution.finer(0.5))
    while True:
        errors = _distances(coarse, fine) / 3 / one.history.highest[0]  # of second order
        if errors.max() <= target or not can_double(resolution):
            return Asked(fine.grid, fine.snapshots, errors)
        resolution = resolution.finer(2)
        coarse, fine = fine, _solve(one, times, resolution)


def asked_warnings(one: Evaluation, found: Asked) -> Iterator[str]:
    times, target = (
        [shot.time for _, shot in found.snapshots],
        one.case.tables.solver.accuracy.value,
    )
    for time in times if one.problem.strategy.trigger else ():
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
    return next((t for t in one.repair_times if 0 < time - t <= ROUNDING), None)


def _solve(one: Evaluation, times: Sequence[float], resolution: Resolution) -> Profiles:
    def name(time: float) -> str:
        if time in one.repair_times:
            return f"year {time:g}, before"
        return f"year {time:g}" + ", after" * (_just_repaired(one, time) is not None)

    grid, shots = snapshots(one, times, resolution)
    earliest = {shot.time: shot for shot in reversed(shots)}
    return Profiles(grid, [(name(time), earliest[time]) for time in times])


def _distances(coarse: Profiles, fine: Profiles) -> Array:
    """The largest at each time. At the finer nodes, it also sees a front that lies within a cell."""
    from scipy.interpolate import griddata

    rough, better = (np.array([shot.chloride for _, shot in p.snapshots]).T for p in (coarse, fine))
    between = griddata(coarse.grid.points[0].T, rough, fine.grid.points[0].T)
    return np.asarray(np.nanmax(abs(between.reshape(better.shape) - better), axis=0))
