"""The case as it stands in the page: whole or with faults, and where each value comes from."""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path as FilePath
from typing import Any

from coverlife.page import case_text, form
from coverlife.page.editing import parsed
from studies.inputs import presets
from studies.inputs.case import documents, keys
from studies.inputs.case.case import Case
from studies.inputs.case.keys import value_at
from studies.inputs.case.names import plain_name
from studies.inputs.case.table import Path
from studies.inputs.case.tables.transport import FreundlichTable
from studies.inputs.display import System, system_in
from studies.inputs.errors import Fault, InputError

SOURCE = "The case"


@dataclass(frozen=True)
class Problem:
    path: Path
    message: str

    @property
    def is_missing(self) -> bool:
        return self.message.startswith("missing")


class Checked:
    """`written` has the case's own keys; `full` has those of its included files and presets too."""

    def __init__(self, text: str, home: FilePath) -> None:
        self.text, self.written, self._home = text, parsed(text), home
        self.case: Case | None = None
        self.problems: list[Problem] = []
        self._files: documents.Origins = []
        try:
            self.case = Case(self.written, {}, SOURCE, home)
        except InputError as error:
            self._filled = self._as_far_as_possible()
            found = map(self._at_remedy, problems_of(self._by_key(error)))
            self.problems = list(
                {one.path if one.is_missing else one: one for one in found}.values()
            )
        else:
            self._filled, self._files = self.case.checked.filled, self.case.checked.origins
        self.full = self._filled.document
        self.identity = self.case.checked.fingerprint() if self.case else ""
        """Equal for cases that give one result."""

    def _by_key(self, error: InputError) -> InputError:
        """With its empty tables written out, a fault names the key that is missing, and not its table."""
        absent: dict[str, Any] = {name: {} for name in form.ALWAYS if name not in self.written}
        try:
            if absent:
                Case(absent | self.written, {}, SOURCE, self._home)
        except InputError as other:
            error = other
        if error.source == SOURCE:
            return error
        return InputError(SOURCE, [Fault("include", f"{error.source}: {f}") for f in error.faults])

    def _at_remedy(self, problem: Problem) -> Problem:
        """A fault that asks for another key is shown at that one, and what is not yet typed is no fault."""
        own = value_at(self._filled.document, problem.path)
        if (
            isinstance(own, dict)
            and problem.message.startswith("give exactly one of depth")
            and "depth" not in own
        ):
            return Problem(
                (*problem.path, "beyond_cover"),
                "missing. Or give a depth from the surface, under More.",
            )
        if (
            isinstance(own, dict)
            and problem.message.startswith('give "mean"')
            and not {"cov", "sd", "mean"} <= set(own)
        ):
            return Problem(
                problem.path, f"missing. Give its {'CoV, or its SD' if 'mean' in own else 'mean'}."
            )
        named = re.search(r"needs ([a-z_]+(?:\.[a-z_]+)+)", problem.message)
        path = tuple(named[1].split(".")) if named else ()
        spec = form.key_at(path).spec
        if not spec or value_at(self._filled.document, path) is not None:
            return problem
        return Problem(
            path,
            f"missing. The {plain_name(problem.path)} needs it, like {spec.dimension.example}.",
        )

    def _as_far_as_possible(self) -> presets.Filled:
        document = documents.copied(self.written, SOURCE)
        with suppress(InputError):
            documents.include(document, self._home, SOURCE, self._files)
            return presets.filled(document, SOURCE)
        return presets.Filled(document)

    @cached_property
    def system(self) -> System:
        """In which an empty field asks for its number."""
        named = value_at(self.full, ("report", "units"))
        return (
            System(named) if named in ("SI", "US") else system_in(self.value(("member", "cover")))
        )

    def key(self, path: Path) -> form.Key:
        """The isotherm says what its last constant is."""
        if (
            path[-2:] == ("binding", "beta")
            and self.value((*path[:-1], "isotherm")) == "freundlich"
        ):
            return form.key_of(FreundlichTable, "beta")
        return form.key_at(path)

    def own(self, path: Path) -> Any:
        return value_at(self.written, path)

    def given(self, path: Path) -> Any:
        """By the case or a file that it includes, before any preset completes it."""
        found = (
            value_at(tables, path) for tables in (self.written, *(one for _, one in self._files))
        )
        return next((one for one in found if one is not None), None)

    def names(self, table: str) -> list[str]:
        """Of the strategies or the materials."""
        return list(found) if isinstance(found := self.value((table,)), dict) else []

    def value(self, path: Path) -> Any:
        """The one that counts, whoever gives it."""
        found = value_at(self.full, path)
        return form.key_at(path).default if found is None else found

    def is_preset(self, path: Path) -> bool:
        return path in self._filled.sources

    def source(self, path: Path) -> str:
        """In words; empty for a value that was typed, or for none."""
        if found := self._origins.get(path):
            return found
        if found := self._filled.sources.get(path):
            return f"from {found}"
        if self.own(path) is not None:
            return ""
        named = (name for name, tables in self._files if value_at(tables, path) is not None)
        return next((f"from {name}" for name in named), "default" * (self.value(path) is not None))

    def given_by(self, data: str) -> list[Path]:
        """The keys that "the cores" or "the cover survey" gave, and that are still as they gave them."""
        return [
            path for path, origin in self._origins.items() if origin.startswith(f"from {data} ")
        ]

    @cached_property
    def _origins(self) -> dict[Path, str]:
        return case_text.origins(self.text)


def problems_of(error: InputError) -> list[Problem]:
    """A study names a key at the start of its message."""
    found = []
    for key, message in error.faults:
        if not key and (named := re.match(r"([a-z_]+(?:\.[\w-]+)*): (.*)", message, re.DOTALL)):
            key, message = named.groups()
        try:
            found.append(Problem(keys.split(key), message))
        except ValueError:
            found.append(Problem((), f"{key}: {message}" if key else message))
    return found
