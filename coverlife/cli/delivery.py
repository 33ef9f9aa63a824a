"""From a command's study to the screen and the output folder."""

import sys
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from studies.inputs.errors import InputError, ResultWarning
from studies.outputs.folder import check_folder

if TYPE_CHECKING:
    from studies.outputs.result import Result


def folder_for(out: Path | None, source: str | Path, study: str) -> Path:
    """Refuses, before any work is done, one in which the study would destroy something."""
    folder = out or Path(f"{Path(source).stem}-{'results' if study == 'run' else study}")
    check_folder(folder, study)
    return folder


def deliver(study: Callable[[], "Result"], folder: Path, as_json: bool, no_report: bool) -> None:
    from rich.console import Console

    from fem.kernel.compiling import on_compile
    from studies.outputs.report import terminal

    on_compile(
        lambda: _say("Compiling the solver. This takes about 20 seconds, the first time only.")
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ResultWarning)
        result = study()
    for warning in result.warnings:
        _say(f"Warning: {terminal.plain(warning)}")
    try:
        if as_json:
            sys.stdout.write(result.to_json())
        else:
            terminal.show(result.story, Console(highlight=False))
    finally:  # a closed pipe must not lose the results
        _save(result, folder, report=not no_report)


def _save(result: "Result", folder: Path, report: bool) -> None:
    try:
        result.save(folder, report)
    except InputError as error:
        spare = next(
            path for n in range(2, 10_000) if not (path := Path(f"{folder.resolve()}-{n}")).exists()
        )
        result.save(spare, report)
        raise InputError(error.source, f"{error.faults[0]} The results are in {spare}.") from None
    _say(f"\nResults are in {folder}" + f"; open {folder / 'report.html'}" * report)


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)
