"""The `sweep` study."""

import os
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from studies.inputs import options
from studies.inputs.case.case import CaseLike
from studies.inputs.errors import InputError
from studies.outputs.result import Figures, Result
from studies.questions.sweep.answer import Record, find
from studies.questions.sweep.story import story
from studies.questions.sweep.summary import summary, tables
from studies.questions.sweep.view import View
from studies.solving.checkpoints import Checkpoints
from studies.solving.grids import axes_of, points_of
from studies.solving.workers import driver_for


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
        raise InputError("vary", "a sweep cannot add or rename strategies. Put them in the case.")
    store = Checkpoints(Record, None if checkpoints is None else Path(checkpoints), mean)
    with driver_for(jobs, progress, scheduler) as driver:
        answer = find(checked, axes, points, mean, store, driver)
    found, view = summary(answer), View(answer, limit)
    return Result(given, found, tables(answer, found), story(view), partial(_draw, view))


def _draw(view: View) -> Figures:
    from studies.questions.sweep import figures

    return figures.draw(view)
