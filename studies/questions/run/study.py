"""The `run` study."""

from collections.abc import Sequence
from functools import partial

from studies.inputs import options
from studies.inputs.case.case import CaseLike
from studies.inputs.errors import InputError
from studies.outputs.result import Figures
from studies.questions.run import sections
from studies.questions.run.answer import Answer, find
from studies.questions.run.result import RunResult
from studies.questions.run.samples import check_size, sample_files
from studies.questions.run.story import story
from studies.questions.run.summary import summary
from studies.questions.run.tables import tables
from studies.solving.workers import driver_for


def run(
    case: CaseLike,
    *,
    samples: int | None = None,
    seed: int | None = None,
    mean: bool = False,
    profiles_at: Sequence[str] | str | None = None,
    save_samples: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> RunResult:
    """What does each strategy give?

    `case` is anything that `load_case` takes. `samples` and `seed` replace the case's own, `mean`
    leaves out sampling, and `profiles_at` adds times, as ["37 yr"], to the table of profiles. With
    `save_samples`, the result's `save` writes its `samples` too. `jobs` limits the cores used, and
    `scheduler` is the address of a Dask cluster to work on. Raises `InputError` for bad input.
    """
    given = options.prepared(case, samples, seed)
    times = options.moments("profiles_at", profiles_at, given.checked)
    if times and not given.checked.tables.salted:
        cause = "profiles are of chloride, and the case has carbonation alone"
        raise InputError(
            "profiles_at", f"{cause}. Its depth in each year is in the table of curves."
        )
    if save_samples and not mean:
        check_size(given.checked)
    with driver_for(jobs, progress, scheduler) as driver:
        answer = find(given.checked, mean, times, driver)
    found, drawings = summary(answer), partial(_draw, answer)
    files = sections.files(answer)
    if save_samples:
        files |= sample_files(answer.case, answer.strategies)
    return RunResult(
        given, found, tables(answer, found), story(answer), drawings, files, _answer=answer
    )


def _draw(answer: Answer) -> Figures:
    from studies.questions.run import figures

    return figures.draw(answer)
