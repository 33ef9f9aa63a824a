import numpy as np
import pytest
from scipy.special import erfcinv

from coverlife import load_case, run
from fem.ingress import Ingress
from repair.accuracy import first_resolution
from repair.history import SolverError, simulate
from studies.solving.draws import draw
from studies.solving.problems import problems
from tests.helpers import at_mean, curve, run_warned, simple_case, simple_solution

INITIATION = (20 / erfcinv(0.2)) ** 2 / 30


def test_a_repair_that_takes_all_the_chloride_starts_life_again():
    result = run(simple_case(strategies={"deep": {"kind": "corrective", "depth": "300 mm"}}))
    times = at_mean(result, "deep")["repair_times_yr"]
    assert times == pytest.approx(INITIATION * np.array([1, 2, 3]), rel=0.002)
    assert curve(result, "deep", "chloride_kg_m3", times) == pytest.approx(1.0)
    assert at_mean(result, "deep")["initiation_yr"] == times[0]


def test_a_row_at_a_repair_is_before_it_and_none_is_made_at_the_end():
    plan = {"kind": "preventive", "interval": "12.5 yr", "depth": "300 mm"}
    result = run(simple_case(strategies={"plan": plan}))
    assert at_mean(result, "plan")["repair_times_yr"] == [12.5, 25, 37.5]
    found = curve(result, "plan", "chloride_kg_m3", [12.5, 25, 26, 50])
    assert found == pytest.approx(simple_solution(np.array([12.5, 12.5, 1, 12.5])), abs=0.005)


def test_a_repair_short_of_the_steel_is_held_to_the_minimum_interval():
    plan = {"kind": "corrective", "depth": "2 mm", "min_interval": "5 yr"}
    summary = at_mean(
        run_warned(simple_case(strategies={"thin": plan}), "held back 6 of 7"), "thin"
    )
    assert summary["repair_times_yr"] == pytest.approx(INITIATION + 5 * np.arange(7), rel=0.002)
    assert summary["repairs_delayed"] == 6


def test_chloride_cast_in_above_the_threshold_is_repaired_at_once():
    case = simple_case(
        concrete__initial_chloride="2 kg/m3",
        strategies={"now": {"kind": "corrective", "depth": "400 mm"}},
    )
    summary = at_mean(run_warned(case, "already at the threshold"), "now")
    assert summary["initiation_yr"] == 0
    assert summary["repair_times_yr"][:2] == pytest.approx([0, INITIATION], rel=0.002)


def test_each_repair_may_have_its_own_depth():
    plan = {"kind": "preventive", "times": ["10 yr", "20 yr"], "depth": ["10 mm", "300 mm"]}
    result = run(simple_case(strategies={"plan": plan}))
    assert curve(result, "plan", "chloride_kg_m3", [35]) == pytest.approx(
        simple_solution(15), abs=0.005
    )
    assert at_mean(result, "plan")["removed_m3_per_m2"] == pytest.approx(0.31)


@pytest.fixture
def problem():
    case = load_case("marine-slab", {"sampling.samples": 40})
    return problems(case.checked, draw(case.checked.tables))["corrective"]


def test_a_sample_does_not_depend_on_its_neighbours(problem):
    resolution = first_resolution(problem, 0.003)
    together, alone = (
        simulate(problem, resolution),
        simulate(problem.only(np.array([27])), resolution),
    )
    assert np.array_equal(together.steel[27], alone.steel[0])


def test_a_failed_sample_is_solved_again_more_finely(problem, monkeypatch):
    resolution = first_resolution(problem, 0.003)
    finer, advance = simulate(problem, resolution.finer(2)), Ingress.advance

    def failing(self, *arguments):
        if self.size == 40 and self.time.max() > 0:
            self._samples["failed"][[3, 17]] = 1
        return advance(self, *arguments)

    monkeypatch.setattr(Ingress, "advance", failing)
    history = simulate(problem, resolution)
    assert np.flatnonzero(history.retried).tolist() == [3, 17]
    assert np.array_equal(history.steel[[3, 17]], finer.steel[[3, 17]])
    assert np.array_equal(history.repairs[[3, 17]], finer.repairs[[3, 17]])


def test_a_sample_that_never_converges_stops_the_run(problem):
    problem.member.concrete.diffusivity[5] = np.nan
    with pytest.raises(SolverError, match=r"1 sample\(s\) did not converge"):
        simulate(problem, first_resolution(problem, 0.003))
