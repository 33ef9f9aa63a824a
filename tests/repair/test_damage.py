"""Corrosion, cracks and capacity, against calculations by hand."""

from dataclasses import replace
from math import pi

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import erfcinv, ndtr

from coverlife import InputError, plan, reliability, run
from repair.damage import laws
from repair.damage.capacity import Capacity, Joint
from repair.damage.corrosion import Corrosion
from tests.helpers import at_mean, lognormal, simple_case

START = (20 / erfcinv(0.2)) ** 2 / 30
RATE = pi * 16 * 0.0116 * 2
"""mm² a year, for a 16 mm bar at 2 µA/cm²."""
FIRST_CRACK = pi * 64 * (1 - (1 - 6 / 16 * (7.53 + 9.32 * 40 / 16) * 1e-3) ** 2)
TO_LIMIT = (FIRST_CRACK + 0.3 / 0.0575) / RATE
CORROSION = {"current": "2 uA/cm2", "section_loss": "linear"}
BEAM = Capacity(0.25, 0.4, 0.03, 3, 0.018, 0.01, 0.1, 2, 1.053, 30e6, 335e6, joint=Joint(0.2, 0.6))
CAPACITY = {
    "width": "250 mm",
    "height": "400 mm",
    "bars": 3,
    "stirrup_diameter": "10 mm",
    "stirrup_spacing": "100 mm",
    "shear_span": "1 m",
    "concrete_strength": "30 MPa",
    "yield_strength": "400 MPa",
    "moment_load": "55 kN*m",
}


def corroding(**changes):
    return simple_case(**{"steel__diameter": "16 mm", "corrosion": CORROSION} | changes)


def damage(result, strategy, column, times):
    table = result.tables["damage"]
    return table[table.strategy == strategy].set_index("time_yr").loc[times, column].to_numpy()


def test_a_pit_meets_its_exact_limits():
    assert laws.pit_area(1e-6, 1.0) == pytest.approx(pi / 2 * 1e-12, rel=1e-4)
    assert laws.pit_area(np.array([0.0, 1.0, 3.0]), 1.0) == pytest.approx([0, pi / 4, pi / 4])
    assert laws.pit_area(0.5**0.5, 1.0) == pytest.approx(pi / 4 - 0.25)
    for depth in (0.3, 0.9):  # the arc of radius r inside the bar has the length 2 r acos(r)
        assert laws.pit_area(depth, 1.0) == pytest.approx(
            quad(lambda r: 2 * r * np.arccos(r), 0, depth)[0]
        )


@pytest.mark.parametrize("law", ["constant", "two-phase", "liu-weyers"])
@pytest.mark.parametrize("loss", ["pitting", "uniform", "linear"])
@pytest.mark.parametrize("cracks", ["pitting", "continued", "wider"])
def test_the_time_to_a_crack_gives_that_crack(law, loss, cracks):
    model = Corrosion(
        0.016, 0.04, 0.7, law, 9.0, section_loss=loss, crack_law=cracks, crack_error=1.2
    )
    for width in (0.1e-3, 2e-3):
        assert model.width(
            model.penetration(model.years_to(width, 1e-4), 1e-4), 1e-4
        ) == pytest.approx(width, rel=1e-4)


def test_the_current_laws():
    two_phase = Corrosion(0.016, 0.04, 2.0, "two-phase", 9.0, section_loss="linear")
    assert two_phase.penetration(TO_LIMIT + 5) == pytest.approx(
        0.0116e-3 * (2 * TO_LIMIT + 9 * 5**0.85)
    )

    def current(t):
        return (
            np.exp(
                8.37
                + 0.618 * np.log(1.69 * 3)
                - 3034 / 293
                - 0.000105 * 1500
                + 2.32 * max(t, 1 / 12) ** -0.215
            )
            / 1.08
        )

    model = Corrosion(0.016, 0.04, laws.liu_weyers_scale(3, 293, 1500), "liu-weyers")
    for years in (0.05, 30):
        assert model.penetration(years) == pytest.approx(
            0.0116e-3 * quad(current, 0, years, points=[min(years, 1 / 12)])[0], rel=1e-5
        )


def test_uncorroded_capacities():
    steel, depth = 3 * pi * 81, 351
    found = BEAM.resistances(0.0, 0.0)
    assert found["bending"] == pytest.approx(steel * 335 * (depth - 49) / 1e3)
    assert found["shear"] == pytest.approx(
        2 * pi * 25 * 335 * depth / 100 + 0.5 * 30**0.5 / 3 * 0.8e5
    )
    assert found["joint_shear"] == pytest.approx(
        0.2 * 0.3 * 30 ** (2 / 3) * 1e5 + 0.6 * 2 * steel * 335
    )
    pressed = replace(BEAM, axial_force=1.2e6).resistances(0.0, 0.0)
    assert pressed["bending"] == pytest.approx(found["bending"] + 1.2e6 * (0.4 - 0.16) / 2)
    assert pressed["joint_shear"] == pytest.approx(0.5 * 0.6 * 0.88 * 30 * 1e5)
    cracked = replace(BEAM, axial_force=1.2e6).resistances(0.0, 1.3 / 50 / 6)  # the cover is halved
    sound = (1e5 + 190 * 340) / 2
    assert cracked["joint_shear"] == pytest.approx(0.5 * 0.6 * 0.88 * 30 * sound)
    squashed = replace(BEAM, axial_force=3e6 + 2 * steel * 335).resistances(0.0, 0.0)
    assert squashed["bending"] == pytest.approx(0, abs=1e-6)
    assert BEAM.resistances(0.1, 0.0)["bending"] == pytest.approx(0.9 * 0.8 * found["bending"])


def test_a_repair_that_reaches_the_steel_stops_corrosion_and_restores_none():
    deep = {"kind": "preventive", "times": ["25 yr"], "depth": "300 mm"}
    result = run(corroding(strategies={"deep": deep, "thin": deep | {"depth": "20 mm"}}))
    years = np.array([25 - START, 25 - START, 50 - 2 * START])
    lost = damage(result, "deep", "at_mean_section_loss_share", [25, 40, 50])
    assert lost == pytest.approx(RATE * years / (64 * pi), rel=0.003)
    width = 0.0575 * (RATE * (25 - START) - FIRST_CRACK)
    assert damage(result, "deep", "at_mean_crack_width_mm", [25, 26, 50]) == pytest.approx(
        [width, 0, width], abs=0.002
    )
    assert damage(result, "thin", "at_mean_section_loss_share", [50]) == pytest.approx(
        RATE * (50 - START) / (64 * pi), rel=0.003
    )


def test_repairs_that_wait_for_a_crack():
    cracked = {"kind": "corrective", "depth": "300 mm", "crack_width": "0.3 mm"}
    result = run(
        corroding(
            service_life="80 yr",
            strategies={"now": cracked, "seen": cracked | {"inspection_interval": "7 yr"}},
        )
    )
    assert at_mean(result, "now")["repair_times_yr"] == pytest.approx(
        (START + TO_LIMIT) * np.arange(1, 4), rel=0.002
    )
    assert at_mean(result, "seen")["repair_times_yr"] == [28, 56]


def test_an_existing_structure_keeps_the_steel_that_it_has_lost():
    past = {"age": "30 yr", "repairs": [{"age": "20 yr", "depth": "300 mm"}]}
    result = run(corroding(existing=past))
    assert damage(result, "none", "at_mean_section_loss_share", [0]) == pytest.approx(
        RATE * (20 - START) / (64 * pi), rel=0.01
    )
    assert at_mean(result)["initiation_yr"] == pytest.approx(START - 10, rel=0.005)


@pytest.mark.filterwarnings("ignore:.*no least cover")
@pytest.mark.parametrize("state", ["cracking", "capacity"])
def test_run_and_reliability_with_a_lognormal_current(state):
    full = 3 * 64 * pi * 400 * (400 - 2 * 58) / 1e6
    lost = (3 - np.sqrt(1 + 8 * 55 / full)) / 4  # (1 − η)(1 − 2η) = load / resistance
    sigma = np.sqrt(np.log1p(0.3**2))
    median = (TO_LIMIT if state == "cracking" else lost * 64 * pi / RATE) * np.exp(sigma**2 / 2)
    corrosion = CORROSION | {
        "current": lognormal("2 uA/cm2", 0.3),
        "target_beta": {state: 2, "capacity": 2},
    }
    case = corroding(corrosion=corrosion, capacity=CAPACITY, solver__method="erfc")
    life = START + median * np.exp(-2 * sigma)
    result = run(case)
    assert result.summary["strategies"]["none"]["limit_states"][state][
        "service_life_yr"
    ] == pytest.approx(life, rel=0.002)
    assert damage(result, "none", f"p_{state}", [26]) == pytest.approx(
        ndtr(np.log((26 - START) / median) / sigma), abs=0.001
    )
    assert reliability(case, limit_state=state, beta=2).summary["strategies"]["none"][
        "time_yr"
    ] == pytest.approx(life, rel=0.002)
    assert {"damage", "capacity"} < set(result.figures)


@pytest.mark.parametrize("state", ["cracking", "capacity"])
def test_a_plan_for_a_later_limit_state(state):
    corrosion = CORROSION | {
        "current": lognormal("2 uA/cm2", 0.3),
        "target_beta": {"capacity": 1.5},
    }
    case = corroding(corrosion=corrosion, capacity=CAPACITY, sampling__samples=300)
    result = plan(case, 0.1, limit_state=state, min_beyond_cover="30 mm", max_beyond_cover="30 mm")
    best = result.summary["best"]
    again = run(case.with_values({"strategies": {"plan": best["strategy"]}})).summary["strategies"][
        "plan"
    ]
    assert again["limit_states"][state]["peak_p"] == best["risk"] <= 0.1
    assert best["times_yr"][0] > START
    assert "damage" in result.figures


def test_a_limit_state_needs_its_tables():
    with pytest.raises(InputError, match=r"needs a table \[corrosion\]"):
        plan(simple_case(), 0.1, limit_state="cracking")
    with pytest.raises(InputError, match=r"steel\.diameter: missing"):
        simple_case(corrosion=CORROSION)


def test_a_repair_at_the_crack_limit_counts_as_reaching_it():
    cracked = {"kind": "corrective", "depth": "300 mm", "crack_width": "0.3 mm"}
    corrosion = CORROSION | {"current": lognormal("2 uA/cm2", 0.3)}
    found = run(corroding(corrosion=corrosion, strategies={"a": cracked}), samples=300).summary[
        "strategies"
    ]["a"]
    assert (
        found["limit_states"]["cracking"]["p_reached"] == 1 - found["sampled"]["p_no_repair"] == 1
    )
