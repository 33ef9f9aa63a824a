"""Prices, inspections and coatings, against calculations by hand."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

from coverlife import InputError, run
from tests.helpers import at_mean, curve, normal, simple_case, simple_solution

COSTS = {"currency": "EUR", "discount_rate": 0.04, "per_area": 100, "per_volume": 2000}
TWICE = {"kind": "preventive", "times": ["10 yr", "25 yr"], "depth": "60 mm"}


def test_present_value_volume_and_carbon():
    case = simple_case(costs=COSTS | {"carbon": "300 kg/m3"}, strategies={"twice": TWICE})
    found = at_mean(run(case), "twice")
    assert found["cost_per_m2"] == pytest.approx(220 * (0.675564 + 0.375117), rel=1e-6)
    assert found["removed_m3_per_m2"] == pytest.approx(0.12)
    assert found["carbon_kg_per_m2"] == pytest.approx(36)


def test_a_material_has_its_own_prices_and_us_units_convert():
    mortar = {"diffusivity": "10 mm2/yr", "per_volume": "3822.77429 EUR/yd3"}
    strategies = {"twice": TWICE | {"material": "mortar"}}
    case = simple_case(costs=COSTS, materials={"mortar": mortar}, strategies=strategies)
    cost = (100 + 5000 * 0.06) * (0.675564 + 0.375117)
    assert at_mean(run(case), "twice")["cost_per_m2"] == pytest.approx(cost, rel=1e-6)


def test_the_spread_of_cost_follows_the_cover():
    once = {"kind": "preventive", "times": ["10 yr"], "beyond_cover": "10 mm"}
    case = simple_case(costs=COSTS, strategies={"once": once}, member__cover=normal("40 mm", 0.1))
    found = run(case, samples=2000).summary["strategies"]["once"]["sampled"]
    assert found["cost_per_m2_mean"] == pytest.approx(200 * 0.675564, rel=1e-3)
    assert found["cost_per_m2_sd"] == pytest.approx(8 * 0.675564, rel=0.01)


def test_without_prices_there_is_no_cost():
    assert at_mean(run(simple_case(strategies={"twice": TWICE})), "twice")["cost_per_m2"] is None


def test_another_currency_is_refused():
    with pytest.raises(InputError, match="No rate of exchange"):
        simple_case(costs=COSTS | {"per_area": "100 USD/m2"})


def test_a_trigger_repairs_early_and_an_inspection_makes_it_wait():
    early = {"kind": "corrective", "depth": "60 mm", "trigger": 0.5}
    strategies = {"early": early, "inspected": early | {"inspection_interval": "4 yr"}}
    result = run(simple_case(strategies=strategies))
    reached = brentq(lambda time: simple_solution(time) - 0.5, 1, 50)
    assert at_mean(result, "early")["repair_times_yr"][0] == pytest.approx(reached, rel=2e-3)
    times = at_mean(result, "inspected")["repair_times_yr"]
    assert times[0] == 4 * np.ceil(reached / 4)
    assert all(time % 4 == 0 for time in times)


def test_a_coating_follows_duhamels_integral():
    coating = {"efficiency": 0.8, "life": "20 yr", "times": ["0 yr"], "per_area": 30}
    case = simple_case(costs=COSTS, strategies={"coated": {"kind": "none", "coating": coating}})
    result, times = run(case), [10, 20, 40]
    exact = [
        0.2 * simple_solution(t) + 0.04 * quad(simple_solution, max(t - 20, 0), t)[0] for t in times
    ]
    assert curve(result, "coated", "chloride_kg_m3", times) == pytest.approx(exact, abs=0.002)
    assert at_mean(result, "coated")["cost_per_m2"] == 30


SQUARE = {"shape": "rectangle", "width": "300 mm", "height": "300 mm", "cover": "50 mm"}
ROUND = {"shape": "circle", "diameter": "300 mm", "cover": "50 mm"}
OFF_CENTRE = {"patch_width": "100 mm", "patch_position": "70 mm"}


@pytest.mark.parametrize(
    ("member", "keys", "area_mm2", "exposed_mm", "repaired_mm"),
    [
        (SQUARE, {}, 300**2 - 150**2, 1200, 1200),
        (SQUARE | {"height": "500 mm"}, {}, 300 * 500 - 150 * 350, 1600, 1600),
        (SQUARE, {"faces": ["top", "left"]}, 300**2 - 225**2, 1200, 600),
        (SQUARE | {"exposed": ["top", "bottom"]}, {}, 2 * 300 * 75, 600, 600),
        (SQUARE, OFF_CENTRE, 4 * 100 * 75 - 55**2, 1200, 400),
        (ROUND, {}, np.pi * (150**2 - 75**2), np.pi * 300, np.pi * 300),
        (ROUND, {"patch_width": "100 mm"}, (150**2 - 75**2) / 3, np.pi * 300, 100),
    ],
)
def test_the_volume_of_a_section_is_the_true_one(member, keys, area_mm2, exposed_mm, repaired_mm):
    once = {"kind": "preventive", "times": ["0 yr"], "depth": "75 mm", **keys}
    case = simple_case(
        member=member,
        costs=COSTS | {"carbon": "350 kg/m3"},
        strategies={"s": once},
        solver__accuracy="draft",
    )
    found, volume = at_mean(run(case), "s"), area_mm2 / exposed_mm / 1000
    assert found["removed_m3_per_m2"] == pytest.approx(volume)
    assert found["carbon_kg_per_m2"] == pytest.approx(350 * volume)
    assert found["cost_per_m2"] == pytest.approx(100 * repaired_mm / exposed_mm + 2000 * volume)
