"""One more sample of a column's corner with six repairs, and how cost grows with the mesh."""

from functools import partial
from itertools import product

import numpy as np
from scipy.interpolate import PchipInterpolator

from benchmarks.measuring import cost_at, report, seconds
from benchmarks.memory import peak_bytes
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

    converged, peer, own = figures(first.finer(4)), [], []
    for mesh, steps in product([(6, 2, 5), (9, 3, 8), (14, 4, 11), (20, 6, 16)], (12, 18, 28, 40)):
        stepped, cpu = Planned(few, converged).in_freefem("corner.edp", 0.2, mesh, steps)
        found = np.column_stack([_initiation(stepped, steps), stepped[:, steps - 1 :: steps]])
        peer.append((error(found), cpu))
    for resolution in map(first.finer, (0.5, 0.6, 0.7, 0.85, 1.0, 1.4)):
        cpu = seconds(partial(simulate, many, resolution))[0] / many.samples
        own.append((error(figures(resolution)), cpu))
    ours, theirs = cost_at(0.01, own), cost_at(0.01, peer)
    detail = f"{theirs * 1e3:.0f} ms against {ours * 1e3:.2f} ms, at an error of 1 %"
    report("FreeFem++ over coverlife, one more sample of a corner", theirs / ours, "≥ 30", detail)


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
    idle, *peaks = (
        peak_bytes(f"from benchmarks.corner import solve; solve({k})") for k in (0.3, *levels)
    )
    name, extra = f"{nodes[1]:,} nodes over {nodes[0]:,}", [(peak - idle) / 1e6 for peak in peaks]
    report(f"Time, {name}", times[1] / times[0], "none")
    detail = (
        f"{extra[1]:.0f} MB against {extra[0]:.0f} MB above the {idle / 1e6:.0f} MB of a tiny mesh"
    )
    report(f"Peak memory, {name}", peaks[1] / peaks[0], "none", detail)


def main() -> None:
    beside_freefem()
    growth()
