"""A file to read, and what its reader has been told about it."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from studies.inputs.display import SI, System, system_in
from studies.inputs.errors import InputError
from studies.inputs.reading.view import SheetView

Decimal = Literal["point", "comma"]
MOST_NOTES = 40
_NOT_TAKEN = ("Passed over", "Left out")


@dataclass(frozen=True)
class Source:
    """`notes` and `views` say what was taken from the file; `doubts` are for its user to check."""

    name: str
    data: bytes
    sheet: str | None = None
    decimal: Decimal | None = None
    encoding: str | None = None
    columns: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The headings, or the numbers from 1, of the columns for a role."""
    cells: str | None = None
    """The only ones to take numbers from, like A2:C13 or Sheet!A2:C13."""
    in_case: bool = False
    """Whether options are keys of a case file, and not flags of a command."""
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    views: list[SheetView] = field(default_factory=list)
    lengths: list[str] = field(default_factory=list)
    """The units in which its depths or covers were read."""

    @property
    def system(self) -> System:
        return system_in(self.lengths[0]) if self.lengths else SI

    @property
    def taken(self) -> list[str]:
        """The notes, each once: what was taken, and then what was not."""
        return sorted(dict.fromkeys(self.notes), key=lambda note: note.startswith(_NOT_TAKEN))

    def in_short(self, most: int) -> str:
        """The first notes, as one paragraph."""
        taken = self.taken
        return " ".join([*taken[:most], *["…"] * (len(taken) > most)])

    def error(self, message: str) -> InputError:
        return InputError(self.name, message)

    def doubt(self, message: str, joint: str = ": ") -> None:
        if (text := f"{self.name}{joint}{message}") not in self.doubts:
            self.doubts.append(text)

    def option(self, name: str, value: str) -> str:
        return self.options({name: value})

    def options(self, values: Mapping[str, str]) -> str:
        """As their user would write them."""
        if self.in_case:
            return _inline(f"{name} = {_quoted(value)}" for name, value in values.items())
        return " ".join(f"--{name.replace('_', '-')} {_quoted(values[name])}" for name in values)

    def column_option(self, role: str, names: Sequence[str] = ("HEADING",)) -> str:
        return self.columns_option({role: names})

    def columns_option(self, roles: Mapping[str, Sequence[str]]) -> str:
        if not self.in_case:
            return " ".join(f'--column "{role}={name}"' for role in roles for name in roles[role])
        keys = (
            f"columns.{role} = {_quoted(names if len(names) > 1 else names[0])}"
            for role, names in roles.items()
        )
        return _inline(keys)


def _inline(keys: Iterable[str]) -> str:
    return f'{{ file = "…", {", ".join(keys)} }}'


def _quoted(text: Sequence[str]) -> str:
    return json.dumps(text, ensure_ascii=False)
