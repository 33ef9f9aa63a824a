"""The report of a fit."""

from collections.abc import Iterator
from pathlib import Path

from studies.inputs.display import figures
from studies.inputs.units import SECONDS_A_YEAR
from studies.outputs.report.appendices import checks_section, methods_section
from studies.outputs.report.sheets import source_section
from studies.outputs.report.story import Section, Story, TextTable
from studies.outputs.words import Number, listed, number, percent, plural, titled, years
from studies.questions.fit.answer import Answer
from studies.questions.fit.curve import Fit
from studies.questions.fit.population import cov

PER_FIGURE = 12
MOST_DRAWN = 240
METHOD = (
    "Unweighted least squares of C = C₀ + (Cs − C₀) erfc(x / 2√(D t)), as in ASTM C1556. D is "
    "apparent: an average over the time of exposure, which includes binding and the site's "
    "climate. Add neither to a case that uses it. Across cores, each distribution is the "
    "lognormal with the median and the 95th percentile of Student's prediction for a further "
    "core. The aging exponent is the slope of ln D on ln t, lowered as far as it is in doubt."
)


def story(answer: Answer) -> Story:
    fits, sections = answer.fits, []
    if answer.population and len(fits) > 1:
        sections.append(Section("Across the cores", ["Bars are one standard error."], "population"))
    text = "Above, the points and the fitted curve; below, the residuals."
    for page, first in enumerate(range(0, min(len(fits), MOST_DRAWN), PER_FIGURE), start=1):
        last = min(first + PER_FIGURE, len(fits))
        heading = f"Profiles {first + 1} to {last}" if len(fits) > PER_FIGURE else "Profiles"
        sections.append(Section(heading, [text] * (page == 1), f"profiles-{page}"))
    text = "These tables are in inputs.toml: name that file under include in a case, or paste them."
    sections += [Section("For the case file", [text], code=answer.inputs)] * bool(answer.inputs)
    fastest = sorted(fits, key=lambda one: -one.diffusivity)
    checks = TextTable.of([_check(answer, one) for one in fits], caption="How well each curve fits")
    return Story(
        title=f"Cores in {Path(answer.source.name).name}",
        question="Cores show how far salt has soaked into the concrete. How much chloride is at its "
        "surface, and how fast does it move in?",
        answer=list(_findings(answer, fastest[0])),
        table=TextTable.of(
            [_cells(answer, one) for one in fastest], caption="The cores, fastest ingress first"
        ),
        key="± is one standard error: the true value lies that near in about two cases of three.",
        figure="overview",
        caption="What was measured (dots), and the curve fitted to each core.",
        rests_on=list(_rests_on(answer)),
        left_out="Salt that enters by cracks; a surface value that changed over the years; the error of "
        "the laboratory. The cores alone do not say when the steel will rust.",
        details=list(_details(answer)),
        sections=[
            *sections,
            source_section(answer.source),
            methods_section(METHOD),
            checks_section(table=checks),
        ],
        display=answer.display,
        signed=answer.signed,
        code=answer.inputs,
    )


def _with_error(value: float, error: float | None) -> Number:
    return number(value).followed_by("" if error is None else f" ± {figures(error, 2)}")


def _cells(answer: Answer, one: Fit) -> dict[str, str]:
    unit, rate = answer.chloride(one.core.unit), answer.display.system.diffusivity
    return {
        "Core": one.core.name,
        "Age (yr)": years(one.age),
        titled("Surface chloride", unit): _with_error(unit.of(one.surface), unit.of(one.errors[0])),
        titled("Diffusivity", rate): _with_error(rate.of(one.diffusivity), rate.of(one.errors[1])),
    }


def _check(answer: Answer, one: Fit) -> dict[str, str]:
    unit, length = answer.chloride(one.core.unit), answer.display.system.millimetres
    error = None if one.errors[2] is None else unit.of(one.errors[2])
    return {
        "Core": one.core.name,
        "Points used": number(int(one.used.sum())),
        titled("Residual scatter", unit): number(unit.of(one.scatter)),
        titled("Initial chloride", unit): _with_error(unit.of(round(one.initial, 9)), error),
        titled("Depths left out", length): listed([figures(length.of(d)) for d in one.left_out_mm])
        or "–",
    }


def _findings(answer: Answer, fastest: Fit) -> Iterator[str]:
    whole, rate = answer.population, answer.display.system.diffusivity
    count, refused = len(answer.fits), len(answer.refused)
    cores = plural(count, "core") + f" ({refused} more could not be fitted)" * bool(refused)

    def speed(value: float) -> str:
        return f"{number(rate.of(value))} {'× ' * rate.name.startswith('10')}{rate}"

    if not whole:
        yield f"The {cores} are in units that do not convert, so they have no mean: see each one's row."
    else:
        surface = answer.chloride(whole.unit).text(float(whole.surfaces.mean()))
        yield (
            f"From {cores}, the surface chloride is {surface} and the diffusivity over "
            f"{years(whole.reference_age)} years is "
            f"{speed(float(whole.diffusivities.mean()) * SECONDS_A_YEAR)}"
            f"{', as means' * (count > 1)}."
        )
    if whole and count > 1:
        own = [
            percent(round(cov(values) or 0.0, 2))
            for values in (whole.surfaces, whole.diffusivities)
        ]
        wider = [
            percent(round(one.cov, 2))
            for one in (whole.predicted.surface, whole.predicted.diffusivity)
        ]
        yield (
            f"They scatter between cores by {own[0]} and {own[1]} of those; for a place that was not "
            f"cored, allow {wider[0]} and {wider[1]}."
        )
    if count > 1:
        yield f'Salt moves fastest in "{fastest.core.name}", at {speed(fastest.diffusivity)}.'
    else:
        yield "One core says nothing of the scatter, so take at least three before you rely on this."


def _rests_on(answer: Answer) -> Iterator[str]:
    ages = [one.age for one in answer.fits]
    span = " to ".join(dict.fromkeys(years(end(ages)) for end in (min, max)))
    yield f"The concrete had been exposed for {span} years. Half that time would double the diffusivity."
    if all(not one.initial and one.errors[2] is None for one in answer.fits):
        yield "No chloride is taken to have been cast in."
    if skipped := sum(len(one.left_out_mm) for one in answer.fits):
        yield (
            f"{plural(skipped, 'point')} near the surface, where rain washes salt out, "
            f"{'were' if skipped > 1 else 'was'} left out."
        )
    yield "The appendix shows which cells of the file were read, and in what units."


def _details(answer: Answer) -> Iterator[str]:
    if (whole := answer.population) and whole.predicted.rank:
        yield (
            "The surface chloride and the diffusivity get a rank correlation of "
            f"{whole.predicted.rank:.2f}."
        )
    if whole and whole.aging.exponent:
        yield f"The aging exponent is {whole.aging.exponent:.2f} ± {whole.aging.error:.2f}."
    yield f"From the file: {answer.source.in_short(8)}"
