"""Plans as `run` sees them: on the case's own draws, and on fresh ones."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import inf
from typing import Any, Literal

from repair.damage.limit_states import exceeded, first_time
from repair.scheduling import Rules
from sampling.driver import Driver
from sampling.estimates import Chance, Spread
from studies.inputs import limits
from studies.inputs.case.checked import CheckedCase
from studies.solving.draws import Draws, variables
from studies.solving.evaluation import Evaluation, evaluate
from studies.solving.measures import Measures, measure
from studies.solving.outcomes import Outcomes
from studies.solving.updating import drawn

NAME = "plan"
FRESH_FACTOR = 4
"""The check draws so many times the search's samples."""

Status = Literal["found", "no_repair_needed", "not_met"]


def risk_of(outcomes: Outcomes, rules: Rules) -> Chance:
    ever = rules.criterion == "p_initiated"
    share = outcomes.reached(rules.state)[-1] if ever else outcomes.past(rules.state)[1:].max()
    return Chance.of(share, outcomes.samples)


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
        if one.outcomes:
            return risk_of(one.outcomes, rules)
        reached = first_time(one.problem, one.history, rules.state)[0] < inf
        sure = float(reached if ever else exceeded(one.problem, one.history, rules.state)[1:].any())
        return Chance(sure, sure, sure)


class Trials:
    """Of a new strategy; or of the case's own `strategy`, with other times."""

    def __init__(
        self, case: CheckedCase, mean: bool, driver: Driver, strategy: str | None = None
    ) -> None:
        self.case, self.driver, self.strategy = case, driver, strategy
        self.name = strategy or NAME
        table = case.document["strategies"][strategy] if strategy else {"kind": "none"}
        self.sampled = not mean and bool(variables(self.under(table).variant(self.name).tables))

    def under(self, table: Mapping[str, Any]) -> CheckedCase:
        return self.case.alone(self.name, table, own=bool(self.strategy))

    def own(self, table: Mapping[str, Any], changes: Mapping[str, Any] | None = None) -> Trial:
        case = self.under(table).with_values(changes or {})
        evaluation = evaluate(case, not self.sampled, self.driver, label="")[self.name]
        return Trial(case, evaluation, measure(evaluation))

    def fresh(self, table: Mapping[str, Any]) -> Trial | None:
        return self.own(table, self._other_draws) if self.sampled else None

    def all_draws(self, unrepaired: CheckedCase) -> list[tuple[CheckedCase, Draws]]:
        """Those of the search and of its check."""
        if not self.sampled:
            return [(unrepaired, Draws())]
        both = (unrepaired, unrepaired.with_values(self._other_draws))
        return [(case, drawn(case, self.driver)[0]) for case in both]

    @property
    def _other_draws(self) -> dict[str, Any]:
        sampling = self.case.tables.sampling
        samples = min(FRESH_FACTOR * sampling.samples, limits.SAMPLES)
        return {"sampling.seed": sampling.seed + 1001, "sampling.samples": samples}
