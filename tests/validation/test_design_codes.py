"""Life-365, fib 34, FORM and SORM, and the papers of Li and of Djeddi."""

import numpy as np
import pytest

from coverlife import load_case, reliability, run
from fem.laws import GAS_CONSTANT, amey_factor
from tests.helpers import YEAR, at_mean, curve, lognormal

ALONE = {"strategies": {}}


@pytest.mark.parametrize(
    ("changes", "diffusivity", "exponent", "saved_run", "independent"),
    [
        ({"member": {"thickness": "211.6 mm", "cover": "63.5 mm"}}, 8.87156e-12, 0.2, 10.17, 10.25),
        (
            {
                "preset": {
                    "model": "life-365",
                    "water_cement": 0.31,
                    "fly_ash": 0.16,
                    "silica_fume": 0.06,
                },
                "member.thickness": "200 mm",
                "exposure.surface_chloride": "1 %concrete",
                "exposure.build_up": "10 yr",
            },
            1.79493e-12,
            0.328,
            72.5,
            74.19,
        ),
    ],
)
def test_life_365(changes, diffusivity, exponent, saved_run, independent):
    case = load_case("life-365-mixes", changes | ALONE)
    concrete = case.checked.tables.concrete
    assert concrete.diffusivity.value / YEAR / diffusivity == pytest.approx(1, rel=1e-5)
    assert concrete.aging_exponent.value == pytest.approx(exponent)
    assert at_mean(run(case))["initiation_yr"] == pytest.approx(saved_run, rel=0.03)
    at_20_degrees = run(
        case.with_values({"concrete.reference_temperature": "20 degC"})
    )  # not 293 K
    assert at_mean(at_20_degrees)["initiation_yr"] == pytest.approx(independent, rel=0.005)


@pytest.mark.parametrize("method", ["erfc", "fem"])
def test_fib_34(method):
    changes = {"preset.zone": None, "exposure.temperature": "283 K", "solver.method": method}
    result = run(load_case("fib-design", changes | ALONE), samples=100_000)
    found, independent = (
        curve(result, "none", "p_initiated", [10, 25, 50, 100]),
        np.array([0.0006, 0.0092, 0.0320, 0.0735]),
    )
    assert (abs(found - independent) < 3 * np.sqrt(independent / 100_000)).all()


@pytest.mark.parametrize(
    ("distance", "betas", "years"),
    [("50 m", (2.506, 2.555, 2.56), 0.412), ("5 m", (1.546, 1.589, 1.60), 0.217)],
)
def test_form_sorm_and_djeddis_time_to_inspect(distance, betas, years):
    case = load_case("coastal-inspection", ALONE | {"preset.distance": distance})
    for method, beta, allowed in zip(
        ("form", "sorm", "importance"), betas, (0.001, 0.002, 0.02), strict=True
    ):
        found = reliability(case, method=method, at="1 yr").summary["strategies"]["none"]
        assert found["beta"] == pytest.approx(beta, abs=allowed)
    found = reliability(case, beta=3.719).summary["strategies"]["none"]
    assert found["time_yr"] == pytest.approx(years, abs=0.001)


def test_lis_temperature_factor_and_box_girder():
    assert amey_factor(275.0, 3739 * GAS_CONSTANT, 293.0) == pytest.approx(0.407, abs=0.001)
    check = run("jiaozhou-bay", mean=True).summary["strategies"]["box-girder"]["design_check"]
    assert check["life_yr"] == pytest.approx(22_000, rel=0.02)
    assert check["peak_chloride_kg_m3"] / 480 * 100 == pytest.approx(0.0346, rel=0.005)
    assert check["passes"]


@pytest.mark.slow
def test_importance_sampling_agrees_with_a_large_plain_sample():
    changes = {
        "member.cover": lognormal("62 mm", 0.12),
        "exposure.surface_chloride": lognormal("4 kg/m3", 0.25),
        "service_life": "22 yr",
        "strategies": {"one": {"kind": "preventive", "times": ["11 yr"], "beyond_cover": "5 mm"}},
        "sampling.correlations": [["member.cover", "concrete.diffusivity", -0.3]],
        "solver.accuracy": "fine",
    }
    case = load_case("marine-slab", changes | {"steel.threshold": lognormal("0.8 %binder", 0.15)})
    found = reliability(case, method="importance").summary["strategies"]["one"]
    plain = run(case, samples=2_000_000).summary["strategies"]["one"]["sampled"]
    assert 3e-5 < found["probability"] < 3e-4
    assert found["probability_cov"] <= 0.05
    assert found["solves"] <= 10_000
    assert found["probability_low"] < plain["p_initiated_high"]
    assert plain["p_initiated_low"] < found["probability_high"]
