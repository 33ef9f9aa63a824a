"""The report of a plan."""

from collections.abc import Iterator
from dataclasses import replace

from repair.scheduling import Rules
from sampling.estimates import Spread
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.showing import system_of
from studies.outputs import causes
from studies.outputs.omissions import left_out
from studies.outputs.premises import caveat, premises
from studies.outputs.report.story import Section, Story, TextTable
from studies.outputs.words import (
    RISK_NAMES,
    STATE_EVENTS,
    STATE_NAMES,
    bounds,
    cost,
    cost_unit,
    for_the_area,
    joined,
    listed,
    money,
    number,
    percent,
    plural,
    titled,
    years,
)
from studies.outputs.works import overview_caption
from studies.questions.plan.choice import Choice
from studies.questions.plan.search import Candidate
from studies.questions.plan.telling import around, material_name, paste, situation
from studies.questions.plan.trials import NAME, Trial

MUCH_LOST = 0.1
"""Of a bar's section."""


def compared(choice: Choice) -> dict[str, Trial]:
    return ({NAME: choice.trial} if choice.candidate.times else {}) | {
        "no repair": choice.unrepaired
    }


def story(case: CheckedCase, choice: Choice, rules: Rules) -> Story:
    sampled, tables, plan = choice.sampled, choice.trial.case.tables, choice.candidate
    sections = []
    if len(choice.front) > 1 and sampled:
        text = "What a stricter or a looser limit would cost."
        sections.append(Section("Cost against risk", [text], "front"))
    if (unrepaired := choice.unrepaired.measures.sampled) and unrepaired.initiated.share:
        text = "Bands are 95 % confidence bounds."
        sections.append(Section("Probability of corrosion", [text], "probabilities"))
    if tables.rusting:
        sections.append(Section("Cracking and capacity", figure="damage"))
    sections += causes.sections(tables, "Under the plan, and without repair.")
    code = None if choice.status == "not_met" else paste(case, plan.table())
    is_rough = sampled and len(choice.front) > 2
    return Story(
        title=case.title,
        question=_question(case, choice, rules),
        answer=list(_findings(case, choice, rules)),
        table=_front(case, choice, rules),
        key="The other plans are for other limits, from a rougher search." * is_rough,
        figure="overview",
        caption=overview_caption({name: one.measures for name, one in compared(choice).items()}),
        rests_on=premises(choice.trial.case, sampled, _searched(case, choice, rules)),
        caveat=caveat(case, sampled),
        left_out=left_out(choice.trial.case),
        details=[
            *filter(None, [causes.lead(choice.unrepaired.evaluation)]),
            *_details(case, choice),
        ],
        sections=around(choice.trial, plan.table(), sections, code),
        display=case.display.alone(None),
        signed=tables.report,
        code=code,
    )


def _goal(choice: Choice, rules: Rules) -> str:
    if not choice.sampled:
        return f"{STATE_EVENTS[rules.state]} away at mean values"
    return f"the {risk_name(rules).lower()} at or under {percent(rules.limit)}"


def _question(case: CheckedCase, choice: Choice, rules: Rules) -> str:
    least = "for the least cost" if case.tables.costs else "with the fewest repairs"
    return (
        f"{situation(case.tables)} Which repairs keep {_goal(choice, rules)} for "
        f"{plural(case.tables.life, 'year')}, {least}?"
    )


def _searched(case: CheckedCase, choice: Choice, rules: Rules) -> Iterator[str]:
    if choice.tried:
        shown, depths = case.display.system.millimetres, choice.depths.values
        longest = f" and at most {rules.longest:g}" if rules.longest < float("inf") else ""
        yield (
            f"The search tried {choice.tried:,} schedules of rebuilds, {number(shown.of(depths[0]))} to "
            f"{shown.text(depths[-1])} beyond the cover and at least {rules.shortest:g}{longest} years apart."
        )


def risk_name(rules: Rules) -> str:
    if rules.state == "initiation":
        return RISK_NAMES[rules.criterion]
    kind = "Chance" if rules.criterion == "p_initiated" else "Peak risk"
    return f"{kind} of {STATE_NAMES[rules.state].lower()}"


def _work(case: CheckedCase, plan: Candidate) -> str:
    if not plan.times:
        return "no repair"
    return (
        f"{plural(len(plan.times), 'repair')} in year{'s' * (len(plan.times) > 1)} "
        f"{listed([f'{time:g}' for time in plan.times], 14)}, cut to "
        f"{case.display.system.millimetres.text(plan.beyond_cover_mm)} beyond the cover and rebuilt with "
        f"{material_name(plan.material)}"
    )


def _findings(case: CheckedCase, choice: Choice, rules: Rules) -> Iterator[str]:
    plan, goal, tables = choice.candidate, _goal(choice, rules), case.tables
    if choice.status == "not_met":
        yield f"No plan within the search bounds keeps {goal}."
        if choice.sampled:
            fresh = choice.fresh and choice.fresh.risk(rules).share
            again = f", and {percent(fresh)} on fresh draws" if fresh else ""
            yield f"The lowest risk reached is {percent(plan.risk)}{again}, with {_work(case, plan)}."
        yield _remedy(choice, rules)
        return
    if choice.status == "no_repair_needed":
        yield f"No repair is needed to keep {goal}."
    else:
        yield f"Make {_work(case, plan)}."
        account, alone = choice.trial.measures.whole_life.cost, choice.unrepaired
        text = "No plan that was tried needs fewer repairs"
        if account:
            area = for_the_area(tables, account.total)
            text = (
                f"At {money(tables, account.whole)} in today's money{area}, it is the cheapest that "
                "was found"
            )
        reached = f"the {risk_name(rules).lower()} is {percent(alone.risk(rules).share)}"
        yield f"{text}; without repair {reached if choice.sampled else 'that limit is passed'}."
    if fresh := choice.fresh:
        check, draws = fresh.risk(rules), fresh.case.tables.sampling.samples
        edge = ": within the limit, though the upper bound is not" * (check.high > rules.limit)
        yield (
            f"The {risk_name(rules).lower()} is {percent(plan.risk)}, and in a check on {draws:,} fresh "
            f"spots {percent(check.share)} (95 % bounds {bounds(check)}){edge}."
        )


def _details(case: CheckedCase, choice: Choice) -> Iterator[str]:
    best, system = choice.trial.measures, case.display.system
    if choice.status == "found":
        parts = [f"removes {system.removed.text(best.volume)} of concrete"]
        parts += [] if best.carbon is None else [f"embodies {system.carbon.text(best.carbon)}"]
        yield f"The plan {joined(parts)}."
    yield from _steel_lost(choice) if choice.status != "not_met" else ()
    yield from ["Years and costs count from today."] * bool(case.tables.existing)


def _remedy(choice: Choice, rules: Rules) -> str:
    today = choice.unrepaired.today(rules)
    if today > rules.limit and (rules.criterion == "p_initiated" or rules.state == "capacity"):
        chance = f", with a chance of {percent(today)}" * choice.sampled
        other = " Limit the peak risk from now on instead." * (rules.state != "capacity")
        return f"That has happened already{chance}, which no repair undoes.{other}"
    return "Allow shorter intervals or deeper repairs, add a better material, or raise the limit."


def _steel_lost(choice: Choice) -> Iterator[str]:
    if lost := choice.trial.steel_lost:
        yield f"By the end, {_loss(choice, lost)}."
    elif choice.trial.measures.at_mean.initiation is not None or choice.sampled:
        yield "How much steel is lost is not known: the case gives no corrosion current."


def _loss(choice: Choice, lost: Spread) -> str:
    worst = f" on average, and {percent(lost.p95)} or more in one place in twenty" * choice.sampled
    return f"the bars have lost {percent(lost.mean)} of their section{worst}"


def cautions(choice: Choice, rules: Rules) -> Iterator[str]:
    if choice.status != "no_repair_needed":
        yield from choice.depths.warnings(system_of(choice.trial.case.tables))
    if choice.status == "not_met":
        yield f"No plan within the search bounds keeps {_goal(choice, rules)}."
    elif (lost := choice.trial.steel_lost) and max(lost.mean, lost.p95) > MUCH_LOST:
        yield (
            f"Under this plan {_loss(choice, lost)} by the end, and no repair brings steel back. Check "
            "the strength, or limit initiation or capacity with --limit-state."
        )


def _front(case: CheckedCase, choice: Choice, rules: Rules) -> TextTable:
    tables, length, rows = case.tables, case.display.system.millimetres, []
    for plan in choice.front:
        mark = "Lowest risk" if choice.status == "not_met" else "Chosen"
        row = {
            "Plan": mark if plan == choice.candidate else "Another" if plan.times else "No repair"
        }
        row["Material"] = (plan.material or "original concrete") if plan.times else "–"
        if choice.sampled:
            row[risk_name(rules)] = percent(plan.risk)
        else:
            row["Within the limit"] = "no" if plan.risk else "yes"
        row["Repairs"] = number(len(plan.times))
        row["First (yr)"] = years(plan.times[0]) if plan.times else "–"
        row[titled("Beyond the cover", length)] = (
            number(length.of(plan.beyond_cover_mm)) if plan.times else "–"
        )
        rows.append(
            row
            | ({titled("Cost", cost_unit(tables)): cost(tables, plan.cost)} if tables.costs else {})
        )
    table = TextTable.of(rows, 2, "Plans, from the safest to the cheapest")
    return replace(table, marked=choice.front.index(choice.candidate))
