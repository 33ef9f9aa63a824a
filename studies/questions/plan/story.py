"""The report of a plan."""

from collections.abc import Iterator, Mapping
from itertools import count
from typing import Any

from repair.scheduling import Rules
from sampling.estimates import Spread
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.writing import toml_text
from studies.outputs.premises import with_premises
from studies.outputs.report.accuracy import accuracy_section
from studies.outputs.report.inputs import inputs_section
from studies.outputs.report.models import models_section
from studies.outputs.report.sheets import files_sections
from studies.outputs.report.story import Section, Story, TextTable
from studies.outputs.words import (
    RISK_NAMES,
    STATE_NAMES,
    amount,
    cost_unit,
    joined,
    listed,
    money,
    percent,
    plural,
)
from studies.questions.plan.choice import Choice
from studies.questions.plan.search import Candidate
from studies.questions.plan.trials import NAME, Trial

MUCH_LOST = 0.1
"""Of a bar's section."""


def paste(case: CheckedCase, table: Mapping[str, Any], stem: str = NAME) -> str:
    """The strategy's table, under a name that the case does not have yet."""
    names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    name = next(name for name in names if name not in case.tables.strategies)
    return toml_text({"strategies": {name: table}})


def story(case: CheckedCase, choice: Choice, rules: Rules) -> Story:
    sampled, tables = choice.sampled, choice.trial.case.tables
    depths = choice.depths.values
    sections = [
        Section("Chloride at the steel", ["Without repair, and under the plan."], "chloride"),
        *appendices(choice.trial),
    ]
    if tables.rusting:
        sections.insert(0, Section("Cracking and capacity", figure="damage"))
    if sampled:
        sections[:0] = [
            Section(
                "Cost against risk", ["What a stricter or a looser limit would cost."], "front"
            ),
            Section(
                "Probability of corrosion", ["Bands are 95 % confidence bounds."], "probabilities"
            ),
        ]
    longest = f" and at most {rules.longest:g}" if rules.longest < float("inf") else ""
    key = (
        f"The search tried {choice.tried} schedules, with repairs {depths[0]:g} to {depths[-1]:g} mm "
        f"beyond the cover and at least {rules.shortest:g}{longest} years apart."
        + sampled
        * " The other plans in the table come from a rougher search, as a guide."
    )
    code = None if choice.status == "not_met" else paste(case, choice.candidate.table())
    findings = with_premises(_findings(case, choice, rules), choice.trial.case, sampled)
    findings += ["Years and costs count from today."] * bool(tables.existing)
    table = _front(case, choice, rules) if sampled and choice.tried else None
    return Story(case.title, findings, table, key if choice.tried else "", sections, code)


def appendices(trial: Trial) -> list[Section]:
    case, measures = trial.case, {trial.evaluation.strategy: trial.measures}
    return [
        *files_sections(case),
        inputs_section(case),
        models_section(case, trial.measures.sampled is not None),
        accuracy_section(case.tables, measures),
    ]


def risk_name(rules: Rules) -> str:
    if rules.state == "initiation":
        return RISK_NAMES[rules.criterion]
    kind = "Chance" if rules.criterion == "p_initiated" else "Peak risk"
    return f"{kind} of {STATE_NAMES[rules.state].lower()}"


def material_name(material: str | None) -> str:
    return "the original concrete" if material is None else f'"{material}"'


def _work(plan: Candidate) -> str:
    if not plan.times:
        return "no repair"
    return (
        f"{plural(len(plan.times), 'repair')} in year{'s' * (len(plan.times) > 1)} "
        f"{listed([f'{time:g}' for time in plan.times], 14)}, to {plan.beyond_cover_mm:g} mm beyond "
        f"the cover, with {material_name(plan.material)}"
    )


def _findings(case: CheckedCase, choice: Choice, rules: Rules) -> Iterator[str]:
    plan, risk = choice.candidate, risk_name(rules).lower()
    goal = f"the {risk} at or under {percent(rules.limit)}"
    if not choice.sampled:
        goal = f"{STATE_NAMES[rules.state].lower()} away at mean values"
    if choice.status == "not_met":
        yield f"No plan within the search bounds keeps {goal}."
        if choice.sampled:
            fresh = choice.fresh and choice.fresh.risk(rules).share
            again = f", and {percent(fresh)} on fresh draws" if fresh else ""
            yield f"The lowest risk reached is {percent(plan.risk)}{again}, with {_work(plan)}."
        yield _remedy(choice, rules)
        return
    best = choice.trial.measures
    if choice.status == "no_repair_needed":
        yield f"No repair is needed to keep {goal}."
    else:
        kind = "cheapest plan" if case.tables.costs else "plan with the fewest repairs"
        yield f"The {kind} that keeps {goal} has {_work(plan)}."
        parts = [f"removes {amount(best.volume)} m³ of concrete a m²"]
        if best.cost is not None:
            parts.insert(0, f"has a present cost of {money(case.tables, best.cost)}")
        if best.carbon is not None:
            parts.append(f"embodies {amount(best.carbon)} kg CO₂e a m²")
        yield f"It {joined(parts)}."
    yield from _steel_lost(choice)
    if fresh := choice.fresh:
        check, draws = fresh.risk(rules), fresh.case.tables.sampling.samples
        yield (
            f"The {risk} is {percent(plan.risk)}. On {draws:,} fresh draws it is "
            f"{percent(check.share)} (95 % bounds {percent(check.low)} to "
            f"{percent(check.high)})."
            + (check.high > rules.limit)
            * " Both are within the limit, though the upper bound is not."
        )


def _remedy(choice: Choice, rules: Rules) -> str:
    today = choice.unrepaired.today(rules)
    if today > rules.limit and (rules.criterion == "p_initiated" or rules.state == "capacity"):
        chance = f", with a chance of {percent(today)}" * choice.sampled
        other = " To limit the risk from now on, use --criterion p_exceeded." * (
            rules.state != "capacity"
        )
        return f"It is past that limit state already{chance}, which no repair undoes.{other}"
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
        yield from choice.depths.warnings()
    if choice.status == "not_met":
        yield f"No plan within the search bounds keeps {rules.criterion} at or under {rules.limit:g}."
    elif (lost := choice.trial.steel_lost) and max(lost.mean, lost.p95) > MUCH_LOST:
        yield (
            f"Under this plan {_loss(choice, lost)} by the end, and no repair brings steel back. Check "
            "the strength, or limit initiation or capacity with --limit-state."
        )


def _front(case: CheckedCase, choice: Choice, rules: Rules) -> TextTable:
    priced = case.tables.costs is not None
    header = [
        "",
        risk_name(rules),
        "Repairs",
        "First, yr",
        "Beyond cover, mm",
        "Material",
    ]
    mark = "lowest risk" if choice.status == "not_met" else "chosen"
    rows = [
        [
            mark * (plan == choice.candidate),
            percent(plan.risk),
            str(len(plan.times)),
            *(
                (f"{plan.times[0]:g}", f"{plan.beyond_cover_mm:g}", plan.material or "concrete")
                if plan.times
                else "–––"
            ),
            *[amount(plan.cost)] * priced,
        ]
        for plan in choice.front
    ]
    return TextTable(header + [f"Cost, {cost_unit(case.tables)}"] * priced, rows)
