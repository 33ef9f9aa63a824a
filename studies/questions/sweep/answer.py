"""All that a sweep finds: the measures of every strategy at every point."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from sampling.driver import Driver
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.showing import mass_of
from studies.outputs.cautions import evidence_warnings, strategy_warnings
from studies.solving.checkpoints import Checkpoints
from studies.solving.decision import ranked
from studies.solving.draws import cut_off_warnings, variables
from studies.solving.evaluation import evaluate
from studies.solving.grids import Axis, Point, unused_values
from studies.solving.measures import Measures, measure
from studies.solving.problems import sounding_factor

MOST_WARNINGS = 20


@dataclass(frozen=True)
class Record:
    """One strategy at one point."""

    measures: Measures
    warnings: list[str]


@dataclass(frozen=True)
class Solved:
    """A `Point` with `measures`, by strategy, in place of its case."""

    place: tuple[int, ...]
    values: dict[str, Any]
    measures: dict[str, Measures]
    recommended: str | None
    lead: float | None
    """What that saves on a m² against the next cheapest within the limits."""
    sounding_factor: float | None


@dataclass(frozen=True)
class Answer:
    """The last axis changes fastest among the `points`; `last` is the case at the last of them."""

    case: CheckedCase
    axes: list[Axis]
    points: list[Solved]
    warnings: list[str]
    last: CheckedCase
    has_one_mass: bool
    """Whether every point has the case's own binder content and density."""

    @property
    def sampled(self) -> bool:
        return any(one.sampled for point in self.points for one in point.measures.values())


def find(
    case: CheckedCase,
    axes: list[Axis],
    points: list[Point],
    mean: bool,
    store: Checkpoints[Record],
    driver: Driver,
) -> Answer:
    notes = list(unused_values(case, axes, case.tables.strategies))
    solved = []
    where: dict[tuple[str, str], list[Point]] = {}
    with driver.bar("Sweeping", len(points)) as tick:
        for point in points:
            records = _solve(point.case, mean, store, driver)
            measures = {name: one.measures for name, one in records.items()}
            order = ranked(point.case, measures)
            costs = [measures[name].cost or 0.0 for name in order]
            best, lead = next(iter(order), None), costs[1] - costs[0] if costs[1:] else None
            factor = sounding_factor(point.case, driver)
            solved.append(Solved(point.place, point.values, measures, best, lead, factor))
            notes += [*point.case.warnings, *(() if mean else cut_off_warnings(point.case.tables))]
            for name, one in records.items():
                for text in dict.fromkeys(one.warnings):
                    where.setdefault((name, text), []).append(point)
            tick()
    if driver.progress and store.resumed:
        print(f"Resumed: {store.resumed} results were already finished.", file=sys.stderr)
    notes = list(dict.fromkeys([*notes, *_placed(where, len(points))]))
    if (more := len(notes) - MOST_WARNINGS) > 0:
        notes[MOST_WARNINGS:] = [f"There are {more} more warnings like these."]
    has_one_mass = all(_masses(point.case) == _masses(case) for point in points)
    return Answer(case, axes, solved, notes, points[-1].case, has_one_mass)


def _masses(case: CheckedCase) -> list[float | None]:
    variants = (case.variant(name).tables for name in case.tables.strategies)
    return [mass_of(one, basis) for one in variants for basis in ("binder", "concrete")]


def _solve(
    case: CheckedCase, mean: bool, store: Checkpoints[Record], driver: Driver
) -> dict[str, Record]:
    mean = mean or not any(variables(one.tables) for one in case.variants())
    names = {
        strategy: store.name(case, strategy) + "m" * mean for strategy in case.tables.strategies
    }
    if missing := [strategy for strategy, name in names.items() if not store.has(name)]:
        for strategy, one in evaluate(case, mean, driver, "", missing).items():
            notes = [*evidence_warnings(one), *strategy_warnings(one)]
            store.put(names[strategy], Record(measure(one), notes))
    return {strategy: store.get(name) for strategy, name in names.items()}


def _placed(where: dict[tuple[str, str], list[Point]], count: int) -> Iterator[str]:
    """A strategy's warning once, if it holds at every point; else at each point where it does."""
    for (name, text), points in where.items():
        if len(points) == count:
            yield f'Strategy "{name}": {text}'
        for point in points if len(points) < count else ():
            values = ", ".join(f"{key} = {value}" for key, value in point.values.items())
            yield f'With {values}, strategy "{name}": {text}'
