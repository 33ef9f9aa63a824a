"""The plan of least whole cost, checked as `run` sees it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from fem.section.shape import Section
from repair.scheduling import Rules
from studies.questions.plan.depths import Bounds, Depths, depths
from studies.questions.plan.timing.families import OwnWorks, Rebuilds
from studies.questions.plan.timing.prices import left_out, stand_in
from studies.questions.plan.timing.scoring import Score, Scorer, trial_checks
from studies.questions.plan.timing.search import MOST_SCANNED, Search
from studies.questions.plan.trials import Status, Trial, Trials

FINALISTS = 5
SHOWN_DATES = 20


@dataclass(frozen=True)
class Timed:
    """If the limits are `not_met`, the plan is the one that comes nearest to them."""

    status: Status
    score: Score
    table: dict[str, Any]
    trial: Trial
    fresh: Trial | None
    before: Trial
    """The strategy as it is written; or, for a new plan, no works."""
    shifted: list[Score]
    """The plan, begun in other years."""
    tried: int
    is_exhaustive: bool
    strategy: str | None
    depths: Depths | None
    notes: list[str]

    @property
    def sampled(self) -> bool:
        return self.trial.measures.sampled is not None


def for_strategy(trials: Trials, rules: Rules, tick: Callable[[], None]) -> Timed:
    case, name = trials.case, trials.name
    family, score = OwnWorks(case, name, rules), Scorer(trials, rules, tick)
    written, search = case.document["strategies"][name], Search(score, case.tables.life)
    before = trials.own(written)
    is_quick = not isinstance(before.evaluation.problem.member.shape, Section)
    exhaustive = len(family.start) == 1 and is_quick and len(search.dates) <= MOST_SCANNED
    (search.every_date if exhaustive else search.own_works)(family, family.start)
    return _finished(
        search, lambda one: family.without_idle(one.times), before, exhaustive, None, []
    )


def with_rebuilds(
    trials: Trials,
    rules: Rules,
    materials: Sequence[str | None],
    given: Bounds,
    tick: Callable[[], None],
) -> Timed:
    tables, before = trials.case.tables, trials.own({"kind": "none"})
    tried, notes = depths(given, trials.all_draws(before.case)), []
    families = []
    for material in materials:
        price, note = stand_in(tables, material)
        families.append([Rebuilds(material, mm, price, rules, tables.life) for mm in tried.values])
        notes += [note] if note else left_out(tables, material)
    search = Search(Scorer(trials, rules, tick), tables.life)
    search.rebuilds(families)
    return _finished(
        search, lambda one: one.family.table(one.times) or {}, before, False, tried, notes
    )


def _finished(
    search: Search,
    table_of: Callable[[Score], dict[str, Any]],
    before: Trial,
    is_exhaustive: bool,
    tried: Depths | None,
    notes: list[str],
) -> Timed:
    """`run` solves the mean values more finely, and may differ: the next best then takes the place."""
    scorer, trials = search.score, search.score.trials
    full = (score for (*_, rough), score in scorer.scores.items() if score and not rough)
    finalists, checked = sorted(full, key=lambda score: score.rank)[:FINALISTS], []
    for score in finalists:
        checked.append((score, trial := trials.own(table_of(score))))
        if (met := all(c.passes for c in trial_checks(trial, scorer.rules))) or not score.passes:
            break
    score, trial = checked[-1 if met else 0]
    return Timed(
        status="not_met" if not met else "found" if score.dates else "no_repair_needed",
        score=score,
        table=table_of(score),
        trial=trial,
        fresh=trials.fresh(table_of(score)) if met else None,
        before=before,
        shifted=search.shifted(
            score, not is_exhaustive, MOST_SCANNED if is_exhaustive else SHOWN_DATES
        ),
        tried=sum(map(bool, scorer.scores.values())),
        is_exhaustive=is_exhaustive,
        strategy=trials.strategy,
        depths=tried,
        notes=list(dict.fromkeys(notes)),
    )
