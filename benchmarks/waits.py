"""How long a user waits, beside the first release. Needs the repository's history."""

import io
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.measuring import RUNS, report, seconds

RELEASE = "bcc5deb"
ROOT = Path(__file__).parents[1]
COMMANDS = {
    "run marine-slab": "≥ 2",
    "run column-corner": "≥ 4",
    "run round-pier": "≥ 4",
    "plan marine-costs --max-probability 0.45": "≥ 3",
}
_WARM = """
import time, warnings, studies
warnings.simplefilter("ignore")
case, taken = studies.load_case("marine-slab", {changes}), []
for cover in range(40, 44):
    start = time.perf_counter()
    studies.run(case.with_values({{"member.cover.mean": f"{{cover}} mm"}})).curves
    taken.append(time.perf_counter() - start)
print(sum(taken[1:]) / 3)
"""
"""The mean time from a changed value to new curves, after a first run."""


def python(tree: Path, folder: Path, *arguments: str, **settings: str) -> bytes:
    """With bytecode kept, as in an installed package. Every release answers to `-m studies`."""
    environment = os.environ | {"PYTHONPATH": str(tree), "PYTHONDONTWRITEBYTECODE": ""} | settings
    command = [sys.executable, *arguments]
    return subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, check=True
    ).stdout


def commands(old: Path, folder: Path) -> None:
    for command, target in COMMANDS.items():
        works = (
            partial(python, tree, folder, "-m", "studies", *command.split(), "--out", out)
            for tree, out in ((old, f"old {command}"), (ROOT, f"new {command}"))
        )
        before, now = seconds(*works, wall=True)
        detail = f"{np.median(now):.1f} s against {np.median(before):.1f} s"
        report(f"Gain, {command}", before / now, target, detail)


def drafts(old: Path, folder: Path) -> None:
    draft = {"sampling.samples": 256, "solver.accuracy": "draft"}
    codes = ((old, _WARM.format(changes={})), (ROOT, _WARM.format(changes=draft)))
    before, now = np.transpose(
        [[float(python(tree, folder, "-c", code)) for tree, code in codes] for _ in range(RUNS)]
    )
    detail = f"{np.median(now):.3f} s against {np.median(before):.1f} s"
    report("The release's 10,000 samples over a draft of 256, warm", before / now, "≥ 20", detail)


def first_runs(old: Path, folder: Path) -> None:
    def first(tree: Path) -> None:
        arguments = ("-m", "studies", "run", "marine-slab", "--out", f"first {tree.name}")
        python(tree, folder, *arguments, NUMBA_CACHE_DIR=str(cache := folder / "compiled"))
        shutil.rmtree(cache)

    before, now = seconds(partial(first, old), partial(first, ROOT), wall=True)
    detail = f"{np.median(now):.1f} s against {np.median(before):.1f} s"
    report("Gain, a first run, which compiles", before / now, "> 1", detail)


def main() -> None:
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
    with tempfile.TemporaryDirectory() as temporary:
        old, folder = Path(temporary, RELEASE), Path(temporary)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(old, filter="data")
        for tree in (old, ROOT):  # so that both are compiled
            python(
                tree, folder, "-m", "studies", "run", "marine-slab", "--out", f"warm {tree.name}"
            )
        for part in (commands, drafts, first_runs):
            part(old, folder)
