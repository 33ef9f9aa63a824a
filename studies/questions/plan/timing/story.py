"""The report of a plan of least whole cost."""

from collections.abc import Iterator
from dataclasses import replace

from repair.scheduling import Rules
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.showing import system_of
from studies.outputs import causes
from studies.outputs.omissions import left_out
from studies.outputs.options import in_full, in_short
from studies.outputs.premises import caveat, premises
from studies.outputs.report.story import Section, Story, TextTable
from studies.outputs.words import (
    capital,
    for_the_area,
    joined,
    money,
    number,
    percent,
    plural,
)
from studies.outputs.works import (
    breaches_in_words,
    cost_cells,
    limits_in_words,
    overview_caption,
    parts_table,
)
from studies.questions.plan.telling import around, paste, situation
from studies.questions.plan.timing.answer import Timed
from studies.questions.plan.timing.scoring import trial_checks
from studies.questions.plan.trials import NAME, Trial
from studies.solving.model import row_step


def compared(timed: Timed) -> dict[str, Trial]:
    return {NAME: timed.trial, "as written" if timed.strategy else "no works": timed.before}


def story(case: CheckedCase, timed: Timed, rules: Rules) -> Story:
    tables, measures = case.tables, {name: one.measures for name, one in compared(timed).items()}
    sections = []
    if timed.shifted:
        rough = " These come from fewer samples, as a guide." * (
            timed.shifted[0].samples < timed.score.samples
        )
        text = f"The plan with all its works moved together. Hollow points break a limit.{rough}"
        sections.append(Section("What another year would cost", [text], "timing"))
    if any(s.any() for one in compared(timed).values() for s in one.evaluation.shares.values()):
        sections.append(Section("Damage and corrosion over time", figure="shares"))
    if tables.costs:
        sections.append(Section("Cost", table=parts_table(tables, measures)))
    sections += causes.sections(tables)
    code = None if timed.status == "not_met" else paste(case, timed.table, timed.strategy)
    table = _table(timed, rules)
    damaged = "The damaged share is that of the area which needs a patch by the end. "
    return Story(
        title=case.title,
        question=_question(case, timed, rules),
        answer=list(_findings(case, timed, rules)),
        table=table,
        key=damaged * ("Damaged share" in table.header)
        + "Years corroding is for a spot, on average.",
        figure="overview",
        caption=overview_caption(measures),
        rests_on=premises(timed.trial.case, timed.sampled, [_searched(case, timed)]),
        caveat=caveat(case, timed.sampled),
        left_out=left_out(timed.trial.case),
        details=[
            *filter(None, [causes.lead(timed.trial.evaluation)]),
            *["Years and costs count from today."] * bool(tables.existing),
            *["To time overlays and other works, use --strategy."] * (not timed.strategy),
        ],
        sections=around(timed.trial, None if timed.strategy else timed.table, sections, code),
        display=case.display.alone(timed.strategy),
        signed=tables.report,
        code=code,
    )


def _question(case: CheckedCase, timed: Timed, rules: Rules) -> str:
    tables, found = case.tables, trial_checks(timed.trial, rules)
    asked = (
        f'When should the works of "{timed.strategy}" be done'
        if timed.strategy
        else "Which repairs should be made"
    )
    least = "the least whole cost" if tables.costs else "the fewest works"
    within = f", keeping {limits_in_words(found)}" if found else ""
    return f"{situation(tables)} {asked}, for {least} over {plural(tables.life, 'year')}{within}?"


def _findings(case: CheckedCase, timed: Timed, rules: Rules) -> Iterator[str]:
    tables, found = case.tables, trial_checks(timed.trial, rules)
    works = in_full(timed.trial.case, timed.trial.evaluation.strategy)
    if timed.status == "not_met":
        subject = f'timing of "{timed.strategy}"' if timed.strategy else "plan of repairs"
        yield f"The search found no {subject} that keeps {limits_in_words(found)}."
        yield f"The nearest ({works}) has {breaches_in_words(found)}."
        yield "Try deeper or other works or a better material, or raise the limit."
        return
    yield f"{capital(works)}." if timed.score.dates else f"Plan no works: {works} is best."
    if account := timed.trial.measures.whole_life.cost:
        area = for_the_area(tables, account.total)
        patching = ", patching included" * bool(tables.patching)
        yield (
            f"That costs {money(tables, account.whole)} in today's "
            f"money{patching}{area}{_gain(timed, rules)}."
        )
    if timed.fresh and (again := trial_checks(timed.fresh, rules)):
        shares = joined([f"the {check.what} is {percent(check.found.share)}" for check in again])
        over = ": that is over the limit, so act a year sooner" * bool(breaches_in_words(again))
        yield f"In a check on {timed.fresh.case.tables.sampling.samples:,} fresh spots, {shares}{over}."


def _gain(timed: Timed, rules: Rules) -> str:
    before, tables = timed.before, timed.trial.case.tables
    saving = (before.measures.cost or 0.0) - (timed.trial.measures.cost or 0.0)
    other = "the timing as written" if timed.strategy else "having no works"
    if breaches := breaches_in_words(trial_checks(before, rules)):
        return f"; {other} costs {money(tables, before.measures.cost or 0.0)}, but has {breaches}"
    return f"; {other} costs {money(tables, saving)} more" if saving > 1e-9 else ""


def _table(timed: Timed, rules: Rules) -> TextTable:
    tables, rows = timed.trial.case.tables, []
    for name, trial in compared(timed).items():
        life, done = trial.measures.whole_life, in_short(trial.case, trial.evaluation.strategy)
        cells = {"Option": name, "What is done": done, **cost_cells(tables, trial.measures)}
        if life.damaged:
            cells["Damaged share"] = percent(life.damaged.share)
        cells |= {c.what.capitalize(): percent(c.found.share) for c in trial_checks(trial, rules)}
        rows.append(cells | {"Years corroding": number(life.corroding_years, ".2f")})
    table = TextTable.of(rows, 2, "The plan, and what it is compared with")
    return replace(table, marked=None if timed.status == "not_met" else 0)


def _searched(case: CheckedCase, timed: Timed) -> str:
    step, shown = row_step(case.tables.life), case.display.system.millimetres
    text = f"The search tried {plural(timed.tried, 'schedule')}, in steps of {plural(step, 'year')}"
    if depths := timed.depths:
        span = f"{number(shown.of(depths.values[0]))} to {shown.text(depths.values[-1])}"
        text += f", of rebuilds only, {span} beyond the cover"
    if timed.is_exhaustive:
        return f"{text}: every date there is."
    return f"{text}. No nearby schedule is cheaper, but not every one was tried."


def cautions(timed: Timed, rules: Rules) -> Iterator[str]:
    yield from timed.notes
    if timed.depths and timed.score.dates:
        yield from timed.depths.warnings(system_of(timed.trial.case.tables))
    if timed.status == "not_met":
        yield f"No plan that was tried keeps {limits_in_words(trial_checks(timed.trial, rules))}."
    elif timed.fresh and (breaches := breaches_in_words(trial_checks(timed.fresh, rules))):
        yield (
            f"The plan keeps its limits on the case's own draws, but on fresh ones it has {breaches}. "
            "It lies at the edge: act a year sooner, or use more samples."
        )
