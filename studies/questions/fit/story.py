"""The report of a fit."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from studies.outputs.report.story import Section, Story, TextTable
from studies.outputs.words import listed, plural, years

PER_FIGURE = 12
MOST_DRAWN = 240
MOST_ROWS = 20


def story(summary: Mapping[str, Any], code: str | None) -> Story:
    profiles = summary["profiles"]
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
    if summary["population"] and len(profiles) > 1:
        sections.append(Section("Across the cores", ["Bars are one standard error."], "population"))
    text = "Above, the points and the fitted curve; below, the residuals."
    for page, first in enumerate(range(0, min(len(profiles), MOST_DRAWN), PER_FIGURE), start=1):
        last = min(first + PER_FIGURE, len(profiles))
        heading = f"Profiles {first + 1} to {last}" if len(profiles) > PER_FIGURE else "Profiles"
        sections.append(Section(heading, [text] * (page == 1), f"profiles-{page}"))
    method = (
        "Unweighted least squares of C = C₀ + (Cs − C₀) erfc(x / 2√(D t)), as in ASTM C1556. D is "
        "apparent: an average over the time of exposure, which includes binding and the site's "
        "climate. Add neither to a case that uses it. Across cores, each distribution has the "
        "cores' mean and standard deviation, and the aging exponent is the slope of ln D on ln t."
    )
    key = (
        "± is one standard error. The tables below are in inputs.toml: name that file under include "
        "in a case, or paste them."
    )
    return Story(
        f"Cores in {Path(summary['file']).name}",
        list(_findings(summary)),
        table if len(profiles) <= MOST_ROWS else None,
        key,
        [*sections, Section("What was read", summary["read"]), Section("Method", [method])],
        code,
    )


def _cells(one: Mapping[str, Any]) -> list[str]:
    error = one["initial_chloride_error"]
    return [
        one["name"],
        years(one["age_yr"]),
        f"{one['surface_chloride']:.4g} ± {one['surface_chloride_error']:.2g} {one['unit']}",
        f"{one['diffusivity_m2_s'] * 1e12:.4g} ± {one['diffusivity_error_m2_s'] * 1e12:.2g}",
        f"{round(one['initial_chloride'], 9):.3g}" + ("" if error is None else f" ± {error:.2g}"),
        listed([f"{depth:.3g}" for depth in one["left_out_mm"]]) or "–",
    ]


def _findings(summary: Mapping[str, Any]) -> Iterator[str]:
    refused, whole = len(summary["not_fitted"]), summary["population"]
    yield (
        f"Fitted {plural(len(summary['profiles']), 'profile')}"
        + f"; {refused} could not be" * bool(refused)
        + "."
    )
    if whole and whole["cores"] > 1:
        yield (
            f"Surface chloride has a mean of {whole['surface_chloride_mean']:.3g} {whole['unit']} "
            f"(cov {whole['surface_chloride_cov']:.2f}). The apparent diffusivity at "
            f"{years(whole['reference_age_yr'])} years has a mean of "
            f"{whole['diffusivity_mean_m2_s']:.3g} m²/s (cov {whole['diffusivity_cov']:.2f})."
        )
    if whole and whole["aging_exponent"] is not None:
        error = whole["aging_exponent_error"]
        spread = "" if error is None else f" ± {error:.2f}"
        yield f"The aging exponent is {whole['aging_exponent']:.2f}{spread}."
    yield " ".join(["From the file:", *summary["read"][:8], *["…"] * (len(summary["read"]) > 8)])
