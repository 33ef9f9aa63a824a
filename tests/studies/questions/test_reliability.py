import json

import numpy as np
import pytest
from scipy.special import erfcinv, ndtr

from coverlife import InputError, ResultWarning, reliability
from sampling import form
from tests.helpers import lognormal, simple_case

SPREADS = np.sqrt(np.log1p(np.square([0.15, 0.3])))
MEDIAN = (20 / erfcinv(0.2)) ** 2 / 30 * np.exp(SPREADS[1] ** 2 / 2 - SPREADS[0] ** 2)


def case(rank=0.0, **changes):
    """The time of initiation is then exactly lognormal."""
    pairs = [["member.cover", "concrete.diffusivity", rank]] if rank else []
    inputs = {
        "member__cover": lognormal("40 mm", 0.15),
        "concrete__diffusivity": lognormal("30 mm2/yr", 0.3),
    }
    return simple_case(**inputs, sampling__correlations=pairs, **changes)


def sigma(rank=0.0):
    return np.sqrt(
        4 * SPREADS[0] ** 2 + SPREADS[1] ** 2 - 8 * np.sin(np.pi * rank / 6) * SPREADS.prod()
    )


@pytest.mark.parametrize("solver", ["erfc", "fem"])
@pytest.mark.parametrize(
    ("method", "allowed"), [("form", 0.006), ("sorm", 0.006), ("importance", 0.02)]
)
def test_the_index_with_correlated_inputs(solver, method, allowed):
    found = reliability(case(-0.5, solver__method=solver), method=method, at="3 yr").summary[
        "strategies"
    ]["none"]
    assert found["beta"] == pytest.approx(np.log(MEDIAN / 3) / sigma(-0.5), abs=allowed)
    assert found["probability"] == pytest.approx(ndtr(-found["beta"]))
    share = 4 * SPREADS[0] ** 2 / (4 * SPREADS[0] ** 2 + SPREADS[1] ** 2)
    assert found["design_point"]["member.cover"]["importance"] == pytest.approx(share, abs=0.01)


@pytest.mark.parametrize("method", ["form", "sorm", "importance"])
def test_the_time_to_a_target_and_the_least_cover(method):
    found = reliability(case(solver__method="erfc"), method=method, beta=2).summary["strategies"][
        "none"
    ]
    time = MEDIAN * np.exp(-2 * sigma())
    assert found["time_yr"] == pytest.approx(time, rel=0.01)
    assert found["least_cover_mm"] == pytest.approx(40 * np.sqrt(50 / time), rel=0.005)


def test_a_repair_that_takes_all_the_chloride_holds_the_index():
    deep = {"kind": "preventive", "interval": "5 yr", "depth": "200 mm"}
    found = reliability(case(strategies={"deep": deep}, service_life="12 yr"), beta=2).summary[
        "strategies"
    ]["deep"]
    assert found["time_yr"] is None
    assert found["beta"] == pytest.approx(np.log(MEDIAN / 5) / sigma(), abs=0.01)


def test_two_ways_to_fail_are_both_sampled():
    """The repair is of another concrete just like the first, so the two cycles are independent."""
    deep = {"kind": "preventive", "times": ["6 yr"], "depth": "200 mm", "material": "twin"}
    twin = {"diffusivity": lognormal("30 mm2/yr", 0.3)}
    both = case(service_life="12 yr", strategies={"deep": deep}, materials={"twin": twin})
    both = both.with_values({"member.cover": "40 mm"})
    one = ndtr(-np.log(MEDIAN * np.exp(SPREADS[0] ** 2) / 6) / SPREADS[1])
    found = reliability(both, method="importance").summary["strategies"]["deep"]
    assert found["probability"] == pytest.approx(2 * one, rel=0.08)
    with pytest.warns(ResultWarning, match="both before and after"):
        reliability(both)


def test_breitung_on_a_paraboloid():
    def margin(u):
        return 3 - u[0] + 0.1 * u[1] ** 2 - 0.05 * u[2] ** 2

    beta = form.breitung(margin, form.design_point(margin, np.full(3, 0.3)))
    assert ndtr(-beta) == pytest.approx(ndtr(-3) / np.sqrt(1.6 * 0.7), rel=1e-3)


def test_a_search_that_does_not_converge_says_so():
    with pytest.raises(form.NotConverged, match="did not converge"):
        form.design_point(lambda u: 2 + np.cos(3 * u[0]) + (u[1] - 0.3) ** 2, np.full(2, 0.4))
    never = {"distribution": "uniform", "lower": "0.2 kg/m3", "upper": "0.8 kg/m3"}
    with pytest.warns(ResultWarning, match="there is no result"):
        found = reliability(simple_case(exposure__surface_chloride=never)).summary["strategies"][
            "none"
        ]
    assert (found["converged"], found["beta"]) == (False, None)


def test_corrective_strategies_are_refused():
    with pytest.raises(InputError, match="Use run"):
        reliability(case(strategies={"a": {"kind": "corrective", "depth": "60 mm"}}))


def test_exponential_fits_over_a_grid(coverlife):
    key = "strategies.temperature.changes.exposure.temperature.mean"
    done = coverlife(
        "reliability",
        "coastal-inspection",
        "--beta",
        3.719,
        "--strategy",
        "temperature",
        "--json",
        "--vary",
        f"{key}=5:35:15 degC",
    )
    (fit,) = json.loads(done.out)["exponential_fits"]
    assert fit["rate"] == pytest.approx(-0.028, rel=0.002)
