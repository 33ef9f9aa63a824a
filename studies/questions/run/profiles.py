"""Chloride through the depth or over the section at telling times, at mean values."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fem.reference import Grid
from fem.section.shape import Section
from fem.shape import Resolution
from repair.history import RETRIES, SolverError, deep_slab
from repair.life import Life, Snapshot
from studies.outputs.words import years
from studies.solving.evaluation import Evaluation


@dataclass(frozen=True)
class Profiles:
    grid: Grid
    snapshots: list[tuple[str, Snapshot]]
    """Each with its moment in words."""

    @property
    def is_section(self) -> bool:
        return len(self.grid.points[0]) == 2


def profiles(one: Evaluation) -> Profiles:
    """Around the first repair; without one, through the service life."""
    end, resolution = one.problem.member.service_life, one.accuracy.resolution
    if one.repair_times:
        first, following = [*one.repair_times, end][:2]
        moments = [first, first + min(1.0, (following - first) / 4), following]
    else:
        moments = np.multiply(end, [0.1, 0.25, 0.5, 1.0]).tolist()
        if 0 < (start := float(one.history.initiation[0])) < end:
            moments[int(np.argmin(abs(np.log(np.divide(moments[:3], start)))))] = start
    if isinstance(one.problem.member.shape, Section):  # a figure needs no more
        resolution = resolution.finer(0.5)
    grid, shots = snapshots(one, moments, resolution)
    names = [f"year {years(shot.time)}" for shot in shots[:4]]
    if one.repair_times:
        names[:2] = [f"{names[0]}, before", f"{names[1]}, after"]
    return Profiles(grid, list(zip(names, shots[:4], strict=True)))


def snapshots(
    one: Evaluation, moments: Sequence[float], resolution: Resolution
) -> tuple[Grid, list[Snapshot]]:
    """At each moment, and before and after each repair on the way."""
    member = one.problem.member
    if member.closed_form:
        grid, (slab, _) = member.shape.grid((), 1, resolution.finer(2)), deep_slab(member)
        depths = grid.points[0, 0] - grid.points[0, 0, 0]
        return grid, [Snapshot(time, slab.chloride(depths, time)) for time in moments]
    problem = one.problem.with_repairs_at(one.history.repair_times)
    for _ in range(1 + RETRIES):
        life = Life(problem, resolution)
        for moment in moments:
            life.run_to(moment, snapshots=True)
        if not life.ingress.failed.any():
            return life.ingress.grid, life.snapshots
        resolution = resolution.finer(2)
    raise SolverError('the profiles did not converge. Set solver.accuracy = "fine".')
