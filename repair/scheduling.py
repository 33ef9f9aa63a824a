"""The latest repair times that keep the risk within a limit.

A later repair is cheaper in present value and, though it leaves more chloride behind, puts off the
next one too. So for one depth and material the best schedule makes each repair as late as it can.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from math import floor
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fem.arrays import Array
from fem.shape import Resolution
from repair.damage.limit_states import Criterion, LimitState, exceeded, first_time
from repair.history import SolverError, simulate
from repair.life import Life
from repair.problem import Problem
from repair.strategy import JUST_AFTER, regular_times

Mapper = Callable[[Callable[..., Any], list[tuple[Any, ...]]], Iterable[Any]]
"""Calls a function with each tuple of arguments, perhaps in parallel."""


@dataclass(frozen=True)
class Rules:
    criterion: Criterion
    limit: float
    shortest: float
    longest: float
    earliest: float
    """For the first repair."""
    state: LimitState = "initiation"
    reserve: float = 0.0
    """The share of the limit that is held back at first, and released over the service life.
    `p_initiated` never falls, so a first cycle that used it all would leave none for the rest."""


@dataclass(frozen=True)
class Schedule:
    times: tuple[float, ...]
    risk: float


def time_step(service_life: float) -> float:
    """Repair times are multiples of this."""
    return 0.01 if service_life < 7 else 0.1 if service_life <= 200 else 0.5


def latest_schedule(
    chunks: Sequence[Problem],
    resolution: Resolution,
    rules: Rules,
    mapper: Mapper,
    is_beaten: Callable[[tuple[float, ...]], bool] = lambda _: False,
) -> Schedule | None:
    """With the first work of each chunk's strategy. None if the limit cannot be kept, or as soon as any
    schedule that begins with the times found so far `is_beaten`."""
    life = chunks[0].member.service_life
    step = time_step(life)
    samples = sum(chunk.samples for chunk in chunks)
    batches = list(mapper(_start, [(chunk, resolution) for chunk in chunks]))

    def look(times: Array) -> tuple[list[Life], Array, int]:
        """The batches at the last time, the risks, and for how many times those are allowed."""
        tasks = [(batch, times, rules) for batch in batches]
        moved, counts = zip(*mapper(_advance, tasks), strict=True)
        risks = np.sum(counts, axis=0) / samples
        over = risks > rules.limit * (1 - rules.reserve * (1 - times / life))
        return list(moved), risks, int(over.argmax()) if over.any() else len(times)

    repairs: list[float] = []
    now, ahead, peak = 0.0, life / 4, 0.0
    while True:
        end = min(now + max(ahead, rules.shortest + step), now + rules.longest, life)
        times = np.round(step * np.arange(round(now / step) + 1, floor(end / step + 1e-6) + 1), 9)
        times = np.union1d(times, [life]) if end == life else times
        if repairs == [0.0]:
            times = np.union1d(times, [time for time in JUST_AFTER if time < end])
        moved, risks, allowed = look(times)
        if allowed == len(times) and end < min(now + rules.longest, life):
            ahead *= 4
            continue
        # A solve that ends at the repair takes a shorter last step, and may differ by a sample.
        while 0 < allowed < len(times):
            times = times[:allowed]
            moved, risks, allowed = look(times)
        if allowed:
            batches, peak = moved, max(peak, float(risks.max()))
        due = float(times[-1]) if allowed else now
        if due == life:
            return Schedule(tuple(repairs), peak)
        if due < (now + rules.shortest if repairs else rules.earliest) - 1e-9:
            return None
        repairs.append(due)
        if is_beaten(tuple(repairs)):
            return None
        for batch in batches:
            batch.do(np.arange(batch.ingress.size), 0)
        now, ahead = due, 1.1 * (due - now) + step


def even_schedule(
    chunks: Sequence[Problem], resolution: Resolution, rules: Rules, mapper: Mapper
) -> Schedule | None:
    """The longest equal intervals within the limit. For lost capacity, which no repair brings back,
    waiting as long as possible can leave no way to keep the limit later."""
    life = chunks[0].member.service_life
    step, samples = time_step(life), sum(chunk.samples for chunk in chunks)

    def schedule(steps: int) -> Schedule:
        times = regular_times(steps * step, steps * step, life)
        count = sum(mapper(_failures, [(chunk, resolution, times, rules) for chunk in chunks]))
        return Schedule(times, count / samples)

    safe, unsafe = round(rules.shortest / step), floor(min(rules.longest, life) / step) + 1
    best = None
    while safe < unsafe:
        middle = (safe + unsafe) // 2
        if (found := schedule(middle)).risk <= rules.limit:
            best, safe = found, middle + 1
        else:
            unsafe = middle
    return best


def _failures(
    chunk: Problem, resolution: Resolution, times: tuple[float, ...], rules: Rules
) -> int:
    problem = replace(chunk, strategy=chunk.strategy.repeated(times), times=chunk.times[-1:])
    return int(np.isfinite(first_time(problem, simulate(problem, resolution), rules.state)).sum())


def _start(chunk: Problem, resolution: Resolution) -> Life:
    return Life(replace(chunk, strategy=chunk.strategy.repeated(())), resolution)


def _advance(batch: Life, times: Array, rules: Rules) -> tuple[Life, NDArray[np.integer]]:
    moved, problem = batch.fork(times), replace(batch.problem, times=times)
    moved.run_to(times[-1])
    history = moved.history()
    if history.retried.any():
        raise SolverError('a sample did not converge in the search. Set solver.accuracy = "fine".')
    moved = moved.fork(times[:0])  # without its record, which is large
    if rules.criterion == "p_initiated":
        return moved, np.sort(first_time(problem, history, rules.state)).searchsorted(
            times, "right"
        )
    return moved, exceeded(problem, history, rules.state).sum(axis=1, dtype=np.int32)
