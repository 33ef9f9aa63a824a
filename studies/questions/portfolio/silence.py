"""Keeps what compiled code prints out of the standard output, where it would spoil the JSON."""

import ctypes
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_ONE_AT_A_TIME = threading.Lock()


@contextmanager
def silence() -> Iterator[None]:
    """HiGHS, the solver behind `milp`, prints a line of its own at times, whatever it is told."""
    with _ONE_AT_A_TIME, Path(os.devnull).open("wb") as nowhere:
        try:
            kept = os.dup(1)
        except OSError:  # there is no standard output
            yield
            return
        os.dup2(nowhere.fileno(), 1)
        try:
            yield
        finally:
            with suppress(OSError, AttributeError):
                ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush(None)
            os.dup2(kept, 1)
            os.close(kept)
