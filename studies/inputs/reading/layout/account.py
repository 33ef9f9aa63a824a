"""The account of a file's cells: opened with its tables, and closed when a reader has taken its own."""

import re
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from fem.arrays import Array
from studies.inputs.errors import InputError, suggest
from studies.inputs.reading.files.loading import sheets
from studies.inputs.reading.files.sheet import address
from studies.inputs.reading.headings import (
    OTHER_THINGS,
    Role,
    family,
    is_place,
    is_tag,
    says,
    statistic,
    words,
)
from studies.inputs.reading.layout.advice import is_known, quoted
from studies.inputs.reading.layout.captions import is_of_another_thing
from studies.inputs.reading.layout.finding import tables
from studies.inputs.reading.layout.page import Page
from studies.inputs.reading.layout.summaries import agrees
from studies.inputs.reading.layout.table import Records, Table
from studies.inputs.reading.layout.viewing import view
from studies.inputs.reading.numbers import Kind
from studies.inputs.reading.source import Source
from studies.inputs.reading.view import Use

MOST_VIEWS = 4
FEW = 4
"""So many numbers with names are particulars of the job; more may be data."""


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
        self.tables = [one for one in self._all if not _are_particulars(one, keys)] or by_size[-1:]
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
        for table, records in self._read.items():
            self._close_table(table, records)
        for table in self._all:
            if table not in self._read:
                self._pass_over(table)
        for page in self.pages:
            self._explain_rest(page)
        shown = sorted(self.pages, key=lambda page: not (page.uses == Use.DOUBTED).any())
        self.source.views.extend(view(page) for page in self.pages if page in shown[:MOST_VIEWS])

    def _close_table(self, table: Table, records: Records) -> None:
        block = np.ix_(table.heading_lines, [c.index for c in table.columns if c.kinds.any()])
        kinds, uses = table.kinds[block], table.uses[block]
        heads = np.where(kinds == Kind.NUMBER, Use.POSITION, Use.HEADING)
        table.uses[block] = np.where((uses == 0) & (kinds > 0), heads, uses)
        passed = []
        for column in table.columns:
            left = (table.uses[table.lines, column.index] == 0) & (column.kinds > Kind.GAP)
            if column.heading and left.any():
                is_first = not column.is_numeric and column.index == table.area(table.records).left
                is_label = is_first or (
                    is_place(column.heading) and not says(OTHER_THINGS, column.heading)
                )
                column.mark(Use.LABEL if is_label else Use.PASSED)
                passed += [column] * (column.is_numeric and not is_label)
        if passed:
            self.source.notes.append(f"Passed over {quoted(passed)}.")
        for line in table.remarks:
            self._check_remark(table, line)

    def _check_remark(self, table: Table, line: int) -> None:
        """A row with no number may be a record whose number is mistyped."""
        texts = {
            k: str(table.cell(line, k)) for k in table.headings if table.kinds[line, k] == Kind.TEXT
        }
        for index, text in texts.items():
            is_read = (table.uses[table.lines, index] == Use.VALUE).any()
            is_record = len(texts) > 1 and line < table.lines[-1]
            has_number = re.search(r"^\W*\d|(?<![\w.])\d[\d.,]*( ?[a-z%]{1,2})?\W*$", text)
            if is_read and (is_record or (has_number and not is_tag(text)) or text[0].isdigit()):
                table.uses[line, index] = Use.DOUBTED
                self.source.doubt(
                    f'{table.page.sheet.where(line)}: "{text[:40]}" was left out. '
                    "Put a number there, or empty the cell."
                )
            elif len(texts) == 1:
                table.uses[line, index] = Use.LABEL

    def _pass_over(self, table: Table) -> None:
        """Of a table that was not read."""
        open_ = [c for c in table.numeric if not table.uses[table.lines, c.index].any()]
        named = [column for column in open_ if column.heading]
        corner = next((column.heading for column in table.columns if column.kinds.any()), "")
        is_other = is_of_another_thing(table, self.keys[-1]) or (
            self.keys[-1].bars(corner) and not is_place(corner)
        )
        for column in named:
            for record in table.records if statistic(column.heading) else ():
                self._check_summary(table.page, table.lines[record], column.index, column.heading)
        strange = [
            c for c in open_ if not is_known(c) or any(r.names(c.heading) for r in self.keys)
        ]
        left = sum(
            int(((table.uses[table.lines, c.index] == 0) & (c.kinds > 0)).sum()) for c in strange
        )
        if not open_ or _are_particulars(table, self.keys) or not (named or (is_other and open_)):
            return
        doubted = left > FEW and not is_other and not self.source.columns
        for column in open_ if is_other else named:
            for record in table.records[: FEW * 5] if not doubted else ():
                if label := _label_of(table.page, table.lines[record], column.index):
                    self._check_summary(table.page, table.lines[record], column.index, label)
            column.mark(Use.DOUBTED if doubted else Use.PASSED)
        table.uses[np.ix_(table.heading_lines, [column.index for column in open_])] = Use.HEADING
        about = f"the table at {table.where(0)}, with {quoted(named) if named else table.about}"
        if doubted:
            self.source.doubt(f"{about}, was not read. {self._remedy(table.page)}")
        else:
            self.source.notes.append(f"Passed over {about}.")

    def _check_summary(self, page: Page, row: int, column: int, label: str) -> None:
        name, value = statistic(label), page.roughly([row], [column])[0, 0]
        if not name or np.isnan(value) or page.uses[row, column]:
            return
        if agrees(page.sheet.rows[row][column], value, name, self._groups):
            page.uses[row, column] = Use.SUMMARY
            self.source.notes.append(f'"{label}" agrees with the data, and is not used.')
        elif name in ("mean", "count") and any(not role.unknown(label) for role in self.keys):
            page.uses[row, column] = Use.DOUBTED
            self.source.doubt(
                f'{page.sheet.where(row)}: "{label}" is {value:g}, which the data that were read do '
                "not give. Check that no data are missing."
            )

    def _explain_rest(self, page: Page) -> None:
        lost: list[tuple[int, int]] = []
        is_number = np.isin(page.kinds, (Kind.NUMBER, Kind.DAMAGED))
        for row, column in np.argwhere(is_number & (page.uses == 0)).tolist():
            if len(lost) < 100 and (label := _label_of(page, row, column)):
                self._check_summary(page, row, column, label)
                if not page.uses[row, column]:
                    page.uses[row, column] = Use.PASSED
                    self.source.notes.append(f'Passed over "{label[:40]}".')
            else:
                page.uses[row, column] = Use.DOUBTED
                lost.append((row, column))
        if lost:
            listed = ", ".join(
                f"{page.text(*place)[:20]} in {address(*place)}" for place in lost[:3]
            )
            count = f"{len(lost):,} numbers" if len(lost) > 1 else "a number"
            where = f' of sheet "{page.sheet.name}"' * bool(page.sheet.name)
            self.source.doubt(
                f"with no heading or label, {count}{where} could not be used: "
                f"{listed}{' …' * (len(lost) > 3)}. {self._remedy(page)}"
            )

    def _remedy(self, page: Page) -> str:
        own = [
            table.area(records)
            for table, records in self._read.items()
            if table.page is page and records
        ]
        if own:
            top, left, _, _ = map(min, zip(*own, strict=True))
            cells = type(own[0])(top, left, max(one.bottom for one in own), self._last_used(page))
            option = page.cells_option(cells)
        else:
            option = self.source.option("sheet", next(iter(self._read)).page.sheet.name)
        return f"If that is data, give it headings like the rest; if not, give {option}."

    def _last_used(self, page: Page) -> int:
        used = np.isin(page.uses, (Use.VALUE, Use.POSITION, Use.LABEL)).any(axis=0)
        return int(np.flatnonzero(used)[-1])


def _are_particulars(table: Table, keys: Sequence[Role]) -> bool:
    """Whether it is a title block, notes or a legend: each row has its own words, and few numbers.

    A row such as "Client, Harbour Board" may have passed for its headings.
    """
    lines, indices = table.lines[:50], list(table.headings)
    block = table.kinds[np.ix_(lines, indices)]
    numbers, texts = (block == Kind.NUMBER).sum(axis=1), (block == Kind.TEXT).sum(axis=1)
    if not texts.all() or (numbers > 2 * texts).any():
        return False
    is_headed = any(c.suits(role) for c in table.numeric for role in keys) or numbers.max() > 1
    if table.heading_lines and (is_headed or _is_called(table)):
        return False
    labels = [table.page.texts(line, indices)[0] for line in lines]
    return 2 * sum(not _is_name(label) for label in labels) <= len(labels) == len(set(labels))


def _is_called(table: Table) -> bool:
    names = (name for names in table.page.source.columns.values() for name in names)
    return any(
        column.heading and words(name) == words(column.heading)
        for name in names
        for column in table.columns
    )


def _is_name(text: str) -> bool:
    """Of a quantity, as against the label of a record."""
    return bool(statistic(text)) or text == "n" or (bool(family(text)) and not is_tag(text))


def _label_of(page: Page, row: int, column: int) -> str:
    """The name just before a number, or else just after it."""
    filled = np.flatnonzero(page.kinds[row] > Kind.GAP).tolist()
    near = [k for k in filled if k < column][::-1][:3] + [k for k in filled if k == column + 1]
    texts = page.texts(row, (k for k in near if page.uses[row, k] in (Use.NOTHING, Use.PASSED)))
    return next(filter(_is_name, texts), "")
