"""A case while it is edited: its text, the way back, and its file."""

import codecs
import hashlib
import secrets
import time
import tomllib
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

from coverlife.page import files
from studies.inputs import limits, text_files
from studies.inputs.errors import InputError

MOST_STEPS = 200
ONE_STEP = 1.5
"""Seconds. Changes to one input that follow each other sooner are undone together."""


@dataclass(eq=False)
class Upload:
    """A table of site data that lies beside the case, and what its reader is told."""

    file: str
    options: dict[str, Any] = field(default_factory=dict)
    taken_with: dict[str, Any] | None = None
    """The options with which its values went into the case."""


@dataclass
class Editing:
    """All that must outlive a crash. Paths are from the page's folder."""

    origin: str
    """What it was started from: "file:", "example:" or "job:", and a name."""
    text: str
    saved: str
    """The text as it was opened or last saved."""
    file: str = ""
    digest: str = ""
    """Of the file's bytes at that time."""
    is_portfolio: bool = False
    past: list[str] = field(default_factory=list)
    future: list[str] = field(default_factory=list)
    uploads: dict[str, Upload] = field(default_factory=dict)
    options: dict[str, dict[str, Any]] = field(default_factory=dict)
    """Of each further study."""
    sliders: list[tuple[str, ...]] | None = None
    """None until they have been chosen."""
    step: int = 0
    note: str = ""
    """About its file, until that is saved or read again."""
    name: str = field(default_factory=lambda: secrets.token_hex(6))

    def __post_init__(self) -> None:
        self._last: tuple[object, float] = (None, 0.0)

    @property
    def document(self) -> dict[str, Any]:
        """Not to be changed."""
        return parsed(self.text)

    @property
    def is_changed(self) -> bool:
        return self.text != self.saved

    def change(self, text: str, subject: object = None) -> None:
        if len(text.encode()) > limits.CASE_FILE_BYTES:
            raise InputError(
                "The case", "would be too large for a case file. Shorten what you typed."
            )
        if text == self.text:
            return
        last, when = self._last
        if not (subject and subject == last and time.monotonic() < when + ONE_STEP):
            self.past = [*self.past, self.text][-MOST_STEPS:]
        self.text, self.future, self._last = text, [], (subject, time.monotonic())

    def undo(self) -> None:
        self._move(self.past, self.future)

    def redo(self) -> None:
        self._move(self.future, self.past)

    def _move(self, source: list[str], target: list[str]) -> None:
        if source:
            target.append(self.text)
            self.text, self._last = source.pop(), (None, 0.0)

    def home(self, folder: Path) -> Path:
        """Where the case's own paths start."""
        return (folder / self.file).parent if self.file else folder

    def save(self, folder: Path) -> None:
        """With the line ends that the file has."""
        path, remedy = folder / self.file, "Save under another name, so that neither is lost."
        if not path.exists():
            return self.save_as(folder, path.name)
        old = text_files.read_bytes(path, limits.CASE_FILE_BYTES)
        if digest_of(old) != self.digest:
            raise InputError(
                path.name, f"was changed by another program since it was opened. {remedy}"
            )
        if self.is_changed:
            text = self.text.replace("\n", "\r\n") if b"\r\n" in old else self.text
            data = codecs.BOM_UTF8 * old.startswith(codecs.BOM_UTF8) + text.encode()
            files.replace(path, data)
            self.saved, self.digest, self.note = self.text, digest_of(data), ""
        return None

    def reread(self, text: str, data: bytes) -> None:
        """Take the file as it is now. The edits stay within reach of `undo`."""
        self.change(text)
        self.saved, self.digest, self.note = text, digest_of(data), ""

    def save_as(self, folder: Path, name: str) -> None:
        name = name.strip() + ".toml" * (not name.strip().lower().endswith(".toml"))
        if files.safe_name(name) != name:
            raise InputError(
                name, 'cannot be a name. Give a plain one with no folder, like "deck".'
            )
        path, data = self.home(folder) / name, self.text.encode()
        if not files.create(path, data):
            raise InputError(name, "exists already, and is left as it is. Choose another name.")
        self.file, self.note = path.relative_to(folder).as_posix(), ""
        self.origin, self.saved, self.digest = f"file:{self.file}", self.text, digest_of(data)


def digest_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


@lru_cache(maxsize=4)
def parsed(text: str) -> dict[str, Any]:
    return tomllib.loads(text)
