"""The report of a plan of least whole cost."""

from collections.abc import Iterator

from repair.scheduling import Rules
from studies.inputs.case.checked import CheckedCase
from studies.outputs.premises import with_premises
from studies.outputs.report.story import Section, Story, TextTable
from studies.outputs.words import amount, cost_unit, joined, money, percent, plural, total
from studies.outputs.works import breaches_in_words, limits_in_words, parts_table, works_in_words
from studies.questions.plan.story import appendices, material_name, paste
from studies.questions.plan.timing.answer import Timed
from studies.questions.plan.timing.families import Rebuilds
from studies.questions.plan.timing.scoring import trial_checks
from studies.questions.plan.trials import NAME, Trial
from studies.solving.model import row_step


def compared(timed: Timed) -> dict[str, Trial]:
    return {"as written" if timed.strategy else "no works": timed.before, NAME: timed.trial}


def pasted(case: CheckedCase, timed: Timed) -> str:
    return paste(case, timed.table, f"{timed.strategy}-planned" if timed.strategy else NAME)


def story(case: CheckedCase, timed: Timed, rules: Rules) -> Story:
    tables, trials = case.tables, compared(timed)
    sections = []
    if timed.shifted:
        rough = " These come from fewer samples, as a guide." * (
            timed.shifted[0].samples < timed.score.samples
        )
        text = f"The plan with all its works moved together. Hollow points break a limit.{rough}"
        sections.append(Section("What another year would cost", [text], "timing"))
    if timed.sampled:
        sections.append(Section("Damage and corrosion over time", figure="shares"))
    if tables.costs:
        table = parts_table(tables, {name: trial.measures for name, trial in trials.items()})
        sections.append(Section("Cost", ["In today's money."], "costs", table))
    sections += [Section("Chloride at the steel", figure="chloride"), *appendices(timed.trial)]
    findings = with_premises(_findings(case, timed, rules), timed.trial.case, timed.sampled)
    findings += ["Years and costs count from today."] * bool(tables.existing)
    code = None if timed.status == "not_met" else pasted(case, timed)
    return Story(case.title, findings, _table(timed, rules), _key(case, timed), sections, code)


def _works(timed: Timed) -> str:
    one, family = timed.trial.evaluation, timed.score.family
    text = works_in_words(one.case.tables, one.strategy) or "no works"
    if isinstance(family, Rebuilds) and timed.score.dates:
        material = material_name(family.material)
        text += f", to {family.beyond_cover_mm:g} mm beyond the cover, with {material}"
    return text


def _findings(case: CheckedCase, timed: Timed, rules: Rules) -> Iterator[str]:
    tables, found = case.tables, trial_checks(timed.trial, rules)
    subject = f'timing of "{timed.strategy}"' if timed.strategy else "plan of repairs"
    if timed.status == "not_met":
        yield f"The search found no {subject} that keeps {limits_in_words(found)}."
        yield f"The nearest has {_works(timed)}, and {breaches_in_words(found)}."
        yield "Try deeper or other works or a better material, or raise the limit."
        return
    best = f"cheapest {subject}" if tables.costs else f"{subject} with the fewest works"
    within = f" that keeps {limits_in_words(found)}" if found else ""
    yield f"The {best}{within} has {_works(timed)}."
    if cost := timed.trial.measures.whole_life.cost:
        area = "" if cost.total is None else f", or {total(tables, cost.total)} for the area"
        patching = ", patching included" * bool(tables.patching)
        whole = f"Its whole cost is {money(tables, cost.whole)} in today's money{patching}{area}."
        yield f"{whole} {_gain(timed, rules)}".strip()
    if timed.fresh and (again := trial_checks(timed.fresh, rules)):
        shares = joined([f"the {check.what} is {percent(check.found.share)}" for check in again])
        yield f"On {timed.fresh.case.tables.sampling.samples:,} fresh draws {shares}."


def _gain(timed: Timed, rules: Rules) -> str:
    before, tables = timed.before, timed.trial.case.tables
    saving = (before.measures.cost or 0.0) - (timed.trial.measures.cost or 0.0)
    other = "The strategy as it is written" if timed.strategy else "Having no works"
    if breaches := breaches_in_words(trial_checks(before, rules)):
        return f"{other} costs {amount(before.measures.cost or 0.0)}, but has {breaches}."
    return f"{other} costs {money(tables, saving)} more." if saving > 1e-9 else ""


def _table(timed: Timed, rules: Rules) -> TextTable:
    tables, rows = timed.trial.case.tables, []
    for name, trial in compared(timed).items():
        life, cells = trial.measures.whole_life, {}
        if life.cost:
            cells[f"Whole cost, {cost_unit(tables)}"] = amount(life.cost.whole)
        if life.damaged:
            cells["Damaged share"] = percent(life.damaged.share)
        cells |= {c.what.capitalize(): percent(c.found.share) for c in trial_checks(trial, rules)}
        cells["Years corroding"] = f"{life.corroding_years:.2f}"
        rows.append([name, *cells.values()])
    return TextTable(["", *cells], rows)


def _key(case: CheckedCase, timed: Timed) -> str:
    step = row_step(case.tables.life)
    text = f"The search tried {plural(timed.tried, 'schedule')}, in steps of {plural(step, 'year')}"
    if depths := timed.depths:
        text += f", with rebuilds {depths.values[0]:g} to {depths.values[-1]:g} mm beyond the cover"
    if timed.is_exhaustive:
        return f"{text}: every date there is."
    other = " For overlays and other works, use --strategy." * (not timed.strategy)
    return f"{text}. No nearby schedule is cheaper, but not every one was tried.{other}"


def cautions(timed: Timed, rules: Rules) -> Iterator[str]:
    yield from timed.notes
    if timed.depths and timed.score.dates:
        yield from timed.depths.warnings()
    if timed.status == "not_met":
        yield f"No plan that was tried keeps {limits_in_words(trial_checks(timed.trial, rules))}."
    elif timed.fresh and (breaches := breaches_in_words(trial_checks(timed.fresh, rules))):
        yield (
            f"The plan keeps its limits on the case's own draws, but on fresh ones it has {breaches}. "
            "It lies at the edge: act a year sooner, or use more samples."
        )
