"""Progress on standard error, in a terminal or a notebook. It is wiped when the work ends."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Tick = Callable[[], None]
PAUSE = 0.2
"""Seconds between a notebook's updates, each of which is a message to the browser."""


@contextmanager
def shown(label: str, total: int | None) -> Iterator[Tick]:
    """Gives the function that moves it on by one. `total` is None where it is not known."""
    from rich import progress
    from rich.console import Console

    console = Console(stderr=True)
    if console.is_jupyter:  # where rich would need ipywidgets
        with _one_line(label, total) as tick:
            yield tick
        return
    columns = (
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeRemainingColumn(),
    )
    hidden = not console.is_terminal
    with progress.Progress(*columns, console=console, transient=True, disable=hidden) as bar:
        task = bar.add_task(label, total=total)
        yield lambda: bar.advance(task)


@contextmanager
def _one_line(label: str, total: int | None) -> Iterator[Tick]:
    """Plain text that overwrites itself."""
    done, written_at, line = 0, 0.0, ""

    def write() -> None:
        nonlocal written_at, line
        state = f"{100 * done // total} %" if total else f"{done} tried"
        written_at, line = time.monotonic(), f"{label}: {state}"
        print(f"\r{line}", end="", file=sys.stderr, flush=True)

    def tick() -> None:
        nonlocal done
        done += 1
        if done == total or time.monotonic() > written_at + PAUSE:
            write()

    write()
    try:
        yield tick
    finally:
        print(f"\r{' ' * len(line)}\r", end="", file=sys.stderr, flush=True)
