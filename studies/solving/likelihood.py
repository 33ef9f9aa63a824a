"""How likely a case's observations are, for given inputs."""

from collections.abc import Iterator

import numpy as np

from fem.arrays import Array, Value
from fem.shape import Resolution
from repair.accuracy import first_resolution, for_samples
from repair.history import simulate
from repair.problem import History, Problem
from sampling.driver import Driver
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.tables.site import ObservationTable
from studies.inputs.reading.cores import Core
from studies.solving import model
from studies.solving.draws import Draws, Space
from studies.solving.model.materials import core_scale, in_kg_m3
from studies.solving.outcomes import in_chunks


class Likelihood:
    """Its logarithm. `misfit` is that of the first sample of the last call."""

    def __init__(self, case: CheckedCase, space: Space, driver: Driver) -> None:
        self.case, self.space, self.driver, self.misfit = case, space, driver, 0.0
        self._target = case.tables.solver.accuracy.value
        self._resolution: Resolution | None = None

    def __call__(self, scores: Array) -> Array:
        tables, draws = self.case.tables, self.space.draws(scores)
        whole = next(iter(model.as_written(self.case, draws, list(tables.strategies)[:1]).values()))
        total, residuals = self._of_the_steel(whole), []
        for number, observation in enumerate(tables.observations, start=1):
            if observation.kind == "core":
                core = self.case.site.cores["observations", str(number), "profile"]
                for gap, log_density in self._points(whole, observation, core, draws):
                    total += log_density
                    residuals.append(gap[0])
        self.misfit = float(np.sqrt(np.mean(np.square(residuals or [0.0]))))
        return total

    def _of_the_steel(self, whole: Problem) -> Array:
        """Every look at the steel is held to one history: the past that a run then starts from."""
        looks = [one for one in self.case.tables.observations if one.kind == "corrosion"]
        total, start = np.zeros(whole.samples), whole.member.exposure.start
        if not looks:
            return total
        problem = whole.at_age(-start if whole.member.profile else max(o.age.value for o in looks))
        self._resolution = self._resolution or for_samples(problem, self._target).resolution
        histories = self._solve(problem, self._resolution)
        for look in looks:
            corroding = np.hstack([one.corroding_at(start + look.age.value) for one in histories])
            with np.errstate(divide="ignore"):
                total += np.log(
                    np.where(corroding == look.seen, look.certainty, 1 - look.certainty)
                )
        return total

    def _points(
        self, whole: Problem, observation: ObservationTable, core: Core, draws: Draws
    ) -> Iterator[tuple[Array, Array]]:
        from scipy.special import log_ndtr

        assert observation.error
        assert observation.profile
        concrete = self.case.tables.concrete
        scale = core_scale(core, concrete, draws)
        error = in_kg_m3(observation.error, concrete, draws) / scale
        for depth, value, is_limit in zip(core.depths, core.chloride, core.is_limit, strict=True):
            probe = whole.at_age(observation.age.value).cored(depth)
            histories = self._solve(probe, first_resolution(probe, self._target))
            free = np.hstack([one.steel[:, 0, 0] for one in histories])
            found = _total(probe, free) if observation.profile.chloride_is == "total" else free
            gap = (found / scale - value) / error
            yield (
                (np.maximum(gap, 0), log_ndtr(-gap))
                if is_limit
                else (gap, -(gap**2) / 2 - np.log(error))
            )

    def _solve(self, problem: Problem, resolution: Resolution) -> list[History]:
        tasks = [(part, resolution) for part in in_chunks(problem)]
        return list(self.driver.local.map(simulate, tasks, len(tasks)))


def _total(probe: Problem, free: Array) -> Value:
    """In the material that lies at the probe's depth."""
    member = probe.member
    total = member.concrete.stored(free)
    for layer in (*member.zones, *(rebuild for _, rebuild in member.past_repairs)):
        held = layer.material.stored(free) * layer.material.pore_ratio(member.concrete)
        total = np.where(member.shape.cover < layer.cut.depth, held, total)
    return total
