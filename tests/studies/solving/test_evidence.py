"""A profile, observations and the model's past tell one story."""

import numpy as np
import pytest
from scipy import stats
from scipy.special import erfc, erfcinv

from coverlife import run
from tests.helpers import at_mean, curve, lognormal, simple_case, simple_solution
from tests.repair.test_damage import CORROSION, RATE, damage
from tests.studies.solving.test_existing import points

pytestmark = pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")

DEPTHS = np.array([10, 20, 30, 40, 50, 60, 80, 100, 130])
STEEL = {"steel__diameter": "16 mm", "corrosion": CORROSION, "service_life": "15 yr"}
SQUARE = {"shape": "rectangle", "width": "600 mm", "height": "600 mm", "cover": "40 mm"}
BINDING = {
    "concrete__binding": {"isotherm": "langmuir", "alpha": 0.2, "beta": "0.3 m3/kg"},
    "concrete__water_content": 0.13,
}
DENSE = {"materials": {"m": {"diffusivity": "2 mm2/yr"}}}


def cored(age, diffusivity=30.0, surface=5.0, **changes):
    profile = points(DEPTHS, simple_solution(age, DEPTHS, diffusivity, surface))
    return simple_case(existing={"age": f"{age} yr", "profile": profile}, **changes)


def said(result, words):
    return any(words in text for text in result.warnings)


@pytest.mark.parametrize(("age", "seen"), [(20, True), (20, False), (14, True), (14, False)])
def test_a_look_at_the_steel_is_held_to_the_profile(age, seen):
    """The model's diffusivity is far too low; the core's gives the chloride at any earlier age."""
    case = cored(
        20,
        concrete__diffusivity=lognormal("8 mm2/yr", 0.3),
        steel__threshold=lognormal("1 kg/m3", 0.3),
        observations=[{"kind": "corrosion", "age": f"{age} yr", "seen": seen}],
    )
    below = stats.lognorm(np.sqrt(np.log(1.09)), scale=1.09**-0.5).cdf
    then, now = below(simple_solution(np.array([age, 20])))
    found = run(case, samples=4000).summary["strategies"]["none"]["sampled"]["p_initiated_at_start"]
    exact = 1.0 if seen else (now - then) / (1 - then)
    assert found == (exact if seen or age == 20 else pytest.approx(exact, abs=0.03))


@pytest.mark.parametrize(
    ("diffusivity", "surface", "exponent"), [(90, 5, 0), (30, 9, 0), (20, 5, 0), (60, 5, 0.5)]
)
def test_the_core_dates_the_corrosion_and_is_said_to_contradict_the_model(
    diffusivity, surface, exponent
):
    aging = {"diffusivity_is": "apparent", "aging_exponent": exponent, "reference_age": "30 yr"}
    model = {"diffusivity": "10 mm2/yr", **aging}
    result = run(cored(30, diffusivity, surface, concrete=model, **STEEL))
    start = 30 * ((20 / erfcinv(1 / surface)) ** 2 / diffusivity / 30) ** (1 / (1 - exponent))
    (lost,) = damage(result, "none", "at_mean_section_loss_share", [0])
    assert lost * 64 * np.pi / RATE == pytest.approx(30 - start, abs=0.25)
    assert said(result, "contradicts the model")


def test_a_clean_core_means_that_nothing_has_corroded():
    result = run(cored(30, 5, **STEEL))
    assert damage(result, "none", "at_mean_section_loss_share", [0]) == [0]
    assert said(result, "may be too high")


def test_in_a_corner_a_core_that_begins_deep_gives_the_exact_solution():
    result = run(cored(8, member=SQUARE))
    times = np.array([0, 5, 20])
    exact = 5 * (1 - (1 - simple_solution(8 + times) / 5) ** 2)
    assert curve(result, "none", "chloride_kg_m3", times) == pytest.approx(exact, abs=0.008)
    assert not said(result, "contradicts")


@pytest.mark.parametrize(
    "changes",
    [
        {"exposure__build_up": "15 yr"},
        {"existing__repairs": [{"age": "22 yr", "depth": "35 mm", "material": "m"}], **DENSE},
        {"member": SQUARE, "exposure__convection_depth": "6 mm", **BINDING},
        {"member": SQUARE, "exposure__build_up": "40 yr"},
        {"member": {"shape": "circle", "diameter": "400 mm", "cover": "40 mm"}},
        {"steel__spacing": "80 mm", "steel__obstructs": True},
        {
            "zones": {"joint": {"material": "m", "width": "30 mm"}},
            "materials": {"m": {"diffusivity": "200 mm2/yr"}},
        },
    ],
    ids=[
        "build-up",
        "a shallow repair",
        "a corner",
        "a corner and build-up",
        "round",
        "bars",
        "a joint",
    ],
)
def test_a_profile_that_is_the_models_own_changes_nothing(changes):
    case = simple_case(existing__age="32 yr", steel__threshold="1.2 kg/m3", **STEEL | changes)
    plain = case.to_dict() | {"zones": {}}
    plain["steel"] = {"threshold": "1 kg/m3"}
    if plain["member"].get("shape") == "rectangle":
        plain["member"] = {"thickness": "300 mm", "cover": "40 mm"}
    core = (
        run(plain | {"corrosion": None}, profiles_at="0 yr")
        .tables["profiles"]
        .query("time_yr == 0")
    )
    depths = [7, 12, 18, 24, 30, 35, 40, 47, 56, 65, 80, 100, 125]
    profile = points(depths, np.interp(depths, core.depth_mm, core.chloride_kg_m3))
    without, measured = (
        run(case),
        run(case.with_values({"existing.profile": profile | {"chloride_is": "free"}})),
    )
    times = [0, 3, 15]
    assert curve(measured, "none", "chloride_kg_m3", times) == pytest.approx(
        curve(without, "none", "chloride_kg_m3", times), abs=0.015
    )
    assert damage(measured, "none", "at_mean_section_loss_share", times) == pytest.approx(
        damage(without, "none", "at_mean_section_loss_share", times), abs=0.002
    )
    assert at_mean(measured)["initiation_yr"] == pytest.approx(
        at_mean(without)["initiation_yr"], abs=0.2
    )
    assert not said(measured, "contradicts")


def test_a_wrong_surface_value_is_seen_before_the_steel_sees_it():
    values = 12 * erfc(DEPTHS / 2 / np.sqrt(30 * 2))
    case = simple_case(existing={"age": "2 yr", "profile": points(DEPTHS, values)})
    assert said(run(case), "contradicts the model: at 1")


@pytest.mark.parametrize(
    ("changes", "warned"),
    [
        (BINDING, ["steel.threshold is taken", "exposure.surface_chloride is taken"]),
        (BINDING | {"exposure__surface_chloride_is": "total"}, ["steel.threshold is taken"]),
        (BINDING | {"exposure__surface_chloride_is": "total", "steel__threshold_is": "free"}, []),
        ({"steel__threshold_is": "free"}, ["steel.threshold is free"]),
        ({}, []),
    ],
)
def test_free_and_total_chloride_never_meet_by_default(changes, warned):
    found = cored(20, **changes).warnings
    assert [text[: len(start)] for text, start in zip(found, warned, strict=True)] == warned
