"""A sample with an overlay and patching, in samples with six repairs."""

from benchmarks.measuring import report, seconds
from coverlife import Case, load_case, run

SAMPLES = 50_000


def alone(example: str, strategy: str) -> Case:
    """Without a sounding survey, whose factor is found once and is no part of a sample."""
    case = load_case(example, {"sampling.samples": SAMPLES})
    tables = case.to_dict()
    surveyed = {"existing.damaged_share": None} if "existing" in tables else {}
    return case.with_values({"strategies": {strategy: tables["strategies"][strategy]}} | surveyed)


def main() -> None:
    deck, slab = alone("bridge-deck", "overlay"), alone("marine-slab", "planned")
    run(deck, samples=100)
    ours, usual = seconds(lambda: run(deck, jobs=1), lambda: run(slab, jobs=1))
    report("A sample with an overlay and patching over a planned one", ours / usual, "≤ 3")
