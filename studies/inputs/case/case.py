"""A case as its user holds it, and where it comes from."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from studies.inputs import examples
from studies.inputs.case import documents
from studies.inputs.case.checked import CheckedCase, case_file
from studies.inputs.errors import InputError, suggest


class Case:
    """A member, its exposure and the strategies to compare. Make one with `load_case`.

    A case never changes: `with_values` gives a new one. `checked` is for coverlife's own code, and
    may change in any release.
    """

    def __init__(
        self,
        document: Mapping[str, Any],
        changes: Mapping[str, Any],
        source: str,
        folder: Path,
        notes: tuple[str, ...] = (),
    ) -> None:
        self.checked = CheckedCase(document, changes, source, folder, notes)

    @property
    def title(self) -> str:
        return self.checked.title

    @property
    def warnings(self) -> list[str]:
        """What is valid in the case, but may not be what its author meant."""
        return self.checked.warnings

    def with_values(self, changes: Mapping[str, Any]) -> "Case":
        """A copy with some dotted keys set, as `{"member.cover": "60 mm"}`; None removes a key."""
        own = self.checked
        return Case(own.document, changes, own.source, own.folder, own.notes)

    def to_dict(self) -> dict[str, Any]:
        """The case's tables as they were written."""
        return self.checked.to_dict()

    def to_toml(self) -> str:
        """The text of a case file that gives this case."""
        return case_file(self.checked.document)

    def __repr__(self) -> str:
        return f"<Case {self.title!r}>"


CaseLike = Case | str | os.PathLike[str] | Mapping[str, Any]


def load_case(source: CaseLike, changes: Mapping[str, Any] | None = None) -> Case:
    """Read a case from a file, an example's name, or a dictionary shaped like a case file.

    `changes` is as for `Case.with_values`. Raises `InputError` with every fault found.
    """
    if isinstance(source, Case):
        return source.with_values(changes) if changes else source
    if isinstance(source, Mapping):
        return Case(source, changes or {}, "The case", Path.cwd())
    name, path = os.fspath(source), Path(source)
    if name in examples.names() and not path.is_file():
        path = examples.path(name)
    elif not path.exists():
        nearby = [str(file) for file in path.parent.glob("*.toml")][:50]
        remedy = suggest(name, [*nearby, *examples.names()])
        raise InputError(name, f"there is no such file or example. {remedy}")
    document, notes = documents.read(path, name)
    return Case(document, changes or {}, name, path.parent.resolve(), tuple(notes))
