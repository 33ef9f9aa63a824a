"""Which records of a table are data, and which are summaries, limits or other remarks."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fem.arrays import Array
from studies.inputs.reading.headings import (
    Role,
    family,
    is_place,
    is_tag,
    says,
    says_where,
    sense,
    statistic,
)
from studies.inputs.reading.layout.heading_rows import PARTICULARS, shape
from studies.inputs.reading.layout.summaries import agrees, statistics
from studies.inputs.reading.layout.table import Column, Table
from studies.inputs.reading.numbers import Kind, rounding
from studies.inputs.reading.view import Use

_WHOLE = r"^(grand |sub-? ?)?(total|sum|overall|all|n|annual|ann|year|yearly)\b"
"""Labels a summary, without saying which."""
_NOT_MEASURED = (
    r"\b(specified|specification|spec|drawings?|nominal|design|required|limit|threshold|tolerance|target|"
    r"characteristic|fractile|percentile|quantile|quartile|variance|below|above|background|"
    r"detection|allowable|permitted|acceptance|criterion|pass mark|cement content|binder content|"
    r"density|diameter|dia|size|spacing|carbonation|chainage)\b"
)
LONGEST_FOOTER = 30


class _Label(NamedTuple):
    text: str
    column: Column | None
    """None for one on a row of its own, above its record."""


class _Verdict(NamedTuple):
    use: Use = Use.VALUE
    said: str = ""
    """A note on a summary or on what is passed over; otherwise a warning."""


def data_records(
    table: Table, columns: Sequence[Column], role: Role, slack: float = 0
) -> list[int]:
    """The records that hold data under `columns`. Each of the others is marked, and said.

    A summary may differ from the data by `slack` more than rounding explains.
    """
    source, sorter = table.page.source, _Sorter(table, columns, role, slack)
    for record in table.records:
        use, said = sorter.verdict(record)
        if use == Use.VALUE:
            sorter.kept.append(record)
        else:
            table.mark(record, use)
        if use in (Use.SUMMARY, Use.PASSED):
            source.notes.append(f"Passed over {table.where(record)}, {said}.")
        elif said:
            source.doubt(f"{table.where(record)}, {said}")
    return sorter.kept


def _labels(table: Table, columns: Sequence[Column]) -> dict[int, list[_Label]]:
    """The text of each record: to the left of its values, just to their right, or above it."""
    found: dict[int, list[_Label]] = {}
    end = max(column.index for column in columns) + 1
    for column in table.columns:
        has_text = column.kinds == Kind.TEXT
        if column.index >= end:  # one that a number follows is that number's label
            after = table.kinds[table.lines, end + 1 : end + 2] == Kind.NUMBER
            has_text &= (
                column.index == end and (not column.heading or is_place(column.heading))
            ) & ~after.any(axis=1)
        for record in np.flatnonzero(has_text).tolist():
            found.setdefault(record, []).append(_Label(column.texts[record], column))
    for record, text in table.labels.items():
        if text and (record + 1 in table.labels or record + 1 == len(table.lines)):
            found.setdefault(record, []).append(_Label(text, None))
    return found


class _Sorter:
    """Judges each record in turn, against the data `kept` above it."""

    def __init__(self, table: Table, columns: Sequence[Column], role: Role, slack: float) -> None:
        self.table, self.columns, self.role, self.slack = table, columns, role, slack
        self.kept: list[int] = []
        self._labels = _labels(table, columns)
        self._seen = Counter(label.text for own in self._labels.values() for label in own)
        self._is_open = table.page.chosen is None
        self._telling = {
            text
            for text in self._seen
            if statistic(text) or says(f"{_WHOLE}|{_NOT_MEASURED}", text)
        }
        self._barred = {
            text
            for text in table.labels.values()
            if role.bars(text) and not statistic(text) and not says_where(text)
        }

        for column in {label.column for own in self._labels.values() for label in own}:
            texts = Counter(column.texts if column else ())
            naming = sum(texts[text] for text in texts if role.names(text) and not statistic(text))
            if 10 * naming >= len(table.lines):  # the column says what each record is of
                self._barred |= set(filter(role.bars, texts))

    def verdict(self, record: int) -> _Verdict:
        table = self.table
        own = [table.label(record), *(label.text for label in self._labels.get(record, ()))]
        if barred := next((text for text in own if text in self._barred), ""):
            return _Verdict(Use.PASSED, f'"{barred}"')
        most = max(len(table.lines) / 2, 1)  # what most records are labelled is no exception
        labels = [one for one in self._labels.get(record, ()) if self._seen[one.text] <= most]
        for label in labels:
            if label.text in self._telling and (found := self._by_words(record, label.text)):
                return found
        is_at_an_end = not self.kept or record >= len(table.lines) - LONGEST_FOOTER
        if self._is_open and is_at_an_end and (found := self._as_remark(record, labels)):
            return found
        for text, _ in labels if self._is_open else ():
            if self._seen[text] == 1 and statistic(text):
                return _Verdict(
                    said=f'"{text}", was taken as data. If that is right, give {self._all()}.'
                )
        return _Verdict()

    def _by_words(self, record: int, text: str) -> _Verdict | None:
        name, is_single = statistic(text), self._seen[text] == 1
        is_plain = not self.role.unknown(re.sub(f"{_WHOLE}|{_NOT_MEASURED}", " ", sense(text)))
        is_formula = name and says(r"[-+] ?\d", text)
        if is_single and (
            (is_plain and says(_NOT_MEASURED, text) and not says_where(text)) or is_formula
        ):
            return _Verdict(Use.PASSED, f'"{text}"')
        if not (name or says(_WHOLE, text)):
            return None
        if self._checks(record, name):
            return _Verdict(Use.SUMMARY, f'"{text}", which agrees with the data')
        is_name = says(r"^(high|low)\b", text) or (text == "N" and self._has_letters())
        if (name or is_single or text == "n") and is_plain and not is_name:
            return self._disagreeing(record, text, "count" if text.lower() == "n" else name)

        return None

    def _as_remark(self, record: int, labels: Sequence[_Label]) -> _Verdict | None:
        """Of a record before the data, or in what may be a footer."""
        is_apart = not self.kept or 0 < max(self.table.labels, default=0) <= record
        for text, column in labels:
            if (
                column
                and self._is_odd(record, column, text)
                and (is_apart or _is_tail(column, record))
            ):
                if self.kept and says(PARTICULARS, text) and not is_place(text):
                    return _Verdict(Use.PASSED, f'"{text}"')
                remedy = (
                    "Delete it" if column in self.columns else f"If it is data, give {self._all()}"
                )
                said = f'was left out: "{text[:40]}" is unlike the other rows. {remedy}.'
                return _Verdict(Use.DOUBTED, said)
        if name := self._as_unlabelled_summary(record):
            said = f"was left out: it is the {name} of the rows above. If it is data, give {self._all()}."
            return _Verdict(Use.DOUBTED, said)
        return None

    def _all(self) -> str:
        return self.table.page.cells_option(self.table.area(self.table.records))

    def _groups(self, record: int, column: Column) -> Iterator[Array]:
        """What a summary may be of, in its own column or in all of them."""
        for records in self._sets(record, column):
            yield column.values[records]
            yield np.concatenate([one.values[records] for one in self.columns])

    def _sets(self, record: int, column: Column) -> Iterator[list[int]]:
        """The data above; the last run of it; or the records that share a name or a depth."""
        table, kept = self.table, self.kept
        if len(kept) < 2:  # the summaries come first
            later = range(record + 1, len(table.lines))
            kept = [
                k
                for k in later
                if not any(one.text in self._telling for one in self._labels.get(k, ()))
            ]
        yield kept
        start = len(kept) - 1
        while start > 0 and kept[start - 1] == kept[start] - 1 and kept[start] not in table.labels:
            start -= 1
        yield kept[start:]
        spoken = {word for one in table.columns for word in re.findall(r"\w+", one.texts[record])}
        for other in (one for one in table.columns[:12] if one is not column and kept):
            names = other.filled_down
            for name in {other.cells[record], names[kept[-1]], *spoken} - {""}:
                yield [k for k in kept[-5000:] if names[k] == name]

    def _filled(self, record: int, columns: Sequence[Column]) -> list[Column]:
        return [column for column in columns if not np.isnan(column.values[record])]

    def _agrees(self, record: int, name: str | None, column: Column, of: Column) -> bool:
        cell, value = column.cells[record], column.values[record]
        return agrees(cell, value, name, self._groups(record, of), self.slack)

    def _checks(self, record: int, name: str | None) -> bool:
        """A summary of the data may stand just after its label, and not under them."""
        if own := self._filled(record, self.columns):
            return all(self._agrees(record, name, column, column) for column in own)
        others = self._filled(record, self.table.numeric)
        return any(self._agrees(record, name, column, self.columns[-1]) for column in others)

    def _disagreeing(self, record: int, text: str, name: str | None) -> _Verdict:
        for column in self._filled(record, self.columns):
            if not self._agrees(record, name, column, column):
                found = statistics(name, next(self._groups(record, column)))
                differs = f", but the data give {found[-1 if name else 0]:.4g}" if found else ""
                return _Verdict(
                    Use.DOUBTED,
                    f'"{text}", was left out as a summary. It says {column.texts[record]}{differs}. '
                    "Check that no data are missing.",
                )
        return _Verdict(Use.PASSED, f'"{text}"')

    def _has_letters(self) -> bool:
        """Whether other records are labelled by a capital letter, so that N may be north."""
        return any(re.fullmatch("[A-MO-Z]|[NS][EW]", text) for text in self._seen)

    def _is_odd(self, record: int, column: Column, text: str) -> bool:
        """Whether a label is of words, where the others are numbers, tags or names that repeat."""
        near = self.kept[-200:] or range(record + 1, min(record + 4, len(column.texts)))
        others = list(filter(None, (column.texts[k] for k in near)))
        if (
            not family(text)
            or is_tag(text)
            or says_where(text)
            or shape(text) in map(shape, others)
        ):
            return False
        are_tags = all(is_tag(one) or not family(one) for one in others)
        repeats = 2 * len(set(others)) <= len(others)
        if not self.kept:  # a name that is written once, at the top of its rows, is no oddity
            return len(others) == 3 and (
                are_tags or len(set(map(shape, others))) == 1 < len(set(others))
            )
        return (
            (are_tags and len(others) != 1)
            or (repeats and self._seen[text] == 1)
            or text.endswith(":")
        )

    def _as_unlabelled_summary(self, record: int) -> str | None:
        """The mean, and others after it. It must stand apart: by a gap, a missing label, or more digits."""
        kept, own = self.kept, self._filled(record, self.columns)
        if len(kept) < 3 or not own or record < len(self.table.lines) - 5:
            return None
        others = (column for column in self.table.columns if column not in self.columns)
        lacks = any(column.kinds[kept].all() and not column.kinds[record] for column in others)
        is_finer = all(
            rounding(one.cells[record]) < min(rounding(one.cells[k]) for k in kept[-200:])
            for one in own
        )
        follows = self.table.uses[self.table.lines[record - 1], own[0].index] == Use.DOUBTED
        is_last = record == len(self.table.lines) - 1
        names = (
            ("sd", "min", "max", "count")
            if follows
            else ("mean",) * (is_finer or (is_last and (lacks or record in self.table.labels)))
        )
        return next((name for name in names if self._checks(record, name)), None)


def _is_tail(column: Column, record: int) -> bool:
    """Whether every record from here on has words in that column, each its own."""
    texts = column.texts[record:]
    return all(map(family, texts)) and len(set(texts)) == len(texts)
