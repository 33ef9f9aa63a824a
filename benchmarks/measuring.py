"""Timing, and running FreeFem++."""

import os
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable
from itertools import pairwise, product
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from fem.arrays import Array

RUNS = 5
Trial = tuple[float, float]
"""An error, and the CPU seconds that reached it."""


def seconds(*works: Callable[[], object], runs: int = RUNS, wall: bool = False) -> Array:
    """The CPU time, or wall time, as [work, run].

    The works take turns, so a slow spell of the machine falls on both sides of a ratio.
    """
    clock, taken = time.perf_counter if wall else time.process_time, np.empty((len(works), runs))
    for run, (number, work) in product(range(runs), enumerate(works)):
        start = clock()
        work()
        taken[number, run] = clock() - start
    return taken


def freefem(script: str, numbers: Iterable[float]) -> tuple[Array, float]:
    """Run a script that prints a row for each sample and then its CPU time."""
    if not shutil.which("FreeFem++"):
        raise SystemExit("FreeFem++ is needed. On Debian: apt-get install freefem++ libfreefem++")
    with tempfile.TemporaryDirectory() as folder:
        inputs = Path(folder, "inputs.txt")
        inputs.write_text(" ".join(f"{number:.15g}" for number in numbers) + "\n")
        command = ["FreeFem++", "-nw", "-v", "0", Path(__file__).with_name(script), inputs]
        environment = {"FF_LOADPATH": "/usr/lib/freefem++", **os.environ}
        done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    *rows, cpu = done.stdout.strip().splitlines()
    return np.loadtxt(rows, ndmin=2), float(cpu)


def cheapest(trials: list[Trial]) -> list[Trial]:
    """Those that no other beats on both counts, by rising error."""
    return sorted(one for one in trials if not any(e < one[0] and c < one[1] for e, c in trials))


def around(error: float, trials: list[Trial]) -> list[Trial]:
    """Of the cheapest trials, the nearest on each side of this error."""
    for finer, coarser in pairwise(cheapest(trials)):
        if finer[0] <= error <= coarser[0]:
            return [finer, coarser]
    raise SystemExit(f"the trials do not bracket an error of {error:.2g}: {trials}")


def cost_at(error: float, pair: list[Trial]) -> float:
    """The cost of reaching `error`, between two trials `around` it."""
    errors, costs = np.log(pair).T
    return float(np.exp(np.interp(np.log(error), errors, costs)))


def report(name: str, figures: ArrayLike, target: str, detail: str = "") -> None:
    """The median and the range of a figure from each run."""
    spread = f"{np.min(figures):,.4g} to {np.max(figures):,.4g} in {np.size(figures)}"
    line = f"{name:<62}{np.median(figures):>9,.4g}  {spread:<24} target {target:<7} {detail}"
    print(line, flush=True)
