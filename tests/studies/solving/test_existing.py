"""Weather, a structure's past, and updating."""

import numpy as np
import pytest
from scipy import stats
from scipy.special import erfcinv

from coverlife import InputError, ResultWarning, load_case, plan, run
from tests.helpers import (
    at_mean,
    curve,
    lognormal,
    normal,
    run_warned,
    simple_case,
    simple_solution,
)

WARM = {"concrete__activation_energy": "50 kJ/mol", "concrete__reference_temperature": "20 degC"}
DEPTHS = np.array([0, 5, 10, 15, 20, 30, 40, 50, 65, 80])


def arrhenius(celsius):
    return np.exp(50e3 / 8.314462618 * (1 / 293.15 - 1 / (273.15 + celsius)))


def points(depths, values, unit="kg/m3"):
    return {"depths": [f"{d} mm" for d in depths], "chloride": [f"{v} {unit}" for v in values]}


@pytest.mark.parametrize("method", ["fem", "erfc"])
def test_the_factor_is_averaged_over_the_hours_and_the_stored_case_repeats(tmp_path, method):
    celsius = np.round(np.random.default_rng(1).normal(10, 12, (12, 200)), 1)
    rows = [f"{month + 1},{value}" for month, values in enumerate(celsius) for value in values]
    (weather := tmp_path / "weather.csv").write_text("\n".join(["Month,Temp (degC)", *rows]))
    result = run(simple_case(exposure__climate=str(weather), solver__method=method, **WARM))
    exact = simple_solution(30 * arrhenius(celsius).mean())
    assert curve(result, "none", "chloride_kg_m3", [30]) == pytest.approx(exact, abs=0.002)
    assert exact > 1.2 * simple_solution(30 * arrhenius(celsius.mean()))
    stored = result.save(tmp_path / "out", report=False) / "case.toml"
    weather.unlink()
    assert run(stored).summary == result.summary


@pytest.mark.parametrize("method", ["fem", "erfc"])
def test_warming_from_today(method):
    case = simple_case(
        exposure__temperature="10 degC",
        exposure__warming="8 °C/century",
        existing__age="5 yr",
        solver__method=method,
        **WARM,
    )
    years = 5 * arrhenius(10) + 50 * arrhenius(10 + 0.08 * (np.arange(5000) + 0.5) / 100).mean()
    assert curve(run(case), "none", "chloride_kg_m3", [50]) == pytest.approx(
        simple_solution(years), abs=0.002
    )


def test_an_existing_structure_is_a_new_one_seen_later():
    repair = {"kind": "preventive", "depth": "60 mm", "material": "mortar"}
    shared = {"exposure.build_up": "25 yr", "costs": {"discount_rate": 0.05, "per_area": 100}}
    new = load_case(
        "repair-depths", shared | {"strategies": {"one": repair | {"times": ["12 yr", "35 yr"]}}}
    )
    past = {"age": "20 yr", "repairs": [{"age": "12 yr", "depth": "60 mm", "material": "mortar"}]}
    old = new.with_values(
        {"existing": past, "service_life": "50 yr", "strategies.one.times": ["15 yr"]}
    )
    later, times = run(old), np.array([0, 5, 15, 30, 50])
    assert curve(later, "one", "chloride_kg_m3", times) == pytest.approx(
        curve(run(new), "one", "chloride_kg_m3", times + 20), abs=0.002
    )
    assert at_mean(later, "one")["cost_per_m2"] == pytest.approx(100 / 1.05**15)


@pytest.mark.parametrize(
    "member", [{"thickness": "500 mm"}, {"shape": "rectangle", "width": "1 m", "height": "1 m"}]
)
def test_a_measured_profile_takes_the_place_of_the_models(member):
    """The profile is that of ten years, in a structure that is three years old."""
    profile = points(DEPTHS, simple_solution(10, DEPTHS) / 4, "%binder")
    existing = {"age": "3 yr", "profile": profile}
    result = run(
        simple_case(
            existing=existing,
            member=member | {"cover": "40 mm"},
            concrete__binder_content="400 kg/m3",
        )
    )
    times = np.array([0, 2, 10, 40])
    exact = 5 * (1 - (1 - simple_solution(10 + times) / 5) ** (1 + ("shape" in member)))
    assert curve(result, "none", "chloride_kg_m3", times) == pytest.approx(exact, abs=0.01)


def test_the_remaining_life_and_a_plan_that_starts_today():
    start = (20 / erfcinv(0.2)) ** 2 / 30
    result = run(simple_case(existing__age="10 yr"))
    assert at_mean(result)["initiation_yr"] == pytest.approx(start - 10, rel=0.003)
    assert "remaining life until corrosion starts is 6.2 years" in repr(result)
    late = simple_case(existing__age="25 yr", service_life="10 yr")
    assert at_mean(run_warned(late, "already reached"))["initiation_yr"] == 0
    with pytest.warns(ResultWarning):
        assert plan(late, 0.1).summary["best"]["times_yr"] == [0]


@pytest.mark.parametrize(("error", "method"), [(0.3, "fem"), (0.003, "erfc")])
def test_updating_matches_the_conjugate_normal(error, method):
    """Chloride is linear in the surface value, so a normal prior gives a normal posterior."""
    depths, values = np.array([10, 20, 30]), np.array([4.2, 2.4, 1.35])
    shares = simple_solution(10, depths) / 5
    precision = 1 / 1.0**2 + shares @ shares / error**2
    mean, sd = (5 + shares @ values / error**2) / precision, precision**-0.5
    core = {
        "kind": "core",
        "age": "10 yr",
        "error": f"{error} kg/m3",
        "profile": points(depths, values),
    }
    case = simple_case(
        exposure__surface_chloride=normal("5 kg/m3", 0.2),
        observations=[core],
        solver={"method": method, "accuracy": 0.0003},
    )
    result = run(case) if error > 0.1 else run_warned(case, "miss the cores")
    (found,) = result.summary["updating"]["inputs"]
    assert (found["mean_after"], found["sd_after"]) == pytest.approx((mean, sd), abs=0.05 * sd)
    exact = stats.norm.sf(5 / simple_solution(np.array([13, 14])), mean, sd)
    assert curve(result, "none", "p_initiated", [13, 14]) == pytest.approx(exact, abs=0.02)
    assert "updating" in result.figures


@pytest.mark.parametrize(("seen", "certainty"), [(False, 1.0), (True, 1.0), (False, 0.8)])
def test_corrosion_seen_or_not_seen(seen, certainty):
    look = {"kind": "corrosion", "age": "15 yr", "seen": seen, "certainty": certainty}
    case = simple_case(
        steel__threshold=normal("1 kg/m3", 0.2), observations=[look], solver__accuracy=0.0003
    )
    times = np.array([12, 15, 20])
    before = stats.norm.cdf(simple_solution(times), 1, 0.2)
    if_started = certainty if seen else 1 - certainty
    weighted = if_started * np.minimum(before, before[1]) + (1 - if_started) * np.maximum(
        before - before[1], 0
    )
    exact = weighted / (if_started * before[1] + (1 - if_started) * (1 - before[1]))
    assert curve(run(case), "none", "p_initiated", times) == pytest.approx(exact, abs=0.02)


def test_a_few_samples_with_all_the_weight_are_no_answer():
    look = {"kind": "corrosion", "age": "2 yr", "seen": True}
    case = simple_case(
        exposure__surface_chloride=lognormal("5 kg/m3", 0.2),
        observations=[look],
        solver__method="erfc",
    )
    with pytest.raises(InputError, match="effective sample size"):
        run(case)


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"exposure__climate": "nowhere.epw"}, "exposure.climate: .*nowhere.epw cannot be read"),
        ({"exposure__warming": "2 K/century"}, "needs a temperature"),
        (
            {"existing": {"age": "9 yr", "repairs": [{"age": "12 yr", "depth": "5 cm"}]}},
            "before existing.age",
        ),
        ({"existing": {"age": "9 yr", "profile": points([5, 9], [1])}}, "lists of one length"),
        (
            {"existing": {"age": "9 yr", "profile": points([5, 9, 20], [3, 2, 1], "ppm")}},
            "needs concrete.density",
        ),
        ({"observations": [{"kind": "core", "age": "9 yr"}]}, "observations.1.error: missing"),
        ({"include": ["nowhere.toml"]}, "cannot be read"),
    ],
)
def test_faults(changes, said):
    with pytest.raises(InputError, match=said):
        simple_case(**changes)
