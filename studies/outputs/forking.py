"""Files made side by side. Drawing holds Python's lock, so that takes processes and not threads."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

R = TypeVar("R")

MOST_PROCESSES = 8

_allowed = ContextVar("processes", default=1)
_inherited: list[Callable[[], Any]] = []


@contextmanager
def allowed(jobs: int | None) -> Iterator[None]:
    """Within this, `made` may copy the process. Only a program that knows all its threads should ask
    for that, and it is safe only on Linux. `jobs` limits the cores used."""
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else 1
    token = _allowed.set(min(cores, MOST_PROCESSES, jobs if jobs and jobs > 0 else cores))
    try:
        yield
    finally:
        _allowed.reset(token)


def made(makers: Sequence[Callable[[], R]]) -> list[R]:
    """What each gives. Where other processes cannot be had, or one dies, this one does the work."""
    if (processes := min(_allowed.get(), len(makers))) > 1:
        from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
        from multiprocessing import get_context

        try:
            with ProcessPoolExecutor(processes, get_context("fork"), _start, (makers,)) as pool:
                # `map` cancels its tasks on Ctrl-C, and Python 3.11 then prints a traceback.
                waiting = [pool.submit(_make, number) for number in range(len(makers))]
                return [task.result() for task in waiting]
        except (BrokenProcessPool, NotImplementedError, OSError):
            pass
    return [make() for make in makers]


def _start(makers: Sequence[Callable[[], Any]]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # the first process says what happened
    _inherited[:] = makers
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """If that is killed, this one would else wait for work for ever."""
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os._exit(1)


def _make(number: int) -> Any:
    return _inherited[number]()
