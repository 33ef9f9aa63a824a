"""The first page of a portfolio's report."""

from collections.abc import Iterator

from studies.inputs.case.keys import split
from studies.inputs.case.tables import PRICE_KEYS
from studies.outputs.omissions import left_out
from studies.outputs.options import in_short
from studies.outputs.premises import caveat, premises
from studies.outputs.report.story import Story, TextTable
from studies.outputs.words import joined, named, percent, plural, rounded, years
from studies.questions.portfolio import evidence, telling
from studies.questions.portfolio.answer import Answer

MOST_NAMED, MOST_EXPLAINED = 3, 4


def story(answer: Answer) -> Story:
    case = answer.case
    limits = telling.limits(answer.entries)
    question = (
        f"With {telling.budget(answer)} for {plural(answer.years, 'year')}, which of the "
        f"{plural(len(answer.entries), 'asset')} should be repaired, how and when, for the least whole "
        f"cost{f' that keeps {limits} in each' * bool(limits)}?"
    )
    unpriced = [
        "savings from joining works in one contract",
        "works that take over a year to pay for",
    ]
    has_own = any(entry.solved.asset.file for entry in answer.entries)
    return Story(
        title=case.title,
        question=question,
        answer=[
            *telling.shortfalls(answer, MOST_NAMED),
            *_first(answer),
            *_cost(answer),
            *_beside(answer),
        ],
        table=_programme(answer),
        key=_key(answer),
        figure="overview",
        caption="What is paid each year, against the budget; and the whole cost at other budgets.",
        rests_on=list(_rests_on(answer)),
        left_out=left_out(answer.typical, more=unpriced) + " That is in the main case." * has_own,
        details=list(evidence.details(answer)),
        sections=list(evidence.sections(answer)),
        display=case.display,
        signed=case.tables.report,
        caveat=caveat(case, bool(answer.samples)),
    )


def _first(answer: Answer) -> Iterator[str]:
    planned = [entry for entry in answer.in_order if entry.chosen.start is not None]
    spent = telling.about(answer, answer.paid[0].sum())
    count = sum(e.chosen.start is not None or bool(e.chosen.part("works")) for e in answer.entries)
    if count and not planned:
        yield f"Repair {plural(count, 'asset')} as needed, for an expected {spent} in these years."
        return
    if not planned:
        would = any(entry.best.start is not None for entry in answer.entries)
        yield "Plan no works: " + (
            "none that pays fits the budget." if would else "none pays for itself."
        )
        return
    start = planned[0].chosen.start or 0.0
    first = [entry.name for entry in planned if int(entry.chosen.start or 0) == int(start)]
    yield (
        f"Repair {named(first, MOST_NAMED)} first, {f'in year {years(start)}' if start else 'now'}. "
        f"In all, {count:,} of the {len(answer.entries):,} get{'s' * (count == 1)} works, "
        f"for {spent} in these years."
    )


def _cost(answer: Answer) -> Iterator[str]:
    text = f"The whole cost is {telling.about(answer, answer.cost)} in today's money"
    if (idle := answer.cost_idle) is not None and (saving := idle - answer.cost):
        text += f", {rounded(abs(saving))} {'less' if saving > 0 else 'more'} than with no works"
        if failing := sum(not option.passes for option in answer.idle or ()):
            text += f" (under which {failing:,} would fail)"
    saving = answer.cost - answer.cost_unbounded
    if answer.is_bounded and not answer.failing and answer.status == "met":
        text += (
            f"; an unbounded budget would save {rounded(saving)} more"
            if saving > 0
            else "; more budget would save nothing"
        )
    yield f"{text}."


def _beside(answer: Answer) -> Iterator[str]:
    works, patching, closure = answer.paid
    parts = [
        f"{name} {verb} {telling.about(answer, float(paid.sum()))}"
        for name, verb, paid in (
            ("patching", "takes", patching),
            ("closure", "costs users", closure),
        )
        if paid.any()
    ]
    over = answer.years_over(works + patching) if patching.any() else []
    if parts:
        yield (
            f"Outside the budget, {joined(parts)} in these years"
            + (
                f": works and patching together pass it in {telling.some_years(over)}."
                if over
                else "."
            )
        )


def _programme(answer: Answer) -> TextTable:
    rows = []
    for entry in answer.in_order:
        option, wait = entry.chosen, entry.wait
        row = {"Start": telling.start(option), "Asset": entry.name, "Option": option.strategy}
        row[telling.heading(answer, "Works")] = (
            telling.whole(option.works.sum()) if option.works.any() else "–"
        )
        row[telling.heading(answer, "Whole cost")] = rounded(option.cost)
        waiting = rounded(wait.cost) if wait and wait.option is option else "–"
        row[telling.heading(answer, "A year's wait")] = waiting
        row["Patched by the end"] = percent(option.damaged[-1]) if len(option.damaged) else "–"
        row["Within limits"] = ("yes" if option.passes else "no") if answer.failing else "–"
        rows.append(row)
    return TextTable.of(rows, 3, "The programme, in the order of its works")


def _key(answer: Answer) -> str:
    """An option is described only if it is the same work in every asset that has it."""
    case, plain = answer.typical, [e for e in answer.in_order if not e.solved.asset.file]
    paths = {split(key) for entry in plain for key in entry.solved.asset.changes}
    unlike = {
        path[1]
        for path in paths
        if path[2:] and path[0] == "strategies" and path[-1] not in PRICE_KEYS
    }
    used = dict.fromkeys(entry.chosen.strategy for entry in plain)
    short = {name: in_short(case, name) for name in used if name not in unlike}
    told = [
        f'"{name}": {text[0].lower()}{text[1:].removesuffix(", now")}.'
        for name, text in list(short.items())[:MOST_EXPLAINED]
    ]
    return " ".join(
        [
            "Year 0 starts now. Works are what the budget pays. The whole cost adds patching and all "
            "else to the end of the service life. A year's wait is what it grows by if the works start "
            "a year later.",
            *told,
        ]
    )


def _rests_on(answer: Answer) -> Iterator[str]:
    case, assets = answer.typical, [entry.solved.asset for entry in answer.entries]
    lives = {entry.solved.life for entry in answer.entries}
    rates = [entry.solved.discount_rate for entry in answer.entries]
    text = f"The discount rate is {' to '.join(dict.fromkeys(percent(end(rates)) for end in (min, max)))}"
    text += f", and costs are counted for {years(max(lives))} years" * (len(lives) == 1)
    if answer.cost_error:
        text += (
            f". The 95 % bounds on the whole cost are ± {telling.about(answer, answer.cost_error)}"
        )
    yield f"{text}."
    if case.tables.patching and answer.paid[1, 0]:
        yield (
            "Damage is patched as soon as it appears, and all that there is today is patched now, unless "
            "works that start now take it out. That makes the first year's patching large."
        )
    if sounded := [e.name for e in answer.entries if e.rerun.sounding_factor]:
        yield f"The threshold of {named(sounded)} is fitted to the damage that sounding found."
    if own := [asset.name for asset in assets if asset.file]:
        yield f"{named(own)} {'each have' if own[1:] else 'has'} inputs and prices of its own."
    if len(own) < len(assets):
        varied = list(dict.fromkeys(key for asset in assets for key in asset.changes))
        found = premises(case, bool(answer.samples), varied=varied, sounding=False)
        yield from (
            text.replace("The main inputs,", "The inputs that the assets share,") for text in found
        )
