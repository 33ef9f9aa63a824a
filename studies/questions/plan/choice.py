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
from sampling.estimates import Chance, Spread
from studies.inputs import limits
from studies.inputs.case.checked import CheckedCase
from studies.questions.plan.depths import Bounds, Depths, depths
from studies.questions.plan.search import NAME, Candidate, Search, repair_table
from studies.solving.draws import Draws, variables
from studies.solving.evaluation import Evaluation, evaluate
from studies.solving.measures import Measures, measure
from studies.solving.updating import drawn

FRESH_FACTOR = 4
"""The check draws so many times the search's samples."""
ROUNDS = 6
FRONT_SAMPLES = 2048
FRONT_LEVELS = 6

Status = Literal["found", "no_repair_needed", "not_met"]


@dataclass(frozen=True)
class Trial:
    """A strategy as `run` sees it."""

    case: CheckedCase
    evaluation: Evaluation
    measures: Measures

    @property
    def steel_lost(self) -> Spread | None:
        """The share of the bars' section at the end, over the samples or else at mean values."""
        one = self.evaluation
        if not one.problem.member.corrosion:
            return None
        return Spread.of(one.per_sample["section_loss"])

    def today(self, rules: Rules) -> float:
        """The chance of having reached the limit state at time zero."""
        one = self.evaluation
        if one.outcomes:
            return float(one.outcomes.reached(rules.state)[0])
        return float(first_time(one.problem, one.history, rules.state)[0] == 0)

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
    depths: Depths

    @property
    def sampled(self) -> bool:
        return self.trial.measures.sampled is not None


class Planner:
    def __init__(self, case: CheckedCase, mean: bool, rules: Rules, driver: Driver) -> None:
        self.case, self.rules, self.driver = case, rules, driver
        self.sampled = bool(variables(case.alone(NAME, {"kind": "none"}).tables)) and not mean

    def choose(
        self, materials: Sequence[str | None], given: Bounds, tick: Callable[[], None]
    ) -> Choice:
        rules, unrepaired = self.rules, self._trial({"kind": "none"})
        one, tried = unrepaired.evaluation, depths(given, self._all_draws(unrepaired.case))
        refinement = (one.outcomes or one).accuracy.resolution.refinement
        search = Search(
            self.case, self.sampled, materials, tried.values, refinement, self.driver, tick
        )
        nothing = search.candidate(None, 0.0, Schedule((), unrepaired.risk(rules).share))
        if nothing.risk <= rules.limit and not self._over(fresh := self._fresh(nothing)):
            return Choice(
                "no_repair_needed", nothing, unrepaired, fresh, unrepaired, [nothing], 0, tried
            )
        status: Status = "found"
        if not (checked := self._checked_plan(search)):
            checked = self._densest(search, (nothing, unrepaired))
            met = checked[0].risk <= rules.limit and not self._over(checked[2])
            status = "found" if met else "not_met"
        front = self._front(search, checked[0], nothing)
        return Choice(status, *checked, unrepaired, front, search.tried, tried)

    def _trial(self, table: dict[str, Any], changes: dict[str, Any] | None = None) -> Trial:
        case = self.case.alone(NAME, table).with_values(changes or {})
        evaluation = evaluate(case, not self.sampled, self.driver, label="")[NAME]
        return Trial(case, evaluation, measure(evaluation))

    @property
    def _other_draws(self) -> dict[str, Any]:
        sampling = self.case.tables.sampling
        samples = min(FRESH_FACTOR * sampling.samples, limits.SAMPLES)
        return {"sampling.seed": sampling.seed + 1001, "sampling.samples": samples}

    def _all_draws(self, unrepaired: CheckedCase) -> list[tuple[CheckedCase, Draws]]:
        """Those of the search and of its check."""
        if not self.sampled:
            return [(unrepaired, Draws())]
        both = (unrepaired, unrepaired.with_values(self._other_draws))
        return [(case, drawn(case, self.driver)[0]) for case in both]

    def _fresh(self, candidate: Candidate) -> Trial | None:
        return self._trial(candidate.table(), self._other_draws) if self.sampled else None

    def _over(self, fresh: Trial | None) -> bool:
        return fresh is not None and fresh.risk(self.rules).share > self.rules.limit

    def _checked_plan(self, search: Search) -> tuple[Candidate, Trial, Trial | None] | None:
        """Search; and while either set of draws finds the plan too risky, hold a tighter limit."""
        rules, best = self.rules, search.cheapest(self.rules)
        for attempt in range(ROUNDS):
            if not best:
                return None
            trial, searched = self._trial(best.table()), best.risk
            best = replace(best, risk=trial.risk(rules).share)
            fresh = self._fresh(best) if best.risk <= self.rules.limit else None
            excess = (fresh or trial).risk(rules).share - self.rules.limit
            if excess <= 0:
                return best, trial, fresh
            if self.sampled:
                step = excess + 2**attempt / search.samples
                rules = replace(rules, limit=min(rules.limit, searched) - step)
            else:
                search.lower_threshold(0.001 * 2**attempt)
            again = search.cheapest(rules, near=best)
            if not again or len(again.times) != len(best.times):
                again = search.cheapest(rules)
            best = again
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
            self._fresh(candidate) if candidate.risk <= rules.limit else None,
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
        distinct: dict[str, Candidate] = {}
        for plan in (chosen, nothing, *filter(None, rough)):
            distinct.setdefault(str(plan.table()), plan)
        plans = distinct.values()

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
