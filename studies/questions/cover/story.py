"""The report of a cover survey."""

from collections.abc import Iterator
from pathlib import Path

from scipy.special import stdtrit

from studies.inputs import units
from studies.inputs.display import Display, Unit
from studies.outputs.report.appendices import methods_section
from studies.outputs.report.sheets import source_section
from studies.outputs.report.story import Section, Story, TextTable
from studies.outputs.words import number, percent, plural, titled, years
from studies.questions.cover.answer import Answer, Below, Readings
from studies.questions.cover.carbonated import Carbonated

METHOD = (
    "The bound is Clopper and Pearson's, one-sided, and takes the readings as independent. The "
    "split follows section 2 of Yi, Ye and Li (2023), Materials 16, 4150: the scatter of the "
    "batches' means, and that of the readings about their own batch's mean."
)


def story(answer: Answer) -> Story:
    unit, below, batches = answer.system.millimetres, answer.below, answer.batches
    text = "These tables are in inputs.toml: name that file under include in a case, or paste them."
    details = [
        f"Of a normal and a lognormal distribution, the {answer.family} suits the readings better."
    ]
    if split := answer.split:
        details.append(
            f"The standard deviation is {unit.text(split.between)} between the {len(batches)} batches, "
            f"and {unit.text(split.within)} within them."
        )
        text += " For the surface study, batch-inputs.toml has the two kinds of scatter apart."
    details.append(f"From the file: {answer.source.in_short(6)}")
    thinnest = sorted(batches, key=lambda name: batches[name].mean) if len(batches) > 1 else []
    shown = [("All readings", answer.whole), *((name, batches[name]) for name in thinnest)]
    rows = [{"Batch": name, **_cells(one, unit, below)} for name, one in shown]
    minimum = f", and how much of it is under {unit.text(below.minimum, 4)}" if below else ""
    found = answer.carbonated
    if found:
        rows.insert(
            1, {"Batch": "Depths of carbonation", **_cells(Readings(found.depths), unit, None)}
        )
        text += " Give the concrete's age at the survey as carbonation.age." * (not found.age)
        minimum += "? How much of the steel has carbonation reached"
    return Story(
        title=f"Cover survey in {Path(answer.source.name).name}",
        question=(
            f"The concrete over the steel, its cover, keeps salt{' and carbonation' * bool(found)} "
            f"off it. How thick is it{minimum}?"
        ),
        answer=list(_findings(answer, unit, thinnest)),
        table=TextTable.of(
            rows, caption="The readings" + ", thinnest batch first" * bool(thinnest)
        ),
        key="Scatter is the standard deviation: about two readings in three lie that near the mean."
        + " A batch is a part that was surveyed or cast apart." * bool(thinnest),
        figure="readings",
        caption=f"The share of the readings at or below each cover{', and each batch' * bool(thinnest)}.",
        rests_on=[
            f"The {plural(len(answer.whole.values), 'reading')} are taken as a fair and independent sample. "
            "Readings that lie close together say less than that.",
            *(_on_carbonation(found, answer) if found else ()),
            "The appendix shows which cells of the file were read, and in what unit.",
        ],
        left_out="The error of the cover meter; places that were not surveyed; whether the steel is rusting.",
        details=details,
        sections=[
            Section("For the case file", [text], code=answer.inputs),
            source_section(answer.source),
            methods_section(METHOD),
        ],
        display=Display(answer.system, answer.system.unit(units.CHLORIDE)),
        signed=answer.signed,
        code=answer.inputs,
    )


def _findings(answer: Answer, unit: Unit, thinnest: list[str]) -> Iterator[str]:
    whole = answer.whole
    error = stdtrit(len(whole.values) - 1, 0.975) * (whole.sd or 0.0) / len(whole.values) ** 0.5
    yield (
        f"The mean cover is {unit.text(whole.mean)}, give or take {unit.text(error, 2)} with 95 % "
        f"confidence; single readings run from {number(unit.of(float(whole.values.min())))} to "
        f"{unit.text(float(whole.values.max()))}."
    )
    if below := answer.below:
        yield (
            f"{below.count} of the {len(whole.values):,} readings are under {unit.text(below.minimum, 4)}: "
            f"{percent(below.share)}, and with 95 % confidence at most {percent(below.high)} of the surface."
        )
    if found := answer.carbonated:
        depths = f"Carbonation is {unit.text(float(found.depths.mean()))} deep on average, and has reached"
        yield (
            f"{depths} the steel at {found.reached} of {plural(found.places, 'place')}: "
            f"{percent(found.share)}, and with 95 % confidence at most {percent(found.high)}."
            if found.high
            else f"{depths} about {percent(found.share)} of the steel."
        )
    for name in thinnest[: not (below and found)]:
        yield (
            f'The thinnest batch is "{name}", with a mean of '
            f"{unit.text(answer.batches[name].mean)}."
        )


def _on_carbonation(found: Carbonated, answer: Answer) -> Iterator[str]:
    if found.rank:
        yield (
            "Carbonation is deeper where the cover is thinner, so the inputs have a rank correlation of "
            f"{number(found.rank)}. Without it a case would have {percent(found.of_all_pairs)} of the "
            "steel reached."
        )
    elif found.is_paired:
        yield (
            "A case takes the depth of carbonation and the cover as independent. So taken, it has reached "
            f"{percent(found.of_all_pairs)} of the steel."
        )
    else:
        yield "The depths of carbonation have no cover beside them, so each is set against every cover."
    if found.rate and found.age:
        rate = answer.system.unit(units.CARBONATION_RATE).text(found.rate / 1000)
        yield f"At an age of {years(found.age)} years, the mean depth gives a rate of {rate}."


def _cells(one: Readings, unit: Unit, below: Below | None) -> dict[str, str]:
    cells: dict[str, str] = {"Readings": number(len(one.values))}
    for name, value in (
        ("Mean", one.mean),
        ("Scatter", one.sd),
        ("Least", float(one.values.min())),
    ):
        cells[titled(name, unit)] = "–" if value is None else number(unit.of(value))
    if below:
        cells["Under the minimum"] = percent(float((one.values < below.minimum).mean()))
    return cells
