"""Chloride through the depth or over the section at telling times, at mean values."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fem.section.shape import Section
from fem.shape import Resolution
from repair.history import RETRIES, SolverError, deep_slab
from repair.life import Life
from repair.problem import Problem
from repair.snapshot import Snapshot
from studies.outputs.words import years
from studies.solving.evaluation import Evaluation


@dataclass(frozen=True)
class Profiles:
    snapshots: list[tuple[str, Snapshot]]
    """Each with its moment in words."""

    @property
    def is_section(self) -> bool:
        return isinstance(self.snapshots[0][1].stage.member.shape, Section)


def profiles(one: Evaluation) -> Profiles:
    """Of the member that stands longest: around its first repair, or else through its life."""
    stages = zip(one.problem.stages, one.history.stages, strict=True)
    stage, history = max(stages, key=lambda pair: pair[0].member.service_life - _built(pair[0]))
    built, end, resolution = _built(stage), stage.member.service_life, one.accuracy.resolution
    repairs = np.unique(history.jumps[0, history is not one.history.stages[0] :]).tolist()
    if repairs:
        first, following = [*repairs, end][:2]
        moments = [first, first + min(1.0, (following - first) / 4), following]
    else:
        ages = np.multiply(end - built, [0.1, 0.25, 0.5, 1.0])
        moments = [*(built + ages[:3]).tolist(), end]
        if built < (start := float(history.initiation[0])) < end:
            moments[int(np.argmin(abs(np.log(ages[:3] / (start - built)))))] = start
    if isinstance(stage.member.shape, Section):  # a figure needs no more
        resolution = resolution.finer(0.5)
    shots = [shot for shot in snapshots(one, moments, resolution) if shot.time >= moments[0]][:4]
    names = [f"year {years(shot.time)}" for shot in shots]
    if repairs:
        names[:2] = [f"{names[0]}, before", f"{names[1]}, after"]
    return Profiles(list(zip(names, shots, strict=True)))


def _built(stage: Problem) -> float:
    return max(stage.member.exposure.start, 0.0)


def snapshots(one: Evaluation, moments: Sequence[float], resolution: Resolution) -> list[Snapshot]:
    """At each moment, and before and after each repair on the way."""
    member, problem = one.problem.member, one.problem.replaying(one.history)
    if member.closed_form:
        grid, (slab, _) = member.shape.grid((), 1, resolution.finer(2)), deep_slab(member)
        depths = grid.points[0, 0] - grid.points[0, 0, 0]
        return [
            Snapshot(t, slab.chloride(depths, t), depths >= 0, grid, problem, []) for t in moments
        ]
    found, waiting = [], list(moments)
    for stage, own in zip(problem.stages, problem.resolutions(resolution), strict=True):
        if times := [time for time in waiting if time <= stage.member.service_life]:
            found += _of_stage(stage, times, own)
            waiting = waiting[len(times) :]
    return found


def _of_stage(stage: Problem, moments: Sequence[float], resolution: Resolution) -> list[Snapshot]:
    for _ in range(1 + RETRIES):
        life = Life(stage, resolution)
        for moment in moments:
            life.run_to(moment, snapshots=True)
        if not life.ingress.failed.any():
            return life.snapshots
        resolution = resolution.finer(2)
    raise SolverError('the profiles did not converge. Set solver.accuracy = "fine".')
