"""The slab of Truong et al. (2022), against separate finite-volume and FreeFem++ calculations."""

import pytest

from coverlife import load_case, run
from tests.helpers import at_mean, curve

MONTHS = [f"{value} degC" for value in (3, 4, 7, 11, 16, 20, 23, 23, 19, 14, 9, 5)]


@pytest.fixture(scope="module")
def slab():
    extra = {
        "strategies.every-15-50": {"kind": "preventive", "interval": "15 yr", "depth": "50 mm"},
        "strategies.every-18-60": {"kind": "preventive", "interval": "18 yr", "depth": "60 mm"},
    }
    return run(load_case("repair-depths", extra))


@pytest.mark.parametrize(
    ("strategy", "times"),
    [("corrective-50", [23.63, 39.61, 54.66, 69.23]), ("corrective-60", [23.63, 42.47, 60.47])],
)
def test_repair_times(slab, strategy, times):
    assert at_mean(slab, strategy)["repair_times_yr"] == pytest.approx(times, rel=0.005)


def test_repair_with_mortar():
    result = run(load_case("repair-depths", {"service_life": "120 yr"}))
    times = at_mean(result, "corrective-mortar")["repair_times_yr"]
    assert times == pytest.approx([23.63, 85.99], rel=0.005)


@pytest.mark.parametrize(
    ("strategy", "chloride"),
    [
        ("none", {10: 0.949, 20: 1.788, 40: 2.650, 70: 3.274}),
        ("every-18-50", {18: 1.655, 36: 2.010, 54: 2.176}),
        ("every-15-50", {15: 1.427, 30: 1.730, 45: 1.870, 60: 1.954}),
        ("every-18-60", {18: 1.655, 36: 1.859, 54: 1.947}),
        ("shallow", {20: 1.788, 22: 1.585, 30: 1.885, 40: 2.457, 50: 2.313, 70: 3.098}),
    ],
)
def test_chloride_at_the_steel(slab, strategy, chloride):
    found = curve(slab, strategy, "chloride_kg_m3", chloride)
    assert found == pytest.approx(list(chloride.values()), abs=0.02)


def test_build_up_and_seasons():
    changes = {"exposure.build_up": "10 yr", "exposure.temperature": MONTHS, "strategies": None}
    result = run(load_case("repair-depths", changes))
    assert at_mean(result)["initiation_yr"] == pytest.approx(32.68, rel=0.005)


def test_planned_probabilities(marine_slab):
    expected = {10: 0.385, 15: 0.513, 16: 0.028, 20: 0.263, 25: 0.456}
    expected |= {35: 0.458, 45: 0.463, 55: 0.467, 65: 0.469, 70: 0.274}
    found = curve(marine_slab, "planned", "p_exceeded", expected)
    assert found == pytest.approx(list(expected.values()), abs=0.01)
    deep = marine_slab.summary["strategies"]["planned-deep"]["sampled"]
    assert deep["peak_p_exceeded"] == pytest.approx(0.421, abs=0.01)


def test_initiation_without_repair(marine_slab):
    found = curve(marine_slab, "none", "p_initiated", [8, 70])
    assert found == pytest.approx([0.313, 0.819], abs=0.01)


def test_corrective_repairs(marine_slab):
    sampled = marine_slab.summary["strategies"]["corrective"]["sampled"]
    assert sampled["first_repair_conditional_mean_yr"] == pytest.approx(15.8, abs=0.7)
    assert sampled["first_repair_conditional_sd_yr"] == pytest.approx(14.5, abs=0.7)
    assert sampled["repairs_median"] == 5
    assert sampled["repairs_mean"] == pytest.approx(9.1, abs=0.3)
    assert sampled["p_no_repair"] == pytest.approx(0.18, abs=0.01)
