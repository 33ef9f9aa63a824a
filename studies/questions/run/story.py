"""The report of a run."""

from collections.abc import Iterator, Mapping

from studies.inputs.case.names import plain_name
from studies.outputs import causes as wording
from studies.outputs import options
from studies.outputs.omissions import left_out
from studies.outputs.premises import caveat, premises
from studies.outputs.report.accuracy import accuracy_section
from studies.outputs.report.appendices import appendices
from studies.outputs.report.story import Section, Story, TextTable
from studies.outputs.words import joined, listed, number, percent, plural, years
from studies.outputs.works import limits_in_words, overview_caption
from studies.questions.run import (
    causes,
    comparison,
    costs,
    damage,
    design_check,
    recommendation,
    site,
)
from studies.questions.run.answer import ALREADY_CORRODING, Answer
from studies.questions.run.asked import MOST_DRAWN
from studies.questions.run.drivers import drivers
from studies.questions.run.findings import findings, other_view
from studies.questions.run.repairs import timings
from studies.solving.decision import can_choose, checks
from studies.solving.evaluation import Evaluation
from studies.solving.measures import Sampled

DRIVERS = (
    "The inputs named on the first page are those whose rank among the samples goes most closely with "
    "the outcome in a spot. The sensitivity study measures this more fully."
)


def story(answer: Answer) -> Story:
    case, measures, sampled = answer.case, answer.measures, bool(answer.sampled)
    leads, spending = answer.damage_leads, list(costs.sections(answer))
    timed = any(
        one.repair_times and one.problem.strategy.trigger for one in answer.strategies.values()
    )
    sections = [
        *options.sections(case, timed=timed),
        comparison.section(answer),
        *((*_shares(answer), *spending) if leads else ()),
        *causes.sections(answer),
        *_at_the_steel(answer),
        *_asked(answer),
        *_risks(answer),
        *damage.sections(answer),
        *design_check.sections(answer),
        *(() if leads else spending),
        *site.sections(answer),
        *appendices(case, sampled, accuracy_section(case.tables, measures), *[DRIVERS] * sampled),
    ]
    table, key = comparison.ranked(answer)
    return Story(
        title=case.title,
        question=_question(answer),
        answer=answer_in_words(answer),
        table=table,
        key=key,
        figure="overview",
        caption=overview_caption(measures),
        rests_on=premises(case, sampled, _rests_on(answer)),
        caveat=caveat(case, sampled),
        left_out=left_out(case),
        details=[*site.findings(answer), *_repair_years(answer)],
        sections=sections,
        display=case.display,
        signed=case.tables.report,
    )


def answer_in_words(answer: Answer) -> list[str]:
    return list(recommendation.findings(answer) if can_choose(answer.case) else findings(answer))


def _question(answer: Answer) -> str:
    case, count = answer.case.tables, len(answer.measures)
    text = wording.opening(case)
    span = f"over {'the next ' * bool(case.existing)}{plural(case.life, 'year')}"
    if existing := case.existing:
        share = percent(answer.corroding_today) if answer.sampled else "typically"
        has = wording.by_cause(case, "salt has", "carbonation has", "salt and carbonation have")
        rusts = f", and by calculation {has} set {share} of its steel rusting"
        moves = wording.by_cause(
            case, "salt is soaking", "carbonation is moving", "salt and carbonation are moving"
        )
        text = f"The structure is {years(existing.age.value)} years old"
        text += (
            f"{rusts}."
            if answer.sampled and answer.corroding_today >= ALREADY_CORRODING
            else f", and {moves} in towards its steel."
        )
    text = f"{text} {causes.lead(answer)}".strip()
    if count == 1:
        return f"{text} What can be expected {span}?"
    if not can_choose(answer.case):
        return f"{text} Which of {count} options protects it best {span}?"
    limits = checks(case, answer.measures[answer.ranking[0]])
    within = f", and keeps {limits_in_words(limits)}" if limits else ""
    return f"{text} Which of {count} options costs least {span}{within}?"


def _rests_on(answer: Answer) -> Iterator[str]:
    compared = answer.ranking[: 1 + bool(answer.margin)]
    if answer.margin:
        yield recommendation.switches(answer.case.tables, answer.margin)
    if not can_choose(answer.case):
        yield from other_view(answer)
    if paths := drivers(answer.strategies, compared):
        names = joined([f"the {plain_name(path)}" for path in paths])
        what = "the saving" if answer.margin else "how long the steel rusts"
        yield f"Of the inputs that scatter, {names} bear{'s' * (len(paths) == 1)} most on {what}."
    if any(one.design_check and one.sampled for one in answer.measures.values()):
        yield (
            "Partial factors stand for scatter in every input, and the chances count only the scatter "
            "that was given, so the two can disagree."
        )
    yield from causes.cracks_in_short(answer)


def _repair_years(answer: Answer) -> Iterator[str]:
    parts = [
        f'"{name}" in year{"s" * (len(one.repair_times) > 1)} {listed([years(t) for t in one.repair_times])}'
        for name, one in answer.strategies.items()
        if one.problem.strategy.trigger and one.repair_times
    ]
    if parts:
        yield f"At mean values, repairs fall due under {'; under '.join(parts)}."


def _shares(answer: Answer) -> Iterator[Section]:
    if any(share.any() for one in answer.strategies.values() for share in one.shares.values()):
        text = (
            "Each sample is one spot of the surface, so a chance is the expected share of the area. A "
            "spot counts as damaged from its first need of a patch on, so that share never falls. "
            "Steel corrodes until a patch or a work passes its back, and not while it is protected."
        )
        yield Section("Damage and corrosion over time", [text], "shares")


def _at_the_steel(answer: Answer) -> Iterator[Section]:
    strategies, depthwise, sampled = answer.strategies, answer.profiles, bool(answer.sampled)
    yield from wording.sections(
        answer.case.tables,
        "Corrosion can start once chloride at the steel reaches the threshold. The line is one "
        "member with every input at its mean value."
        + sampled
        * " The threshold is drawn at its mean; each sample is held to its own.",
    )
    for place, (name, found) in enumerate(depthwise.items(), start=1):
        if found.is_section:
            text = f"Chloride over the section, at mean values. ParaView opens section-{place}.pvd."
            yield Section(f'The section under "{name}"', [text], f"section-{place}")
    if all(found.is_section for found in depthwise.values()):
        return
    repaired = any(one.history.jumps.size for one in strategies.values())
    yield Section(
        "Profiles around the first repair" if repaired else "Profiles",
        [
            "Chloride through the depth, at mean values."
            + repaired
            * (
                " A repair takes out the chloride in the rebuilt layer. What lies behind it stays, "
                "and flows back towards the steel while fresh chloride comes in from the surface."
            )
        ],
        "profiles",
    )


def _asked(answer: Answer) -> Iterator[Section]:
    if not answer.asked:
        return
    count = len(next(iter(answer.asked.values())).snapshots)
    text = "At mean values; at the time of a repair, just before it."
    text += " Years count from today." * bool(answer.case.tables.existing)
    if count > MOST_DRAWN:
        text += f" {MOST_DRAWN} of the {count} times are drawn; profiles.csv has them all."
    if not all(found.is_section for found in answer.asked.values()):
        yield Section("Profiles at the times asked for", [text], "profiles-at")
    for place, (name, found) in enumerate(answer.asked.items(), start=1):
        if found.is_section:
            heading = f'The section under "{name}" at the times asked for'
            yield Section(heading, [text], f"section-{place}-at")


def _risks(answer: Answer) -> Iterator[Section]:
    if any(one.initiated.share for one in answer.sampled.values()):
        yield Section(
            "Probability of corrosion",
            [
                f"Left: the chance that the steel is {wording.at_risk(answer.case.tables)} at that "
                "time; repairs "
                "bring it down. Right: the chance that it has been so at any time until then, which "
                "never falls. An option that waits for that keeps the first low, and does "
                "nothing for the second. Any bands are 95 % confidence bounds."
            ],
            "probabilities",
        )
    if random := answer.with_random_repairs:
        yield _repairs(random, answer.sampled)


def _repairs(strategies: Mapping[str, Evaluation], measures: Mapping[str, Sampled]) -> Section:
    paragraphs = [
        "Where repairs are made as needed, their times and number differ from case to case."
    ]
    rows = []
    for name, one in strategies.items():
        sampled = measures[name]
        text = f'Under "{name}", {percent(sampled.no_repair.share)} of samples need no repair.'
        if first := sampled.first_repair:
            text += (
                f" Among the others only, the first comes after {years(first.mean)} years on average "
                f"(standard deviation {years(first.sd)}). In "
                f"{percent(sampled.delayed.share)} of samples, the minimum interval held back a repair."
            )
        paragraphs.append(text)
        for timing in timings(one):
            if timing.made and (times := timing.times):
                shown = [years(t, "later or never") for t in (times.p05, times.p50, times.p95)]
                rows.append([name, number(timing.number), percent(timing.made.share), *shown])
    header = [
        "Option",
        "Repair",
        "Made in the service life",
        "5 % by year",
        "Half by year",
        "95 % by year",
    ]
    return Section(
        "Repair times and counts",
        paragraphs,
        "repairs" if rows else None,
        TextTable(header, rows) if rows else None,
    )
