"""More cores, more samples, and the time to start."""

import tempfile
from functools import partial
from pathlib import Path

from benchmarks.measuring import report, seconds
from benchmarks.waits import ROOT, python
from coverlife import load_case, run


def main() -> None:
    case = load_case("marine-slab")
    run(case, samples=100)
    sizes = ((10_000, 1), (100_000, 1), (100_000, 2))
    runs = (partial(run, case, samples=samples, jobs=jobs) for samples, jobs in sizes)
    few, one, two = seconds(*runs, wall=True)
    report("One core over two, 100,000 samples", one / two, "≥ 1.8")
    report("100,000 samples over 10,000", one / few, "≤ 11")
    with tempfile.TemporaryDirectory() as folder:
        start = partial(python, ROOT, Path(folder))
        imports, ours = seconds(
            partial(start, "-c", "import numpy, scipy.stats, skfem, numba"),
            partial(start, "-m", "coverlife", "run", "repair-depths", "--no-report"),
            wall=True,
        )
    report("A deterministic run over importing its libraries", ours / imports, "≤ 2")
