"""How kernels are compiled and cached."""

import hashlib
import re
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import overload

from fem.kernel.lanes import LANES

F = TypeVar("F", bound=Callable[..., Any])

# Kernels allocate nothing, so numba's reference counting (`_nrt`) is only a cost.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "fastmath": {"contract"}}
_INNER = _OPTIONS | {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "forceinline": True}


def _fingerprint() -> str:
    """Of the kernel's files and the modules that they import, whose constants and layouts it holds."""
    folder = Path(__file__).parent
    code = b"".join(path.read_bytes() for path in sorted(folder.glob("*.py")))
    for name in sorted(set(re.findall(rb"(?m)^from fem\.(\w+) import", code)) - {b"kernel"}):
        code += (folder.parent / f"{name.decode()}.py").read_bytes()
    return hashlib.sha256(code).hexdigest()[:12]


def helper(function: F) -> F:
    """Compile a function that only other kernels call."""
    return cast(F, numba.njit(**_INNER)(function))


def or_in_lanes(wide: F) -> Callable[[F], F]:
    """As `helper`; but `wide` stands in where the first argument is lanes, or rows of them."""

    def register(plain: F) -> F:
        @wraps(plain)
        def pick(kind: Any, *_: Any) -> F:
            return wide if getattr(kind, "dtype", kind) == LANES else plain

        overload(plain, jit_options=_INNER)(pick)
        return plain

    return register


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
