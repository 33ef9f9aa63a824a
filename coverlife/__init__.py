"""coverlife from Python.

    import coverlife

    case = coverlife.load_case("marine-slab").with_values({"member.cover.mean": "50 mm"})
    coverlife.run(case).comparison

The names in `__all__` keep working in every later release. All else is internal.
"""

from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from studies import (
        Case,
        InputError,
        Result,
        ResultWarning,
        RunResult,
        cover,
        draft,
        fit,
        load_case,
        plan,
        portfolio,
        reliability,
        run,
        sensitivity,
        surface,
        sweep,
    )

__all__ = [
    "Case",
    "InputError",
    "Result",
    "ResultWarning",
    "RunResult",
    "cover",
    "draft",
    "fit",
    "load_case",
    "plan",
    "portfolio",
    "reliability",
    "run",
    "sensitivity",
    "surface",
    "sweep",
]


def __getattr__(name: str) -> object:
    """Loaded on first use, so that the command's help appears at once."""
    if name not in __all__:
        raise AttributeError(f"module 'coverlife' has no attribute {name!r}")
    # `studies` checks the other packages, but cannot check itself.
    found = (spec := find_spec("studies")) and spec.origin
    if found and Path(found).parent.resolve() != Path(__file__).parents[1].resolve() / "studies":
        raise ImportError(
            f"{found} hides coverlife's package studies. Rename it, or move it to another "
            "folder. If you have imported it, restart Python or the notebook too.",
            name="studies",
            path=found,
        )
    return getattr(import_module("studies"), name)


def __dir__() -> list[str]:
    return list(__all__)
