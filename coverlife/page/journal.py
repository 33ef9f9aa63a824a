"""Unsaved work on the disk, written at each edit, so that a crash loses none."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from pydantic import TypeAdapter

from coverlife.page import files
from coverlife.page.editing import Editing, parsed
from studies.inputs import limits, text_files
from studies.inputs.errors import InputError

KEPT_STEPS = 10
_FORM = TypeAdapter(Editing)


def write(folder: Path, editing: Editing) -> None:
    """Or clears it, once the case is saved. The way to read a table of assets is in no case, and stays."""
    if not (editing.is_changed or "assets" in editing.uploads):
        return discard(folder, editing)
    path = _path(folder, editing)
    text_files.check_reach(path)
    path.parent.mkdir(exist_ok=True)
    return files.replace(
        path, _FORM.dump_json(replace(editing, past=editing.past[-KEPT_STEPS:], future=[]))
    )


def discard(folder: Path, editing: Editing) -> None:
    path = _path(folder, editing)
    with suppress(OSError, InputError):
        text_files.check_reach(path)
        path.unlink(missing_ok=True)
        path.parent.rmdir()


def entries(folder: Path) -> list[tuple[Editing, datetime]]:
    """The newest first."""
    return sorted(_read(folder), key=lambda entry: entry[1], reverse=True)


def _read(folder: Path) -> Iterator[tuple[Editing, datetime]]:
    for path in (folder / files.OWN).glob("*.json"):
        with suppress(OSError, ValueError):
            editing = _FORM.validate_json(text_files.read_bytes(path, 30 * limits.CASE_FILE_BYTES))
            for text in (editing.text, editing.saved, *editing.past):
                parsed(text)
            text_files.check_reach(editing.home(folder) / "case.toml")
            if path == _path(folder, editing):
                yield editing, datetime.fromtimestamp(path.stat().st_mtime)


def _path(folder: Path, editing: Editing) -> Path:
    return folder / files.OWN / f"{editing.name}.json"
