"""All that a portfolio finds: the programme, and how it stands to other budgets."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from fem.arrays import Array, Index
from studies.inputs.case.checked import CheckedCase
from studies.inputs.reading.source import Source
from studies.questions.portfolio.budgets import Need, Point, settle
from studies.questions.portfolio.choosing import ROUNDING, Menu
from studies.questions.portfolio.options import Option
from studies.questions.portfolio.stock import Rerun, Solved, Stock

Status = Literal["met", "not_met", "over_budget"]


class Wait(NamedTuple):
    """An option with works, and the same a year later."""

    option: Option
    later: Option

    @property
    def cost(self) -> float:
        return self.later.cost - self.option.cost

    @property
    def breaks_a_limit(self) -> bool:
        return self.option.passes and not self.later.passes


@dataclass(frozen=True, eq=False)
class Entry:
    """An asset in the programme. `best` is its option if there were no budget."""

    solved: Solved
    options: list[Option]
    chosen: Option
    best: Option
    rerun: Rerun

    @property
    def name(self) -> str:
        return self.solved.name

    @property
    def is_hopeless(self) -> bool:
        """Whether no option keeps it within the limits, at any budget."""
        return not self.best.passes

    @property
    def lost(self) -> float:
        """What it costs more than it would with no budget."""
        return max(self.chosen.cost - self.best.cost, 0.0)

    @property
    def nearest(self) -> Option:
        """To the limits."""
        return min(self.options, key=lambda one: (sum(c.excess for c in one.checks), one.cost))

    @property
    def idle(self) -> Option | None:
        """Its cheapest option with no works."""
        idle = (one for one in self.options if one.start is None and not one.part("works"))
        return min(idle, key=lambda one: one.cost, default=None)

    @cached_property
    def wait(self) -> Wait | None:
        """Of its planned works; without any, of its best option that has some."""
        dated = [one for one in (self.chosen, *self.options) if one.start is not None]
        if not dated:
            return None
        own = self.chosen.start is not None
        option = dated[0] if own else min(dated, key=lambda one: (not one.passes, one.cost))
        return Wait(option, self.solved.a_year_later(option))

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys([*self.solved.warnings, *self.rerun.warnings]))


class TooDear(NamedTuple):
    """A strategy whose works cost an `amount` in one year that no year's budget has."""

    entry: Entry
    strategy: str
    amount: float
    saving: float | None
    """That it would bring at its best date; None if it keeps the limits at none."""

    @property
    def matters(self) -> bool:
        return self.saving is not None and (self.saving > 0 or not self.entry.chosen.passes)


@dataclass(frozen=True)
class Course:
    """Shares of the whole stock's area. `damaged` is None unless every asset counts it."""

    times: Array
    damaged: Array | None
    at_risk: Array


@dataclass(frozen=True)
class Answer:
    """`entries` are in the order of the table."""

    case: CheckedCase
    source: Source
    budget: Array
    entries: list[Entry]
    gap: float
    """The share of the whole cost by which the best programme may be cheaper."""
    least_budget: Need
    """The same in every year, that keeps the limits wherever any option does."""
    least_addition: Need
    """To the budget of every year, likewise."""
    by_budget: list[Point]

    @cached_property
    def typical(self) -> CheckedCase:
        """That of the first asset which has the main case, since the table may add to that."""
        plain = (e.solved.asset.case() for e in self.entries if not e.solved.asset.file)
        return next(plain, self.case)

    @property
    def years(self) -> int:
        return len(self.budget)

    @property
    def is_bounded(self) -> bool:
        return bool(np.isfinite(self.budget).any())

    @property
    def is_level(self) -> bool:
        return bool(np.all(self.budget == self.budget[0]))

    @property
    def samples(self) -> int:
        return max(entry.solved.samples for entry in self.entries)

    @property
    def cost(self) -> float:
        return sum(entry.chosen.cost for entry in self.entries)

    @property
    def cost_error(self) -> float:
        """Assets share their draws, so their errors add up."""
        return sum(entry.chosen.cost_error for entry in self.entries)

    @property
    def cost_unbounded(self) -> float:
        return sum(entry.best.cost for entry in self.entries)

    @cached_property
    def idle(self) -> list[Option] | None:
        """With no works at all, if every asset has such an option."""
        found = [option for entry in self.entries if (option := entry.idle)]
        return found if len(found) == len(self.entries) else None

    @property
    def cost_idle(self) -> float | None:
        return sum(option.cost for option in self.idle) if self.idle else None

    @cached_property
    def paid(self) -> Array:
        """As an option's."""
        return np.asarray(np.sum([entry.chosen.paid for entry in self.entries], axis=0))

    def years_over(self, spent: Array) -> list[int]:
        return np.flatnonzero(spent > self.budget * (1 + ROUNDING)).tolist()

    @property
    def failing(self) -> list[Entry]:
        return [entry for entry in self.entries if not entry.chosen.passes]

    @property
    def status(self) -> Status:
        return (
            "over_budget" if self.years_over(self.paid[0]) else "not_met" if self.failing else "met"
        )

    @cached_property
    def in_order(self) -> list[Entry]:
        """By the start of their works; of those that start together, first any that cannot wait for a
        limit, and then the dearest to put off."""

        def urgency(entry: Entry) -> tuple[float, bool, float]:
            start, wait = entry.chosen.start, entry.wait
            if start is None:
                return np.inf, entry.chosen.passes, -entry.lost
            assert wait
            return start, not wait.breaks_a_limit, -wait.cost

        return sorted(self.entries, key=urgency)

    @cached_property
    def too_dear(self) -> list[TooDear]:
        """Those that matter first."""
        found = (one for entry in self.entries for one in _too_dear(entry, self.budget.max()))
        return sorted(found, key=lambda one: (not one.matters, -(one.saving or 0.0)))

    def course(self, options: Sequence[Option]) -> Course:
        """Under one option for each asset, until the shortest service life ends."""
        times = min(options, key=lambda one: one.life).times
        areas = [entry.solved.area for entry in self.entries]

        def mean(shares: list[Array]) -> Array:
            at = [
                np.interp(times, one.times, own) for one, own in zip(options, shares, strict=True)
            ]
            return np.asarray(np.average(at, axis=0, weights=areas))

        counts = all(len(one.damaged) for one in options)
        damaged = mean([one.damaged for one in options]) if counts else None
        return Course(times, damaged, mean([one.at_risk for one in options]))

    @cached_property
    def courses(self) -> dict[str, Course]:
        """Under the programme; with no bound on the budget; and with no works."""
        found = {"programme": [entry.chosen for entry in self.entries]}
        found |= {"unbounded": [entry.best for entry in self.entries]} if self.is_bounded else {}
        found |= {"without_works": self.idle} if self.idle else {}
        return {name: self.course(options) for name, options in found.items()}


def _too_dear(entry: Entry, most: float) -> Iterator[TooDear]:
    for name in entry.solved.strategies:
        own = [one for one in entry.options if one.strategy == name]
        if (amount := float(own[0].works.max())) > most * (1 + ROUNDING):
            savings = (entry.chosen.cost - one.cost for one in own if one.passes)
            yield TooDear(entry, name, amount, max(savings, default=None))


def find(case: CheckedCase, source: Source, stock: Stock, budget: Array) -> Answer:
    solved = stock.solve()
    own = [one.options(stock.years) for one in solved]
    every = [option for options in own for option in options]
    menu = Menu(
        asset=np.repeat(np.arange(len(own)), [*map(len, own)]),
        cost=np.array([option.cost for option in every]),
        works=np.array([option.works for option in every]),
        fails=np.array([not option.passes for option in every]),
    )
    with stock.driver.bar("Choosing", None):
        found = settle(menu, budget)

    def taken(places: Index) -> list[Option]:
        return [every[place] for place in places]

    chosen = taken(found.chosen)
    rows = zip(solved, own, chosen, taken(menu.unbounded()), stock.rerun(chosen), strict=True)
    entries = [Entry(*row) for row in rows]
    return Answer(
        case,
        source,
        budget,
        entries,
        found.gap,
        found.least_budget,
        found.least_addition,
        found.points,
    )
