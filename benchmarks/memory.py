"""Peak memory of a million samples. Needs Linux."""

import subprocess
import sys

from benchmarks.measuring import report

# getrusage would count the memory of the parent too.
_PEAK = "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"


def peak_bytes(code: str) -> int:
    """Of a fresh Python that runs `code`."""
    return printed_and_peak(code)[1]


def printed_and_peak(code: str) -> tuple[list[bytes], int]:
    command = [sys.executable, "-c", f"{code}\n{_PEAK}"]
    *words, peak = subprocess.run(command, capture_output=True, check=True).stdout.split()
    return words, 1024 * int(peak)


def main() -> None:
    few, many = (
        peak_bytes(f"from coverlife import run; run('marine-slab', samples={samples}).figures")
        for samples in (10_000, 1_000_000)
    )
    report(
        "Peak memory of a million samples, GB",
        many / 1e9,
        "< 1",
        f"{many / few:.1f} times that of 10,000",
    )
