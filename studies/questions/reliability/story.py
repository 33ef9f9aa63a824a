"""The report of a reliability study."""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil, inf

from scipy.special import ndtr

from studies.inputs.case.names import plain_name
from studies.inputs.display import Display
from studies.outputs import options
from studies.outputs.causes import agent
from studies.outputs.omissions import left_out
from studies.outputs.premises import premises
from studies.outputs.report.appendices import appendices
from studies.outputs.report.story import Section, Story, TextTable
from studies.outputs.words import (
    STATE_EVENTS,
    Number,
    bounds,
    capital,
    joined,
    named,
    number,
    percent,
    plural,
    titled,
)
from studies.questions.reliability import evidence
from studies.questions.reliability.answer import Answer
from studies.questions.reliability.finding import Finding

METHODS = {
    "form": "FORM takes the limit state as flat at each design point.",
    "sorm": "SORM corrects FORM for the curvatures at each design point, after Breitung.",
    "importance": "Importance sampling draws around every design point, and assumes no shape.",
}


def story(answer: Answer) -> Story:
    case, lines, names = answer.case, answer.lines, list(answer.strategies)
    ranking = sorted(names, key=lambda name: _rank(answer, answer.strategies[name]))
    sections = list(options.sections(case, names))
    if lines:
        sections.append(
            Section(
                f"Against the {plain_name(answer.axes[0].key)}", (), "grid", evidence.grid(answer)
            )
        )
    methods = dict.fromkeys(METHODS[one.method] for one in answer.strategies.values())
    sections += [
        *evidence.design_points(answer),
        *appendices(case, False, evidence.checks(answer), f"β = −Φ⁻¹(p). {' '.join(methods)}"),
    ]
    return Story(
        title=case.title,
        question=_question(answer),
        answer=list(_findings(answer, ranking)),
        table=_table(answer, ranking),
        key="",
        figure="reliability",
        caption="β over time. Dots are the answers; bars are a separate check by simulation.",
        rests_on=premises(
            case,
            True,
            _rests_on(answer, ranking[0]),
            names,
            varied=[axis.key for axis in answer.axes] if lines else (),
        ),
        left_out=left_out(case, names),
        details=[
            f'"{name}" can fail in {len(one.index.ways)} ways, which are counted together.'
            for name, one in answer.strategies.items()
            if one.index and len(one.index.ways) > 1
        ],
        sections=sections,
        display=case.display,
        signed=case.tables.report,
    )


def _rank(answer: Answer, one: Finding) -> tuple[float, float]:
    if not one.index:
        return inf, inf
    lasts = inf if one.time is None else one.time
    return -lasts if answer.target is not None else 0.0, -one.index.beta


def _question(answer: Answer) -> str:
    event, life = STATE_EVENTS[answer.question.state], answer.case.tables.life
    opening = f"{capital(agent(answer.case.tables, 'make'))} the steel in concrete rust."
    if answer.target is not None:
        cover = f", and what cover holds it for {plural(life, 'year')}" * (
            not answer.case.tables.existing
        )
        limit = percent(float(ndtr(-answer.target)))
        return (
            f"{opening} For how long does the chance of {event} stay under "
            f"{limit} (a reliability index β of {answer.target:g}){cover}?"
        )
    time = next((one.time for one in answer.strategies.values() if one.time is not None), life)
    when = "by" if answer.question.ever else "in"
    return f"{opening} How likely is {event} {when} year {time:g}?"


def _outcome(answer: Answer, one: Finding) -> str:
    target, index, life = answer.target, one.index, plural(answer.case.tables.life, "year")
    if index is None:
        return "no answer could be found, for the reason in the warnings"
    if target is None:
        return (
            f"the chance is {percent(index.probability)}, which is a reliability index β of "
            f"{index.beta:z.2f}"
        )
    if one.time is None:
        return f"β stays above {target:g} for all {life}, with {index.beta:z.2f} at its least"
    if not one.time:
        return f"β is under {target:g} from the start"
    return f"β falls to {target:g} after {one.time:.3g} years, so inspect it by then"


def least_cover(display: Display, one: Finding) -> Number | None:
    """Rounded up."""
    if one.least_cover_mm is None:
        return None
    steps = 100 if display.system.name == "US" else 10
    return number(ceil(steps * display.system.millimetres.of(one.least_cover_mm)) / steps, "g")


def _findings(answer: Answer, ranking: list[str]) -> Iterator[str]:
    best, display = answer.strategies[ranking[0]], answer.case.display
    text = capital(_outcome(answer, best))
    alike = [
        name
        for name in ranking
        if _outcome(answer, answer.strategies[name]) == _outcome(answer, best)
    ]
    if ranking[1:] and best.index:
        subject = (
            f"{named(alike)} are the most reliable"
            if alike[1:]
            else f'The most reliable option is "{alike[0]}"'
        )
        text = f"{subject}: {_outcome(answer, best)}"
    if cover := least_cover(display, best):
        strategy = answer.case.tables.strategies[ranking[0]]
        more = " or more" * (
            strategy.kind == "none" and not strategy.works
        )  # else a cut may fall short
        text += (
            f"; a mean cover of {cover} {display.system.length}{more} holds the target to the end"
        )
        text += f' under "{ranking[0]}"' * (len(alike) > 1)
    yield f"{text}."
    for name in [name for name in ranking if name not in alike][:1] if best.index else ():
        yield f'Under the next best, "{name}", {_outcome(answer, answer.strategies[name])}.'
    if best.index:
        where = f' of "{ranking[0]}"' * (len(ranking) > 1)
        yield (
            f"A separate check{where} by simulation gives a chance of {percent(best.checked.share)} "
            f"(95 % bounds {bounds(best.checked)})."
        )


def _table(answer: Answer, ranking: list[str]) -> TextTable:
    rows, display = [], answer.case.display
    for name in ranking:
        one = answer.strategies[name]
        row = {"Option": name, "What is done": options.in_short(answer.case, name)}
        if answer.target is not None and one.index:
            row[f"Years to β = {answer.target:g}"] = (
                "not by the end" if one.time is None else number(one.time)
            )
        if answer.target is None or not (one.index and one.time):
            row["β"] = number(one.index.beta, "z.2f") if one.index else "not found"
            row["Chance"] = percent(one.index.probability) if one.index else "–"
        row[titled("Mean cover needed", display.system.length)] = least_cover(display, one) or "–"
        rows.append(row)
    table = TextTable.of(rows, 2, "The options, most reliable first" if rows[1:] else "The result")
    return replace(table, marked=0 if rows[1:] and answer.strategies[ranking[0]].index else None)


def _rests_on(answer: Answer, best: str) -> Iterator[str]:
    if index := answer.strategies[best].index:
        inputs = sorted(index.ways[0].design_point, key=lambda one: -one.importance)[:2]
        parts = [f"the {plain_name(one.key)} ({100 * one.importance:.0f} %)" for one in inputs]
        yield f"The doubt comes most from {joined(parts)}."
        if index.by_spot:
            cracked, sound = percent(index.by_spot["cracked"]), percent(index.by_spot["sound"])
            yield f"The chance is {cracked} on a crack and {sound} in sound concrete, and counts both."
    case = answer.case.tables
    if (
        case.existing
        and answer.question.ever
        and any(case.strategies[n].has_works for n in answer.strategies)
    ):
        yield (
            "What has happened before today counts here, also where a work then renews the steel. So "
            "this is not the life after a work."
        )
