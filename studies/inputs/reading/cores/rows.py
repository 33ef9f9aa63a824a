"""Cores that have a row each: their names, their ages, and rows that repeat a test."""

from collections.abc import Mapping, Sequence

import numpy as np

from studies.inputs.reading.cores.ages import read_ages
from studies.inputs.reading.cores.ages_above import ages_above, doubt_surveys
from studies.inputs.reading.cores.core import Core, Point, Wanted, are_close, core_of
from studies.inputs.reading.cores.roles import NAME, REPEAT
from studies.inputs.reading.files.sheet import text_of
from studies.inputs.reading.headings import is_place, says
from studies.inputs.reading.layout.advice import quoted
from studies.inputs.reading.layout.table import Column, Table
from studies.inputs.reading.view import Use


def cores_by_record(
    table: Table,
    points: Mapping[int, Sequence[Point]],
    unit: str,
    others: Sequence[Column],
    wanted: Wanted,
) -> list[Core]:
    """`others` are the columns that hold neither depths nor chloride."""
    records = [record for record in points if points[record]]
    ages = read_ages(others, records, wanted)
    if not ages:
        doubt_surveys(others, records, wanted)
    names = table.named(NAME) or _names(others, records)
    for column in names:
        column.mark(Use.LABEL, records, "core")
    table.page.source.notes.append(
        "Each row is a core" + f", named by {quoted(names)}" * bool(names) + "."
    )
    if records and not ages:
        ages = ages_above(table.numeric[-1], records, wanted)
    found: list[Core] = []
    last: Core | None = None
    own: list[Point] = []
    for record in records:
        name = " ".join(filter(None, (text_of(column.filled_down[record]) for column in names)))
        core = core_of(name, points[record], unit, ages.get(record))
        if last and _repeats(last, core):
            table.page.source.doubt(
                f'{table.where(record)} was taken as a repeated test of "{name}". If it is another core, '
                "give it a name of its own."
            )
            own += points[record]
            found[-1] = core_of(name, own, unit, core.age)
        else:
            own = list(points[record])
            found.append(core)
        last = core
    return found


def _names(others: Sequence[Column], records: Sequence[int]) -> list[Column]:
    """As few columns as tell the rows apart."""

    def rank(column: Column) -> tuple[bool, ...]:
        return (
            not says("core|profile", column.heading),
            not NAME.names(column.heading),
            column.is_numeric,
        )

    used: list[Column] = []
    count = 0
    for column in sorted(others, key=rank):
        is_label = NAME.names(column.heading) or is_place(column.heading) or not column.is_numeric
        is_label |= not column.heading and column is others[0]
        apart = len({tuple(one.filled_down[k] for one in (*used, column)) for k in records})
        if is_label and apart > count and not (used and REPEAT.names(column.heading)):
            used, count = [*used, column], apart
    return sorted(used, key=lambda column: column.index)


def _repeats(earlier: Core, core: Core) -> bool:
    is_same = bool(core.name) and (earlier.name, earlier.age) == (core.name, core.age)
    return (
        is_same
        and np.array_equal(earlier.depths, core.depths)
        and are_close(np.array([earlier.chloride, core.chloride]))
    )
