"""The report of a surface study."""

from collections.abc import Iterator
from dataclasses import replace

from studies.inputs.display import System
from studies.outputs import options
from studies.outputs.causes import agent
from studies.outputs.omissions import left_out
from studies.outputs.premises import premises
from studies.outputs.report.appendices import appendices
from studies.outputs.report.story import Section, Story, TextTable
from studies.outputs.words import (
    amount,
    capital,
    currency,
    joined,
    percent,
    plural,
    rounded,
    titled,
    total,
    years,
)
from studies.questions.surface import evidence, grades
from studies.questions.surface.answer import Answer

WORKS = {
    "fill": "has its cracks filled",
    "rebuild": "has its cover rebuilt",
    "replace": "is replaced",
}


def ranking(answer: Answer) -> list[str]:
    return sorted(answer.options, key=lambda name: answer.options[name].cost)


def story(answer: Answer) -> Story:
    case, surface, chooses = answer.fleet.case, answer.fleet.surface, bool(answer.options)
    system = case.display.system
    state = "Corroded and cracked are mean shares of a member's bars. " + grades.key(
        surface.grades, system
    )
    typical = f"Crack width in year {years(answer.fleet.report_at[0])}. Bars run up the page."
    sections = [
        *options.sections(case),
        *[Section("Damage without maintenance", [state], "damage", evidence.states(answer))]
        * chooses,
        *evidence.weighting(answer),
        Section("Typical members", [typical], "maps"),
        *evidence.maintenance(answer),
        *appendices(case, False, evidence.checks(answer)),
    ]
    members = plural(surface.members, "member")
    question = (
        f"{capital(agent(case.tables, 'make'))} the steel in concrete rust, and the rust cracks it. "
        f"How much of the {members} is "
        "damaged"
    )
    unpriced = ["the cost of leaving damage unrepaired"] * chooses
    return Story(
        title=case.title,
        question=question + (", and which maintenance costs least?" if chooses else "?"),
        answer=[*(_choice(answer) if chooses else _state(answer)), *grades.verdict(answer)],
        table=_options(answer) if chooses else evidence.states(answer),
        key=_options_key(answer, system) if chooses else state,
        figure="overview" if chooses else "damage",
        caption="Each option's fees by grade, beside the share of the bars under a crack."
        if chooses
        else "Damage over time, without maintenance.",
        rests_on=premises(case, True, _rests_on(answer), fields=True),
        left_out=left_out(case, more=unpriced),
        details=list(evidence.details(answer, system)),
        sections=sections,
        display=case.display,
        signed=case.tables.report,
    )


def _rests_on(answer: Answer) -> Iterator[str]:
    fleet, case = answer.fleet, answer.fleet.case.tables
    if care := fleet.surface.maintenance:
        fees = [
            f"{total(case, one.fee.value)} for grade {grade}"
            for grade, one in care.restorations.items()
        ]
        yield f"The fee for one member: {joined(fees)}."
        yield (f"{fleet.followed:,} members were simulated through each option.")
    else:
        yield f"{case.sampling.samples:,} members were simulated."
    if answer.is_updated:
        yield (
            "Simulated members are weighted to give the grades that were counted. Within a grade they "
            "go on as the inputs say, and a new member ages as the one that it replaces."
        )


def _state(answer: Answer) -> Iterator[str]:
    curves, time = answer.curves, answer.fleet.report_at[-1]
    row, worst = curves.row(time), list(curves.grades)[-1]
    doubt = percent(evidence.cracked_error(answer, row)).removesuffix(" %")
    yield (
        f"In year {years(time)}, {percent(curves.corroded.share[row])} of the steel is rusting, and "
        f"{percent(curves.cracked.share[row])} lies under a crack (95 % bounds ± {doubt})."
    )
    yield (
        f"{percent(curves.cracked.chance[row])} of the members then have a crack, and "
        f"{percent(curves.grades[worst][row])} are in the worst grade, {worst}."
    )


def _cracked(answer: Answer, name: str) -> float:
    curves = answer.options[name].curves
    return float(curves.cracked.share[curves.row(answer.fleet.case.tables.life)])


def _choice(answer: Answer) -> Iterator[str]:
    case, (best, *others) = answer.fleet.case.tables, ranking(answer)
    fee = answer.options[best].cost
    text = f'The lowest fees are those of "{best}" ({_rounds(answer, best)}): {total(case, fee)}'
    for name in others[:1]:
        text += f', which is {total(case, answer.options[name].cost - fee)} less than the next, "{name}"'
        gaps = answer.options[name].by_member - answer.options[best].by_member
        low, high = answer.followed.bounds(gaps)
        text += f" (95 % bounds {rounded(low)} to {rounded(high)})" * (low < high)
        text += ": too close to call" * (low <= 0)
    yield f"{text}."
    shares = [_cracked(answer, name) for name in others]
    span = " to ".join(dict.fromkeys(percent(end(shares)) for end in (min, max))) if shares else ""
    yield (
        f"It leaves {percent(_cracked(answer, best))} of the bars under a crack in year "
        f"{years(case.life)}{f', against {span} otherwise' * bool(span)}."
    )


def _rounds(answer: Answer, name: str) -> str:
    care = answer.fleet.surface.maintenance
    assert care
    parts = [
        f"{', '.join(one.grades)} in year {years(one.time.value)}" for one in care.options[name]
    ]
    return f"restore {'; '.join(parts)}" if parts else "restore nothing"


def _options(answer: Answer) -> TextTable:
    rows = [
        {
            "Option": name,
            "What is done, by grade": capital(_rounds(answer, name)),
            titled("Fees", currency(answer.fleet.case.tables)): amount(answer.options[name].cost),
            "Bars cracked at the end": percent(_cracked(answer, name)),
        }
        for name in ranking(answer)
    ]
    return replace(TextTable.of(rows, 2, "The options, cheapest first"), marked=0)


def _options_key(answer: Answer, system: System) -> str:
    surface = answer.fleet.surface
    assert surface.maintenance
    works = [
        f"{grade} {WORKS[one.work]}" for grade, one in surface.maintenance.restorations.items()
    ]
    text = (
        f"{grades.key(surface.maintenance_grades, system)} When restored, a member of grade "
        f"{joined(works)}."
    )
    if answer.inspection and answer.inspection.grades and surface.maintenance.grades:
        grade = grades.telling_grade(answer)[0]
        meaning = grades.meanings(surface.grades, system)[grade]
        text += f" The inspection has grades of its own, of which {grade} is {meaning}."
    valued_at = next(iter(answer.options.values())).valued_at
    return f"{text} Fees are discounted to year {years(valued_at)}: later ones count less."
