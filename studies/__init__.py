"""What a user asks of coverlife, in four rooms: `questions` → `outputs` → `solving` → `inputs`.

`coverlife` gives the names in `__all__` too. They keep working from both in every later release.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from studies.shadowing import refuse_shadows

if TYPE_CHECKING:
    from studies.inputs.case.case import Case, load_case
    from studies.inputs.errors import InputError, ResultWarning
    from studies.outputs.result import Result
    from studies.questions.cover.study import cover
    from studies.questions.fit.study import fit
    from studies.questions.plan.study import plan
    from studies.questions.portfolio.study import portfolio
    from studies.questions.reliability.study import reliability
    from studies.questions.run.draft import draft
    from studies.questions.run.result import RunResult
    from studies.questions.run.study import run
    from studies.questions.sensitivity.study import sensitivity
    from studies.questions.surface.study import surface
    from studies.questions.sweep.study import sweep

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

# Loaded on first use, so that the command's help appears at once.
_HOMES = {
    "Case": "inputs.case.case",
    "InputError": "inputs.errors",
    "Result": "outputs.result",
    "ResultWarning": "inputs.errors",
    "RunResult": "questions.run.result",
    "cover": "questions.cover.study",
    "draft": "questions.run.draft",
    "fit": "questions.fit.study",
    "load_case": "inputs.case.case",
    "plan": "questions.plan.study",
    "portfolio": "questions.portfolio.study",
    "reliability": "questions.reliability.study",
    "run": "questions.run.study",
    "sensitivity": "questions.sensitivity.study",
    "surface": "questions.surface.study",
    "sweep": "questions.sweep.study",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'studies' has no attribute {name!r}")
    refuse_shadows()
    return getattr(import_module(f"studies.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
