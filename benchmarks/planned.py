"""The `planned` strategy of `marine-slab`, as every solver in the comparison is given it."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import PchipInterpolator

from benchmarks.measuring import freefem
from coverlife import load_case
from fem.arrays import Array
from repair.accuracy import first_resolution, pilot_samples
from repair.history import simulate
from repair.problem import Problem
from studies.solving.draws import draw
from studies.solving.problems import problems

GRADING = 2.0
"""Peers step at (k / steps)² of each cycle, which suits them best."""


@dataclass(frozen=True)
class Planned:
    problem: Problem
    converged: Array

    @property
    def starts(self) -> Array:
        return np.array([0.0, *self.problem.strategy.times, self.problem.member.service_life])

    def table(self) -> Array:
        """Rows of cover, depth, surface chloride, and scale and power of ∫D = scale · age^power."""
        member = self.problem.member
        concrete = member.concrete
        power = 1 - concrete.aging_exponent
        climate = concrete.climate_factors(member.exposure)[0]
        scale = concrete.diffusivity * climate * concrete.reference_age ** (1 - power) / power
        depth = self.problem.cuts[0].depth
        columns = (member.shape.cover, depth, member.exposure.surface_chloride, scale, power)
        return np.column_stack(np.broadcast_arrays(*columns))

    def in_freefem(
        self, script: str, length: float, mesh: tuple[int, int, int], steps: int
    ) -> tuple[Array, float]:
        """Chloride at the steel after each step, and the CPU time of one sample."""
        concrete, table = self.problem.member.concrete, self.table()
        binding = (concrete.binding.alpha * concrete.binding_scale, concrete.binding.beta)
        sizes = (len(table), *mesh, steps, len(self.starts) - 1)
        numbers = (*sizes, length, *binding, GRADING, *self.starts, *table.ravel())
        stepped, cpu = freefem(script, numbers)
        return stepped, cpu / len(table)

    def errors(self, steel: Array) -> Array:
        """Each sample's largest at whole years, as a share of its surface chloride."""
        return (
            abs(steel - self.converged).max(axis=1) / self.problem.member.exposure.surface_chloride
        )

    def error(self, steel: Array) -> float:
        return float(self.errors(steel).max())

    def at_whole_years(self, stepped: Array) -> Array:
        """A peer's value after each step, interpolated to whole years at no cost to the peer."""
        cycles = stepped.reshape(len(stepped), len(self.starts) - 1, -1)
        along = np.arange(cycles.shape[2] + 1) / cycles.shape[2]
        curves = [np.zeros((len(stepped), 1))]
        for cycle, length in zip(cycles.transpose(1, 0, 2), np.diff(self.starts), strict=True):
            curve = PchipInterpolator(along, np.pad(cycle, [(0, 0), (1, 0)]), axis=1)
            curves.append(curve((np.arange(1, length + 1) / length) ** (1 / GRADING)))
        return np.hstack(curves)


def hard_samples() -> Planned:
    """Of the 10,000 draws: the first few, and the most extreme."""
    case = load_case("marine-slab")
    problem = problems(case.checked, draw(case.checked.tables))["planned"]
    problem = problem.only(pilot_samples(problem))
    converged = simulate(problem, first_resolution(problem, 0.003).finer(12))
    return Planned(problem, converged.steel[:, 0])
