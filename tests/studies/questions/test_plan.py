import tomllib

import pytest
from scipy.optimize import brentq

from coverlife import InputError, ResultWarning, load_case, plan, run, sweep
from repair.scheduling import latest_schedule
from studies.questions.plan import search
from tests.helpers import lognormal, normal, simple_case, simple_solution
from tests.repair.test_damage import CAPACITY, CORROSION

pytestmark = pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")

COSTS = {"discount_rate": 0.03, "per_area": 150, "per_volume": 2500}


def uncertain(**changes):
    surface = lognormal("4 kg/m3", 0.4)
    return simple_case(exposure__surface_chloride=surface, sampling__samples=500, **changes)


def test_at_mean_values_the_first_repair_comes_just_before_initiation():
    best = plan(simple_case(costs=COSTS), 0.5).summary["best"]
    start = brentq(lambda time: simple_solution(time) - 1, 1, 50)
    assert start - 0.15 < best["times_yr"][0] <= start
    assert best["p_initiated"] == 0


@pytest.mark.parametrize("criterion", ["p_exceeded", "p_initiated"])
def test_the_pasted_strategy_gives_what_the_plan_says(criterion, tmp_path):
    case = uncertain(costs=COSTS)
    result = plan(case, 0.2, criterion=criterion)
    pasted = tomllib.loads((result.save(tmp_path / "out") / "strategy.toml").read_text())
    sampled = run(case.with_values(pasted)).summary["strategies"]["plan"]["sampled"]
    key, best = criterion.replace("p_exceeded", "peak_p_exceeded"), result.summary["best"]
    assert sampled[key] == best[key] <= 0.2
    assert sampled["cost_per_m2_mean"] == best["cost_per_m2"]
    costs = [point["cost_per_m2"] for point in result.summary["front"]]
    assert costs == sorted(costs, reverse=True)


def test_giving_up_dear_schedules_changes_no_answer(monkeypatch):
    dense = {"diffusivity": "12 mm2/yr", "per_volume": 9000}
    case = uncertain(costs=COSTS, materials={"dense": dense})
    quick = plan(case, 0.2).summary
    monkeypatch.setattr(search, "latest_schedule", lambda *given, **_: latest_schedule(*given))
    whole = plan(case, 0.2, jobs=1).summary
    assert (quick["best"], quick["front"]) == (whole["best"], whole["front"])


def test_a_far_better_material_is_chosen():
    case = uncertain(costs=COSTS, materials={"dense": {"diffusivity": "3 mm2/yr"}})
    best = plan(case, 0.2).summary["best"]
    assert (best["material"], len(best["times_yr"])) == ("dense", 1)


def test_no_repair_is_needed():
    summary = plan(uncertain(member__cover="150 mm"), 0.1).summary
    assert (summary["status"], summary["best"]["times_yr"]) == ("no_repair_needed", [])


def test_a_limit_that_cannot_be_met():
    with pytest.warns(ResultWarning, match="No plan"):
        summary = plan(uncertain(), 0.05, min_interval="20 yr").summary
    assert (summary["status"], summary["best"]) == ("not_met", None)
    assert summary["lowest_risk"]["peak_p_exceeded"] > 0.05


@pytest.mark.parametrize(
    ("limit", "options", "said"),
    [
        (1.5, {}, "out of range"),
        (0.001, {}, "cannot resolve"),
        (0.2, {"materials": ["mortar"]}, 'no "mortar"'),
        (0.2, {"max_beyond_cover": "1 m"}, "out of range"),
    ],
)
def test_bad_options(limit, options, said):
    with pytest.raises(InputError, match=said):
        plan(uncertain(), limit, **options)


@pytest.mark.slow
@pytest.mark.parametrize(("limit", "intervals"), [(0.45, "8:14:0.5 yr"), (0.30, "5:9:0.5 yr")])
def test_no_equal_intervals_beat_the_plan_on_the_marine_slab(limit, intervals):
    grid = {"kind": "preventive", "interval": "10 yr", "beyond_cover": "0 mm"}
    case = load_case("marine-slab", {"costs": COSTS, "strategies": {"grid": grid}})
    case = case.with_values({"sampling.samples": 5000})
    best = plan(case, limit).summary["best"]
    vary = {"strategies.grid.interval": intervals, "strategies.grid.beyond_cover": "0:40:5 mm"}
    table = sweep(case, vary).tables["sweep"]
    assert best["cost_per_m2"] <= table[table.peak_p_exceeded <= limit].cost_per_m2_mean.min()
    again = run(
        case.with_values({"strategies": {"plan": best["strategy"]}}), samples=20_000, seed=77
    )
    assert again.summary["strategies"]["plan"]["sampled"]["peak_p_exceeded"] <= limit + 0.01


OLD = {
    "existing__age": "30 yr",
    "service_life": "15 yr",
    "steel__diameter": "16 mm",
    "costs": COSTS,
}


def searched(result):
    return [result.summary[f"{end}_beyond_cover_mm"] for end in ("min", "max")]


@pytest.mark.parametrize(
    ("changes", "options", "depths", "said"),
    [
        ({}, {}, [36, 76], None),
        ({"corrosion": {"current": "0.1 uA/cm2"}, "capacity": CAPACITY}, {}, [46, 86], None),
        ({}, {"min_beyond_cover": "3 mm"}, [3, 76], "stops short of the 36 mm"),
        ({}, {"max_beyond_cover": "30 mm"}, [30, 30], "stops short of the 36 mm"),
        ({}, {"min_beyond_cover": "90 mm"}, [90, 90], None),
        ({"steel__diameter": None}, {}, [0, 40], "may stop at the bar's face"),
        ({"member__thickness": "100 mm"}, {}, [36, 59], "fit the member"),
    ],
)
def test_the_search_starts_behind_the_bar(changes, options, depths, said):
    case = simple_case(**OLD).with_values({k.replace("__", "."): v for k, v in changes.items()})
    result = plan(case, 0.1, **options)
    assert searched(result) == depths
    assert depths[0] <= result.summary["best"]["beyond_cover_mm"] <= depths[1]
    about_depth = [text for text in result.warnings if "cut" in text]
    assert [said in text for text in about_depth] == [True] * bool(said)


def test_no_cut_that_leaves_the_bar_in_salt_meets_the_limit():
    case = uncertain(**OLD, materials={"dense": {"diffusivity": "1 mm2/yr"}})
    result = plan(case, 0.1, min_beyond_cover="0 mm", max_beyond_cover="3 mm")
    assert result.summary["status"] == "not_met"


@pytest.mark.parametrize("changes", [{}, {"steel__diameter": "12 mm"}])
def test_a_thin_slab_is_searched_within_the_depths_that_fit(changes):
    member = {"thickness": "180 mm", "exposed": "both", "cover": normal("45 mm", 0.15)}
    result = plan(uncertain(member=member, service_life="30 yr", **changes), 0.2)
    assert result.summary["status"] == "found"
    assert 10 < searched(result)[1] < 45 - 3.2 * 6.75
    with pytest.raises(InputError, match="min_beyond_cover: in some samples only"):
        plan(uncertain(member=member), 0.2, min_beyond_cover="35 mm")


def test_the_steel_that_the_plan_loses_is_said():
    case = simple_case(steel__diameter="12 mm", corrosion=CORROSION, service_life="100 yr")
    result = plan(case, 0.1, limit_state="cracking")
    best = result.summary["best"]
    again = run(case.with_values({"strategies": {"plan": best["strategy"]}}))
    lost = again.tables["damage"].at_mean_section_loss_share.iloc[-1]
    assert best["section_loss_share"] == pytest.approx(lost)
    assert any(f"lost {100 * lost:.1f} % of their section" in text for text in result.warnings)


@pytest.mark.parametrize("seed", range(6))
def test_both_sets_of_draws_hold_the_limit_and_no_plan_is_listed_twice(seed):
    case = uncertain(costs=COSTS, service_life="30 yr", steel__threshold=lognormal("1 kg/m3", 0.3))
    summary = plan(case, 0.3, seed=seed, samples=100, max_beyond_cover="4 mm").summary
    assert 0.2 < max(summary["best"]["risk"], summary["check"]["risk"]) <= 0.3
    plans = [(tuple(one["times_yr"]), one["beyond_cover_mm"]) for one in summary["front"]]
    assert len(set(plans)) == len(plans)


def test_corrosion_that_has_started_is_named_as_the_reason():
    result = plan(uncertain(**OLD), 0.1, criterion="p_initiated", max_beyond_cover="36 mm")
    assert "That has happened already, with a chance of" in repr(result)
