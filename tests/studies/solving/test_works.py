"""Each work, against exact solutions and against the work that it must equal."""

import numpy as np
import pytest
from scipy.special import erfc

from coverlife import reliability, run
from tests.helpers import (
    INITIATION,
    at_mean,
    curve,
    lognormal,
    normal,
    simple_case,
    simple_solution,
    with_works,
    work,
)

pytestmark = pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")

YEARS = np.arange(1, 51)
MORTAR = {"mortar": {"diffusivity": "8 mm2/yr"}}
BINDING = {"isotherm": "langmuir", "alpha": 0.1, "beta": "0.3 m3/kg"}
COLUMN = {"shape": "circle", "diameter": "400 mm", "cover": "40 mm"}


def chloride(case, times=YEARS, strategy="s"):
    return curve(run(case), strategy, "chloride_kg_m3", times)


def test_the_short_forms_are_works():
    repair, coat = {"beyond_cover": "10 mm"}, {"efficiency": 0.7, "life": "6 yr", "per_area": 9}
    short = {"kind": "preventive", "interval": "14 yr", **repair}
    short["coating"] = coat | {"interval": "7 yr"}
    works = [work("coat", 0, every="7 yr", **coat), work("rebuild", 14, every="14 yr", **repair)]
    case = simple_case(
        strategies={"short": short, "long": {"works": works}},
        costs={"discount_rate": 0.03, "per_area": 100},
        member__cover=normal("40 mm", 0.2),
    )
    found = run(case, samples=200).summary["strategies"]
    assert found["short"] == found["long"]


@pytest.mark.parametrize("add", ["30 mm", "30.00001 mm"])
@pytest.mark.parametrize("skin", [None, "8 mm"])
def test_an_overlay_that_adds_what_it_removes_is_a_rebuild(add, skin):
    """A hair's breadth more makes the surface move."""
    shared = {"materials": MORTAR, "costs": {"per_area": 100, "per_volume": 2000}}
    shared |= {"concrete__binding": BINDING, "concrete__water_content": 0.13}
    shared |= {"exposure__convection_depth": skin} if skin else {}
    coat = work("coat", 25, efficiency=0.8, life="10 yr", per_area=5)
    overlaid, rebuilt = (
        run(with_works(one | {"material": "mortar"}, coat, **shared))
        for one in (
            work("overlay", 20, remove="30 mm", add=add),
            work("rebuild", 20, depth="30 mm"),
        )
    )
    for key in ("cost_per_m2", "removed_m3_per_m2"):
        assert at_mean(overlaid, "s")[key] == pytest.approx(at_mean(rebuilt, "s")[key], rel=1e-6)
    assert curve(overlaid, "s", "chloride_kg_m3", YEARS) == pytest.approx(
        curve(rebuilt, "s", "chloride_kg_m3", YEARS), abs=0.001 * 5
    )


@pytest.mark.parametrize(("remove", "add"), [(0, 25), (10, 25), (30, 15)])
def test_an_overlay_on_sound_concrete_is_the_two_layer_solution(remove, add):
    """Carslaw and Jaeger's series for a layer on a deep base."""
    overlay = work("overlay", 0, remove=f"{remove} mm", add=f"{add} mm", material="mortar")
    ratio, n = np.sqrt(8 / 30), np.arange(60)[:, None]
    contrast = (1 - ratio) / (1 + ratio)
    terms = erfc((add * (2 * n + 1) + ratio * (40 - remove)) / (2 * np.sqrt(8 * YEARS)))
    exact = 5 * (1 - contrast) * (contrast**n * terms).sum(axis=0)
    assert chloride(with_works(overlay, materials=MORTAR)) == pytest.approx(exact, abs=0.001 * 5)


def test_the_convection_depth_moves_with_the_surface():
    case = with_works(work("overlay", 0, add="15 mm"), exposure__convection_depth="10 mm")
    assert chloride(case) == pytest.approx(simple_solution(YEARS, cover=45), abs=0.001 * 5)


def test_an_overlay_buries_the_salt_of_the_convection_zone():
    """Under a tight overlay the slab evens out: 10 mm at the surface value, and erfc behind it."""
    tight = {"tight": {"diffusivity": "1e-18 m2/s"}}
    case = with_works(
        work("overlay", 2, add="20 mm", material="tight"),
        materials=tight,
        exposure__convection_depth="10 mm",
        member__thickness="60 mm",
        service_life="200 yr",
    )
    held = 5 * (10 + 2 * np.sqrt(30 * 2 / np.pi))
    assert chloride(case, [200]) == pytest.approx(held / 60, rel=0.003)


def test_depths_count_from_the_surface_that_there_is():
    """The rebuild takes the overlay and 35 mm more, and so does not pass the steel; 60 mm would."""
    works = [work("overlay", 0, add="25 mm"), work("rebuild", 48, depth="60 mm")]
    found = at_mean(run(with_works(*works)), "s")
    assert found["initiation_yr"] == pytest.approx(INITIATION * (65 / 40) ** 2, rel=0.003)
    assert found["removed_m3_per_m2"] == pytest.approx(0.06)
    assert found["corroding_years"] == pytest.approx(50 - found["initiation_yr"])


def test_a_corrective_rule_goes_on_between_the_works():
    strategy = {"kind": "corrective", "beyond_cover": "300 mm"}
    strategy["works"] = [work("overlay", 20, remove="300 mm", add="310 mm")]
    found = at_mean(run(simple_case(strategies={"s": strategy})), "s")
    times = [INITIATION, 20, 20 + INITIATION * (50 / 40) ** 2]
    assert found["repair_times_yr"] == pytest.approx(times, rel=0.003)
    assert found["removed_m3_per_m2"] == pytest.approx(0.34 + 0.3 + 0.35)


@pytest.mark.parametrize("member", [{"thickness": "500 mm", "cover": "40 mm"}, COLUMN])
def test_a_replacement_is_a_new_member_shifted_in_time(member):
    shared = {"member": member, "exposure__build_up": "5 yr", "concrete__aging_exponent": 0.3}
    shared |= {"concrete__reference_age": "5 yr", "exposure__age_at_exposure": "1 yr"}
    shared |= {"steel__diameter": "16 mm", "corrosion__current": "5 uA/cm2"}
    new = run(with_works(work("rebuild", 27, depth="30 mm"), service_life="38 yr", **shared))
    works = [work("coat", 5, efficiency=0.9, life="40 yr"), work("replace", 12)]
    works += [work("rebuild", 39, depth="30 mm")]
    replaced = run(with_works(*works, existing__age="30 yr", **shared))
    for table, column in (("curves", "chloride_kg_m3"), ("damage", "at_mean_section_loss_share")):
        ours, theirs = (one.tables[table].set_index("time_yr")[column] for one in (replaced, new))
        assert ours[YEARS[12:]].to_numpy() == pytest.approx(
            theirs[YEARS[:38]].to_numpy(), abs=0.004
        )
    found = at_mean(replaced, "s")
    assert (found["initiation_yr"], found["renewed_yr"]) == (0, 12)
    life = at_mean(new, "s")["initiation_yr"]
    assert found["life_after_work_yr"] == pytest.approx(life, rel=0.005)


def test_a_replacement_with_changes_has_the_draws_of_that_design():
    changes = {"member.cover.mean": "48 mm", "steel.threshold_factor": lognormal(1.2, 0.1)}
    strategies = {"design": {"changes": changes}}
    strategies["s"] = {"works": [work("replace", 0, changes=changes)]}
    case = simple_case(strategies=strategies, member__cover=normal("40 mm", 0.2, lower="20 mm"))
    rows = run(case, samples=300).samples.set_index("strategy")
    assert rows.loc["s", "life_after_work_yr"].to_numpy() == pytest.approx(
        rows.loc["design", "initiation_yr"].to_numpy(), rel=0.005, nan_ok=True
    )


def test_the_changes_of_replacements_add_up():
    first = work("replace", 5, changes={"member.cover": "30 mm"})
    second = work("replace", 10, changes={"exposure.surface_chloride": "2 kg/m3"})
    exact = simple_solution(YEARS[:40], cover=30, surface=2)
    assert chloride(with_works(second, first), YEARS[10:]) == pytest.approx(exact, abs=0.003)


def test_protection_stops_the_clock_and_not_the_chloride():
    periods = [work("protect", 18, life="10 yr"), work("protect", 25, life="5 yr")]
    rusting = {"steel__diameter": "16 mm", "corrosion__current": "2 uA/cm2"}
    case = with_works(*periods, corrosion__section_loss="uniform", **rusting)
    result = run(case)
    assert chloride(case) == pytest.approx(simple_solution(YEARS), abs=0.003 * 5)
    years = 50 - INITIATION - 12
    assert at_mean(result, "s")["corroding_years"] == pytest.approx(years, rel=0.002)
    lost = 1 - (1 - 0.0116 * 2 * years / 8) ** 2
    assert result.tables["damage"].at_mean_section_loss_share.iloc[-1] == pytest.approx(lost, 0.003)
    damage = at_mean(run(with_works(*periods, corrosion__propagation="6 yr")), "s")["damage_yr"]
    assert damage == pytest.approx(INITIATION + 6 + 12, rel=0.002)


def test_protection_to_the_very_end_leaves_nothing_corroding():
    case = with_works(work("protect", 0, life="50 yr"), member__cover=normal("40 mm", 0.2))
    assert not run(case, samples=100).curves.p_corroding.any()


def test_extraction_takes_its_share_down_to_the_back_of_the_bar():
    """Behind a perfect coat the slab evens out to what is left."""
    works = [work("extract", 0, efficiency=0.6), work("coat", 0, efficiency=1, life="1e6 yr")]
    shared = {"concrete__initial_chloride": "2 kg/m3", "exposure__surface_chloride": "0 kg/m3"}
    case = with_works(*works, member__thickness="100 mm", steel__diameter="20 mm", **shared)
    found = chloride(case.with_values({"service_life": "500 yr"}), [500])
    assert found == pytest.approx(2 * (0.4 * 60 + 40) / 100, rel=0.001)


@pytest.mark.parametrize("member", [{"thickness": "500 mm", "cover": "40 mm"}, COLUMN])
def test_extraction_makes_steel_passive_but_its_years_still_count(member):
    strategies = {
        str(share): {"works": [work("extract", 17, efficiency=share)]} for share in (0.01, 0.9)
    }
    result = run(simple_case(strategies=strategies, member=member, corrosion__propagation="9 yr"))
    weak, strong = at_mean(result, "0.01"), at_mean(result, "0.9")
    start, pause = weak["initiation_yr"], strong["life_after_work_yr"]
    assert (weak["damage_yr"], weak["life_after_work_yr"]) == (pytest.approx(start + 9), None)
    assert pause > 5
    assert strong["damage_yr"] == pytest.approx(start + 9 + pause, abs=0.01)


def test_profiles_follow_the_surface_and_the_member():
    works = [
        work("overlay", 0, add="15 mm"),
        work("replace", 30, changes={"member.cover": "25 mm"}),
    ]
    result = run(with_works(*works), profiles_at=["20 yr", "40 yr"])
    table = result.tables["profiles"]
    for time, age in ((20, 20), (40, 10)):
        rows = table[table.time_yr == time]
        exact = simple_solution(age, cover=rows.depth_mm)
        assert rows.chloride_kg_m3.to_numpy() == pytest.approx(exact.to_numpy(), abs=0.003 * 5)
    assert {"profiles", "profiles-at"} <= set(result.figures)


def test_a_section_is_drawn_before_and_after_its_replacement(tmp_path):
    works = [work("replace", 30, changes={"member.diameter": "600 mm"})]
    result = run(
        with_works(*works, member=COLUMN, solver__accuracy="draft"), profiles_at="9 yr,40 yr"
    )
    deepest = result.tables["profiles"].groupby("time_yr").depth_mm.max()
    assert deepest.to_dict() == pytest.approx({9: 200, 40: 300})
    assert (result.save(tmp_path / "out") / "section-1-at.png").exists()


def test_reliability_after_a_replacement_is_that_of_the_new_member():
    """With a lognormal diffusivity the time of initiation is lognormal."""
    case = with_works(work("replace", 2), concrete__diffusivity=lognormal("30 mm2/yr", 0.4))
    sigma = np.sqrt(np.log(1.16))
    found = reliability(case, at="12 yr").summary["strategies"]["s"]
    assert found["beta"] == pytest.approx(
        (np.log(INITIATION / 10) + sigma**2 / 2) / sigma, abs=0.01
    )
