"""Sums, years and shortfalls in words, for the story and the warnings."""

from collections.abc import Iterator, Sequence
from math import ceil, inf

from studies.outputs.words import Number, currency, joined, named, rounded, titled, total, years
from studies.outputs.works import breaches_in_words, limits_in_words
from studies.questions.portfolio.answer import Answer, Entry
from studies.questions.portfolio.options import Option


def whole(value: float) -> Number:
    """To the unit of money, for a sum that is set against the budget."""
    return Number(
        f"{value + 0.0:,.0f}" if abs(value) >= 100 or not value else f"{value:.2f}", value
    )


def exactly(answer: Answer, value: float) -> str:
    return f"{whole(value)} {currency(answer.case.tables)}".strip()


def about(answer: Answer, value: float) -> str:
    return total(answer.case.tables, value)


def heading(answer: Answer, name: str) -> str:
    return titled(name, currency(answer.case.tables))


def start(option: Option) -> str:
    if option.start is None and option.part("works"):
        return "As needed"
    return "–" if option.start is None else f"Year {years(option.start)}" if option.start else "Now"


def dated(option: Option) -> str:
    """As "overlay" in year 3."""
    when = (
        ""
        if option.start is None
        else f" in year {years(option.start)}"
        if option.start
        else " now"
    )
    return f'"{option.strategy}"{when}'


def some_years(listed: list[int]) -> str:
    """With each run of three or more as a range."""
    runs: list[list[int]] = []
    for year in listed:
        if runs and runs[-1][-1] == year - 1:
            runs[-1].append(year)
        else:
            runs.append([year])
    parts = [p for run in runs for p in ([f"{run[0]} to {run[-1]}"] if run[2:] else map(str, run))]
    return f"year{'s' * (len(listed) > 1)} {joined(parts)}"


def budget(answer: Answer) -> str:
    if not answer.is_bounded:
        return "no bound on the budget"
    low, high = answer.budget.min(), answer.budget.max()
    if high == inf:
        return f"{exactly(answer, low)} or more a year"
    return f"{f'{whole(low)} to ' * bool(low < high)}{exactly(answer, high)} a year"


def limits(entries: Sequence[Entry]) -> str:
    """What is to be kept in these assets; empty if nothing is."""
    told = {limits_in_words(entry.chosen.checks) for entry in entries}
    return told.pop() if len(told) == 1 else "the limits that are set"


def enough(answer: Answer) -> str:
    """Rounded up, so that it can be given as it stands."""
    least, added = answer.least_budget, answer.least_addition
    text = f"{exactly(answer, ceil(least.amount * (1 - 1e-12)))} a year"
    if least.bound < 0.999 * least.amount:
        text += f" (as found; under {rounded(least.bound)} would not)"
    if not answer.is_level:
        text += f"; or {exactly(answer, ceil(added.amount * (1 - 1e-12)))} more in every year"
    return text


def shortfalls(answer: Answer, most: int) -> Iterator[str]:
    """Where the limits or the budget cannot be kept. `most` assets are named."""
    hopeless = [entry for entry in answer.failing if entry.is_hopeless]
    short = [entry for entry in answer.failing if not entry.is_hopeless]
    if answer.status == "over_budget":
        yield (
            "No programme was found within the budget, since some assets have no option without works. "
            f"The least budget that would do is {enough(answer)}, and the programme shown needs it."
        )
    if short:
        yield (
            f"The budget is too small to keep {limits(short)}: "
            f"{named([entry.name for entry in short], most)} fail{'s' * (len(short) == 1)}. The least "
            f"budget that would do is {enough(answer)}."
        )
    if hopeless:
        nearest = hopeless[0].nearest
        yield (
            f"No option keeps {named([entry.name for entry in hopeless], most)} within the limits, at any "
            f"budget. The nearest{' for the first' * (len(hopeless) > 1)} is {dated(nearest)}, with "
            f"{breaches_in_words(nearest.checks)}; the programme chooses for "
            f"{'them' if hopeless[1:] else 'it'} by cost alone."
        )
