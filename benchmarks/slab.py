"""One more sample of a slab, beside FreeFem++, scikit-fem and FiPy at equal accuracy.

Draws error against cost in docs/speed.png.
"""

import time
from collections.abc import Callable
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np

from benchmarks.measuring import RUNS, Trial, around, cheapest, cost_at, report, seconds
from benchmarks.planned import Planned, hard_samples
from benchmarks.slow_peers import Mesh, in_fipy, in_scikit_fem
from coverlife import Case, load_case, run
from fem.arrays import Array
from repair.accuracy import for_samples
from repair.history import simulate
from studies.outputs.figures import style
from studies.solving.draws import draw
from studies.solving.problems import problems

MESHES = [(10, 4, 10), (14, 6, 14), (20, 8, 20), (28, 12, 28)]
STEPS = (16, 24, 32, 48, 64, 96)
HARDEST = 3
"""The slow peers solve only so many samples: those on which the same scheme errs most."""


def only(strategy: str, accuracy: float | str = "standard") -> Case:
    strategies = {strategy: load_case("marine-slab").to_dict()["strategies"][strategy]}
    return load_case("marine-slab", {"strategies": strategies, "solver.accuracy": accuracy})


def one_more_sample(case: Case) -> float:
    """CPU seconds for all that a run does with a sample: drawing, solving, curves and tallies."""
    few, many = seconds(*(partial(run, case, samples=n, jobs=1) for n in (2_000, 42_000)), runs=1)
    return float(many[0] - few[0]) / 40_000


def own_trial(planned: Planned, accuracy: float) -> Trial:
    case = only("planned", accuracy)
    run(case, samples=100)
    resolution = for_samples(
        problems(case.checked, draw(case.checked.tables))["planned"], accuracy
    ).resolution
    return planned.error(simulate(planned.problem, resolution).steel[:, 0]), one_more_sample(case)


def freefem_trial(planned: Planned, mesh: Mesh, steps: int) -> Trial:
    stepped, cpu = planned.in_freefem("slab.edp", 0.2, mesh, steps)
    return planned.error(planned.at_whole_years(stepped)), cpu


def slow_trial(
    solve: Callable[[Planned, Mesh, int], Array], planned: Planned, mesh: Mesh, steps: int
) -> Trial:
    start, stepped = time.process_time(), solve(planned, mesh, steps)
    cpu = (time.process_time() - start) / len(stepped)
    return planned.error(planned.at_whole_years(stepped)), cpu


def hardest(planned: Planned) -> Planned:
    found = planned.at_whole_years(planned.in_freefem("slab.edp", 0.2, MESHES[2], 48)[0])
    which = np.argsort(planned.errors(found))[-HARDEST:]
    return Planned(planned.problem.only(which), planned.converged[which])


def draw_trials(trials: dict[str, list[Trial]]) -> None:
    with style.applied():
        figure, (axes,) = style.panels(1, 3.4)
        for number, (name, own) in enumerate(trials.items()):
            errors, costs = np.array(cheapest(own)).T
            axes.loglog(1000 * costs, 100 * errors, marker="o", label=name, **style.line(number))
        axes.set(
            xlabel="CPU time for one more sample (ms)",
            ylabel="Largest error (% of the surface chloride)",
        )
        style.log_ticks(axes.xaxis, (1,))
        style.log_ticks(axes.yaxis, (1, 2, 5))
        style.legend(figure, *axes.get_legend_handles_labels())
        figure.savefig(Path(__file__).parents[1] / "docs" / "speed.png", dpi=100)


def main() -> None:
    planned = hard_samples()
    few, fewer = hardest(planned), list(product(MESHES[2:], (24, 48, 96)))
    peers = {
        "FreeFem++": (partial(freefem_trial, planned), list(product(MESHES, STEPS))),
        "scikit-fem": (partial(slow_trial, in_scikit_fem, few), fewer),
        "FiPy": (partial(slow_trial, in_fipy, few), fewer),
    }
    trials = {"coverlife": [own_trial(planned, accuracy) for accuracy in (0.003, 0.01, 0.001)]}
    trials |= {name: [solve(*one) for one in tried] for name, (solve, tried) in peers.items()}
    draw_trials(trials)
    error, case = trials["coverlife"][0][0], only("planned")
    for name, target in (("FreeFem++", "≥ 800"), ("scikit-fem", "none"), ("FiPy", "none")):
        solve, tried = peers[name]
        near = [tried[trials[name].index(one)] for one in around(error, trials[name])]
        ours, theirs = np.transpose(
            [
                (one_more_sample(case), cost_at(error, [solve(*one) for one in near]))
                for _ in range(RUNS)
            ]
        )
        detail = f"{np.median(theirs) * 1e3:.1f} ms against {np.median(ours) * 1e6:.0f} µs at {error:.2%}"
        report(f"{name} over coverlife, one more preventive sample", theirs / ours, target, detail)
    ratios = [one_more_sample(only("corrective")) / one_more_sample(case) for _ in range(RUNS)]
    report("A corrective sample over a preventive one", ratios, "≤ 3")
