"""Features that meet: each new one is crossed here with those that it can meet."""

import numpy as np
import pandas as pd
import pytest

from coverlife import InputError, ResultWarning, load_case, plan, reliability, run, surface, sweep
from repair.accuracy import for_one
from studies.solving.draws import Draws
from studies.solving.problems import problems
from tests.helpers import at_mean, curve, lognormal, normal, simple_case, simple_solution
from tests.studies.inputs.reading.known import CELSIUS, months

pytestmark = pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")

UNSURE = {"concrete__diffusivity": lognormal("30 mm2/yr", 0.3), "sampling__samples": 2000}
DENSE = {"dense": {"diffusivity": lognormal("4 mm2/yr", 0.05)}}
NOW = {"kind": "preventive", "times": ["0 yr"], "depth": "90 mm", "material": "dense"}
SHALLOW = {"depth": "15 mm", "material": "dense"}
CORE = {
    "kind": "core",
    "age": "9 yr",
    "error": "0.01 kg/m3",
    "profile": {"depths": ["1 cm", "2 cm"], "chloride": ["4.9 kg/m3", "1 kg/m3"]},
}


@pytest.mark.parametrize(
    "changes",
    [
        {"existing": {"age": "15 yr"}, "strategies": {"a": NOW}},
        {
            "strategies": {"a": {"kind": "preventive", "times": ["15 yr"], **SHALLOW}},
            "service_life": "30 yr",
        },
        {
            "existing": {
                "age": "35 yr",
                "repairs": [{"age": "15 yr", **SHALLOW, "depth": "36 mm"}],
            },
            "service_life": "5 yr",
        },
    ],
    ids=["repaired today", "a peak between repairs", "started in the past"],
)
def test_form_agrees_with_sampling(changes):
    case = simple_case(**UNSURE, materials=DENSE, **changes)
    (sampled,), (found,) = (
        study(case).summary["strategies"].values() for study in (run, reliability)
    )
    assert sampled["sampled"]["p_initiated"] > 0.2
    assert found["probability"] == pytest.approx(sampled["sampled"]["p_initiated"], abs=0.03)


def test_a_profile_over_the_threshold_counts_also_with_a_repair_today():
    profile = {
        "depths": ["1 cm", "4 cm", "8 cm"],
        "chloride": ["4 kg/m3", "1.6 kg/m3", "0.2 kg/m3"],
    }
    case = simple_case(
        existing={"age": "3 yr", "profile": profile}, materials=DENSE, strategies={"a": NOW}
    )
    assert at_mean(run(case), "a")["initiation_yr"] == 0


def test_a_coat_goes_on_after_a_repair_that_is_due_with_it():
    coating = {"efficiency": 1.0, "life": "500 yr", "times": ["0 yr"]}
    strategy = {"kind": "corrective", "depth": "300 mm", "coating": coating}
    assert at_mean(run(simple_case(existing__age="25 yr", strategies={"a": strategy})), "a")[
        "repair_times_yr"
    ] == [0]


def test_a_patch_leaves_the_coating_on():
    coated = {"kind": "none", "coating": {"efficiency": 1.0, "life": "500 yr", "times": ["0 yr"]}}
    patched = coated | {
        "kind": "preventive",
        "times": ["1 yr"],
        "depth": "5 mm",
        "patch_width": "10 cm",
    }
    result = run(simple_case(strategies={"coated": coated, "patched": patched}))
    assert curve(result, "patched", "chloride_kg_m3", [50]) == pytest.approx(
        curve(result, "coated", "chloride_kg_m3", [50]), abs=0.002
    )


def test_the_design_check_is_the_run_with_factored_inputs():
    case = simple_case(
        concrete__binding={"isotherm": "langmuir", "alpha": 0.3, "beta": "1 m3/kg"},
        concrete__water_content=0.1,
        steel__threshold_is="total",
        exposure__surface_chloride_is="total",
        strategies={"a": {"kind": "preventive", "interval": "4 yr", "beyond_cover": "0 mm"}},
    )
    factors = {
        "cover_margin": "20 mm",
        "threshold": 1.25,
        "surface_chloride": 1.6,
        "diffusivity": 1.5,
    }
    by_hand = {
        "member.cover": "20 mm",
        "steel.threshold": "0.8 kg/m3",
        "exposure.surface_chloride": "8 kg/m3",
        "concrete.diffusivity": "45 mm2/yr",
    }
    check = run(case.with_values({"partial_factors": factors})).summary["strategies"]["a"][
        "design_check"
    ]
    found = at_mean(run(case.with_values(by_hand)), "a")
    assert (check["life_yr"], check["peak_chloride_kg_m3"]) == pytest.approx(
        (found["initiation_yr"], found["peak_chloride_kg_m3"]), rel=0.003
    )


@pytest.mark.parametrize("method", ["fem", "erfc"])
def test_an_observation_keeps_the_calendar_and_the_warming(method):
    case = simple_case(
        exposure__temperature=["0 degC"] * 6 + ["30 degC"] * 6,
        exposure__warming="10 K/century",
        concrete__activation_energy="50 kJ/mol",
        concrete__reference_temperature="20 degC",
        solver__method=method,
        service_life="20.5 yr",
    )
    seen, _ = for_one(problems(case.checked, Draws())["none"].at_age(20.5), 0.003)
    assert seen.steel[0, 0] == pytest.approx(
        curve(run(case), "none", "chloride_kg_m3", [20.5]), abs=0.002
    )
    past, _ = for_one(
        problems(simple_case(existing__age="30 yr", solver__method=method).checked, Draws())[
            "none"
        ].at_age(12.5),
        0.003,
    )
    assert past.steel[0, 0] == pytest.approx(simple_solution(12.5), abs=0.002)


@pytest.mark.parametrize("changes", [{"member.cover": "5 cm"}, {"observations": []}])
def test_observations_are_of_one_structure(changes):
    with pytest.raises(InputError, match=r"strategies\.a\.changes"):
        simple_case(
            **UNSURE, observations=[CORE], strategies={"a": {"kind": "none", "changes": changes}}
        )


def test_a_sweep_passes_on_the_warnings_of_an_update():
    case = simple_case(**UNSURE, observations=[CORE], solver__method="erfc")
    with pytest.warns(ResultWarning, match="miss the cores"):
        sweep(case, {"steel.threshold": "1 kg/m3"})


def test_an_inspection_between_whole_years():
    case = load_case(
        "wharf-panels", {"surface.inspection.time": "22.5 yr", "surface.maintenance": None}
    )
    summary = surface(case, at=["22 yr", "23 yr"], samples=10).summary
    earlier, later = (one["corroded_share"] for one in summary["at"])
    assert earlier < summary["inspection"]["predicted_corroded_share"] < later


FEATURES = {
    "closed form": {"solver__method": "erfc"},
    "convection": {"exposure__convection_depth": "8 mm"},
    "a past": {"existing": {"age": "9 yr", "repairs": [{"age": "5 yr", **SHALLOW}]}},
    "a profile": {
        "existing__age": "9 yr",
        "existing__profile": {
            "depths": ["1 cm", "3 cm", "6 cm"],
            "chloride": ["3 kg/m3", "0.9 kg/m3", "0.1 kg/m3"],
        },
    },
    "observations": {"observations": [{"kind": "corrosion", "age": "15 yr", "seen": False}]},
    "a layer": {"zones": {"skin": SHALLOW}},
    "a coat": {
        "strategies__a__coating": {"efficiency": 0.5, "life": "9 yr", "interval": "9 yr"},
    },
    "changes": {"strategies__a__changes": {"concrete.diffusivity.mean": "20 mm2/yr"}},
    "cracks": {
        "steel__diameter": "16 mm",
        "corrosion__current": lognormal("1 uA/cm2", 0.3),
        "strategies__a": {"kind": "corrective", "crack_width": "0.3 mm", "depth": "70 mm"},
    },
    "a round column": {"member": {"shape": "circle", "diameter": "600 mm", "cover": "40 mm"}},
}


@pytest.mark.parametrize("feature", FEATURES)
def test_samples_and_asked_profiles_agree_with_the_rest_of_the_run(feature):
    settings = UNSURE | {"sampling__samples": 64, "strategies": {"a": {"kind": "none"}}}
    case = simple_case(**settings, materials=DENSE, **FEATURES[feature])
    result = run(case, profiles_at=["37 yr"])
    found, rows = result.summary["strategies"]["a"], result.samples
    assert [(rows.initiation_yr <= time).mean() for time in (20, 50)] == list(
        curve(result, "a", "p_initiated", [20, 50])
    )
    assert rows.repairs.mean() == found["sampled"]["repairs_mean"]
    if found["limit_states"]:
        assert rows.cracking_yr.notna().mean() == found["limit_states"]["cracking"]["p_reached"]
    profile = result.tables["profiles"].query("time_yr == 37")
    assert np.interp(40, profile.depth_mm, profile.chloride_kg_m3) == pytest.approx(
        curve(result, "a", "chloride_kg_m3", [37])[0], abs=0.003
    )


@pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")
def test_a_table_read_with_options_is_its_typed_values_in_every_study_and_when_stored(tmp_path):
    (file := tmp_path / "weather.csv").write_text(
        months("Site,Month,Day,Night", "Summit,{k},0,-9 / Port,{k},{high},{low}", "Port,12,40,40")
    )
    options = {
        "station": "Port",
        "cells": "A2:D25",
        "unit": "degC",
        "columns": {"temperature": ["Day", "Night"]},
    }
    common = {
        "concrete__activation_energy": "40 kJ/mol",
        "concrete__reference_temperature": "20 degC",
        "member__cover": normal("40 mm", 0.1),
        "sampling__samples": 50,
    }
    read = simple_case(exposure__climate={"file": str(file), **options}, **common)
    typed = simple_case(exposure__temperature=[f"{t} degC" for t in CELSIUS], **common)
    stored = load_case(run(read).save(tmp_path / "out", report=False) / "case.toml")
    for study in (
        run,
        lambda case: sweep(case, {"steel.threshold": "1 kg/m3,2 kg/m3"}),
        reliability,
        lambda case: plan(case, max_probability=0.3, samples=50),
    ):
        expected = study(typed).tables
        for case in (read, stored):
            for name, table in study(case).tables.items():
                pd.testing.assert_frame_equal(table, expected[name], rtol=1e-6)
