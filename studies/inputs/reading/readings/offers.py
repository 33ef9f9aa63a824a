"""The columns that a table offers as readings, and the evidence for them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np

from studies.inputs.reading.headings import (
    MEMBERS,
    Role,
    family,
    is_label,
    is_place,
    is_tag,
    says,
    statistic,
)
from studies.inputs.reading.layout.advice import is_known
from studies.inputs.reading.layout.captions import is_of_another_thing
from studies.inputs.reading.layout.table import Column, Table
from studies.inputs.reading.numbers import Kind, kind_of
from studies.inputs.reading.readings.grids import bare, is_corner, less_positions, looks_alike
from studies.inputs.reading.view import Use

ONE_OF_SEVERAL = {
    "mean": "each is a mean, which hides scatter",
    "median": "each is a median, which hides scatter",
    "min": "each is the least of several",
}
"""The statistics that may stand in for readings, and what is lost by it."""


class Evidence(IntEnum):
    BARE = 1
    """No heading says that they are anything else."""
    HINTED = 2
    SUMMED = 3
    """Named, but as a mean or a least value."""
    NAMED = 4
    CHOSEN = 5
    """By the user."""


@dataclass(eq=False)
class Readings:
    """Those of one table."""

    table: Table
    columns: list[Column]
    evidence: Evidence
    corners: list[str] = field(default_factory=list)
    """Other headings of the table that say what they are."""
    records: list[int] = field(default_factory=list)

    @property
    def titles(self) -> list[str]:
        """What is said of them apart from their own headings, nearest first."""
        return [*self.corners, *self.table.titles]


def upright(table: Table, role: Role) -> Table:
    """Turned, if a row and not a column is headed by the role."""
    labels = next((c for c in table.columns if c.kinds.any() and not c.is_numeric), None)
    after = [column for column in table.numeric if labels and column.index > labels.index]
    if not labels or len(after) < 2:
        return table
    texts = [text for text in labels.texts if not statistic(text)]
    given = table.page.source.columns.get(role.name, ())
    is_a_record = any(role.names(text) or text in given for text in texts)
    is_on_top = (  # readings that happen to rise were taken for positions
        role.names(labels.heading)
        and all(kind_of(column.heading) == Kind.NUMBER for column in after)
        and any(map(role.bars, texts))
        and not any(map(is_tag, texts))
    )
    return table.turned([labels]) if is_a_record or is_on_top else table


def offer(table: Table, role: Role) -> Readings | None:
    labels = [column for column in table.columns if not column.is_numeric]
    corners = [
        text
        for c in labels
        for text in dict.fromkeys([c.heading, *c.texts[:20]])
        if role.names(text) and not statistic(text)
    ]
    numeric = [c for c in table.free(role, table.numeric) if not role.bars(c.heading)]
    chosen = table.named(role)
    may_be_title = numeric and role.names(numeric[0].heading) and numeric[0] not in (chosen or ())
    if may_be_title and is_corner(numeric[0], numeric[1:]):
        corners.append(numeric[0].heading)
        numeric.pop(0).mark(Use.POSITION)
    named = [column for column in numeric if role.names(column.heading)]
    summed = [column for column in named if statistic(column.heading)]
    corners += [column.heading for column in summed]
    if chosen is not None:
        has_numbers = any(column.is_numeric for column in chosen)
        return Readings(table, chosen, Evidence.CHOSEN, corners) if has_numbers else None
    if plain := _best([column for column in named if column not in summed], role):
        return Readings(table, plain, Evidence.NAMED)
    rest = [column for column in numeric if not statistic(column.heading)]
    found = _unnamed(table, rest, role, corners)
    if summed and not (found and len(found.columns) > 1):
        usable = [column for column in summed if statistic(column.heading) in ONE_OF_SEVERAL]
        return Readings(table, usable, Evidence.SUMMED) if usable else None
    return found


def _heads_a_grid(table: Table) -> bool:
    """Whether its first heading is the title of the rest, and not that of their positions."""
    first, *rest = (column for column in table.columns if column.kinds.any())
    return bool(rest) and bare(rest) == rest and not says("chainage|offset", first.heading)


def _best(columns: list[Column], role: Role) -> list[Column]:
    """Those whose values vary and whose every word is understood, if there are such."""
    families = {family(column.heading) for column in columns if len(set(column.texts) - {""}) > 1}
    varied = [column for column in columns if family(column.heading) in families] or columns
    return [column for column in varied if not column.unknown(role)] or varied


def _unnamed(
    table: Table, columns: Sequence[Column], role: Role, corners: list[str]
) -> Readings | None:
    """Where no heading of their own names the role, a title may."""
    first = next(column.heading for column in table.columns if column.kinds.any())
    if not corners and (
        is_of_another_thing(table, role) or (role.bars(first) and _heads_a_grid(table))
    ):
        return None
    title = next(filter(role.names, [*corners, *table.titles]), "")
    if title and (places := _places(columns, role)):
        return Readings(table, places, Evidence.NAMED, corners)
    tags = less_positions(bare(columns))
    others = [column for column in columns if not is_known(column) and not is_tag(column.heading)]
    hinted = [c for c in others if role.suits(c.heading) and not is_place(c.heading)]
    if found := (tags if len(tags) > max(len(hinted), 1) else hinted) or tags:
        has_words = any(family(c.heading) and not is_tag(c.heading) for c in found)
        weak = Evidence.HINTED if has_words else Evidence.BARE
        return Readings(table, found, Evidence.NAMED if title else weak, corners)
    found = less_positions([column for column in others if column.heading])
    if not found or not (title or len(table.headings) == 1):
        return None
    return Readings(table, found, Evidence.HINTED, corners)


def _places(columns: Sequence[Column], role: Role) -> list[Column]:
    """Columns with like values that are headed by where they were measured, such as Deck and Pier."""
    found = [
        column
        for column in columns
        if column.heading and not role.rules_out(column.heading) and not role.suits(column.heading)
        if says(MEMBERS, column.heading) or not is_place(column.heading)
    ]
    if found and is_label(found[0].heading) and found[0] is columns[0] and _counts(found[0]):
        found = found[1:]
    are_alike = len(found) > 1 and all(looks_alike(column, found[-1:]) for column in found)
    are_alike = are_alike and found[-1].index - found[0].index < len(found)
    return found if are_alike and bare(found) != found else []


def _counts(column: Column) -> bool:
    return set(np.diff(column.values[~np.isnan(column.values)])) <= {0, 1}
