"""Which columns of a table hold chloride, and how sure that is."""

from collections.abc import Sequence

import numpy as np

from studies.inputs.reading.cores.core import Wanted
from studies.inputs.reading.cores.roles import AGE, CHLORIDE, DEPTH
from studies.inputs.reading.headings import family, is_tag, says, says_where, statistic
from studies.inputs.reading.layout.advice import doubt_weak, is_known, option_for, quoted
from studies.inputs.reading.layout.captions import is_of_another_thing
from studies.inputs.reading.layout.column_units import in_heading
from studies.inputs.reading.layout.table import Column, Records, Table
from studies.inputs.reading.numbers import Reading
from studies.inputs.reading.view import Use

_SALTS = r"\b(na ?cl|ca ?cl2|mg ?cl2)\b"
_NOT_TOTAL = r"\b(free|bound|water.?soluble)\b"
USUAL_PEAK = {
    "%binder": (0.04, 15),
    "%concrete": (0.004, 2.5),
    "ppm": (40, 25_000),
    "kg/m3": (0.1, 60),
    "lb/yd3": (0.15, 100),
}
"""Of the highest value in a table: from salt-free concrete to pores full of brine."""


def chloride_columns(table: Table, depths: Sequence[Column], wanted: Wanted) -> list[Column]:
    """Summaries among them too."""
    if (named := table.named(CHLORIDE)) is not None:
        return named
    free = [c for c in table.free(CHLORIDE, table.numeric) if c not in depths]
    suiting = [column for column in free if CHLORIDE.suits(column.heading)]
    if salts := [column for column in suiting if says(_SALTS, column.heading)]:
        raise table.page.source.error(
            f'"{salts[0].title}" is a salt. Give its chloride ion: 0.607 of NaCl.'
        )
    named = [column for column in suiting if CHLORIDE.names(column.heading)]
    spelled = [column for column in named if says(r"chlor|\bcl", column.heading)]
    named = [c for c in named if c in spelled or not c.unknown(CHLORIDE)] if spelled else named
    if found := [c for c in named or suiting if statistic(c.heading) in (None, "mean")]:
        tags = [
            c for c in free if is_tag(c.heading) and c.index > depths[0].index and c not in found
        ]
        are_means = all(statistic(column.heading) for column in found)
        more = tags if are_means and len(tags) > 1 else _going_on(found, free)
        return sorted(found + more, key=lambda column: column.index)
    if not (wanted.unit or any(map(CHLORIDE.names, table.titles))) or is_of_another_thing(
        table, CHLORIDE
    ):
        return []
    return [
        column
        for column in free
        if column.index > depths[0].index
        and not (
            AGE.suits(column.heading)
            or DEPTH.suits(column.heading)
            or CHLORIDE.bars(column.heading)
        )
        and (
            says_where(column.heading)
            or not is_known(column)
            or (statistic(column.heading) == "mean" and not family(column.heading)[7:])
        )
    ]


def _going_on(found: Sequence[Column], free: Sequence[Column]) -> list[Column]:
    """Columns after the last with no heading, or only a tag, that fall as it does."""
    last = found[-1]
    return last.going_on(free, lambda one: not statistic(one.heading) and _falls_like(one, last))


def _falls_like(column: Column, other: Column) -> bool:
    pair = np.array([column.values, other.values])
    pair = pair[:, ~np.isnan(pair).any(axis=0)]
    if pair.shape[1] < 3 or not np.ptp(pair, axis=1).all():
        return False
    return bool(
        pair[1].max() / 5 < pair[0].max() < 5 * pair[1].max() and np.corrcoef(pair)[0, 1] > 0.7
    )


def doubt_chloride(columns: Sequence[Column], records: Records) -> None:
    table = columns[0].table
    named = [column for column in columns if CHLORIDE.suits(column.heading)]
    if any(says(_NOT_TOTAL, f"{column.heading} {table.about}") for column in columns):
        doubt_weak(CHLORIDE, columns, "it is not the total chloride that a core is taken for")
    elif (
        any(column.unknown(CHLORIDE) for column in named)
        and len({family(c.heading) for c in named}) < 3
    ):
        doubt_weak(CHLORIDE, columns)
    elif (
        named and len(named) < len(columns) and not any(statistic(c.heading) for c in table.numeric)
    ):
        doubt_weak(CHLORIDE, columns, "only the first has a heading that says so")
    for rival in table.free(CHLORIDE, table.numeric):
        is_known_as = CHLORIDE.rules_out(rival.heading) or _is_in_other_unit(rival, columns[0])
        is_free = rival.heading and rival not in columns and rival.is_open(records)
        if is_free and not is_known_as and _falls_like(rival, columns[0]):
            rival.mark(Use.DOUBTED, records)
            table.page.source.doubt(
                f'"{rival.title}" was left out, though it falls with depth like chloride. If it is '
                f"a core, head it like the others; if not, give {option_for(CHLORIDE, columns)}."
            )


def _is_in_other_unit(column: Column, other: Column) -> bool:
    return in_heading(column, CHLORIDE) not in (None, in_heading(other, CHLORIDE))


def chloride_in(column: Column, records: Records, unit: str) -> dict[int, Reading]:
    source, found = column.table.page.source, column.readings(records)
    for record, reading in found.items():
        if reading.is_range or reading.value < 0:
            raise column.fault(record, "give one value, zero or more.")
        if reading.is_limit:
            source.notes.append("A value like <0.01 counts only if the curve passes above it.")
    column.mark(Use.VALUE, records, f"chloride, {unit}")
    return found


def check_peak(
    readings: Sequence[dict[int, Reading]], unit: str, columns: Sequence[Column]
) -> None:
    peak = max((one.value for series in readings for one in series.values()), default=0)
    low, high = USUAL_PEAK[unit]
    if peak and not low <= peak <= high:
        share = " A share like 0.021 stands for 2.1 %." * (peak < low and "%" in unit)
        columns[0].table.page.source.doubt(
            f"the highest chloride under {quoted(columns)} is {peak:g} {unit}, which is "
            f"rare. Check the unit.{share}"
        )
