"""The account of a file's cells: opened with its tables, and closed when a reader has taken its own."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from fem.arrays import Array
from studies.inputs.errors import InputError, suggest
from studies.inputs.reading.files.loading import sheets
from studies.inputs.reading.headings import (
    Role,
    says,
    words,
)
from studies.inputs.reading.layout.advice import quoted
from studies.inputs.reading.layout.finding import tables
from studies.inputs.reading.layout.leftovers import Leftovers
from studies.inputs.reading.layout.page import Page
from studies.inputs.reading.layout.particulars import are_particulars
from studies.inputs.reading.layout.table import Records, Table
from studies.inputs.reading.layout.viewing import view
from studies.inputs.reading.numbers import Kind
from studies.inputs.reading.source import Source
from studies.inputs.reading.view import Use

MOST_VIEWS = 4


class Account:
    """`roles` are all that a user may name. The headings of `keys` among them mark a table."""

    def __init__(
        self,
        source: Source,
        roles: Sequence[Role],
        keys: Sequence[Role],
        is_code: Callable[[str], bool] = lambda _: False,
    ) -> None:
        for name in source.columns:
            if name not in (known := [role.name for role in roles]):
                raise source.error(f'no column has the role "{name}". {suggest(name, known)}')
        self.source, self.keys, self._is_code = source, keys, is_code
        self._given = {words(name) for names in source.columns.values() for name in names}
        self.pages = [Page(source, sheet) for sheet in sheets(source)]
        if source.cells and not any(page.chosen for page in self.pages):
            names = [page.sheet.name for page in self.pages if page.sheet.name]
            raise source.error(f'has no sheet for "{source.cells}". {suggest("", names)}')
        self._all = [table for page in self.pages for table in tables(page, self._is_key)]
        by_size = sorted(self._all, key=lambda table: len(table.lines))
        self.tables = [one for one in self._all if not are_particulars(one, keys)] or by_size[-1:]
        self._read: dict[Table, Records] = {}
        self._groups: list[Array] = []

    def _is_key(self, text: str) -> bool:
        is_named = any(role.names(text) for role in self.keys)
        return is_named or words(text) in self._given or self._is_code(text)

    def take(self, table: Table, records: Records, groups: Iterable[Array] = ()) -> None:
        """`groups` are the sets of its values that a summary elsewhere may be of."""
        self._read[table] = records
        self._groups += groups

    def missing(self, role: Role) -> InputError:
        """For a file in which the role was not found."""
        self._check_names([*self._all, *self._read])
        columns = [column for table in self.tables for column in table.columns]
        for column in columns:
            if role.names(column.heading) and not column.is_numeric and column.kinds.any():
                record = int(np.argmax(column.kinds > Kind.GAP))
                if column.kinds[record] > Kind.GAP:
                    column.read(record, column.cells[record])  # and so refuse it
        near = [c for c in columns if says(f"{role.form}|{role.hint}", c.heading) and c.is_numeric]
        other = f" {quoted(near, ' and ')} is something else." * bool(near)
        rows = (row for page in self.pages for row in page.sheet.rows if any(c != "" for c in row))
        opening = " | ".join(str(cell) for cell in next(rows)[:30])
        return self.source.error(
            f"has no heading for the {role.name} with numbers under it; it begins: {opening[:100]}.{other} "
            f"{role.layout} Add headings with units, or name the column with "
            f"{self.source.column_option(role.name)}."
        )

    def _check_names(self, among: Sequence[Table]) -> None:
        for name in (name for names in self.source.columns.values() for name in names):
            if not any(table.called(name) for table in among):
                headings = [c.heading for table in among for c in table.columns if c.heading]
                raise self.source.error(f'has no column "{name}". {suggest(name, headings[:40])}')

    def close(self) -> None:
        """Explain every number that no reader took, or warn of it."""
        self._check_names(list(self._read))
        self._groups.append(np.concatenate([np.empty(0), *self._groups]))
        leftovers = Leftovers(self.source, self.keys, self._read, self._groups)
        for table in self._read:
            leftovers.in_table(table)
        for table in self._all:
            if table not in self._read:
                leftovers.whole_table(table)
        for page in self.pages:
            leftovers.elsewhere(page)
        shown = sorted(self.pages, key=lambda page: not (page.uses == Use.DOUBTED).any())
        self.source.views.extend(view(page) for page in self.pages if page in shown[:MOST_VIEWS])
