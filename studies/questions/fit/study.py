"""The `fit` study."""

import os
from collections.abc import Mapping, Sequence
from functools import partial

from studies.inputs import limits, options, units
from studies.inputs.case.inputs import Spec
from studies.inputs.errors import Fault, InputError
from studies.inputs.reading.cores import Core, read_cores
from studies.inputs.reading.opening import Columns, opened
from studies.inputs.reading.source import Decimal, Source
from studies.outputs.result import Figures, Result
from studies.questions.fit.answer import Answer
from studies.questions.fit.curve import Undetermined, fit_core
from studies.questions.fit.population import population
from studies.questions.fit.story import story
from studies.questions.fit.summary import summary, tables

AGE = Spec(units.TIME, 0.0, limits.SERVICE_LIFE_YEARS, above_low=True)


def fit(
    file: str | os.PathLike[str],
    age: str | None = None,
    *,
    initial: str | float | None = None,
    skip: int | None = None,
    unit: str | None = None,
    depth_unit: str | None = None,
    columns: Columns | None = None,
    sheet: str | None = None,
    decimal: Decimal | None = None,
    encoding: str | None = None,
    cells: str | None = None,
    report: Mapping[str, str] | None = None,
) -> Result:
    """What do these cores say? Fits the erfc profile to each core in a table.

    `age` is the time of exposure, unless the file has a column of ages. `initial` is the chloride
    cast in: zero if not given, or "fit". `skip` leaves out so many points from the surface, in place
    of those before the peak. The other options settle what the file leaves open.

    `report` holds keys of [report], as {"units": "US"}; without them, the units are the file's.
    """
    signed = options.report_table(report)
    if skip is not None and not (isinstance(skip, int) and skip >= 0):
        raise InputError("skip", f"{skip} is not allowed. Give a whole number, zero or more.")
    years = None if age is None else options.quantity("age", age, AGE)
    source = opened(file, sheet, decimal, encoding, columns, cells)
    cores = read_cores(source, unit, depth_unit, ages=years is None)
    if len(cores) > limits.CORES:
        raise source.error(f"has over {limits.CORES:,} profiles. Split it.")
    own = [core.age for core in cores if core.age]
    if years and any(abs(age / years - 1) > 0.01 for age in own):
        span = " to ".join(dict.fromkeys(f"{age:.3g}" for age in (min(own), max(own))))
        source.doubt(
            f"the age given was used, not its own of {span} years. To use those, give none."
        )
    fits, refused = [], {}
    for core in cores:
        try:
            fits.append(
                fit_core(core, years or _age(source, core, cores), _initial(initial, core), skip)
            )
        except Undetermined as reason:
            refused[core.name] = str(reason)
    if not fits:
        raise InputError(
            source.name, [Fault(name, f"not fitted; {why}.") for name, why in refused.items()]
        )

    answer = Answer(source, fits, refused, population(fits), signed)
    answer.check_units()
    found, written = summary(answer), answer.inputs
    files = {"inputs.toml": written.encode} if written else {}
    return Result(None, found, tables(answer, found), story(answer), partial(_draw, answer), files)


def _age(source: Source, core: Core, cores: Sequence[Core]) -> float:
    if all(one.age is None for one in cores):
        why = "".join(f" {note}" for note in source.taken if note.endswith("time of exposure."))
        raise source.error(
            f'has no column of ages.{why} Give the time of exposure, like --age "20 yr".'
        )
    if core.age is None or not 0 < core.age <= AGE.high:
        raise Undetermined("its age is missing or impossible")
    return core.age


def _initial(written: str | float | None, core: Core) -> float | None:
    if isinstance(written, str) and written.strip().lower() == "fit":
        return None
    if written is None or str(written).strip() in ("0", "0.0"):
        return 0.0
    try:
        measure = Spec(units.CHLORIDE).checked(written)
    except ValueError as error:
        raise InputError("initial", f'{error} Or give "fit".') from None
    scale, _, basis = units.conversion(core.unit, units.CHLORIDE)
    if measure.basis != basis:
        raise InputError("initial", f"the cores are in {core.unit}. Give it in that unit too.")
    return measure.value / scale


def _draw(answer: Answer) -> Figures:
    from studies.questions.fit import figures

    return figures.draw(answer)
