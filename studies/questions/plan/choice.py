"""From a limit on the risk to a checked plan, and the front of cost against risk."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import inf
from typing import Any, Literal

import numpy as np

from repair.damage.limit_states import exceeded, first_time
from repair.scheduling import Rules, Schedule
from repair.strategy import regular_times
from sampling.driver import Driver
from sampling.estimates import Chance
from studies.inputs import limits
from studies.inputs.case.checked import CheckedCase
from studies.questions.plan.search import NAME, Candidate, Search, repair_table
from studies.solving.draws import variables
from studies.solving.evaluation import Evaluation, evaluate
from studies.solving.measures import Measures, measure

FRESH_FACTOR = 4
"""The check draws so many times the search's samples."""
ROUNDS = 4
FRONT_SAMPLES = 2048
FRONT_LEVELS = 6

Status = Literal["found", "no_repair_needed", "not_met"]


@dataclass(frozen=True)
class Trial:
    """A strategy as `run` sees it."""

    case: CheckedCase
    evaluation: Evaluation
    measures: Measures

    def risk(self, rules: Rules) -> Chance:
        """Without sampling it is 1 if the limit state is reached, else 0."""
        ever, one = rules.criterion == "p_initiated", self.evaluation
        if outcomes := one.outcomes:
            share = (
                outcomes.reached(rules.state)[-1] if ever else outcomes.past(rules.state)[1:].max()
            )
            return Chance.of(share, outcomes.samples)
        reached = first_time(one.problem, one.history, rules.state)[0] < inf
        sure = float(reached if ever else exceeded(one.problem, one.history, rules.state)[1:].any())
        return Chance(sure, sure, sure)


@dataclass(frozen=True)
class Choice:
    """If the limit is `not_met`, `candidate` is the plan of lowest risk."""

    status: Status
    candidate: Candidate
    trial: Trial
    fresh: Trial | None
    unrepaired: Trial
    front: list[Candidate]
    tried: int

    @property
    def sampled(self) -> bool:
        return self.trial.measures.sampled is not None


class Planner:
    def __init__(self, case: CheckedCase, mean: bool, rules: Rules, driver: Driver) -> None:
        self.case, self.rules, self.driver = case, rules, driver
        self.sampled = bool(variables(case.alone(NAME, {"kind": "none"}).tables)) and not mean

    def choose(
        self, materials: Sequence[str | None], depths: Sequence[float], tick: Callable[[], None]
    ) -> Choice:
        rules, unrepaired = self.rules, self._trial({"kind": "none"})
        one = unrepaired.evaluation
        refinement = (one.outcomes or one).accuracy.resolution.refinement
        search = Search(self.case, self.sampled, materials, depths, refinement, self.driver, tick)
        nothing = search.candidate(None, 0.0, Schedule((), unrepaired.risk(rules).share))
        if nothing.risk <= rules.limit:
            fresh = self._fresh(nothing, 0)
            if not self._refuted(fresh):
                return Choice(
                    "no_repair_needed", nothing, unrepaired, fresh, unrepaired, [nothing], 0
                )

        status: Status = "found"
        if not (checked := self._checked_plan(search)):
            checked = self._densest(search, (nothing, unrepaired))
            met = checked[0].risk <= rules.limit and not self._refuted(checked[2])
            status = "found" if met else "not_met"
        front = self._front(search, checked[0], nothing)
        return Choice(status, *checked, unrepaired, front, search.tried)

    def _trial(self, table: dict[str, Any], changes: dict[str, Any] | None = None) -> Trial:
        case = self.case.alone(NAME, table).with_values(changes or {})
        evaluation = evaluate(case, not self.sampled, self.driver, label="")[NAME]
        return Trial(case, evaluation, measure(evaluation))

    def _fresh(self, candidate: Candidate, attempt: int) -> Trial | None:
        if not self.sampled:
            return None
        sampling = self.case.tables.sampling
        samples = min(FRESH_FACTOR * sampling.samples, limits.SAMPLES)
        changes = {"sampling.seed": sampling.seed + 1000 + attempt, "sampling.samples": samples}
        return self._trial(candidate.table(), changes)

    def _refuted(self, fresh: Trial | None) -> bool:
        return fresh is not None and fresh.risk(self.rules).low > self.rules.limit

    def _checked_plan(self, search: Search) -> tuple[Candidate, Trial, Trial | None] | None:
        """Search, and search again under a tighter limit if a check finds the plan too risky."""
        rules = self.rules
        for attempt in range(1, ROUNDS + 1):
            if not (best := search.cheapest(rules)):
                return None
            trial = self._trial(best.table())
            best = replace(best, risk=trial.risk(rules).share)
            excess = best.risk - self.rules.limit
            if excess <= 0:
                fresh = self._fresh(best, attempt)
                if not (fresh and self._refuted(fresh)):
                    return best, trial, fresh
                excess = fresh.risk(rules).share - self.rules.limit
            if self.sampled:
                rules = replace(rules, limit=rules.limit - excess - 1 / search.samples)
            else:
                search.lower_threshold(0.001)
        return None

    def _densest(
        self, search: Search, nothing: tuple[Candidate, Trial]
    ) -> tuple[Candidate, Trial, Trial | None]:
        """The lowest risk within the bounds: the deepest repairs, as often as they are allowed."""
        rules, depth = self.rules, search.depths[-1]
        times = regular_times(rules.earliest, rules.shortest, self.case.tables.service_life.value)
        options = [nothing]
        for material in search.materials if times else ():
            trial = self._trial(repair_table(material, depth, times))
            options.append(
                (
                    search.candidate(material, depth, Schedule(times, trial.risk(rules).share)),
                    trial,
                )
            )
        candidate, trial = min(options, key=lambda option: (option[0].risk, option[0].cost))
        return (
            candidate,
            trial,
            self._fresh(candidate, 0) if candidate.risk <= rules.limit else None,
        )

    def _front(self, search: Search, chosen: Candidate, nothing: Candidate) -> list[Candidate]:
        """Other limits are searched roughly; a plan that another beats on both counts is left out."""
        lowest = max(
            self.rules.limit / 3, 20 / FRONT_SAMPLES, chosen.risk * (chosen.risk > self.rules.limit)
        )
        levels = np.linspace(lowest, nothing.risk, FRONT_LEVELS + 1)[:-1]
        step = (nothing.risk - lowest) / FRONT_LEVELS
        levels = (
            levels[abs(levels - chosen.risk) > step / 3]
            if self.sampled and step > 0
            else levels[:0]
        )
        rough = (
            search.cheapest(replace(self.rules, limit=p), FRONT_SAMPLES, False) for p in levels
        )
        plans = dict.fromkeys([chosen, nothing, *(plan for plan in rough if plan and plan.times)])

        def beats(one: Candidate, other: Candidate) -> bool:
            if self.case.tables.costs:
                return one.risk <= other.risk and one.cost < other.cost
            return one.risk < other.risk and len(one.times) <= len(other.times)

        front = [
            plan
            for plan in plans
            if plan == chosen or not any(beats(other, plan) for other in plans)
        ]
        return sorted(front, key=lambda plan: plan.risk)
