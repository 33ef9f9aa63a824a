"""The tables and findings behind a programme."""

from collections.abc import Iterator
from dataclasses import replace

from repair.cost import PARTS
from studies.outputs import options
from studies.outputs.causes import at_risk
from studies.outputs.report.story import Section, TextTable
from studies.outputs.words import capital, joined, named, number, percent, rounded, years
from studies.outputs.works import PART_NAMES, breaches_in_words
from studies.questions.portfolio import appendix, telling
from studies.questions.portfolio.answer import Answer, Entry, TooDear
from studies.questions.portfolio.appendix import MOST_ROWS
from studies.questions.portfolio.telling import about, heading, whole

COURSES = {
    "programme": "The programme",
    "unbounded": "No bound on the budget",
    "without_works": "No works",
}


def details(answer: Answer) -> Iterator[str]:
    parts = {part: sum(e.chosen.part(part) for e in answer.entries) for part in PARTS}
    told = [
        f"{PART_NAMES[part].lower()} {rounded(value)}" for part, value in parts.items() if value
    ]
    if told:
        yield f"Of the whole cost of {about(answer, answer.cost)}: {joined(told)}."
    given = next((point for point in answer.by_budget if point.is_given), None)
    larger = (
        p for p in answer.by_budget if given and p.budget > given.budget and p.cost < given.cost
    )
    for point in list(larger)[:2] if given and given.keeps_limits else ():
        assert given
        yield (
            f"With {telling.exactly(answer, point.budget - given.budget)} more in each year, the whole "
            f"cost would fall by {about(answer, given.cost - point.cost)}."
        )
    for one in [one for one in answer.too_dear if one.matters][:3]:
        gain = (
            f"save {about(answer, one.saving or 0.0)}"
            if one.entry.chosen.passes
            else "keep the limits"
        )
        yield (
            f'"{one.strategy}" would {gain} at "{one.entry.name}", but needs '
            f"{telling.exactly(answer, one.amount)} in one year."
        )
    if later := sum(entry.chosen.later_works for entry in answer.entries):
        yield f"Works of {about(answer, later)} fall after year {answer.years - 1}, outside the budget."
    alike = " with as few failures" * bool(answer.failing)
    yield (
        f"No programme{alike} can be over {percent(answer.gap)} cheaper than this one."
        if answer.gap
        else f"The search proved that no programme{alike} costs less."
    )


def sections(answer: Answer) -> Iterator[Section]:
    yield _by_year(answer)
    yield from _works(answer)
    yield from _failing(answer)
    yield from _waiting(answer)
    yield _damage(answer)
    yield _by_budget(answer)
    yield from _too_dear(answer)
    yield from _written(answer)
    yield from appendix.sections(answer)


def _table(rows: list[dict[str, str]], numeric_from: int | None, caption: str) -> TextTable:
    more = f" (the first {MOST_ROWS} of {len(rows):,})" * (len(rows) > MOST_ROWS)
    return TextTable.of(rows[:MOST_ROWS], numeric_from, caption + more)


def _by_year(answer: Answer) -> Section:
    rows = []
    for year, (works, patching, closure) in enumerate(answer.paid.T):
        names = [entry.name for entry in answer.in_order if entry.chosen.works[year]]
        sums = {"Budget": answer.budget[year], "Works": works, "Left": answer.budget[year] - works}
        sums |= {"Patching": patching} if answer.paid[1].any() else {}
        sums |= {"Closure": closure} if answer.paid[2].any() else {}
        cells = {heading(answer, k): whole(v) if v < float("inf") else "–" for k, v in sums.items()}
        rows.append({"Year": number(year), "Works on": named(names, 5) or "–", **cells})
    text = (
        "Sums are not discounted, and what is left in one year is not carried to the next. Patching and "
        "closure are expected values, and are not paid from the budget."
    )
    return Section(
        "The programme, year by year",
        [text],
        table=TextTable.of(rows, 2, "Spending against the budget"),
    )


def _works(answer: Answer) -> Iterator[Section]:
    rows = [
        {
            "Asset": entry.name,
            "Option": entry.chosen.strategy,
            "What is done": capital(entry.rerun.what),
        }
        for entry in answer.in_order
        if entry.chosen.start is not None or entry.chosen.works.any()
    ]
    if rows:
        figure = "programme" if answer.paid[0].any() else None
        table = _table(rows, None, "What is done to each asset")
        yield Section(
            "The works", (), figure, table, caption="When each asset's works are paid for"
        )


def _failing(answer: Answer) -> Iterator[Section]:
    def row(entry: Entry) -> dict[str, str]:
        other = entry.nearest if entry.is_hopeless else entry.best
        found, left = (breaches_in_words(one.checks) for one in (entry.chosen, other))
        return {
            "Asset": entry.name,
            "In the programme": f"{telling.dated(entry.chosen)}, with {found}",
            "Best with no bound": telling.dated(other) + f", still with {left}" * bool(left),
            heading(answer, "Its dearest year"): whole(other.works.max()),
        }

    if answer.failing:
        text = (
            "The programme keeps as many assets within the limits as it can, and then costs least."
        )
        table = _table([*map(row, answer.failing)], 3, "Assets that fail")
        yield Section("Where the limits are not kept", [text], table=table)


def _waiting(answer: Answer) -> Iterator[Section]:
    waits = [(entry, wait) for entry in answer.entries if (wait := entry.wait)]
    rows = [
        {
            "Asset": entry.name,
            "Works": telling.dated(wait.option),
            "In the programme": "yes" if wait.option is entry.chosen else "no",
            "Waiting breaks a limit": "yes" if wait.breaks_a_limit else "–",
            heading(answer, "A year's wait"): rounded(wait.cost),
            heading(answer, "Lost to the budget"): rounded(lost) if (lost := entry.lost) else "–",
        }
        for entry, wait in sorted(waits, key=lambda pair: -pair[1].cost)
    ]
    text = (
        "A year's wait is what the whole cost grows by, in today's money, if the works start a year later; "
        "under zero, waiting saves. For an asset with no works in the programme it is given for its best "
        "option that has some. Lost to the budget is what the asset costs more than under its own best "
        "option."
    )
    if rows:
        table = _table(rows, 4, "Each asset's cost of waiting")
        yield Section("The cost of waiting a year", [text], "waiting", table)


def _damage(answer: Answer) -> Section:
    times = answer.courses["programme"].times
    shown = dict.fromkeys([0, min(answer.years, len(times) - 1), len(times) - 1])
    rows = [
        {"With": COURSES[name]}
        | {
            f"Patched by year {years(times[row])}": percent(one.damaged[row])
            for row in shown
            if one.damaged is not None
        }
        | {f"At risk in year {years(times[row])}": percent(one.at_risk[row]) for row in shown}
        for name, one in answer.courses.items()
    ]
    text = (
        f"Shares are of the area of all the assets. At risk is that with steel "
        f"{at_risk(answer.case.tables)}, just before any work of that moment."
    )
    return Section("Damage across the stock", [text], "damage", TextTable.of(rows))


def _by_budget(answer: Answer) -> Section:
    label = "Budget a year" if answer.is_level else "Mean budget a year"
    rows = [
        {
            heading(answer, label): whole(point.budget),
            heading(answer, "Whole cost"): rounded(point.cost),
            heading(answer, "Less than the programme"): rounded(answer.cost - point.cost),
            "Within limits": "–" if not answer.failing else "yes" if point.keeps_limits else "no",
        }
        for point in answer.by_budget
    ]
    marked = next((k for k, point in enumerate(answer.by_budget) if point.is_given), None)
    text = (
        "Each row is a programme of its own, with one sum added to, or taken from, every year's budget. "
        "Smaller budgets that do not keep the limits are left out. From the largest that saves anything, "
        "each asset has its own best option."
    )
    text += " Assets that fail at any budget are not counted as failing here." * any(
        entry.is_hopeless for entry in answer.entries
    )
    return Section(
        "Whole cost against budget", [text], table=replace(TextTable.of(rows, 0), marked=marked)
    )


def _gain(one: TooDear) -> str:
    if not one.matters:
        return "nothing"
    return rounded(one.saving or 0.0) if one.entry.chosen.passes else "the limits"


def _too_dear(answer: Answer) -> Iterator[Section]:
    rows = [
        {
            "Asset": one.entry.name,
            "Option": one.strategy,
            heading(answer, "In one year"): whole(one.amount),
            heading(answer, "It would save"): _gain(one),
        }
        for one in answer.too_dear
    ]
    if rows:
        yield Section("Works too dear for any one year", table=_table(rows, 2, "Works too dear"))


def _written(answer: Answer) -> Iterator[Section]:
    if any(not entry.solved.asset.file for entry in answer.entries):
        section = next(options.sections(answer.case))
        text = "These are the main case's, before the table sets its values and before works are put off."
        yield replace(section, paragraphs=[text, *section.paragraphs])
