"""The report of a run."""

from collections.abc import Iterator, Mapping

from studies.outputs.premises import with_premises
from studies.outputs.report.accuracy import accuracy_section
from studies.outputs.report.inputs import inputs_section
from studies.outputs.report.models import models_section
from studies.outputs.report.sheets import files_sections
from studies.outputs.report.story import Section, Story, TextTable
from studies.outputs.words import percent, years
from studies.questions.run import costs, damage, design_check, recommendation, site, whole_life
from studies.questions.run.answer import Answer
from studies.questions.run.asked import MOST_DRAWN
from studies.questions.run.findings import findings, overview
from studies.questions.run.repairs import timings
from studies.solving.evaluation import Evaluation
from studies.solving.measures import Sampled


def story(answer: Answer) -> Story:
    case, measures = answer.case, answer.measures
    leads, spending = answer.damage_leads, list(costs.sections(answer))
    opening = [
        *recommendation.findings(answer),
        *site.findings(answer),
        *(whole_life.findings(answer) if leads else findings(answer)),
        *damage.findings(answer),
        *design_check.findings(measures),
    ]
    sections = [
        *((*whole_life.sections(answer), *spending) if leads else ()),
        *_chloride(answer),
        *_asked(answer),
        *_risks(answer),
        *damage.sections(answer),
        *design_check.sections(measures),
        *(() if leads else spending),
        *site.sections(answer),
        *files_sections(case),
        inputs_section(case),
        models_section(case, bool(answer.sampled)),
        accuracy_section(case.tables, measures),
    ]
    table, key = whole_life.overview(answer) if leads else overview(answer)
    return Story(
        case.title, with_premises(opening, case, bool(answer.sampled)), table, key, sections
    )


def _chloride(answer: Answer) -> Iterator[Section]:
    strategies, depthwise, sampled = answer.strategies, answer.profiles, bool(answer.sampled)
    yield Section(
        "Chloride at the steel",
        [
            "Corrosion can start once chloride at the steel reaches the threshold. The line is one "
            "member with every input at its mean value."
            + sampled
            * " The threshold is drawn at its mean; each sample is held to its own."
        ],
        "chloride",
    )
    for number, (name, found) in enumerate(depthwise.items(), start=1):
        if found.is_section:
            text = (
                f"Chloride over the section, at mean values. ParaView opens section-{number}.pvd."
            )
            yield Section(f'The section under "{name}"', [text], f"section-{number}")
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
    for number, (name, found) in enumerate(answer.asked.items(), start=1):
        if found.is_section:
            heading = f'The section under "{name}" at the times asked for'
            yield Section(heading, [text], f"section-{number}-at")


def _risks(answer: Answer) -> Iterator[Section]:
    if answer.sampled:
        yield Section(
            "Probability of corrosion",
            [
                "Left: the chance that the steel is at or over the threshold at that time; repairs "
                "bring it down. Right: the chance that it has been so at any time until then, which "
                "never falls. A strategy that waits for the threshold keeps the first low, and does "
                "nothing for the second. Bands are 95 % confidence bounds."
            ],
            "probabilities",
        )
    if random := answer.with_random_repairs:
        yield _repairs(random, answer.sampled)


def _repairs(strategies: Mapping[str, Evaluation], measures: Mapping[str, Sampled]) -> Section:
    paragraphs = [
        "Where repairs wait for the chloride, their times and number differ from case to case."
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
                rows.append([name, str(timing.number), percent(timing.made.share), *shown])
    header = [
        "Strategy",
        "Repair",
        "Made in the service life",
        "5 % by year",
        "Half by year",
        "95 % by year",
    ]
    return Section(
        "Repair times and counts", paragraphs, "repairs", TextTable(header, rows) if rows else None
    )
