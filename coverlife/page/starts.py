"""What editing starts from: a job, an example or a file."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from coverlife.page import files, journal
from coverlife.page.editing import Editing, Upload, digest_of
from studies.inputs import examples, limits, text_files
from studies.inputs.case import documents, keys
from studies.inputs.errors import InputError, suggest

MOST_LISTED = 200


class Job(NamedTuple):
    """Its `tables` have no numbers: the page guesses none."""

    title: str
    question: str
    tables: str


_PRICED = "[patching]\n\n[costs]\n\n"
_OLD = f"[existing]\n\n{_PRICED}[strategies.patch-only]\n"
JOBS = {
    "new": Job(
        "A new structure",
        "Which mix, cover and steel last, and at what whole cost?",
        f"{_PRICED}[strategies.as-designed]\n",
    ),
    "existing": Job(
        "An existing structure", "Patch, seal, overlay, rebuild, protect or replace?", _OLD
    ),
    "portfolio": Job("A portfolio", "With this budget, which structures come first?", _OLD),
}


def folder_for(case: str | None) -> Path:
    """The present one; or the case's own, if that lies elsewhere."""
    here = Path.cwd().resolve()
    if case and Path(case).is_file() and not Path(case).resolve().is_relative_to(here):
        return Path(case).resolve().parent
    return here


def from_name(folder: Path, name: str) -> Editing:
    """As the command is given it."""
    if Path(name).is_file():
        return from_file(folder, Path(name).resolve())
    if name not in examples.names():
        remedy = suggest(name, [*cases_in(folder), *examples.names()])
        raise InputError(name, f"there is no such file or example. {remedy}")
    return _resumed(folder, from_example(folder, name))


def from_job(job: str, units: str) -> Editing:
    text = f"[member]\n\n[steel]\n\n[exposure]\n\n[concrete]\n\n{JOBS[job].tables}"
    text += f'\n[report]\nunits = "{units}"\n'
    return Editing(f"job:{job}", text, text, is_portfolio=job == "portfolio")


def from_example(folder: Path, name: str) -> Editing:
    """Its data files are copied to the folder."""
    text, uploads = examples.path(name).read_text(encoding="utf-8"), dict[str, Upload]()
    for file in examples.data_files(name):
        kept = files.keep(folder, file.name, file.read_bytes()).name
        text = text.replace(f'"{file.name}"', f'"{kept}"')
        uploads |= {"assets": Upload(kept)} if ".assets." in file.name else {}
    return Editing(f"example:{name}", text, text, is_portfolio=bool(uploads), uploads=uploads)


def from_file(folder: Path, path: Path) -> Editing:
    data, name = (
        text_files.read_bytes(path, limits.CASE_FILE_BYTES),
        path.relative_to(folder).as_posix(),
    )
    text = text_of(data, name)
    page = text_files.decode(data, name)[1]
    note = f"{name} was read as {page}, and will be saved as UTF-8. Check its title and names."
    return _resumed(
        folder, Editing(f"file:{name}", text, text, name, digest_of(data), note=note * bool(page))
    )


def from_upload(folder: Path, name: str, data: bytes) -> Editing:
    """A copy is kept in the folder, if it is TOML."""
    if len(data) > limits.CASE_FILE_BYTES or not name.lower().endswith(".toml"):
        raise InputError(
            name,
            f"is not a case file, which ends in .toml and has at most {limits.CASE_FILE_BYTES / 1e6:g} MB. "
            "For a spreadsheet, start a job, and drop it in under Site data.",
        )
    text_of(data, name)
    return from_file(folder, files.keep(folder, name, data))


def text_of(data: bytes, name: str) -> str:
    text = text_files.decode(data, name)[0]
    documents.parsed(text, name)
    return keys.with_plain_spaces(text)


def cases_in(folder: Path) -> list[str]:
    return sorted(path.name for path in folder.glob("*.toml"))[:MOST_LISTED]


def _resumed(folder: Path, fresh: Editing) -> Editing:
    """With the edits that were made to it and never saved."""
    for kept, _ in journal.entries(folder):
        if kept.origin == fresh.origin:
            if kept.is_changed:
                newer = f"{fresh.file} has been changed since, and you see the older one. Save offers both."
                kept.note = newer if kept.digest != fresh.digest else fresh.note
                return replace(kept, past=list(dict.fromkeys([kept.saved, *kept.past])))
            return replace(
                kept,
                text=fresh.text,
                saved=fresh.text,
                digest=fresh.digest,
                past=[],
                note=fresh.note,
            )
    return fresh
