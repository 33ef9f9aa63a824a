"""From the columns offered to the readings taken, with whatever is in doubt about them."""

import numpy as np

from studies.inputs.reading.headings import (
    MEMBERS,
    OTHER_THINGS,
    Role,
    is_label,
    is_place,
    is_tag,
    says,
    statistic,
)
from studies.inputs.reading.layout.advice import choice, doubt_weak, option_for, quoted
from studies.inputs.reading.layout.commas import decimal_commas, past_headings
from studies.inputs.reading.layout.positions import (
    Positions,
    are_positions,
    counts_from_one,
    is_steady,
)
from studies.inputs.reading.layout.records import data_records
from studies.inputs.reading.layout.summaries import check_columns, is_row_mean
from studies.inputs.reading.layout.table import Column
from studies.inputs.reading.readings.grids import holds_positions, is_as_full, looks_alike
from studies.inputs.reading.readings.offers import ONE_OF_SEVERAL, Evidence, Readings
from studies.inputs.reading.view import Use


def settle(found: Readings, role: Role, bare_is_usual: bool, is_first: bool) -> None:
    """Sets its records, and may add or drop a column. What its user chose is not doubted."""
    table, is_open = found.table, found.evidence < Evidence.CHOSEN
    neighbours = _neighbours(found) if is_open else []
    found.columns += neighbours
    found.records = data_records(table, found.columns, role)
    _refuse_counts(found, role)
    if is_open:
        _refuse_decimal_commas(found, role)
        _drop_far_edges(found)
        _drop_row_means(found, role)
        if set(neighbours) & set(found.columns):
            doubt_weak(role, found.columns, "only the first has a heading that says so")
        elif not (bare_is_usual and found.evidence == Evidence.BARE):
            _doubt_evidence(found, role, is_first)
        _doubt_positions(found, role)
    summaries = [
        column
        for column in table.numeric
        if statistic(column.heading) and column not in found.columns
        if not role.bars(column.heading) and not role.unknown(column.heading)
    ]
    if found.evidence != Evidence.SUMMED:
        check_columns(summaries, found.columns, found.records, warn=is_open)
    if is_open:
        _doubt_rivals(found, role)


def _neighbours(found: Readings) -> list[Column]:
    """Columns that go on from the last, with no heading or only a tag, and values like its own."""
    last = found.columns[-1]
    return last.going_on(
        found.table.numeric, lambda one: is_as_full(one, last) and looks_alike(one, found.columns)
    )


def _refuse_decimal_commas(found: Readings, role: Role) -> None:
    beyond = past_headings(found.table, found.records)
    if beyond and beyond.index <= found.columns[-1].index + 1:
        option = option_for(role, list(dict.fromkeys([*found.columns, beyond])))
        raise decimal_commas(beyond, found.records, f"If all are readings, give {option}.")


def _refuse_counts(found: Readings, role: Role) -> None:
    """Even if its user chose it."""
    for column in found.columns:
        values = column.values[found.records]
        is_alone = len(found.columns) == 1 or (
            found.evidence == Evidence.CHOSEN and len(values) > 3
        )
        if is_alone and len(values) > 2 and counts_from_one(values):
            raise found.table.page.source.error(
                f'"{column.title}" holds 1, 2, 3 …, which only number its rows. Name the columns of '
                f"readings with {found.table.page.source.column_option(role.name)}."
            )


def _drop_far_edges(found: Readings) -> None:
    """A grid's positions may be along its bottom or its right, as on a drawing."""
    table, notes = found.table, found.table.page.source.notes
    *others, last = found.columns
    if len(others) > 1 and not last.heading and holds_positions(last, others):
        found.columns.pop().mark(Use.POSITION, found.records)
        notes.append(f"Column {last.index + 1} labels the rows.")
    grid = np.column_stack([column.values for column in found.columns])[found.records]
    if min(grid.shape) > 2 and not table.page.chosen:
        texts = [column.texts[found.records[-1]] for column in found.columns]
        is_on_top = texts == [column.parts[-1] for column in found.columns if column.parts]
        seen = are_positions(grid[-1], grid[:-1])
        labels = [c.texts[found.records[-1]] for c in table.columns if c not in found.columns]
        is_a_row = any(label and not is_place(label) for label in labels)
        if is_on_top or (seen == Positions.YES and is_steady(grid[-1]) and not is_a_row):
            table.mark(record := found.records.pop(), Use.POSITION)
            notes.append(f"The positions of the columns are in {table.where(record)}.")


def _drop_row_means(found: Readings, role: Role) -> None:
    *others, last = found.columns
    if not is_tag(last.heading) and is_row_mean(last, others, found.records):
        found.columns.pop().mark(Use.DOUBTED, found.records)
        found.table.page.source.doubt(
            f'"{last.title}" was left out: it is the mean of each row. If it holds readings, '
            f"give {option_for(role, [*others, last])}."
        )


def _doubt_evidence(found: Readings, role: Role, is_first: bool) -> None:
    columns, nearest = found.columns, found.titles[0]
    is_plain_list = len(found.table.numeric) == 1 and not columns[0].heading
    has_unknown = any(column.unknown(role) for column in columns if column.suits(role))
    has_other_title = role.unknown(nearest) and not (role.names(nearest) or is_place(nearest))
    if found.evidence == Evidence.SUMMED:
        kinds = {statistic(column.heading) or "mean" for column in columns}
        if len(kinds) > 1:
            raise choice(role, columns)
        doubt_weak(role, columns, ONE_OF_SEVERAL[kinds.pop()])
    elif has_unknown or (found.evidence < Evidence.NAMED and not is_plain_list):
        doubt_weak(role, columns)
    elif has_other_title and not is_first and not any(column.is_(role) for column in columns):
        doubt_weak(role, columns, f'it stands under "{nearest[:40]}"')


def _doubt_rivals(found: Readings, role: Role) -> None:
    columns = found.columns
    rivals = [
        column
        for column in found.table.free(role, found.table.numeric)
        if column not in columns and column.heading and column.is_open(found.records)
        if not role.rules_out(column.heading)
        if says(MEMBERS, column.heading) or not is_label(column.heading)
        if len(set(column.texts)) > 1 and looks_alike(column, columns)
        if not holds_positions(column, columns)
        if not (is_label(column.heading) and column.index < columns[0].index)
    ]
    for column in rivals:
        column.mark(Use.DOUBTED, found.records)
    if rivals:
        found.table.page.source.doubt(
            f"{quoted(rivals)} was left out, though its values are like the {role.name}'s. To take it "
            f"too, give {option_for(role, columns + rivals)}; to leave it, {option_for(role, columns)}."
        )


def _doubt_positions(found: Readings, role: Role) -> None:
    """Of readings that rise as evenly as positions do, or as the classes of a tally."""
    table, columns, records = found.table, found.columns, found.records
    grid = np.column_stack([column.values for column in columns])[records]
    if len(columns) == 1:
        steps = np.diff(grid[:, 0])
        beside = next((c for c in table.numeric if c.index == columns[0].index + 1), None)
        is_even = len(steps) > 2 and steps[0] and np.allclose(steps, steps[0])
        if is_even and beside and not says(OTHER_THINGS, beside.heading):
            reason = f'it rises evenly, as if "{beside.title}" held the readings or their counts'
            doubt_weak(role, columns, reason)
    elif len(records) > 1 and not (table.page.chosen or any(c.heading for c in columns)):
        edges = {
            "first row": (are_positions(grid[0], grid[1:]), table.area(records[1:], columns)),
            "last row": (are_positions(grid[-1], grid[:-1]), table.area(records[:-1], columns)),
            "first column": (
                are_positions(grid[:, 0], grid[:, 1:]),
                table.area(records, columns[1:]),
            ),
        }
        for name, (may_be, rest) in edges.items():
            if may_be:
                table.page.source.doubt(
                    f"the {name} of the grid was taken as readings, though it may hold "
                    f"positions. If it does, give {table.page.cells_option(rest)}."
                )
