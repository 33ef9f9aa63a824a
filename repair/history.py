"""The model function: arrays of inputs in, arrays of outcomes out. Every study calls it."""

from dataclasses import fields
from math import inf

import numpy as np

from fem import grading
from fem.arrays import Array, Index, each, select
from fem.closed_form import DeepSlab
from fem.shape import Resolution
from repair.life import Life
from repair.problem import History, Problem, reserve
from repair.strategy import Member

RETRIES = 2


class SolverError(ArithmeticError):
    """Some samples did not converge, even when solved more finely."""


def simulate(problem: Problem, resolution: Resolution, retries: int = RETRIES) -> History:
    """Solve every sample. One that does not converge is solved again twice as finely."""
    if problem.member.closed_form:
        return _exact(problem)
    life = Life(problem, resolution)
    life.run_to(problem.member.service_life)
    history = life.history()
    failed = np.flatnonzero(history.retried)
    if not len(failed):
        return history
    if not retries:
        raise SolverError(
            f"{len(failed)} sample(s) did not converge, even {2**RETRIES} times more finely, so "
            "there is no result. Check the binding constants and the widest distributions, and "
            f"bound them with lower and upper. The first is {select(problem.member, failed[:1])}"
        )
    again = simulate(problem.only(failed), resolution.finer(2), retries - 1)
    return _patched(history, failed, again)


def deep_slab(member: Member) -> tuple[DeepSlab, Array]:
    """The closed form, and the depth of the steel in it."""
    slab = DeepSlab(member.concrete, member.exposure, member.service_life)
    return slab, grading.behind_skin(member.shape.cover, member.shape.skin)


def _exact(problem: Problem) -> History:
    member, size = problem.member, problem.samples
    slab, depth = deep_slab(member)
    steel = np.empty((size, 1, len(problem.times)))
    if len(problem.times):
        chloride = slab.chloride(depth, problem.times[:, None])
        if np.any(member.concrete.initial_chloride):  # only then can there be more at the back
            back = grading.behind_skin(member.shape.back, member.shape.skin)
            chloride = np.maximum(chloride, slab.chloride(back, problem.times[:, None]))
        steel[:, 0] = chloride.T
    highest = np.maximum(member.exposure.surface_chloride, member.concrete.initial_chloride)
    peak = np.maximum(slab.chloride(depth, member.service_life), member.concrete.initial_chloride)
    return History(
        steel=steel,
        starts=each(slab.reaches(depth, member.threshold), size)[:, None],
        stops=np.full((size, 1), inf),
        reserves=each(reserve(member.threshold, peak), size)[:, None],
        repair_times=np.empty((size, 0)),
        delayed=np.zeros(size, dtype=np.int64),
        highest=each(np.maximum(highest, 1e-30), size),
        retried=np.zeros(size, dtype=bool),
    )


def _patched(history: History, rows: Index, again: History) -> History:
    merged = {}
    for field in fields(History):
        old, new = getattr(history, field.name), getattr(again, field.name)
        if old.ndim == 2:
            width = max(old.shape[1], new.shape[1])
            old, new = (
                np.pad(times, [(0, 0), (0, width - times.shape[1])], constant_values=inf)
                for times in (old, new)
            )
        if field.name != "retried":
            old[rows] = new
        merged[field.name] = old
    return History(**merged)
