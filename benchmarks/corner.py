"""One more sample of a column's corner with six repairs, and how cost grows with the mesh."""

from collections.abc import Callable
from functools import partial
from itertools import product

import numpy as np
from scipy.interpolate import PchipInterpolator

from benchmarks.measuring import RUNS, Trial, around, cost_at, report, seconds
from benchmarks.memory import peaks
from benchmarks.planned import GRADING, Planned
from coverlife import load_case
from fem.arrays import Array
from fem.shape import Resolution
from repair.history import simulate
from repair.problem import Problem
from studies.solving.draws import draw
from studies.solving.problems import problems


def column(samples: int) -> Problem:
    """The first repair comes after initiation, so that its time can be compared."""
    changes = {
        "strategies.planned.first": "20 yr",
        "strategies.planned.interval": "9 yr",
        "steel.threshold": "2 kg/m3",
        "sampling.samples": samples,
    }
    case = load_case("column-corner", changes)
    return problems(case.checked, draw(case.checked.tables))["planned"]


def _initiation(stepped: Array, steps: int) -> Array:
    """From a peer's value after each step of the first cycle, at no cost to the peer."""
    along = np.arange(steps + 1) / steps
    roots = (
        PchipInterpolator(along, np.r_[0, row[:steps]]).solve(2.0, extrapolate=False)
        for row in stepped
    )
    return np.array([20 * root[0] ** GRADING for root in roots])


def beside_freefem() -> None:
    """The error is the largest in initiation, or in chloride before a repair over the threshold."""
    few, many = column(8), column(256)
    ends = np.searchsorted(few.times, [*few.strategy.times, few.times[-1]])
    first = Resolution(many.divisions)

    def figures(resolution: Resolution) -> Array:
        history = simulate(few, resolution)
        return np.column_stack([history.initiation, history.steel[:, 0, ends]])

    def error(found: Array) -> float:
        scale = np.where(np.arange(found.shape[1]), few.member.threshold, converged)
        return float((abs(found - converged) / scale).max())

    def peer(mesh: tuple[int, int, int], steps: int) -> Trial:
        stepped, cpu = Planned(few, converged).in_freefem("corner.edp", 0.2, mesh, steps)
        found = np.column_stack([_initiation(stepped, steps), stepped[:, steps - 1 :: steps]])
        return error(found), cpu

    def own(refinement: float) -> Trial:
        found = figures(resolution := first.finer(refinement))
        cpu = seconds(partial(simulate, many, resolution), runs=1).item()
        return error(found), cpu / many.samples

    converged = figures(first.finer(4))
    meshes = [(6, 2, 5), (9, 3, 8), (14, 4, 11), (20, 6, 16)]
    solvers = (
        near(0.01, [partial(own, refinement) for refinement in (0.5, 0.6, 0.7, 0.85, 1.0, 1.4)]),
        near(0.01, [partial(peer, *one) for one in product(meshes, (12, 18, 28, 40))]),
    )
    ours, theirs = np.transpose([[cost() for cost in solvers] for _ in range(RUNS)])
    detail = f"{np.median(theirs) * 1e3:.0f} ms against {np.median(ours) * 1e3:.2f} ms at 1 %"
    report("FreeFem++ over coverlife, one more sample of a corner", theirs / ours, "≥ 30", detail)


def near(error: float, settings: list[Callable[[], Trial]]) -> Callable[[], float]:
    """What measures the cost of this error anew, from the two best of these settings."""
    trials = [one() for one in settings]
    pair = [settings[trials.index(one)] for one in around(error, trials)]
    return lambda: cost_at(error, [one() for one in pair])


def solve(refinement: float) -> int:
    """Eight samples, with the same steps on any mesh. Returns the number of nodes."""
    problem = column(8)
    resolution = Resolution(tuple(round(count * refinement) for count in problem.divisions))
    simulate(problem, resolution)
    return problem.member.shape.grid(problem.cuts, 8, resolution).points.shape[2]


def growth() -> None:
    levels = (1.0, 3.25)
    nodes = [solve(level) for level in levels]
    times = seconds(*(partial(solve, level) for level in levels))
    codes = [f"from benchmarks.corner import solve; solve({level})" for level in levels]
    small, large = peaks(*codes)
    name = f"{nodes[1]:,} nodes over {nodes[0]:,}"
    report(f"Time, {name}", times[1] / times[0], "≤ 15")
    report(f"Peak memory, {name}", large / small, "none", f"{np.median(large) / 1e6:.0f} MB")


def main() -> None:
    beside_freefem()
    growth()
