"""The options that every study takes."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import Any, get_args

from repair.damage.limit_states import LimitState
from studies.inputs import limits, units
from studies.inputs.case.case import Case, CaseLike, load_case
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.checking import check_table
from studies.inputs.case.inputs import Spec
from studies.inputs.case.tables.report import ReportTable
from studies.inputs.errors import InputError, suggest


def prepared(case: CaseLike, samples: int | None, seed: int | None) -> Case:
    """Options become part of the case, so that the stored case repeats the run."""
    return load_case(case, sampling(samples, seed))


def sampling(samples: int | None, seed: int | None) -> dict[str, int]:
    """As keys of a case."""
    options = {"sampling.samples": samples, "sampling.seed": seed}
    return {key: value for key, value in options.items() if value is not None}


def quantity(name: str, written: object, spec: Spec) -> float:
    """An option that is written like a key of a case file."""
    try:
        return spec.checked(written).value
    except ValueError as error:
        raise InputError(name, str(error)) from None


def probability(name: str, written: object) -> float:
    return quantity(name, written, Spec(units.SHARE, 0.0, 1.0, above_low=True, below_high=True))


def moment(name: str, written: object, case: CheckedCase, from_zero: bool = False) -> float:
    """A time within the service life; without one, its end."""
    life = case.tables.service_life.value
    spec = Spec(units.TIME, 0.0, life * (1 + 1e-9), above_low=not from_zero)
    return round(life if written is None else min(quantity(name, written, spec), life), 9)


def moments(name: str, written: object, case: CheckedCase) -> list[float]:
    """Times from zero to the end of the service life, in order: a list, or one text with commas."""
    if written is None:
        return []
    items = written if isinstance(written, Iterable) and not isinstance(written, str) else [written]
    parts = (part for item in items for part in str(item).split(","))
    given = list(islice(parts, limits.PROFILE_TIMES + 1))
    if len(given) > limits.PROFILE_TIMES:
        raise InputError(name, f"give at most {limits.PROFILE_TIMES} times.")
    try:
        return sorted({moment(name, part.strip(), case, from_zero=True) for part in given})
    except InputError as error:
        today = " Times count from today." * bool(case.tables.existing)
        raise InputError(name, f"{error.faults[0]}{today}") from None


def chosen_strategies(case: CheckedCase, names: Sequence[str] | str | None) -> list[str]:
    known = list(case.tables.strategies)
    chosen = [names] if isinstance(names, str) else list(names or known)
    for name in chosen:
        if name not in known:
            raise InputError("strategy", f'the case has no "{name}". {suggest(name, known)}')
    return chosen


def refuse_observations(case: CheckedCase) -> None:
    if case.tables.observations:
        raise InputError(
            case.source,
            "observations: only run, sweep and plan use them. To study the inputs as they are "
            "written, add --set observations=",
        )


def choice(name: str, written: object, choices: Sequence[Any]) -> Any:
    if written not in choices:
        raise InputError(name, f'"{written}" is not one. {suggest(str(written), choices)}')
    return written


def check_limit_state(case: CheckedCase, state: object) -> None:
    choice("limit_state", state, get_args(LimitState))
    if state not in case.tables.limit_states:
        needed = "[corrosion] with a current" if state == "cracking" else "[capacity] with a load"
        raise InputError(case.source, f"the limit state {state} needs a table {needed}. Add it.")


def report_table(given: Mapping[str, str] | None) -> ReportTable:
    """For a study that has no case."""
    return check_table(ReportTable, dict(given or {}), ("report",), "options")
