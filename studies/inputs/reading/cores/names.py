"""Which records belong to one core, where cores lie one under another."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from studies.inputs import units
from studies.inputs.reading.cores.core import IF_CALLED_REPEATS, REPEATABILITY, are_close
from studies.inputs.reading.cores.roles import NAME, REPEAT
from studies.inputs.reading.files.sheet import text_of
from studies.inputs.reading.headings import is_place, says, unit_in
from studies.inputs.reading.layout.advice import option_for, quoted
from studies.inputs.reading.layout.table import Column, Table
from studies.inputs.reading.numbers import Kind
from studies.inputs.reading.view import Use

Depths = Mapping[int, float]
"""By record."""
_NOT_PLACES = r"\b(sample|specimen|lab|id)s?\b"
"""May number the tests of one core, as well as cores."""


class Naming(NamedTuple):
    columns: list[Column]
    has_tests: bool = False
    """Whether a further column numbers repeated tests, so that depths come again within a core."""


def name_columns(
    columns: Sequence[Column], depths: Depths, ages: Mapping[int, float], chloride: Column
) -> Naming:
    """The first that is headed as a name, and then any that parts the records that share a depth."""
    table = chloride.table
    if (named := table.named(NAME)) is not None:
        return Naming([column for column in columns if column in named])

    def rank(column: Column) -> tuple[bool, ...]:
        heading = column.heading
        return (
            not says("core|profile", heading),
            not NAME.names(heading),
            not is_place(heading),
            column.is_numeric,
        )

    used: list[Column] = []
    has_tests = False
    for column in sorted(table.free(NAME, columns), key=rank):
        before, after = (_groups(one, depths, ages) for one in (used, [*used, column]))
        are_profiles = np.median([len({depths[k] for k in group}) for group in after.values()]) >= 2
        is_name = NAME.names(column.heading) or (is_place(column.heading) and not column.is_numeric)
        if not are_profiles or not any(column.filled_down):
            continue
        if NAME.names(column.heading) and not used:
            used.append(column)
        elif _repeats(after, depths) < _repeats(before, depths) or (
            is_name and len(after) > len(before)
        ):
            if _are_tests(column, before, depths, chloride):
                column.mark(Use.LABEL, list(depths), "test")
                has_tests = True
                continue
            used.append(column)
            if not (
                is_name
                or is_place(column.heading)
                or says("date|elevation|height|level", column.heading)
            ):
                table.page.source.doubt(
                    f'"{column.title}" was taken to tell cores apart. If that is right, '
                    f"give {option_for(NAME, used)}."
                )
    return Naming(used, has_tests)


def _groups(
    columns: Sequence[Column], depths: Depths, ages: Mapping[int, float]
) -> dict[tuple[str, float | None], list[int]]:
    found: dict[tuple[str, float | None], list[int]] = {}
    spellings: dict[str, str] = {}
    for record in depths:
        name = " ".join(filter(None, (text_of(column.filled_down[record]) for column in columns)))
        found.setdefault((spellings.setdefault(name.lower(), name), ages.get(record)), []).append(
            record
        )
    return found


def _repeats(groups: Mapping[tuple[str, float | None], list[int]], depths: Depths) -> int:
    return sum(len(group) - len({depths[k] for k in group}) for group in groups.values())


def _are_tests(
    column: Column,
    before: Mapping[tuple[str, float | None], list[int]],
    depths: Depths,
    chloride: Column,
) -> bool:
    """Whether a column numbers repeated tests of the same slices."""
    if not (REPEAT.names(column.heading) or says(_NOT_PLACES, column.heading)) or says(
        "loc|hole|core|point", column.heading
    ):
        return False
    at_depth: dict[tuple[object, float], list[float]] = {}
    for key, group in before.items():
        for record in group:
            at_depth.setdefault((key, depths[record]), []).append(chloride.values[record])
    pairs = [(min(values), max(values)) for values in at_depth.values() if len(values) > 1]
    is_close = bool(pairs) and are_close(
        np.array(pairs).T, IF_CALLED_REPEATS if REPEAT.names(column.heading) else REPEATABILITY
    )
    if is_close:
        column.table.page.source.notes.append(
            f'"{column.title}" numbers repeated tests; each is a point of its core.'
        )
    return is_close


def profiles(
    naming: Naming, depths: Depths, ages: Mapping[int, float], span: Sequence[Column]
) -> Iterator[tuple[str, list[int]]]:
    """The name and the records of each. `span` are the columns of depth and chloride."""
    table, names = span[0].table, naming.columns
    for column in names:
        column.mark(Use.LABEL, list(depths), "core")
    if names:
        table.page.source.notes.append(f"Core: {quoted(names)}.")
    for (name, _), records in _groups(names, depths, ages).items():
        for run in _split(table, records, depths, naming):
            yield name or _label(table, run[0], span), run


def _split(table: Table, records: list[int], depths: Depths, naming: Naming) -> list[list[int]]:
    """Where the depths start again, after a break or from about the same first depth."""
    has_names = bool(naming.columns)
    rising = 2 * sum(depths[b] >= depths[a] for a, b in pairwise(records)) >= len(records) - 1
    runs = [[records[0]]]
    for last, record in pairwise(records):
        is_back = (1 if rising else -1) * (depths[record] - depths[last]) < 0
        if is_back or (not has_names and table.label(record) != table.label(last)):
            runs.append([])
        runs[-1].append(record)
    apart = all(table.lines[b[0]] > table.lines[a[-1]] + 1 for a, b in pairwise(runs))
    repeated = len({depths[record] for record in records}) < len(records)
    source = table.page.source
    if len(runs) == 1 and repeated and not naming.has_tests:
        source.doubt(
            f"some depths come twice from {table.where(records[0])} on, and were taken as repeated tests "
            'of one core. If they are of several, add a column "core" of names.'
        )
    if len(runs) == 1 or (apart and not has_names and all(len(run) > 1 for run in runs)):
        return runs
    if naming.has_tests:
        return [records]
    split = all(len(run) > 2 for run in runs) and (repeated or 3 * len(runs) < len(records))
    if split or repeated or 3 * len(runs) < len(records):
        taken = f"{len(runs)} profiles" if split else "one profile"
        source.doubt(
            f"depths start again at {table.where(runs[1][0])}, and these rows were taken as {taken}. "
            'If that is wrong, add a column "core" of names.'
        )
    return runs if split else [records]


def _label(table: Table, record: int, span: Sequence[Column]) -> str:
    """The text on a row of its own just above a profile, or above its headings."""
    if shared := set.intersection(*(set(column.head.shared) for column in span)):
        return min(shared)
    if table.across:
        return ""
    page, top = table.page, min(table.heading_lines, default=0)
    left, right = min(c.index for c in span), max(c.index for c in span)
    for above in range(table.lines[record] - 1, max(top - 3, -1), -1):
        own = [page.text(above, k) for k in range(left, right + 1) if page.kinds[above, k]]
        if (page.kinds[above, left : right + 1] == Kind.NUMBER).any():
            break
        if len(own) == 1 and not unit_in(own[0], units.LENGTH) and above not in table.heading_lines:
            return own[0] if len(own[0]) <= 30 else ""
    return table.labels.get(record, "")[:30]
