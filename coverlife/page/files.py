"""What the page writes in its folder. It replaces no file but the case that it is told to save."""

import os
import re
import secrets
import shutil
from itertools import count
from pathlib import Path, PureWindowsPath

from studies.inputs import text_files
from studies.inputs.errors import InputError

OWN = ".coverlife"
"""The folder of unsaved work."""
_DEVICES = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\.|$)")


def safe_name(given: str) -> str:
    """Its last part, as any system allows it, and not hidden."""
    name = PureWindowsPath(given).name
    name = "".join(c if c.isprintable() and c not in '<>:"|?*' else "_" for c in name).strip(" .")
    stem, suffix = os.path.splitext(name or "file")  # noqa: PTH122
    stem = stem.encode()[:120].decode(errors="ignore")
    return "_" * bool(_DEVICES.match(name)) + stem + suffix[:12]


def keep(folder: Path, given: str, data: bytes) -> Path:
    """Under the name given, or with a number if another file has that."""
    first = folder / safe_name(given)
    for number in count(1):
        path = first.with_stem(f"{first.stem}-{number}") if number > 1 else first
        if create(path, data) or (not path.is_symlink() and holds(path, data)):
            break
    return path


def holds(path: Path, data: bytes) -> bool:
    return path.is_file() and path.stat().st_size == len(data) and path.read_bytes() == data


def create(path: Path, data: bytes) -> bool:
    """False if the name is taken."""
    if path.is_symlink() or path.exists():
        return False
    text_files.check_reach(path)
    try:
        with path.open("xb") as file:
            file.write(data)
    except FileExistsError:
        return False
    except OSError as error:
        path.unlink(missing_ok=True)
        raise _unwritten(path, error) from None
    return True


def replace(path: Path, data: bytes) -> None:
    """Whole or not at all."""
    text_files.check_reach(path)
    path = path.resolve()
    spare = path.with_name(f".{secrets.token_hex(8)}.part")
    try:
        if path.exists() and not os.access(path, os.W_OK):
            raise PermissionError(0, "it is read-only")
        spare.write_bytes(data)
        if path.exists():
            shutil.copymode(path, spare)
        spare.replace(path)
    except OSError as error:
        spare.unlink(missing_ok=True)
        raise _unwritten(path, error) from None


def _unwritten(path: Path, error: OSError) -> InputError:
    remedy = "Check that the folder may be written to, and that its disk has room."
    return InputError(path.name, f"cannot be written ({error.strerror}). {remedy}")
