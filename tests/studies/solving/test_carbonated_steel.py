"""Carbonation with the works, with damage, and beside chloride."""

import numpy as np
import pytest
from scipy.special import erfcinv, ndtr

from coverlife import plan, reliability, run, sensitivity, surface, sweep
from fem.ingress import Ingress
from tests.helpers import (
    INITIATION,
    at_mean,
    carbonating,
    curve,
    lognormal,
    sampled,
    with_works,
    work,
)

pytestmark = pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")

BAR = {"steel__diameter": "12 mm"}
SD = np.log(1.09) ** 0.5
RATE = lognormal("4 mm/yr^0.5", 0.3)


def outcome(case):
    return at_mean(run(case), "s")


def reached_by(time, cover=30):
    return ndtr(np.log(4 / 1.09**0.5 * np.sqrt(time) / cover) / SD)


def test_alone_it_needs_no_finite_elements(monkeypatch):
    monkeypatch.setattr(Ingress, "__init__", None)
    column = {"shape": "rectangle", "width": "9 m", "height": "9 m", "cover": "30 mm"}
    rebuild = work("rebuild", 50, beyond_cover="5 mm")
    result = run(carbonating(rebuild, member=column, carbonation__rate=RATE), samples=100)
    assert at_mean(result, "s")["peak_chloride_kg_m3"] is None
    assert result.curves.chloride_kg_m3.isna().all()
    assert "chloride" not in result.figures


@pytest.mark.parametrize(
    ("done", "years"),
    [
        (work("overlay", 60, add="30 mm"), 43.75),
        (work("coat", 60, carbonation_resistance="900 mm", life="50 yr"), 43.75),
        (work("rebuild", 60, beyond_cover="8 mm"), 43.75),
        (work("rebuild", 60, beyond_cover="13 mm"), 3.75),
        (work("protect", 60, life="30 yr"), 13.75),
        (work("replace", 60), 3.75),
        (work("replace", 60, changes={"carbonation.rate": "6 mm/yr^0.5"}), 18.75),
    ],
)
def test_steel_stays_active_until_a_work_passes_it(done, years):
    assert outcome(carbonating(done, **BAR))["corroding_years"] == pytest.approx(years)


def test_the_peak_risk_counts_carbonated_steel_under_a_new_layer():
    case = carbonating(work("overlay", 60, add="30 mm"), carbonation__rate=RATE)
    assert curve(run(case, samples=2000), "s", "p_exceeded", [60, 61]) == pytest.approx(
        reached_by(60), abs=0.001
    )


def test_extraction_leaves_carbonated_steel_active():
    extract = work("extract", 18, efficiency=0.9)
    both = outcome(with_works(extract, carbonation={"depth": "40 mm", "age": "17 yr"}))
    assert both["initiated_by"] == "chloride"
    assert both["corroding_years"] == pytest.approx(50 - INITIATION, rel=0.003)
    assert outcome(with_works(extract))["corroding_years"] < 47 - INITIATION


def test_a_past_and_a_head_start():
    assert outcome(carbonating(existing__age="50 yr"))["initiation_yr"] == pytest.approx(6.25)
    early = carbonating(exposure__age_at_exposure="6 yr")
    assert outcome(early)["initiation_yr"] == pytest.approx(50.25)
    repaired = {"age": "70 yr", "repairs": [{"age": "60 yr", "beyond_cover": "0 mm"}]}
    assert outcome(carbonating(existing=repaired))["initiation_yr"] == pytest.approx(46.25)


def test_patches_follow_it_and_resist_by_their_own_rate():
    case = carbonating(
        corrosion__propagation="5 yr",
        patching={"beyond_cover": "30 mm", "material": "open"},
        materials__open__carbonation__rate="10 mm/yr^0.5",
        **BAR,
    )
    assert outcome(case)["patch_times_yr"] == pytest.approx([61.25, 75.25, 89.25])


def test_a_patch_short_of_the_bars_back_rusts_on():
    case = carbonating(corrosion__propagation="20 yr", patching__beyond_cover="2 mm", **BAR)
    found = outcome(case)
    assert found["patch_times_yr"] == pytest.approx([76.25, 96.25])
    assert found["corroding_years"] == pytest.approx(43.75)


@pytest.mark.parametrize(
    ("keys", "times"),
    [
        ({}, [56.25]),
        ({"trigger": 0.8}, [36, 72]),
        ({"trigger": 2}, [56.25]),
        ({"inspection_interval": "10 yr"}, [60]),
    ],
)
def test_a_corrective_repair_waits_for_it(keys, times):
    strategy = {"kind": "corrective", "beyond_cover": "5 mm", **keys}
    assert outcome(carbonating(strategies__s=strategy))["repair_times_yr"] == pytest.approx(times)


def test_a_repair_at_a_crack_comes_as_long_after_either_cause():
    keys = BAR | {"corrosion__current": "3 uA/cm2", "member__cover": "40 mm"}
    keys["strategies__s"] = {"kind": "corrective", "beyond_cover": "30 mm", "crack_width": "0.3 mm"}
    gaps = [
        found["repair_times_yr"][0] - found["initiation_yr"]
        for found in map(
            outcome, (with_works(**keys), carbonating(carbonation__rate="8 mm/yr^0.5", **keys))
        )
    ]
    assert gaps[1] == pytest.approx(gaps[0])


def test_the_worst_place_counts_beside_a_patch_or_a_joint():
    patch = work("rebuild", 10, beyond_cover="5 mm", patch_width="200 mm")
    assert outcome(carbonating(patch))["initiation_yr"] == pytest.approx(56.25)
    joint = {"zones__joint": {"material": "open", "width": "20 mm"}}
    joint["materials__open__carbonation__rate"] = "6 mm/yr^0.5"
    assert outcome(carbonating(**joint))["initiation_yr"] == pytest.approx(25)


@pytest.mark.parametrize("method", ["fem", "erfc"])
def test_corrosion_starts_at_the_first_of_two_causes(method):
    case = with_works(
        carbonation={"rate": lognormal("8 mm/yr^0.5", 0.3)},
        concrete__diffusivity=lognormal("30 mm2/yr", 0.3),
        solver__method=method,
        solver__accuracy="fine",
        service_life="25 yr",
    )
    result = run(case, samples=3000)
    rows, found = result.samples, sampled(result)
    salted = (20 / erfcinv(0.2)) ** 2 / (rows["concrete.diffusivity"] * 1e6 * 365.25 * 86400)
    carbonated = (40 / rows["carbonation.rate"]) ** 2
    first = np.minimum(salted, carbonated)
    assert rows.initiation_yr[first < 24].to_numpy() == pytest.approx(first[first < 24], rel=0.01)
    assert found["p_initiated_by"] == pytest.approx(
        {
            "chloride": np.mean((salted <= 25) & (salted < carbonated)),
            "carbonation": np.mean((carbonated <= 25) & (carbonated < salted)),
        },
        abs=0.004,
    )
    assert found["peak_p_exceeded"] == pytest.approx(found["p_initiated"])
    assert (rows.initiated_by == "carbonation").mean() == pytest.approx(
        found["p_initiated_by"]["carbonation"]
    )


def test_reliability_alone_is_exact():
    case = carbonating(carbonation__rate=RATE, service_life="25 yr")
    found = reliability(case, beta=2).summary["strategies"]["s"]
    worst = 4 / 1.09**0.5 * np.exp(2 * SD)
    assert (found["time_yr"], found["least_cover_mm"]) == pytest.approx(
        ((30 / worst) ** 2, 5 * worst), rel=0.002
    )


def test_reliability_adds_two_independent_causes():
    case = with_works(
        carbonation={"rate": lognormal("8 mm/yr^0.5", 0.3)},
        concrete__diffusivity=lognormal("30 mm2/yr", 0.3),
    )
    salted = ndtr(np.log(7 / INITIATION / 1.09**0.5) / SD)
    carbonated = reached_by(7, cover=20)
    found = reliability(case, at="7 yr").summary["strategies"]["s"]
    assert found["probability"] == pytest.approx(1 - (1 - salted) * (1 - carbonated), rel=0.02)


def test_a_plan_repairs_just_before_the_limit():
    case = carbonating(carbonation__rate=RATE, **BAR)
    best = plan(case, 0.1, samples=4000).summary["best"]
    gap = (30 / (4 / 1.09**0.5 * np.exp(1.28155 * SD))) ** 2
    assert best["times_yr"] == pytest.approx(gap * np.arange(1, 4), abs=0.35)


def test_sensitivity_and_a_sweep_alone():
    case = carbonating(carbonation__rate=RATE, member__cover=lognormal("30 mm", 0.01))
    found = sensitivity(case, samples=1024).summary["strategies"]["s"]
    assert found["carbonation"]["carbonation.rate"]["total"] == pytest.approx(1, abs=0.02)
    assert "chloride" not in found
    swept = sweep(case, {"member.cover.mean": "20 mm,40 mm"}, mean=True).tables["sweep"]
    assert swept.at_mean_carbonation_mm.tolist() == pytest.approx([40, 40])
    assert swept.at_mean_peak_carbonation_share.tolist() == pytest.approx([2, 1])


@pytest.mark.parametrize("salt", [None, "fem", "erfc"])
def test_a_surface_has_the_share_of_its_field(salt):
    field = {"carbonation.rate": {"sd": "0.5 mm/yr^0.5", "correlation_length": "20 mm"}}
    keys = {"surface": {"bars": 4, "cells": 25, "fields": field}, "service_life": "49 yr"}
    keys |= {"steel__spacing": "100 mm", "corrosion__current": "1 uA/cm2", **BAR}
    if salt:
        keys |= {"steel__threshold": "1 kg/m3", "exposure__surface_chloride": "0.5 kg/m3"}
        keys |= {"concrete__diffusivity": "30 mm2/yr", "solver__method": salt}
    (found,) = surface(carbonating(**keys), samples=100).summary["at"]
    assert found["corroded_share"] == pytest.approx(ndtr((4 - 30 / 7) / 0.5), abs=0.02)
