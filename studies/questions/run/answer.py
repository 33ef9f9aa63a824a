"""All that a run finds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from sampling.driver import Driver
from studies.inputs.case.checked import CheckedCase
from studies.outputs.cautions import warnings_of
from studies.outputs.words import percent
from studies.questions.run.asked import Asked, asked_warnings, profiles_at
from studies.questions.run.margin import Margin, margin
from studies.questions.run.profiles import Profiles, profiles
from studies.questions.run.ranking import ranking
from studies.questions.run.updating import Updating, updating
from studies.solving.decision import checks, ranked
from studies.solving.evaluation import Evaluation, evaluate, for_few
from studies.solving.measures import Measures, Sampled, measure

ALREADY_CORRODING = 0.01
"""A structure counts as that if so much of it is."""
FEW_ON_CRACKS = 50


@dataclass(frozen=True)
class Answer:
    """Each dictionary is by strategy, in the case's order."""

    case: CheckedCase
    strategies: dict[str, Evaluation]
    measures: dict[str, Measures]
    profiles: dict[str, Profiles]
    """Empty with carbonation alone."""
    asked: dict[str, Asked]
    """At the times that the user asked for; empty without any."""
    update: Updating | None
    ranked: list[str]
    """The strategies within the limits, the cheapest first; none if there can be no choice."""
    margin: Margin | None

    @property
    def recommended(self) -> str | None:
        return next(iter(self.ranked), None)

    @cached_property
    def ranking(self) -> list[str]:
        """Every strategy, the best first."""
        return ranking(self.case, self.measures, self.damage_leads)

    @property
    def corroding_today(self) -> float:
        """The share of an existing structure, before any work; the most under any strategy."""
        today = (
            one.sampled.initiated_at_start if one.sampled else float(one.at_mean.initiation == 0)
            for one in self.measures.values()
        )
        return max(today) if self.case.tables.existing else 0.0

    @property
    def damage_leads(self) -> bool:
        """Whether strategies are told apart by damage and corrosion, and not by its first start."""
        variants = (variant.tables for variant in self.case.variants())
        works = (work for one in self.case.tables.strategies.values() for work in one.works)
        return (
            self.corroding_today >= ALREADY_CORRODING
            or any(one.corrosion or one.decision for one in variants)
            or any(work.do == "protect" for work in works)
        )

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
        yield from self.close_calls()
        yield from self._few_on_cracks()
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

    def _few_on_cracks(self) -> Iterator[str]:
        for one in self.strategies.values():
            cracks, count = (
                one.case.tables.cracks,
                0 if one.on_crack is None else int(one.on_crack.sum()),
            )
            if one.outcomes and cracks and cracks.cracked_share and count < FEW_ON_CRACKS:
                yield (
                    f"Only {count} of the samples lie on a crack, so what is said of cracked spots is "
                    f"rough. Use {FEW_ON_CRACKS / cracks.cracked_share:,.0f} samples or more."
                )

    def close_calls(self) -> Iterator[str]:
        """Of the recommended strategy and those that cost less."""
        costs = {name: one.cost or 0.0 for name, one in self.measures.items()}
        for name, one in self.measures.items():
            if self.recommended is None or costs[name] <= costs[self.recommended]:
                for check in checks(self.case.tables, one):
                    if check.is_close:
                        yield (
                            f'Strategy "{name}": its {check.what} of '
                            f"{percent(check.found.share)} is too near the limit of {percent(check.limit)} "
                            "to tell on which side it lies, and the choice rests on that. Use more samples."
                        )


def find(case: CheckedCase, mean: bool, times: Sequence[float], driver: Driver) -> Answer:
    strategies = evaluate(case, mean, driver)
    update = updating(case, strategies, driver)
    depthwise, asked = {}, {}
    few = for_few(driver, (one.problem for one in strategies.values()))
    if case.tables.salted:
        tasks = [(one,) for one in strategies.values()]
        depthwise = dict(zip(strategies, few.map(profiles, tasks, len(tasks)), strict=True))
    if times:
        timed = [(one, times) for one in strategies.values()]
        asked = dict(zip(strategies, few.map(profiles_at, timed, len(timed)), strict=True))
    measures = {name: measure(one) for name, one in strategies.items()}
    ranking = ranked(case, measures)
    return Answer(
        case, strategies, measures, depthwise, asked, update, ranking, margin(strategies, ranking)
    )
