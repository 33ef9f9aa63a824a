import pytest

from coverlife import InputError, sensitivity
from tests.helpers import lognormal, normal, simple_case, simple_solution


def test_chloride_is_a_weighted_sum_of_two_inputs():
    """c = w Cs + (1 − w) C0, so each share of the variance is known exactly."""
    case = simple_case(
        exposure__surface_chloride=normal("5 kg/m3", 0.1),
        concrete__initial_chloride=normal("0.5 kg/m3", 0.2),
        steel__threshold=lognormal("1.6 kg/m3", 0.1),
    )
    result = sensitivity(case, at="20 yr", samples=1024)
    weight = simple_solution(20) / 5
    surface = (0.5 * weight) ** 2 / ((0.5 * weight) ** 2 + (0.1 * (1 - weight)) ** 2)
    found = result.summary["strategies"]["none"]
    totals = {key: indices["total"] for key, indices in found["chloride"].items()}
    assert totals == pytest.approx(
        {
            "exposure.surface_chloride": surface,
            "concrete.initial_chloride": 1 - surface,
            "steel.threshold": 0,
        },
        abs=0.01,
    )
    assert found["initiation"]["steel.threshold"]["total"] > 0.3
    assert set(result.figures) == {"overview", "member", "indices", "tornado"}


def test_a_case_without_distributions_is_refused():
    with pytest.raises(InputError, match="no input is a distribution"):
        sensitivity(simple_case())
