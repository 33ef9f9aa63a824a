"""A file to read, and what its reader has been told about it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from studies.inputs.errors import InputError

Decimal = Literal["point", "comma"]


@dataclass(frozen=True)
class Source:
    """`notes` says what was taken from the file; `doubts` are for its user to check."""

    name: str
    data: bytes
    sheet: str | None = None
    decimal: Decimal | None = None
    encoding: str | None = None
    columns: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The headings, or the numbers from 1, of the columns for a role."""
    in_case: bool = False
    """Whether options are keys of a case file, and not flags of a command."""
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    @property
    def taken(self) -> list[str]:
        """The notes, each once."""
        return list(dict.fromkeys(self.notes))

    def error(self, message: str) -> InputError:
        return InputError(self.name, message)

    def option(self, name: str, value: str) -> str:
        """As its user would write it."""
        if self.in_case:
            return f'{{ file = "…", {name} = "{value}" }}'
        return f'--{name.replace("_", "-")} "{value}"'

    def column_option(self, role: str) -> str:
        if self.in_case:
            return f'{{ file = "…", columns.{role} = "HEADING" }}'
        return f'--column "{role}=HEADING"'
