import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from studies.inputs import units
from tests.helpers import YEAR


@pytest.mark.parametrize(
    ("written", "dimension", "value"),
    [
        ("50 mm", units.LENGTH, 0.05),
        ("2 in", units.LENGTH, 0.0508),
        ("5cm", units.LENGTH, 0.05),
        ("50\u00a0mm", units.LENGTH, 0.05),
        ("70 years", units.TIME, 70),
        ("28 days", units.TIME, 28 / 365.25),
        ("6 months", units.TIME, 0.5),
        ("15 degC", units.TEMPERATURE, 288.15),
        ("59 °F", units.TEMPERATURE, 288.15),
        ("−5 ºC", units.TEMPERATURE, 268.15),
        ("296 K", units.TEMPERATURE, 296),
        ("3e-11 m2/s", units.DIFFUSIVITY, 3e-11 * YEAR),
        ("3e-11 m^2 s^-1", units.DIFFUSIVITY, 3e-11 * YEAR),
        ("3e-11 m²·s⁻¹", units.DIFFUSIVITY, 3e-11 * YEAR),
        ("94 mm²/year", units.DIFFUSIVITY, 94e-6),
        ("1 in2/yr", units.DIFFUSIVITY, 0.0254**2),
        ("41.8 kJ/mol", units.ENERGY, 41800),
        ("1 lb/yd3", units.CHLORIDE, 0.45359237 / 0.9144**3),
        ("70 %", units.SHARE, 0.7),
    ],
)
def test_quantities(written, dimension, value):
    assert units.parse(written, dimension) == (pytest.approx(value, rel=1e-12), "")


@pytest.mark.parametrize(
    ("written", "measure"),
    [
        ("0.4 %binder", (0.004, "binder")),
        ("0.4 % by mass of cement", (0.004, "binder")),
        ("0.05 %concrete", (0.0005, "concrete")),
        ("500 ppm", (0.0005, "concrete")),
    ],
)
def test_shares_of_chloride(written, measure):
    assert units.parse(written, units.CHLORIDE) == (pytest.approx(measure[0]), measure[1])


@pytest.mark.parametrize(
    "written",
    [
        50,
        "50",
        "3,5 mm",
        "1 000 mm",
        "50 Mm",
        "50 mil",
        "50 kg",
        "nan mm",
        "1e999 mm",
        "10³ mm",
        "1 1/2 in",
        "5 mm mm",
        True,
        "",
    ],
)
def test_what_could_be_misread_is_refused_with_an_example(written):
    with pytest.raises(ValueError, match='like "50 mm"'):
        units.parse(written, units.LENGTH)


def test_a_difference_of_temperature_has_no_offset():
    assert units.parse("9 degF", units.TEMPERATURE, difference=True).value == pytest.approx(5)


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.text("0123456789.e-+ mskgyr/^*%²()", max_size=14))
def test_any_text_gives_a_number_or_a_remedy(text):
    try:
        outcome = units.parse(text, units.DIFFUSIVITY).value
    except ValueError as error:
        outcome = str(error)
    assert isinstance(outcome, float) or "Write it like" in outcome
