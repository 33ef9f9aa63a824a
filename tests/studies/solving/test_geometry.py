import meshio
import numpy as np
import pytest

from coverlife import InputError, plan, run, sensitivity, sweep
from tests.helpers import curve, lognormal, normal, simple_case, simple_solution

COLUMN = {"shape": "rectangle", "width": "400 mm", "height": "400 mm", "cover": "40 mm"}
CIRCLE = {"shape": "circle", "diameter": "300 mm", "cover": "40 mm"}
REPAIR = {"kind": "preventive", "times": ["10 yr"], "depth": "50 mm"}


def repair(**keys):
    return {"member": COLUMN, "strategies": {"one": REPAIR | keys}}


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        (
            {"steel__diameter": "25 mm", "steel__spacing": "20 mm"},
            "steel.spacing: bars of 25 mm overlap",
        ),
        ({"member": CIRCLE, "steel__diameter": "25 mm", "steel__spacing": "20 mm"}, "overlap"),
        (
            {"member__thickness": "55 mm", "steel__diameter": "20 mm", "steel__spacing": "1 m"},
            "lie outside",
        ),
        ({"steel__obstructs": True}, "steel.diameter: missing"),
        ({"member": COLUMN | {"cover": "200 mm"}}, "not less than half of member.width"),
        (
            {"member": COLUMN | {"thickness": "1 m"}},
            "member.thickness: a rectangle has width and height",
        ),
        ({"member": CIRCLE | {"exposed": "left"}}, "exposed all round"),
        (repair(patch_width="500 mm"), "patch_width: 500 mm is wider than its face"),
        (repair(patch_width="200 mm", patch_position="50 mm"), "passes its end"),
        (repair(depth="200 mm"), "depth: a repair 200 mm deep goes through the whole member"),
        ({"strategies": {"one": REPAIR | {"faces": ["bottom"]}}}, "exposed faces: top"),
        ({"zones": {"joint": {"material": "grout", "width": "2 cm"}}}, "no .materials.grout"),
        (repair(changes={"member.cover": "1 m"}), "strategies.one.changes: member.cover"),
        (repair(changes={"service_life": "1 yr"}), "the same under every strategy"),
    ],
)
def test_impossible_geometry_is_refused_by_name(changes, said):
    with pytest.raises(InputError, match=said):
        simple_case(**changes)


def test_geometry_that_only_some_draws_make_impossible():
    case = simple_case(
        **repair(patch_width={"distribution": "uniform", "lower": "0.1 m", "upper": "0.5 m"})
    )
    with pytest.raises(InputError, match=r"one.patch_width: .* 25 of 100 draws.* nothing was run"):
        run(case, samples=100)


def test_too_large_a_mesh_is_refused():
    big = COLUMN | {"width": "5 m", "height": "5 m"}
    with pytest.raises(InputError, match="nodes, over the limit"):
        run(simple_case(member=big, steel__diameter="20 mm", steel__spacing="100 mm"))


def test_a_random_cover_in_a_corner():
    """The share over the threshold is the share of covers below the exact critical one."""
    from scipy.optimize import brentq
    from scipy.stats import norm

    result = run(simple_case(member=COLUMN | {"cover": normal("40 mm", 0.15)}), samples=200)
    critical = brentq(lambda c: 5 * (1 - (1 - simple_solution(10, c) / 5) ** 2) - 1, 1, 100)
    assert curve(result, "none", "p_exceeded", [10]) == pytest.approx(
        norm.cdf(critical, 40, 6), abs=0.015
    )


def test_every_study_takes_a_section():
    case = simple_case(
        member=CIRCLE, exposure__surface_chloride=lognormal("4 kg/m3", 0.3), sampling__samples=128
    )
    assert plan(case, 0.3, max_beyond_cover="4 mm").summary["best"]["peak_p_exceeded"] <= 0.3
    indices = sensitivity(case, at="15 yr", samples=1024).summary["strategies"]["none"]["chloride"]
    assert indices["exposure.surface_chloride"]["total"] == pytest.approx(1, abs=0.15)
    starts = sweep(case, {"member.diameter": "200 mm,800 mm"}, mean=True).tables["sweep"]
    assert starts["at_mean_initiation_yr"].is_monotonic_increasing


def test_a_strategy_may_change_the_inputs():
    deep = {"kind": "none", "changes": {"member": {"cover": "60 mm"}}}
    result = run(simple_case(strategies={"plain": {"kind": "none"}, "deep": deep}))
    for name, cover in (("plain", 40), ("deep", 60)):
        assert curve(result, name, "chloride_kg_m3", [50]) == pytest.approx(
            simple_solution(50, cover), abs=0.003
        )


def test_the_files_for_paraview_hold_the_whole_section(tmp_path):
    bars = {"steel__diameter": "20 mm", "steel__spacing": "120 mm", "steel__obstructs": True}
    folder = run(simple_case(member=CIRCLE, **bars)).save(tmp_path / "out")
    assert "section-1-4.vtu" in (folder / "section-1.pvd").read_text()
    mesh = meshio.read(folder / "section-1-4.vtu")
    corners = mesh.points[mesh.cells_dict["triangle"]]
    area = (
        np.linalg.norm(
            np.cross(*(corners[:, 1:] - corners[:, :1]).transpose(1, 0, 2)), axis=1
        ).sum()
        / 2
    )
    assert area == pytest.approx(np.pi * (150**2 - 6 * 10**2), rel=0.003)
    on_surface = np.isclose(np.linalg.norm(mesh.points, axis=1), 150)
    assert mesh.point_data["chloride_kg_m3"][on_surface] == pytest.approx(5)


def test_the_steel_beside_a_joint_converges_on_a_small_mesh():
    """The highest value outside the joint is that at its edge, so the two curves are one."""
    coating = {"efficiency": 1.0, "life": "5 yr", "interval": "8 yr"}
    result = run(
        simple_case(
            concrete__diffusivity="2 mm2/yr",
            materials={"mortar": {"diffusivity": "60 mm2/yr"}},
            zones={"joint": {"material": "mortar", "width": "30 mm"}},
            strategies={"s": {"kind": "none", "coating": coating}},
            service_life="30 yr",
            steel__threshold="4 kg/m3",
        )
    )
    assert result.summary["strategies"]["s"]["at_mean"]["refinement"] <= 2
    curves = result.curves
    assert list(curves.chloride_outside_patch_kg_m3) == list(curves.chloride_patch_edge_kg_m3)


def test_a_large_round_pier_is_shown_by_a_few_of_its_bars(tmp_path):
    bars = {"steel__diameter": "25 mm", "steel__spacing": "125 mm"}
    folder = run(simple_case(member=CIRCLE | {"diameter": "5 m"}, **bars)).save(tmp_path / "out")
    assert sum(file.stat().st_size for file in folder.iterdir()) < 20e6
    across = np.ptp(meshio.read(folder / "section-1-1.vtu").points[:, 0])
    assert across == pytest.approx(3 * 125, rel=0.03)
