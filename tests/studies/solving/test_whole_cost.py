"""The whole cost and the recommendation, against calculations by hand."""

import pytest

from coverlife import run, sensitivity, sweep
from tests.helpers import (
    INITIATION,
    at_mean,
    deck,
    lognormal,
    normal,
    run_warned,
    sampled,
    with_works,
    work,
)

pytestmark = pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")

COSTS = {"discount_rate": 0.04, "residual": True}


def today(*years):
    return sum(1.04**-year for year in years)


def parts(*works, **changes):
    return at_mean(run(with_works(*works, **{"costs": COSTS} | changes)), "s")["cost_parts"]


def test_each_part_and_the_totals():
    overlay = work("overlay", 0, remove="5 mm", add="15 mm", per_area=50, closure=7, life="80 yr")
    case = with_works(
        overlay | {"carbon": "3 kg/m2"},
        costs=COSTS | {"initial": 200, "per_volume": 2000, "carbon": 300},
        corrosion__propagation="6 yr",
        patching={"beyond_cover": "300 mm", "per_area": 900, "closure": 40},
        member__area="500 m2",
    )
    found, patched = at_mean(run(case), "s"), today(INITIATION * (50 / 40) ** 2 + 6)
    exact = {"initial": 200, "works": 80, "patching": (900 + 700) * patched}
    exact |= {"closure": 7 + 40 * patched, "residual": -80 * 30 / 80 * today(50)}
    whole = sum(exact.values())
    assert found["cost_parts"] == pytest.approx(exact, rel=0.002)
    assert found["cost_per_m2"] == pytest.approx(whole, rel=0.002)
    assert found["cost_total"] == pytest.approx(500 * found["cost_per_m2"])
    assert found["annual_cost_per_m2"] * today(*range(1, 51)) == pytest.approx(found["cost_per_m2"])
    assert found["carbon_parts"] == pytest.approx({"works": 3, "patching": 105})
    assert (found["carbon_total_kg"], found["annual_carbon_kg_per_m2"]) == pytest.approx(
        (54000, 2.16)
    )


def test_a_strategy_has_its_own_initial_cost_and_no_discount_gives_a_plain_mean():
    case = with_works(strategies={"s": {"initial": 150}}, costs={"initial": 200})
    assert at_mean(run(case), "s")["annual_cost_per_m2"] == pytest.approx(3)


def test_protection_is_paid_at_the_start_of_each_year_until_it_ends():
    first = work("protect", 2.5, life="3.2 yr", per_area=100, per_year="5 /m2/yr")
    assert parts(first)["works"] == pytest.approx(100 * today(2.5) + 5 * today(2.5, 3.5, 4.5, 5.5))
    for end in (work("replace", 4, per_area=0), work("protect", 4, life="1 yr", per_area=0)):
        assert parts(first, end)["works"] == pytest.approx(100 * today(2.5) + 5 * today(2.5, 3.5))
    assert parts(work("protect", 48, life="9 yr", per_year=5))["works"] == pytest.approx(
        5 * today(48, 49)
    )


DEEP = work("rebuild", 10, depth="50 mm", life="80 yr", per_area=100)
COAT = work("coat", 10, efficiency=0.5, life="80 yr", per_area=100)
PROTECT = work("protect", 10, life="80 yr", per_area=100)


@pytest.mark.parametrize(
    ("first", "later", "stays"),
    [
        (DEEP, work("rebuild", 20, depth="30 mm"), True),
        (DEEP, work("overlay", 20, add="30 mm"), True),
        (DEEP, work("overlay", 20, remove="50 mm", add="30 mm"), False),
        (DEEP, work("replace", 20), False),
        (COAT, work("overlay", 20, add="30 mm"), False),
        (COAT, work("coat", 20, efficiency=0.5, life="1 yr"), False),
        (COAT, work("protect", 20, life="1 yr"), True),
        (PROTECT, work("rebuild", 20, depth="80 mm"), True),
        (PROTECT, work("protect", 20, life="1 yr"), False),
    ],
)
def test_a_work_that_a_later_one_removed_has_no_residual_value(first, later, stays):
    assert parts(first, later)["residual"] == pytest.approx(-50 * today(50) * stays)


@pytest.mark.parametrize(
    ("member", "volume"),
    [
        ({"thickness": "200 mm", "exposed": "both"}, 0.1),
        ({"shape": "circle", "diameter": "400 mm"}, 0.1),
        ({"shape": "rectangle", "width": "300 mm", "height": "600 mm"}, 0.18 / 1.8),
    ],
)
def test_a_replacement_casts_the_whole_member(member, volume):
    changes = {"member": member | {"cover": "40 mm"}, "solver__accuracy": "draft"}
    assert parts(work("replace", 0, per_volume=1000), **changes)["works"] == pytest.approx(
        1000 * volume
    )


@pytest.fixture(scope="module")
def result():
    late = [work("protect", 12.5, life=lognormal("15 yr", 0.3), per_area=100, per_year=4)]
    more = {"strategies__late": {"kind": "corrective", "beyond_cover": "40 mm", "works": late}}
    return run(
        deck(**more, costs__per_area=300, costs__initial=10, costs__carbon=300), samples=1500
    )


def test_the_cash_flow_discounts_to_the_whole_cost(result):
    for name, rows in result.tables["cash_flow"].groupby("strategy"):
        found, present = sampled(result, name), rows.cost_per_m2 / 1.03**rows.year
        assert present.sum() == pytest.approx(found["cost_per_m2_mean"], rel=1e-12)
        for part, value in present.groupby(rows.part).sum().items():
            assert value == pytest.approx(found["cost_parts"][part], rel=1e-12)
        assert rows.carbon_kg_per_m2.sum() == pytest.approx(
            found["carbon_kg_per_m2_mean"], rel=1e-6
        )
    patching = result.tables["cash_flow"].query("strategy == 'patch' and part == 'patching'")
    count = sampled(result, "patch")["patches_mean"]
    assert patching.cost_per_m2.sum() == pytest.approx(count * 90 / 0.3048**2)


def test_the_spread_between_spots_is_not_shown_as_that_of_a_bill(result):
    assert sampled(result, "patch")["cost_per_m2_p95"] is None
    cost = [section for section in result.story.sections if section.heading.startswith("Co")]
    assert len(cost) == 2
    assert not any("(" in cell for section in cost for row in section.table.rows for cell in row)


def test_the_margin_is_from_shared_draws():
    result = run(deck(), samples=1500)
    costs = result.samples.pivot(index="sample", columns="strategy", values="cost_per_m2")
    savings, margin = costs["hydrodemolition"] - costs["overlay"], result.summary["margin"]
    assert margin["saving_per_m2"] == pytest.approx(savings.mean())
    assert margin["saving_per_m2_high"] == pytest.approx(
        savings.mean() + 1.96 * savings.sem(), 1e-3
    )


@pytest.mark.parametrize(
    ("key", "name"),
    [("costs.discount_rate", "discount_rate"), ("patching.per_area", "patching_price")],
)
def test_the_choice_changes_where_the_margin_says(key, name):
    case = deck(decision=None, sampling__samples=1000)
    summary = run(case).summary
    sides = {
        side: (value, summary["margin"][f"{name}_{side}_choice"])
        for side in ("below", "above")
        if (value := summary["margin"][f"{name}_{side}" + "_per_m2" * ("price" in name)])
    }
    assert sides
    for side, (value, choice) in sides.items():
        step = 0.002 * value * (1 if side == "above" else -1)
        points = sweep(case, {key: [value - step, value + step]}).summary["points"]
        assert [point["recommended"] for point in points] == [summary["recommended"], choice]


@pytest.mark.parametrize(
    ("changes", "recommended", "said"),
    [
        ({"decision": None}, "patch", "less than the next cheapest,"),
        ({"decision": {"max_probability": 0.02}}, "hydrodemolition", "peak risk at or under 2 %"),
        ({"decision": None, "patching": None}, None, "neither a price nor a limit"),
        ({"decision": None, "patching.per_area": 0}, None, "neither a price nor a limit"),
        ({"decision": None, "patching.per_area": 0, "costs.closure": 5}, "patch", "cheapest"),
        ({"patching": None}, "overlay", "damaged share at or under 20 %"),
        ({"strategies": {"a": {}, "b": {}}}, None, "No option keeps the damaged share"),
        ({"costs": None}, None, "no strategy is the cheapest"),
    ],
)
def test_what_is_recommended(changes, recommended, said):
    result = run(deck().with_values(changes), samples=1000)
    assert result.summary["recommended"] == recommended
    assert said in " ".join([result.story.question, *result.story.findings, *result.warnings])


def test_a_share_at_the_limit_is_warned_of():
    run_warned(deck(decision__max_damaged_share=0.17), "too near the limit", samples=500)


def test_no_report_gives_a_new_deck_a_life_of_zero():
    old = {"existing__age": "80 yr", "corrosion": {"current": "3 uA/cm2"}}
    old["partial_factors"] = {
        "cover_margin": "5 mm",
        "threshold": 1.1,
        "surface_chloride": 1.1,
        "diffusivity": 1.1,
    }
    case = deck(**old, strategies={"new": {"works": [work("replace", 0, per_area=1)]}})
    result = run(case.with_values({"service_life": "90 yr"}), samples=500)
    assert sampled(result, "new")["life_after_work_yr"] == pytest.approx(66, rel=0.1)
    (states,) = (s.table for s in result.story.sections if s.heading == "Cracking and capacity")
    assert not any(cell == "0" for row in (*states.rows, *result.story.table.rows) for cell in row)
    assert not any(
        "Service life of" in text or " 0 years" in text for text in result.story.findings
    )


def test_sensitivity_of_the_whole_cost():
    """The cost is the sum of two prices, whose variances are as 9 to 16."""
    coat = work("coat", 0, efficiency=0.5, life="5 yr", per_area=normal(100, 0.03))
    costs = COSTS | {"initial": normal(100, 0.04)}
    case = with_works(coat, costs=costs, member__cover=normal("40 mm", 0.2))
    result = sensitivity(case, samples=1024)
    found = result.summary["strategies"]["s"]
    totals = {key: one["total"] for key, one in found["cost"].items()}
    exact = {"member.cover": 0, "strategies.s.works.1.per_area": 0.36, "costs.initial": 0.64}
    assert totals == pytest.approx(exact, abs=0.01)
    assert list(found["chloride"]) == ["member.cover"]
    assert "cost-indices" in result.figures
