"""The `run` study."""

from collections.abc import Callable
from functools import partial

import pandas as pd

from studies.inputs import options
from studies.inputs.case.case import CaseLike
from studies.inputs.case.tables import CaseTables
from studies.outputs.cautions import warnings_of
from studies.outputs.result import Figures, Result, summary_head
from studies.outputs.summary import strategy_summary
from studies.outputs.words import cost_unit, currency
from studies.questions.run import damage, sections, site, tables
from studies.questions.run.findings import Summaries
from studies.questions.run.profiles import Profiles, profiles
from studies.questions.run.story import story, with_random_repairs
from studies.solving.evaluation import Evaluation, evaluate
from studies.solving.workers import driver_for


class RunResult(Result):
    @property
    def comparison(self) -> pd.DataFrame:
        """One row for each strategy."""
        return self.tables["comparison"]

    @property
    def curves(self) -> pd.DataFrame:
        """Chloride at the steel and both probabilities, by strategy and time."""
        return self.tables["curves"]


def run(
    case: CaseLike,
    *,
    samples: int | None = None,
    seed: int | None = None,
    mean: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> RunResult:
    """What does each strategy give?

    `case` is anything that `load_case` takes. `samples` and `seed` replace the case's own, `mean`
    leaves out sampling, and `jobs` limits the cores used. `scheduler` is the address of a Dask
    cluster to work on. Raises `InputError` for bad input.
    """
    given = options.prepared(case, samples, seed)
    checked = given.checked
    with driver_for(jobs, progress, scheduler) as driver:
        strategies = evaluate(checked, mean, driver)
        update = site.updating(checked, strategies, driver)
    tasks = [(one,) for one in strategies.values()]
    depthwise = dict(zip(strategies, driver.local.map(profiles, tasks, len(tasks)), strict=True))

    sampling = checked.tables.sampling
    sampled = any(one.outcomes for one in strategies.values())
    summaries = {name: strategy_summary(one) for name, one in strategies.items()}
    notes = [*warnings_of(checked, strategies), *damage.warnings(summaries)]
    summary = summary_head("run", sampling.samples * sampled, sampling.seed, notes)
    summary |= {
        "title": checked.title,
        "currency": currency(checked.tables),
        "strategies": summaries,
    }
    frames = {
        "comparison": tables.stacked(tables.comparison, summaries),
        "curves": tables.stacked(tables.curves, strategies),
        "repairs": tables.stacked(tables.repairs, strategies),
        "repair_counts": tables.stacked(tables.repair_counts, strategies),
        "profiles": tables.stacked(Profiles.table, depthwise),
    }
    if any(one["limit_states"] for one in summaries.values()):
        frames["damage"] = tables.stacked(damage.table, strategies)
    if update:
        summary["updating"] = update.summary()
        frames |= {
            "updating": update.inputs,
            "curves_before": tables.stacked(tables.curves, update.before),
        }
    drawings = partial(_draw, checked.tables, strategies, depthwise, summaries, update)
    files: dict[str, Callable[[], bytes]] = {}
    for number, (name, one) in enumerate(strategies.items(), start=1):
        if depthwise[name].is_section:
            files |= sections.files(number, one, depthwise[name])
    told = story(checked, strategies, summaries, depthwise, update)
    return RunResult(given, summary, frames, told, drawings, files)


def _draw(
    case: CaseTables,
    strategies: dict[str, Evaluation],
    depthwise: dict[str, Profiles],
    summaries: Summaries,
    update: site.Updating | None,
) -> Figures:
    from studies.outputs.figures import damage as damage_figures
    from studies.outputs.figures.strategies import chloride, probabilities
    from studies.questions.run import figures

    drawn = {"chloride": chloride(strategies)}
    if slabs := {name: found for name, found in depthwise.items() if not found.is_section}:
        drawn["profiles"] = figures.profiles(strategies, slabs)
    for number, (name, one) in enumerate(strategies.items(), start=1):
        if name not in slabs:
            drawn[f"section-{number}"] = sections.contours(one, depthwise[name])
    if any(one.outcomes for one in strategies.values()):
        drawn["probabilities"] = probabilities(strategies)
    if random := with_random_repairs(strategies):
        drawn["repairs"] = figures.repairs(random)
    if update:
        drawn["updating"] = site.figure(update, strategies)
    if any(one["limit_states"] for one in summaries.values()):
        drawn |= damage_figures.draw(strategies)
    if case.costs:
        drawn["costs"] = figures.costs(summaries, cost_unit(case))
    return drawn
