"""The plan of least whole cost, checked as `run` sees it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from fem.section.shape import Section
from repair.scheduling import Rules
from studies.inputs.case import timeline
from studies.inputs.case.keys import dotted
from studies.inputs.case.tables import CaseTables
from studies.inputs.case.tables.works import WorkTable
from studies.inputs.case.work_advice import is_priced, price_of
from studies.questions.plan.depths import Bounds, Depths, depths
from studies.questions.plan.story import material_name
from studies.questions.plan.timing.families import OwnWorks, Rebuilds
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
    is_quick = not isinstance(score.problem(written)[1].member.shape, Section)
    search.own_works(family, family.start, is_quick)
    exhaustive = len(family.start) == 1 and is_quick and len(search.dates) <= MOST_SCANNED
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
        price, note = _stand_in(tables, material)
        families.append([Rebuilds(material, mm, price, rules, tables.life) for mm in tried.values])
        notes += [note] if note else _left_out(tables, material)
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


def _left_out(case: CaseTables, material: str | None) -> list[str]:
    """What the case's own rebuilds and patches pay for, and the plan's would not."""
    bare = WorkTable.model_construct(do="rebuild", material=material)
    works = [work for name in case.strategies for work in timeline.all_works(case, name)]

    def has(work: WorkTable, key: str) -> bool:
        return work.do == "rebuild" and bool((price := price_of(case, work, key)) and price.value)

    return [
        f"A repair of the plan with {material_name(material)} has no {key}, though "
        f"{dotted(paying[0].path)} has. It may look too cheap: give costs.{key}."
        for key in ("per_area", "closure")
        if case.costs and not has(bare, key) and (paying := [w for w in works if has(w.table, key)])
    ]


def _stand_in(case: CaseTables, material: str | None) -> tuple[dict[str, float], str]:
    """For a repair that has no price, and so would be made for nothing: that of the case's dearest
    rebuild in this material, or else of patching. With the warning that says so."""
    bare, patch = WorkTable.model_construct(do="rebuild", material=material), timeline.patch(case)
    if not case.costs or is_priced(case, bare):
        return {}, ""
    works = (work for name in case.strategies for work in timeline.planned(case, name))
    own = [w for w in works if (w.table.do, w.table.material) == ("rebuild", material)]

    def price(work: timeline.Planned) -> dict[str, float]:
        given = {
            key: price_of(case, work.table, key) for key in ("per_area", "per_volume", "closure")
        }
        return {key: float(f"{one.value:.6g}") for key, one in given.items() if one and one.value}

    priced = [w for w in own if is_priced(case, w.table)] or [w for w in [patch] if w and price(w)]
    if not priced:
        return {}, ""
    dearest = max(priced, key=lambda work: sum(price(work).values()))
    return price(dearest), (
        f"A repair with {material_name(material)} has no price, so the search took that of "
        f"{dotted(dearest.path)}. Give costs.per_area, or the material's, for the price of a planned repair."
    )
