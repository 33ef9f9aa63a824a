"""Finished parts of a long study, kept so that none is solved twice."""

import hashlib
import json
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any, Generic, TypeVar

from pydantic import TypeAdapter

from studies.inputs.case.checked import CheckedCase

R = TypeVar("R")
_PATTERN = "point-*.json"


class Checkpoints(Generic[R]):
    """A record is a dataclass about one strategy. It is filed under all that it depends on, so a changed
    case never meets an old one; `options` are those of the study that bear on it.

    Other strategies are left out of that, so one that a change does not touch is solved once.
    """

    def __init__(self, kind: type[R], folder: Path | None, *options: object) -> None:
        self._folder, self._salt = folder, [version("coverlife"), *options]
        self._records: dict[str, R] = {}
        self._json = TypeAdapter(kind)
        self.resumed = 0

    def name(self, case: CheckedCase, strategy: str) -> str:
        own = case.to_dict().get("strategies", {}).get(strategy)
        text = json.dumps([self._salt, case.fingerprint("strategies"), strategy, own], default=str)
        return hashlib.sha256(text.encode()).hexdigest()[:24]

    def has(self, name: str) -> bool:
        """A file that is torn, or of another shape than the record, counts as missing."""
        if name not in self._records and self._folder:
            with suppress(OSError, ValueError):
                self._records[name] = self._json.validate_json(self._path(name).read_bytes())
                self.resumed += 1
        return name in self._records

    def get(self, name: str) -> R:
        return self._records[name]

    def put(self, name: str, record: R) -> None:
        self._records[name] = record
        if self._folder:
            self._folder.mkdir(parents=True, exist_ok=True)
            self._path(name).write_text(json.dumps(record, default=_plain))

    def _path(self, name: str) -> Path:
        return Path(self._folder or "") / _PATTERN.replace("*", name)


def _plain(value: Any) -> Any:
    """Of numpy's numbers and arrays, and of dataclasses."""
    return value.tolist() if hasattr(value, "tolist") else vars(value)


def discard(folder: Path) -> None:
    for file in folder.glob(_PATTERN):
        file.unlink()
    with suppress(OSError):
        folder.rmdir()
