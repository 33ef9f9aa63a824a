"""Finished points of a sweep, kept so that none is solved twice."""

import hashlib
import json
from contextlib import suppress
from dataclasses import asdict, dataclass
from importlib.metadata import version
from pathlib import Path

import numpy as np
from pydantic import TypeAdapter

from studies.inputs.case.checked import CheckedCase
from studies.solving.measures import Measures

_PATTERN = "point-*.json"


@dataclass(frozen=True)
class Record:
    """One strategy at one point."""

    measures: Measures
    warnings: list[str]


class Checkpoints:
    """A record is filed under all that it depends on, so a changed case never meets an old one.

    Other strategies are left out of that, so one that the varied keys do not touch is solved once.
    """

    def __init__(self, folder: Path | None, mean: bool) -> None:
        self._folder, self._salt = folder, [version("coverlife"), mean]
        self._records: dict[str, Record] = {}
        self._json = TypeAdapter(Record)
        self.resumed = 0

    def name(self, case: CheckedCase, strategy: str) -> str:
        own = case.to_dict().get("strategies", {}).get(strategy)
        text = json.dumps([self._salt, case.fingerprint("strategies"), strategy, own], default=str)
        return hashlib.sha256(text.encode()).hexdigest()[:24]

    def has(self, name: str) -> bool:
        """A file that is torn, or of another shape than `Record`, counts as missing."""
        if name not in self._records and self._folder:
            with suppress(OSError, ValueError):
                self._records[name] = self._json.validate_json(self._path(name).read_bytes())
                self.resumed += 1
        return name in self._records

    def get(self, name: str) -> Record:
        return self._records[name]

    def put(self, name: str, record: Record) -> None:
        self._records[name] = record
        if self._folder:
            self._folder.mkdir(parents=True, exist_ok=True)
            self._path(name).write_text(json.dumps(asdict(record), default=np.generic.item))

    def _path(self, name: str) -> Path:
        return Path(self._folder or "") / _PATTERN.replace("*", name)


def discard(folder: Path) -> None:
    for file in folder.glob(_PATTERN):
        file.unlink()
    with suppress(OSError):
        folder.rmdir()
