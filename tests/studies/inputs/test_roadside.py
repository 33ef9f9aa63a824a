"""fib 34's surface chloride beside a salted road."""

import pytest

from coverlife import InputError
from tests.helpers import simple_case


def beside(distance, height, **preset):
    where = {"model": "fib-34", "cement": "portland", "zone": "roadside"}
    return simple_case(
        preset=where | {"distance": distance, "height": height} | preset,
        exposure__surface_chloride=None,
        concrete__density="2400 kg/m3",
    ).checked


@pytest.mark.parametrize(
    ("distance", "height", "percent"),
    [("0 m", "0 m", 0.465), ("1 m", "50 cm", 0.215917), ("10 m", "2 m", 0.076936)],
)
def test_it_falls_with_distance_and_height(distance, height, percent):
    surface = beside(distance, height).tables.exposure.surface_chloride
    assert (surface.value, surface.basis) == (pytest.approx(percent / 100, rel=1e-4), "concrete")
    assert surface.distribution.sd == pytest.approx(0.75 * surface.value)


def test_beyond_its_reach_there_is_no_salt_and_a_warning():
    case = beside("3 m", "9 m")
    assert case.tables.exposure.surface_chloride.value == 0
    assert any("gives no salt" in text for text in case.warnings)


def test_splash_without_a_convection_depth_is_warned_of():
    low, high = (" ".join(beside("1 m", height).warnings) for height in ("0.5 m", "2 m"))
    assert "convection_depth" in low
    assert "convection_depth" not in high


@pytest.mark.parametrize(
    ("height", "preset", "message"),
    [
        (None, {}, "preset.height: missing"),
        ("1 m", {"zone": "splash"}, "only with zone"),
        (None, {"model": "duracrete"}, "preset.zone"),
    ],
)
def test_its_keys_go_together(height, preset, message):
    with pytest.raises(InputError, match=message):
        beside("1 m", height, **preset)
