"""Initiation in sections, against independent finite-element and finite-volume results."""

import pytest

from coverlife import load_case, run
from tests.helpers import at_mean


@pytest.mark.parametrize(
    ("changes", "years"),
    [
        (
            {
                "member": {
                    "shape": "rectangle",
                    "width": "400 mm",
                    "height": "400 mm",
                    "cover": "50 mm",
                }
            },
            11.06,
        ),
        ({"member": {"shape": "circle", "diameter": "400 mm", "cover": "50 mm"}}, 18.79),
        ({"steel.diameter": "20 mm", "steel.spacing": "150 mm", "steel.obstructs": True}, 15.45),
    ],
)
def test_initiation(changes, years):
    result = run(load_case("repair-depths", changes | {"strategies": {}}))
    assert at_mean(result)["initiation_yr"] == pytest.approx(years, rel=0.015)
