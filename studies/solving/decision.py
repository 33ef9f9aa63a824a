"""The cheapest strategy within a case's limits."""

from collections.abc import Mapping
from typing import NamedTuple

from sampling.estimates import Chance
from studies.inputs.case import timeline
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.prices import is_priced, price_of
from studies.inputs.case.tables import CaseTables
from studies.solving.measures import Measures


class Check(NamedTuple):
    """One strategy beside one limit."""

    what: str
    found: Chance
    limit: float

    @property
    def excess(self) -> float:
        return max(self.found.share - self.limit - 1e-12, 0.0)

    @property
    def passes(self) -> bool:
        return not self.excess

    @property
    def is_close(self) -> bool:
        """Whether other draws could give the other answer."""
        return self.found.low < self.limit < self.found.high


def checks(case: CaseTables, measures: Measures) -> list[Check]:
    return checks_of(case, measures.whole_life.damaged, measures.peak_risk)


def checks_of(case: CaseTables, damaged: Chance | None, peak_risk: Chance) -> list[Check]:
    """Against the limits of [decision]."""
    found, limits = [], case.decision
    if limits and limits.max_damaged_share and damaged:
        found.append(Check("damaged share", damaged, limits.max_damaged_share.value))
    if limits and limits.max_probability:
        found.append(Check("peak risk", peak_risk, limits.max_probability.value))
    return found


def prices_damage(case: CaseTables) -> bool:
    if not (patch := timeline.patch(case)):
        return False
    closure = price_of(case, patch.table, "closure")
    return is_priced(case, patch.table) or bool(case.costs and closure and closure.value)


def can_choose(case: CheckedCase) -> bool:
    """Unless damage has a price or a limit, doing nothing would always win."""

    def counts_damage(one: CaseTables) -> bool:
        limits = one.decision
        is_limited = limits and (
            limits.max_probability or (limits.max_damaged_share and one.corrosion)
        )
        return bool(one.costs and (is_limited or prices_damage(one)))

    return all(counts_damage(variant.tables) for variant in case.variants())


def ranked(case: CheckedCase, measures: Mapping[str, Measures]) -> list[str]:
    """The strategies that keep the limits, the cheapest first; none where there can be no choice."""
    if not can_choose(case):
        return []
    within = (n for n, one in measures.items() if all(c.passes for c in checks(case.tables, one)))
    return sorted(within, key=lambda name: measures[name].cost or 0.0)
