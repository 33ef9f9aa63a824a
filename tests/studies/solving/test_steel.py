"""The bar has a back."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import erf
from scipy.stats import lognorm

from coverlife import load_case, run, surface
from tests.helpers import at_mean, curve, lognormal, run_warned, simple_case, simple_solution
from tests.repair.test_damage import CAPACITY, CORROSION, RATE, START, damage

pytestmark = pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")

WIDE = {
    "shape": "rectangle",
    "width": "1 m",
    "height": "500 mm",
    "cover": "40 mm",
    "exposed": "top",
}


def after_the_cut(depth, cut, years):
    """Exact, in mm: the salt of 30 years behind the cut spreads, and new salt comes in."""

    def spread(source):
        near, far = ((depth - sign * source) ** 2 / (120 * years) for sign in (1, -1))
        return simple_solution(30, source) * (np.exp(-near) - np.exp(-far))

    old = quad(spread, cut, 250, points=[cut + 5, cut + 30])[0] / np.sqrt(120 * np.pi * years)
    return old + simple_solution(years, depth)


def cut_today(beyond, **changes):
    repair = {"kind": "preventive", "times": ["0 yr"], "beyond_cover": f"{beyond} mm"}
    return simple_case(
        **{"existing__age": "30 yr", "steel__diameter": "16 mm", "strategies__s": repair} | changes
    )


@pytest.mark.parametrize(
    ("changes", "back"),
    [
        ({}, 56),
        ({"member": WIDE}, 56),
        ({"member": WIDE, "steel__spacing": "500 mm"}, 56),
        ({"corrosion": CORROSION, "capacity": CAPACITY}, 66),
        ({"corrosion": CORROSION, "capacity": CAPACITY, "member": WIDE}, 66),
        (
            {"corrosion": CORROSION, "capacity": CAPACITY, "member": WIDE, "steel__spacing": "1 m"},
            66,
        ),
    ],
    ids=["slab", "section", "bars", "stirrups", "stirrups in a section", "stirrups and bars"],
)
def test_the_steels_chloride_is_the_highest_down_to_its_back(changes, back):
    times = [1, 2, 5]
    exact = [max(after_the_cut(x, 52, t) for x in np.linspace(40, back, 27)) for t in times]
    result = run(cut_today(12, service_life="5 yr", **changes))
    assert curve(result, "s", "chloride_kg_m3", times) == pytest.approx(exact, abs=0.015)


@pytest.mark.parametrize(
    ("beyond", "changes", "stops"),
    [
        (3, {}, False),
        (20, {}, True),
        (20, {"capacity": CAPACITY}, False),
        (30, {"capacity": CAPACITY}, True),
    ],
)
def test_only_a_cut_past_the_back_stops_corrosion(beyond, changes, stops):
    result = run(cut_today(beyond, corrosion=CORROSION, service_life="5 yr", **changes))
    (lost,) = damage(result, "s", "at_mean_section_loss_share", [5])
    assert lost == pytest.approx(RATE * (30 + 5 * (not stops) - START) / (64 * np.pi), rel=0.005)
    assert any("ends within the steel" in text for text in result.warnings) != stops


def test_the_peak_risk_sees_the_salt_just_after_a_cut_today():
    case = cut_today(3, steel__threshold=lognormal("1.3 kg/m3", 0.2))
    found = run_warned(case.with_values({"service_life": "5 yr"}), "ends within", samples=2000)
    exact = lognorm.cdf(simple_solution(30, 43), np.sqrt(np.log(1.04)), scale=1.3 / 1.04**0.5)
    assert found.summary["strategies"]["s"]["sampled"]["peak_p_exceeded"] == pytest.approx(
        exact, abs=0.01
    )


@pytest.mark.parametrize("method", ["fem", "erfc"])
def test_chloride_that_leaches_out_is_highest_at_the_back(method):
    case = simple_case(
        concrete__initial_chloride="0.9 kg/m3",
        exposure__surface_chloride="0 kg/m3",
        steel__diameter="20 mm",
        solver__method=method,
    )
    assert curve(run(case), "none", "chloride_kg_m3", [50]) == pytest.approx(
        0.9 * erf(60 / 2 / np.sqrt(30 * 50)), abs=0.002
    )


@pytest.mark.parametrize(
    "member",
    [
        {"thickness": "100 mm", "exposed": "both"},
        {"shape": "circle", "diameter": "100 mm"},
        {"shape": "rectangle", "width": "100 mm", "height": "100 mm"},
    ],
)
def test_a_bar_past_the_middle_leaves_the_member_as_it_is(member):
    thin = simple_case(member=member | {"cover": "40 mm"})
    with_bar = run(thin.with_values({"steel.diameter": "25 mm"}))
    assert at_mean(with_bar)["initiation_yr"] == pytest.approx(
        at_mean(run(thin))["initiation_yr"], rel=0.005
    )


@pytest.mark.parametrize("method", ["erfc", "fem"])
def test_on_a_surface_a_cut_short_of_the_back_leaves_the_steel_corroding(method):
    care = "surface.maintenance"
    short = {"work": "rebuild", "beyond_cover": "3 mm", "fee": 1}
    changes = {
        f"{care}.restorations": dict.fromkeys("ABCD", short),
        f"{care}.options": {"all": [{"time": "25 yr", "grades": list("ABCD")}], "none": []},
        "surface.cells": 4,
        "member.thickness": "600 mm",
        "solver.method": method,
    }
    table = surface(load_case("wharf-panels", changes), samples=6).tables["options"]
    share = table.set_index(["option", "time_yr"]).corroded_share
    assert share["none", 26] >= share["all", 26] - 0.03
    assert share["all", 26] >= share["none", 25] > 0.3
