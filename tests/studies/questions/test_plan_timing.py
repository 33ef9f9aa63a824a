"""Plans of least whole cost, against every schedule and against reasoning by hand."""

import tomllib
from itertools import combinations

import pytest

from coverlife import InputError, plan, run
from tests.helpers import at_mean, deck, lognormal, normal, sampled, simple_case, with_works, work

pytestmark = pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")

PRICED = {
    "corrosion__propagation": "6 yr",
    "patching": {"beyond_cover": "300 mm", "per_area": 1000},
    "costs": {"discount_rate": 0.03, "per_area": 100},
}
DEEP = {"min_beyond_cover": "300 mm", "max_beyond_cover": "300 mm"}


def test_cheap_repairs_come_in_the_last_whole_year_before_each_damage():
    """A spot is damaged 22.2 years after it was new."""
    best = plan(simple_case(**PRICED), **DEEP).summary["best"]
    assert best["times_yr"] == [22, 44]
    assert best["cost_per_m2"] == pytest.approx(100 * (1.03**-22 + 1.03**-44))


def test_dear_repairs_are_made_only_to_keep_a_limit():
    case = simple_case(**PRICED, costs__per_area=2000)
    summary = plan(case, **DEEP).summary
    assert (summary["status"], summary["best"]["strategy"]) == (
        "no_repair_needed",
        {"kind": "none"},
    )
    for changes, limit, times in (
        ({"decision.max_damaged_share": 0}, None, [22, 44]),
        ({"decision.max_probability": 0}, None, [16, 32, 48]),
        ({}, 0.1, [16, 32, 48]),
    ):
        assert plan(case.with_values(changes), limit, **DEEP).summary["best"]["times_yr"] == times


def test_without_patching_the_limit_of_decision_is_the_limit_on_the_risk():
    case = simple_case(concrete__diffusivity=lognormal("30 mm2/yr", 0.3), sampling__samples=300)
    asked = plan(case, 0.2, **DEEP).summary["best"]
    decided = case.with_values({"decision.max_probability": 0.2})
    assert (
        plan(decided, **DEEP).summary["best"] == plan(decided, 0.5, **DEEP).summary["best"] == asked
    )


def test_two_works_against_every_pair_of_years():
    rebuild = {"beyond_cover": "20 mm", "per_area": 120}
    changes = PRICED | {
        "concrete__diffusivity": lognormal("110 mm2/yr", 0.3),
        "service_life": "20 yr",
    }
    case = with_works(*(work("rebuild", at, **rebuild) for at in (1, 2)), **changes)
    case = case.with_values({"sampling.samples": 64, "solver.accuracy": "draft"})
    costs = []
    for first in range(2, 20, 6):  # a case holds 100 strategies
        pairs = [pair for pair in combinations(range(2, 20), 2) if first <= pair[0] < first + 6]
        tables = {str(p): {"works": [work("rebuild", at, **rebuild) for at in p]} for p in pairs}
        costs += run(case.with_values({"strategies": tables})).comparison.cost_per_m2_mean.tolist()
    assert plan(case, strategy="s").summary["best"]["cost_per_m2"] <= min(costs)


def test_a_repeat_is_timed_too_and_a_useless_work_is_dropped():
    works = [work("coat", 3, efficiency=0.01, life="1 yr", per_area=50)]
    works += [work("rebuild", 5, every="5 yr", beyond_cover="300 mm")]
    (kept,) = plan(with_works(*works, **PRICED), strategy="s").summary["best"]["strategy"]["works"]
    assert (kept["do"], kept["at"], kept["every"]) == ("rebuild", "22 yr", "22 yr")


@pytest.mark.parametrize(
    "schedule",
    [{"times": ["5 yr", "6 yr", "7 yr"]}, {"interval": "5 yr"}, {"times": "5 yr"}],
)
def test_the_short_forms_are_timed_and_what_is_written_runs(schedule, tmp_path):
    coating = {"efficiency": 0.01, "life": "1 yr", "per_area": 50, "times": ["3 yr"]}
    strategy = {"kind": "preventive", "beyond_cover": "300 mm", "coating": coating, **schedule}
    life = "40 yr" if schedule == {"times": "5 yr"} else "50 yr"
    case = simple_case(**PRICED, strategies={"s": strategy}, service_life=life)
    result = plan(case, strategy="s")
    pasted = tomllib.loads((result.save(tmp_path / "out") / "strategy.toml").read_text())
    found = at_mean(run(case.with_values(pasted)), "s-planned")
    assert found["repair_times_yr"] == [22, 44][: 1 + (life == "50 yr")]
    assert found["cost_per_m2"] == result.summary["best"]["cost_per_m2"]
    assert "coating" not in pasted["strategies"]["s-planned"]


def test_a_repair_with_no_price_takes_the_dearest_known_and_says_so(tmp_path):
    result = plan(deck(), materials=["latex"], max_beyond_cover="40 mm", samples=300)
    assert any("took that of strategies.hydrodemolition.works.1" in t for t in result.warnings)
    best = result.summary["best"]
    assert best["cost_parts"]["works"] == pytest.approx(409.03 / 1.03 ** best["times_yr"][0], 1e-4)
    again = run(deck(strategies={"s": best["strategy"]}), samples=300)
    assert sampled(again)["damaged_share"] == best["damaged_share"] <= 0.2
    assert (result.save(tmp_path / "out") / "timing.png").exists()


def test_a_limit_that_no_timing_keeps():
    result = plan(deck(), strategy="protect", samples=300)
    assert (result.summary["status"], result.summary["best"]) == ("not_met", None)
    assert result.summary["lowest_risk"]["damaged_share"] > 0.2
    assert "strategy.toml" not in result.files


@pytest.mark.parametrize(
    ("changes", "options", "said"),
    [
        ({"patching": None, "decision": None}, {}, "neither a price nor a limit"),
        ({}, {"strategy": "patch"}, "no works at set times"),
        ({"strategies": None}, {"strategy": "none"}, "no works at set times"),
        ({}, {"strategy": "overley"}, 'Did you mean "overlay"'),
        ({}, {"strategy": "overlay", "materials": ["latex"]}, "material: with strategy"),
        ({}, {"strategy": "overlay", "samples": 20}, "decision.max_damaged_share: 20 samples"),
    ],
)
def test_refusals(changes, options, said):
    with pytest.raises(InputError, match=said):
        plan(deck().with_values(changes), **options)


def test_one_repair_is_found_where_only_the_middle_years_keep_the_limit():
    """Of the evenly spaced schedules, the first to keep it has two."""
    case = simple_case(
        service_life="42.5 yr",
        member={"thickness": "220 mm", "cover": normal("42 mm", 6 / 42, lower="24 mm")},
        steel={"threshold": lognormal("1.5 kg/m3", 0.25), "diameter": "12 mm"},
        exposure__surface_chloride=lognormal("5.5 kg/m3", 0.25),
        concrete__diffusivity=lognormal("22 mm2/yr", 0.3),
        existing={"age": "22 yr", "damaged_share": 0.08},
        corrosion__propagation=lognormal("6 yr", 0.3),
        patching={"beyond_cover": "32 mm", "life": "18 yr", "per_area": 520, "closure": 60},
        costs={"discount_rate": 0.035, "per_area": 250},
        decision__max_damaged_share=0.5,
        sampling__samples=200,
    )
    rebuild = {"kind": "preventive", "beyond_cover": "32 mm"}
    years = {str(year): rebuild | {"times": [f"{year} yr"]} for year in range(42)}
    tried = run(case.with_values({"strategies": years})).comparison
    best = plan(case, min_beyond_cover="32 mm", max_beyond_cover="32 mm").summary["best"]
    assert best["cost_per_m2"] <= tried[tried.damaged_share <= 0.5].cost_per_m2_mean.min()


def test_a_closure_that_the_plan_would_not_pay_is_warned_of():
    case = simple_case(**PRICED, patching__closure=10)
    assert any("no closure, though patching has" in text for text in plan(case, **DEEP).warnings)
    result = plan(case.with_values({"costs.closure": 7}), **DEEP)
    assert result.summary["best"]["cost_parts"]["closure"] == pytest.approx(
        7 * (1.03**-22 + 1.03**-44)
    )
    assert not any("closure" in text for text in result.warnings)


def test_a_work_that_is_never_done_keeps_its_place_where_a_correlation_counts_the_works():
    coat = work("coat", 0, efficiency=lognormal(0.3, 0.1), life="2 yr", per_area=5000)
    cheap = work("coat", 3, efficiency=lognormal(0.8, 0.05), life="30 yr", per_area=1)
    pair = ["strategies.s.works.2.efficiency", "member.cover", 0.5]
    case = deck(service_life="12 yr", decision=None, strategies={"s": {"works": [coat, cheap]}})
    result = plan(case.with_values({"sampling.correlations": [pair]}), strategy="s", samples=100)
    dear, kept = result.summary["best"]["strategy"]["works"]
    assert float(dear["at"].split()[0]) >= 12
    assert kept["per_area"] == 1
