"""The time of a plan, in runs of the strategy that it finds."""

from benchmarks.measuring import report, seconds
from coverlife import load_case, plan, run


def in_runs(limit: float) -> None:
    case, found = load_case("marine-costs", {"materials": None}), []
    (search,) = seconds(lambda: found.append(plan(case, limit, jobs=1)), repeats=1)
    alone = case.with_values({"strategies": {"plan": found[0].summary["best"]["strategy"]}})
    (one,) = seconds(lambda: run(alone, jobs=1))
    report(f"A plan at P = {limit}, in runs", search / one, "≤ 300", f"{search:.0f} s")


def main() -> None:
    in_runs(0.45)
    in_runs(0.30)
