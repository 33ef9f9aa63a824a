"""Discretisation error: estimated by solving twice as finely, and brought under a target.

The solver is of second order, so a solution's error is 4/3 of its distance from one twice as fine,
and that finer one's error is 1/3 of it. A very large mesh is compared with one half as fine.
Curves are compared with their repairs at the same times.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import inf, prod, sqrt

import numpy as np

from fem.arrays import Array, Index, arrays_in, each
from fem.shape import Resolution
from repair.history import simulate
from repair.problem import History, Problem
from repair.works import Coat

STANDARD = 0.003
"""The error, as a share of the highest chloride input, that a refinement of one is made for."""
FINEST = 16.0
FINEST_NODES = 25_000
"""Refinement stops at about so many nodes, though never below the first mesh."""
FINEST_NODES_OF_ONE = 100_000
"""A run of one sample goes on to so many, if it would else be warned of. The work grows with the
square of the nodes and with every repair and coat, so those lower it."""
USUAL_THRESHOLD = 0.25
"""The target is made for thresholds of this share of the surface value. Under it, the error near the
threshold is held tighter in proportion, or probabilities would drift."""
PILOT = 32
TIME_ALLOWANCE = 3.0
"""A relative error in time of more than so many times the target is warned of."""
MARGIN = 0.9
WORTH_STEPS = 0.8
"""Shorter time steps alone are taken if they leave no more than this share of the error."""
SETTLING = 0.5
"""Years. Just after a repair the profile has a jump; so long after it, it is not compared."""


@dataclass(frozen=True)
class Accuracy:
    resolution: Resolution
    chloride_error: float
    """The largest at the steel, as a share of the sample's highest chloride input."""
    time_error: float | None
    """The largest relative error of initiation and repair times, where that was estimated."""
    met: bool


def first_resolution(problem: Problem, target: float) -> Resolution:
    first, finest = sqrt(STANDARD / target), _finest(problem, FINEST_NODES)
    return Resolution(problem.divisions, min(first, max(finest / 2, 1.0)), finest)


def _finest(problem: Problem, most_nodes: float) -> float:
    if not problem.member.salted:
        return FINEST
    stages = zip(problem.only(slice(1)).stages, problem.stages, strict=True)
    meshes = (one.member.shape.lines(one.cuts, Resolution(of.divisions)) for one, of in stages)
    lines = max(meshes, key=prod)
    refined = [count for count in lines if count > 2]
    return float(np.clip((most_nodes / prod(lines)) ** (1 / len(refined)), 1.0, FINEST))


def pilot_samples(problem: Problem) -> Index:
    """The first few, the least and greatest of each input, and those reached soonest and last."""
    member = problem.member
    speed = each(
        member.cracked(member.concrete).diffusivity / member.shape.cover**2, problem.samples
    )
    inputs = arrays_in((member, problem.strategy, problem.successors, problem.accounts))
    extremes = [pick(values) for values in inputs for pick in (np.argmin, np.argmax)]
    by_speed = np.argsort(speed)
    return np.unique(
        [*range(min(problem.samples, PILOT)), *extremes, *by_speed[:2], *by_speed[-8:]]
    )


def for_samples(problem: Problem, target: float) -> Accuracy:
    """Refine until the pilot samples meet the target, with a margin for those not tried."""
    resolution = first_resolution(problem.only(slice(1024)), target)
    if not problem.member.is_meshed:
        return Accuracy(resolution, 0.0, None, True)
    pilot = problem.only(pilot_samples(problem))
    while True:
        own, factor = simulate(pilot, resolution), 2.0 if can_double(resolution) else 0.5
        other = simulate(pilot.replaying(own), resolution.finer(factor))
        converged = replace(own, steel=own.steel + (other.steel - own.steel) / (1 - factor**-2))
        error, worst = _errors(pilot, own, converged)
        room = resolution.finest / 2 / resolution.refinement
        if worst <= MARGIN * target or room <= 1.001:
            return Accuracy(resolution, error, None, worst <= target)
        needed = min(1.05 * sqrt(worst / MARGIN / target), 2.0)
        if pilot.member.is_section and resolution.in_time == 1:
            # Shorter steps cost far less than a finer mesh, so they come first where they help.
            shorter = replace(resolution, in_time=min(needed**2, 2.0))
            left = _errors(pilot, simulate(pilot.replaying(own), shorter), converged)[1]
            if left <= WORTH_STEPS * worst:
                resolution = shorter
                continue
        resolution = resolution.finer(min(needed, room))


def _errors(pilot: Problem, own: History, converged: History) -> tuple[float, float]:
    """The largest; and the one that is held to the target, see `USUAL_THRESHOLD`."""
    errors = _distances(own, converged, pilot.times)
    threshold = each(pilot.member.threshold, pilot.samples)
    near = errors[own.steel[:, 0] <= 2 * threshold[:, None]].max(initial=0.0)
    tighter = USUAL_THRESHOLD / np.median(threshold / own.highest)
    return float(errors.max()), float(max(errors.max(), tighter * near))


def finest_of(found: Sequence[Accuracy]) -> Accuracy:
    """The one with the finest mesh, and with the shortest steps of any."""
    best = max(found, key=lambda one: (one.resolution.refinement, one.chloride_error))
    in_time = max(one.resolution.of_steps for one in found) / best.resolution.refinement
    return replace(best, resolution=replace(best.resolution, in_time=in_time))


def for_one(problem: Problem, target: float) -> tuple[History, Accuracy]:
    """Solve a single sample to the target in chloride and in time; where that is cheap, as in a
    slab, to a third of it."""
    resolution = first_resolution(problem, target)
    if not problem.member.is_meshed:
        return simulate(problem, resolution), Accuracy(resolution, 0.0, 0.0, True)
    goal = target
    if resolution.finest == FINEST:
        resolution, goal = resolution.finer(min(2.0, FINEST / 2 / resolution.refinement)), goal / 3
    if not can_double(resolution):
        resolution = resolution.finer(0.5)
    coarse = simulate(problem, resolution)
    while True:
        fine = simulate(problem, resolution.finer(2))
        same_repairs = coarse
        if problem.strategy.reacts:
            same_repairs = simulate(problem.replaying(fine), resolution)
        resolution = resolution.finer(2)
        error = float(_distances(fine, same_repairs, problem.times).max()) / 3
        time_error = _time_distance(coarse, fine) / 3
        met = error <= target and time_error <= TIME_ALLOWANCE * target
        if not met:
            coats = sum(isinstance(work, Coat) for _, work in problem.planned)
            nodes = FINEST_NODES_OF_ONE / sqrt(1 + fine.jumps.shape[1] + 2 * coats)
            resolution = replace(resolution, finest=_finest(problem, max(nodes, FINEST_NODES)))
        if max(error, time_error) <= goal or not can_double(resolution):
            return fine, Accuracy(resolution, error, time_error if time_error < inf else None, met)
        coarse = fine


def can_double(resolution: Resolution) -> bool:
    return 2 * resolution.refinement <= 1.001 * resolution.finest


def _distances(one: History, other: History, times: Array) -> Array:
    """[sample, time]"""
    difference = abs(one.steel - other.steel).max(axis=1) / one.highest[:, None]
    ends = np.column_stack([one.jumps, np.full(len(difference), times[-1])])
    for start, end in zip(ends.T, ends.T[1:], strict=False):
        settled = np.minimum(start + SETTLING, (start + np.minimum(end, times[-1])) / 2)
        difference[(times > start[:, None]) & (times < settled[:, None])] = 0.0
    return np.asarray(difference)


def _time_distance(one: History, other: History) -> float:
    first, second = (np.r_[h.initiation, h.jumps[0]] for h in (one, other))
    first, second = first[first < inf], second[second < inf]
    if len(first) != len(second):
        return inf
    return float(np.max(abs(first - second) / np.maximum(second, 1e-3), initial=0.0))
