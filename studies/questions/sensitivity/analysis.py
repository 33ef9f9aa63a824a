"""Sobol indices and one-at-a-time swings for one strategy."""

from dataclasses import dataclass, replace

import numpy as np

from fem.arrays import Array
from fem.shape import Resolution
from repair.accuracy import Accuracy, for_samples
from repair.damage.limit_states import attack
from repair.history import simulate
from repair.problem import Problem
from sampling.distributions import Event
from sampling.driver import Driver, chunks
from sampling.hypercube import stream
from sampling.sobol import Indices, sobol_indices
from studies.inputs.case.checked import CheckedCase
from studies.solving.draws import Draws, Variable
from studies.solving.outcomes import chunk_size, sample
from studies.solving.problems import problems

OUTPUTS = {
    "chloride": "Chloride at the steel",
    "initiation": "Whether corrosion has started",
    "carbonation": "Share of the cover carbonated",
}
SWING = (0.05, 0.95)


@dataclass(frozen=True)
class Influence:
    variables: list[Variable]
    outputs: list[str]
    """Which of `OUTPUTS` the indices are for. The second is always the start of corrosion."""
    indices: Indices
    p_initiated: float
    base: float
    """`limit_states.attack`, at mean values."""
    swings: Array
    """The same with each input at its low and its high percentile, as [input, end]."""
    accuracy: Accuracy
    cost: "CostInfluence | None" = None


@dataclass(frozen=True)
class CostInfluence:
    """On the whole cost of one spot, over the service life."""

    variables: list[Variable]
    indices: Indices
    mean: float


def cost_influence(
    case: CheckedCase, strategy: str, variables: list[Variable], samples: int, driver: Driver
) -> CostInfluence:
    means = []

    def at(shares: Array) -> Array:
        posed = problems(case, _at_shares(variables, shares), [strategy])
        costs = sample(posed, case.tables.solver.accuracy.value, driver)[strategy].per_sample[
            "cost"
        ]
        means.append(float(costs[: 2 * samples].mean()))
        return costs[None]

    random = stream(case.tables.sampling.seed, "sensitivity")
    return CostInfluence(variables, sobol_indices(at, len(variables), samples, random), means[0])


def _at_shares(variables: list[Variable], shares: Array) -> Draws:
    rows = zip(variables, shares, strict=True)
    return Draws(shares.shape[1], {v.given: v.distribution.quantile(row) for v, row in rows})


def influence(
    case: CheckedCase,
    strategy: str,
    variables: list[Variable],
    time: float,
    samples: int,
    driver: Driver,
) -> Influence:
    kept: list[tuple[Array, Accuracy]] = []
    names = list(OUTPUTS)[: 2 + bool(case.tables.carbonation)]
    names = names if case.tables.salted else ["carbonation", "initiation"]

    def solve(draws: Draws, label: str = "") -> Array:
        problem = problems(case, draws, [strategy])[strategy].until(time)
        if kept:
            accuracy = replace(kept[0][1], resolution=kept[0][1].resolution.finer(2))
        else:
            accuracy = for_samples(problem, case.tables.solver.accuracy.value)
        parts = chunks(problem.samples, chunk_size(problem))
        tasks = ((problem.only(part), accuracy.resolution) for part in parts)
        kept.append((np.hstack(list(driver.map(_outputs, tasks, len(parts), label))), accuracy))
        return kept[-1][0]

    def at(shares: Array) -> Array:
        return solve(_at_shares(variables, shares), "Sampling")[
            [list(OUTPUTS).index(name) for name in names]
        ]

    random = stream(case.tables.sampling.seed, "sensitivity")
    indices = sobol_indices(at, len(variables), samples, random)
    ratios = solve(_one_at_a_time(variables))[-1]
    outputs, accuracy = kept[0]
    share = float(outputs[1, : 2 * samples].mean())
    return Influence(
        variables, names, indices, share, float(ratios[-1]), ratios[:-1].reshape(-1, 2), accuracy
    )


def _one_at_a_time(variables: list[Variable]) -> Draws:
    """Two samples for each input, then one at mean values."""
    count, values = 2 * len(variables) + 1, {}
    for number, variable in enumerate(variables):
        ends = (0.0, 1.0) if isinstance(variable.distribution, Event) else SWING
        values[variable.given] = column = np.full(count, variable.given.value)
        column[2 * number : 2 * number + 2] = variable.distribution.quantile(np.array(ends))
    return Draws(count, values)


def _outputs(problem: Problem, resolution: Resolution) -> Array:
    history = simulate(problem, resolution)
    chloride, started = history.steel[:, 0, -1], np.isfinite(history.initiation)
    reach = history.carbonation_reach[-1] if problem.member.carbonates else 0 * chloride
    return np.array([chloride, started, reach, attack(problem, history)[-1]])
