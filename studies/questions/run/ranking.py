"""The order of the strategies, best first: by cost where there can be a choice, and else by risk."""

from collections.abc import Mapping
from math import inf
from typing import NamedTuple

from sampling.estimates import Chance
from studies.inputs.case.checked import CheckedCase
from studies.solving.decision import can_choose, checks
from studies.solving.measures import Measures

MESH_NOISE = 0.003
"""Strategies share their draws, so chances that are equal in theory differ by less than this."""


class Score(NamedTuple):
    """A value that is better low; the highest that ranks as equal; and that which is about as good."""

    value: float
    equal: float
    close: float


def scores(one: Measures, by_area: bool) -> list[Score]:
    """The weightiest first. `by_area` is whether damage and corrosion lead, and not their start."""

    def of_chance(chance: Chance) -> Score:
        return Score(chance.share, min(chance.high, chance.share + MESH_NOISE), chance.high)

    def of_time(time: float | None) -> Score:
        return Score(-inf, -inf, -inf) if time is None else Score(-time, 0.05 - time, 0.05 - time)

    life, sampled = one.whole_life, one.sampled
    corroding = Score(
        life.corroding_years, life.corroding_years + 0.005, 1.02 * life.corroding_years + 0.005
    )
    if by_area and life.damaged:
        return [of_chance(life.damaged) if sampled else of_time(one.at_mean.damage), corroding]
    if by_area:
        return [corroding]
    if sampled:
        return [of_chance(sampled.initiated), of_chance(sampled.peak_exceeded)]
    return [of_time(one.at_mean.initiation), corroding]


def ranking(case: CheckedCase, measures: Mapping[str, Measures], by_area: bool) -> list[str]:
    if can_choose(case):
        excess = {n: sum(c.excess for c in checks(case.tables, one)) for n, one in measures.items()}
        some = not all(excess.values())
        return sorted(
            excess, key=lambda n: (excess[n] > 0 if some else excess[n], measures[n].cost)
        )
    left, order = {name: scores(one, by_area) for name, one in measures.items()}, []
    while tied := list(left):
        for place in range(len(left[tied[0]])):
            best = min(left[name][place] for name in tied)
            tied = [name for name in tied if left[name][place].value <= best.equal]
        order.append(min(tied, key=lambda n: (measures[n].cost or 0, measures[n].volume, left[n])))
        del left[order[-1]]
    return order
