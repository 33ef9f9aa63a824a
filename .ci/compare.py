"""Run every example here and at another commit, and list the files of results that differ.

For a change that should move no number: `make compare REV=main`.
"""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from studies.inputs import examples

ROOT = Path(__file__).parents[1]
FURTHER = [
    ["surface", "wharf-panels"],
    ["reliability", "coastal-inspection", "--beta", "3.719"],
    ["plan", "marine-costs", "--max-probability", "0.45", "--samples", "1000"],
    ["sensitivity", "marine-slab", "--at", "20 yr", "--samples", "512"],
    ["sweep", "marine-costs", "--vary", "member.cover.mean=40 mm,50 mm", "--samples", "1000"],
    ["portfolio", "harbour", "--assets", "harbour.assets.csv", "--budget", "300k"],
    ["fit", "existing-deck.cores.csv", "--age", "22 yr"],
    ["cover", "existing-deck.cover.csv", "--minimum", "40 mm"],
]


def results(tree: Path, arguments: list[str], folder: Path) -> dict[str, bytes]:
    """Every release answers to `python -m studies`."""
    with tempfile.TemporaryDirectory() as out:
        subprocess.run(
            [sys.executable, "-m", "studies", *arguments, "--no-report", "--out", out],
            cwd=folder,
            env=os.environ | {"PYTHONPATH": str(tree)},
            capture_output=True,
        )
        return {file.name: file.read_bytes() for file in Path(out).glob("[!.]*")}


def main(revision: str) -> int:
    archive = subprocess.check_output(["git", "archive", revision], cwd=ROOT)
    differing = 0
    with tempfile.TemporaryDirectory() as temporary:
        other, folder = Path(temporary, "other"), Path(temporary, "work")
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(other, filter="data")
        for name in ("existing-deck", "harbour"):
            examples.write(name, folder)
        for arguments in [*(["run", name] for name in examples.names()), *FURTHER]:
            ours, theirs = (results(tree, arguments, folder) for tree in (ROOT, other))
            apart = sorted(name for name in ours | theirs if ours.get(name) != theirs.get(name))
            verdict = f"differs in {', '.join(apart)}" if apart else f"{len(ours)} files are equal"
            print(*arguments[:2], "-", verdict if ours and theirs else "failed", flush=True)
            differing += bool(apart or not ours)
    return 1 if differing else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
