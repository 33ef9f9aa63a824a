"""Long work on a thread of its own, so that the page goes on answering."""

import asyncio
import logging
import threading
from collections.abc import Callable, Coroutine
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, Generic, TypeVar

from sampling.watching import Cancelled, Watch, watched
from studies.inputs import text_files
from studies.inputs.errors import InputError

R = TypeVar("R")

DRAWING = threading.RLock()
"""matplotlib's settings belong to the whole process, so one thread draws at a time."""

_running: set[asyncio.Task[None]] = set()


@dataclass(frozen=True)
class Outcome(Generic[R]):
    """With neither, it was cancelled."""

    value: R | None = None
    error: InputError | None = None
    files: text_files.Stamps = field(default_factory=dict)
    """The user's that it read."""


def have_changed(files: text_files.Stamps) -> bool:
    return any(text_files.stamp(path) != then for path, then in files.items())


def later(work: Coroutine[Any, Any, None]) -> None:
    _running.add(task := asyncio.create_task(work))
    task.add_done_callback(_running.discard)


def attempt(work: Callable[[], R], watch: Watch | None = None) -> "asyncio.Future[Outcome[R]]":
    """The thread does not keep the program from ending."""
    loop = asyncio.get_running_loop()
    future: asyncio.Future[Outcome[R]] = loop.create_future()

    def run() -> None:
        with text_files.recorded() as files:
            outcome = replace(_outcome(work, watch or Watch()), files=files)
        with suppress(RuntimeError):  # the page has been stopped
            loop.call_soon_threadsafe(lambda: None if future.done() else future.set_result(outcome))

    threading.Thread(target=run, daemon=True).start()
    return future


def _outcome(work: Callable[[], R], watch: Watch) -> Outcome[R]:
    try:
        with watched(watch):
            return Outcome(work())
    except Cancelled:
        return Outcome()
    except InputError as error:
        return Outcome(error=error)
    except MemoryError:
        cause = "Out of memory. Use fewer samples, or a lower solver.accuracy."
    except (ArithmeticError, OSError) as error:
        cause = str(error)
    except Exception as error:
        logging.getLogger("coverlife").exception("A fault in coverlife itself")
        cause = f"A fault in coverlife itself ({error!r}). Your case is safe; the terminal has the details."
    return Outcome(error=InputError("", cause))
