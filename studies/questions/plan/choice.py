"""From a limit on the risk to a checked plan, and the front of cost against risk."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from repair.scheduling import Rules, Schedule
from repair.strategy import regular_times
from studies.questions.plan.depths import Bounds, Depths, depths
from studies.questions.plan.search import Candidate, Search, repair_table
from studies.questions.plan.trials import Status, Trial, Trials

ROUNDS = 6
FRONT_SAMPLES = 2048
FRONT_LEVELS = 6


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
    def __init__(self, trials: Trials, rules: Rules) -> None:
        self.trials, self.rules = trials, rules
        self.case, self.driver, self.sampled = trials.case, trials.driver, trials.sampled

    def choose(
        self, materials: Sequence[str | None], given: Bounds, tick: Callable[[], None]
    ) -> Choice:
        rules, unrepaired = self.rules, self.trials.own({"kind": "none"})
        one, tried = unrepaired.evaluation, depths(given, self.trials.all_draws(unrepaired.case))
        resolution = (one.outcomes or one).accuracy.resolution
        search = Search(
            self.case, self.sampled, materials, tried.values, resolution, self.driver, tick
        )
        nothing = search.candidate(None, 0.0, Schedule((), unrepaired.risk(rules).share))
        if nothing.risk <= rules.limit and not self._over(
            fresh := self.trials.fresh(nothing.table())
        ):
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

    def _over(self, fresh: Trial | None) -> bool:
        return fresh is not None and fresh.risk(self.rules).share > self.rules.limit

    def _checked_plan(self, search: Search) -> tuple[Candidate, Trial, Trial | None] | None:
        """Search; and while either set of draws finds the plan too risky, hold a tighter limit."""
        rules, best = self.rules, search.cheapest(self.rules)
        for attempt in range(ROUNDS):
            if not best:
                return None
            trial, searched = self.trials.own(best.table()), best.risk
            best = replace(best, risk=trial.risk(rules).share)
            fresh = self.trials.fresh(best.table()) if best.risk <= self.rules.limit else None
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
            trial = self.trials.own(repair_table(material, depth, times))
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
            self.trials.fresh(candidate.table()) if candidate.risk <= rules.limit else None,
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
        rough = search.roughly([replace(self.rules, limit=p) for p in levels], FRONT_SAMPLES)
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
