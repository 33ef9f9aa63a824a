"""Six options for a bridge deck, against separate finite-volume and Monte Carlo calculations."""

import pytest

from coverlife import plan, run
from tests.helpers import at_mean, curve, deck, sampled

pytestmark = pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")

# Damaged by 0, 10, 20 and 40 years; years corroding; works, closure, patching and residual in USD/m².
INDEPENDENT = {
    "patch": ((0.097, 0.205, 0.318, 0.518), 3.41, 0, 0, 389.6, 0),
    "overlay": ((0.097, 0.161, 0.161, 0.161), 0.48, 236.8, 43.1, 162.0, 0),
    "overlay-later": ((0.097, 0.205, 0.279, 0.279), 0.93, 176.2, 32.0, 233.8, 0),
    "hydrodemolition": ((0, 0, 0, 0), 0, 409.0, 64.6, 0.1, 0),
    "protect": ((0.097, 0.097, 0.097, 0.518), 3.09, 273.2, 0, 292.3, 0),
    "replace": ((0, 0, 0.007, 0.148), 1.15, 1184.0, 161.5, 59.9, -121.0),
}


@pytest.fixture(scope="module")
def result():
    return run(deck(), samples=20_000)


@pytest.mark.parametrize("name", INDEPENDENT)
def test_the_table(result, name):
    damaged, years, works, closure, patching, residual = INDEPENDENT[name]
    found = sampled(result, name)
    assert curve(result, name, "p_damaged", (0, 10, 20, 40)) == pytest.approx(damaged, abs=0.01)
    assert found["damaged_share"] == pytest.approx(damaged[-1], abs=0.01)
    assert found["corroding_years_mean"] == pytest.approx(years, rel=0.03, abs=0.03)
    parts = found["cost_parts"]
    assert parts.pop("patching") == pytest.approx(patching, rel=0.03, abs=3)
    exact = {"initial": 0, "works": works, "closure": closure, "residual": residual}
    assert parts == pytest.approx(exact, abs=0.06)
    assert found["cost_total"] == pytest.approx(found["cost_per_m2_mean"] * 1114.836, rel=1e-6)


def test_the_choice_and_the_first_damage(result):
    assert result.summary["recommended"] == "overlay"
    assert result.summary["margin"]["next_best"] == "hydrodemolition"
    assert result.summary["margin"]["saving_per_m2"] == pytest.approx(473.7 - 441.9, abs=5)
    assert at_mean(result, "patch")["damage_yr"] == pytest.approx(31.45, abs=0.05)


def test_the_share_of_draws_that_the_milling_reaches_is_warned_of(result):
    """(Φ(−0.5 / 0.3) − Φ(−1 / 0.3)) / (1 − Φ(−1 / 0.3)) is 4.74 %."""
    assert any("in 4.7 % of the draws" in text for text in result.warnings)


def test_the_best_year_for_the_overlay_is_no_dearer_than_any_that_keeps_the_limit():
    case = deck(sampling__samples=2000)
    (overlay,) = case.to_dict()["strategies"]["overlay"]["works"]
    years = {str(year): {"works": [overlay | {"at": f"{year} yr"}]} for year in range(40)}
    tried = run(case.with_values({"strategies": years})).comparison
    best = plan(case, strategy="overlay").summary["best"]
    assert best["damaged_share"] <= 0.2
    assert best["cost_per_m2"] <= tried.query("damaged_share <= 0.2").cost_per_m2_mean.min()
