"""Every strategy of a case, at mean values and sampled."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import nan

import numpy as np
from numpy.typing import NDArray

from fem.arrays import Array, Mask, each
from fem.section.shape import PLACES
from repair.accuracy import Accuracy, first_resolution, for_one, for_samples
from repair.history import simulate
from repair.problem import History, Problem
from repair.works import Rebuild
from sampling.driver import Driver
from studies.inputs.case.checked import CheckedCase
from studies.solving.draws import Draws, variables
from studies.solving.outcomes import Outcomes, Tally, solved, tally_of
from studies.solving.problems import problems, sounding_factor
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
    on_crack: Mask | None = None
    """Which of the samples lie on one, in a case with cracks."""

    @property
    def repair_times(self) -> list[float]:
        return [float(time) for time in self.history.repair_times[0]]

    @property
    def places(self) -> tuple[str, ...]:
        """Where the steel is followed around a patch or a zone."""
        return PLACES[: self.history.steel.shape[1] - 1]

    @property
    def patch_times(self) -> list[float]:
        return [float(time) for time in self.history.patch_times[0]]

    @cached_property
    def covers(self) -> Array:
        """As the cover is just before each of the problem's times."""
        covers = []
        for stage, done in zip(self.problem.stages, self.history.stages, strict=True):
            surface = np.zeros(len(stage.times))
            for time, number in zip(done.work_times[0], done.works[0], strict=True):
                if (
                    isinstance(work := stage.works[number], Rebuild)
                    and work.cut.surface is not None
                ):
                    surface[stage.times > time] = work.cut.surface
            covers.append(stage.member.shape.cover - surface)
        return np.concatenate(covers)

    @cached_property
    def at_mean(self) -> Tally:
        return tally_of(self.problem, self.history)

    @property
    def shares(self) -> dict[str, Array]:
        """Those of the area that samples give at the `rows`: damaged by then, and corroding."""
        if not (outcomes := self.outcomes):
            return {}
        damaged = {"p_damaged": outcomes.reached("damage")} if self.case.tables.corrosion else {}
        return damaged | {"p_corroding": outcomes.means["corroding"]}

    @property
    def flow(self) -> Array:
        """That of a `Bill`: the mean over the samples, or else at mean values."""
        return (self.outcomes.means if self.outcomes else self.at_mean.sums)["flow"]

    @property
    def per_sample(self) -> NDArray[np.void]:
        """Without sampling, one row at mean values."""
        return (self.outcomes or self.at_mean).per_sample


def evaluate(
    case: CheckedCase,
    mean: bool,
    driver: Driver,
    label: str = "Sampling",
    only: Sequence[str] = (),
) -> dict[str, Evaluation]:
    """The strategies named in `only`, or all of them. A draft stays on the first mesh, whose error is
    then not known."""
    names = only or list(case.tables.strategies)
    groups = case.variants(names)
    sampled = not mean and any(variables(variant.tables) for variant in groups)
    found: dict[str, Evaluation] = {}
    for variant, group in groups.items():
        sounding_factor(variant, driver)  # found once, on all cores
        draws, update = drawn(variant, driver) if sampled else (Draws(), None)
        random = problems(variant, draws, group) if sampled else {}
        means = updated_means(variant, draws)
        posed = problems(variant, means, group)
        tasks = [(variant, name, means, posed[name], random.get(name)) for name in group]
        ready = for_few(driver, posed.values()).map(
            _roughly if case.is_draft else _ready, tasks, len(tasks), label and "At mean values"
        )
        pilots = {}
        for name, (found[name], pilot) in zip(group, ready, strict=True):
            if pilot:
                random[name], pilots[name] = pilot
        cracks = variant.tables.cracks
        on_crack = each(draws(cracks.on_crack), draws.samples) > 0.5 if cracks else None
        for name, outcomes in (solved(random, pilots, driver, label) if random else {}).items():
            worth = replace(outcomes, samples=draws.effective or outcomes.samples)
            found[name] = replace(found[name], outcomes=worth, update=update, on_crack=on_crack)
    return {name: found[name] for name in names}


def for_few(driver: Driver, posed: Iterable[Problem]) -> Driver:
    """For tasks that solve a few samples of each of these."""
    stages = (stage for problem in posed for stage in problem.stages)
    return driver.for_brief(not any(stage.member.is_section for stage in stages))


def _ready(
    case: CheckedCase, strategy: str, means: Draws, at_mean: Problem, random: Problem | None
) -> tuple[Evaluation, tuple[Problem, Accuracy] | None]:
    """At mean values; and the samples, if there are any, with how finely to solve them."""
    target = case.tables.solver.accuracy.value
    one = _at_mean(case, strategy, means, at_mean, target)
    if random is None:
        return one, None
    recorded = replace(random, times=one.rows)
    return one, (recorded, for_samples(recorded, target))


def _roughly(
    case: CheckedCase, strategy: str, means: Draws, at_mean: Problem, random: Problem | None
) -> tuple[Evaluation, tuple[Problem, Accuracy] | None]:
    """As `_ready`."""
    target = case.tables.solver.accuracy.value
    own = Accuracy(first_resolution(random or at_mean, target), nan, None, True)
    history = simulate(at_mean, own.resolution)
    one = Evaluation(case, strategy, means, at_mean, history, own, at_mean.times)
    return one, (random, own) if random else None


def _at_mean(
    case: CheckedCase, strategy: str, means: Draws, problem: Problem, target: float
) -> Evaluation:
    life = problem.member.service_life

    def for_plots(repairs: Array) -> Problem:
        after = (repairs[:, None] + life / PLOT_POINTS * np.array([0, 0.02, 0.1, 0.4])).ravel()
        even = np.linspace(0, life, PLOT_POINTS + 1)
        return replace(problem, times=np.unique(np.r_[problem.times, after[after < life], even]))

    plotted = for_plots(np.array(problem.repair_times))
    history, accuracy = for_one(plotted, target)
    repairs = history.repair_times[0]
    if problem.strategy.reacts and len(history.jumps[0]):
        plotted = for_plots(history.jumps[0])
        history = simulate(plotted, accuracy.resolution)
    return Evaluation(
        case, strategy, means, plotted, history, accuracy, np.union1d(problem.times, repairs)
    )
