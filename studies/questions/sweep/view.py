"""A sweep's answer as arrays over its grid, and the measures worth showing."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fem.arrays import Array
from studies.inputs import units
from studies.inputs.case.keys import split
from studies.inputs.display import Display
from studies.outputs.words import RISK_NAMES, cost_unit
from studies.questions.sweep.answer import Answer
from studies.solving.decision import checks
from studies.solving.grids import Axis
from studies.solving.measures import Measures, Sampled


@dataclass(frozen=True)
class Measure:
    label: str
    read: Callable[[Measures, str], float | None]
    """From a strategy's measures and its name, in the label's unit."""
    is_probability: bool = False
    is_time: bool = False
    """Then later is better, and none is best."""


def _sampled(read: Callable[[Sampled], float | None]) -> Callable[[Measures, str], float | None]:
    """A point whose inputs are all fixed has no such value."""
    return lambda one, _: read(one.sampled) if one.sampled else None


def _damaged(one: Sampled) -> float | None:
    return one.whole_life.damaged.share if one.whole_life.damaged else None


@dataclass(frozen=True)
class View:
    answer: Answer
    limit: float | None

    @property
    def axes(self) -> list[Axis]:
        return self.answer.axes

    def grid(self, strategy: str, measure: Measure) -> Array:
        """NaN where there is no value."""
        values = [measure.read(point.measures[strategy], strategy) for point in self.answer.points]
        return np.array(values, dtype=float).reshape([len(axis.values) for axis in self.axes])

    @property
    def has_map(self) -> bool:
        return len(self.axes) == 2 and all(len(axis.values) > 1 for axis in self.axes)

    @cached_property
    def display(self) -> Display:
        """Chloride is a mass per volume if the points differ in the mass that it would be a share of."""
        own = self.answer.case.display
        if self.answer.has_one_mass:
            return replace(own, is_free=self.answer.last.display.is_free)
        return replace(own, chloride=own.system.unit(units.CHLORIDE), by_strategy={})

    @property
    def varies_limits(self) -> bool:
        return any(split(axis.key)[0] == "decision" for axis in self.axes)

    @property
    def limits(self) -> dict[str, float]:
        """By a measure's label: the one asked for, and those of [decision] unless they are varied."""
        one = next(iter(self.answer.points[0].measures.values()))
        found = {c.what.capitalize(): c.limit for c in checks(self.answer.case.tables, one)}
        found = {} if self.varies_limits else found
        return found | ({} if self.limit is None else {RISK_NAMES["p_exceeded"]: self.limit})

    @property
    def lead(self) -> Measure:
        """That by which points are ranked."""
        return self.measures[1]

    @cached_property
    def idle(self) -> dict[str, list[int]]:
        """For each strategy, the axes of several values along which none of its measures changes."""
        found = {}
        for name in self.answer.case.tables.strategies:
            grids = np.nan_to_num([self.grid(name, one) for one in self.measures], nan=-1.0)
            axes = (k for k, axis in enumerate(self.axes) if axis.values[1:])
            found[name] = [k for k in axes if not np.ptp(grids, axis=k + 1).any()]
        return found

    def telling(self, names: list[str]) -> list[Measure]:
        """The measures that have something to show under these strategies."""
        found = [
            m for m in self.measures if any(np.nan_to_num(self.grid(n, m)).any() for n in names)
        ]
        return found or self.measures[:1]

    @cached_property
    def measures(self) -> list[Measure]:
        """Two of risk, then one of cost."""
        case = self.answer.case.tables
        unit, display = cost_unit(case), self.display
        cost = Measure(f"Whole cost ({unit})", lambda one, _: one.cost and unit.of(one.cost))
        if self.answer.sampled:
            damaged = Measure("Damaged share", _sampled(_damaged), True)
            started = Measure(
                RISK_NAMES["p_initiated"], _sampled(lambda s: s.initiated.share), True
            )
            return [
                Measure(RISK_NAMES["p_exceeded"], _sampled(lambda s: s.peak_exceeded.share), True),
                damaged if self.answer.last.tables.judges_damage else started,
                cost
                if case.costs
                else Measure("Mean number of repairs", _sampled(lambda s: s.repairs.mean)),
            ]
        return [
            Measure(
                f"Peak {display.chloride_word} at the steel ({display.chloride})",
                lambda one, name: display.under(name).of(one.at_mean.peak_chloride or 0.0),
            )
            if case.salted
            else Measure(
                "Peak carbonation (% of the cover)",
                lambda one, _: 100 * (one.at_mean.carbonation_reach or 0.0),
            ),
            Measure("Time to first damage (yr)", lambda one, _: one.at_mean.damage, is_time=True)
            if self.answer.last.tables.judges_damage
            else Measure(
                "Time to corrosion (yr)", lambda one, _: one.at_mean.initiation, is_time=True
            ),
            cost
            if case.costs
            else Measure("Number of repairs", lambda one, _: len(one.at_mean.repair_times)),
        ]

    @cached_property
    def strategies(self) -> list[str]:
        """Those that the varied keys change; all of them if none does."""
        names = list(self.answer.case.tables.strategies)
        grids = {name: [self.grid(name, one) for one in self.measures] for name in names}
        return [name for name in names if any(np.unique(g).size > 1 for g in grids[name])] or names
