"""The report of a fit."""

from collections.abc import Iterator
from pathlib import Path

from studies.inputs.units import SECONDS_A_YEAR
from studies.outputs.report.sheets import source_section
from studies.outputs.report.story import Section, Story, TextTable
from studies.outputs.words import listed, plural, years
from studies.questions.fit.answer import Answer
from studies.questions.fit.curve import Fit
from studies.questions.fit.population import cov

PER_FIGURE = 12
MOST_DRAWN = 240
MOST_ROWS = 20


def story(answer: Answer) -> Story:
    profiles = answer.fits
    header = [
        "Core",
        "Age, yr",
        "Surface chloride",
        "Diffusivity, 10⁻¹² m²/s",
        "Initial",
        "Left out, mm",
    ]
    table = TextTable(header, [_cells(one) for one in profiles])
    sections = []
    if len(profiles) > MOST_ROWS:
        sections.append(Section("Each core", table=table))
    if answer.population and len(profiles) > 1:
        sections.append(Section("Across the cores", ["Bars are one standard error."], "population"))
    text = "Above, the points and the fitted curve; below, the residuals."
    for page, first in enumerate(range(0, min(len(profiles), MOST_DRAWN), PER_FIGURE), start=1):
        last = min(first + PER_FIGURE, len(profiles))
        heading = f"Profiles {first + 1} to {last}" if len(profiles) > PER_FIGURE else "Profiles"
        sections.append(Section(heading, [text] * (page == 1), f"profiles-{page}"))
    method = (
        "Unweighted least squares of C = C₀ + (Cs − C₀) erfc(x / 2√(D t)), as in ASTM C1556. D is "
        "apparent: an average over the time of exposure, which includes binding and the site's "
        "climate. Add neither to a case that uses it. Across cores, each distribution is the "
        "lognormal with the median and the 95th percentile of Student's prediction for a further "
        "core. The aging exponent is the slope of ln D on ln t, lowered as far as it is in doubt."
    )
    key = (
        "± is one standard error. The tables below are in inputs.toml: name that file under include "
        "in a case, or paste them."
    )
    return Story(
        f"Cores in {Path(answer.source.name).name}",
        list(_findings(answer)),
        table if len(profiles) <= MOST_ROWS else None,
        key,
        [*sections, source_section(answer.source), Section("Method", [method])],
        answer.inputs,
    )


def _cells(one: Fit) -> list[str]:
    diffusivity, its_error = (d / SECONDS_A_YEAR * 1e12 for d in (one.diffusivity, one.errors[1]))
    initial_error = "" if one.errors[2] is None else f" ± {one.errors[2]:.2g}"
    return [
        one.core.name,
        years(one.age),
        f"{one.surface:.4g} ± {one.errors[0]:.2g} {one.core.unit}",
        f"{diffusivity:.4g} ± {its_error:.2g}",
        f"{round(one.initial, 9):.3g}{initial_error}",
        listed([f"{depth:.3g}" for depth in one.left_out_mm]) or "–",
    ]


def _findings(answer: Answer) -> Iterator[str]:
    refused, whole = len(answer.refused), answer.population
    others = f"; {refused} could not be" * bool(refused)
    yield f"Fitted {plural(len(answer.fits), 'profile')}{others}."
    if whole and len(whole.surfaces) > 1:
        yield (
            f"Surface chloride has a mean of {whole.surfaces.mean():.3g} {whole.unit} "
            f"(cov {cov(whole.surfaces):.2f}). The apparent diffusivity at "
            f"{years(whole.reference_age)} years has a mean of "
            f"{whole.diffusivities.mean():.3g} m²/s (cov {cov(whole.diffusivities):.2f})."
        )
        next_ = whole.predicted
        together = f", with a rank correlation of {next_.rank:.2f}" * bool(next_.rank)
        yield (
            f"For a place that was not cored, {len(whole.surfaces)} cores leave more doubt than that. "
            f"The case gets a cov of {next_.surface.cov:.2f} on the surface chloride and "
            f"{next_.diffusivity.cov:.2f} on the diffusivity{together}."
        )
    if whole and whole.aging.exponent:
        yield f"The aging exponent is {whole.aging.exponent:.2f} ± {whole.aging.error:.2f}."
    yield f"From the file: {answer.source.in_short(8)}"
