import json

import numpy as np
import pytest
from scipy.special import erfcinv, ndtr

from coverlife import InputError, ResultWarning, reliability, run
from sampling import form
from studies.questions.reliability import analysis, finding
from tests.helpers import lognormal, normal, simple_case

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


@pytest.mark.parametrize("method", ["form", "sorm", "importance"])
def test_two_ways_to_fail_are_both_counted(method):
    """The repair is of another concrete just like the first, so the two cycles are independent."""
    deep = {"kind": "preventive", "times": ["6 yr"], "depth": "200 mm", "material": "twin"}
    twin = {"diffusivity": lognormal("30 mm2/yr", 0.3)}
    both = simple_case(
        concrete=twin, service_life="12 yr", strategies={"deep": deep}, materials={"twin": twin}
    )
    one = ndtr(-np.log(MEDIAN * np.exp(SPREADS[0] ** 2) / 6) / SPREADS[1])
    found = reliability(both, method=method).summary["strategies"]["deep"]
    assert found["probability"] == pytest.approx(2 * one, rel=0.08)
    assert (found["method"], len(found["failure_modes"])) == (method, 2)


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


def repaired(past):
    """Thin cover fails by new salt, and thick cover by the old salt behind the cut."""
    repair = {"depth": "60 mm", "material": "mortar"}
    settings = {
        "service_life": "20 yr",
        "member": {"thickness": "300 mm", "cover": normal("45 mm", 8 / 45)},
        "steel__threshold": lognormal("2.1 kg/m3", 0.2),
        "exposure__surface_chloride": lognormal("10.5 kg/m3", 0.25),
        "concrete__diffusivity": lognormal("2e-12 m2/s", 0.3),
        "materials__mortar__diffusivity": lognormal("2e-13 m2/s", 0.3),
        "existing__age": "15 yr",
        "strategies__none": {"kind": "preventive", "times": ["0 yr"], **repair},
    }
    earlier = {
        "service_life": "15 yr",
        "existing": {"age": "20 yr", "repairs": [{"age": "15 yr", **repair}]},
        "strategies__none": {"kind": "none"},
    }
    return simple_case(**settings | (earlier if past else {}))


@pytest.mark.parametrize(
    ("method", "past"), [("form", False), ("importance", False), ("sorm", True)]
)
def test_old_salt_behind_a_cut_is_a_way_to_fail_of_its_own(method, past):
    """By finite volumes and plain sampling, the chance 20 years after the repair is 3.55e-3."""
    result = reliability(repaired(past=past), method=method, criterion="p_exceeded")
    found = result.summary["strategies"]["none"]
    assert found["probability"] == pytest.approx(3.55e-3, rel=0.12)
    assert found["check"]["probability"] == pytest.approx(3.55e-3, rel=0.5)


def test_a_cumulative_probability_never_falls():
    """The steel is at its worst in the first years, and then behind a dense repair."""
    repair = {"kind": "preventive", "times": ["7 yr"], "depth": "30 mm", "material": "dense"}
    dense = {"dense": {"diffusivity": lognormal("3 mm2/yr", 0.5)}}
    result = reliability(case(strategies={"none": repair}, materials=dense), at="14 yr")
    curve = result.tables["reliability"]
    assert curve.form_probability.is_monotonic_increasing
    found = result.summary["strategies"]["none"]
    assert found["form_beta"] <= curve[curve.time_yr <= 14].form_beta.min()


@pytest.mark.slow
def test_steel_that_a_past_cut_missed_has_no_gradient_and_is_sampled():
    missed = repaired(past=True).with_values({"existing.repairs.1.depth": "66 mm"})
    with pytest.warns(ResultWarning, match="an edge or a jump"):
        found = reliability(missed, at="3 yr").summary["strategies"]["none"]
    counted = run(missed, samples=300_000).curves.set_index("time_yr").p_initiated[3]
    assert found["probability"] == pytest.approx(counted, rel=0.25)


@pytest.fixture
def blind(monkeypatch):
    """The search finds only the way that it first meets."""
    for name, nothing in (("_cycle_points", ()), ("_suspects", np.empty((2, 0)))):
        real = getattr(analysis.Analysis, name)

        def search(self, *arguments, real=real, nothing=nothing):
            return real(self, *arguments) if self.hints.size else nothing

        monkeypatch.setattr(analysis.Analysis, name, search)
    deep = {"kind": "preventive", "times": ["6 yr"], "depth": "200 mm", "material": "wild"}
    return simple_case(
        concrete__diffusivity=lognormal("30 mm2/yr", 0.25),
        materials={"wild": {"diffusivity": lognormal("20 mm2/yr", 1.0)}},
        service_life="12 yr",
        strategies={"deep": deep},
    )


def test_the_check_sees_a_missed_way_and_sampling_takes_over(blind):
    with pytest.warns(ResultWarning, match="FORM does not hold here"):
        found = reliability(blind).summary["strategies"]["deep"]
    needed = (20 / erfcinv(0.2)) ** 2 / 6
    exact = ndtr(-np.log(needed / (20 / 2**0.5)) / np.log(2) ** 0.5)
    assert (found["method"], found["probability"]) == ("importance", pytest.approx(exact, rel=0.08))


def test_a_number_that_the_check_still_contradicts_is_not_given(blind, monkeypatch):
    monkeypatch.setattr(finding, "by_sampling", lambda same, *_: same)
    with pytest.warns(ResultWarning, match="there is no result: .* an independent sample gives"):
        found = reliability(blind).summary["strategies"]["deep"]
    assert (found["beta"], found["probability"], found["converged"]) == (None, None, False)


def test_the_mesh_follows_a_low_threshold():
    low = {"steel__threshold": "0.002 kg/m3", "service_life": "1 yr"}
    fem, exact = (
        reliability(case(solver__method=method, **low)).summary["strategies"]["none"]["beta"]
        for method in ("fem", "erfc")
    )
    assert fem == pytest.approx(exact, abs=0.02)


def test_form_is_warned_of_where_curvature_makes_it_too_low():
    """Twelve months' temperatures each raise the dose, which bends the limit state inwards."""
    warm = [{"distribution": "normal", "mean": "20 degC", "sd": "7 degC"}] * 12
    curved = simple_case(
        exposure__temperature=warm,
        concrete__activation_energy="40 kJ/mol",
        concrete__reference_temperature="20 degC",
        solver__method="erfc",
        service_life="12 yr",
    )
    with pytest.warns(ResultWarning, match="too low|does not hold"):
        reliability(curved)
