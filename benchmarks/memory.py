"""Peak memory of a million samples. Needs Linux."""

import subprocess
import sys

import numpy as np

from benchmarks.measuring import RUNS, report
from fem.arrays import Array

# getrusage would count the memory of the parent too.
_PEAK = "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"


def peak_bytes(code: str) -> int:
    """Of a fresh Python that runs `code`."""
    return printed_and_peak(code)[1]


def printed_and_peak(code: str) -> tuple[list[bytes], int]:
    command = [sys.executable, "-c", f"{code}\n{_PEAK}"]
    *words, peak = subprocess.run(command, capture_output=True, check=True).stdout.split()
    return words, 1024 * int(peak)


def peaks(*codes: str) -> Array:
    """As [code, run]."""
    return np.transpose([list(map(peak_bytes, codes)) for _ in range(RUNS)])


def main() -> None:
    code = "from coverlife import run; run('marine-slab', samples={}).figures"
    few, many = peaks(code.format(10_000), code.format(1_000_000))
    report("Peak memory of a million samples", many / few, "none", "times that of 10,000")
    report("The same in GB", many / 1e9, "< 1")
