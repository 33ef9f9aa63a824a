"""The table of samples. Each row's results must follow from that row's inputs."""

from pathlib import Path

import pandas as pd
import pytest
from scipy.special import erfcinv

from coverlife import InputError, run
from studies.inputs import limits
from tests.helpers import YEAR, lognormal, normal, simple_case

UNSURE = {
    "member__cover": normal("1.6 in", 0.15),
    "concrete__diffusivity": lognormal("15 mm2/yr", 0.4),
    "sampling__samples": 2500,  # more than one chunk
    "solver__accuracy": "fine",  # the standard one allows times an error of over 1 %
}
PLANNED = {"kind": "preventive", "times": ["10 yr", "30 yr"], "beyond_cover": normal("2 cm", 0.1)}


def exact_start(rows, threshold=1.0):
    """In years, from a cover in mm and a diffusivity in m²/s."""
    reach = rows["member.cover"] / (2 * erfcinv(threshold / 5))
    return (reach**2 / (rows["concrete.diffusivity"] * 1e6 * YEAR)).to_numpy()


def assert_starts(rows, exact, life=50):
    clear = abs(exact - life) > 0.01 * life
    assert (rows.initiated.to_numpy() == (exact < life))[clear].all()
    assert rows.initiated.equals(rows.initiation_yr.notna())
    assert 0.1 < rows.initiated.mean() < 0.99
    assert rows.initiation_yr[rows.initiated].to_numpy() == pytest.approx(
        exact[rows.initiated], rel=0.01
    )


def of(table, strategy):
    return table[table.strategy == strategy].set_index("sample")


@pytest.mark.parametrize("method", ["fem", "erfc"])
def test_each_start_follows_from_the_inputs_in_its_row(method):
    pair = ["member.cover", "concrete.diffusivity", -0.5]
    result = run(simple_case(**UNSURE, sampling__correlations=[pair], solver__method=method))
    table = result.samples
    assert result.sample_units == {"member.cover": "mm", "concrete.diffusivity": "m2/s"}
    assert list(table["sample"]) == list(range(1, 2501))
    assert table["member.cover"].mean() == pytest.approx(1.6 * 25.4, rel=1e-3)
    assert table[pair[:2]].corr("spearman").iloc[0, 1] == pytest.approx(-0.5, abs=0.04)
    assert_starts(table, exact_start(table))
    assert table.cost_per_m2.isna().all()


def test_each_cost_follows_from_the_inputs_in_its_row():
    costs = {"currency": "EUR", "discount_rate": 0.03, "per_area": normal(100, 0.1)}
    costs |= {"per_volume": 2000, "carbon": "300 kg/m3"}
    strategies = {"none": {"kind": "none"}, "planned": PLANNED}
    result = run(simple_case(**UNSURE, costs=costs, strategies=strategies))
    none, planned = (of(result.samples, name) for name in strategies)
    depth = (planned["member.cover"] + planned["strategies.planned.beyond_cover"]).to_numpy() / 1000
    cost = (planned["costs.per_area"].to_numpy() + 2000 * depth) * (1.03**-10 + 1.03**-30)
    assert planned.cost_per_m2.to_numpy() == pytest.approx(cost)
    assert planned.removed_m3_per_m2.to_numpy() == pytest.approx(2 * depth)
    assert planned.carbon_kg_per_m2.to_numpy() == pytest.approx(600 * depth)
    assert (planned[["repairs", "repair_1_yr", "repair_2_yr"]] == [2, 10, 30]).all(axis=None)
    assert planned.repair_3_yr.isna().all()
    assert result.sample_units["costs.per_area"] == "EUR/m2"
    assert none["member.cover"].equals(planned["member.cover"])
    assert none["strategies.planned.beyond_cover"].isna().all()
    assert (none.cost_per_m2 == 0).all()


def test_the_table_adds_up_to_the_summary(marine_slab):
    table = marine_slab.samples
    assert list(table.strategy.unique()) == list(marine_slab.comparison.strategy)
    for name, one in marine_slab.summary["strategies"].items():
        rows, sampled = of(table, name), one["sampled"]
        assert len(rows) == 20_000
        assert rows.initiated.mean() == sampled["p_initiated"]
        assert rows.repairs.mean() == sampled["repairs_mean"]
        assert rows.removed_m3_per_m2.mean() == pytest.approx(sampled["removed_m3_per_m2_mean"])


def test_a_strategy_with_changes_shows_the_inputs_that_it_had():
    changes = {"member.cover": "45 mm", "steel.threshold": lognormal("0.25 %binder", 0.1)}
    case = simple_case(
        **UNSURE,
        steel__threshold=lognormal("1 kg/m3", 0.1),
        concrete__binder_content="400 kg/m3",
        strategies={"a": {"kind": "none"}, "b": {"kind": "none", "changes": changes}},
    )
    result = run(case)
    a, b = (of(result.samples, name) for name in "ab")
    assert b["member.cover"].to_numpy() == pytest.approx(45)
    assert result.sample_units["steel.threshold"] == "kg/m3"
    assert b["steel.threshold"].isna().all()
    assert_starts(a, exact_start(a, a["steel.threshold"]))
    assert_starts(b, exact_start(b, 4 * b["steel.threshold (%binder)"]))


def test_with_observations_the_inputs_are_the_updated_ones():
    look = {"kind": "corrosion", "age": "25 yr", "seen": False}
    case = simple_case(**UNSURE, existing__age="25 yr", observations=[look], solver__method="erfc")
    table = run(case.with_values({"service_life": "20 yr"})).samples
    assert exact_start(table).min() > 25
    assert_starts(table, exact_start(table) - 25, life=20)


def test_a_temperature_is_in_degrees_celsius():
    warm = {"distribution": "uniform", "lower": "50 degF", "upper": "68 degF"}
    case = simple_case(
        exposure__temperature=warm,
        concrete__activation_energy="40 kJ/mol",
        concrete__reference_temperature="20 degC",
    )
    result = run(case, samples=200)
    drawn = result.samples["exposure.temperature"]
    assert result.sample_units == {"exposure.temperature": "degC"}
    assert (drawn.min(), drawn.max()) == pytest.approx((10, 20), abs=0.06)


def test_without_sampling_there_is_one_row_at_mean_values():
    table = run(simple_case(**UNSURE), mean=True).samples
    assert list(table["sample"]) == [0]
    assert table["member.cover"][0] == pytest.approx(1.6 * 25.4)
    assert table.initiation_yr.to_numpy() == pytest.approx(exact_start(table), rel=0.003)


def test_too_large_a_table_is_refused(monkeypatch):
    result = run(simple_case(**UNSURE))
    monkeypatch.setattr(limits, "SAMPLE_CELLS", 20_000)
    with pytest.raises(InputError, match="Use fewer samples"):
        len(result.samples)


def test_the_command_writes_it_only_when_asked(coverlife):
    case = simple_case(**UNSURE, strategies={"=1+1": {"kind": "none"}})
    Path("a.toml").write_text(case.to_toml())
    assert coverlife("run", "a.toml", "--save-samples", "--no-report").status == 0
    table = pd.read_csv("a-results/samples.csv")
    assert set(table.strategy) == {"'=1+1"}
    assert list(table) == list(run(case).samples)
    assert_starts(table, exact_start(table))
    assert "member.cover,mm" in Path("a-results/sample_units.csv").read_text()
    assert coverlife("run", "a.toml", "--no-report").status == 0
    assert not Path("a-results/samples.csv").exists()
