"""Problems that are solved together, beside each solved alone."""

from dataclasses import replace

import numpy as np
import pytest

from coverlife import load_case
from repair.accuracy import for_samples
from repair.cost import PARTS, bill, paid_by_year
from repair.history import share_a_start, simulate, simulate_together
from repair.life import Life
from studies.inputs.case.dates import put_off
from studies.solving.draws import Draws, draw
from studies.solving.problems import problems
from tests.helpers import INITIATION, simple_case, simple_solution, with_works, work
from tests.studies.random_cases import random_case


def later(case, delays, samples=0):
    """The strategy "s", put off by each of these years."""
    whole = case.checked
    cases = (whole.with_values({"strategies.s": put_off(whole, "s", d)}) for d in delays)
    return [
        problems(one, draw(one.tables, samples) if samples else Draws(), ["s"])["s"]
        for one in (case.variant("s") for case in cases)
    ]


def together(posed, finer=1):
    resolution = for_samples(posed[0], 0.003).resolution.finer(finer)
    return list(simulate_together(posed, resolution)), resolution


@pytest.mark.parametrize("do", [{"do": "rebuild", "depth": "300 mm"}, {"do": "replace"}])
def test_each_has_the_years_before_its_work_and_then_starts_again(do):
    delays = (0, 1, 7, 18)
    posed = later(with_works({"at": "2 yr", **do}), delays)
    for delay, problem, history in zip(delays, posed, together(posed)[0], strict=True):
        at, times = 2 + delay, problem.times
        expected = simple_solution(np.where(times > at, times - at, times))
        assert history.steel[0, 0] == pytest.approx(expected, abs=0.015)
        assert history.repair_times[0].tolist() == [at]
        first = INITIATION + at * (at < INITIATION)
        assert history.initiation[0] == pytest.approx(first, rel=0.01)


def test_the_past_is_lived_once(monkeypatch):
    posed = later(with_works(work("rebuild", 0, depth="60 mm"), existing={"age": "9 yr"}), range(5))
    resolution, lived, live = together(posed)[1], [], Life._live_the_past
    monkeypatch.setattr(Life, "_live_the_past", lambda *given: lived.append(live(*given)))
    assert len(list(simulate_together(posed, resolution))) == 5
    assert len(lived) == 1


def test_a_repair_that_is_due_at_a_parting_gives_way_to_the_work_and_is_not_lost_to_the_others():
    """The steel passes its threshold in year 16.2, which is seen in year 17."""
    strategy = {"kind": "corrective", "depth": "300 mm", "inspection_interval": "1 yr"}
    strategy["works"] = [work("rebuild", 16, depth="300 mm")]
    found, _ = together(later(simple_case(strategies={"s": strategy}), (0, 1, 2)))
    assert [one.repair_times[0].tolist() for one in found] == [[16, 33], [17, 34], [17, 18, 35]]


def test_a_work_that_falls_out_of_the_service_life_changes_the_start():
    coat = work("coat", 47, efficiency=0.5, life="5 yr")
    first, second, third = later(with_works(work("rebuild", 1, depth="9 mm"), coat), (0, 2, 3))
    assert share_a_start(first, second)
    assert not share_a_start(first, third)
    thicker = replace(second.member, shape=replace(second.member.shape, cover=0.041))
    assert not share_a_start(first, replace(second, member=thicker))


def test_payments_fall_in_the_year_in_which_they_are_made():
    """Corrosion starts after 16.2 years, and again 16.2 years later."""
    protect = work("protect", 2.5, life="3 yr", per_area=40, per_year=7)
    strategy = {"kind": "corrective", "depth": "300 mm", "works": [protect]}
    (problem,) = later(simple_case(strategies={"s": strategy}, costs={"per_area": 100}), [0])
    paid = paid_by_year(problem, together([problem])[0][0], 20)[PARTS.index("works")]
    assert {year: paid[year] for year in np.flatnonzero(paid)} == {2: 47, 3: 7, 4: 7, 16: 100}


@pytest.mark.parametrize(
    "seed", [*range(12), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(12, 48))]
)
def test_on_random_cases_they_differ_by_less_than_the_solvers_error(seed):
    names, document, changes = random_case(seed)
    flat = not names & {"section", "patch"}
    changes |= {"costs": {"discount_rate": 0.03, "per_area": 150}, "sampling.samples": 500}
    posed = later(load_case(document, changes), (0, 1, 4), 200 if flat else 8)
    posed = [one for one in posed if share_a_start(posed[0], one)]
    found, resolution = together(posed, 2 if flat else 1)
    for problem, ours in zip(posed, found, strict=True):
        alone = simulate(problem, resolution)
        gaps = abs(ours.steel - alone.steel).max(axis=(1, 2)) / alone.highest
        assert not np.isnan(gaps).any()
        assert np.quantile(gaps, 0.8) < (0.003 if flat else 0.01)
        assert np.median(abs(ours.carbonation - alone.carbonation).sum(axis=(1, 2))) < 0.01
        costs = (bill(problem, history).cost.mean() for history in (ours, alone))
        assert next(costs) == pytest.approx(next(costs), rel=0.01)
