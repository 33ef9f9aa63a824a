"""All that a fit finds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from studies.inputs import units
from studies.inputs.case.tables.report import ReportTable
from studies.inputs.case.writing import toml_text
from studies.inputs.display import Display, System, Unit, chloride_name
from studies.inputs.errors import InputError
from studies.inputs.reading.source import Source
from studies.outputs.words import listed
from studies.questions.fit.curve import Fit
from studies.questions.fit.population import Population, cov

ROUGH = 0.5
"""A standard error of more than this share of the diffusivity is warned of."""
RAISED = 1.3


@dataclass(frozen=True)
class Answer:
    source: Source
    fits: list[Fit]
    refused: dict[str, str]
    """Why each of the other cores was not fitted."""
    population: Population | None
    signed: ReportTable

    @cached_property
    def display(self) -> Display:
        cores = {one.core.unit: self.chloride(one.core.unit) for one in self.fits}
        return Display(self.system, self.system.unit(units.CHLORIDE), of_cores=cores)

    @property
    def system(self) -> System:
        return System(self.signed.units) if self.signed.units else self.source.system

    def unit_for(self, own: str) -> str:
        """That in which chloride is shown that a file has in `own`."""
        is_share = units.conversion(own, units.CHLORIDE)[2]
        asked = not is_share and self.signed.units and self.system.spelling(units.CHLORIDE)
        first = self.population.unit if self.population else own
        return self.signed.chloride or asked or first

    def chloride(self, own: str) -> Unit:
        """From `own` to the unit that is shown."""
        scales = [units.conversion(one, units.CHLORIDE)[0] for one in (self.unit_for(own), own)]
        return Unit(chloride_name(self.unit_for(own)), scales[0] / scales[1])

    def check_units(self) -> None:
        for own in dict.fromkeys(one.core.unit for one in self.fits):
            if len({units.conversion(u, units.CHLORIDE)[2] for u in (own, self.unit_for(own))}) > 1:
                raise InputError(
                    "report.chloride",
                    f"the cores are in {own}, and to show them in {self.signed.chloride} needs the mix, "
                    "which only a case has. Leave it out here, and give it in the case.",
                )

    @property
    def inputs(self) -> str | None:
        """Tables for a case file."""
        whole = self.population
        return toml_text(whole.tables(self.system, self.unit_for(whole.unit))) if whole else None

    def warnings(self) -> list[str]:
        return [*self.source.doubts, *_warnings(self.fits, self.refused, self.population)]


def _warnings(
    fits: Sequence[Fit], refused: Mapping[str, str], whole: Population | None
) -> list[str]:
    found = [f'"{name}" was not fitted; {reason}.' for name, reason in refused.items()]
    if rough := [one.core.name for one in fits if one.errors[1] > ROUGH * one.diffusivity]:
        found.append(
            f"The diffusivity's standard error is over {ROUGH:.0%} for {listed(rough, 12)}."
        )
    if whole is None:
        return [
            *found,
            "The cores' units do not convert, so no case tables were written. Fit each kind alone.",
        ]
    if len(fits) == 1:
        found.append(
            "One core says nothing of the scatter, so single values are written, and any probability "
            "that rests on them is too sure of itself. Take three cores or more."
        )
    elif len(fits) < 6:
        found.append(
            f"{len(fits)} cores say little of the scatter, so the distributions are written much wider "
            "than the cores lie. More cores would narrow them."
        )
    means = (whole.predicted.surface.mean, whole.predicted.diffusivity.mean)
    if (
        raised := max(means[0] / whole.surfaces.mean(), means[1] / whole.diffusivities.mean())
    ) > RAISED:
        found.append(
            f"That width raises a written mean to {raised:.1f} times the cores' own; its median is "
            "theirs. Read the probabilities of a case that uses it, and not its results at mean values."
        )
    if (cov(whole.diffusivities) or 0) > 1:
        found.append(
            "The diffusivities scatter widely. Fit each concrete and exposure, and cracked cores, apart."
        )
    return found + ([doubt] if (doubt := whole.aging.doubt) else [])
