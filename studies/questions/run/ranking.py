"""The order of the strategies, best first: by cost where there can be a choice, and else by harm."""

from collections.abc import Mapping
from math import inf
from typing import Literal, NamedTuple

from sampling.estimates import Chance
from studies.inputs.case.checked import CheckedCase
from studies.solving.decision import can_choose, checks
from studies.solving.measures import Measures

MESH_NOISE = 0.003
"""Strategies share their draws, so chances that are equal in theory differ by less than this."""

Harm = Literal["capacity", "damage", "start", "peak", "years"]


class Score(NamedTuple):
    """A value that is better low; the highest that ranks as equal; and that which is about as good.

    The value is a `chance`, or years of corrosion, or else the time of the harm, negated.
    """

    value: float
    equal: float
    close: float
    chance: Chance | None = None


def _of(chance: Chance | None, time: float | None) -> Score:
    if chance:
        return Score(chance.share, min(chance.high, chance.share + MESH_NOISE), chance.high, chance)
    return Score(-inf, -inf, -inf) if time is None else Score(-time, 0.05 - time, 0.05 - time)


def _scores(one: Measures, by_area: bool) -> dict[Harm, Score]:
    life, sampled, found = one.whole_life, one.sampled, dict[Harm, Score]()
    if weak := one.limit_states.get("capacity"):
        found["capacity"] = _of(weak.reached, weak.at_mean)
    if life.damaged:
        found["damage"] = _of(life.damaged if sampled else None, one.at_mean.damage)
    if not by_area:
        found["start"] = _of(sampled.initiated if sampled else None, one.at_mean.initiation)
    if sampled and not by_area:
        return found | {"peak": _of(sampled.peak_exceeded, None)}
    time = life.corroding_years
    return found | {"years": Score(time, time + 0.005, 1.02 * time + 0.005)}


def scores(measures: Mapping[str, Measures], by_area: bool) -> dict[str, dict[Harm, Score]]:
    """For the harms that every strategy has, the gravest first. `by_area` is whether the start of
    corrosion cannot tell them apart."""
    found = {name: _scores(one, by_area) for name, one in measures.items()}
    return {
        name: {harm: own[harm] for harm in own if all(harm in other for other in found.values())}
        for name, own in found.items()
    }


def ranking(case: CheckedCase, measures: Mapping[str, Measures], by_area: bool) -> list[str]:
    if can_choose(case):
        excess = {n: sum(c.excess for c in checks(case.tables, one)) for n, one in measures.items()}
        some = not all(excess.values())
        return sorted(
            excess, key=lambda n: (excess[n] > 0 if some else excess[n], measures[n].cost)
        )
    left, order = scores(measures, by_area), []
    while tied := list(left):
        for harm in left[tied[0]]:
            equal = min(left[name][harm].equal for name in tied)
            tied = [name for name in tied if left[name][harm].value <= equal]
        order.append(min(tied, key=lambda name: (measures[name].cost or 0, measures[name].volume)))
        del left[order[-1]]
    return order
