"""More cores, more samples, and the time to start."""

import subprocess
import sys
import tempfile
from functools import partial

from benchmarks.measuring import report, seconds
from coverlife import load_case, run


def python(*arguments: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        command = partial(
            subprocess.run,
            [sys.executable, *arguments],
            cwd=folder,
            capture_output=True,
            check=True,
        )
        return seconds(command, repeats=5, wall=True)[0]


def main() -> None:
    case = load_case("marine-slab")
    run(case, samples=100)
    sizes = ((10_000, 1), (100_000, 1), (100_000, 2))
    runs = (partial(run, case, samples=samples, jobs=jobs) for samples, jobs in sizes)
    few, one, two = seconds(*runs, repeats=2, wall=True)
    report(
        "One core over two, 100,000 samples", one / two, "≥ 1.8", f"{one:.1f} s against {two:.1f} s"
    )
    report("100,000 samples over 10,000", one / few, "≤ 11")
    imports = python("-c", "import numpy, scipy.stats, skfem, numba")
    ours = python("-m", "coverlife", "run", "repair-depths", "--no-report")
    report(
        "A deterministic run over importing its libraries", ours / imports, "≤ 2", f"{ours:.1f} s"
    )
