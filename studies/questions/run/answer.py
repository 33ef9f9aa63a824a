"""All that a run finds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sampling.driver import Driver
from studies.inputs.case.checked import CheckedCase
from studies.outputs.cautions import warnings_of
from studies.questions.run.asked import Asked, asked_warnings, profiles_at
from studies.questions.run.profiles import Profiles, profiles
from studies.questions.run.updating import Updating, updating
from studies.solving.evaluation import Evaluation, evaluate
from studies.solving.measures import Measures, Sampled, measure


@dataclass(frozen=True)
class Answer:
    """Each dictionary is by strategy, in the case's order."""

    case: CheckedCase
    strategies: dict[str, Evaluation]
    measures: dict[str, Measures]
    profiles: dict[str, Profiles]
    asked: dict[str, Asked]
    """At the times that the user asked for; empty without any."""
    update: Updating | None

    @property
    def sampled(self) -> dict[str, Sampled]:
        """Every strategy is sampled, or none is."""
        return {name: one.sampled for name, one in self.measures.items() if one.sampled}

    @property
    def corrodes(self) -> bool:
        """Whether any strategy is followed past initiation."""
        return any(one.limit_states for one in self.measures.values())

    @property
    def with_random_repairs(self) -> dict[str, Evaluation]:
        return {
            name: one
            for name, one in self.strategies.items()
            if one.outcomes and one.problem.strategy.trigger
        }

    def warnings(self) -> Iterator[str]:
        yield from warnings_of(self.case, self.strategies)
        for name, found in self.asked.items():
            for text in asked_warnings(self.strategies[name], found):
                yield f'Strategy "{name}": {text}'
        for one in self.measures.values():
            for state, life in one.limit_states.items():
                if one.sampled and not life.resolved:
                    yield (
                        f"The samples are too few to find the service life at β = {life.target_beta:g} for "
                        f"{state}. Use more, or: reliability --limit-state {state} "
                        f"--beta {life.target_beta:g}"
                    )


def find(case: CheckedCase, mean: bool, times: Sequence[float], driver: Driver) -> Answer:
    strategies = evaluate(case, mean, driver)
    update = updating(case, strategies, driver)
    tasks = [(one,) for one in strategies.values()]
    depthwise = dict(zip(strategies, driver.local.map(profiles, tasks, len(tasks)), strict=True))
    asked = {}
    if times:
        timed = [(one, times) for one in strategies.values()]
        asked = dict(zip(strategies, driver.local.map(profiles_at, timed, len(timed)), strict=True))
    measures = {name: measure(one) for name, one in strategies.items()}
    return Answer(case, strategies, measures, depthwise, asked, update)
