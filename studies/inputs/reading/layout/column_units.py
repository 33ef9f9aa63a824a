"""The unit of a column, from its heading, its cells, its table's title or its user."""

import re

from studies.inputs.errors import suggest
from studies.inputs.reading.headings import Role, is_unit, says, unit_in, unit_names
from studies.inputs.reading.layout.table import Column, Records, Table
from studies.inputs.reading.numbers import Kind
from studies.inputs.units import TEMPERATURE

_SCALED = (
    r"[x×*/] ?100+\b|\b10 ?(\^|e|\*\*) ?-?\d|[(\[x×*] ?10-\d\b|\b100+ ?[x×*]|[(\[](0[.,]0*1|"
    r"1/\d+) ?(mm|cm|in)\b[)\]]|\b(tenths|hundredths|eighths)\b"
)


def in_heading(column: Column, role: Role) -> str | None:
    assert role.dimension
    found = (unit_in(text, role.dimension) for text in (column.heading, *column.parts))
    return next(filter(None, found), None)


def in_titles(table: Table, role: Role, *more: str) -> str | None:
    """In the nearest that is about the role or about units, and names one."""
    assert role.dimension
    about = r"\b(units?|all|values|results|readings|dimensions)\b"
    titles = [
        text
        for text in (*more, *table.titles)
        if role.names(text) or is_unit(text) or (says(about, text) and not role.bars(text))
    ]
    clauses = (
        one for text in titles for one in (text, *filter(role.names, re.split("[,;] ", text)))
    )
    return next(filter(None, (unit_in(text, role.dimension) for text in clauses)), None)


def stated(column: Column, role: Role, records: Records, given: str | None) -> str | None:
    """From the heading, the cells, a column of units, or the option `given`; they must agree.

    A `given` unit that ends in "!" overrules the heading.
    """
    assert role.dimension
    source, dimension = column.table.page.source, role.dimension
    readings = column.readings(records)
    in_cells = {reading.unit: record for record, reading in readings.items() if reading.unit}
    for beside in column.table.columns:
        if beside.index == column.index + 1 and says(r"^units?$", beside.heading):
            in_cells |= {beside.texts[k]: k for k in records if beside.kinds[k] == Kind.TEXT}
    remedy, headed = suggest("", unit_names(dimension)), in_heading(column, role)
    insists, given = bool(given and given.endswith("!")), given and given.rstrip("!")
    if given and not unit_in(given, dimension):
        raise source.error(f'"{given}" is not a unit of {dimension.name}. {remedy}')
    for text, record in in_cells.items():
        if text != "%" and not unit_in(text, dimension):
            raise column.fault(record, f'"{text}" is not a unit of {dimension.name}. {remedy}')
    if "%" in in_cells and not headed:
        in_cells[f"% {column.heading}"] = in_cells["%"]
    asked = unit_in(given or "", dimension)
    overrules = asked and headed and asked != headed
    if overrules and insists:
        source.doubt(f'"{column.title}" was read in {asked}, as you said, and not in {headed}.')
    found = {None if insists else headed, asked, *(unit_in(text, dimension) for text in in_cells)}
    if len(found := found - {None}) > 1:
        both = " and ".join(sorted(map(str, found)))
        other = f' If the heading is wrong, give "{given}!".' * bool(overrules and not in_cells)
        raise source.error(
            f'"{column.title}" is said to be in both {both}. Keep to one unit.{other}'
        )
    return found.pop() if found else None


def unit_of(
    column: Column,
    role: Role,
    records: Records,
    given: str | None,
    option: str,
    fallback: str | None = None,
) -> str:
    """`option` is the name of the one that gives it; `fallback` serves where nothing says it."""
    assert role.dimension
    source, heading = column.table.page.source, column.title
    if says(_SCALED, heading) and role.dimension != TEMPERATURE:
        raise source.error(
            f'"{heading}" has a factor in its unit. Multiply it out, and take it from the heading.'
        )
    bracket = re.search(r"[(\[]([^)\]]*[a-z][^)\]]*)[)\]]", heading, re.IGNORECASE)
    foreign = bracket[1] if bracket and len(bracket[1]) > 1 and not in_heading(column, role) else ""
    is_remark = bool(re.fullmatch(r"[a-z]{2,} [a-z ]{4,}", foreign))
    is_ratio = ("/" in foreign or "ppm" in foreign) and "%" not in foreign
    if not (unit := stated(column, role, records, given) or (not is_ratio and fallback)):
        names = ", ".join(unit_names(role.dimension))
        if is_ratio:
            raise source.error(
                f'"{heading}" is in a unit that is not known. Convert it to one of {names}.'
            )
        cause = "does not say a share of what" if "%" in heading else "has no unit that is known"
        remedy = option and f", or give it like {source.option(option, 'UNIT')}"
        raise source.error(f'"{heading}" {cause}. Put one of {names} in the heading{remedy}.')
    for record, reading in column.readings(records).items():
        if (reading.unit == "%" and "%" not in unit) or (reading.is_fraction and unit != "in"):
            raise column.fault(
                record, f'"{column.texts[record]}" cannot be in {unit}. Correct it, or its unit.'
            )
    is_a_share = "%" in unit and ("%" in foreign or unit_in(f"% {foreign}", role.dimension) == unit)
    if foreign and not is_remark and not is_a_share:
        source.doubt(f'"{heading}" was read as {unit}, with no conversion from "{foreign}".')
    return unit


def spelled(unit: str) -> str:
    return {"in": "inches", "degC": "°C", "degF": "°F"}.get(unit, unit)
