"""The recommended strategy and its margin, in plain words."""

from collections.abc import Callable, Iterator

from studies.inputs.case.tables import CaseTables
from studies.outputs.words import at_most, cost, for_the_area, joined, money, named, percent
from studies.outputs.works import breaches_in_words, limits_in_words
from studies.questions.run.answer import Answer
from studies.questions.run.findings import described, weakness
from studies.questions.run.margin import HIGHEST_FACTOR, HIGHEST_RATE, Margin, Switches
from studies.solving.decision import checks


def findings(answer: Answer) -> Iterator[str]:
    """Where there can be a choice by cost."""
    case, measures, best = answer.case.tables, answer.measures, answer.ranking[0]
    found = {name: checks(case, one) for name, one in measures.items()}
    if answer.recommended is None:
        yield f"No option keeps {limits_in_words(found[best])}, so none is recommended."
        yield (
            f"The nearest is {described(answer, best)}, with {breaches_in_words(found[best])}, for "
            f"{money(case, measures[best].cost or 0.0)} in today's money."
        )
        yield "Look at deeper, earlier or further works, or accept a wider limit."
        return
    yield _choice(answer, best)
    if margin := answer.margin:
        yield _saving(case, margin, bool(answer.sampled), bool(found[best]))
    elif len(measures) > 1:
        yield f"No other option keeps {limits_in_words(found[best])}."
    own = measures[best].cost or 0.0
    cheaper = [
        n for n in answer.ranking if n not in answer.ranked and (measures[n].cost or 0) < own
    ]
    if cheaper:
        least = min(cheaper, key=lambda name: sum(check.excess for check in found[name]))
        verbs = ("cost", "have", " or more") if cheaper[1:] else ("costs", "has", "")
        yield (
            f"{named(cheaper)} {verbs[0]} less, but {verbs[1]} "
            f"{breaches_in_words(found[least])}{verbs[2] * (len(found[least]) == 1)}."
        )


def _choice(answer: Answer, name: str) -> str:
    case, life = answer.case.tables, answer.measures[name].whole_life
    assert life.cost
    area = for_the_area(case, life.cost.total)
    whole = f"{money(case, life.cost.whole)} in today's money{area}"
    if answer.sampled and life.damaged:
        whole += f", with {at_most(life.damaged)} of the area {'patched' if case.patching else 'damaged'}"
    whole += weakness(answer.measures[name])
    if len(answer.measures) == 1:
        within = " That is within the limits." * bool(case.decision)
        return f"The only option given, {described(answer, name)}, costs {whole}.{within}"
    return (
        f"Choose {described(answer, name)}{'' if answer.sampled else ', at mean values'}: it costs "
        f"{whole}."
    )


def _saving(case: CaseTables, margin: Margin, sampled: bool, limited: bool) -> str:
    rival = "next cheapest" + " within the limits" * limited
    text = f'That is {money(case, margin.saving)} less than the {rival}, "{margin.next_best}"'
    low, high = margin.saving - margin.error, margin.saving + margin.error
    if sampled and cost(case, low) != cost(case, high):
        text += f" (95 % bounds {cost(case, low)} to {cost(case, high)})"
    return text + (", which is too close to call." if low <= 0 else ".")


def switches(case: CaseTables, margin: Margin) -> str:
    rates = f"from 0 to {percent(HIGHEST_RATE)}"
    text = _switch("discount rate", margin.discount_rate, percent, rates)
    if case.costs and case.costs.discount_rate.distribution:
        text += " That is for a rate with no scatter."
    if prices := margin.patching_price:
        span = f"up to {HIGHEST_FACTOR:g} times that"
        text += " " + _switch("price of a patch", prices, lambda price: money(case, price), span)
    return text


def _switch(what: str, found: Switches, shown: Callable[[float], str], span: str) -> str:
    sides = (("below", found.below), ("above", found.above))
    parts = [f'"{one.strategy}" {side} {shown(one.value)}' for side, one in sides if one]
    change = f"the choice would be {joined(parts)}" if parts else f"none {span} changes the choice"
    return f"The {what} is {shown(found.own)}; {change}."
