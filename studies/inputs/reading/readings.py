"""Many readings of one quantity: in a column, in several, along a row, or in a grid."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np

from fem.arrays import Array
from studies.inputs.reading.headings import (
    OTHER_THINGS,
    Role,
    family,
    is_place,
    is_tag,
    is_unit,
    says,
    statistic,
)
from studies.inputs.reading.layout.account import (
    Account,
    choice,
    doubt_weak,
    is_known,
    option_for,
    quoted,
)
from studies.inputs.reading.layout.commas import decimal_commas, past_headings
from studies.inputs.reading.layout.positions import Positions, are_positions, is_steady
from studies.inputs.reading.layout.summaries import check_columns, data_records, is_row_mean
from studies.inputs.reading.layout.table import Column, Table
from studies.inputs.reading.numbers import Kind, kind_of
from studies.inputs.reading.view import Use

_ONE_OF_SEVERAL = {
    "mean": "each is a mean, which hides scatter",
    "median": "each is a median, which hides scatter",
    "min": "each is the least of several",
}


class Evidence(IntEnum):
    """That numbers are the readings. A file's tables with less than its best are not read."""

    BARE = 1
    """They have no heading that says otherwise."""
    HINTED = 2
    SUMMED = 3
    """Named, but as a mean or a least value."""
    NAMED = 4
    CHOSEN = 5


@dataclass
class Readings:
    """Those of one table."""

    table: Table
    columns: list[Column]
    evidence: Evidence
    titles: list[str] = field(default_factory=list)
    """What is said of them apart from their headings, nearest first."""
    records: list[int] = field(default_factory=list)


def find_readings(account: Account, role: Role, bare_is_usual: bool) -> list[Readings]:
    """If `bare_is_usual`, a grid with no word of what it holds needs no warning."""
    offers = [one for table in account.tables if (one := _offer(_upright(table, role), role))]
    if not offers:
        raise account.missing(role)
    best = max(one.evidence for one in offers)
    main = [one for one in offers if one.evidence == best]
    if best == Evidence.SUMMED and len(raw := [o for o in offers if o.evidence < best]):
        best, main = raw[0].evidence, raw
    found = [one for one in offers if one in main or _is_more_of(one, main)]
    for one in found:
        _settle(one, role, in_silence=bare_is_usual and one.evidence == Evidence.BARE)
        values = [column.values[one.records] for column in one.columns]
        account.take(one.table, one.records, [*values, np.concatenate(values)])
    return found


def _upright(table: Table, role: Role) -> Table:
    """Turned, if a row and not a column is headed by the role."""
    labels = [c for c in table.columns if c.kinds.any() and not c.is_numeric][:1]
    if not labels or not (after := [c for c in table.numeric if c.index > labels[0].index])[1:]:
        return table
    texts = [text for text in labels[0].texts if not statistic(text)]
    given = table.page.source.columns.get(role.name, ())
    is_row = any(role.names(text) or text in given for text in texts)
    if role.names(labels[0].heading) and any(map(role.bars, texts)):
        is_row = is_row or all(kind_of(c.heading) == Kind.NUMBER for c in after) > _are_tags(
            labels[0]
        )
    return table.turned(labels) if is_row else table


def _are_tags(labels: Column) -> bool:
    return any(map(is_tag, labels.texts))


def _offer(table: Table, role: Role) -> Readings | None:
    if (named := table.named(role)) is not None:
        return Readings(table, named, Evidence.CHOSEN) if any(c.is_numeric for c in named) else None
    numeric = [c for c in table.free(role, table.numeric) if not role.bars(c.heading)]
    corners = [c.heading for c in table.columns if not c.is_numeric and role.names(c.heading)]
    named = [column for column in numeric if role.names(column.heading)]
    if named and named[0] is numeric[0] and _is_corner(numeric):
        corners.append(named.pop(0).heading)
        numeric.pop(0).mark(Use.POSITION)
    summed = [column for column in named if statistic(column.heading)]
    titles = [*corners, *(column.heading for column in summed), *table.titles]
    if plain := _best([column for column in named if column not in summed], role):
        return Readings(table, plain, Evidence.NAMED, table.titles)
    title = next(
        (text for text in titles if role.names(text) or role.bars(text) > is_place(text)), ""
    )
    rest = [column for column in numeric if not statistic(column.heading)]
    hinted = [
        c
        for c in rest
        if role.suits(c.heading) and not is_place(c.heading) and not is_tag(c.heading)
    ]
    hinted = [c for c in hinted if not is_known(c)]
    tags = _less_positions([c for c in rest if _is_bare(c, rest)])
    if summed and len(tags) < 2 and len(hinted) < 2:
        usable = [column for column in summed if statistic(column.heading) in _ONE_OF_SEVERAL]
        return Readings(table, usable, Evidence.SUMMED, table.titles) if usable else None
    unknown = [column for column in rest if not is_known(column)] * (
        role.names(title) or len(table.headings) == 1
    )
    columns = (
        (tags if len(tags) > max(len(hinted), 1) else hinted) or tags or _less_positions(unknown)
    )
    if not columns or (role.bars(title) and says(r"[(\[]", title)):
        return None
    if role.names(title):
        return Readings(table, columns, Evidence.NAMED, titles)
    has_words = any(family(c.heading) and not is_tag(c.heading) for c in columns)
    return Readings(table, columns, Evidence.HINTED if has_words else Evidence.BARE, titles)


def _best(columns: list[Column], role: Role) -> list[Column]:
    """Those whose every word is understood, and whose values vary, if there are such."""
    families = {family(c.heading) for c in columns if len(set(c.texts) - {""}) > 1}
    varied = [column for column in columns if family(column.heading) in families] or columns
    understood = [column for column in varied if not column.unknown(role)]
    return understood or varied


def _is_bare(column: Column, among: Sequence[Column]) -> bool:
    """Whether its heading only tells it from its neighbours. X and Y may be two of a grid's letters."""
    letters = [one.heading.lower() for one in among if len(one.heading) == 1]
    if {"x", "y"} <= {one.heading.lower()[:1] for one in among} and len(letters) < 5:
        return is_tag(column.heading) and len(among) > 3
    return (
        not column.heading
        or is_tag(column.heading)
        or is_unit(column.heading)
        or len(column.heading) == 1 < len(letters)
    )


def _is_corner(numeric: Sequence[Column]) -> bool:
    """Whether the first heading is a grid's title, standing over the labels of its rows."""
    first, *rest = numeric
    if (
        not rest
        or first.head.shared
        or not all(_is_bare(c, rest) or statistic(c.heading) for c in rest)
    ):
        return False
    tags = [column for column in rest if _is_bare(column, rest)]
    is_sparse = any(2 * (c.kinds > 0).sum() < (first.kinds > 0).sum() for c in tags[:1])
    if is_sparse or (len(tags) == 1 and not tags[0].heading):
        return False
    begins = (
        bool(tags) and bool(tags[0].heading) and not says(r"\b(2|b|ii)\b|\D2$", tags[0].heading)
    )
    is_steady_too = begins and not is_tag(first.heading) and is_steady(_first_run(first))
    return is_steady_too or (bool(tags) and _as_positions(first, tags) == Positions.YES)


def _first_run(column: Column) -> Array:
    """Its values down to the first gap, since the labels of stacked grids start again."""
    return column.values[
        : min((record for record in column.table.labels if record > 1), default=None)
    ]


def _as_positions(column: Column, rest: Sequence[Column]) -> Positions:
    line = _first_run(column)
    return are_positions(line, np.column_stack([_first_run(one) for one in rest])[~np.isnan(line)])


def _less_positions(columns: list[Column]) -> list[Column]:
    while len(columns) > 1 and (is_place(columns[0].heading) or not family(columns[0].heading)):
        first, *rest = columns
        is_unheaded = not first.heading and all(column.heading for column in rest)
        far = rest[-1:] if len(rest) < 3 else rest
        if (
            not is_unheaded
            and max(_as_positions(first, rest), _as_positions(first, far)) < Positions.YES
        ):
            break
        first.mark(Use.POSITION)
        first.table.page.source.notes.append(
            f"Column {first.index + 1} holds the labels of a grid's rows."
        )
        columns = rest
    return columns


def _is_more_of(offer: Readings, main: Sequence[Readings]) -> bool:
    """Whether a grid with no title of its own is laid out like one that has, and holds the like."""
    return offer.evidence == Evidence.BARE and any(
        one.evidence < Evidence.CHOSEN
        and len(offer.table.lines) > 1
        and offer.columns[0].index == one.columns[0].index
        and all(_looks_alike(column, one.columns) for column in offer.columns)
        for one in main
    )


def _looks_alike(column: Column, others: Sequence[Column]) -> bool:
    own, theirs = column.values, np.concatenate([one.values for one in others])
    own, theirs = own[~np.isnan(own)], theirs[~np.isnan(theirs)]
    if not len(own) or not len(theirs) or not np.median(theirs):
        return False
    return bool(
        0.5 <= np.median(own) / np.median(theirs) <= 2
        or theirs.min() <= np.median(own) <= theirs.max()
    )


def _settle(found: Readings, role: Role, in_silence: bool) -> None:
    """Choose the records, mark what is taken, and say whatever is in doubt."""
    table, is_open = found.table, found.evidence < Evidence.CHOSEN
    neighbours = _neighbours(found) * is_open
    found.columns += neighbours
    found.records = data_records(table, found.columns, role)
    if (
        is_open
        and (beyond := past_headings(table, found.records))
        and beyond.index <= found.columns[-1].index + 1
    ):
        every = [*found.columns, beyond][: len(found.columns) + (beyond not in found.columns)]
        raise decimal_commas(
            beyond, found.records, f"If all are readings, give {option_for(role, every)}."
        )
    *others, last = found.columns
    if is_open and not is_tag(last.heading) and is_row_mean(last, others, found.records):
        found.columns.pop().mark(Use.DOUBTED, found.records)
        table.page.source.doubt(
            f'"{last.title}" was left out: it is the mean of each row. If it holds readings, '
            f"give {option_for(role, [*others, last])}."
        )
    columns = found.columns
    if found.evidence == Evidence.SUMMED:
        if len(columns) > 1 and len({statistic(column.heading) for column in columns}) > 1:
            raise choice(role, columns)
        doubt_weak(role, columns, _ONE_OF_SEVERAL[statistic(columns[0].heading) or "mean"])
    elif is_open and set(neighbours) & set(columns):
        doubt_weak(role, columns, "only the first has a heading that says so")
    elif is_open and not in_silence:
        is_lone = found.evidence == Evidence.BARE and len(columns) == 1 and not columns[0].heading
        if (found.evidence < Evidence.NAMED and not is_lone) or any(
            c.unknown(role) for c in columns if not found.titles or role.suits(c.heading)
        ):
            doubt_weak(role, columns)
    if is_open:
        _doubt_the_rest(found, role)
    summaries = [
        c
        for c in table.numeric
        if c not in columns and statistic(c.heading) and not role.bars(c.heading)
    ]
    if found.evidence != Evidence.SUMMED:
        check_columns(
            [c for c in summaries if not role.unknown(c.heading)], columns, found.records, is_open
        )


def _neighbours(found: Readings) -> list[Column]:
    """Columns that go on from the last, with no heading or only a tag, and values like its own."""
    more: list[Column] = []
    last = found.columns[-1]
    for column in found.table.columns:
        is_next = column.index == last.index + len(more) + 1 and column.is_numeric
        is_full = 2 * (column.kinds > 0).sum() >= (last.kinds > 0).sum()
        is_bare = not column.heading or is_tag(column.heading)
        if is_next and is_full and is_bare and _looks_alike(column, found.columns):
            more.append(column)
    return more


def _doubt_the_rest(found: Readings, role: Role) -> None:
    table, columns, source = found.table, found.columns, found.table.page.source
    rivals = [
        column
        for column in table.free(role, table.numeric)
        if column not in columns
        and column.heading
        and column.is_open(found.records)
        and not role.bars(column.heading)
        and not statistic(column.heading)
        and (role.names(column.heading) or not is_known(column))
        and len(set(column.texts)) > 1
        and _looks_alike(column, columns)
        and _as_positions(column, columns) < Positions.YES
    ]
    if rivals:
        for column in rivals:
            column.mark(Use.DOUBTED, found.records)
        source.doubt(
            f"{quoted(rivals)} was left out, though its values are like the {role.name}'s. To take it "
            f"too, give {option_for(role, columns + rivals)}; to leave it, {option_for(role, columns)}."
        )
    steps = np.diff(columns[0].values[found.records])
    beside = [
        c
        for c in table.numeric
        if c.index == columns[0].index + 1 and not says(OTHER_THINGS, c.heading)
    ]
    if (
        len(columns) == 1
        and beside
        and len(steps) > 2
        and steps[0]
        and np.allclose(steps, steps[0])
    ):
        doubt_weak(
            role,
            columns,
            f'it rises evenly, as if "{beside[0].title}" held the readings or their counts',
        )
    if len(columns) < 2 or table.page.chosen or any(column.heading for column in columns):
        return
    grid = np.column_stack([column.values for column in columns])[found.records]
    edges = {
        "row": (grid[0], grid[1:], found.records[1:], columns),
        "column": (grid[:, 0], grid[:, 1:], found.records, columns[1:]),
    }
    for name, (line, rest, records, inner) in edges.items() if len(grid) else ():
        if are_positions(line, rest) and records:
            source.doubt(
                f"the first {name} of the grid was taken as readings, though it may hold positions. "
                f"If it does, give {table.page.cells_option(table.area(records, inner))}."
            )
