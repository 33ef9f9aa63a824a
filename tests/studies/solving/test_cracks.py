"""Cracks that are there from the start."""

import numpy as np
import pytest
from scipy.special import ndtr

from coverlife import reliability, run, sensitivity, surface
from tests.helpers import (
    INITIATION,
    at_mean,
    curve,
    lognormal,
    sampled,
    simple_solution,
    with_works,
    work,
)

pytestmark = pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")

SD = np.log(1.09) ** 0.5
EVERYWHERE = {"share": 1, "diffusivity_factor": 3}


def scattered(mean=30, *works, **changes):
    return with_works(*works, concrete__diffusivity=lognormal(f"{mean} mm2/yr", 0.3), **changes)


def started_by(time, factor=1.0, more_sd=0.0):
    return ndtr(np.log(factor * time / INITIATION / 1.09**0.5) / np.hypot(SD, more_sd))


def test_they_are_the_mixture_of_two_separate_runs():
    keys = {"corrosion__propagation": "6 yr", "service_life": "25 yr", "steel__diameter": "12 mm"}
    keys |= {"patching": {"beyond_cover": "30 mm", "per_area": 500, "material": "m"}}
    keys |= {"materials__m__diffusivity": "10 mm2/yr", "costs__discount_rate": 0.03}
    cracks = {"share": 0.25, "diffusivity_factor": 3}
    both, cracked, sound = (
        run(case, samples=8000)
        for case in (scattered(cracks=cracks, **keys), scattered(90, **keys), scattered(**keys))
    )
    for column in ("p_initiated", "p_exceeded", "p_damaged"):
        mixed = 0.25 * cracked.curves[column] + 0.75 * sound.curves[column]
        assert both.curves[column].to_numpy() == pytest.approx(mixed, abs=0.008)
    found = sampled(both)
    for kind, alone in (("cracked", cracked), ("sound", sound)):
        assert both.curves[f"{kind}_p_initiated"].to_numpy() == pytest.approx(
            alone.curves.p_initiated, abs=0.025
        )
        assert found[kind]["cost_per_m2_mean"] == pytest.approx(
            sampled(alone)["cost_per_m2_mean"], rel=0.05
        )
        assert at_mean(both, "s")[kind]["damage_yr"] == pytest.approx(
            at_mean(alone, "s")["damage_yr"], rel=1e-3
        )
    assert found["cracked"]["samples"] == 2000
    for key in ("p_initiated", "damaged_share", "cost_per_m2_mean"):
        assert found[key] == pytest.approx(
            0.25 * found["cracked"][key] + 0.75 * found["sound"][key]
        )


@pytest.mark.parametrize("method", ["fem", "erfc"])
def test_the_default_factor_and_the_spacing(method):
    result = run(scattered(cracks={"spacing": "250 mm"}, solver__method=method), samples=20_000)
    rows, years = result.samples, np.array([1, 3, 10])
    assert rows["cracks.on_crack"].mean() == pytest.approx(0.2)
    logs = np.log(rows["cracks.diffusivity_factor"])
    assert (np.exp(logs.median()), logs.std()) == pytest.approx((2.4, 1.17), rel=0.002)
    exact = 0.2 * started_by(years, 2.4, 1.17) + 0.8 * started_by(years)
    assert curve(result, "s", "p_initiated", years) == pytest.approx(exact, abs=0.004)


@pytest.mark.parametrize("renewal", [work("rebuild", 20, depth="499 mm"), work("replace", 20)])
def test_new_concrete_has_none(renewal):
    found = curve(run(with_works(renewal, cracks=EVERYWHERE)), "s", "chloride_kg_m3", [20, 50])
    assert found == pytest.approx([simple_solution(60), simple_solution(30)], abs=0.01)


def test_they_run_through_zones():
    zone = {"zones__skin": {"material": "same", "depth": "20 mm"}}
    case = with_works(cracks=EVERYWHERE, materials__same__diffusivity="30 mm2/yr", **zone)
    assert at_mean(run(case), "s")["initiation_yr"] == pytest.approx(INITIATION / 3, rel=0.004)


def test_a_core_is_of_sound_concrete_and_leaves_the_cracks_their_lead():
    depths = np.array([5, 10, 20, 30, 40, 55, 70, 100])
    profile = {
        "depths": [f"{depth} mm" for depth in depths],
        "chloride": [f"{value:.5f} kg/m3" for value in simple_solution(10, depths)],
    }
    cracks = {"share": 0.1, "diffusivity_factor": 3}
    case = with_works(
        cracks=cracks, existing={"age": "10 yr", "profile": profile}, corrosion__propagation="8 yr"
    )
    found = at_mean(run(case, mean=True), "s")
    assert found["sound"]["initiation_yr"] == pytest.approx(INITIATION - 10, abs=0.1)
    assert found["cracked"]["damage_yr"] == pytest.approx(INITIATION / 3 - 2, abs=0.15)


def test_a_look_at_sound_steel_does_not_wish_them_away():
    look = [{"kind": "corrosion", "age": "10 yr", "seen": False}]
    case = scattered(cracks={"share": 0.2}, existing__age="10 yr", observations=look)
    found = sampled(run(case, samples=2000))
    assert found["cracked"]["samples"] == 400
    assert (
        found["sound"]["p_initiated_at_start"]
        < 0.01
        < 0.4
        < found["cracked"]["p_initiated_at_start"]
    )


@pytest.mark.parametrize("method", ["form", "sorm", "importance"])
def test_reliability_adds_the_two_kinds_of_spot(method):
    found = reliability(scattered(cracks={"share": 0.002}), at="6 yr", method=method).summary
    found, cracked, sound = found["strategies"]["s"], started_by(6, 2.4, 1.17), started_by(6)
    close = 0.06 if method == "importance" else 0.02
    assert (found["cracked_probability"], found["sound_probability"]) == pytest.approx(
        (cracked, sound), rel=close
    )
    assert found["probability"] == pytest.approx(0.002 * cracked + 0.998 * sound, rel=close)
    assert found["method"] == method


def test_the_time_and_the_cover_for_a_target():
    case = scattered(cracks={"share": 0.05, "diffusivity_factor": 3}, service_life="20 yr")
    found = reliability(case, beta=2).summary["strategies"]["s"]
    for time in (found["time_yr"], 20 * (40 / found["least_cover_mm"]) ** 2):
        assert 0.05 * started_by(time, 3) + 0.95 * started_by(time) == pytest.approx(
            ndtr(-2), rel=0.01
        )


def test_sensitivity_weighs_being_on_a_crack():
    case = scattered(cracks={"share": 0.3, "diffusivity_factor": 30})
    found = sensitivity(case, at="2 yr", samples=1024).summary["strategies"]["s"]
    assert found["p_initiated"] == pytest.approx(0.3, abs=0.005)
    assert found["initiation"]["cracks.on_crack"]["first_order"] == pytest.approx(1, abs=0.05)


@pytest.mark.parametrize("method", ["fem", "erfc"])
def test_each_cell_of_a_surface_has_its_own_draw(method):
    case = with_works(
        cracks={"share": 0.1, "diffusivity_factor": 3},
        surface={"bars": 4, "cells": 25},
        service_life="10 yr",
        steel__spacing="100 mm",
        steel__diameter="12 mm",
        corrosion__current="1 uA/cm2",
        solver__method=method,
    )
    (found,) = surface(case, samples=100).summary["at"]
    assert found["corroded_share"] == pytest.approx(0.1, abs=0.012)
    assert found["p_corroded"] > 0.98


def test_few_samples_on_cracks_are_warned_of():
    warnings = run(scattered(cracks={"spacing": "5 m"}), samples=1000).warnings
    assert any("Only 10 of the samples" in text and "5,000" in text for text in warnings)
