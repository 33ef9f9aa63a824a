"""Sections against exact solutions, and against the slab where they must equal it."""

import numpy as np
import pytest
from scipy.special import j0, j1, jn_zeros

from coverlife import load_case, run
from tests.helpers import at_mean, curve, simple_case, simple_solution

TIMES = np.array([5, 10, 25, 50])
REPAIR = {"kind": "preventive", "times": ["15 yr", "30 yr"], "depth": "60 mm", "material": "mortar"}


def chloride(case, strategy="none", column="chloride_kg_m3"):
    return curve(run(case), strategy, column, TIMES)


@pytest.mark.parametrize("exposed", ["all", ["bottom", "right"]])
def test_a_corner_is_a_product_of_error_functions(exposed):
    member = {"shape": "rectangle", "width": "600 mm", "height": "700 mm", "cover": "40 mm"}
    exact = 5 * (1 - (1 - simple_solution(TIMES) / 5) ** 2)
    found = chloride(simple_case(member=member | {"exposed": exposed}))
    assert found == pytest.approx(exact, abs=0.001 * 5)


def test_a_circle_is_a_bessel_series():
    roots = jn_zeros(0, 200)[:, None]
    terms = j0(roots * 60 / 100) / (roots * j1(roots)) * np.exp(-(roots**2) * 30 * TIMES / 100**2)
    case = simple_case(member={"shape": "circle", "diameter": "200 mm", "cover": "40 mm"})
    assert chloride(case) == pytest.approx(5 * (1 - 2 * terms.sum(axis=0)), abs=0.0005 * 5)


def repaired(changes):
    return load_case("repair-depths", {"strategies": {"one": REPAIR}} | changes)


@pytest.mark.parametrize(
    "changes",
    [
        {
            "member": {
                "shape": "rectangle",
                "width": "2 m",
                "height": "200 mm",
                "cover": "50 mm",
                "exposed": "top",
            }
        },
        {"strategies.one.patch_width": "1 m"},
        {
            "member.exposed": "both",
            "member.thickness": "400 mm",
            "strategies.one.faces": ["top", "bottom"],
        },
    ],
)
def test_a_wide_section_and_a_full_patch_equal_the_slab(changes):
    assert chloride(repaired(changes), "one") == pytest.approx(
        chloride(repaired({}), "one"), abs=0.004
    )


def test_far_from_its_edge_a_patch_is_a_rebuild_and_far_outside_it_none():
    result = run(repaired({"member.width": "2 m", "strategies.one.patch_width": "1 m"}))
    under, edge, outside = (
        curve(result, "one", f"chloride_{place}_kg_m3", TIMES)
        for place in ("under_patch", "patch_edge", "outside_patch")
    )
    assert under == pytest.approx(chloride(repaired({}), "one"), abs=0.01)
    assert outside == pytest.approx(chloride(load_case("repair-depths")), abs=0.01)
    assert (under[2:] < edge[2:]).all()
    assert (edge[2:] < outside[2:]).all()
    assert at_mean(result, "one")["removed_m3_per_m2"] == pytest.approx(2 * 0.06 / 2)


def test_the_face_that_is_not_repaired_goes_on_as_before():
    repair = {"kind": "preventive", "times": ["15 yr"], "depth": "60 mm", "faces": "top"}
    found = chloride(simple_case(member__exposed="both", strategies={"top": repair}), "top")
    assert found == pytest.approx(simple_solution(TIMES), abs=0.005)


@pytest.mark.parametrize("extent", [{"width": "700 mm"}, {"depth": "400 mm"}])
def test_steel_deep_in_a_zone_sees_only_its_material(extent):
    grout = {"grout": {"diffusivity": "60 mm2/yr"}}
    case = simple_case(materials=grout, zones={"joint": {"material": "grout", **extent}})
    assert chloride(case) == pytest.approx(simple_solution(TIMES, diffusivity=60), abs=0.005)


def test_bars_that_let_chloride_through_are_the_same_in_one_dimension_and_two():
    bars = {"steel.diameter": "20 mm", "steel.spacing": "200 mm", "strategies.one.depth": "55 mm"}
    flat = run(repaired(bars))
    wide = run(repaired(bars | {"member.width": "200 mm", "strategies.one.patch_width": "200 mm"}))
    times = [10, 16, 20, 31, 50]
    behind = curve(flat, "one", "chloride_kg_m3", times)
    assert behind == pytest.approx(curve(wide, "one", "chloride_kg_m3", times), abs=0.01)
    assert behind[1] > 2 * curve(
        run(repaired({"strategies.one.depth": "55 mm"})), "one", "chloride_kg_m3", [16]
    )
