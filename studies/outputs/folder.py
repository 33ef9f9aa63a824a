"""The output folder: it appears whole or not at all, and replaces only what it wrote itself."""

import hashlib
import json
import shutil
import signal
import threading
import uuid
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from studies.inputs.errors import InputError, suggest

if TYPE_CHECKING:
    import pandas as pd

MANIFEST = ".coverlife.json"
"""Lists the files written, with their hashes: one that has been edited is no longer ours."""
_STUDY = "/study"
"""The manifest's key for the study that wrote them; no file can have this name."""
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")
FORMATS = {"html": "report.html", "docx": "report.docx", "xlsx": "results.xlsx"}


def chosen_formats(given: Iterable[str] | str) -> set[str]:
    """Each item may list several, as "docx,xlsx"."""
    items = [given] if isinstance(given, str) else given
    names = {name.strip(" .").lower() for item in items for name in str(item).split(",")}
    for name in sorted(names - set(FORMATS)):
        remedy = {
            "word": 'For Word, give "docx".',
            "excel": 'For Excel, give "xlsx".',
            "pdf": "Print report.html from a browser, or export report.docx from Word.",
        }.get(name) or suggest(name, FORMATS)
        raise InputError("format", f'"{name}" is not one that is written. {remedy}')
    return names


def csv_bytes(table: "pd.DataFrame") -> bytes:
    """Text that a spreadsheet would run as a formula gets an apostrophe before it."""

    def as_text(cell: object) -> object:
        risky = isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_STARTS)
        return f"'{cell}" if risky else cell

    safe = table.rename(columns=lambda name: as_text(name))
    for name in safe.select_dtypes(exclude="number"):
        safe[name] = safe[name].map(as_text)
    text = safe.to_csv(index=False, float_format="%.10g", lineterminator="\n")
    # Excel reads UTF-8 only after a byte-order mark, which plain ASCII is better without.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def check_folder(folder: Path, study: str, names: Iterable[str]) -> None:
    """Refuse a folder in which writing `names` would destroy something."""
    remedy = "Choose another folder with --out"
    nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not nearest.is_dir():
        raise InputError(str(nearest), f"is a file, not a folder. {remedy}.")
    ours = _own_files(folder)
    if ours and (other := _study_in(folder)) not in (None, study):
        raise InputError(
            str(folder),
            f"holds the results of {other}, which {study} would remove. Nothing was replaced. {remedy}.",
        )
    foreign = [name for name in names if name not in ours and _present(folder / name)]
    if foreign:
        raise InputError(
            str(folder),
            f"holds {', '.join(foreign)}, which coverlife did not write or which was changed "
            f"since. Nothing was replaced. {remedy}, or move what is in the way.",
        )


def write_folder(folder: Path, study: str, files: Mapping[str, bytes]) -> Path:
    check_folder(folder, study, files)
    manifest = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    contents = {**files, MANIFEST: json.dumps(manifest | {_STUDY: study}, indent=2).encode()}
    existed = folder.exists()
    folder.parent.mkdir(parents=True, exist_ok=True)
    stage = (folder if existed else folder.parent) / f".coverlife-{uuid.uuid4().hex[:8]}"
    try:
        stage.mkdir()
        for name, content in contents.items():
            (stage / name).write_bytes(content)
    except BaseException:
        shutil.rmtree(stage, ignore_errors=True)
        raise
    with _uninterrupted():
        if existed:
            _swap(folder, stage, list(contents))
        else:
            stage.rename(folder)
    return folder


def _present(path: Path) -> bool:
    return path.exists() or path.is_symlink()


def _read(file: Path) -> dict[str, object]:
    try:
        return dict(json.loads(file.read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def _study_in(folder: Path) -> object:
    """A folder of release 0.1 names it in its summary only."""
    return _read(folder / MANIFEST).get(_STUDY) or _read(folder / "summary.json").get("study")


def _own_files(folder: Path) -> set[str]:
    if not (manifest := _read(folder / MANIFEST)):
        return set()
    return {
        path.name
        for path in folder.iterdir()
        if path.name in manifest
        and path.is_file()
        and hashlib.sha256(path.read_bytes()).hexdigest() == manifest[path.name]
    }


def _swap(folder: Path, stage: Path, names: list[str]) -> None:
    """Move the last results out and the new ones in; if one file is locked, move them all back."""
    old = [name for name in (*sorted(_own_files(folder)), MANIFEST) if (folder / name).exists()]
    moves = [(folder / name, stage / f"old-{name}") for name in old]
    moves += [(stage / name, folder / name) for name in names]
    done = 0
    try:
        for source, target in moves:
            source.rename(target)
            done += 1
    except BaseException:
        for source, target in reversed(moves[:done]):
            target.rename(source)
        shutil.rmtree(stage, ignore_errors=True)
        raise
    shutil.rmtree(stage, ignore_errors=True)


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Ignore Ctrl-C for the instant in which files change places."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
