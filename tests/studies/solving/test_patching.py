"""Damage and patching. A patch 300 mm deep makes `simple_case` new, so each cycle is the first."""

import numpy as np
import pytest
from scipy.special import erfcinv, ndtr, ndtri

from coverlife import InputError, load_case, reliability, run, sensitivity, sweep
from tests.helpers import (
    INITIATION,
    at_mean,
    curve,
    deck,
    lognormal,
    run_warned,
    sampled,
    with_works,
    work,
)

pytestmark = pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")

PATCHED = {"corrosion__propagation": "6 yr", "patching__beyond_cover": "300 mm"}
CYCLE = INITIATION + 6
SCATTER = {"concrete__diffusivity": lognormal("30 mm2/yr", 0.4)}
FINE = {"solver__accuracy": "fine"}
SIGMA = np.sqrt(np.log(1.16))


def patches(*works, **changes):
    return at_mean(run(with_works(*works, **PATCHED | changes)), "s")["patch_times_yr"]


def started_by(time, initiation=INITIATION):
    """With `SCATTER`, the time of initiation is lognormal."""
    return ndtr((np.log(time / initiation) - SIGMA**2 / 2) / SIGMA)


def test_a_damaged_spot_is_patched_and_lives_on():
    found = at_mean(run(with_works(**PATCHED)), "s")
    assert found["patch_times_yr"] == pytest.approx([CYCLE, 2 * CYCLE], rel=0.002)
    assert (found["damage_yr"], found["repairs"]) == (found["patch_times_yr"][0], 0)
    assert found["corroding_years"] == pytest.approx(12)
    assert found["life_after_work_yr"] is None


def test_a_patch_is_made_again_at_its_life_unless_a_work_has_passed_the_bar():
    life = {"patching__life": "10 yr"}
    assert patches(**life) == pytest.approx(CYCLE + np.array([0, 10, 20]), rel=0.002)
    assert patches(work("rebuild", 30, beyond_cover="300 mm"), **life) == pytest.approx(
        [CYCLE], 0.002
    )
    assert len(patches(work("rebuild", 30, depth="20 mm"), **life)) == 3


def test_old_damage_is_patched_today_unless_a_work_of_today_passes_the_bar():
    old = {"existing__age": "30 yr", "service_life": "10 yr"}
    assert patches(**old) == patches(work("rebuild", 0, depth="20 mm"), **old) == [0]
    assert patches(work("protect", 0, life="20 yr"), **old) == [0]
    assert patches(work("extract", 0, efficiency=1), **old) == [0]
    for cure in (work("rebuild", 0, beyond_cover="300 mm"), work("replace", 0)):
        assert patches(cure, **old) == []
        unpatched = run(with_works(cure, corrosion__propagation="6 yr", **old))
        assert at_mean(unpatched, "s")["damage_yr"] is None


def test_a_patch_is_filled_to_the_present_surface():
    cycle = INITIATION * (50 / 40) ** 2 + 6
    case = with_works(work("overlay", 0, add="10 mm"), service_life="70 yr", **PATCHED)
    found = at_mean(run(case), "s")
    assert found["patch_times_yr"] == pytest.approx([cycle, 2 * cycle], rel=0.002)
    assert found["removed_m3_per_m2"] == pytest.approx(2 * 0.35)


def test_a_patch_that_stops_short_of_the_back_is_soon_damaged_again():
    case = with_works(**PATCHED | {"patching__beyond_cover": "5 mm"}, steel__diameter="20 mm")
    found = at_mean(run_warned(case, "stops short of the back"), "s")
    assert found["patch_times_yr"] == pytest.approx(CYCLE + 6 * np.arange(5), rel=0.002)
    assert found["corroding_years"] == pytest.approx(50 - INITIATION, rel=0.002)


def test_a_spot_that_is_always_damaged_is_patched_four_times_a_year():
    salty = {"materials": {"salty": {"diffusivity": "30 mm2/yr", "initial_chloride": "2 kg/m3"}}}
    changes = {
        "patching__material": "salty",
        "corrosion__propagation": "0 yr",
        "service_life": "20 yr",
    }
    assert np.diff(patches(**salty, **changes)) == pytest.approx(0.25)


def test_with_a_current_a_spot_is_damaged_at_the_crack_limit_or_sooner():
    rusting = {"steel__diameter": "16 mm", "corrosion__current": "2 uA/cm2"}
    cracked = run(with_works(**rusting)).summary["strategies"]["s"]["limit_states"]["cracking"]
    first = cracked["at_mean_yr"]
    assert at_mean(run(with_works(**rusting)), "s")["damage_yr"] == pytest.approx(first, rel=1e-5)
    assert patches(**rusting, corrosion__propagation="100 yr")[0] == pytest.approx(first, rel=0.001)
    assert patches(**rusting, corrosion__propagation="1 yr")[0] == pytest.approx(
        INITIATION + 1, 0.002
    )


def test_a_corrective_repair_at_the_crack_limit_spares_the_patch():
    strategy = {"kind": "corrective", "crack_width": "0.3 mm", "beyond_cover": "300 mm"}
    rusting = {"steel__diameter": "16 mm", "corrosion": {"current": "2 uA/cm2"}}
    case = with_works(strategies={"s": strategy}, patching__beyond_cover="300 mm", **rusting)
    found = at_mean(run(case), "s")
    assert found["repairs"] >= 1
    assert (found["patch_times_yr"], found["damage_yr"]) == ([], None)


@pytest.mark.parametrize("method", ["fem", "erfc"])
def test_the_shares_are_those_of_a_lognormal_time(method):
    case = with_works(corrosion__propagation="6 yr", solver__method=method, **SCATTER | FINE)
    result, times = run(case, samples=4000), np.array([10, 20, 35])
    assert curve(result, "s", "p_damaged", times) == pytest.approx(started_by(times - 6), abs=0.004)
    assert curve(result, "s", "p_corroding", times) == pytest.approx(started_by(times), abs=0.004)
    years = np.trapezoid(started_by(np.linspace(1e-6, 50, 5001)), dx=0.01)
    assert sampled(result)["corroding_years_mean"] == pytest.approx(years, rel=0.003)


def test_patching_a_section():
    column = {"shape": "circle", "diameter": "400 mm", "cover": "40 mm"}
    case = with_works(**PATCHED | {"patching__beyond_cover": "150 mm"}, member=column)
    found = at_mean(run(case), "s")
    cycle = found["initiation_yr"] + 6
    assert found["patch_times_yr"] == pytest.approx([cycle, 2 * cycle], rel=0.005)


@pytest.mark.parametrize("share", [0.05, 0.6])
def test_a_sounding_survey_sets_the_threshold(share):
    """Damaged today are the spots that started in their first 14 years."""
    case = with_works(**PATCHED | SCATTER | FINE, existing={"age": "20 yr", "damaged_share": share})
    result = run(case, samples=4000)
    initiation = 14 / np.exp(SIGMA * ndtri(share) + SIGMA**2 / 2)
    factor = result.summary["sounding_factor"]
    assert (20 / erfcinv(factor / 5)) ** 2 / 30 == pytest.approx(initiation, rel=0.01)
    assert curve(result, "s", "p_damaged", [0]) == pytest.approx(share, abs=0.001)
    assert f"taken {factor:.2f} times" in repr(result)
    started = started_by(25, initiation)
    found = reliability(case, at="5 yr").summary["strategies"]["s"]
    assert found["probability"] == pytest.approx(started, abs=0.01)
    found = sensitivity(case, at="5 yr", samples=1024).summary["strategies"]["s"]
    assert found["p_initiated"] == pytest.approx(started, abs=0.02)


def test_a_survey_that_the_inputs_contradict_is_warned_of_or_refused():
    far = with_works(**PATCHED, **SCATTER, existing={"age": "40 yr", "damaged_share": 0.01})
    run_warned(far, "outside the usual 0.5 to 2", samples=1000)
    for changes, said in (
        ({"existing.age": "5 yr"}, "no threshold gives it"),
        ({"concrete.diffusivity": "30 mm2/yr"}, "no scatter"),
        ({"sampling.samples": 100}, "at least 1,000"),
    ):
        with pytest.raises(InputError, match=f"existing.damaged_share.*{said}"):
            run(far.with_values(changes))


def test_life_365_fills_in_its_propagation_only_beside_patching():
    document = {"service_life": "50 yr", "member": {"thickness": "500 mm", "cover": "40 mm"}}
    document["preset"] = {"model": "life-365", "water_cement": 0.4, "zone": "tidal"}
    assert at_mean(run(document))["damage_yr"] is None
    found = at_mean(run(load_case(document, {"patching.beyond_cover": "30 mm"})))
    assert found["damage_yr"] == pytest.approx(found["initiation_yr"] + 6)


def test_reliability_takes_patching_only_where_no_patch_changes_the_answer():
    case = deck(sampling__samples=4000)
    with pytest.raises(InputError, match=r"patching: .*--set patching="):
        reliability(case, criterion="p_exceeded")
    name = "overlay-later"
    found = reliability(case, strategies=[name], method="importance").summary["strategies"][name]
    assert found["probability"] == pytest.approx(sampled(run(case), name)["p_initiated"], abs=0.03)


def test_a_sweep_fits_the_survey_at_each_point_and_says_so():
    case = with_works(**PATCHED, **SCATTER, existing={"age": "20 yr", "damaged_share": 0.2})
    result = sweep(case, {"steel.threshold": "0.8 kg/m3,1.6 kg/m3"}, samples=500)
    low, high = result.tables["sweep"].sounding_factor
    assert low == pytest.approx(2 * high, rel=0.005)
    assert "fitted anew" in repr(result)
    assert "is taken" not in repr(result)
