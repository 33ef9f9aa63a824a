"""What the default resolution promises, held against solutions eight times as fine."""

import numpy as np
import pytest

from coverlife import load_case, run
from fem.arrays import arrays_in
from repair.accuracy import for_samples
from repair.history import simulate
from studies.solving.draws import Draws, draw
from studies.solving.problems import problems
from tests.helpers import at_mean, curve, lognormal, normal, simple_case, simple_solution


@pytest.mark.parametrize("strategy", ["none", "planned", "planned-deep"])
def test_every_sample_of_the_marine_slab(strategy):
    case = load_case("marine-slab")
    problem = problems(case.checked, draw(case.checked.tables))[strategy]
    accuracy = for_samples(problem, 0.003)
    found = simulate(problem, accuracy.resolution)
    surface = problem.member.exposure.surface_chloride

    # All are screened at twice the resolution; the worst and the extremes are then converged.
    finer = simulate(problem, accuracy.resolution.finer(2))
    screened = 4 / 3 * abs(found.steel - finer.steel).max(axis=(1, 2)) / surface
    extremes = [np.argsort(values)[[0, 1, -2, -1]] for values in arrays_in(problem.member)]
    hard = np.union1d(np.argsort(screened)[-100:], extremes)
    converged = simulate(problem.only(hard), accuracy.resolution.finer(8))
    error = (abs(found.steel[hard] - converged.steel).max(axis=(1, 2)) / surface[hard]).max()
    assert max(error, screened.max()) < 0.003
    assert accuracy.chloride_error == pytest.approx(error, rel=0.3)


def test_repair_times_at_mean_values(marine_slab):
    problem = problems(load_case("marine-slab").checked, Draws())["corrective"]
    converged = simulate(problem, for_samples(problem, 0.003).resolution.finer(24))
    found = at_mean(marine_slab, "corrective")["repair_times_yr"]
    assert found == pytest.approx(converged.repair_times[0], rel=0.005)


@pytest.mark.parametrize("target", [0.01, 0.003, 0.0005])
def test_the_estimate_is_the_true_error(target):
    case = simple_case(member__cover=lognormal("40 mm", 0.2), sampling__samples=30)
    problem = problems(case.checked, draw(case.checked.tables))["none"]
    accuracy = for_samples(problem, target)
    exact = simple_solution(problem.times, 1000 * problem.member.shape.cover[:, None])
    error = abs(simulate(problem, accuracy.resolution).steel[:, 0] - exact).max() / 5
    assert error < target
    assert accuracy.chloride_error == pytest.approx(error, rel=0.25)


def test_a_sharp_front_is_refined():
    case = simple_case(
        member__cover=lognormal("15 mm", 0.2),
        concrete__binding={"isotherm": "langmuir", "alpha": 30, "beta": "20 m3/kg"},
        concrete__water_content=0.1,
        sampling__samples=30,
    )
    sampled = run(case).summary["strategies"]["none"]["sampled"]
    assert sampled["refinement"] > 1
    assert sampled["chloride_error_share"] <= 0.003


@pytest.mark.parametrize("threshold", [0.02, 0.005])
def test_the_probability_holds_when_the_threshold_is_low(threshold):
    """Against the closed form on the same draws."""
    case = simple_case(
        member__cover=normal("75 mm", 1 / 15),
        steel__threshold=lognormal(f"{threshold} kg/m3", 0.2),
        exposure__surface_chloride=lognormal("1 kg/m3", 0.2),
        concrete__diffusivity=lognormal("4.73 mm2/yr", 0.2),
        service_life="75 yr",
    )
    found, exact = (
        curve(run(case.with_values({"solver.method": method})), "none", "p_initiated", [60, 75])
        for method in ("fem", "erfc")
    )
    assert found == pytest.approx(exact, rel=0.03, abs=0.001)


def test_every_sample_of_a_corner_whose_steps_alone_were_shortened():
    case = load_case("column-corner", {"sampling.samples": 64})
    problem = problems(case.checked, draw(case.checked.tables))["planned"]
    accuracy = for_samples(problem, 0.003)
    assert accuracy.resolution.in_time > 1
    found, converged = (simulate(problem, accuracy.resolution.finer(k)) for k in (1, 3))
    error = 9 / 8 * abs(found.steel - converged.steel).max() / 6
    assert error < 0.003
    assert accuracy.chloride_error == pytest.approx(error, rel=0.3)
