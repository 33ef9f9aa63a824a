"""The case that is open, and what has been found for it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path as FilePath

import coverlife
from coverlife.page import (
    case_text,
    files,
    form,
    further,
    journal,
    pictures,
    scales,
    site_data,
    starts,
    tasks,
)
from coverlife.page.case_text import Edits
from coverlife.page.checking import Checked, Problem
from coverlife.page.editing import Editing, Upload, parsed
from coverlife.page.live import Live, Shown
from sampling.watching import Watch
from studies.inputs import limits, text_files
from studies.inputs.case.keys import value_at
from studies.inputs.case.table import Path
from studies.inputs.errors import InputError


class Desk:
    def __init__(
        self, folder: FilePath, editing: Editing, live: Live, changed: Callable[[], None]
    ) -> None:
        self.folder, self.editing, self.live, self.changed = folder, editing, live, changed
        self.checked = Checked(editing.text, self.home)
        self.pinned: Shown | None = None
        self.readings: dict[str, site_data.Reading] = {}
        """A kind that has an upload and is not here is being read."""
        self.studies: dict[str, further.Study] = {}
        self.restored = editing.text if editing.is_changed else None
        self.unkept = ""
        """Why the edits could not be written down, if so."""
        self._asked: dict[str, str] = {}

    @property
    def home(self) -> FilePath:
        return self.editing.home(self.folder)

    @property
    def problems(self) -> list[Problem]:
        return self.checked.problems or self.live.problems

    def edit(self, edits: Edits, subject: object = None, origin: str = "") -> None:
        """Edits in quick succession with one `subject` are one step to undo."""
        text = case_text.edited(self.editing.text, edits, origin)
        for path in (path for path, value in edits.items() if value is None):
            text = self._pruned(text, path[:-1])
        self.editing.change(text, subject)
        self.check()

    def _pruned(self, text: str, path: Path) -> str:
        """A table that came with its first key goes with its last."""
        while path and value_at(parsed(text), path) in ({}, []):
            is_entry = form.key_at(path[:-1]).item is not None
            was_there = not path[1:] and path[0] in parsed(self.editing.saved)
            if is_entry or was_there or path == ("existing",):
                break
            text, path = case_text.edited(text, {path: None}), path[:-1]
        return text

    def check(self) -> None:
        """Also finds that a file which the case names has changed."""
        before, self.checked = self.checked, Checked(self.editing.text, self.home)
        if sliders := self.editing.sliders:
            self.editing.sliders = [
                one for one in sliders if not scales.has_moved(one, before, self.checked)
            ]
        self.live.follow(self.checked)
        for study in self.studies.values():
            study.is_stale |= tasks.have_changed(study.files)
        for kind, reading in list(self.readings.items()):
            if tasks.have_changed(reading.files) and kind in self.editing.uploads:
                del self.readings[kind], self._asked[kind]
                self.editing.uploads[kind].taken_with = None
        self.keep()

    def keep(self) -> None:
        try:
            journal.write(self.folder, self.editing)
            self.unkept = ""
        except (InputError, OSError) as error:
            self.unkept = str(error)
        self.changed()

    def save(self, name: str = "") -> None:
        if name:
            self.editing.save_as(self.folder, name)
        else:
            self.editing.save(self.folder)
        self.check()

    def reread(self) -> None:
        data = text_files.read_bytes(self.folder / self.editing.file, limits.CASE_FILE_BYTES)
        self.editing.reread(starts.text_of(data, self.editing.file), data)
        self.check()

    def undo(self, again: bool = False) -> None:
        """With `again`, redo."""
        (self.editing.redo if again else self.editing.undo)()
        self.check()

    def upload(self, kind: str, name: str, data: bytes) -> str:
        """Gives the name under which it is kept. With no `kind`, that is all that is done."""
        if len(data) > limits.TABLE_FILE_BYTES:
            raise InputError(name, f"is over the limit of {limits.TABLE_FILE_BYTES / 1e6:g} MB.")
        kept = files.keep(self.home, name, data).name
        if kind:
            self.editing.uploads[kind] = Upload(kept)
            self._asked.pop(kind, None)
            self.readings.pop(kind, None)
        self.check()
        return kept

    def read_uploads(self) -> None:
        """Those whose reading is out of date."""
        for kind in set(self._asked) - set(self.editing.uploads):
            self._asked.pop(kind)
            self.readings.pop(kind, None)
        for kind, upload in self.editing.uploads.items():
            asked = repr((upload.file, upload.options)) + self.checked.identity * (kind == "assets")
            if self._asked.get(kind) != asked and kind in site_data.KINDS:
                self._asked[kind] = asked
                self.readings.pop(kind, None)
                tasks.later(self._read(kind, Upload(upload.file, dict(upload.options)), asked))

    async def _read(self, kind: str, upload: Upload, asked: str) -> None:
        outcome = await tasks.attempt(
            partial(site_data.read, kind, upload, self.home, self.checked)
        )
        if self._asked.get(kind) == asked:
            self.readings[kind] = outcome.value or site_data.Reading(error=outcome.error)
            self.readings[kind].files = outcome.files
            self.changed()

    @property
    def unused(self) -> list[str]:
        """The files that were dropped in, and whose present reading the case does not rest on."""
        return [
            upload.file
            for kind, upload in self.editing.uploads.items()
            if kind != "assets"
            and not (
                upload.taken_with == upload.options
                and site_data.is_named(kind, upload, self.readings.get(kind), self.checked)
            )
        ]

    def asked_of(self, study: str) -> tuple[str, str]:
        assets = self.editing.uploads.get("assets") if study == "portfolio" else None
        given = {name: one for name, one in self.editing.options.get(study, {}).items() if one}
        return self.checked.identity, repr((sorted(given.items()), assets))

    def run(self, name: str) -> None:
        self.check()
        self.cancel(name)
        self.studies[name] = study = further.Study(self.asked_of(name), Watch())
        tasks.later(self._run(name, study))
        self.changed()

    async def _run(self, name: str, study: further.Study) -> None:
        case, home, assets = self.checked.case, self.home, self.editing.uploads.get("assets")
        given = dict(self.editing.options.get(name, {}))

        def work() -> tuple[coverlife.Result, str]:
            if not case:
                raise InputError("", "The case is not complete. Mend what is marked first.")
            arguments = further.arguments(name, given)
            if name == "portfolio":
                if not assets:
                    raise InputError("", "It needs a table of assets. Drop one in under Site data.")
                arguments |= {"assets": home / assets.file, **assets.options}
            result = getattr(coverlife, name)(case, **arguments)
            return result, pictures.of_result(result)

        outcome = await tasks.attempt(work, study.watch)
        if study.watch:
            study.result, study.picture = outcome.value or (None, "")
            study.error, study.files, study.watch = outcome.error, outcome.files, None
            self.changed()

    def cancel(self, name: str) -> None:
        if (study := self.studies.get(name)) and study.watch:
            study.watch.cancelled, study.watch = True, None
            del self.studies[name]
            self.changed()
