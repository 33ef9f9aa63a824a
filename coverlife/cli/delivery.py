"""From a command's study to the screen and the output folder."""

import sys
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from studies.inputs.errors import InputError, ResultWarning
from studies.outputs.folder import FORMATS, check_folder, chosen_formats

if TYPE_CHECKING:
    from studies.outputs.result import Result


@dataclass(frozen=True)
class Target:
    """Where a study's results go, and in which forms."""

    folder: Path
    as_json: bool
    report: bool
    formats: set[str]
    jobs: int | None

    @property
    def unfinished(self) -> Path:
        """Where a long study keeps its finished parts."""
        return Path(f"{self.folder.resolve()}.unfinished")


def target(
    study: str,
    source: str | Path,
    out: Path | None,
    as_json: bool,
    no_report: bool,
    formats: list[str] | None,
    jobs: int | None = None,
) -> Target:
    """Refuses, before any work is done, a folder in which the study would destroy something."""
    folder = out or Path(f"{Path(source).stem}-{'results' if study == 'run' else study}")
    wanted = chosen_formats(formats or ())
    names = ["summary.json", "case.toml", *(FORMATS[name] for name in sorted({"html", *wanted}))]
    check_folder(folder, study, names)
    return Target(folder, as_json, not no_report, wanted, jobs)


def deliver(study: Callable[[], "Result"], to: Target) -> None:
    from rich.console import Console

    from fem.kernel.compiling import on_compile
    from sampling.driver import meanwhile
    from studies.outputs import forking
    from studies.outputs.report import terminal

    on_compile(
        lambda: _say("Compiling the solver. This takes about 10 seconds, the first time only.")
    )
    with warnings.catch_warnings(), meanwhile(_load_reports if to.report else lambda: None):
        warnings.simplefilter("ignore", ResultWarning)
        result = study()
    for warning in result.warnings:
        _say(f"Warning: {terminal.plain(warning)}")
    try:
        if to.as_json:
            sys.stdout.write(result.to_json())
        else:
            terminal.show(result.story, Console(highlight=False))
    finally:  # a closed pipe must not lose the results
        with forking.allowed(to.jobs):
            _save(result, to)


def _load_reports() -> None:
    for name in ("figures.export", "report.html"):
        import_module(f"studies.outputs.{name}")


def _save(result: "Result", to: Target) -> None:
    folder = to.folder
    try:
        result.save(folder, to.report, to.formats)
    except InputError as error:
        spare = next(
            path for n in range(2, 10_000) if not (path := Path(f"{folder.resolve()}-{n}")).exists()
        )
        result.save(spare, to.report, to.formats)
        raise InputError(error.source, f"{error.faults[0]} The results are in {spare}.") from None
    written = [name for name in FORMATS if name in to.formats or (name == "html" and to.report)]
    files = " or ".join(str(folder / FORMATS[name]) for name in written)
    _say(f"\nResults are in {folder}" + f"; open {files}" * bool(files))


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)
