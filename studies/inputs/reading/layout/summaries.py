"""Whether a figure that is called a summary is one, of the data that were read."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from fem.arrays import Array
from studies.inputs.reading.files.sheet import Cell
from studies.inputs.reading.headings import statistic
from studies.inputs.reading.layout.table import Column, Records
from studies.inputs.reading.numbers import rounding
from studies.inputs.reading.view import Use


def statistics(name: str | None, values: Array) -> list[float]:
    """What a summary of that name may be. Without a name, any whole."""
    values = values[~np.isnan(values)]
    if not len(values):
        return []
    mean, spreads = values.mean(), [values.std(ddof=k) for k in range(min(2, len(values)))]
    known = {
        "mean": [mean],
        "median": [np.median(values)],
        "min": [values.min(), values.max() if mean < 0 else values.min()],
        "max": [values.max(), values.min() if mean < 0 else values.max()],
        "range": [np.ptp(values)],
        "sd": spreads,
        "cov": [scale * sd / (abs(mean) or 1) for sd in spreads for scale in (1, 100)],
        "count": [len(values)],
    }
    return [float(one) for one in (known[name] if name else [mean, values.sum(), len(values)])]


def agrees(
    cell: Cell, value: float, name: str | None, groups: Iterable[Array], slack: float = 0
) -> bool:
    """To the digits shown, and 0.3 % more, since the data may have been rounded after it was made."""
    allowed = rounding(cell) + (0.003 * abs(value) + slack) * (name != "count") + 1e-12
    return any(abs(one - value) <= allowed for group in groups for one in statistics(name, group))


def check_column(column: Column, of: Sequence[Column], records: Records, name: str | None) -> bool:
    """Whether a column is that statistic of the others: of each row, or of the rows from one of its
    cells to the next. Marks it if so."""
    rows = np.column_stack([one.values for one in of])
    filled = [k for k in records if not np.isnan(column.values[k])]

    def groups(record: int) -> Iterator[Array]:
        yield rows[record]
        place = filled.index(record)
        before, after = [-1, *filled][place], [*filled, len(rows)][place + 1]
        for first, last in ((record, after - 1), (before + 1, record), (0, len(rows))):
            yield rows[[k for k in records if first <= k <= last]].ravel()

    slack = max((rounding(one.cells[k]) for one in of for k in filled[:20]), default=0) / 2
    is_summary = bool(filled) and all(
        agrees(column.cells[k], column.values[k], name, groups(k), slack) for k in filled
    )
    if is_summary:
        column.mark(Use.SUMMARY, records)
        column.table.page.source.notes.append(
            f'"{column.title}" agrees with the data, and is not used.'
        )
    return is_summary


def check_columns(
    columns: Iterable[Column], of: Sequence[Column], records: Records, warn: bool
) -> None:
    """Of columns that are headed as statistics."""
    for column in columns:
        name = statistic(column.heading)
        if not check_column(column, of, records, name) and name == "mean" and warn:
            column.mark(Use.DOUBTED, records)
            column.table.page.source.doubt(
                f'"{column.title}" is not the mean of the columns that were read, and was left out. '
                "Check that no data are missing."
            )


def is_row_mean(column: Column, of: Sequence[Column], records: Records) -> bool:
    """Whether a column with no heading to say so is the mean of the others, to the digits shown."""
    if len(of) < 2 or len(records) < 3:
        return False
    rows = np.column_stack([one.values for one in of])
    digits = min(rounding(column.cells[k]) for k in records)
    means = (statistics("mean", rows[k]) or [np.nan] for k in records)
    return all(
        abs(column.values[k] - mean) <= digits for k, (mean,) in zip(records, means, strict=True)
    )
