"""What a run says of a structure that exists: its remaining life, and the update of its inputs."""

from collections.abc import Iterator

from studies.outputs.report.story import Section, TextTable
from studies.outputs.words import percent, years
from studies.questions.run.answer import ALREADY_CORRODING, Answer
from studies.solving.measures import Measures


def findings(answer: Answer) -> Iterator[str]:
    case = answer.case
    if existing := case.tables.existing:
        already = answer.corroding_today >= ALREADY_CORRODING and bool(answer.sampled)
        share = (
            f", and {percent(answer.corroding_today)} of it is corroding before any work or patch"
            * already
        )
        age = years(existing.age.value)
        yield f"The structure is {age} years old{share}. All times and costs count from today."
        for name, one in answer.measures.items():
            strategy = case.tables.strategies[name]
            if not (strategy.has_works or strategy.changes):
                yield _remaining(one, years(case.tables.life), already)
                break
    if update := answer.update:
        yield (
            f"The inputs were updated by the observations, with an effective sample size of "
            f"{update.effective:,.0f} out of {update.tried:,}. Results at mean use the updated means."
        )


def _remaining(one: Measures, life: str, said: bool) -> str:
    def shown(time: float | None) -> str:
        return f"over {life} years" if time is None else f"{years(time)} years" if time else "none"

    at_mean = shown(one.at_mean.initiation)
    text = f"Left alone, its remaining life until corrosion starts is {at_mean} at mean values"
    if sampled := one.sampled:
        text += f"; the median is {shown(sampled.initiation.p50)}"
        if not said:
            started = percent(sampled.initiated_at_start)
            text += f", and the chance that corrosion has started already is {started}"
    return f"{text}."


def sections(answer: Answer) -> Iterator[Section]:
    if update := answer.update:
        rows = [
            [
                one.key,
                one.unit,
                *(f"{v:.3g}" for of in (one.before, one.after) for v in (of.mean, of.sd)),
            ]
            for one in update.shifts
        ]
        text = (
            "The observations are taken to be of the very place that is modelled. Where the "
            "distributions describe the scatter over a whole structure, one core says less than this."
        )
        header = ["Input", "Unit", "Mean before", "sd before", "Mean after", "sd after"]
        yield Section(
            "Before and after the observations", [text], "updating", TextTable(header, rows, 2)
        )
