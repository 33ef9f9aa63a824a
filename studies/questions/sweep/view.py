"""A sweep's answer as arrays over its grid, and the measures worth showing."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fem.arrays import Array
from studies.outputs.words import RISK_NAMES, cost_unit
from studies.questions.sweep.answer import Answer
from studies.solving.grids import Axis
from studies.solving.measures import Measures, Sampled


@dataclass(frozen=True)
class Measure:
    label: str
    read: Callable[[Measures], float | None]
    is_probability: bool = False


def _sampled(read: Callable[[Sampled], float | None]) -> Callable[[Measures], float | None]:
    """A point whose inputs are all fixed has no such value."""
    return lambda one: read(one.sampled) if one.sampled else None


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
        values = [measure.read(point.measures[strategy]) for point in self.answer.points]
        return np.array(values, dtype=float).reshape([len(axis.values) for axis in self.axes])

    @property
    def has_map(self) -> bool:
        return len(self.axes) == 2 and all(len(axis.values) > 1 for axis in self.axes)

    @property
    def measures(self) -> list[Measure]:
        """Two of risk, then one of cost."""
        case = self.answer.case.tables
        cost = f"{'Whole' if case.patching else 'Present'} cost ({cost_unit(case)})"
        if self.answer.sampled:
            damaged = Measure("Damaged share", _sampled(_damaged), True)
            started = Measure(
                RISK_NAMES["p_initiated"], _sampled(lambda s: s.initiated.share), True
            )
            return [
                Measure(RISK_NAMES["p_exceeded"], _sampled(lambda s: s.peak_exceeded.share), True),
                damaged if self.answer.last.tables.judges_damage else started,
                Measure(cost, _sampled(lambda s: s.cost.mean if s.cost else None))
                if case.costs
                else Measure("Repairs, mean", _sampled(lambda s: s.repairs.mean)),
            ]
        return [
            Measure("Peak chloride at the steel (kg/m³)", lambda one: one.at_mean.peak_chloride),
            Measure("First damage (yr)", lambda one: one.at_mean.damage)
            if self.answer.last.tables.judges_damage
            else Measure("Threshold reached (yr)", lambda one: one.at_mean.initiation),
            Measure(cost, lambda one: one.at_mean.cost)
            if case.costs
            else Measure("Repairs", lambda one: len(one.at_mean.repair_times)),
        ]

    @property
    def strategies(self) -> list[str]:
        """Those that the varied keys change; all of them if none does."""
        names = list(self.answer.case.tables.strategies)
        grids = {name: [self.grid(name, one) for one in self.measures] for name in names}
        return [name for name in names if any(np.unique(g).size > 1 for g in grids[name])] or names
