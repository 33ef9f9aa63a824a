"""The `cover` study."""

import os
from collections.abc import Mapping
from functools import partial

import numpy as np

from studies.inputs import options, units
from studies.inputs.case.inputs import Spec
from studies.inputs.errors import InputError
from studies.inputs.reading.opening import Columns, opened
from studies.inputs.reading.source import Decimal
from studies.inputs.reading.survey import read_survey
from studies.outputs.result import Figures, Result
from studies.outputs.words import listed
from studies.questions.cover.answer import Answer, describe
from studies.questions.cover.carbonated import carbonated
from studies.questions.cover.story import story
from studies.questions.cover.summary import summary, tables

FEWEST = 3


def cover(
    file: str | os.PathLike[str],
    *,
    minimum: str | None = None,
    age: str | None = None,
    unit: str | None = None,
    columns: Columns | None = None,
    sheet: str | None = None,
    decimal: Decimal | None = None,
    encoding: str | None = None,
    cells: str | None = None,
    report: Mapping[str, str] | None = None,
) -> Result:
    """What does this cover survey say? Gives its distribution, and its share below `minimum`.

    Where the readings come in batches, their scatter is split between and within them. With depths of
    carbonation, it gives the share of the steel that they reach; `age` is the concrete's then. The other
    options settle what the file leaves open.

    `report` holds keys of [report], as {"units": "US"}; without them, the units are the file's.
    """
    signed = options.report_table(report)
    least = None if minimum is None else options.quantity("minimum", minimum, Spec(units.LENGTH))
    years = None if age is None else options.quantity("age", age, Spec(units.TIME, above_low=True))
    if signed.chloride:
        raise InputError("report.chloride", "a cover survey has no chloride. Leave it out.")
    source = opened(file, sheet, decimal, encoding, columns, cells)
    survey = read_survey(source, unit, needs_depths=bool(years))
    batches = {name: np.round(1000 * values, 9) for name, values in survey.batches.items()}
    readings = np.concatenate([np.empty(0), *batches.values()])
    if len(readings) < FEWEST or readings.mean() < 1:
        raise source.error(
            f"has too few readings. At least {FEWEST} above zero are needed. "
            f"It took: {' '.join(source.notes[:3])}"
        )

    depths, beside = (np.round(1000 * values, 9) for values in (survey.carbonation, survey.beside))
    if years and not len(depths):
        raise source.error(
            "has no depths of carbonation, which the age is for. Name their column with "
            f"{source.column_option('carbonation')}, or leave the age out."
        )
    if len(survey.ages) > 1 or (years and any(abs(age - years) > 1 for age in survey.ages)):
        ages = listed([f"{age:g}" for age in sorted(survey.ages)])
        source.doubt(
            f"its depths of carbonation are at an age of {ages} years, but all are taken at the one age "
            "that you give. Too great an age is unsafe: check it, and read each age's rows apart."
        )
    reached = carbonated(readings, depths, beside, years) if len(depths) else None
    answer = describe(source, batches, least and round(1000 * least, 9), signed, reached)
    found, files = summary(answer), {"inputs.toml": answer.inputs.encode}
    if answer.batch_inputs:
        files["batch-inputs.toml"] = answer.batch_inputs.encode
    return Result(None, found, tables(found), story(answer), partial(_draw, answer), files)


def _draw(answer: Answer) -> Figures:
    from studies.questions.cover.figures import readings

    return {"readings": readings(answer)}
