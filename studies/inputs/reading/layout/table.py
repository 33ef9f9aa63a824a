"""A table: records of cells, and the columns that run through them."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fem.arrays import Array
from studies.inputs.errors import InputError
from studies.inputs.reading.files.sheet import Area, Cell, letters, text_of
from studies.inputs.reading.headings import Role, is_tag, words
from studies.inputs.reading.layout.page import Page
from studies.inputs.reading.numbers import Kind, Numbers, Reading
from studies.inputs.reading.view import Use

Records = Sequence[int]
"""Places in `Table.lines`."""


@dataclass(frozen=True)
class Heading:
    parts: tuple[str, ...] = ()
    """From the top down."""
    shared: tuple[str, ...] = ()
    """Those of them that stand over other columns too."""


@dataclass(eq=False)
class Table:
    """A line is a row of the sheet and an index a column, unless the table runs `across`."""

    page: Page
    heading_lines: list[int]
    lines: list[int]
    """One for each record."""
    headings: dict[int, Heading]
    titles: list[str]
    """The text above it, nearest first."""
    labels: dict[int, str] = field(default_factory=dict)
    """For each record that follows a gap, any text that stands alone there."""
    remarks: list[int] = field(default_factory=list)
    """Lines among the records that have no number."""
    across: bool = False
    caption: str = ""
    """The text that stands alone just above it."""

    @property
    def about(self) -> str:
        """Its sheet's name and its caption."""
        return ": ".join(filter(None, (self.page.sheet.name, self.caption)))

    @cached_property
    def columns(self) -> list["Column"]:
        return [Column(self, index, heading) for index, heading in self.headings.items()]

    @cached_property
    def numeric(self) -> list["Column"]:
        return [column for column in self.columns if column.is_numeric]

    @property
    def records(self) -> Records:
        return range(len(self.lines))

    @property
    def kinds(self) -> NDArray[np.int8]:
        return self.page.kinds.T if self.across else self.page.kinds

    @property
    def uses(self) -> NDArray[np.int8]:
        return self.page.uses.T if self.across else self.page.uses

    @cached_property
    def numbers(self) -> Numbers:
        rows = self.page.sheet.rows
        own = self.headings if self.across else self.lines
        cells = {cell for row in own for cell in rows[row]}
        return Numbers(self.page.source, self.page.sheet.separator, cells)

    def cell(self, line: int, index: int) -> Cell:
        rows = self.page.sheet.rows
        return rows[index][line] if self.across else rows[line][index]

    def where(self, record: int) -> str:
        line, sheet = self.lines[record], self.page.sheet
        if self.across:
            return f'sheet "{sheet.name}", ' * bool(sheet.name) + f"column {letters(line)}"
        return sheet.where(line)

    def label(self, record: int) -> str:
        """That of the run of records which this one is in."""
        return self._run_labels[record]

    @cached_property
    def _run_labels(self) -> list[str]:
        found, label = [], ""
        for record in self.records:
            found.append(label := self.labels.get(record) or label)
        return found

    def area(self, records: Records, columns: Iterable["Column"] | None = None) -> Area:
        indices = [column.index for column in columns or self.columns if column.kinds.any()]
        first, last = self.lines[records[0]], self.lines[records[-1]]
        if self.across:
            return Area(min(indices), first, max(indices), last)
        return Area(first, min(indices), last, max(indices))

    def mark(self, record: int, use: Use) -> None:
        line = self.lines[record]
        indices = [k for k in self.headings if self.kinds[line, k] and not self.uses[line, k]]
        self.uses[line, indices] = use

    def named(self, role: Role) -> list["Column"] | None:
        """The columns that the user named for a role; None if the role was left open."""
        names = self.page.source.columns.get(role.name)
        if names is None:
            return None
        found = {column for name in names for column in self.called(name)}
        return [column for column in self.columns if column in found]

    def called(self, name: str) -> list["Column"]:
        """By the whole heading, by one of its rows, or by the number from one."""
        wanted = words(name)
        return (
            [column for column in self.columns if words(column.title) == wanted]
            or [column for column in self.columns if wanted in map(words, column.parts)]
            or [c for c in self.columns if wanted in (str(c.index + 1), f"column {c.index + 1}")]
        )

    def free(self, role: Role, columns: Iterable["Column"]) -> list["Column"]:
        """Less those that the user named for other roles."""
        given = self.page.source.columns
        names = (name for other in given if other != role.name for name in given[other])
        taken = {column for name in names for column in self.called(name)}
        return [column for column in columns if column not in taken]

    def turned(self, labels: Sequence["Column"], records: Sequence["Column"] = ()) -> "Table":
        """With its rows for columns, headed by what they have under `labels`. The columns after
        those become its records, or only the `records` among them."""
        indices = [column.index for column in labels]
        lines = [column.index for column in records or self.columns if column.index > max(indices)]
        headings = {
            line: Heading(tuple(filter(None, (self.page.text(line, k) for k in indices))))
            for line in sorted([*self.heading_lines, *self.lines])
        }
        lines = [line for line in lines if self.kinds[self.lines, line].any()]
        return Table(
            self.page, indices, lines, headings, self.titles, across=True, caption=self.caption
        )


@dataclass(frozen=True, eq=False)
class Column:
    table: Table
    index: int
    head: Heading

    @property
    def parts(self) -> tuple[str, ...]:
        return self.head.parts

    @cached_property
    def heading(self) -> str:
        return " ".join(self.parts)

    @property
    def title(self) -> str:
        return self.heading or f"column {self.index + 1}"

    @property
    def name(self) -> str:
        """By which an option can tell it from every other."""
        is_clear = self.table.called(self.title) == [self] and not re.search(
            r'["$`!\\]', self.title
        )
        return self.title if is_clear else f"column {self.index + 1}"

    @cached_property
    def kinds(self) -> NDArray[np.int8]:
        return self.table.kinds[self.table.lines, self.index]

    @cached_property
    def cells(self) -> list[Cell]:
        pairs = zip(self.table.lines, self.kinds.tolist(), strict=True)
        return [self.table.cell(line, self.index) if kind else "" for line, kind in pairs]

    @cached_property
    def texts(self) -> list[str]:
        return [text_of(cell) for cell in self.cells]

    @cached_property
    def values(self) -> Array:
        """As evidence only; nan where there is no number."""
        return np.array([self.table.numbers.roughly(cell) for cell in self.cells])

    @cached_property
    def is_numeric(self) -> bool:
        """Footers may have put some text in it."""
        numbers = int(np.isin(self.kinds, (Kind.NUMBER, Kind.DAMAGED)).sum())
        return numbers > 0 and 2 * numbers >= int(np.isin(self.kinds, (Kind.TEXT, Kind.DATE)).sum())

    @cached_property
    def filled_down(self) -> list[Cell]:
        """A merged cell, or a name that is written once, holds until the next."""
        table, found = self.table, []
        start = max(table.heading_lines, default=table.lines[0] - 1) + 1
        own, above = set(table.lines), self.table.kinds[:, self.index].tolist()
        cell: Cell = ""
        for line in range(start, table.lines[-1] + 1):
            cell = table.cell(line, self.index) if above[line] else cell
            if line in own:
                found.append(cell)
        return found

    def fault(self, record: int, message: str) -> InputError:
        where = self.table.where(record)
        return self.table.page.source.error(f'{where}, under "{self.title}": {message}')

    def read(self, record: int, cell: Cell) -> Reading:
        try:
            return self.table.numbers.read(cell)
        except ValueError as error:
            raise self.fault(record, f'"{text_of(cell)[:40]}" {error}') from None

    def readings(self, records: Records) -> dict[int, Reading]:
        """A gap has none. A word in place of a number is warned of; a damaged number is refused."""
        found, worded, kinds = {}, [], self.kinds.tolist()
        for record in records:
            cell, kind = self.cells[record], kinds[record]
            if kind == Kind.TEXT and not re.search(r"\d", str(cell)):
                worded.append(record)
            elif kind > Kind.GAP:
                found[record] = self.read(record, cell)
        if worded:
            self.mark(Use.DOUBTED, worded)
            others = f", like {len(worded) - 1} more that are no numbers" * (len(worded) > 1)
            self.table.page.source.doubt(
                f'{self.table.where(worded[0])}, under "{self.title}": "{self.texts[worded[0]][:40]}" '
                f"was left out{others}. Put a number there, or empty the cell."
            )
        return found

    def plain(self, records: Records) -> dict[int, float]:
        """Values that are neither ranges nor limits."""
        return {k: self.one_number(k, reading) for k, reading in self.readings(records).items()}

    def one_number(self, record: int, reading: Reading) -> float:
        if reading.is_range or reading.is_limit:
            raise self.fault(record, "a range or a limit cannot be used. Give one number.")
        return reading.value

    def mark(self, use: Use, records: Records | None = None, role: str = "") -> None:
        """The first use that a cell is given stands."""
        table = self.table
        lines = np.array(table.lines)[slice(None) if records is None else list(records)]
        is_open = (table.kinds[lines, self.index] > 0) & (table.uses[lines, self.index] == 0)
        table.uses[lines[is_open], self.index] = use
        if role and not table.across:
            table.page.roles.setdefault(self.index, role)

    def going_on(
        self, columns: Iterable["Column"], is_like: Callable[["Column"], bool]
    ) -> list["Column"]:
        """Those that follow it with no gap, are like it, and have no heading or only a tag."""
        more: list[Column] = []
        for column in columns:
            is_next = column.index == self.index + len(more) + 1
            if is_next and (not column.heading or is_tag(column.heading)) and is_like(column):
                more.append(column)
        return more

    def is_open(self, records: Records) -> bool:
        """Whether none of these cells has been taken for anything yet."""
        return not self.table.uses[[self.table.lines[k] for k in records], self.index].any()

    def is_(self, role: Role) -> bool:
        """Whether its heading names the role, as a whole or in one of its rows."""
        return not role.bars(self.heading) and any(map(role.names, (self.heading, *self.parts)))

    def suits(self, role: Role) -> bool:
        return not role.bars(self.heading) and any(map(role.suits, (self.heading, *self.parts)))

    def unknown(self, role: Role) -> list[str]:
        """Under or over a shared heading, other words are only the name of a column or its group."""
        named = [part for part in self.parts if role.suits(part)]
        return role.unknown(" ".join(named if self.head.shared and named else self.parts))
