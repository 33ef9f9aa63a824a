"""What a run says of a structure that exists: its remaining life, and the update of its inputs."""

from collections.abc import Iterator

from studies.inputs.case.names import plain_name
from studies.outputs.quantities import from_table_unit
from studies.outputs.report.story import Section, TextTable
from studies.outputs.words import capital, number, percent, years
from studies.questions.run.answer import Answer
from studies.solving.measures import Measures


def findings(answer: Answer) -> Iterator[str]:
    case = answer.case
    if case.tables.existing:
        yield "All times and costs count from today."
        for name, one in answer.measures.items():
            strategy = case.tables.strategies[name]
            if not (strategy.has_works or strategy.changes):
                yield _remaining(one, years(case.tables.life))
                break
    if update := answer.update:
        yield (
            f"The inputs were updated by the observations, with an effective sample size of "
            f"{update.effective:,.0f} out of {update.tried:,}. Results at mean use the updated means."
        )


def _remaining(one: Measures, life: str) -> str:
    def shown(time: float | None) -> str:
        return f"over {life} years" if time is None else f"{years(time)} years"

    at_mean, sampled = one.at_mean.initiation, one.sampled
    text = (
        f"Left alone, its remaining life until corrosion starts is {shown(at_mean)} at mean values."
    )
    if at_mean == 0:
        text = "At mean values, corrosion has started already."
    if sampled:
        text += (
            f" It has started at some time in {percent(sampled.initiated_at_start)} of the area."
        )
        if (median := sampled.initiation.p50) != 0:
            text += f" To reach half of the area takes {shown(median)}."
    return text


def sections(answer: Answer) -> Iterator[Section]:
    if update := answer.update:
        rows = []
        for one in update.shifts:
            scale, offset, unit = from_table_unit(one.unit, answer.case.display)
            values = (
                v
                for of in (one.before, one.after)
                for v in (scale * of.mean + offset, scale * of.sd)
            )
            rows.append([capital(plain_name(one.key)), unit, *map(number, values)])
        text = (
            "The observations are taken to be of the very place that is modelled. Where the "
            "distributions describe the scatter over a whole structure, one core says less than this."
        )
        header = ["Input", "Unit", "Mean before", "sd before", "Mean after", "sd after"]
        yield Section(
            "Before and after the observations", [text], "updating", TextTable(header, rows, 2)
        )
