"""A case that has passed every check, with its presets filled in and its data files read."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from copy import copy
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import Any

import tomli_w

from studies.inputs import presets
from studies.inputs.case import (
    carbonation_advice,
    changing,
    correlations,
    documents,
    keys,
    replacements,
    site_data,
)
from studies.inputs.case.advice import advice
from studies.inputs.case.checking import check, check_table
from studies.inputs.case.rules import works
from studies.inputs.case.showing import display_of, system_of, unshown_share
from studies.inputs.case.table import inputs_of
from studies.inputs.case.tables.actions import StrategyTable
from studies.inputs.display import Display
from studies.inputs.errors import Fault, InputError

SHARED = (
    "service_life",
    "strategies",
    "sampling",
    "solver",
    "costs",
    "decision",
    "member.area",
    "observations",
    "title",
    "report",
    "format",
)
UNOBSERVED = ("materials", "corrosion", "capacity", "partial_factors", "patching")
UNSOUNDED = ("materials", "capacity", "partial_factors", "patching")
"""What a strategy may change in a structure that has been observed; or sounded."""


class CheckedCase:
    """What the code passes around; users hold it in a `Case`. It never changes once it is made.

    `document` is as written, `tables` is checked, and `changed` has the case under each strategy
    that has `changes`. `source` names it in errors, and its paths start from `folder`. `where` says
    in words what made the `changes`.
    """

    def __init__(
        self,
        document: Mapping[str, Any],
        changes: Mapping[str, Any],
        source: str,
        folder: Path,
        notes: tuple[str, ...] = (),
        where: str = changing.AS_SET,
        origins: Sequence[tuple[str, dict[str, Any]]] = (),
    ) -> None:
        self.document, self.is_draft = documents.copied(document, source), False
        self.source, self.folder, self.origins = source, folder, list(origins)
        notes += tuple(documents.include(self.document, folder, source, self.origins))
        random = changing.random_inputs(self.document) if changes else {}
        if "strategies" in changes:  # a new one may bear an old name
            random = {path: one for path, one in random.items() if path[0] != "strategies"}
        faults = changing.apply(self.document, changes, random)
        notes += tuple(documents.include(self.document, folder, source, self.origins))
        try:
            self.filled = presets.filled(self.document, source)
            fixed = changing.fixed_since(random, self.filled.document)
            changing.drop_correlations(self.document, fixed)
            correlated = changing.drop_correlations(self.filled.document, fixed)
            self.tables = check(self.filled.document, source)
        except InputError as error:
            faults += error.faults
        if faults:
            raise InputError(source, faults)
        regained = tuple(
            changing.lost_prefix(path)
            for path, given in inputs_of(self.tables)
            if given.distribution
        )
        self.notes = (
            *(note for note in notes if not note.startswith(regained)),
            *(changing.lost_scatter(path, random[path], where, correlated) for path in fixed),
        )
        self.site = site_data.read_all(self.tables, folder, source)
        strategies = self.tables.strategies
        self.changed = {name: self._under(name) for name in strategies if strategies[name].changes}
        plain = [name for name in strategies if name not in self.changed]
        self.later_notes = [
            note
            for name in plain
            for note in replacements.settle(self.tables, source, name, self._successor)
        ]
        if faults := [fault for name in plain for fault in works.impossible(self.tables, name)]:
            raise InputError(source, dict.fromkeys(faults))

    @property
    def title(self) -> str:
        return self.tables.title

    @cached_property
    def display(self) -> Display:
        changed = {name: one.tables for name, one in self.changed.items()}
        return display_of(self.tables, changed, "threshold" not in self.document.get("steel", {}))

    def in_same_units(self, changes: Mapping[str, Any], where: str) -> "CheckedCase":
        """As `with_values`, for a part of this case's study: its warnings keep this case's units."""
        changed, system = self.with_values(changes, where), system_of(self.tables)
        if system_of(changed.tables) == system:
            return changed
        return changed.with_values({"report.units": system.name}, where)

    @property
    def warnings(self) -> list[str]:
        found = list(self.notes)
        for one in self.variants():
            found += [*one.notes, *advice(one.tables), *one.filled.warnings, *one.site.doubts]
            found += one.later_notes
        for name, one in self.changed.items():
            found += carbonation_advice.left_unchanged(name, self.document, one.document)
            found += presets.idle_changes(name, self.filled, one.filled)
        found += unshown_share([one.tables for one in (self, *self.variants())])
        return list(dict.fromkeys(found))

    def with_values(
        self, changes: Mapping[str, Any], where: str = changing.AS_SET
    ) -> "CheckedCase":
        return CheckedCase(
            self.document, changes, self.source, self.folder, self.notes, where, self.origins
        )

    def file_of(self, path: tuple[str, ...]) -> str | None:
        """The included file that this key's value came from, unless it has been changed since."""
        own = keys.value_at(self.document, path)
        for name, tables in self.origins:
            if own is not None and keys.value_at(tables, path) == own:
                return PurePosixPath(name.replace("\\", "/")).name
        return None

    def to_dict(self) -> dict[str, Any]:
        """A copy of `document`."""
        return dict(keys.plain(self.document))

    def stored(self, prefix: str = "") -> dict[str, bytes]:
        """case.toml and copies of its data files, which together repeat a study anywhere. A `prefix`
        to their names tells them from another case's."""
        document = self.to_dict()
        files: dict[str, bytes] = {}
        for strategy, case in [("", self), *self.changed.items()]:
            for path, (name, data) in case.site.files.items():
                name = f"{prefix}input-{name.removeprefix('input-')}"
                if files.setdefault(name, data) != data:
                    files[name := f"{len(files)}-{name}"] = data
                if not strategy:
                    keys.name_file(document, path, name)
                elif self.site.files.get(path, ("", b""))[1] != data:
                    keys.name_file(changed := case.to_dict(), path, name)
                    changes = keys.flattened(document["strategies"][strategy]["changes"])
                    changes = {k: "" if v is None else v for k, v in changes.items()}
                    changes[keys.dotted(path)] = keys.at(changed, path)
                    document["strategies"][strategy]["changes"] = changes
        return files | {f"{prefix}case.toml": case_file(document).encode()}

    def fingerprint(self, *without: str) -> str:
        """Of the case's tables, less some, and of the data files that it names."""
        tables = {name: table for name, table in self.document.items() if name not in without}
        parts = [json.dumps(tables, default=str).encode(), b"draft" * self.is_draft]
        parts += [data for case in self.variants() for _, data in case.site.files.values()]
        return hashlib.sha256(b"".join(parts)).hexdigest()[:24]

    def alone(self, name: str, table: Mapping[str, Any], own: bool = False) -> "CheckedCase":
        """With this one strategy. It keeps the correlations of its name only if it is the case's `own`."""
        pairs = [
            {"between": list(pair.between), "rank": pair.rank}
            for pair in self.tables.sampling.correlations
            if {correlations.owner(keys.split(key)) for key in pair.between} <= {None, own and name}
        ]
        kept = {"sampling.correlations": pairs} if self.tables.sampling.correlations else {}
        return self.with_values({"strategies": {name: table}, **kept})

    def redated(self, name: str, table: dict[str, Any]) -> "CheckedCase":
        """With one strategy's works at other dates. Only its own table is checked again, so they
        must keep their order, and it must have no `changes`."""
        own = check_table(StrategyTable, table, ("strategies", name), self.source)
        later = copy(self)
        strategies = {**self.document.get("strategies", {}), name: table}
        later.document = self.document | {"strategies": strategies}
        later.tables = self.tables.model_copy(
            update={"strategies": self.tables.strategies | {name: own}}
        )
        return later

    def drafted(self, samples: int) -> "CheckedCase":
        """For a draft from so many samples. Nothing is checked again, so it is made at once."""
        other, sampling = copy(self), self.tables.sampling.model_copy(update={"samples": samples})
        written = {**self.document.get("sampling", {}), "samples": samples}
        other.document, other.is_draft = self.document | {"sampling": written}, True
        other.tables = self.tables.model_copy(update={"sampling": sampling})
        other.changed = {name: one.drafted(samples) for name, one in self.changed.items()}
        return other

    def variant(self, strategy: str) -> "CheckedCase":
        """The case as it is under a strategy's `changes`."""
        return self.changed.get(strategy, self)

    def variants(self, strategies: Sequence[str] = ()) -> dict["CheckedCase", list[str]]:
        """These strategies, or all, grouped by the case that they share."""
        groups: dict[CheckedCase, list[str]] = {}
        for name in strategies or self.tables.strategies:
            groups.setdefault(self.variant(name), []).append(name)
        return groups

    def _successor(self, changes: list[dict[str, Any]]) -> "CheckedCase":
        """A new member with each of these changes in turn, and with no past and no works."""
        document = {k: v for k, v in self.document.items() if k not in replacements.LEFT_BEHIND}
        case = CheckedCase(document, {}, self.source, self.folder)
        for one in changes:
            case = case.in_same_units(one, "after a replacement")
        return case

    def _under(self, name: str) -> "CheckedCase":
        table = dict(self.document["strategies"][name])
        changes, where = (
            keys.flattened(table.pop("changes")),
            keys.dotted(("strategies", name, "changes")),
        )
        try:
            for key in changes:
                if fault := self._not_by_strategy(key):
                    raise InputError("", [Fault(key, fault)])
            changed = self.alone(name, table, own=True)
            changed = changed.in_same_units(changes, f'under the strategy "{name}"')
            if bool(changed.tables.patching) != bool(self.tables.patching):
                cause = "it is done under every strategy or under none, or their costs would not compare"
                raise InputError("", [Fault("patching", f"{cause}. Change only its values here.")])
            if faults := list(replacements.other_causes(self.tables, changed.tables)):
                raise InputError("", faults)
            return changed
        except InputError as error:
            raise InputError(self.source, [Fault(where, str(f)) for f in error.faults]) from None

    def _not_by_strategy(self, key: str) -> str:
        table, existing = key.partition(".")[0].strip(), self.tables.existing
        another = "of one structure, and this would make it another. Use a case of its own."
        if table in SHARED or key in SHARED:
            return "this is the same under every strategy. Set it above."
        if self.tables.observations and table not in UNOBSERVED:
            return f"the observations are {another}"
        if existing and existing.damaged_share and table not in UNSOUNDED:
            return f"existing.damaged_share is {another} A replacement takes changes too."
        return ""


def case_file(document: dict[str, Any]) -> str:
    return tomli_w.dumps({"format": 1} | document)
