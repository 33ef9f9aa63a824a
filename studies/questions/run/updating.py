"""What the observations changed: the inputs, and the strategies without them."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from sampling.driver import Driver
from sampling.estimates import Spread
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.keys import dotted
from studies.solving.draws import draw, physical_variables
from studies.solving.evaluation import Evaluation, evaluate
from studies.solving.updating import redrawn


@dataclass(frozen=True)
class Shift:
    """One input, in `unit`."""

    key: str
    unit: str
    before: Spread
    after: Spread


@dataclass(frozen=True)
class Updating:
    before: dict[str, Evaluation]
    shifts: list[Shift]
    effective: float
    tried: int


def updating(case: CheckedCase, after: Mapping[str, Evaluation], driver: Driver) -> Updating | None:
    first = next((one for one in after.values() if one.update), None)
    if first is None or first.update is None:
        return None
    tables, shifts = first.case.tables, []
    both = (draw(tables), redrawn(first.case, first.update))
    for variable in physical_variables(tables, None):
        given = variable.given
        spreads = (Spread.of(np.asarray(given.shown(draws(given)))) for draws in both)
        shifts.append(Shift(dotted(variable.path), given.unit, *spreads))
    before = evaluate(case.with_values({"observations": None}), False, driver, "Before updating")
    return Updating(before, shifts, first.update.effective, first.update.tried)
