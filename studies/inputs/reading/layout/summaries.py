"""Rows and columns that are worked out from the data, and rows that hold something else."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from fem.arrays import Array
from studies.inputs.reading.files.sheet import Cell
from studies.inputs.reading.headings import Role, family, is_tag, says, statistic
from studies.inputs.reading.layout.heading_rows import PARTICULARS, shape
from studies.inputs.reading.layout.table import Column, Records, Table
from studies.inputs.reading.numbers import Kind, rounding
from studies.inputs.reading.view import Use

_WHOLE = r"^(grand |sub-? ?)?(total|sum|overall|all|n|annual|ann|year|yearly)\b"
"""Labels a summary, without saying which."""
_NOT_MEASURED = (
    r"\b(specified|specification|spec|nominal|design|required|limit|threshold|tolerance|target|"
    r"characteristic|fractile|percentile|quantile|quartile|variance|below|above|background|"
    r"detection|allowable|permitted|acceptance|criterion|pass mark|cement content|"
    r"binder content|density|diameter)\b"
)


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


def data_records(
    table: Table, columns: Sequence[Column], role: Role, slack: float = 0
) -> list[int]:
    """The records that hold data under `columns`. Each of the others is marked, and said."""
    source = table.page.source
    kept: list[int] = []
    labels = dict(_labels(table, columns))
    seen = Counter(label for found in labels.values() for _, label in found)
    last_gap = max(table.labels, default=0)
    for record in table.records:
        use, said = Use.VALUE, ""
        if record in labels or record == len(table.lines) - 1 or role.bars(table.label(record)):
            found = [
                (c, text)
                for c, text in labels.get(record, ())
                if 2 * seen[text] <= len(table.lines) or seen[text] == 1
            ]
            use, said = _Row(table, columns, role, kept, record, slack).verdict(
                found, seen, last_gap
            )
        if use == Use.VALUE:
            kept.append(record)
        else:
            table.mark(record, use)
        if said and use in (Use.SUMMARY, Use.PASSED):
            source.notes.append(f"Passed over {table.where(record)}, {said}.")
        elif said:
            source.doubt(f"{table.where(record)}, {said}")
    return kept


def _labels(
    table: Table, columns: Sequence[Column]
) -> Iterator[tuple[int, list[tuple[Column | None, str]]]]:
    """The text of each record that has words: to the left of its values, or just to their right."""
    found: dict[int, list[tuple[Column | None, str]]] = {}
    end = max(column.index for column in columns) + 1
    for column in table.columns:
        has_text = column.kinds == Kind.TEXT
        if column.index >= end:  # one that a number follows is that number's label
            after = table.kinds[table.lines, end + 1 : end + 2] == Kind.NUMBER
            has_text &= (column.index == end and not column.heading) & ~after.any(axis=1)
        records = np.flatnonzero(has_text).tolist()
        if len(set(column.texts)) > 1 or len(records) == 1:
            for record in records:
                found.setdefault(record, []).append((column, column.texts[record]))
    for record, label in table.labels.items():
        if label and (record + 1 in table.labels or record + 1 == len(table.lines)):
            found.setdefault(record, []).append((None, label))
    yield from found.items()


class _Row:
    """One record, against the data `kept` above it."""

    def __init__(
        self,
        table: Table,
        columns: Sequence[Column],
        role: Role,
        kept: Records,
        record: int,
        slack: float,
    ) -> None:
        self.table, self.columns, self.role = table, columns, role
        self.kept, self.record, self.slack = kept, record, slack

    def verdict(
        self, labels: list[tuple[Column | None, str]], seen: Counter[str], last_gap: int
    ) -> tuple[Use, str]:
        table, role = self.table, self.role
        is_free = table.page.chosen is None
        if role.bars(run := table.label(self.record)) and not statistic(run):
            return Use.PASSED, f'"{run}"'
        for _, text in labels:
            name = statistic(text)
            if says(_NOT_MEASURED, text) and seen[text] == 1:
                return Use.PASSED, f'"{text}"'
            if name or says(_WHOLE, text):
                if self._checks(name):
                    return Use.SUMMARY, f'"{text}", which agrees with the data'
                is_name = says(r"^(high|low)\b", text) or (text == "N" and self._among_letters())
                if (name or seen[text] == 1) and not is_name and not role.unknown(text):
                    return self._disagreeing(text, name)
                if name and seen[text] == 1 and is_free:
                    return Use.VALUE, f'"{text}", was taken as data. If it is a summary, delete it.'
        if not self.kept or not is_free:
            return Use.VALUE, ""
        for column, text in labels:
            if (
                column
                and self._is_odd(column, text)
                and (0 < last_gap <= self.record or self._is_tail(column))
            ):
                if says(PARTICULARS, text) or role.bars(text):
                    return Use.PASSED, f'"{text}"'
                whole = table.page.cells_option(table.area(table.records))
                remedy = "Delete it" if column in self.columns else f"If it is data, give {whole}"
                return (
                    Use.DOUBTED,
                    f'was left out: "{text[:40]}" is unlike the rows above it. {remedy}.',
                )
        if self._is_unlabelled_mean():
            whole = table.page.cells_option(table.area(table.records))
            return (
                Use.DOUBTED,
                f"was left out: it is the mean of the rows above. If it is data, give {whole}.",
            )
        return Use.VALUE, ""

    def _groups(self, column: Column) -> Iterator[Array]:
        """What a summary may be of: the rows above, the last run of them, or those like it."""
        table = self.table
        later = [k for k in table.records if k > self.record] * (len(self.kept) < 2)
        kept = np.array([*self.kept, *later], dtype=int)
        starts = kept[1:][np.diff(kept) > 1].tolist() + [
            k for k in table.labels if k <= kept.max(initial=0)
        ]
        choices = [kept, *(kept[kept >= start] for start in sorted(starts)[-2:])]
        for other in table.columns[:12] * (len(kept) < 5000):
            cells = np.array(other.filled_down, dtype=object)[kept]
            alike = {other.cells[self.record], *cells[-1:]}
            alike |= {cell for cell in set(cells) if cell and str(cell) in self._words}
            choices += [kept[cells == cell] for cell in alike if other is not column]
        for records in choices:
            yield column.values[records]
            yield np.concatenate([one.values[records] for one in self.columns])

    @property
    def _words(self) -> set[str]:
        return {
            word
            for one in self.table.columns
            for word in re.findall(r"\w+", one.texts[self.record])
        }

    def _checks(self, name: str | None, columns: Sequence[Column] = ()) -> bool:
        own = [c for c in columns or self.columns if not np.isnan(c.values[self.record])]
        others = [c for c in self.table.numeric if not np.isnan(c.values[self.record])]

        def checks(cell: Column, against: Column) -> bool:
            value = cell.values[self.record]
            return agrees(cell.cells[self.record], value, name, self._groups(against), self.slack)

        if own:
            return all(checks(column, column) for column in own)
        return any(checks(column, self.columns[-1]) for column in others)

    def _disagreeing(self, text: str, name: str | None) -> tuple[Use, str]:
        own = [c for c in self.columns if not np.isnan(c.values[self.record])]
        wrong = next((c for c in own if not self._checks(name, [c])), None)
        name = "count" if text.lower() == "n" else name
        found = statistics(name, next(self._groups(wrong))) if wrong else []
        if not wrong or not found:
            return Use.PASSED, f'"{text}"'
        return Use.DOUBTED, (
            f'"{text}", was left out as a summary. It says {wrong.texts[self.record]}, but the data '
            f"give {found[-1] if name else found[0]:.4g}. Check that no data are missing."
        )

    def _among_letters(self) -> bool:
        """Whether other records are labelled by a capital letter, so that N may be north."""
        texts = (column.texts[k] for column in self.table.columns for k in self.table.records[:50])
        return any(re.fullmatch("[A-MO-Z]|[NS][EW]", text) for text in texts)

    def _is_odd(self, column: Column, text: str) -> bool:
        """Whether a label is of words, where the others are numbers, tags or names that repeat."""
        others = [column.texts[k] for k in self.kept[-200:] if column.kinds[k]]
        if not family(text) or is_tag(text) or shape(text) in map(shape, others):
            return False
        are_tags = all(is_tag(one) or not family(one) for one in others)
        repeats = 2 * len(set(others)) <= len(others) and column.texts.count(text) == 1
        return are_tags or repeats or text.endswith(":")

    def _is_tail(self, column: Column) -> bool:
        """Whether every record from here on has words in that column, each its own."""
        texts = column.texts[self.record :]
        return len(texts) <= 20 and all(map(family, texts)) and len(set(texts)) == len(texts)

    def _is_unlabelled_mean(self) -> bool:
        table, record = self.table, self.record
        if record < len(table.lines) - 1 or len(self.kept) < 3:
            return False
        kept = list(self.kept)
        lacks = any(
            c.kinds[kept].all() and not c.kinds[record]
            for c in table.columns
            if c not in self.columns
        )
        own = [c for c in self.columns if c.kinds[record]]
        is_finer = all(
            rounding(c.cells[record]) < min(rounding(c.cells[k]) for k in kept) for c in own
        )
        is_apart = lacks or is_finer or record in table.labels
        return is_apart and bool(own) and self._checks("mean")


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
