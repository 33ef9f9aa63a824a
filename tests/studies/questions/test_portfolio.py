import json
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from coverlife import InputError, load_case, portfolio, run
from studies.questions.portfolio import stock
from studies.questions.portfolio.amounts import by_year
from tests.helpers import INITIATION, lognormal, simple_case, work
from tests.studies.outputs import forms

pytestmark = pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")

RATE, PATCH, REBUILD = 1.04, 1000, 300
DAMAGED = INITIATION + 4
"""The age at which a slab of `simple_case` needs its patch."""


def slabs(**changes):
    """They have no scatter. A rebuild or a patch leaves one sound for the rest of the service life."""
    keys = {
        "service_life": "15 yr",
        "corrosion": {"propagation": "4 yr"},
        "patching": {"beyond_cover": "260 mm", "per_area": PATCH},
        "costs": {"currency": "EUR", "discount_rate": 0.04},
        "strategies": {
            "patch": {},
            "rebuild": {
                "works": [work("rebuild", 0, depth="300 mm", per_area=REBUILD, closure=20)]
            },
        },
    }
    return simple_case(**keys | changes)


def table(**assets):
    """Each asset has its area, and the years until it needs a patch."""
    rows = [(name, area, DAMAGED - due) for name, (area, due) in assets.items()]
    return pd.DataFrame(rows, columns=["name", "Area (m2)", "Age (yr)"])


THREE = table(a=(100, 1.5), b=(200, 1.5), c=(150, 17))


def starts(result):
    return [row["start_yr"] for row in result.summary["programme"]]


def test_a_programme_by_hand():
    """Each would be rebuilt in year 1, just in time. Only one fits that year, and the smaller goes early."""
    result = portfolio(slabs(), THREE, 60_000, 4)
    found = result.summary
    assert starts(result) == [0, 1, None]
    assert found["spend"] == pytest.approx([30_000, 60_000, 0, 0])
    assert found["closure"] == pytest.approx([2000, 4000, 0, 0])
    assert found["cost"] == pytest.approx(320 * (100 + 200 / RATE))
    assert found["cost_unbounded"] == pytest.approx(320 * 300 / RATE)
    assert found["cost_without_works"] == pytest.approx(PATCH * 300 / RATE**1.5, rel=0.003)
    assert (found["status"], found["gap"], found["least_budget"]) == ("met", 0, 0)
    late = PATCH / RATE**1.5 + 320 / RATE**2 - 320 / RATE
    waits = [100 * 320 * (1 / RATE - 1), 200 * late, 150 * 320 * (RATE**-4 - RATE**-3)]
    assert [row["waiting_cost"] for row in found["programme"]] == pytest.approx(waits, rel=0.003)
    damage = result.tables["damage"].set_index(["under", "time_yr"]).p_damaged
    assert damage["without_works"][[1, 2, 15]].tolist() == pytest.approx([0, 2 / 3, 2 / 3])
    assert not damage["programme"].any()
    flow = result.tables["cash_flow"]
    assert (flow.cost_total / RATE**flow.year).sum() == pytest.approx(found["cost"])


def test_a_budget_by_year_and_no_bound():
    assert starts(portfolio(slabs(), THREE, [60_000, 30_000, 0])) == [1, 0, None]
    assert starts(portfolio(slabs(), THREE, years=3)) == [1, 1, None]


def test_patching_is_beside_the_budget_and_a_work_that_is_too_dear_is_named():
    result = portfolio(slabs(), THREE, 50_000, 3)
    assert starts(result) == [1, None, None]
    assert result.summary["patching"] == pytest.approx([0, 200 * PATCH, 0])
    assert result.summary["too_dear"] == [{"asset": "b", "strategy": "rebuild", "amount": 60_000}]
    told = " ".join(result.warnings)
    assert '"rebuild" at "b" (60,000 EUR) is too dear' in told
    assert "In year 1, works and patching together come to 230,000 EUR" in told
    assert told.count("works and patching together") == 1
    assert "patching takes 200,000 EUR" in repr(result)


def test_limits_that_cannot_be_met_name_the_assets_and_the_least_budget():
    limited = slabs(decision={"max_damaged_share": 0.5})
    assets = table(a=(100, 0.5), b=(200, 0.5), c=(110, 0.5), d=(50, 1.5))
    result = portfolio(limited, assets, 70_000, 2)
    found = result.summary
    assert (found["status"], found["failing"]) == ("not_met", ["b"])
    assert found["least_budget"] == pytest.approx(410 * REBUILD)
    assert (
        '"b" fails. The least budget that would do is 123,000 EUR a year' in result.story.answer[0]
    )
    assert portfolio(limited, assets, 123_000, 2).summary["status"] == "met"
    assert portfolio(limited, assets, 122_999, 2).summary["status"] == "not_met"
    uneven = portfolio(limited, assets, [100_000, 5000])
    assert "or 23,000 EUR more in every year" in uneven.story.answer[0]


def test_an_asset_that_no_budget_saves_and_a_budget_that_nothing_fits():
    late = {"strategies__rebuild__works__1__at": "1 yr", "decision": {"max_damaged_share": 0.5}}
    result = portfolio(slabs(**late), table(a=(100, 0.5), b=(200, 2.5)), 1e6, 2)
    assert result.summary["failing_at_any_budget"] == ["a"]
    assert 'No option keeps "a" within the limits' in result.story.answer[0]
    forced = portfolio(slabs(strategies__patch=None), THREE, 10_000, 2)
    assert (forced.summary["status"], forced.summary["least_budget"]) == ("over_budget", 75_000)
    assert max(forced.summary["spend"]) == pytest.approx(75_000)
    assert "No programme was found within the budget" in forced.story.answer[0]


def test_works_that_are_put_off_beyond_the_budgets_years_are_warned_of():
    result = portfolio(slabs(strategies__rebuild__works__1__at="1 yr"), table(a=(100, 2.5)), 0, 2)
    assert starts(result) == [2]
    assert any('"a" are put off past year 1' in text for text in result.warnings)


def scattered(**changes):
    overlay = work("overlay", 0, remove="20 mm", add="30 mm", material="dense", per_area=130)
    return slabs(
        service_life="25 yr",
        member__cover=lognormal("45 mm", 0.15),
        concrete__diffusivity=lognormal("30 mm2/yr", 0.35),
        materials={"dense": {"diffusivity": "5 mm2/yr"}},
        patching__beyond_cover="40 mm",
        strategies__rebuild__works__1__depth="90 mm",
        strategies__overlay={"works": [overlay]},
        sampling={"samples": 400},
        **changes,
    )


@pytest.mark.parametrize(
    "seed", [0, 1, *(pytest.param(k, marks=pytest.mark.slow) for k in range(2, 8))]
)
def test_small_portfolios_equal_brute_force_over_separate_runs(seed):
    random, years = np.random.default_rng(seed), 3
    case = scattered(**({"decision": {"max_damaged_share": 0.6}} if seed % 2 else {}))
    case = case.with_values(
        {"sampling.samples": 4000}
    )  # so that no one spot's patch counts for much
    rows = [(f"n{k}", *random.integers([100, 5, 40], [400, 20, 60])) for k in range(4)]
    options = []
    for _, area, age, cover in rows:
        keys = {"member.area": f"{area} m2", "existing.age": f"{age} yr"}
        keys["member.cover.mean"] = f"{cover} mm"
        options.append(own := {})
        for delay in range(years):
            dates = {
                f"strategies.{name}.works.1.at": f"{delay} yr" for name in ("rebuild", "overlay")
            }
            for name, one in run(case.with_values(keys | dates)).summary["strategies"].items():
                spend = (
                    area
                    * {"patch": 0, "rebuild": REBUILD, "overlay": 130}[name]
                    * np.eye(years)[delay]
                )
                fails = seed % 2 and one["sampled"]["damaged_share"] > 0.6
                start = None if name == "patch" else delay
                own[name, start] = (fails, one["sampled"]["cost_total"], spend)
    budget = random.uniform(3e4, 9e4)

    def score(choice):
        fails, cost, spend = map(sum, zip(*map(dict.get, options, choice), strict=True))
        return spend.max() > budget, fails, cost

    best = score(min(product(*options), key=score))
    assets = pd.DataFrame(rows, columns=["name", "Area (m2)", "Age", "Cover (mm)"])
    result = portfolio(case, assets, budget, years)
    chosen = [(row["strategy"], row["start_yr"]) for row in result.summary["programme"]]
    assert score(chosen) == pytest.approx(best, rel=1e-4)
    assert result.summary["cost"] == pytest.approx(best[2], rel=0.003)
    expected = [cost for own in options for _, cost, _ in own.values()]
    assert sorted(result.tables["options"].cost_total) == pytest.approx(sorted(expected), rel=0.01)


def test_an_asset_with_a_case_of_its_own(tmp_path):
    own = slabs(
        member__area="100 m2", existing={"age": f"{DAMAGED - 1.5} yr"}, service_life="14 yr"
    )
    (tmp_path / "cases").mkdir()
    (tmp_path / "cases" / "own.toml").write_text(
        own.with_values({"patching.per_area": 1}).to_toml()
    )
    (file := tmp_path / "a.csv").write_text("Name,Area (m2),Case\nmain,50,\nown,,cases\\own.toml\n")
    assert starts(portfolio(slabs(), file, years=2)) == [None, None]
    result = portfolio(slabs(decision={"max_damaged_share": 0.5}), file, years=2)
    assert starts(result) == [None, 1]  # it takes the main case's limit
    assert any("followed for 14 to 15 years" in text for text in result.warnings)
    folder = result.save(tmp_path / "out")
    assert load_case(folder / "1-own-case.toml").to_dict()["patching"]["per_area"] == 1
    assert "Inputs of cases\\own.toml" in forms.page_text(folder)
    with pytest.raises(InputError, match=r'line 3: costs.currency: "EUR" is not the main'):
        portfolio(slabs(costs__currency="USD"), file, years=2)


@pytest.mark.parametrize(
    ("changes", "years", "said"),
    [
        ({"costs": None}, 2, "costs: missing"),
        ({"patching": None}, 2, "neither a price nor a limit"),
        ({}, 16, "ends within the programme's 16 years"),
        ({}, 0, "years: 0 is not allowed"),
        ({"existing": {"age": "9 yr", "damaged_share": 0.2}}, 2, '"c": existing.damaged_share'),
    ],
)
def test_what_cannot_be_answered_is_refused(changes, years, said):
    with pytest.raises(InputError, match=said):
        portfolio(slabs().with_values(changes), THREE, 1e5, years)


@pytest.mark.parametrize(
    ("written", "amounts"),
    [
        ("400000", [4e5, 4e5]),
        ("400 000 €", [4e5, 4e5]),
        ("EUR 1.25M", [1.25e6, 1.25e6]),
        ("400k, 0", [4e5, 0]),
        ("400000,250000", [4e5, 2.5e5]),
        ("none; 4e5", [np.inf, 4e5]),
        (np.array([1, 2]), [1, 2]),
        ("400,000", "more than one way"),
        ("400.000", "more than one way"),
        ("1,5M", "more than one way"),
        ("1, 2, 3", "3 amounts for 2 years"),
        ("-5", "zero or more"),
        (float("nan"), "zero or more"),
        ("4e5 USD", "not costs.currency"),
        ([], "0 amounts"),
    ],
)
def test_the_forms_of_a_budget(written, amounts):
    if isinstance(amounts, str):
        with pytest.raises(InputError, match=amounts):
            by_year(written, 2, "EUR")
    else:
        assert by_year(written, 2, "EUR").tolist() == amounts


def test_an_interrupted_study_resumes_and_a_changed_row_is_solved_again(coverlife, monkeypatch):
    Path("c.toml").write_text(scattered().to_toml())
    THREE.to_csv("a.csv", index=False)
    command = ["portfolio", "c.toml", "--assets", "a.csv", "--years", 2, "--json", "--no-report"]
    whole = coverlife(*command, "--budget", "50k", "--out", "whole", "--jobs", 2, "--keep", "kept")
    solved, solve = [], stock.options_of

    def counted(*given):
        solved.append(given[1])
        if len(solved) == 5:
            raise KeyboardInterrupt
        return solve(*given)

    monkeypatch.setattr(stock, "options_of", counted)
    assert coverlife(*command, "--budget", "50k", "--jobs", 1).status == 1
    resumed = coverlife(*command, "--budget", "50k", "--jobs", 1)
    assert json.loads(resumed.out) == json.loads(whole.out)
    assert (len(solved), "Resumed: 4 results" in resumed.err) == (10, True)
    assert not Path("c-portfolio.unfinished").exists()
    THREE.replace(150, 160).to_csv("a.csv", index=False)
    assert coverlife(*command, "--budget", "90k", "--keep", "kept").status == 0
    assert len(solved) == 13


def test_the_report_in_every_form_keeps_a_users_text_as_text(tmp_path):
    names = ["=1+1", "<b>Quay</b> $x^2$", "桟橋 " + "long name " * 12]
    case = scattered(decision={"max_damaged_share": 0.3})
    result = portfolio(case, THREE.assign(name=names), 65_000, 4)
    texts = forms.every_text(result, tmp_path)
    for form in ("html", "word", "excel", "terminal", "waiting.svg"):
        assert all(name in texts[form] for name in names[:2])
    for heading in ("year by year", "waiting a year", "across the stock", "against budget"):
        assert heading in texts["word"]
    assert not [hit for figure in result.figures.values() for hit in forms.collisions(figure)]
    assert "'=1+1" in (tmp_path / "programme.csv").read_text(encoding="utf-8")
    sheets = forms.sheets(tmp_path, data_only=True)
    assert forms.column(sheets["spending"], "Works total (EUR)") == result.summary["spend"]
    present = forms.column(sheets["cash_flow"], "Present cost total (EUR)")
    assert sum(filter(None, present)) == pytest.approx(result.summary["cost"])


def test_a_narrow_terminal_breaks_no_number(coverlife, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    Path("c.toml").write_text(slabs(decision={"max_damaged_share": 0.5}).to_toml())
    assets = table(**{"Container berth piles": (10_000, 1.5), "Coal quay": (20_000, 0.5)})
    assets.to_csv("a.csv", index=False)
    done = coverlife("portfolio", "c.toml", "--assets", "a.csv", "--budget", "3M", "--no-report")
    assert " 3,000,000 " in done.out.partition("────")[2].partition("Year 0 starts")[0]


def test_assets_with_other_rates_and_limits_are_not_told_as_the_main_case():
    keys = {
        "costs.discount_rate": [0.02, 0.02, 0.06],
        "decision.max_damaged_share": [0.5, 0.2, 0.5],
    }
    result = portfolio(slabs(), THREE.assign(**keys), years=2)
    assert "keeps the limits that are set" in result.story.question
    assert "The discount rate is 2 % to 6 %" in repr(result)
    assert any("discount rates disagree" in text for text in result.warnings)


def test_corrective_repairs_are_paid_from_the_budget_in_the_year_that_they_fall_in():
    """Corrosion starts four years before a patch is due."""
    strategies = {"patch": {}, "watch": {"kind": "corrective", "depth": "300 mm"}}
    case, assets = slabs(strategies=strategies, costs__per_area=REBUILD), table(a=(100, 6.5))
    result = portfolio(case, assets, 30_000, 4)
    assert (starts(result), result.summary["spend"]) == ([None], pytest.approx([0, 0, 30_000, 0]))
    assert result.story.answer[0].startswith("Repair 1 asset as needed")
    assert portfolio(case, assets, 29_000, 4).summary["programme"][0]["strategy"] == "patch"


def test_a_delay_that_drops_a_work_and_a_finding_that_all_share_are_warned_of():
    past = {"age": "9 yr", "repairs": [{"age": "1 yr", "depth": "5 mm"}]}
    case = slabs(strategies__rebuild__works__1__every="14 yr", existing=past)
    result = portfolio(case, THREE, years=2)
    told = " ".join(result.warnings)
    assert 'The delay for "a" and "b" pushes a work past the end' in told
    assert "existing.repairs is taken as found on each of 3 assets" in told


def test_the_first_page_tells_of_what_the_table_adds_to_the_case():
    keys = {
        "carbonation.rate (mm/yr^0.5)": 1,
        "strategies.rebuild.works.1.depth (mm)": [290, 280, 270],
    }
    story = portfolio(slabs(), THREE.assign(**keys), years=2).story
    assert "; carbonation;" not in story.left_out
    assert '"rebuild":' not in story.key
    assert '"rebuild": rebuild 300 mm deep' in portfolio(slabs(), THREE, years=2).story.key
