"""The keys of carbonation and cracks: their units, faults and warnings."""

import pytest

from coverlife import InputError, run
from studies.inputs import units
from tests.helpers import carbonating, simple_case, work

FIB = {"cement": "portland", "water_cement": 0.5, "humidity": 0.7, "curing": "3 day"}
PRESET = {"model": "life-365", "water_cement": 0.4}


@pytest.mark.parametrize(
    "written",
    [
        "25.4 mm/yr^0.5",
        "25.4 mm/√yr",
        "2.54 cm/sqrt(year)",
        "1 in/yr^(1/2)",
        "25.4 mm/a½",
        "25.4 mm*yr^-0.5",
    ],
)
def test_a_rate_as_engineers_write_it(written):
    assert units.parse(written, units.CARBONATION_RATE).value == pytest.approx(0.0254)


def test_the_other_units():
    slow, fast = ("1e-11 (m²/s)/(kg/m³)", "315.576 (mm2/yr)/(kg/m3)")
    values = [units.parse(text, units.INVERSE_RESISTANCE).value for text in (slow, fast)]
    assert values == pytest.approx([315.576e-6] * 2)
    assert units.parse("450 ppm", units.CO2).value == pytest.approx(0.00082, rel=0.01)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"carbonation": {}}, "give exactly one of: rate"),
        ({"carbonation": 3}, "a table of keys"),
        ({"carbonation__rate": "3 mm/yr"}, "not a unit of carbonation rate"),
        ({"carbonation__depth": "9 mm"}, "It has rate and depth"),
        ({"carbonation__humidity": 0.7}, "It has rate and humidity"),
        ({"carbonation__age": "9 yr"}, "goes with a measured depth"),
        ({"carbonation": {"depth": "9 mm"}}, "carbonation.age: missing"),
        ({"carbonation": {"cement": "slag", "water_cement": 0.5}}, "carbonation.humidity: missing"),
        ({"carbonation": FIB | {"cement": "lime"}}, '"lime" is not a choice'),
        ({"carbonation": FIB | {"water_cement": 0.7}}, "only up to 0.6"),
        ({"carbonation": FIB | {"driving_rain": 0.2}}, "time_of_wetness: missing"),
        ({"carbonation": FIB | {"inverse_resistance": "3 mm"}}, "not a unit of inverse"),
        (
            {"materials__m__carbonation": {"cement": "slag", "water_cement": 0.5}},
            "m.carbonation.humidity",
        ),
        ({"steel__threshold": "1 kg/m3"}, "For carbonation alone, give none of"),
        ({"cracks__share": 0.1}, "cracks: they act on chloride only"),
        ({"partial_factors__threshold": 1.2}, "partial_factors"),
        ({"report__chloride": "ppm"}, "report.chloride"),
        ({"solver__method": "erfc"}, "solver.method"),
        ({"existing": {"age": "9 yr", "damaged_share": 0.1}}, "factor on the chloride threshold"),
        ({"strategies__s__works": [work("extract", 1, efficiency=0.5)]}, "takes out chloride only"),
        ({"strategies__s__works": [work("coat", 1, life="5 yr")]}, "give carbonation_resistance"),
    ],
)
def test_faults_are_named(keys, message):
    with pytest.raises(InputError, match=message):
        carbonating(**keys)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"cracks": {}}, "exactly one of share and spacing"),
        ({"cracks": {"share": 0.1, "spacing": "1 m"}}, "exactly one of share and spacing"),
        ({"cracks__share": 12}, "out of range"),
        ({"cracks__width": "0.3 mm"}, "cracks.width: unknown key. No width is used"),
        ({"strategies__s__changes": {"carbonation.rate": "3 mm/yr^0.5"}}, "add or drop"),
        ({"materials__m__carbonation__rate": "1 mm/yr^0.5"}, "materials.m.diffusivity: missing"),
    ],
)
def test_faults_beside_chloride(keys, message):
    with pytest.raises(InputError, match=message):
        simple_case(**keys)


def test_profiles_need_chloride():
    with pytest.raises(InputError, match="profiles are of chloride"):
        run(carbonating(), profiles_at="5 yr")


@pytest.mark.parametrize(
    ("case", "keys", "message"),
    [
        (carbonating, {"exposure__humidity": 0.7}, "no effect: exposure.humidity"),
        (
            carbonating,
            {"corrosion__current": "1 uA/cm2", "steel__diameter": "#4"},
            "rusts a bar evenly",
        ),
        (
            carbonating,
            {
                "corrosion": {"current": "1 uA/cm2", "section_loss": "uniform"},
                "steel__diameter": "#4",
            },
            "rusts a bar evenly",
        ),
        (carbonating, {"carbonation": FIB | {"curing": "3 yr"}}, "outside the usual"),
        (carbonating, {"carbonation": {"depth": "9 mm", "age": "40 yr"}}, "give existing.age"),
        (
            simple_case,
            {"preset": PRESET, "carbonation": FIB},
            "preset.water_cement is 0.4, but carbonation.water_cement is 0.5",
        ),
        (
            simple_case,
            {"carbonation": FIB, "strategies__s__changes": {"concrete.diffusivity": "5 mm2/yr"}},
            "changes concrete.diffusivity, but its concrete carbonates as before",
        ),
        (carbonating, {"carbonation": FIB | {"water_cement": 0.3}}, "0.4 is taken"),
        (
            carbonating,
            {"strategies__s__works": [work("coat", 1, life="5 yr", efficiency=0.9)]},
            "this coat has no effect",
        ),
        (
            carbonating,
            {"carbonation": {"depth": "9 mm", "age": "40 yr"}, "existing__age": "30 yr"},
            "more than existing.age",
        ),
        (
            carbonating,
            {
                "carbonation": {"depth": "9 mm", "age": "40 yr"},
                "existing": {"age": "40 yr", "repairs": [{"age": "20 yr", "depth": "10 mm"}]},
            },
            "another layer covered it",
        ),
        (
            simple_case,
            {"materials__m": {"diffusivity": "9 mm2/yr", "carbonation": {"rate": "1 mm/yr^0.5"}}},
            "no effect without a [carbonation]",
        ),
    ],
)
def test_warnings(case, keys, message):
    assert any(message in text for text in case(**keys).checked.warnings)


def test_one_mix_for_both_causes_is_not_warned_of():
    changes = {"preset.water_cement": 0.6, "carbonation.water_cement": 0.6}
    case = simple_case(
        preset=PRESET, carbonation=FIB | {"water_cement": 0.4}, strategies__s__changes=changes
    )
    assert not [text for text in case.checked.warnings if "carbonat" in text]


def test_a_material_shares_the_concretes_air():
    own = {"cement": "portland", "water_cement": 0.5, "curing": "3 day"}
    keys = {
        "carbonation": FIB | {"driving_rain": 0.1, "time_of_wetness": 0.2},
        "materials__m__carbonation": own,
    }
    named, plain = (
        run(carbonating(work("rebuild", 5, depth="20 mm", **material), **keys), mean=True).curves
        for material in ({"material": "m"}, {})
    )
    assert named.carbonation_mm.to_numpy() == pytest.approx(plain.carbonation_mm)
