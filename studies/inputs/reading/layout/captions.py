"""What a table's own title says of it, and tables that repeat one another."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from fem.arrays import Array
from studies.inputs.reading.headings import OTHER_THINGS, Role, says, says_where, sense
from studies.inputs.reading.layout.table import Table
from studies.inputs.reading.view import Use

_NOT_THE_SURVEY = (
    r"\b(predict\w+|forecast|projected|modell?ed|fitted|calibration|example|template)\b"
)
_STATES = r"\b(before|after|raw|corrected|converted|repaired|water|acid|free|total|(?:19|20)\d\d)\b"
"""Tables that differ by one of these hold the same places twice."""
_SETTINGS = (
    r"\b(elevation|level|date|time|years?|months?|days?|age|grade|class|cement|binder|mass|"
    r"weight|length|height)\b"
)
"""May be said of any data."""
FEWEST_COPIED = 5


def is_of_another_thing(table: Table, role: Role) -> bool:
    """By its caption or its sheet, for a table whose headings do not say what it holds."""
    for text in (table.caption, table.page.sheet.name):
        is_listed = says(role.form, text) and says(r"\band\b|[&,]|\d ?(mm|in)\b", text)
        if role.names(text) or is_listed or says_where(text):
            return False
        if role.bars(text) or says(OTHER_THINGS, re.sub(_SETTINGS, " ", sense(text))):
            return True
    return False


def without_others(tables: Sequence[Table], role: Role) -> list[Table]:
    """Less those captioned as no measurement, unless there are no others."""
    others = [
        table for table in tables if says(_NOT_THE_SURVEY, table.about) and not table.page.chosen
    ]
    if len(others) == len(tables):
        return list(tables)
    for table in others:
        _leave_out(
            table,
            f'it stands under "{table.about[:60]}"',
            f"If it is {role.name} that was measured, change that title.",
        )
    return [table for table in tables if table not in others]


def doubt_mixture(tables: Sequence[Table]) -> None:
    """Of tables that are all taken, though their captions set them against each other."""
    states = {tuple(re.findall(_STATES, sense(table.about))): table for table in reversed(tables)}
    if len(states) > 1 and not any(table.page.chosen for table in tables):
        *_, second, first = states.values()
        first.page.source.doubt(
            f'the tables under "{first.about[:60]}" and "{second.about[:60]}" were taken together. '
            f"To take one alone, give {alone(first, tables)}, or {alone(second, tables)}."
        )


def alone(table: Table, among: Sequence[Table]) -> str:
    """The options that read this table and none of the others."""
    page, options = table.page, []
    if any(other.page is not page for other in among):
        options.append(("sheet", page.sheet.name))
    if any(other.page is page for other in among if other is not table):
        options.append(("cells", str(table.area(table.records))))
    return page.source.options(dict(options))


def without_copies(values: Mapping[Table, Array], tolerance: float) -> list[Table]:
    """Less any that has the values of an earlier one again, or only its lowest, in any order."""
    kept: dict[Table, Array] = {}
    for table in sorted(values, key=lambda table: -len(values[table])):
        own = np.sort(values[table])
        is_telling = len(own) >= FEWEST_COPIED and np.ptp(own) > 0 and len(values) < 200
        same = (
            k
            for k, other in kept.items()
            if is_telling and _are_same(other[: len(own)] - own, tolerance)
        )
        if original := next(same, None):
            leave_copy(table, original)
        else:
            kept[table] = own
    return [table for table in values if table in kept]


def _are_same(differences: Array, tolerance: float) -> bool:
    """A conversion shifts all alike, but for rounding."""
    return bool(abs(differences).max() <= tolerance and np.ptp(differences) <= tolerance / 5)


def leave_copy(table: Table, original: Table) -> None:
    remedy = f"If that is right, give {alone(original, [table, original])}, or delete it."
    _leave_out(table, f"it repeats the one at {original.where(0)}", remedy)


def _leave_out(table: Table, reason: str, remedy: str) -> None:
    block = np.ix_(table.lines, list(table.headings))
    table.uses[block] = np.where(table.kinds[block] > 0, Use.DOUBTED, table.uses[block])
    table.page.source.doubt(f"the table at {table.where(0)} was left out: {reason}. {remedy}")
