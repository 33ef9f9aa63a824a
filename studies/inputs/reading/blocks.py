"""A table in a file: a row of headings and the rows under it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from studies.inputs.errors import suggest
from studies.inputs.reading.headings import Role, unit_in, unit_names, words
from studies.inputs.reading.numbers import Numbers, Reading, is_gap, is_number
from studies.inputs.reading.sheets import Cell, Sheet
from studies.inputs.reading.source import Source

_SUMMARY = re.compile(
    r"(grand |sub-? ?)?(total|sum|mean|average|avg|median|min(imum)?|max(imum)?|count|sd|cov|"
    r"st(andar)?d\.? ?(dev(iation)?)?|annual|year(ly)?)( ?\(.*\)| value)?\W*",
    re.IGNORECASE,
)


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


@lru_cache(maxsize=100_000)
def _is_summary(cell: Cell) -> bool:
    return bool(_SUMMARY.fullmatch(text_of(cell)))


def _looks_like_data(key: Cell, filled: list[Cell]) -> bool:
    numeric = re.match(r"\W*\d", text_of(key)) or any(map(is_number, filled))
    return bool(numeric) and not re.match(r"#|.*[:=]$", text_of(filled[0]))


@dataclass(frozen=True)
class Block:
    """`roles[0]` is the key: a row is data if it has a number there."""

    source: Source
    sheet: Sheet
    roles: Sequence[Role]
    top: int
    """The row of headings; -1 if there is none."""
    first: int
    end: int

    @cached_property
    def headings(self) -> list[str]:
        """With any units from the rows under them."""
        rows = self.sheet.rows[max(self.top, 0) : self.first]
        lines = [row for row in rows if row is rows[0] or not self._is_label(row)]
        columns = range(len(self.sheet.rows[0]))
        return [
            " ".join(filter(None, (text_of(row[k]) for row in lines if not is_gap(row[k]))))
            for k in columns
        ]

    def _is_label(self, row: list[Cell]) -> bool:
        cells = [text_of(cell) for cell in row if cell != ""]
        dimensions = (role.dimension for role in self.roles if role.dimension)
        return len(cells) == 1 and not any(unit_in(cells[0], d) for d in dimensions)

    def heading(self, column: int) -> str:
        return self.headings[column] or f"column {column + 1}"

    def columns(self, role: Role) -> list[int]:
        """Those that the user named for the role, or else those whose heading has it."""
        given = self.source.columns
        if role.name in given:
            names = [text_of(cell) for cell in self.sheet.rows[self.top] if self.top >= 0]
            for name in given[role.name]:
                if not named_columns((name,), names, len(self.headings)):
                    known = suggest(name, filter(None, self.headings))
                    raise self.source.error(f'has no column "{name}". {known}')
            return named_columns(given[role.name], names, len(self.headings))
        earlier = list(self.roles[: self.roles.index(role)])
        earlier += [other for other in self.roles if other.name in given]
        taken = {column for other in earlier for column in self.columns(other)}
        return [k for k, text in enumerate(self.headings) if role.fits(text) and k not in taken]

    def only(self, role: Role, columns: list[int] | None = None) -> int | None:
        columns = self.columns(role) if columns is None else columns
        if len(columns) > 1:
            listed = " or ".join(f'"{self.heading(column)}"' for column in columns[:6])
            remedy = self.source.column_option(role.name)
            raise self.source.error(f"the {role.name} may be {listed}. Choose with {remedy}.")
        return columns[0] if columns else None

    @cached_property
    def numbers(self) -> Numbers:
        return Numbers(
            self.source,
            self.sheet,
            {c for row in self.sheet.rows[self.first : self.end] for c in row},
        )

    def read(self, row: int, column: int) -> Reading | None:
        cell = self.sheet.rows[row][column]
        return None if is_gap(cell) else self.numbers.read(cell, row, self.heading(column))

    def plain(self, row: int, column: int) -> float | None:
        """A value that is neither a range nor a limit."""
        reading = self.read(row, column)
        if reading and (reading.is_range or reading.is_limit):
            where = f'{self.sheet.where(row)}, under "{self.heading(column)}"'
            raise self.source.error(f"{where}: a range or a limit cannot be used. Give one number.")
        return reading.value if reading else None

    def data_rows(self, key: int) -> list[int]:
        """Footers and labels are passed over. A row that may be damaged data is never."""
        found, width = [], max((k for k, text in enumerate(self.headings) if text), default=key)
        for number in range(self.first, self.end):
            row, where = self.sheet.rows[number], self.sheet.where(number)
            filled = [cell for cell in row if cell != ""]
            above = [cell for cell in self.sheet.rows[number - 1] if cell != ""] if number else []
            labels = filled + above * (len(above) == len(filled) == 1)
            if any(map(_is_summary, labels)):
                self.source.notes.append(f"Passed over {where}, a summary.")
            elif is_number(row[key]):
                if self.sheet.separator == "," and any(map(is_number, row[width + 1 :])):
                    raise self.source.error(
                        f"{where} has more numbers than there are headings. If commas are both "
                        "separators and decimal marks, save it with semicolons; else add a heading."
                    )
                found.append(number)
            elif is_gap(row[key]):
                if any(map(is_number, filled)) and any(row[k] != "" for k in self._used):
                    self.source.doubts.append(
                        f'{self.source.name}, {where}, was left out: it has no "{self.heading(key)}".'
                    )
            elif _looks_like_data(row[key], filled):
                self.read(number, key)  # and so refuse it
            elif len(row) == 1 and re.search(r"\d\W*$", text_of(row[key])):
                self.source.doubts.append(
                    f'{self.source.name}, {where}, was left out: "{row[key]}".'
                )
        return found

    @cached_property
    def _used(self) -> list[int]:
        return [column for role in self.roles for column in self.columns(role)]

    def unit(
        self,
        role: Role,
        column: int,
        rows: list[int],
        given: str | None,
        option: str,
        fallback: str | None = None,
    ) -> str:
        """From the heading, the cells or the option `given`; they must agree."""
        assert role.dimension
        heading, names = self.heading(column), unit_names(role.dimension)
        in_cells = {
            r.unit for row in rows if (r := self.read(row, column)) and r.unit not in ("", "%")
        }
        for text in (*in_cells, *filter(None, [given])):
            if not unit_in(text, role.dimension):
                place = (
                    f'"{text}"' if text == given else f'"{text}", after a number under "{heading}",'
                )
                raise self.source.error(
                    f"{place} is not a unit of {role.dimension.name}. {suggest('', names)}"
                )
        found = {unit_in(text, role.dimension) for text in (heading, *in_cells, given or "")} - {
            None
        }
        if len(found) > 1:
            both = " and ".join(sorted(map(str, found)))
            raise self.source.error(f'"{heading}" is said to be in both {both}. Keep to one unit.')
        if not (unit := found.pop() if found else fallback):
            cause = (
                "does not say a share of what" if "%" in heading else "has no unit that is known"
            )
            remedy = option and f", or give it like {self.source.option(option, 'UNIT')}"
            raise self.source.error(
                f'"{heading}" {cause}. Put one of {", ".join(names)} in the heading{remedy}.'
            )
        bracket = re.search(r"[(\[]([^)\]]*[a-z][^)\]]*)[)\]]", heading, re.IGNORECASE)
        if bracket and not unit_in(heading, role.dimension) and len(bracket[1]) > 1:
            self.source.doubts.append(
                f'"{heading}" was read as {unit}, with no conversion from "{bracket[1]}".'
            )
        spelled = "inches" if unit == "in" else unit
        self.source.notes.append(f'{role.name.capitalize()}: "{heading}", in {spelled}.')
        return unit


def named_columns(names: Sequence[str], headings: list[str], width: int) -> list[int]:
    found = [k for k, heading in enumerate(headings) if words(heading) in map(words, names)]
    return found or [k for k in range(width) if str(k + 1) in map(str.strip, names)]
