"""The closed form against formulas written out here, and finite elements against the closed form."""

import numpy as np
import pytest
from scipy.integrate import quad

from coverlife import InputError, run
from tests.helpers import at_mean, curve, run_warned, simple_case, simple_solution

TIMES = np.array([10, 20, 35, 50])
AGING = {"concrete__aging_exponent": 0.4, "concrete__reference_age": "5 yr"}
APPARENT = AGING | {"concrete__diffusivity_is": "apparent"}
MONTHS = [f"{10 + 12 * np.sin(k / 2):.1f} degC" for k in range(12)]
WARM = {
    "exposure__temperature": MONTHS,
    "concrete__activation_energy": "40 kJ/mol",
    "concrete__reference_temperature": "10 degC",
}
CASES = {
    "apparent": (APPARENT, lambda t: simple_solution(t * (5 / t) ** 0.4)),
    "instantaneous": (AGING, lambda t: simple_solution(t * (5 / t) ** 0.4 / 0.6)),
    "stops": (
        APPARENT | {"concrete__aging_stops": "15 yr"},
        lambda t: simple_solution(t * (5 / min(t, 15)) ** 0.4),
    ),
    "exposed late": (
        AGING | {"exposure__age_at_exposure": "2 yr", "concrete__aging_stops": "9 yr"},
        lambda t: simple_solution(quad(lambda a: (5 / min(a, 9)) ** 0.4, 2, 2 + t, points=[9])[0]),
    ),
    "convection": (
        APPARENT
        | {"exposure__convection_depth": "9 mm", "concrete__initial_chloride": "0.5 kg/m3"},
        lambda t: 0.5 + simple_solution(t * (5 / t) ** 0.4, cover=31, surface=4.5),
    ),
    "build-up": (
        {"exposure__build_up": "15 yr"},
        lambda t: quad(simple_solution, max(t - 15, 0), t)[0] / 15,
    ),
    "seasons": (APPARENT | WARM, None),
}


@pytest.mark.filterwarnings("ignore:concrete.diffusivity is apparent")
@pytest.mark.parametrize("name", CASES)
def test_both_methods(name):
    changes, formula = CASES[name]
    exact, fem = (run(simple_case(**changes, solver__method=method)) for method in ("erfc", "fem"))
    found = curve(exact, "none", "chloride_kg_m3", TIMES)
    if formula:
        assert found == pytest.approx([formula(t) for t in TIMES], rel=1e-6)
        assert formula(at_mean(exact)["initiation_yr"]) == pytest.approx(1, rel=1e-6)
    assert curve(fem, "none", "chloride_kg_m3", TIMES) == pytest.approx(found, rel=0.005)
    assert at_mean(fem)["initiation_yr"] == pytest.approx(
        at_mean(exact)["initiation_yr"], rel=0.005
    )


def test_convection_in_a_section():
    member = {"shape": "rectangle", "width": "600 mm", "height": "600 mm", "cover": "50 mm"}
    result = run(simple_case(member=member, exposure__convection_depth="10 mm"))
    exact = 5 * (1 - (1 - simple_solution(TIMES) / 5) ** 2)
    assert curve(result, "none", "chloride_kg_m3", TIMES) == pytest.approx(exact, rel=0.005)


@pytest.mark.parametrize(
    "changes",
    [
        {"strategies": {"a": {"kind": "corrective", "depth": "50 mm"}}},
        {"concrete__binding": {"isotherm": "linear", "alpha": 0.1}, "concrete__water_content": 0.1},
        AGING | {"exposure__build_up": "5 yr"},
        {"member": {"shape": "circle", "diameter": "1 m", "cover": "40 mm"}},
    ],
)
def test_what_erfc_cannot_represent_is_refused(changes):
    with pytest.raises(InputError, match=r'cannot represent .* solver.method = "fem"'):
        simple_case(**changes, solver__method="erfc")


def test_a_thin_slab_is_warned_of():
    assert run_warned(
        simple_case(member__thickness="60 mm", solver__method="erfc"), "far side"
    ).warnings
