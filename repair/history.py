"""The model function: arrays of inputs in, arrays of outcomes out. Every study calls it."""

from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from math import inf
from typing import Any

import numpy as np

from fem import grading
from fem.arrays import Array, Index, alike, each, select
from fem.closed_form import DeepSlab
from fem.shape import Resolution
from repair.carbonation import Carbonation
from repair.life import Life
from repair.problem import History, Problem, reserve
from repair.strategy import Member

RETRIES = 2


class SolverError(ArithmeticError):
    """Some samples did not converge, even when solved more finely."""


def simulate(problem: Problem, resolution: Resolution) -> History:
    """Solve every sample. One that does not converge is solved again twice as finely."""
    if problem.member.closed_form:
        return _exact(problem)
    stages = problem.stages
    parts = tuple(map(_solved, stages, problem.resolutions(resolution)))
    return _joined(stages, parts) if problem.successors else parts[0]


def share_a_start(one: Problem, other: Problem) -> bool:
    """Whether they have one mesh, and are the same until the first planned work of either."""

    def undated(problem: Problem) -> tuple[object, ...]:
        first = problem.stages[0]
        strategy, member = first.strategy, replace(first.member, service_life=0.0)
        return member, strategy.works, strategy.trigger, strategy.patch, len(problem.stages)

    is_alike = alike(undated(one), undated(other))
    return is_alike and (not one.successors or one.divisions == other.divisions)


def simulate_together(problems: Sequence[Problem], resolution: Resolution) -> Iterator[History]:
    """As `simulate` for each of some problems that `share_a_start`, in the order of their first works.
    The years before those are solved once.

    The time steps end at each of those works, so the results differ from those of `simulate` by a
    part of the solver's error.
    """
    if len(problems) == 1 or problems[0].member.closed_form:
        yield from (simulate(problem, resolution) for problem in problems)
        return
    stages, resolutions = [one.stages for one in problems], problems[0].resolutions(resolution)
    times = np.unique(np.concatenate([own[0].times for own in stages]))
    trunk = Life(replace(stages[-1][0], times=times), resolutions[0])
    for problem, (first, *later) in zip(problems, stages, strict=True):
        if parting := min([*first.strategy.times, first.member.service_life]):
            trunk.run_to(float(parting), pause=True)
        start = _finished(trunk.branch(first), resolutions[0])
        parts = (start, *map(_solved, later, resolutions[1:]))
        yield _joined([first, *later], parts) if problem.successors else start


def _solved(problem: Problem, resolution: Resolution, retries: int = RETRIES) -> History:
    return _finished(Life(problem, resolution), resolution, retries)


def _finished(life: Life, resolution: Resolution, retries: int = RETRIES) -> History:
    problem = life.problem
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
    again = _solved(problem.only(failed), resolution.finer(2), retries - 1)
    return _merged(history, failed, again)


def deep_slab(member: Member) -> tuple[DeepSlab, Array]:
    """The closed form, and the depth of the steel in it."""
    slab = DeepSlab(member.cracked(member.concrete), member.exposure, member.service_life)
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
    salted, left = (
        each(slab.reaches(depth, member.threshold), size),
        reserve(member.threshold, peak),
    )
    starts, record = salted, np.empty((size, 2, 0))
    if member.carbonates:
        carbonation = Carbonation(problem)
        carbonation.advance(np.arange(size), member.service_life)
        starts = np.minimum(salted, np.maximum(carbonation.start, member.exposure.start))
        record, left = carbonation.record, np.minimum(left, reserve(1.0, carbonation.peak))
    return History(
        steel=steel,
        carbonation=record,
        starts=starts[:, None],
        by_carbonation=(starts < salted)[:, None],
        stops=np.full((size, 1), inf),
        mended=np.ones((size, 1), dtype=bool),
        reserves=each(left, size)[:, None],
        work_times=np.empty((size, 0)),
        works=np.empty((size, 0), dtype=np.int64),
        repair_times=np.empty((size, 0)),
        patch_times=np.empty((size, 0)),
        renewed=np.full(size, inf),
        delayed=np.zeros(size, dtype=np.int64),
        highest=each(np.maximum(highest, 1e-30), size),
        retried=np.zeros(size, dtype=bool),
    )


def _merged(history: History, rows: Index, again: History) -> History:
    merged = {}
    for name in (field.name for field in fields(History) if field.name not in ("retried", "parts")):
        old, new = getattr(history, name), getattr(again, name)
        if old.ndim == 2:
            width, fill = max(old.shape[1], new.shape[1]), {"works": -1}.get(name, inf)
            old, new = (
                np.pad(times, [(0, 0), (0, width - times.shape[1])], constant_values=fill)
                for times in (old, new)
            )
        old[rows] = new
        merged[name] = old
    return replace(history, **merged)


def _joined(stages: list[Problem], parts: tuple[History, ...]) -> History:
    """The lives of members that replace each other, as one. A place that a member lacks has its
    highest chloride."""

    def together(name: str, key: str) -> Any:
        """With the entries that only fill out, where `key` is infinite, moved to the end."""
        values, keys = (np.hstack([getattr(part, n) for part in closed]) for n in (name, key))
        order = np.argsort(np.isinf(keys), axis=1, kind="stable")
        return np.take_along_axis(values, order, 1)[:, : np.isfinite(keys).sum(axis=1).max()]

    ends = [*(stage.member.service_life for stage in stages[:-1]), inf]
    closed = [
        replace(part, stops=np.where(part.reserves < inf, np.minimum(part.stops, end), inf))
        for part, end in zip(parts, ends, strict=True)
    ]
    places = np.arange(max(part.steel.shape[1] for part in parts))
    return History(
        steel=np.dstack([p.steel[:, places * (places < p.steel.shape[1])] for p in parts]),
        carbonation=np.dstack([part.carbonation for part in parts]),
        **{
            name: together(name, "reserves")
            for name in ("starts", "by_carbonation", "stops", "mended", "reserves")
        },
        **{name: together(name, name) for name in ("work_times", "repair_times", "patch_times")},
        works=together("works", "work_times"),
        renewed=np.min([part.renewed for part in parts], axis=0),
        delayed=np.sum([part.delayed for part in parts], axis=0),
        highest=np.max([part.highest for part in parts], axis=0),
        retried=np.any([part.retried for part in parts], axis=0),
        parts=parts,
    )
