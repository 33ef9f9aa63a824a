"""Sampled outcomes of a strategy, gathered chunk by chunk so that no curve is kept for long."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from math import inf
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from fem.arrays import Array, Mask
from repair.accuracy import Accuracy, for_samples
from repair.cost import Bill, annuity, bill
from repair.damage.cycles import corroding, corroding_years, damage_time
from repair.damage.limit_states import Damage, LimitState, exceeded, first_time, later_states
from repair.history import simulate
from repair.problem import History, Problem
from sampling.driver import Driver, chunks

Cause = Literal["chloride", "carbonation"]
FOLLOWED_REPAIRS = 4
"""The times of each sample's first so many repairs are kept."""
KEPT_VALUES = 2_000_000
"""Percentiles of chloride come from the first curves, up to this many values in all."""
PERCENTILES = (5, 50, 95)

PER_SAMPLE = np.dtype(
    [
        ("initiation", "f8"),
        ("by_carbonation", "?"),
        ("cracking", "f4"),
        ("capacity", "f4"),
        ("section_loss", "f4"),
        ("damage", "f4"),
        ("corroding_years", "f4"),
        ("life_after_work", "f4"),
        ("patches", "i2"),
        ("repair_times", "f4", (FOLLOWED_REPAIRS,)),
        ("repairs", "i2"),
        ("delayed", "i2"),
        ("retried", "?"),
        ("cost", "f8"),
        ("volume", "f4"),
        ("carbon", "f4"),
    ]
)
EXACT = np.dtype(
    [(name, code.replace("f4", "f8"), *shape) for name, code, *shape in PER_SAMPLE.descr]
)
"""For the one sample at mean values."""


@dataclass(frozen=True)
class Tally:
    """What is kept of one chunk."""

    sums: dict[str, Array]
    """Over its samples, at each time; see `Outcomes.means`."""
    curves: NDArray[np.float32]
    per_sample: NDArray[np.void]


@dataclass(frozen=True)
class Outcomes:
    times: Array
    means: dict[str, Array]
    """For a limit state, the chance of being past it, as [place, time]. For a measure of damage,
    its mean and its mean square. Besides: the share that is "corroding", the "flow" of a `Bill`,
    and the cost as an equal "annual" sum; the depth of "carbonation", and the share of the steel
    that is "carbonated"."""
    chloride: Array
    """[percentile, time]"""
    per_sample: NDArray[np.void]
    accuracy: Accuracy
    samples: float
    """How many independent samples these are worth."""

    @property
    def peak(self) -> int:
        """The row of the highest risk. That at time zero is inherited, and no strategy can change it."""
        return 1 + int(self.p_exceeded[1:].argmax())

    @property
    def p_exceeded(self) -> Array:
        return self.past("initiation")

    @property
    def p_initiated(self) -> Array:
        return self.reached("initiation")

    def past(self, state: LimitState, place: int = 0) -> Array:
        return np.asarray(self.means[state][place])

    def reached(self, state: LimitState | Literal["damage"], among: Mask | None = None) -> Array:
        """At any time until then; in all the samples, or `among` some."""
        times = np.sort(self.per_sample[state][slice(None) if among is None else among])
        counts = times.searchsorted(self.times.astype(times.dtype), "right")
        return np.asarray(counts / max(len(times), 1))

    @property
    def initiated_by(self) -> dict[Cause, Array]:
        """`p_initiated`, split by the cause that came first."""
        first = self.per_sample["by_carbonation"]
        masks: dict[Cause, Mask] = {"chloride": ~first, "carbonation": first}
        return {cause: self.reached("initiation", of) * of.mean() for cause, of in masks.items()}


def chunk_size(problem: Problem) -> int:
    """Some hundredths of a second of work."""
    if problem.member.is_section:
        return 32
    return 128 if problem.member.exposure.warming_years > 200 else 1024


def in_chunks(problem: Problem) -> list[Problem]:
    return [problem.only(part) for part in chunks(problem.samples, chunk_size(problem))]


def tally(problem: Problem, accuracy: Accuracy, keep_curves: bool) -> Tally:
    history = simulate(problem, accuracy.resolution)
    return tally_of(problem, history, PER_SAMPLE, keep_curves)


def tally_of(
    problem: Problem, history: History, kind: np.dtype[np.void] = EXACT, keep_curves: bool = False
) -> Tally:
    steel, account = history.steel[:, 0], bill(problem, history)
    return Tally(
        _sums(problem, history, account),
        steel[: len(steel) * keep_curves].astype(np.float32),
        _per_sample(problem, history, account, kind),
    )


def _per_sample(
    problem: Problem, history: History, account: Bill, kind: np.dtype[np.void]
) -> NDArray[np.void]:
    kept = np.zeros(problem.samples, kind)
    kept["initiation"], kept["by_carbonation"] = (
        history.initiation,
        history.initiated_by_carbonation,
    )
    followed = history.repair_times[:, :FOLLOWED_REPAIRS]
    kept["repair_times"] = inf
    kept["repair_times"][:, : followed.shape[1]] = followed
    kept["repairs"], kept["delayed"] = history.repairs, history.delayed
    kept["retried"] = history.retried
    kept["patches"] = np.isfinite(history.patch_times).sum(axis=1)
    kept["damage"] = damage_time(problem, history) if problem.member.can_be_damaged else inf
    kept["corroding_years"] = corroding_years(problem, history)
    kept["life_after_work"] = history.life_after_work
    kept["cost"], kept["volume"], kept["carbon"] = account.cost, account.volume, account.carbon
    for state in later_states(problem.member):
        kept[state] = first_time(problem, history, state)
    if problem.member.corrosion:
        end = np.array([[problem.member.service_life]])
        kept["section_loss"] = Damage(problem, history).measures(end)["section_loss"][0]
    return kept


def _sums(problem: Problem, history: History, account: Bill) -> dict[str, Array]:
    spread = annuity(problem.member.service_life, problem.accounts.discount_rate)
    sums = {
        "initiation": (problem.thresholds[:, None] <= history.steel.T).sum(axis=2).T,
        "corroding": corroding(problem, history),
        "flow": account.flow,
        "annual": np.sum(account.cost / spread),
    }
    if problem.member.carbonates:
        sums["initiation"][0] = exceeded(problem, history, "initiation").sum(axis=1)
        sums["carbonated"] = (history.carbonation_reach >= 1).sum(axis=1)
        sums["carbonation"] = history.carbonation_depth.sum(axis=1)
    for state in later_states(problem.member):
        sums[state] = exceeded(problem, history, state).sum(axis=1)[None]
    if problem.member.corrosion:
        for name, values in Damage(problem, history).measures(problem.times[:, None]).items():
            sums[name] = np.array([values.sum(axis=1), (values**2).sum(axis=1)])
    return sums


def sample(
    problems: Mapping[str, Problem], target: float, driver: Driver, label: str = "Sampling"
) -> dict[str, Outcomes]:
    """Settle each strategy's resolution on a few samples, then solve them all."""
    pilots = [(problem, target) for problem in problems.values()]
    accuracies = dict(
        zip(problems, driver.local.map(for_samples, pilots, len(pilots)), strict=True)
    )
    return solved(problems, accuracies, driver, label)


def solved(
    problems: Mapping[str, Problem], accuracies: Mapping[str, Accuracy], driver: Driver, label: str
) -> dict[str, Outcomes]:
    parts = {name: _parts(problem) for name, problem in problems.items()}
    tasks = (
        (problem.only(part), accuracies[name], part.start * len(problem.times) < KEPT_VALUES)
        for name, problem in problems.items()
        for part in parts[name]
    )
    if driver.client is None:
        driver = driver.for_brief(all(map(_is_brief, problems.values())))
    tallies = driver.map(tally, tasks, sum(map(len, parts.values())), label)
    outcomes = {
        name: _gather(problem, islice(tallies, len(parts[name])), accuracies[name])
        for name, problem in problems.items()
    }
    next(tallies, None)  # lets the driver finish
    return outcomes


def _parts(problem: Problem) -> list[slice]:
    """Where there are plenty, chunks twice as large leave less of the time to Python."""
    size = chunk_size(problem)
    return chunks(problem.samples, 2 * size if problem.samples > 8 * size else size)


def _is_brief(problem: Problem) -> bool:
    return 2 * problem.samples <= chunk_size(problem) and not problem.member.is_section


def _gather(problem: Problem, tallies: Iterator[Tally], accuracy: Accuracy) -> Outcomes:
    per_sample = np.empty(problem.samples, PER_SAMPLE)
    sums: dict[str, Array] = {}
    curves, done = [], 0
    for part in tallies:
        sums = {name: sums.get(name, 0) + values for name, values in part.sums.items()}
        curves.append(part.curves)
        per_sample[done : done + len(part.per_sample)] = part.per_sample
        done += len(part.per_sample)
    means = {name: values / problem.samples for name, values in sums.items()}
    ordered = np.ascontiguousarray(np.concatenate(curves).T)
    ordered.sort()  # faster than the partition that percentile would make
    chloride = np.percentile(ordered, PERCENTILES, axis=1, overwrite_input=True).astype(float)
    return Outcomes(problem.times, means, chloride, per_sample, accuracy, problem.samples)
