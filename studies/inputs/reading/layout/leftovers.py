"""The cells that no reader took: each is explained, or warned of."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from fem.arrays import Array
from studies.inputs.reading.files.sheet import Area, address
from studies.inputs.reading.headings import (
    Role,
    is_label,
    is_place,
    is_tag,
    statistic,
)
from studies.inputs.reading.layout.advice import is_known, quoted
from studies.inputs.reading.layout.captions import is_of_another_thing
from studies.inputs.reading.layout.page import Page
from studies.inputs.reading.layout.particulars import are_particulars, label_of
from studies.inputs.reading.layout.summaries import agrees
from studies.inputs.reading.layout.table import Column, Records, Table
from studies.inputs.reading.numbers import Kind
from studies.inputs.reading.source import Source
from studies.inputs.reading.view import Use

FEW = 4
"""So many numbers under headings that are not known are particulars of the job; more may be data."""
_MISTYPED = re.compile(r"^\W*\d|^-\w*\d")
_ENDS_IN_A_NUMBER = re.compile(r"(?<![\w.])\d[\d.,]*( ?[a-z%]{1,2})?\W*$")


class Leftovers:
    """`read` has the records that were taken; `groups`, the sets of values that a summary may be of."""

    def __init__(
        self,
        source: Source,
        keys: Sequence[Role],
        read: Mapping[Table, Records],
        groups: Sequence[Array],
    ) -> None:
        self.source, self.keys, self.read, self.groups = source, keys, read, groups

    def in_table(self, table: Table) -> None:
        """Of one that was read: its headings, its other columns, and its rows with no number."""
        filled = [column for column in table.columns if column.kinds.any()]
        block = np.ix_(table.heading_lines, [column.index for column in filled])
        kinds, uses = table.kinds[block], table.uses[block]
        heads = np.where(kinds == Kind.NUMBER, Use.POSITION, Use.HEADING)
        table.uses[block] = np.where((uses == 0) & (kinds > 0), heads, uses)
        passed = []
        for column in (column for column in filled if column.heading and _left_in(column)):
            is_first = column is filled[0] and not column.is_numeric
            if is_first or is_label(column.heading):
                column.mark(Use.LABEL)
            else:
                column.mark(Use.PASSED)
                passed += [column] * column.is_numeric
        if passed:
            self.source.notes.append(f"Passed over {quoted(passed)}.")
        for line in table.remarks:
            self._remark(table, line)

    def _remark(self, table: Table, line: int) -> None:
        """A row with no number may be a record whose number is mistyped."""
        indices = [k for k in table.headings if table.kinds[line, k] == Kind.TEXT]
        is_record = len(indices) > 1 and line < table.lines[-1]
        for index in indices:
            text = str(table.cell(line, index))
            has_number = _MISTYPED.search(text) or (
                _ENDS_IN_A_NUMBER.search(text) and not is_tag(text)
            )
            if (is_record or has_number) and (table.uses[table.lines, index] == Use.VALUE).any():
                table.uses[line, index] = Use.DOUBTED
                self.source.doubt(
                    f'{table.page.sheet.where(line)}: "{text[:40]}" was left out. '
                    "Put a number there, or empty the cell."
                )
            elif len(indices) == 1:
                table.uses[line, index] = Use.LABEL

    def whole_table(self, table: Table) -> None:
        """Of one that was not read. Numbers in it with no heading are left to `elsewhere`."""
        columns = [column for column in table.numeric if column.is_open(table.records)]
        corner = next((column.heading for column in table.columns if column.kinds.any()), "")
        role = self.keys[-1]
        is_other = is_of_another_thing(table, role) or (role.bars(corner) and not is_place(corner))
        columns = [column for column in columns if column.heading or is_other]
        if not columns or are_particulars(table, self.keys):
            return
        self._summaries_in(table, columns)
        strange = [c for c in columns if not is_known(c) or any(map(c.is_, self.keys))]
        is_doubted = sum(map(_left_in, strange)) > FEW and not (is_other or self.source.columns)
        for column in columns:
            column.mark(Use.DOUBTED if is_doubted else Use.PASSED)
        table.uses[np.ix_(table.heading_lines, [column.index for column in columns])] = Use.HEADING
        about = f"the table at {table.where(0)}, with {quoted(columns)}"
        if is_doubted:
            self.source.doubt(f"{about}, was not read. {self._remedy(table.page)}")
        else:
            self.source.notes.append(f"Passed over {about}.")

    def _summaries_in(self, table: Table, columns: Sequence[Column]) -> None:
        for column in columns:
            is_headed = statistic(column.heading)
            for line in table.lines[: None if is_headed else 20]:
                label = column.heading if is_headed else label_of(table.page, line, column.index)
                self._summary(table.page, line, column.index, label)

    def _summary(self, page: Page, row: int, column: int, label: str) -> None:
        name, value = statistic(label), page.roughly([row], [column])[0, 0]
        if not name or np.isnan(value) or page.uses[row, column]:
            return
        if agrees(page.sheet.rows[row][column], value, name, self.groups):
            page.uses[row, column] = Use.SUMMARY
            self.source.notes.append(f'"{label}" agrees with the data, and is not used.')
        elif name in ("mean", "count") and any(not role.unknown(label) for role in self.keys):
            page.uses[row, column] = Use.DOUBTED
            self.source.doubt(
                f'{page.sheet.where(row)}: "{label}" is {value:g}, which the data that were read do '
                "not give. Check that no data are missing."
            )

    def elsewhere(self, page: Page) -> None:
        """Every number that is still unexplained."""
        lost: list[tuple[int, int]] = []
        is_number = np.isin(page.kinds, (Kind.NUMBER, Kind.DAMAGED))
        for row, column in np.argwhere(is_number & (page.uses == 0)).tolist():
            if len(lost) < 100 and (label := label_of(page, row, column)):
                self._summary(page, row, column, label)
                if not page.uses[row, column]:
                    page.uses[row, column] = Use.PASSED
                    self.source.notes.append(f'Passed over "{label[:40]}".')
            else:
                page.uses[row, column] = Use.DOUBTED
                lost.append((row, column))
        if lost:
            listed = ", ".join(f"{page.text(*at)[:20]} in {address(*at)}" for at in lost[:3])
            count = f"{len(lost):,} numbers" if len(lost) > 1 else "a number"
            where = f' of sheet "{page.sheet.name}"' * bool(page.sheet.name)
            self.source.doubt(
                f"with no heading or label, {count}{where} could not be used: "
                f"{listed}{' …' * (len(lost) > 3)}. {self._remedy(page)}"
            )

    def _remedy(self, page: Page) -> str:
        """With the option that reads what was read, and no more."""
        own = [table.area(rows) for table, rows in self.read.items() if table.page is page and rows]
        used = np.flatnonzero(np.isin(page.uses, (Use.VALUE, Use.POSITION, Use.LABEL)).any(axis=0))
        if own and len(used):
            tops, lefts, bottoms, _ = zip(*own, strict=True)
            option = page.cells_option(Area(min(tops), min(lefts), max(bottoms), int(used[-1])))
        else:
            option = self.source.option("sheet", next(iter(self.read)).page.sheet.name)
        return f"If that is data, give it headings like the rest; if not, give {option}."


def _left_in(column: Column) -> int:
    """How many of its cells have not been taken for anything."""
    table = column.table
    return int(((table.uses[table.lines, column.index] == 0) & (column.kinds > Kind.GAP)).sum())
