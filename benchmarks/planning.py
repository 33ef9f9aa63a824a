"""The time of a plan, in runs of the strategy that it finds."""

from benchmarks.measuring import report, seconds
from coverlife import load_case, plan, run


def in_runs(limit: float) -> None:
    case = load_case("marine-costs", {"materials": None})
    alone = case.with_values(
        {"strategies": {"plan": plan(case, limit).summary["best"]["strategy"]}}
    )
    search, one = seconds(lambda: plan(case, limit, jobs=1), lambda: run(alone, jobs=1))
    report(f"A plan at P = {limit}, in runs", search / one, "≤ 300")


def main() -> None:
    in_runs(0.45)
    in_runs(0.30)
