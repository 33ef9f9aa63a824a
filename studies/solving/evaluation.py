"""Every strategy of a case, at mean values and sampled."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from fem.arrays import Array
from fem.section.shape import PLACES
from repair.accuracy import Accuracy, for_one
from repair.cost import Bill, bill
from repair.history import simulate
from repair.problem import History, Problem
from sampling.driver import Driver
from studies.inputs.case.checked import CheckedCase
from studies.solving import model
from studies.solving.draws import Draws, variables
from studies.solving.outcomes import Outcomes, per_sample_of, sample
from studies.solving.updating import Update, drawn, updated_means

PLOT_POINTS = 700


@dataclass(frozen=True)
class Evaluation:
    """One strategy. `problem` and `history` are at mean values, recorded finely enough to plot."""

    case: CheckedCase
    strategy: str
    means: Draws
    problem: Problem
    history: History
    accuracy: Accuracy
    rows: Array
    """The times that tables show."""
    outcomes: Outcomes | None = None
    update: Update | None = None

    @property
    def repair_times(self) -> list[float]:
        return [float(time) for time in self.history.repair_times[0]]

    @property
    def places(self) -> tuple[str, ...]:
        """Where the steel is followed around a patch or a zone."""
        return PLACES[: self.history.steel.shape[1] - 1]

    @property
    def bill(self) -> Bill:
        return bill(self.problem, self.history.repair_times)

    @property
    def per_sample(self) -> NDArray[np.void]:
        """Without sampling, one row at mean values."""
        if self.outcomes:
            return self.outcomes.per_sample
        return per_sample_of(self.problem, self.history)


def evaluate(
    case: CheckedCase, mean: bool, driver: Driver, label: str = "Sampling", only: Sequence[str] = ()
) -> dict[str, Evaluation]:
    """The strategies named in `only`, or all of them."""
    target, names = case.tables.solver.accuracy.value, only or list(case.tables.strategies)
    groups = case.variants(names)
    sampled = not mean and any(variables(variant.tables) for variant in groups)
    found: dict[str, Evaluation] = {}
    for variant, group in groups.items():
        draws, update = drawn(variant, driver) if sampled else (Draws(), None)
        random = model.problems(variant, draws, group) if sampled else {}
        tasks = [(variant, name, updated_means(variant, draws), target) for name in group]
        found |= dict(
            zip(
                group,
                driver.local.map(_at_mean, tasks, len(tasks), label and "At mean values"),
                strict=True,
            )
        )
        random = {name: replace(one, times=found[name].rows) for name, one in random.items()}
        for name, outcomes in (sample(random, target, driver, label) if random else {}).items():
            worth = replace(outcomes, samples=draws.effective or outcomes.samples)
            found[name] = replace(found[name], outcomes=worth, update=update)
    return {name: found[name] for name in names}


def _at_mean(case: CheckedCase, strategy: str, means: Draws, target: float) -> Evaluation:
    problem = model.problems(case, means, [strategy])[strategy]
    life = problem.member.service_life

    def for_plots(repairs: Array) -> Problem:
        after = (repairs[:, None] + life / PLOT_POINTS * np.array([0, 0.02, 0.1, 0.4])).ravel()
        even = np.linspace(0, life, PLOT_POINTS + 1)
        return replace(problem, times=np.unique(np.r_[problem.times, after[after < life], even]))

    plotted = for_plots(np.array(problem.strategy.times))
    history, accuracy = for_one(plotted, target)
    repairs = history.repair_times[0]
    if problem.strategy.trigger and len(repairs):
        plotted = for_plots(repairs)
        history = simulate(plotted, accuracy.resolution)
    return Evaluation(
        case, strategy, means, plotted, history, accuracy, np.union1d(problem.times, repairs)
    )
