"""Chloride through the depth at telling times, at mean values."""

from dataclasses import dataclass

import numpy as np

from fem.reference import Grid
from fem.section.shape import Section
from repair.history import deep_slab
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
    if one.problem.member.closed_form:
        grid, (slab, _) = (
            one.problem.member.shape.grid((), 1, resolution.finer(2)),
            deep_slab(one.problem.member),
        )
        depths = grid.points[0, 0] - grid.points[0, 0, 0]
        return Profiles(
            grid, [(f"year {years(t)}", Snapshot(t, slab.chloride(depths, t))) for t in moments]
        )
    if isinstance(one.problem.member.shape, Section):  # a figure needs no more
        resolution = resolution.finer(0.5)
    life = Life(one.problem.with_repairs_at(one.history.repair_times), resolution)
    for moment in moments:
        life.run_to(moment, snapshots=True)
    shots = life.snapshots[:4]
    names = [f"year {years(shot.time)}" for shot in shots]
    if one.repair_times:
        names[:2] = [f"{names[0]}, before", f"{names[1]}, after"]
    return Profiles(life.ingress.grid, list(zip(names, shots, strict=True)))
