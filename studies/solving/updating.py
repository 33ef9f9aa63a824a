"""A case's draws, updated by its observations through the model function."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fem.arrays import Array
from sampling.driver import Driver
from sampling.hypercube import stream
from sampling.updating import posterior
from studies.inputs.case import correlations
from studies.inputs.case.checked import CheckedCase
from studies.inputs.errors import InputError
from studies.solving.draws import Draws, Space, draw, physical_variables, variables
from studies.solving.likelihood import Likelihood

FEWEST_EFFECTIVE, FEW_EFFECTIVE = 100, 500
WORST_MISFIT = 3.0
"""Standard errors by which the best sample may miss the observations without a warning."""
REMEMBERED = 8


@dataclass(frozen=True)
class Update:
    scores: Array
    effective: float
    tried: int
    misfit: float
    """Of the likeliest sample: the root mean square of its residuals, in standard errors."""

    def warnings(self) -> Iterator[str]:
        if self.effective < FEW_EFFECTIVE:
            yield f"The update rests on only {self.effective:.0f} effective samples. Use more samples."
        if self.misfit > WORST_MISFIT:
            yield (
                f"Even the likeliest inputs miss the cores by {self.misfit:.1f} times their error, so the "
                "update is too sure of itself. Check the model and the units, or raise the error."
            )


_updates: dict[str, Update] = {}


def drawn(case: CheckedCase, driver: Driver) -> tuple[Draws, Update | None]:
    """The Latin hypercube; with observations, the inputs that they bear on are drawn again."""
    if not case.tables.observations:
        return draw(case.tables), None
    space, key = _space(case), case.fingerprint("strategies", "costs")
    key += str([variable.path for variable in space.variables])
    if (update := _updates.get(key)) is None:  # a plan or a sweep asks again for each strategy
        if len(_updates) >= REMEMBERED:
            _updates.clear()
        update = _updates[key] = _update(case, space, driver)
    return redrawn(case, update), update


def redrawn(case: CheckedCase, update: Update | None, rows: slice = slice(None)) -> Draws:
    """What `drawn` gave with this update. It solves nothing, so the draws need not be kept."""
    draws = draw(case.tables, rows=rows)
    if update is None:
        return draws
    values = {**draws.values, **_space(case).draws(update.scores[:, rows]).values}
    return Draws(draws.samples, values, min(update.effective, draws.samples))


def updated_means(case: CheckedCase, draws: Draws) -> Draws:
    if draws.effective is None:
        return Draws()
    return Draws(1, {v.given: float(np.mean(draws(v.given))) for v in _space(case).variables})


def _space(case: CheckedCase) -> Space:
    tables = case.tables
    paths = {variable.path for variable in physical_variables(tables, None)}
    paths = {
        path for path in paths if path[0] != "cracks"
    }  # a look at one spot says nothing of them
    if not paths:
        raise InputError(
            case.source,
            "observations: no input is a distribution, so none can be updated. Give some.",
        )
    paths |= {path for pair in correlations.read(tables)[0] for path in pair}
    return Space(tables, [variable for variable in variables(tables) if variable.path in paths])


def _update(case: CheckedCase, space: Space, driver: Driver) -> Update:
    sampling, cores = case.tables.sampling, Likelihood(case, space, driver)
    found = posterior(
        cores, len(space.variables), sampling.samples, stream(sampling.seed, "updating")
    )
    if found.effective < FEWEST_EFFECTIVE:
        raise InputError(
            case.source,
            f"observations: only {found.effective:.0f} of {found.tried:,} samples carry the weight (the "
            f"effective sample size), and {FEWEST_EFFECTIVE} are needed, so there is no result. The "
            "observations contradict the inputs or each other, or are given as too exact. Check "
            "them; then raise their error, lower their certainty, or widen the distributions.",
        )
    cores(found.best[:, None])
    return Update(found.scores, found.effective, found.tried, cores.misfit)
