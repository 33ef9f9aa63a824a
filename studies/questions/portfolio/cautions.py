"""The warnings of a portfolio."""

import re
from collections.abc import Iterator

from studies.outputs.words import capital, joined, named, percent, years
from studies.questions.portfolio import telling
from studies.questions.portfolio.answer import Answer, Entry

WIDE_GAP = 0.01
MOST_NAMED, MOST_KINDS = 6, 20
_NUMBER = re.compile(r'("[^"]*")|(?<![\w.])(\d+(?:\.\d+)?)')
"""Or a name in quotes, which is passed over."""


def warnings(answer: Answer) -> Iterator[str]:
    yield from answer.source.doubts
    yield from _limits(answer)
    yield from _too_dear(answer)
    yield from _outside_the_budget(answer)
    yield from _dropped(answer)
    yield from _unlike(answer)
    yield from _shared_findings(answer)
    if answer.gap > WIDE_GAP:
        yield (
            f"The search stopped early: a programme up to {percent(answer.gap)} cheaper may exist. "
            "With fewer years or fewer strategies it gets nearer."
        )
    yield from _of_assets(answer)
    works, patching, _ = answer.paid
    for year in answer.years_over(works + patching):
        yield (
            f"In year {year}, works and patching together come to "
            f"{telling.exactly(answer, works[year] + patching[year])}, which is over the budget of "
            f"{telling.exactly(answer, answer.budget[year])}."
        )


def _names(entries: list[Entry]) -> str:
    return named([entry.name for entry in entries], MOST_NAMED)


def _limits(answer: Answer) -> Iterator[str]:
    yield from telling.shortfalls(answer, MOST_NAMED)
    close = [
        entry
        for entry in answer.entries
        if any(one.is_close for one in entry.chosen.checks)
        or entry.chosen.passes != all(one.passes for one in entry.rerun.checks)
    ]
    if close:
        yield (
            f"The option for {_names(close)} is too near the limit to tell on which side it lies. "
            'Use more samples, and solver.accuracy = "fine".'
        )


def _too_dear(answer: Answer) -> Iterator[str]:
    if not (found := answer.too_dear):
        return
    first, *others = (
        f'"{one.strategy}" at "{one.entry.name}" ({telling.exactly(answer, one.amount)})'
        for one in found[:MOST_NAMED]
    )
    others += [f"{len(found) - MOST_NAMED:,} more"] * (len(found) > MOST_NAMED)
    also = f" So {'are' if others[1:] else 'is'} {joined(others)}." * bool(others)
    yield (
        f"{first} is too dear for the budget of any one year.{also} To spread a work over several "
        "years, split its asset into rows."
    )


def _outside_the_budget(answer: Answer) -> Iterator[str]:
    late = [entry for entry in answer.entries if _escapes(entry, answer.years)]
    if late and answer.is_bounded:
        yield (
            f"Works for {_names(late)} are put off past year {answer.years - 1}, where no budget holds "
            "them. Give more --years to see whether they can be paid for."
        )
    if initial := sum(entry.chosen.part("initial") for entry in answer.entries):
        yield (
            f"The cost of building, {telling.about(answer, initial)}, is in the whole cost but is not "
            "paid from the budget."
        )


def _escapes(entry: Entry, count: int) -> bool:
    """Whether a work that lay within the programme's years now lies beyond them."""
    return any(time - entry.chosen.delay < count <= time for time in entry.chosen.dates)


def _dropped(answer: Answer) -> Iterator[str]:
    def drops(entry: Entry) -> bool:
        written = entry.solved.strategies[entry.chosen.strategy].delayed[0]
        return len(entry.chosen.dates) < len(written.dates)

    if found := list(filter(drops, answer.entries)):
        yield (
            f"The delay for {_names(found)} pushes a work past the end of the service life, so it is "
            "never paid for and the delay may look too cheap. Give the works a life and set "
            "costs.residual = true, or lengthen service_life."
        )


def _shared_findings(answer: Answer) -> Iterator[str]:
    """What was found on one structure is seldom true of the next."""
    case, existing = answer.case.tables, answer.case.tables.existing
    findings = {"observations": bool(case.observations)}
    for name in ("profile", "damaged_share", "repairs") if existing else ():
        findings[f"existing.{name}"] = bool(getattr(existing, name))
    assets = [entry.solved.asset for entry in answer.entries if not entry.solved.asset.file]
    for key in (key for key, is_given in findings.items() if is_given):
        sharing = [one.name for one in assets if not any(k.startswith(key) for k in one.changes)]
        if sharing[1:]:
            yield (
                f"The main case's {key} is taken as found on each of {len(sharing):,} assets, though it "
                "may be of one structure. If so, give that one a case of its own."
            )


def _unlike(answer: Answer) -> Iterator[str]:
    lives = sorted({entry.solved.life for entry in answer.entries})
    if lives[1:]:
        yield (
            f"The assets are followed for {years(lives[0])} to {years(lives[-1])} years, so the whole "
            "cost adds up unlike periods, and favours work on those that are followed longest."
        )
    assert answer.case.tables.costs
    main = answer.case.tables.costs.discount_rate.value
    rates = sorted({main, *(entry.solved.discount_rate for entry in answer.entries)})
    if rates[1:]:
        yield (
            f"The discount rates disagree, from {percent(rates[0])} to {percent(rates[-1])}, which "
            "favours work on the assets with the lowest. The workbook's cash flow takes the main case's "
            "for all. Give all one rate."
        )
    if answer.samples and (fixed := [e for e in answer.entries if not e.solved.samples]):
        yield (
            f"No input of {_names(fixed)} has scatter, so all of the area is damaged at once or none is. "
            "Parts of a real structure will be worse: give distributions."
        )


def _numbers(warning: tuple[str, object]) -> list[float]:
    return [float(number) for _, number in _NUMBER.findall(warning[0]) if number]


def _of_assets(answer: Answer) -> Iterator[str]:
    """One that differs only in its numbers is told once, with the largest."""
    kinds: dict[str, dict[str, list[Entry]]] = {}
    for entry in answer.entries:
        for text in entry.warnings:
            kind = _NUMBER.sub(lambda found: found[1] or "", text)
            kinds.setdefault(kind, {}).setdefault(text, []).append(entry)
    for texts in list(kinds.values())[:MOST_KINDS]:
        (text, entries), *others = sorted(texts.items(), key=_numbers, reverse=True)
        alike = list(dict.fromkeys(e for _, own in others for e in own if e not in entries))
        if len(entries) == len(answer.entries):
            yield text if not text.startswith('with "') else capital(text)
        else:
            also = f" For {_names(alike)}, see programme.csv." if alike else ""
            yield f"For {_names(entries)}: {text}{also}"
    if len(kinds) > MOST_KINDS:
        yield f"There are {len(kinds) - MOST_KINDS} more kinds of warning: see programme.csv."
