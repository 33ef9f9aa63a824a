"""Every strategy of a case, at mean values and sampled."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fem.arrays import Array
from fem.closed_form import step_response
from fem.section.shape import PLACES
from repair.accuracy import Accuracy, for_one
from repair.cost import Bill, bill
from repair.history import deep_slab, simulate
from repair.problem import History, Problem
from repair.strategy import WHOLE, Member
from sampling.driver import Driver
from studies.inputs.case import layout
from studies.inputs.case.checked import CheckedCase
from studies.outputs.words import percent
from studies.solving import model
from studies.solving.draws import Draws, cut_off_warnings, variables
from studies.solving.outcomes import Outcomes, sample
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


def warnings_of(case: CheckedCase, evaluations: dict[str, Evaluation]) -> Iterator[str]:
    yield from case.warnings
    if case.tables.surface and case.tables.surface.fields:
        yield "Only the surface study uses surface.fields. Here the scatter within a batch is left out."
    for name, one in evaluations.items():
        if one.outcomes:
            yield from cut_off_warnings(one.case.tables)
        yield from update_warnings(one)
        for message in strategy_warnings(one):
            yield f'Strategy "{name}": {message}'


def update_warnings(one: Evaluation) -> Iterator[str]:
    if one.update:
        yield from one.update.warnings()
    elif one.case.tables.observations:
        yield "The observations were not used: they need sampling, and inputs that are distributions."


def strategy_warnings(one: Evaluation) -> Iterator[str]:
    outcomes = one.outcomes
    if one.history.initiation[0] == 0:
        existing = one.case.tables.existing
        yield (
            "at mean values the steel has already reached the threshold."
            if existing
            else "the initial chloride is already at the threshold, so corrosion starts at once."
        )
    yield from far_side_warnings(one.case, one.problem.member)
    if delayed := one.history.delayed[0]:
        yield (
            f"at mean values, min_interval held back {delayed} of {len(one.repair_times)} repairs, "
            "so the steel stays above the level that triggers them. A deeper repair may be needed."
        )
    problem = one.problem
    if problem.strategy.trigger and problem.member.shape.share(problem.cuts[0]) < WHOLE:
        yield "repairs are triggered by the worst steel anywhere, also where they do not reach."
    for accuracy in (one.accuracy, *([outcomes.accuracy] if outcomes else [])):
        if not accuracy.met:
            yield (
                "the finest resolution did not reach solver.accuracy. The error at the steel is "
                f"about {percent(accuracy.chloride_error)} of the surface chloride, and times of "
                "initiation and repair may be sensitive to it."
            )
    retried = one.history.retried.sum() + (outcomes.per_sample["retried"].sum() if outcomes else 0)
    if retried:
        yield f"{retried} sample(s) converged only when solved more finely. All are counted."


def far_side_warnings(case: CheckedCase, member: Member) -> Iterator[str]:
    """From the first term that a finite thickness adds to the closed form."""
    if member.closed_form:
        slab, depth = deep_slab(member)
        room = layout.room(case.tables.member, layout.at_mean)[0] - member.shape.skin
        share = float(step_response(2 * room - depth, slab.dose(member.service_life)).max())
        if share > case.tables.solver.accuracy.value:
            yield (
                "erfc takes the slab as deep. If its far side is sealed or exposed too, chloride at the "
                f"steel is higher by about {percent(share)} of the surface value at the end. "
                'solver.method = "fem" counts that.'
            )
