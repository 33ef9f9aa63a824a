"""The `reliability` study."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, get_args

from repair.damage.limit_states import Criterion, LimitState
from studies.inputs import limits, options, units
from studies.inputs.case.case import CaseLike
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.inputs import Spec
from studies.inputs.errors import InputError
from studies.outputs.cautions import input_warnings
from studies.outputs.result import Figures, Result
from studies.questions.reliability.answer import Answer, search
from studies.questions.reliability.story import story
from studies.questions.reliability.subject import Method, Question
from studies.questions.reliability.summary import summary, tables
from studies.solving.grids import axes_of
from studies.solving.workers import driver_for

SAMPLES, FEWEST_SAMPLES = 4000, 100


def reliability(
    case: CaseLike,
    *,
    method: Method = "form",
    at: str | None = None,
    beta: float | str | None = None,
    limit_state: LimitState = "initiation",
    criterion: Criterion = "p_initiated",
    strategies: Sequence[str] | None = None,
    vary: Mapping[str, Any] | None = None,
    samples: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    progress: bool = False,
) -> Result:
    """How reliable is the member `at` a time? Or: when does its index fall to `beta`?

    With `beta`, the least cover that holds it over the service life is found too. Failure is being
    past `limit_state` at any time until then; with the criterion "p_exceeded", at that time.
    `vary` repeats the answer over a grid, as in `sweep`. `samples` is for importance sampling.
    """
    given = options.prepared(case, None, seed)
    checked = given.checked
    options.refuse_observations(checked)
    if at is not None and beta is not None:
        raise InputError("at and beta", "give one of them: each follows from the other.")
    time = options.moment("at", at, checked)
    target = None if beta is None else options.quantity("beta", beta, Spec(units.NUMBER, -5, 8))
    count = SAMPLES if samples is None else samples
    if not FEWEST_SAMPLES <= count <= limits.PLAN_SAMPLES:
        raise InputError("samples", f"use {FEWEST_SAMPLES} to {limits.PLAN_SAMPLES:,}.")
    question = Question(
        options.choice("method", method, get_args(Method)),
        limit_state,
        options.choice("criterion", criterion, get_args(Criterion)),
        count,
    )
    names, notes = _smooth_strategies(checked, strategies)
    for name in names:
        options.check_limit_state(checked.variant(name), limit_state)
        _check_patching(checked.variant(name), question)

    axes = axes_of(vary) if vary else []
    with driver_for(jobs, progress) as driver:
        answer = search(checked, names, question, time, target, axes, driver)
    found = summary(answer, [*input_warnings(checked, names), *notes, *answer.warnings()])
    return Result(given, found, tables(answer, found), story(answer), partial(_draw, answer))


def _check_patching(case: CheckedCase, question: Question) -> None:
    """No patch comes before corrosion first starts, so that question is answered without them."""
    if case.tables.patching and not (question.state == "initiation" and question.ever):
        raise InputError(
            case.source,
            "patching: patches make the result jump, so it has no gradient. Use run for it; ask "
            "whether corrosion has started (initiation, p_initiated), which no patch changes; or "
            "add --set patching=",
        )


def _smooth_strategies(
    case: CheckedCase, chosen: Sequence[str] | None
) -> tuple[list[str], list[str]]:
    names = options.chosen_strategies(case, chosen)
    jumpy = [name for name in names if case.tables.strategies[name].kind == "corrective"]
    cause = "corrective repairs make the result jump, so it has no gradient. Use run for it."
    if jumpy and (chosen or jumpy == names):
        raise InputError(f'strategy "{jumpy[0]}"', cause)
    return [name for name in names if name not in jumpy], [
        f'Strategy "{name}" was left out: {cause}' for name in jumpy
    ]


def _draw(answer: Answer) -> Figures:
    from studies.questions.reliability import figures

    return figures.draw(answer)
