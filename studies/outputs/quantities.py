"""A case's inputs as the report states them."""

from collections.abc import Mapping
from typing import NamedTuple

from studies.inputs import units
from studies.inputs.case.inputs import Input
from studies.inputs.case.showing import system_of, unit_written
from studies.inputs.case.tables import CaseTables
from studies.inputs.display import (
    Display,
    Unit,
    chloride_name,
    figures,
    is_shared,
    system_in,
    typeset,
)
from studies.outputs.words import Number, currency

_BY_ROW = (
    units.LENGTH,
    units.DIFFUSIVITY,
    units.CHLORIDE,
    units.TEMPERATURE,
    units.SPEED,
    units.VOLUME_PER_MASS,
    units.CARBONATION_RATE,
    units.INVERSE_RESISTANCE,
    units.FORCE,
    units.MOMENT,
    units.STRESS,
    units.WARMING,
    units.PER_DEGREE,
)
"""Of the inputs that a table lists with a column of units."""
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Stated(NamedTuple):
    """`value` is the mean of a distribution."""

    value: Number
    unit: str
    scatter: str
    is_converted: bool

    def __str__(self) -> str:
        digits, _, power = self.value.partition("e")
        raised = " × 10" + str(int(power or 0)).translate(_RAISED)
        return f"{digits}{raised * bool(power)} {self.unit}".strip()


def stated(case: CaseTables, given: Input, is_own: bool = True, count: int = 6) -> Stated:
    """What the user wrote keeps its unit, unless [report] asks for the other system."""
    dimension, system, text = given.spec.dimension, system_of(case), unit_written(given)
    written = Unit(typeset(text), *units.conversion(text, dimension)[:2]) if text else None
    fits = is_shared(dimension, given.basis) or system_in(text) == system
    if dimension in units.PRICES:
        unit = system.price(currency(case) or "", dimension)
    elif written and (fits or (is_own and not case.report.units)):
        name = chloride_name(text) if dimension == units.CHLORIDE else written.name
        unit = Unit(name, written.scale, written.offset)
    else:
        unit = system.unit(dimension)
    is_converted = abs(unit.scale / (written.scale if written else 1.0) - 1) > 1e-9
    count = min(count, 4) if is_converted else count
    value = Number(figures(unit.of(given.value), count), unit.of(given.value))
    return Stated(
        value, unit.name, _scatter(given, unit, count), is_converted and bool(given.value)
    )


def _scatter(given: Input, unit: Unit, count: int) -> str:
    if not isinstance(written := given.written, Mapping):
        return ""
    parts = [written["distribution"]]
    parts += [f"cov {written['cov']}"] if "cov" in written else []
    for key, word in (("sd", "sd"), ("lower", "at least"), ("upper", "at most")):
        if key in written:
            value = units.parse(written[key], given.spec.dimension, difference=key == "sd").value
            parts.append(f"{word} {figures(unit.of(value + unit.offset * (key == 'sd')), count)}")
    return ", ".join(parts)


def from_table_unit(written: str, display: Display) -> tuple[float, float, str]:
    """The factor and offset that take an input from its unit in tables to the report's; and that."""
    for dimension in _BY_ROW:
        scale, offset, name = dimension.display()
        if name == written:
            own = display.system.unit(dimension)
            return scale / own.scale, (offset - own.offset) / own.scale, own.name
    return (
        1.0,
        0.0,
        chloride_name(written) if written in ("%binder", "%concrete") else typeset(written),
    )
