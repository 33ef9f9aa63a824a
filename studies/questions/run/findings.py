"""The answer of a run in which no strategy can be chosen by its cost: which protects best."""

from collections.abc import Iterator, Mapping
from math import inf

from studies.outputs.options import in_full
from studies.outputs.words import (
    at_most,
    bounds,
    capital,
    money,
    named,
    plural,
    years,
)
from studies.questions.run.answer import Answer
from studies.questions.run.ranking import Harm, Score, scores
from studies.solving.measures import Measures

LONGEST = 170
"""Characters of an option's description in the answer."""
_CHANCES = {
    "capacity": "the chance that it becomes too weak for its load",
    "damage": "the share of the area that needs a patch",
    "start": "the chance that corrosion starts",
    "peak": "the peak risk",
}
_EVENTS = {
    "capacity": ("it becomes too weak for its load", "it stays strong enough for its load"),
    "damage": ("damage shows", "no damage shows"),
    "start": ("corrosion starts", "corrosion does not start"),
}


def described(answer: Answer, name: str) -> str:
    text = in_full(answer.case, name)
    return f'"{name}"' + f" ({text})" * (len(text) <= LONGEST)


def findings(answer: Answer) -> Iterator[str]:
    best, *others = answer.ranking
    one, found = answer.measures[best], scores(answer.measures, answer.damage_leads)
    rivals = {name: harm for name in others if (harm := _first_gap(found[best], found[name]))}
    if rivals:
        rival, harm = next(iter(rivals.items()))
        tied = [name for name in others if name not in rivals]
        alike = f"{named(tied)} {'do' if tied[1:] else 'does'} about as well; " if tied else ""
        outcome = _outcome(answer, found[best], harm)
        yield f"The best protection is {described(answer, best)}: {outcome}."
        theirs = _told(answer, harm, found[rival][harm], brief=True)
        if found[rival][harm].value < found[best][harm].value:  # it loses narrowly in a graver harm
            theirs = _outcome(answer, found[rival], harm)
        yield capital(f'{alike}under the next best, "{rival}", {theirs}.')
    else:
        outcome = _outcome(answer, found[best], next(h for h in found[best] if h != "capacity"))
        alike = f"the options do about equally well: under {described(answer, best)}, "
        yield f"{capital(alike * bool(others) + outcome)}."
        yield from () if others else _timing(answer, one)
    yield from _check(answer)
    if others and not one.design_check:
        yield _price(answer, best)
    elif one.cost and not (others or one.design_check):
        yield f"The whole cost is {money(answer.case.tables, one.cost)} in today's money."


def _first_gap(ours: Mapping[Harm, Score], theirs: Mapping[Harm, Score]) -> Harm | None:
    """The gravest harm in which two strategies clearly differ."""
    gaps = (h for h in ours if theirs[h].value > ours[h].close or ours[h].value > theirs[h].close)
    return next(gaps, None)


def _outcome(answer: Answer, own: Mapping[Harm, Score], telling: Harm) -> str:
    """With each harm that is graver than the one that tells the options apart."""
    graver = list(own)[: list(own).index(telling)]
    parts = [_told(answer, harm, own[harm], brief=True) for harm in graver]
    return "; ".join([*parts, _told(answer, telling, own[telling])])


def _told(answer: Answer, harm: Harm, score: Score, brief: bool = False) -> str:
    span = plural(answer.case.tables.life, "year")
    if harm == "years":
        if score.value < 0.005:
            return f"the steel rusts for next to none of the {span}"
        return (
            f"the steel rusts for {years(score.value)} of the "
            f"{span}{', on average' * bool(answer.sampled)}"
        )
    if chance := score.chance:
        what = _CHANCES[harm] + f" within {span}" * (not brief and harm != "peak")
        doubt = f" (95 % bounds {bounds(chance)})" * (bool(chance.share) and not brief)
        return f"{what} is {at_most(chance)}{doubt}"
    happens, never = _EVENTS[harm]
    if score.value == -inf:
        return f"{never} in {span}"
    return f"{happens} after {years(-score.value)} years" if score.value else f"{happens} at once"


def weakness(one: Measures) -> str:
    """To follow a sentence, where there is a load."""
    if (weak := one.limit_states.get("capacity")) and weak.reached:
        return f"; {_CHANCES['capacity']} is {at_most(weak.reached)}"
    return (
        f"; {_EVENTS['capacity'][0]} after {years(weak.at_mean)} years"
        if weak and weak.at_mean is not None
        else ""
    )


def other_view(answer: Answer) -> Iterator[str]:
    """An option that waits for corrosion may still leave the steel far less time to rust."""
    times = {name: one.whole_life.corroding_years for name, one in answer.measures.items()}
    least, best = min(answer.ranking, key=lambda name: times[name]), answer.ranking[0]
    if times[least] < 0.5 * times[best] - 0.1:
        shown = [years(round(times[name], 1)) for name in (least, best)]
        yield (
            f'What counts as best. By how long the steel rusts, "{least}" is better: {shown[0]} years, '
            f'against {shown[1]} under "{best}".'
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
