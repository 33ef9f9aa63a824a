"""A case's draws, updated by its observations through the model function."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fem.arrays import Array, Value
from fem.section.shape import Section
from fem.slab import Slab
from repair.accuracy import first_resolution
from repair.history import simulate
from repair.problem import History, Problem
from sampling.driver import Driver, chunks
from sampling.hypercube import stream
from sampling.updating import posterior
from studies.inputs.case import correlations, layout
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.tables.site import ObservationTable
from studies.inputs.errors import InputError
from studies.inputs.reading.cores import Core
from studies.solving import model
from studies.solving.draws import Draws, Space, draw, physical_variables, variables
from studies.solving.model.materials import core_scale, in_kg_m3
from studies.solving.outcomes import chunk_size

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
    if key not in _updates:  # a plan or a sweep asks again for each strategy
        if len(_updates) >= REMEMBERED:
            _updates.clear()
        _updates[key] = _update(case, space, driver)
    return redrawn(case, _updates[key]), _updates[key]


def redrawn(case: CheckedCase, update: Update | None) -> Draws:
    """What `drawn` gave with this update. It solves nothing, so the draws need not be kept."""
    draws = draw(case.tables)
    if update is None:
        return draws
    values = {**draws.values, **_space(case).draws(update.scores).values}
    return Draws(draws.samples, values, min(update.effective, draws.samples))


def updated_means(case: CheckedCase, draws: Draws) -> Draws:
    if draws.effective is None:
        return Draws()
    return Draws(1, {v.given: float(np.mean(draws(v.given))) for v in _space(case).variables})


def _space(case: CheckedCase) -> Space:
    tables = case.tables
    paths = {variable.path for variable in physical_variables(tables, None)}
    if not paths:
        raise InputError(
            case.source,
            "observations: no input is a distribution, so none can be updated. Give some.",
        )
    paths |= {path for pair in correlations.read(tables)[0] for path in pair}
    return Space(tables, [variable for variable in variables(tables) if variable.path in paths])


def _update(case: CheckedCase, space: Space, driver: Driver) -> Update:
    sampling, cores = case.tables.sampling, _Likelihood(case, space, driver)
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


class _Likelihood:
    """A core is taken away from corners, bars and patches."""

    def __init__(self, case: CheckedCase, space: Space, driver: Driver) -> None:
        self.case, self.space, self.driver, self.misfit = case, space, driver, 0.0

    def __call__(self, scores: Array) -> Array:
        tables, draws = self.case.tables, self.space.draws(scores)
        whole = next(iter(model.problems(self.case, draws, list(tables.strategies)[:1]).values()))
        total, residuals = np.zeros(draws.samples), []
        for number, observation in enumerate(tables.observations, start=1):
            problem = whole.at_age(observation.age.value)
            if observation.kind == "corrosion":
                right = np.isfinite(self._solve(problem)[1]) == observation.seen
                with np.errstate(divide="ignore"):
                    total += np.log(
                        np.where(right, observation.certainty, 1 - observation.certainty)
                    )
                continue
            core = self.case.site.cores["observations", str(number), "profile"]
            for gap, log_density in self._points(problem, observation, core, draws):
                total += log_density
                residuals.append(gap[0])
        self.misfit = float(np.sqrt(np.mean(np.square(residuals or [0.0]))))
        return total

    def _points(
        self, problem: Problem, observation: ObservationTable, core: Core, draws: Draws
    ) -> Iterator[tuple[Array, Array]]:
        from scipy.special import log_ndtr

        assert observation.error
        assert observation.profile
        concrete = self.case.tables.concrete
        scale = core_scale(core, concrete, draws)
        error = in_kg_m3(observation.error, concrete, draws) / scale
        for depth, value, is_limit in zip(core.depths, core.chloride, core.is_limit, strict=True):
            probe = self._probe(problem, depth, draws)
            free = self._solve(probe)[0]
            found = _total(probe, free) if observation.profile.chloride_is == "total" else free
            gap = (found / scale - value) / error
            yield (
                (np.maximum(gap, 0), log_ndtr(-gap))
                if is_limit
                else (gap, -(gap**2) / 2 - np.log(error))
            )

    def _probe(self, problem: Problem, depth: float, draws: Draws) -> Problem:
        """The same member, with its steel at this depth."""
        member = problem.member
        shape = member.shape
        if isinstance(shape, Section) and shape.outline == "circle":
            shape = replace(shape, cover=depth, bars=None, bar=None)
        else:
            shape = Slab(layout.room(self.case.tables.member, draws)[0], depth, skin=shape.skin)
        zones = tuple(zone for zone in member.zones if zone.cut.width is None)
        past = tuple((time, one) for time, one in member.past_repairs if one.cut.width is None)
        return replace(problem, member=replace(member, shape=shape, zones=zones, past_repairs=past))

    def _solve(self, problem: Problem) -> Array:
        """Chloride at the steel, and the time of initiation."""
        resolution = first_resolution(problem, self.case.tables.solver.accuracy.value)
        tasks = [
            (problem.only(part), resolution)
            for part in chunks(problem.samples, chunk_size(problem))
        ]
        histories: list[History] = list(self.driver.local.map(simulate, tasks, len(tasks)))
        return np.hstack([[one.steel[:, 0, 0], one.initiation] for one in histories])


def _total(probe: Problem, free: Array) -> Value:
    """In the material that lies at the probe's depth."""
    member = probe.member
    total = member.concrete.stored(free)
    for layer in probe.rebuilds:
        held = layer.material.stored(free) * layer.material.pore_ratio(member.concrete)
        total = np.where(member.shape.cover < layer.cut.depth, held, total)
    return total
