import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from coverlife import InputError, load_case, sweep
from studies.inputs import units
from tests.helpers import YEAR, simple_case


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
        ("3×10⁻¹¹ m²/s", units.DIFFUSIVITY, 3e-11 * YEAR),
        ("94 mm²/year", units.DIFFUSIVITY, 94e-6),
        ("1 in2/yr", units.DIFFUSIVITY, 0.0254**2),
        ("41.8 kJ/mol", units.ENERGY, 41800),
        ("1 lb/yd3", units.CHLORIDE, 0.45359237 / 0.9144**3),
        ("70 %", units.SHARE, 0.7),
        *((text, units.LENGTH, 0.04445) for text in ("1 3/4 in", '1-3/4"', "1¾ in.", "1\xa03/4″")),
        ("5/8 in", units.BAR, 0.015875),
        ("#5", units.BAR, 0.015875),
        ("No. 11", units.BAR, 1.41 * 0.0254),
        ("1\u202f200\xa0mm", units.LENGTH, 1.2),
        *((text, units.CHLORIDE, 2 * 0.45359237 / 0.9144**3) for text in ("2 pcy", "2 lb/cy")),
        *(
            (text, units.PRICE_PER_AREA, 14 / 0.3048**2)
            for text in ("$14/sf", "14 $/SF", "USD 14 per sq ft", "$126/sy")
        ),
        ("€150/m²", units.PRICE_PER_AREA, 150),
        ("$900/cy", units.PRICE_PER_VOLUME, 900 / 0.9144**3),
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
        "13/4 in",
        "1 1/0 in",
        "1 3/4",
        "#5",
        "$50 mm",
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


def test_a_case_as_it_is_typed_and_pasted(tmp_path):
    (file := tmp_path / "case.toml").write_text(
        'title = "Pier\xa07"\nservice_life\xa0=\xa0"50 yr"\xa0\n'
        'member = { thickness = "8 in", cover = "1 3/4 in" }\n'
        'steel = { threshold = "1.5 pcy", diameter = "#5" }\n'
        'exposure.surface_chloride = "9 pcy"\nconcrete.diffusivity = "0.05 in2/yr"\n'
        'costs = { currency = "CAD", discount_rate = 0.03, per_area = "$14/sf" }\n',
        encoding="utf-8",
    )
    tables = load_case(file).checked.tables
    assert tables.title == "Pier\xa07"
    assert (tables.member.cover.value, tables.steel.diameter.value) == pytest.approx(
        (0.04445, 0.015875)
    )
    with pytest.raises(InputError, match=r"is not costs\.currency"):
        load_case(file, {"costs.currency": "EUR"})
    with pytest.raises(InputError, match="not an inch-pound bar size"):
        load_case(file, {"steel.diameter": "#16"})


def test_a_sweep_over_fractions_of_an_inch():
    def swept(values):
        table = sweep(simple_case(), {"member.cover": values}).tables["sweep"]
        return table.select_dtypes("number").fillna(-1).to_numpy()[:, 1:]

    assert swept("1 1/2:2:1/4 in") == pytest.approx(swept("38.1 mm,44.45 mm,50.8 mm"))
