"""The `sweep` study."""

import os
import sys
from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from sampling.driver import Driver
from studies.inputs import options
from studies.inputs.case.case import CaseLike
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.keys import split
from studies.inputs.case.table import inputs_of
from studies.inputs.errors import InputError
from studies.outputs.cautions import strategy_warnings, update_warnings
from studies.outputs.result import Figures, Result, summary_head
from studies.outputs.summary import strategy_summary
from studies.questions.run.tables import flat
from studies.questions.sweep.checkpoints import Checkpoints
from studies.questions.sweep.story import story
from studies.questions.sweep.view import View
from studies.solving.draws import cut_off_warnings, variables
from studies.solving.evaluation import evaluate
from studies.solving.grids import Axis, Point, axes_of, points_of
from studies.solving.workers import driver_for

MOST_WARNINGS = 20


def sweep(
    case: CaseLike,
    vary: Mapping[str, Any],
    *,
    max_probability: float | str | None = None,
    checkpoints: str | os.PathLike[str] | None = None,
    samples: int | None = None,
    seed: int | None = None,
    mean: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> Result:
    """How do the results change with these inputs? Every combination is run on the same draws.

    `vary` takes each dotted key to a list of values, or to text such as "40:80:10 mm" (first, last,
    step). `max_probability` is drawn as a line in the figures. Finished points are kept in the
    folder `checkpoints`, from which an interrupted sweep resumes. Other options are those of `run`.
    """
    given = options.prepared(case, samples, seed)
    checked = given.checked
    limit = (
        None if max_probability is None else options.probability("max_probability", max_probability)
    )
    axes = axes_of(vary)
    points = points_of(checked, axes)
    if any(
        list(point.case.tables.strategies) != list(checked.tables.strategies) for point in points
    ):
        raise InputError(
            "vary", "a sweep cannot add or rename strategies. Put them in the checked."
        )
    store = Checkpoints(None if checkpoints is None else Path(checkpoints), mean)
    notes, records = list(_replaced_distributions(checked, axes)), []
    with (
        driver_for(jobs, progress, scheduler) as driver,
        driver.bar("Sweeping", len(points)) as tick,
    ):
        for point in points:
            records.append(_solve(point, mean, store, driver))
            tick()
    if progress and store.resumed:
        print(f"Resumed: {store.resumed} results were already finished.", file=sys.stderr)

    entries, rows = [], []
    for point, record in zip(points, records, strict=True):
        values = {axis.key: axis.values[i] for axis, i in zip(axes, point.place, strict=True)}
        summaries = {name: one["summary"] for name, one in record.items()}
        entries.append({"values": values, "strategies": summaries})
        rows += [
            _columns(axes, point) | {"strategy": n} | flat(one) for n, one in summaries.items()
        ]
        notes += _warnings(point, values, record, mean)
    notes = list(dict.fromkeys(notes))
    if len(notes) > MOST_WARNINGS:
        notes[MOST_WARNINGS:] = [
            f"There are {len(notes) - MOST_WARNINGS} more warnings like these."
        ]

    table = pd.DataFrame(rows)
    sampling, sampled = checked.tables.sampling, "p_initiated" in table
    summary = summary_head("sweep", sampling.samples * sampled, sampling.seed, notes)
    summary |= {"title": checked.title, "keys": [axis.key for axis in axes], "points": entries}
    view = View(checked.tables, axes, table, limit)
    return Result(given, summary, {"sweep": table}, story(checked, view), partial(_draw, view))


def _solve(point: Point, mean: bool, store: Checkpoints, driver: Driver) -> dict[str, Any]:
    case = point.case
    mean = mean or not any(variables(one.tables) for one in case.variants())
    names = {
        strategy: store.name(case, strategy) + "m" * mean for strategy in case.tables.strategies
    }
    if missing := [strategy for strategy, name in names.items() if store.get(name) is None]:
        for strategy, one in evaluate(case, mean, driver, "", missing).items():
            record = {
                "summary": strategy_summary(one),
                "warnings": [*update_warnings(one), *strategy_warnings(one)],
            }
            store.put(names[strategy], record)
    return {strategy: store.get(name) for strategy, name in names.items()}


def _columns(axes: list[Axis], point: Point) -> dict[str, Any]:
    """Each key as it was written and, where it has a unit, as a number too."""
    columns: dict[str, Any] = {}
    for axis, place in zip(axes, point.place, strict=True):
        value, numbers = axis.values[place], axis.numbers
        columns[axis.key] = value if isinstance(value, int | float) else str(value)
        if numbers and numbers[1]:
            columns[f"{axis.key}_{numbers[1]}"] = numbers[0][place]
    return columns


def _replaced_distributions(case: CheckedCase, axes: list[Axis]) -> Iterator[str]:
    random = {path for path, given in inputs_of(case.tables) if given.distribution}
    for axis in axes:
        if split(axis.key) in random and not all(isinstance(value, dict) for value in axis.values):
            yield (
                f"{axis.key} is a distribution in the case, but has no scatter in this sweep. "
                f"To keep it, vary {axis.key}.mean."
            )


def _warnings(
    point: Point, values: dict[str, Any], record: dict[str, Any], mean: bool
) -> Iterator[str]:
    yield from point.case.warnings
    if not mean:
        yield from cut_off_warnings(point.case.tables)
    where = ", ".join(f"{key} = {value}" for key, value in values.items())
    for name, one in record.items():
        yield from (f'With {where}, strategy "{name}": {text}' for text in one["warnings"])


def _draw(view: View) -> Figures:
    from studies.questions.sweep import figures

    drawn = {f"lines-{number + 1}": figures.lines(view, number) for number in range(len(view.axes))}
    return drawn | ({"map": figures.heat_map(view)} if view.has_map else {})
