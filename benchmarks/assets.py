"""A portfolio beside its options run apart; and how it grows with the number of assets."""

import warnings
from functools import partial

import pandas as pd

from benchmarks.measuring import RUNS, report, seconds
from benchmarks.memory import printed_and_peak
from coverlife import Case, load_case, portfolio, run
from sampling.driver import Driver
from studies.inputs import examples
from studies.inputs.assets import read_assets
from studies.inputs.case.dates import put_off
from studies.inputs.reading.opening import opened
from studies.solving.draws import draw
from studies.solving.outcomes import sample
from studies.solving.problems import problems

YEARS, GROWTH_YEARS, BUDGET = 10, 4, 300_000
TABLE = examples.path("harbour").with_suffix(".assets.csv")


def options(case: Case, table: object) -> list[Case]:
    """Each as a case of its own."""
    found = []
    for asset in read_assets(opened(table, *[None] * 5), case.checked, {}, lambda _: ()):
        own = case.with_values(asset.changes)
        for name, strategy in own.checked.tables.strategies.items():
            tables = (put_off(own.checked, name, k) for k in range(YEARS if strategy.works else 1))
            found += [own.with_values({"strategies": {name: one}}) for one in tables]
    return found


def sampled_alone(case: Case) -> None:
    """No more than a portfolio needs of it: nothing at mean values, and no story."""
    checked = case.checked
    sample(problems(checked, draw(checked.tables)), checked.tables.solver.accuracy.value, Driver(1))


def beside_runs(case: Case, table: object, budget: float) -> None:
    apart = options(case, table)
    run(apart[1])
    works = (
        lambda: portfolio(case, table, budget, YEARS, jobs=1),
        lambda: [run(one, jobs=1).summary for one in apart],
        lambda: list(map(sampled_alone, apart)),
    )
    whole, runs, sampling = seconds(*works)
    report("A portfolio over a run of each option", whole / runs, "≤ 0.5")
    report("A portfolio over only sampling each option", whole / sampling, "none")


def grown(times: int) -> float:
    """The seconds for the harbour so many times over. No two assets are alike, and the budget grows."""
    warnings.simplefilter("ignore")
    rows = [pd.read_csv(TABLE) for _ in range(times)]
    for number, own in enumerate(rows):
        own["Name"] += f" {number}"
        own["Area (m2)"] += 7 * number
        own["Age (yr)"] += number / 3
    portfolio("harbour", rows[0][:1], BUDGET, 1)
    study = partial(portfolio, "harbour", pd.concat(rows), BUDGET * times, GROWTH_YEARS)
    return seconds(study, runs=1, wall=True).item()


def growth() -> None:
    times, memory = [], []
    for _ in range(RUNS):
        codes = (f"from benchmarks.assets import grown; print(grown({n}))" for n in (1, 10))
        ((few,), small), ((many,), large) = map(printed_and_peak, codes)
        times.append(float(many) / float(few))
        memory.append(large / small)
    report("Time for 100 assets over 10", times, "≤ 12")
    report("Peak memory of 100 assets over 10", memory, "≈ 1")


def main() -> None:
    with warnings.catch_warnings(action="ignore"):
        beside_runs(load_case("harbour"), TABLE, BUDGET)
        growth()
