"""How kernels are compiled and cached."""

import hashlib
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

F = TypeVar("F", bound=Callable[..., Any])

# Kernels allocate nothing, so numba's reference counting (`_nrt`) is only a cost.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "fastmath": {"contract"}}


def _fingerprint() -> str:
    """Of the kernel's files and the modules that they import, whose constants and layouts it holds."""
    folder = Path(__file__).parent
    code = b"".join(path.read_bytes() for path in sorted(folder.glob("*.py")))
    for name in sorted(set(re.findall(rb"(?m)^from fem\.(\w+) import", code)) - {b"kernel"}):
        code += (folder.parent / f"{name.decode()}.py").read_bytes()
    return hashlib.sha256(code).hexdigest()[:12]


def helper(function: F) -> F:
    """Compile a function that only other kernels call."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "forceinline": True}
    return cast(F, numba.njit(**_OPTIONS, **options)(function))


def entry(function: F) -> F:
    """Compile a function that Python calls, and cache it on disk where that is possible.

    numba notices only changes to the function's own file. The cache is filed under the function's
    name, so the name carries a fingerprint of every file that is compiled into it.
    """
    function.__qualname__ += "_" + _fingerprint()
    try:
        return cast(F, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # no folder is writable
        return cast(F, numba.njit(**_OPTIONS)(function))


def on_compile(announce: Callable[[], None]) -> None:
    """Call `announce` once, when numba first has to compile."""
    pending = [announce]

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            if pending:
                pending.pop()()

        def on_end(self, _: object) -> None:
            """Nothing is said when it has finished."""

    event.register("numba:compile", Listener())
