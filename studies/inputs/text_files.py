"""Text files as people save them."""

import codecs
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from studies.inputs.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

Stamps = dict[Path, tuple[int, int] | None]
"""Each file's `stamp` when it was read."""

_fences: list[Path] = []
_stamps: ContextVar[Stamps | None] = ContextVar("stamps", default=None)


def stamp(path: Path) -> tuple[int, int] | None:
    try:
        found = path.stat()
    except OSError:
        return None
    return found.st_mtime_ns, found.st_size


@contextmanager
def recorded() -> Iterator[Stamps]:
    """Gives the files that this thread reads within it."""
    token = _stamps.set(found := Stamps())
    try:
        yield found
    finally:
        _stamps.reset(token)


@contextmanager
def confined(folder: Path) -> Iterator[None]:
    """Within this, no thread reads a user's file outside `folder`, whatever a case or a table names."""
    _fences.append(folder.resolve())
    try:
        yield
    finally:
        _fences.pop()


def check_reach(path: Path) -> None:
    """The name is judged before the disk is asked, which would reach a share on the network."""
    if "\0" in str(path):
        raise InputError(repr(str(path)), "is not a name that a file can have. Check the path.")
    for fence in _fences:
        if not all(
            Path(to(path)).is_relative_to(fence) for to in (os.path.abspath, os.path.realpath)
        ):
            raise InputError(
                str(path),
                "is outside the folder that the page was opened in, and is not read. Copy it into "
                "that folder, or open the page in one that holds both.",
            )
        if path.exists() and not path.is_file():
            raise InputError(str(path), "is not an ordinary file. Check the path.")


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        check_reach(path)
        if (stamps := _stamps.get()) is not None:
            stamps.setdefault(path, stamp(path))
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise InputError(str(path), f"cannot be read ({error.strerror}). Check the path.") from None
    if len(data) > limit:
        raise InputError(
            str(path), f"is over the limit of {limit / 1e6:g} MB. Is it the right file?"
        )
    return data


def decode(data: bytes, source: str, given: str | None = None) -> tuple[str, str | None]:
    """The text with plain line ends, and the code page if one had to be guessed."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), given)
    if encoding is None and data[:200].count(0) > len(data[:200]) / 4:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    guessed = None
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError("encoding", f'"{given}" is not one. Give it like "cp1252".') from None
    except UnicodeError:
        guessed = _code_page(data)
        text = "\0" if encoding else data.decode(guessed, errors="replace")
    if "\0" in text:
        raise InputError(source, "is not a text file, or is damaged. Save it as UTF-8 text.")
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a"), guessed


def _code_page(data: bytes) -> str:
    """Western European, unless whole words are in another script: a few accents show nothing."""
    if words := re.findall(rb"[\x80-\xff]{4,}", data[:1_000_000]):
        from charset_normalizer import from_bytes

        pages = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950"]
        if best := from_bytes(b" ".join(words), cp_isolation=pages).best():
            return best.encoding
    return "cp1252"
