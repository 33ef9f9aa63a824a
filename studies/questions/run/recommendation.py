"""The recommended strategy and its margin, in plain words."""

from collections.abc import Callable, Iterator

from studies.inputs.case.tables import CaseTables
from studies.outputs.words import amount, joined, money, percent, plural, total
from studies.outputs.works import breaches_in_words, limits_in_words, works_in_words
from studies.questions.run.answer import Answer
from studies.questions.run.margin import HIGHEST_FACTOR, HIGHEST_RATE, Margin, Switches
from studies.solving.decision import can_choose, checks

MOST_NAMED = 4


def findings(answer: Answer) -> Iterator[str]:
    case, measures = answer.case.tables, answer.measures
    found = {name: checks(case, one) for name, one in measures.items()}
    limits = next(iter(found.values()))
    if not can_choose(answer.case):
        if case.costs and len(measures) > 1 and answer.damage_leads:
            yield (
                "No strategy is recommended: damage has neither a price nor a limit, so doing nothing "
                "would always be cheapest. Give [patching] with its price, or [decision]."
            )
    elif (name := answer.recommended) is None:
        nearest = min(found, key=lambda n: sum(c.excess for c in found[n]))
        yield (
            f"No strategy keeps {limits_in_words(limits)}, so none is recommended. The nearest is "
            f'"{nearest}", with {breaches_in_words(found[nearest])}.'
        )
    else:
        yield _choice(answer, name, f" that keeps {limits_in_words(limits)}" if limits else "")
        cheaper = [
            f'"{other}" costs {amount(one.cost or 0)} but has {breaches_in_words(found[other])}'
            for other, one in measures.items()
            if other not in answer.ranked and (one.cost or 0) < (measures[name].cost or 0)
        ]
        if margin := answer.margin:
            yield _saving(case, margin, bool(answer.sampled))
            yield _switches(case, margin)
        if cheaper:
            more = f"; and {len(cheaper) - MOST_NAMED} more" * (len(cheaper) > MOST_NAMED)
            yield f"Cheaper, but outside the limits: {'; '.join(cheaper[:MOST_NAMED])}{more}."


def _choice(answer: Answer, name: str, within: str) -> str:
    case, cost = answer.case.tables, answer.measures[name].whole_life.cost
    assert cost
    works = works_in_words(answer.case.variant(name).tables, name)
    rank = "cheapest" if len(answer.ranked) > 1 else "only"
    area = "" if cost.total is None else f", or {total(case, cost.total)} for the area"
    return (
        f'Recommended{"" if answer.sampled else ", at mean values"}: "{name}"{f" ({works})" * bool(works)}. '
        f"It is the {rank} strategy{within}. Over {plural(case.life, 'year')} it costs "
        f"{money(case, cost.whole)} in today's money{area}."
    )


def _saving(case: CaseTables, margin: Margin, sampled: bool) -> str:
    text = f'It saves {money(case, margin.saving)} against the next best, "{margin.next_best}"'
    low, high = margin.saving - margin.error, margin.saving + margin.error
    if sampled and margin.error:
        text += f" (95 % bounds {amount(low)} to {amount(high)}, on the same draws)"
    return f"{text}." + " That is too close to call." * (low <= 0)


def _switches(case: CaseTables, margin: Margin) -> str:
    rates = f"from 0 to {percent(HIGHEST_RATE)}"
    text = _switch("discount rate", margin.discount_rate, percent, rates)
    if case.costs and case.costs.discount_rate.distribution:
        text += " That is for a rate with no scatter."
    if prices := margin.patching_price:
        span = f"up to {HIGHEST_FACTOR:g} times the present one"
        text += " " + _switch(
            "whole price of a patch", prices, lambda price: money(case, price), span
        )
    return text


def _switch(what: str, found: Switches, shown: Callable[[float], str], span: str) -> str:
    sides = (("below", found.below), ("above", found.above))
    parts = [f'"{one.strategy}" {side} {shown(one.value)}' for side, one in sides if one]
    if not parts:
        return f"No {what} {span} changes the choice."
    return f"The {what} is {shown(found.own)}; the choice would be {joined(parts)}."
