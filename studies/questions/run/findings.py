"""The answer of a run in which no strategy can be chosen by its cost: which protects best."""

from collections.abc import Iterator
from typing import NamedTuple

from sampling.estimates import Chance
from studies.outputs.options import in_full
from studies.outputs.words import (
    STATE_EVENTS,
    bounds,
    capital,
    money,
    named,
    percent,
    plural,
    years,
)
from studies.questions.run.answer import Answer
from studies.questions.run.ranking import scores
from studies.solving.measures import Measures

LONGEST = 170
"""Characters of an option's description in the answer."""


def described(answer: Answer, name: str) -> str:
    text = in_full(answer.case, name)
    return f'"{name}"' + f" ({text})" * (len(text) <= LONGEST)


class Told(NamedTuple):
    """One score of the ranking: as a clause, and as a figure alone."""

    clause: str
    figure: str


def findings(answer: Answer) -> Iterator[str]:
    best, *others = answer.ranking
    one = answer.measures[best]
    outcome = _told(answer, one)[0].clause + _later_states(one)
    if not others:
        yield f"{capital(outcome)}."
        yield from _timing(answer, one)
    elif len(tied := _tied(answer)) == len(others):
        yield f"The options do about equally well: under {described(answer, best)}, {outcome}."
    else:
        harm = "Damage" if answer.damage_leads and one.whole_life.damaged else "Corrosion"
        yield f"{harm} is best kept off by {described(answer, best)}: {outcome}."
        yield _margin(answer, tied)
    yield from _check(answer)
    if others and not one.design_check:
        yield _price(answer, best)
    elif one.cost and not (others or one.design_check):
        yield f"The whole cost is {money(answer.case.tables, one.cost)} in today's money."


def _told(answer: Answer, one: Measures) -> list[Told]:
    """In the order of `scores`."""
    life, sampled, span = one.whole_life, one.sampled, plural(answer.case.tables.life, "year")

    def of_chance(what: str, chance: Chance) -> Told:
        if not chance.share:
            return Told(f"{what} is under {percent(chance.high)}", f"under {percent(chance.high)}")
        return Told(
            f"{what} is {percent(chance.share)} (95 % bounds {bounds(chance)})",
            percent(chance.share),
        )

    def of_time(what: str, time: float | None) -> Told:
        if time is None:
            return Told(f"no {what} in {span}", "none in that time")
        when = f"after {years(time)} years" if time else "at once"
        return Told(f"{what} {when}", when)

    time = f"{years(life.corroding_years)} years"
    corroding = Told(
        f"over {span} the steel rusts for {time}{', on average' * bool(sampled)}", time
    )
    if life.corroding_years < 0.005:
        corroding = Told(
            f"over {span} the steel {'hardly rusts' if life.corroding_years else 'does not rust'}",
            "next to none",
        )
    if answer.damage_leads and life.damaged and sampled:
        return [
            of_chance(f"the share of the area that needs a patch within {span}", life.damaged),
            corroding,
        ]
    if answer.damage_leads:
        return [of_time("damage shows", one.at_mean.damage), corroding][not life.damaged :]
    if sampled:
        started = of_chance(f"the chance that corrosion starts within {span}", sampled.initiated)
        return [started, of_chance("the peak risk", sampled.peak_exceeded)]
    return [of_time("corrosion starts", one.at_mean.initiation), corroding]


def _later_states(one: Measures) -> str:
    states = [(state, life.reached) for state, life in one.limit_states.items() if life.reached][1:]
    return "".join(
        f"; the chance of {STATE_EVENTS[state]} is {percent(of.share)}" for state, of in states
    )


def _tied(answer: Answer) -> list[str]:
    """The others that cannot be told from the best by any score."""
    best, *others = (scores(answer.measures[name], answer.damage_leads) for name in answer.ranking)
    return [
        name
        for name, own in zip(answer.ranking[1:], others, strict=True)
        if all(
            theirs.value <= ours.close and ours.value <= theirs.close
            for ours, theirs in zip(best, own, strict=True)
        )
    ]


def _margin(answer: Answer, tied: list[str]) -> str:
    best, rival = answer.ranking[0], next(name for name in answer.ranking[1:] if name not in tied)
    ours, theirs = (scores(answer.measures[name], answer.damage_leads) for name in (best, rival))
    own, other = (_told(answer, answer.measures[name]) for name in (best, rival))
    alike = f"{named(tied)} {'do' if tied[1:] else 'does'} about as well; " if tied else ""
    if theirs[0].value > ours[0].close:
        said = (
            other[0].clause
            if _later_states(answer.measures[best])
            else f"that is {other[0].figure}"
        )
        return capital(f'{alike}under the next best, "{rival}", {said}.')
    return capital(
        f'{alike}"{rival}" is as good in that, but under it {other[-1].clause}, against {own[-1].figure}.'
    )


def other_view(answer: Answer) -> Iterator[str]:
    """An option that waits for corrosion may still leave the steel far less time to rust."""
    times = {name: one.whole_life.corroding_years for name, one in answer.measures.items()}
    least, best = min(answer.ranking, key=lambda name: times[name]), answer.ranking[0]
    if times[least] < 0.5 * times[best] - 0.1:
        shown = [f"{years(round(times[name], 1))}" for name in (least, best)]
        yield (
            f'The ranking is by the first sign of harm. "{least}" lets it start more readily, but '
            "cuts it short: its steel rusts for "
            f'{shown[0]} years on average, against {shown[1]} under "{best}".'
        )


def _timing(answer: Answer, one: Measures) -> Iterator[str]:
    if not (sampled := one.sampled) or answer.damage_leads:
        return
    parts = [
        f"in {share} of the area " + (f"after {years(time)} years" if time else "from the first")
        for share, time in (
            ("a twentieth", sampled.initiation.p05),
            ("half", sampled.initiation.p50),
        )
        if time is not None
    ]
    if parts:
        yield f"It has started {', and '.join(parts)}."


def _check(answer: Answer) -> Iterator[str]:
    found = {n: check.passes for n in answer.ranking if (check := answer.measures[n].design_check)}
    if found:
        passing = [name for name, passes in found.items() if passes]
        verdict = f"only {named(passing)} pass{'es' * (len(passing) == 1)}"
        if len(found) == 1 or len(passing) in (0, len(found)):
            subject = "the design" if len(found) == 1 else "every option"
            verdict = f"{subject} {'passes' if passing else 'fails'}"
        yield f"In the design code's check with partial factors, {verdict}."


def _price(answer: Answer, best: str) -> str:
    case, measures = answer.case.tables, answer.measures
    if not case.costs:
        return (
            "No prices were given, so this says what protects best, and not whether that is worth "
            "its cost."
        )
    cheapest = min(answer.ranking, key=lambda name: measures[name].cost or 0.0)
    own, least = (measures[name].cost or 0.0 for name in (best, cheapest))
    if cheapest == best:
        return f"It is also the cheapest, at {money(case, own)} in today's money."
    return (
        f'It costs {money(case, own - least)} more than "{cheapest}"; damage has neither a price nor a '
        "limit here, so whether that is worth it is for the owner to judge."
    )
