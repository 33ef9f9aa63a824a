import numpy as np
import pytest

from coverlife import InputError, load_case, run
from tests.helpers import YEAR, at_mean, simple_case
from tests.studies.outputs.forms import page_text

BINDING = {"concrete.binding": {"isotherm": "linear", "alpha": 0.1}, "concrete.water_content": 0.1}


def test_a_value_of_the_case_wins_and_the_report_gives_each_source(tmp_path):
    case = load_case(
        "fib-design", {"concrete.aging_exponent": 0.5, "steel.threshold.mean": "0.8 %binder"}
    )
    assert case.checked.tables.concrete.aging_exponent.distribution is None
    threshold = case.checked.tables.steel.threshold.distribution
    assert (threshold.family, threshold.mean, threshold.sd) == ("beta", 0.008, 0.0015)
    page = page_text(run(case, mean=True).save(tmp_path / "out"))
    assert "5.6e-12 m²/s normal, cov 0.2 Preset: fib 34" in page


def test_a_repair_material_has_a_preset_of_its_own():
    case = simple_case(
        materials={"new": {"preset": {"model": "life-365", "water_cement": 0.4, "slag": 0.35}}}
    )
    material = case.checked.tables.materials["new"]
    assert material.diffusivity.value / YEAR / 10**-11.1 == pytest.approx(1, rel=1e-5)
    assert material.aging_exponent.value == pytest.approx(0.4)


def test_djeddis_water_cement_law_is_exactly_lognormal():
    found = (
        load_case("coastal-inspection").checked.variant("water-cement").tables.concrete.diffusivity
    )
    ratios = 0.5 + 0.05 * np.array([-2.0, 0, 2])
    assert found.distribution.at_score(np.array([-2.0, 0, 2])) / YEAR * 1e12 == pytest.approx(
        0.04 * 1166**ratios, rel=1e-4
    )


def test_lis_seasonal_curve():
    months = load_case(
        "jiaozhou-bay", {"preset.seasons": "jiaozhou-bay"}
    ).checked.tables.exposure.temperature
    celsius = np.array([month.value for month in months]) - 273.15
    assert celsius.mean() == pytest.approx(16.64, abs=0.01)
    assert celsius[6] == pytest.approx(16.64 + 14.38 + 2.48 * np.cos(np.pi / 3 * 2.15), abs=0.01)


def test_resistant_steel_multiplies_the_threshold():
    assert at_mean(run(simple_case(steel__threshold_factor=2.5)))["threshold_kg_m3"] == 2.5


def test_an_input_outside_a_formulas_range_warns():
    assert any(
        "outside the 0 to 0.5" in w
        for w in load_case("life-365-mixes", {"preset.fly_ash": 0.6}).warnings
    )


@pytest.mark.parametrize(
    ("example", "changes", "said"),
    [
        ("life-365-mixes", BINDING, "Life-365's diffusivity already includes binding"),
        ("fib-design", BINDING, "apparent diffusivity already includes binding"),
        ("fib-design", {"preset.curing": "3 day"}, "fib-34 does not use it"),
        ("fib-design", {"preset.cement": "flyash"}, 'preset.cement: .* Did you mean "fly-ash"'),
        ("jiaozhou-bay", {"preset.zone": None}, "preset.zone: missing"),
    ],
)
def test_faults(example, changes, said):
    with pytest.raises(InputError, match=said):
        load_case(example, changes)


@pytest.mark.parametrize(
    ("cement", "ratio", "expected"), [("portland", 0.55, 19.7), ("slag", 0.4, 1.4)]
)
def test_fib_diffusivities_from_the_jcss_draft(cement, ratio, expected):
    case = load_case("fib-design", {"preset.cement": cement, "preset.water_cement": ratio})
    assert case.checked.tables.concrete.diffusivity.value / YEAR * 1e12 == pytest.approx(expected)
    assert not any("outside" in text for text in case.warnings)


@pytest.mark.parametrize(
    ("mix", "outside"),
    [
        ({"water_cement": 0.25}, False),
        ({"water_cement": 0.6}, False),
        ({"water_cement": 0.24}, True),
        ({"water_cement": 0.61}, True),
        ({"water_cement": 0.4, "fly_ash": 0.25, "slag": 0.35}, False),
        ({"water_cement": 0.4, "fly_ash": 0.3, "slag": 0.35}, True),
    ],
)
def test_life_365s_ranges(mix, outside):
    case = simple_case(concrete={}, preset={"model": "life-365", **mix})
    assert any("outside" in text for text in case.warnings) == outside


def test_a_change_of_mix_that_the_cases_own_diffusivity_undoes_is_warned_of():
    def idle(changes):
        found = load_case("new-pier", changes).warnings
        return [
            text.split('"')[1] for text in found if "concrete.diffusivity is given outright" in text
        ]

    assert idle({}) == idle({"concrete.diffusivity": {"cov": 0.4}}) == []
    # Life-365's fly ash acts on the aging alone.
    assert idle({"concrete.diffusivity": "8e-12 m2/s"}) == ["blend", "blend-and-cover"]
