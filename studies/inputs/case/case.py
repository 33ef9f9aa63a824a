"""A checked case, and where it comes from."""

import hashlib
import json
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import tomli_w

from studies.inputs import examples, presets
from studies.inputs.case import correlations, documents, keys, site_data
from studies.inputs.case.advice import advice
from studies.inputs.case.checking import check
from studies.inputs.errors import Fault, InputError, suggest

SHARED = (
    "service_life",
    "strategies",
    "sampling",
    "solver",
    "costs",
    "observations",
    "title",
    "format",
)
UNOBSERVED = ("materials", "corrosion", "capacity", "partial_factors")


class Case:
    """A member, its exposure and the strategies to compare. Make one with `load_case`.

    A case never changes: `with_values` gives a new one.
    """

    def __init__(
        self,
        document: Mapping[str, Any],
        changes: Mapping[str, Any],
        source: str,
        folder: Path,
        notes: tuple[str, ...] = (),
    ) -> None:
        self._document: dict[str, Any] = keys.plain(document)
        self._source, self._folder = source, folder
        notes += tuple(documents.include(self._document, folder, source))
        faults = []
        for key, value in changes.items():
            try:
                keys.assign(self._document, key, value)
            except ValueError as error:
                faults.append(Fault(key, str(error)))
        self._notes = (*notes, *documents.include(self._document, folder, source))
        try:
            self._filled = presets.filled(self._document, source)
            self._tables = check(self._filled.document, source)
        except InputError as error:
            faults += error.faults
        if faults:
            raise InputError(source, faults)
        self._site = site_data.read_all(self._tables, folder, source)
        strategies = self._tables.strategies
        self._changed = {name: self._under(name) for name in strategies if strategies[name].changes}

    @property
    def title(self) -> str:
        return self._tables.title

    @property
    def warnings(self) -> list[str]:
        """What is valid in the case, but may not be what its author meant."""
        cases = self._variants()
        return list(
            dict.fromkeys(
                [
                    *self._notes,
                    *(
                        w
                        for c in cases
                        for w in (*advice(c._tables), *c._filled.warnings, *c._site.doubts)
                    ),
                ]
            )
        )

    def with_values(self, changes: Mapping[str, Any]) -> "Case":
        """A copy with some dotted keys set, as `{"member.cover": "60 mm"}`; None removes a key."""
        return Case(self._document, changes, self._source, self._folder, self._notes)

    def to_dict(self) -> dict[str, Any]:
        """The case's tables as they were written."""
        return dict(keys.plain(self._document))

    def to_toml(self) -> str:
        """The text of a case file that gives this case."""
        return tomli_w.dumps({"format": 1} | self._document)

    def _stored(self) -> dict[str, bytes]:
        """case.toml and copies of its data files, which together repeat a study anywhere."""
        document = self.to_dict()
        files: dict[str, bytes] = {}
        for strategy, case in [("", self), *self._changed.items()]:
            for path, (name, data) in case._site.files.items():
                name = f"input-{name.removeprefix('input-')}"
                if files.setdefault(name, data) != data:
                    files[name := f"{len(files)}-{name}"] = data
                if not strategy:
                    keys.name_file(document, path, name)
                elif self._site.files.get(path, ("", b""))[1] != data:
                    keys.name_file(changed := case.to_dict(), path, name)
                    changes = keys.flattened(document["strategies"][strategy]["changes"])
                    changes = {k: "" if v is None else v for k, v in changes.items()}
                    changes[keys.dotted(path)] = keys.at(changed, path)
                    document["strategies"][strategy]["changes"] = changes
        return files | {"case.toml": tomli_w.dumps({"format": 1} | document).encode()}

    def _fingerprint(self, *without: str) -> str:
        """Of the case's tables, less some, and of the data files that it names."""
        tables = {name: table for name, table in self._document.items() if name not in without}
        parts = [json.dumps(tables, default=str).encode()]
        parts += [data for case in self._variants() for _, data in case._site.files.values()]
        return hashlib.sha256(b"".join(parts)).hexdigest()[:24]

    def _alone(self, name: str, table: Mapping[str, Any]) -> "Case":
        """With this one strategy, and without the correlations of the others."""
        same = "changes" in self._document.get("strategies", {}).get(name, {})
        pairs = [
            {"between": list(pair.between), "rank": pair.rank}
            for pair in self._tables.sampling.correlations
            if {correlations.owner(keys.split(key)) for key in pair.between}
            <= {None, same and name}
        ]
        return self.with_values({"strategies": {name: table}, "sampling.correlations": pairs})

    def _variant(self, strategy: str) -> "Case":
        """The case as it is under a strategy's `changes`."""
        return self._changed.get(strategy, self)

    def _variants(self, strategies: Sequence[str] = ()) -> dict["Case", list[str]]:
        groups: dict[Case, list[str]] = {}
        for name in strategies or self._tables.strategies:
            groups.setdefault(self._variant(name), []).append(name)
        return groups

    def _under(self, name: str) -> "Case":
        table = dict(self._document["strategies"][name])
        changes, where = (
            keys.flattened(table.pop("changes")),
            keys.dotted(("strategies", name, "changes")),
        )
        try:
            for key in changes:
                if key.partition(".")[0].strip() in SHARED:
                    raise InputError(
                        "", [Fault(key, "this is the same under every strategy. Set it above.")]
                    )
                if self._tables.observations and key.partition(".")[0].strip() not in UNOBSERVED:
                    cause = "the observations are of one structure, and this would make it another"
                    raise InputError("", [Fault(key, f"{cause}. Use a case of its own.")])
            return self._alone(name, table).with_values(changes)
        except InputError as error:
            raise InputError(self._source, [Fault(where, str(f)) for f in error.faults]) from None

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
