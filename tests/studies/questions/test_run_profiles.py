"""Profiles at the times that a user asks for."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import erf

from coverlife import InputError, run
from tests.helpers import curve, run_warned, simple_case, simple_solution

REPAIRED = {"kind": "preventive", "times": ["10 yr", "30 yr"], "depth": "400 mm"}


def profile(result, time, strategy="none"):
    table = result.tables["profiles"]
    return table[(table.strategy == strategy) & (table.time_yr == time)]


def assert_exact(rows, exposed_for):
    assert len(rows) > 10
    assert rows.depth_mm.is_unique
    exact = simple_solution(exposed_for, rows.depth_mm.to_numpy())
    assert rows.chloride_kg_m3.to_numpy() == pytest.approx(exact, abs=0.003 * 5)


@pytest.mark.parametrize("method", ["fem", "erfc"])
def test_a_profile_is_the_exact_one(method):
    result = run(simple_case(solver__method=method), profiles_at=["37 yr", "18 month"])
    for time in (1.5, 37):
        assert_exact(profile(result, time), time)
    assert set(profile(result, 37).moment) == {"year 37"}
    assert result.tables["profiles"].time_yr.is_monotonic_increasing


def test_nothing_else_changes():
    case = simple_case(strategies={"none": {"kind": "none"}, "a": REPAIRED})
    plain, more = run(case), run(case, profiles_at="3 yr, 37 yr")
    assert more.summary == plain.summary
    table = more.tables["profiles"]
    kept = table[~table.time_yr.isin([3, 37])].reset_index(drop=True)
    pd.testing.assert_frame_equal(kept, plain.tables["profiles"], check_exact=True)
    assert set(more.figures) - set(plain.figures) == {"profiles-at"}


def test_a_time_that_the_table_has_already_is_not_given_twice():
    """A tenth of 33 years is not 3.3 to the last digit."""
    result = run(simple_case(service_life="33 yr"), profiles_at=["3.3 yr", "33 yr", "33 yr"])
    assert result.tables["profiles"].time_yr.nunique() == 4
    for time in (3.3, 33):
        assert_exact(profile(result, time), time)


def test_after_repairs_and_at_one():
    strategy = REPAIRED | {"times": ["5 yr", "10 yr", "30 yr"]}
    result = run(simple_case(strategies={"a": strategy}), profiles_at=["10 yr", "30 yr", "37 yr"])
    assert set(profile(result, 10, "a").moment) == {"year 10, before"}
    assert set(profile(result, 30, "a").moment) == {"year 30, before"}
    assert_exact(profile(result, 30, "a"), 20)
    assert_exact(profile(result, 37, "a"), 7)


def test_a_steep_profile_is_refined():
    assert_exact(profile(run(simple_case(), profiles_at=["0.03 yr"]), 0.03), 0.03)


def test_a_front_within_the_first_cell_is_warned_of():
    run_warned(simple_case(), "too steep", profiles_at=["1 hour"])


def test_one_too_steep_for_a_section_is_warned_of():
    member = {"shape": "circle", "diameter": "600 mm", "cover": "40 mm"}
    run_warned(simple_case(member=member), "year 0.002 is too steep", profiles_at="0.002 yr, 9 yr")


def test_a_rounded_time_that_falls_just_after_a_repair_is_warned_of():
    """The threshold is reached after (20 / erfc⁻¹(0.2))² / 30 = 16.237 years."""
    case = simple_case(strategies={"a": {"kind": "corrective", "depth": "400 mm"}})
    result = run_warned(case, "just after the repair in year 16.2", profiles_at="16.2 yr, 16.27 yr")
    assert_exact(profile(result, 16.2, "a"), 16.2)
    assert set(profile(result, 16.27, "a").moment) == {"year 16.27, after"}


def test_corrective_repairs_are_those_of_the_curves():
    case = simple_case(strategies={"a": {"kind": "corrective", "beyond_cover": "15 mm"}})
    result = run(case, profiles_at=["37 yr"])
    rows = profile(result, 37, "a")
    assert np.interp(40, rows.depth_mm, rows.chloride_kg_m3) == pytest.approx(
        curve(result, "a", "chloride_kg_m3", [37])[0], abs=0.003
    )


@pytest.mark.filterwarnings("ignore:.*already reached")
@pytest.mark.parametrize("method", ["fem", "erfc"])
def test_in_an_existing_structure_times_count_from_today(method):
    case = simple_case(existing__age="20 yr", solver__method=method)
    result = run(case, profiles_at=["0 yr", "17 yr"])
    assert_exact(profile(result, 0), 20)
    assert_exact(profile(result, 17), 37)


def test_a_corner_is_the_product_of_two_slabs():
    member = {"shape": "rectangle", "width": "600 mm", "height": "700 mm", "cover": "40 mm"}
    result = run(simple_case(member=member), profiles_at=["37 yr"])
    rows, reach = profile(result, 37), 2 * np.sqrt(30 * 37)
    exact = 5 * (1 - erf(rows.x_mm / reach) * erf(-rows.y_mm / reach))
    assert len(rows) == len(result.tables["profiles"]) > 100
    assert rows.chloride_kg_m3.to_numpy() == pytest.approx(exact.to_numpy(), abs=0.003 * 5)
    assert rows.depth_mm.to_numpy() == pytest.approx(np.minimum(rows.x_mm, -rows.y_mm).to_numpy())
    assert "section-1-at" in result.figures


@pytest.mark.parametrize(
    ("times", "said"),
    [
        (["51 yr"], "at most 50 yr"),
        (["-1 yr"], "at least 0 yr"),
        ([37], "has no unit"),
        (37, "has no unit"),
        (["2,5 yr"], "has no unit"),
        (["37 mm"], "not a unit of time"),
        ([None], "does not start with a finite number"),
        ([f"{k} month" for k in range(101)], "at most 100"),
    ],
)
def test_a_bad_time_is_refused(times, said):
    with pytest.raises(InputError, match=f"profiles_at: .*{said}"):
        run(simple_case(), profiles_at=times)


def test_from_the_command(coverlife):
    times = ("--profiles-at", "37 yr", "--profiles-at", "41 yr")
    assert coverlife("run", "repair-depths", *times, "--no-report").status == 0
    table = pd.read_csv("repair-depths-results/profiles.csv")
    assert all({37, 41} <= set(rows.time_yr) for _, rows in table.groupby("strategy"))
