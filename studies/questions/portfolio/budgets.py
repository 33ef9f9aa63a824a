"""The choice under the owner's budget, beside those under smaller and larger ones."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fem.arrays import Array, Index
from studies.questions.portfolio.choosing import (
    Choice,
    Menu,
    fewest_failures,
    least_addition,
    within_limits,
)

STEPS = (-1.0, -0.5, -0.25, 0.25, 0.5, 1.0, 2.0)
"""The shares of the mean budget that are added to that of each year."""


class Need(NamedTuple):
    """An `amount` a year that is enough; less than the `bound` is not."""

    amount: float
    bound: float


class Point(NamedTuple):
    """The best that was found for one `budget`, which is a mean over the years."""

    budget: float
    cost: float
    keeps_limits: bool
    """Wherever any option does."""
    is_given: bool


@dataclass(frozen=True)
class Settled:
    chosen: Index
    gap: float
    least_budget: Need
    least_addition: Need
    points: list[Point]


def settle(menu: Menu, budget: Array) -> Settled:
    """Each budget gets the best choice that any search found within it, so that more never costs more.

    If no choice at all is within the owner's, it gets the cheapest for the least sum added.
    """
    none = np.zeros(len(budget))
    level = least_addition(menu, none)
    added = level if np.all(budget == budget[0]) else least_addition(menu, budget)
    addition = _need(menu, added, budget, budget[0] if added is level else 0.0)
    own = within_limits(menu, budget) if addition.bound <= 1e-6 * budget.max() else None
    if not (own or menu.fits(added.chosen, budget)):
        own = fewest_failures(menu, budget) or within_limits(menu, budget + addition.amount)
    least = _need(menu, level, none)
    others = _others(menu, budget, least.amount, addition.amount)
    rough = (within_limits(menu, one, rough=True) for one in others)
    known = [one.chosen for one in (own, *rough, added, level) if one]

    def best(within: Array) -> Index | None:
        return min((one for one in known if menu.fits(one, within)), key=menu.rank, default=None)

    chosen = known[0] if (found := best(budget)) is None else found
    cost, fewest = menu.rank(chosen)[1], int(menu.hopeless.sum())
    bound = own.bound if own else menu.rank(menu.unbounded())[1]
    points = [
        Point(_mean(one), menu.rank(at)[1], menu.rank(at)[0] == fewest, one is budget)
        for one in [*others, *[budget] * bool(np.isfinite(budget).any())]
        if (at := best(one)) is not None and (one is budget or menu.rank(at)[0] == fewest)
    ]
    gap = round(max(cost - bound, 0.0) / (abs(cost) or 1.0), 9)
    return Settled(chosen, gap, least, addition, sorted(points))


def _need(menu: Menu, choice: Choice, budget: Array, less: float = 0.0) -> Need:
    amount = max(float((menu.works[choice.chosen].sum(axis=0) - budget).max()), 0.0)
    return Need(amount, float(np.clip(choice.bound - less, 0.0, amount)))


def _mean(budget: Array) -> float:
    return float(budget[np.isfinite(budget)].mean())


def _others(menu: Menu, budget: Array, least: float, addition: float) -> list[Array]:
    """From the least that keeps the limits to the least with which each asset has its own best."""
    is_bounded, unbounded = np.isfinite(budget).any(), menu.works[menu.unbounded()].sum(axis=0)
    base = budget if is_bounded else np.zeros(len(budget))
    top, mean = float((unbounded - base).max()), _mean(base)
    lowest = least - mean if np.all(base == base[0]) else addition or -mean
    steps = [step * mean for step in STEPS] if mean else []
    steps += [share * top for share in (0.1, 0.25, 0.5, 0.75) if share * top > 2.5 * mean]
    sums = {lowest, top, *(one for one in steps if lowest < one < top)}
    return [np.maximum(base + one, 0.0) for one in sorted(sums) if one or not is_bounded]
