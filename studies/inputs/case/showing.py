"""The units in which a case is reported: those of [report], or else those that it was written in."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from studies.inputs import units
from studies.inputs.case.inputs import Input
from studies.inputs.case.rules.materials import materials_of
from studies.inputs.case.tables import CaseTables
from studies.inputs.display import Display, System, Unit, chloride_name, quantity_in, system_in


def system_of(case: CaseTables) -> System:
    return System(case.report.units) if case.report.units else system_in(case.member.cover.written)


def unit_written(given: Input) -> str:
    """That of its value, or of its distribution's mean or bounds."""
    parts = units.number_and_unit(quantity_in(given.written))
    return parts[1] if parts else ""


def mass_of(case: CaseTables, basis: units.Basis) -> float | None:
    """Of the binder or the concrete in a m³, at its mean; None if the case does not give it."""
    given = {"binder": case.concrete.binder_content, "concrete": case.concrete.density}.get(basis)
    return given.value if given else None if basis else 1.0


def binds(cases: Iterable[CaseTables]) -> bool:
    every = (one for case in cases for one in (case, *case.successors.values()))
    materials = (material for one in every for _, material in materials_of(one))
    return any(material.binding and material.binding.alpha.value for material in materials)


def is_remixed(cases: Iterable[CaseTables], basis: units.Basis) -> bool:
    """Whether a replacement changes that mass, so that no one share fits a strategy's curve."""
    return any(
        mass_of(after, basis) != mass_of(one, basis)
        for one in cases
        for after in one.successors.values()
    )


def display_of(case: CaseTables, changed: Mapping[str, CaseTables], from_preset: bool) -> Display:
    """`changed` has the case under each strategy with changes; `from_preset` is of the threshold."""
    system, threshold = system_of(case), case.steel.threshold
    currency = case.costs.currency if case.costs else ""
    if not threshold:
        return Display(system, system.unit(units.CHLORIDE), currency=currency)
    unit = case.report.chloride or unit_written(threshold)
    if not (case.report.chloride or threshold.basis) and (case.report.units or from_preset):
        unit = system.spelling(units.CHLORIDE)
    if is_remixed([case, *changed.values()], units.conversion(unit, units.CHLORIDE)[2]):
        unit = system.spelling(units.CHLORIDE)
    scale, _, basis = units.conversion(unit, units.CHLORIDE)
    own, name = mass_of(case, basis), chloride_name(unit)
    assert own
    return Display(
        system,
        Unit(name, scale * own),
        binds([case, *changed.values()]),
        currency,
        {key: Unit(name, scale * (mass_of(one, basis) or own)) for key, one in changed.items()},
    )


def unshown_share(cases: Sequence[CaseTables]) -> Iterator[str]:
    """`cases` are a case and its variants."""
    asked = cases[0].report.chloride
    if asked and is_remixed(cases, units.conversion(asked, units.CHLORIDE)[2]):
        yield (
            f"A replacement changes the mix, so chloride is shown as a mass per volume, and not in {asked}."
        )
