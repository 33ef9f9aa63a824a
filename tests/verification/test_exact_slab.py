"""The tuned solver against exact solutions in one dimension (Crank, The Mathematics of Diffusion)."""

import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq
from scipy.special import erfc, erfcinv, erfcx

from coverlife import run
from fem.material import Binding, Exposure, Material
from fem.shape import Cut
from fem.slab import Slab
from tests.helpers import at_mean, curve, ingress, orders, simple_case, simple_solution

YEARS = np.arange(1.0, 51.0)
ONE = np.arange(1)
WITHIN = 0.001 * 5  # a single case is solved to 0.1 % of the surface chloride


def steel(**changes):
    return curve(run(simple_case(**changes)), "none", "chloride_kg_m3", YEARS)


def test_erfc():
    result = run(simple_case())
    assert curve(result, "none", "chloride_kg_m3", YEARS) == pytest.approx(
        simple_solution(YEARS), abs=WITHIN
    )
    assert at_mean(result)["initiation_yr"] == pytest.approx(
        (20 / erfcinv(0.2)) ** 2 / 30, rel=1e-3
    )


def test_initial_chloride_and_linear_binding():
    found = steel(
        concrete__initial_chloride="0.5 kg/m3",
        concrete__water_content=0.1,
        concrete__binding={"isotherm": "linear", "alpha": 0.15},
    )
    assert found == pytest.approx(0.5 + simple_solution(YEARS, 40, 30 / 2.5, 4.5), abs=WITHIN)


@pytest.mark.parametrize(
    ("exponent", "stops", "start"), [(0.3, 1e3, 0), (0.6, 25, 0), (0.4, 10, 2), (0.95, 1e3, 0)]
)
def test_aging(exponent, stops, start):
    def factor(age):
        return (0.5 / min(age, stops)) ** exponent

    def first_year():
        return quad(factor, start, start + 1)[0] if start else 0.5**exponent / (1 - exponent)

    felt = [first_year() + quad(factor, start + 1, start + t, limit=200)[0] for t in YEARS]
    found = steel(
        concrete__aging_exponent=exponent,
        concrete__reference_age="0.5 yr",
        concrete__aging_stops=f"{stops} yr",
        exposure__age_at_exposure=f"{start} yr",
    )
    assert found == pytest.approx(simple_solution(np.array(felt)), abs=WITHIN)


def test_monthly_climate_starts_in_january():
    celsius = np.array([-5, 0, 5, 10, 18, 25, 30, 28, 20, 12, 4, -2.0])
    humidity = np.linspace(0.6, 0.95, 12)
    case = simple_case(
        service_life="2 yr",
        member__cover="6 mm",
        exposure__temperature=[f"{value} degC" for value in celsius],
        exposure__humidity=humidity,
        concrete__activation_energy="40 kJ/mol",
        concrete__reference_temperature="20 degC",
        concrete__critical_humidity=0.8,
    )
    factor = np.exp(40e3 / 8.314462 * (1 / 293.15 - 1 / (celsius + 273.15)))
    factor /= 1 + ((1 - humidity) / 0.2) ** 4
    felt = np.cumsum(np.tile(factor, 2) / 12)[2::3]
    found = curve(run(case), "none", "chloride_kg_m3", np.arange(1, 9) / 4)
    assert found == pytest.approx(simple_solution(felt, cover=6), abs=WITHIN)


def test_build_up():
    def ramp(time):
        time = np.maximum(time, 1e-12)
        z = 40 / (2 * np.sqrt(30 * time))
        return time * ((1 + 2 * z**2) * erfc(z) - 2 * z * np.exp(-(z**2)) / np.sqrt(np.pi))

    exact = 5 / 12 * (ramp(YEARS) - ramp(YEARS - 12))
    assert steel(exposure__build_up="12 yr") == pytest.approx(exact, abs=WITHIN)


def test_surface_transfer():
    reach = np.sqrt(30 * YEARS)
    z = 20 / reach
    exact = 5 * (erfc(z) - np.exp(-(z**2)) * erfcx(z + 2 / 30 * reach))
    assert steel(exposure__surface_transfer="2 mm/yr") == pytest.approx(exact, abs=WITHIN)


@pytest.mark.parametrize(("exposed", "thickness"), [("both", 120), (["top"], 60)])
def test_finite_slab(exposed, thickness):
    wave = (2 * np.arange(200)[:, None] + 1) * np.pi / 120
    exact = 5 - 5 * (np.sin(wave * 40) / (30 * wave) * np.exp(-30 * wave**2 * YEARS)).sum(axis=0)
    found = steel(member__exposed=exposed, member__thickness=f"{thickness} mm")
    assert found == pytest.approx(exact, abs=WITHIN)


@pytest.mark.parametrize(
    ("binding", "capacity"),
    [
        (
            {"isotherm": "langmuir", "alpha": 0.5, "beta": "0.8 m3/kg"},
            lambda c: 0.5 / (1 + 0.8 * c) ** 2,
        ),
        (
            {"isotherm": "freundlich", "alpha": 0.3, "beta": 0.5},
            lambda c: 0.15 / np.sqrt(c + 1e-10),
        ),
    ],
)
def test_nonlinear_binding_against_the_similarity_solution(binding, capacity):
    """With z = x / √(D t) the equation is c'' = −z S'(c) c' / 2, solved here by shooting."""

    def shoot(slope):
        def rates(z, y):
            return y[1], -z / 2 * (1 + capacity(max(y[0], 0)) / 0.1) * y[1]

        return solve_ivp(
            rates, (0, 8), (5, slope), "LSODA", dense_output=True, rtol=1e-9, atol=1e-12
        )

    profile = shoot(brentq(lambda slope: shoot(slope).y[0, -1], -10, -1, xtol=1e-10)).sol
    exact = profile(40 / np.sqrt(30 * YEARS))[0]
    assert steel(concrete__binding=binding, concrete__water_content=0.1) == pytest.approx(
        exact, abs=WITHIN
    )


@pytest.mark.parametrize("cover", [0.015, 0.025, 0.04])
def test_two_layers_converge_at_second_order(cover):
    """A 25 mm layer on a deep base, with unlike diffusivity, binding and water content."""
    base = Material(6e-5, water_content=0.15)
    top = Material(4e-5, water_content=0.09, binding=Binding(alpha=0.09))
    outer, inner = 4e-5 / 2, 6e-5
    contrast = (0.6 * 2 * np.sqrt(outer) - np.sqrt(inner)) / (
        0.6 * 2 * np.sqrt(outer) + np.sqrt(inner)
    )
    n, reach = np.arange(60)[:, None], 2 * np.sqrt(outer * YEARS)
    if cover < 0.025:
        terms = erfc((0.05 * n + cover) / reach) + contrast * erfc((0.05 * (n + 1) - cover) / reach)
    else:
        terms = (1 + contrast) * erfc(
            (0.025 * (2 * n + 1) + np.sqrt(outer / inner) * (cover - 0.025)) / reach
        )
    exact = 3 * ((-contrast) ** n * terms).sum(axis=0)

    errors = []
    for refinement in (2, 4, 8):
        solver = ingress(
            Slab(0.5, cover), (Cut(0.025),), [base, top], Exposure(3.0), YEARS, refinement
        )
        solver.rebuild(ONE, 0, 1)
        solver.advance(ONE, 50.0)
        errors.append(abs(solver.steel[0, 0] - exact).max() / 3)
    assert errors[0] < 0.001
    assert orders(errors) == pytest.approx(2, abs=0.25)
