"""The whole cost of a schedule, and how it stands to the limits."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from math import inf
from typing import Any

from repair.accuracy import STANDARD, Accuracy, first_resolution
from repair.cost import PARTS
from repair.problem import Problem
from repair.scheduling import Rules
from sampling.driver import Driver
from sampling.estimates import Chance
from studies.inputs.case.checked import CheckedCase
from studies.inputs.errors import InputError
from studies.questions.plan.story import risk_name
from studies.questions.plan.timing.families import Family, Times
from studies.questions.plan.trials import Trial, Trials, risk_of
from studies.solving.decision import Check, checks, checks_of
from studies.solving.draws import Draws, variables
from studies.solving.outcomes import sample, solved
from studies.solving.problems import problems
from studies.solving.updating import drawn

ROUGH_SAMPLES, ROUGH_SECTIONS = 1024, 64


@dataclass(frozen=True)
class Score:
    family: Family
    times: Times
    dates: tuple[float, ...]
    """Of each work that is done."""
    cost: float
    """Without prices: the number of works."""
    fixed_cost: float
    """That without patching and closure."""
    risk: float
    damaged: float | None
    checks: list[Check]
    samples: int

    @property
    def passes(self) -> bool:
        return all(check.passes for check in self.checks)

    @property
    def rank(self) -> tuple[float, float]:
        """Any schedule within the limits beats any outside them."""
        return sum(check.excess for check in self.checks), self.cost


def trial_checks(trial: Trial, rules: Rules) -> list[Check]:
    return checks(trial.case.tables, trial.measures) + _asked(trial.risk(rules), rules)


def _asked(risk: Chance, rules: Rules) -> list[Check]:
    return [Check(risk_name(rules).lower(), risk, rules.limit)] if rules.limit < inf else []


class Scorer:
    """All schedules share their draws. A `rough` score has fewer of them, and the first mesh."""

    def __init__(self, trials: Trials, rules: Rules, tick: Callable[[], None]) -> None:
        self.trials, self.rules, self._tick = trials, rules, tick
        self.scores: dict[tuple[Family, Times, bool], Score | None] = {}
        self._values: dict[Any, Any] | None = None
        self._draws = Draws()

    def __call__(self, family: Family, times: Times, rough: bool) -> Score | None:
        """None for a schedule that cannot be, as with two works at one time."""
        key = (family, times, rough)
        if key not in self.scores:
            self.scores[key] = None
            if (table := family.table(times)) is not None:
                with suppress(InputError):
                    self.scores[key] = self._score(family, times, self.problem(table), rough)
                    self._tick()
        return self.scores[key]

    def each(self, family: Family, schedules: Iterable[Times], rough: bool) -> list[Score]:
        """Those that can be. A rough score is too small to share between cores, so each takes one."""
        tasks = [(family, times, rough) for times in dict.fromkeys(schedules)]
        driver = self.trials.driver if rough else Driver(1)
        return list(filter(None, driver.map(self, tasks, len(tasks))))

    def problem(self, table: Mapping[str, Any]) -> tuple[CheckedCase, Problem]:
        name = self.trials.name
        case = self.trials.under(table).variant(name)
        random = variables(case.tables) if self.trials.sampled else []
        if random and self._values is None:
            self._draws = drawn(case, self.trials.driver)[0]
            self._values = {variable.path: self._draws(variable.given) for variable in random}
        values = {variable.given: (self._values or {})[variable.path] for variable in random}
        return case, problems(case, replace(self._draws, values=values), [name])[name]

    def _score(
        self, family: Family, times: Times, posed: tuple[CheckedCase, Problem], rough: bool
    ) -> Score:
        (case, problem), driver = posed, self.trials.driver
        tables, target = case.tables, case.tables.solver.accuracy.value
        if rough:
            is_section = problem.member.is_section
            problem = problem.only(slice(ROUGH_SECTIONS if is_section else ROUGH_SAMPLES))
            accuracy = Accuracy(first_resolution(problem, max(target, STANDARD)), 0.0, None, True)
            (outcomes,) = solved({"": problem}, {"": accuracy}, Driver(1), "").values()
        else:
            (outcomes,) = sample({"": problem}, target, driver, "").values()
        damaged = Chance.of(outcomes.reached("damage")[-1], outcomes.samples)
        peak = Chance.of(outcomes.p_exceeded[outcomes.peak], outcomes.samples)
        risk = risk_of(outcomes, self.rules)
        found = checks_of(tables, damaged, peak) + _asked(risk, self.rules)
        dates = tuple(time for time, _ in problem.planned)
        parts = dict(zip(PARTS, outcomes.means["flow"][1].sum(axis=1).tolist(), strict=True))
        cost, fixed = (
            float(sum(parts.values())),
            parts["initial"] + parts["works"] + parts["residual"],
        )
        if not tables.costs:
            cost = fixed = len(dates) - 1e-6 * sum(dates)
        share = damaged.share if tables.corrosion else None
        return Score(family, times, dates, cost, fixed, risk.share, share, found, problem.samples)
