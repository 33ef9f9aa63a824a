"""A unit that its user insists on, against a heading."""

from math import erfc, sqrt

import pytest

from coverlife import InputError, cover, fit, load_case

pytestmark = pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")


def test_a_cover_survey(tmp_path):
    (file := tmp_path / "a.csv").write_text("Cover (mm)\n4\n5\n6\n")
    with pytest.raises(InputError, match='give "cm!"'):
        cover(file, unit="cm")
    result = cover(file, unit="cm!")
    assert 'mean = "50 mm"' in result.files["inputs.toml"]().decode()
    assert any("was read in cm, as you said, and not in mm" in text for text in result.warnings)


def test_units_in_the_cells_are_not_overruled(tmp_path):
    (file := tmp_path / "a.csv").write_text("Cover\n40 mm\n50 mm\n60 mm\n")
    with pytest.raises(InputError, match="both cm and mm"):
        cover(file, unit="cm!")


def test_cores(tmp_path):
    depths = (1, 2, 3, 4, 6)
    values = [f"{2 * erfc(10 * depth / 2 / sqrt(20 * 25)):.6f}" for depth in depths]
    text = "Depth (mm),Cl (kg/m3)\n" + "".join(
        f"{d},{c}\n" for d, c in zip(depths, values, strict=True)
    )
    (file := tmp_path / "a.csv").write_text(text)
    result = fit(file, "25 yr", unit="%binder!", depth_unit="cm!")
    written = result.files["inputs.toml"]().decode()
    assert '"2 %binder"' in written
    assert f'"{20e-6 / 365.25 / 86400:.5g} m2/s"' in written


def test_weather(tmp_path):
    (file := tmp_path / "a.csv").write_text(
        "Month,Temperature (degC)\n" + "".join(f"{k},50\n" for k in range(1, 13))
    )
    climate = {
        "exposure.temperature": None,
        "exposure.climate": {"file": str(file), "unit": "degF!"},
    }
    assert load_case("marine-slab", climate).checked.site.climate.temperature == pytest.approx(
        [283.15] * 12
    )
