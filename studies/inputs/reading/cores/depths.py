"""The depth of each record, from one column or from the two ends of a slice."""

import re
from collections.abc import Sequence

import numpy as np

from fem.arrays import Array
from studies.inputs import units
from studies.inputs.reading.cores.roles import DEPTH, END, FROM_THE_SURFACE, START
from studies.inputs.reading.headings import is_tag, says, statistic, words
from studies.inputs.reading.layout.advice import choice, doubt_weak, option_for, quoted
from studies.inputs.reading.layout.column_units import (
    in_heading,
    in_titles,
    spelled,
    stated,
    unit_of,
)
from studies.inputs.reading.layout.positions import counts_from_one
from studies.inputs.reading.layout.table import Column, Records, Table
from studies.inputs.reading.numbers import rounding
from studies.inputs.reading.view import Use

DEEPEST = 2.0


def depth_columns(table: Table) -> list[Column]:
    """Those that are named as depths and understood; failing any, those that may be."""
    if (named := table.named(DEPTH)) is not None:
        return [column for column in named if column.is_numeric]
    free = [c for c in table.free(DEPTH, table.numeric) if not _is_count(c)]
    suiting = [column for column in free if column.suits(DEPTH)]
    named = [column for column in suiting if column.is_(DEPTH)]
    best = [column for column in named if not column.unknown(DEPTH)]
    sure = best or named or [c for c in suiting if in_heading(c, DEPTH) or "-" in c.texts[0]]
    spelled_out = [column for column in sure if not says(r"^(x|z|distance)\b", column.heading)]
    sure = spelled_out or sure
    beside = {column.index + step for column in sure for step in (-1, 1)}
    return [
        c
        for c in suiting
        if c in sure or (c.index in beside and _end_of(c) and not c.unknown(DEPTH))
    ]


def _is_count(column: Column) -> bool:
    """Slices numbered 1, 2, 3 are not at those depths."""
    is_slice = says(r"^(slice|layer|increment|interval|horizon)\W*$", column.heading)
    return is_slice and counts_from_one(np.unique(column.values[~np.isnan(column.values)]))


def _end_of(column: Column) -> str:
    """ "start", "end", or nothing for a column that is neither or both."""
    text = re.sub(rf"{FROM_THE_SURFACE}|\bto (?=(the )?top\b)", " ", words(column.heading))
    found = [name for name, form in (("start", START), ("end", END)) if re.search(form, text)]
    return found[0] if len(found) == 1 else ""


def with_other_ends(columns: list[Column]) -> list[Column]:
    """One heading may stand over both ends of a slice; or the other end may have one that is not known."""
    table, found = columns[0].table, list(columns)
    for column in columns if DEPTH.name not in table.page.source.columns else ():
        near = [one for one in table.numeric if 0 < abs(one.index - column.index) <= 2]
        if any(abs(one.index - column.index) == 1 for one in found):
            continue
        for other in table.free(DEPTH, near):
            start, end = (one.values for one in sorted((column, other), key=lambda one: one.index))
            is_unheaded = not other.heading and other.index > column.index
            is_counted = (
                set(np.diff(np.unique(other.values[other.values > 0]))) == {1} and other.heading
            )
            if (
                other not in found
                and _are_ends(start, end)
                and (is_unheaded or (_meet(start, end) and not is_counted))
            ):
                found.append(other)
                break
    return sorted(found, key=lambda column: column.index)


def _are_ends(start: Array, end: Array) -> bool:
    both = ~np.isnan(start + end)
    return bool(both.any() and (start[both] < end[both]).all())


def read_depths(run: Sequence[Column], records: Records, given: str | None) -> dict[int, float]:
    """In metres. Where columns say the same in two ways, they must agree."""
    table, source = run[0].table, run[0].table.page.source
    said = [stated(column, DEPTH, records, None) for column in run]
    given = None if any(said) and len(set(said)) > 1 else given
    fallback = next(filter(None, said), None) or in_titles(table, DEPTH)
    in_units = {c: unit_of(c, DEPTH, records, given, "depth_unit", fallback) for c in run}
    source.lengths.extend(in_units.values())
    metres = {column: _metres(column, records, unit) for column, unit in in_units.items()}
    pairs = _pairs(run, metres)
    singles = [column for column in run if not any(column in pair for pair in pairs)]
    is_open = DEPTH.name not in source.columns
    if is_open and (ends := [column for column in singles if _end_of(column)]):
        if len(ends) == len(run):
            raise source.error(
                f'"{ends[0].title}" is one end of a slice. Add the other, or take it as the middle with '
                f"{option_for(DEPTH, ends[:1])}."
            )
        singles = [column for column in singles if column not in ends]
    ways: list[tuple[tuple[Column, ...], Array]] = [((c,), metres[c]) for c in singles]
    ways += [(pair, (metres[pair[0]] + metres[pair[1]]) / 2) for pair in pairs]
    used, depths = ways[0]
    for columns, other in ways[1:]:
        slack = sum(
            max(rounding(c.cells[k]) for k in records)
            * units.conversion(in_units[c], units.LENGTH)[0]
            for c in (*used, *columns)
        )
        if np.nanmax(abs(other - depths), initial=0) > min(slack, 0.0015) + 1e-9:
            raise choice(DEPTH, [used[0], *columns])
        for column in columns:
            column.mark(Use.SUMMARY, records)
    for column in used:
        column.mark(
            Use.POSITION, records, f"{'slice' if len(used) > 1 else 'depth'}, {in_units[column]}"
        )
    middle = "the middle of " * (len(used) > 1)
    source.notes.append(f"Depth: {middle}{quoted(used, ' and ')}, in {spelled(in_units[used[0]])}.")
    if is_open:
        _doubt(used, records, [metres[column] for column in used])
    return {record: float(depths[record]) for record in records if not np.isnan(depths[record])}


def _metres(column: Column, records: Records, unit: str) -> Array:
    found, scale = np.full(len(column.cells), np.nan), units.conversion(unit, units.LENGTH)[0]
    for record, reading in column.readings(records).items():
        found[record] = reading.value * scale
        if reading.is_limit or not 0 <= found[record] <= DEEPEST:
            raise column.fault(record, "a depth is from 0 to 2 m. Check it, and its unit.")
        if reading.is_range:
            column.table.page.source.notes.append("Each depth range is taken at its middle.")
    return found


def _pairs(run: Sequence[Column], metres: dict[Column, Array]) -> list[tuple[Column, ...]]:
    """The start and the end of a slice, by their words or under one heading."""
    starts, ends = ([c for c in run if _end_of(c) == name] for name in ("start", "end"))
    if starts and len(starts) == len(ends):
        return list(zip(starts, ends, strict=True))
    if len(run) == 2 and _are_ends(metres[run[0]], metres[run[1]]):
        first, second = run
        is_chosen = DEPTH.name in first.table.page.source.columns
        is_one = second.heading in ("", first.heading) or _meet(metres[first], metres[second])
        says_middle = any(
            says(r"mid|cent(re|er)", c.heading) or statistic(c.heading) == "mean" for c in run
        )
        if is_chosen or (
            not says_middle and (is_one or _end_of(second) == "end" or _end_of(first) == "start")
        ):
            return [(first, second)]
    return []


def _meet(start: Array, end: Array) -> bool:
    """Whether most slices start where another ends."""
    return bool(np.isin(np.round(end, 7), np.round(start, 7)).mean() >= 0.5)


def _puts_at_an_end(note: str) -> bool:
    ends = "bottom|end|top|start|base|upper|lower"
    return says(rf"\bdepths?\b.*\b({ends})\b.*\b(slice|increment|interval|layer|sample|hole)", note)


def _doubt(used: Sequence[Column], records: Records, metres: Sequence[Array]) -> None:
    first, table = used[0], used[0].table
    depths = metres[0][list(records)]
    is_named = any(column.is_(DEPTH) for column in used)
    is_ranged = any(one.is_range for one in first.readings(records).values())
    if not is_named or any(column.unknown(DEPTH) for column in used):
        doubt_weak(DEPTH, used)
    elif (
        len(used) == 1
        and not is_ranged
        and (note := next(filter(_puts_at_an_end, table.page.notes), ""))
    ):
        table.page.source.doubt(
            f'{quoted(used)} was taken as the middle of each slice, though a note says "{note[:80]}". '
            f"If it is an end, add the other; if not, give {option_for(DEPTH, used)}."
        )
    elif len(used) == 2 and not used[1].heading and not _meet(*metres):
        doubt_weak(DEPTH, used, "the second has no heading to say that it is the end of a slice")
    elif len(used) == 1 and not is_ranged:
        sizes = [
            c
            for c in table.numeric
            if says(r"thickness|slice (width|length)", c.heading) and not is_tag(c.heading)
        ]
        shallowest = int(np.nanargmin(np.append(depths, np.inf)))
        is_middle = says(r"mid|cent(re|er)|mean|average", first.heading) or shallowest == len(
            depths
        )
        record = 0 if is_middle else records[shallowest]
        is_edge = any(c.values[record] == first.values[record] for c in sizes)
        if not is_middle and (depths[shallowest] == 0 or is_edge):
            table.page.source.doubt(
                f"{quoted(used)} was taken as the middle of each slice, though it begins at "
                f"{first.texts[record]}. If it is an end, add the other; if not, give "
                f"{option_for(DEPTH, used)}."
            )
