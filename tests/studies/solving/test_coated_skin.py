"""A coat over a convection depth, against finite volumes."""

import numpy as np
import pytest
from scipy.linalg import solve_banded

from coverlife import run
from tests.helpers import at_mean, curve, simple_case, simple_solution

COAT = {"efficiency": 1, "life": "1e6 yr", "times": ["0 yr"]}
SQUARE = {"shape": "rectangle", "width": "600 mm", "height": "600 mm", "cover": "40 mm"}


def sealed(skin, age, years, cut=0.0, radius=np.inf):
    """Chloride at 40 mm: so many years in the open, then a cut, then sealed."""
    x = np.arange(0.125, min(300, radius), 0.25)
    size, weight = 1 - x / radius, 30 * 0.01 / 0.25**2 * (1 - (x[1:] - 0.125) / radius)
    bands = np.array(
        [np.r_[0, -weight], size + np.r_[0, weight] + np.r_[weight, 0], np.r_[-weight, 0]]
    )
    held, chloride = 1e12 * (x < skin), 0 * x
    skin_edge = np.searchsorted(x, skin) - 1  # the surface value holds half a cell from the next
    opened = bands + np.outer([0, 1, 0], held)
    opened[1, skin_edge + 1] += weight[skin_edge]
    opened[2, skin_edge] *= 2
    for _ in range(100 * age):
        chloride = solve_banded((1, 1), opened, size * chloride + 5 * held)
    chloride[x < cut] = 0
    for _ in range(100 * years):
        chloride = solve_banded((1, 1), bands, size * chloride)
    return np.interp(40, x, chloride)


def coated(**changes):
    settings = {
        "exposure__convection_depth": "15 mm",
        "existing__age": "4 yr",
        "service_life": "20 yr",
        "steel__threshold": "4.9 kg/m3",
        "strategies__s": {"kind": "none", "coating": COAT},
    }
    return simple_case(**settings | changes)


def at_the_end(case):
    return curve(run(case), "s", "chloride_kg_m3", [20])[0]


@pytest.mark.parametrize(
    ("member", "radius"),
    [
        ({"thickness": "500 mm", "cover": "40 mm"}, np.inf),
        (SQUARE | {"exposed": "bottom"}, np.inf),
        ({"shape": "circle", "diameter": "300 mm", "cover": "40 mm"}, 150),
    ],
)
def test_the_outer_layer_keeps_its_chloride(member, radius):
    assert at_the_end(coated(member=member)) == pytest.approx(
        sealed(15, 4, 20, radius=radius), abs=0.01
    )


def test_in_a_corner_the_two_faces_combine():
    assert at_the_end(coated(member=SQUARE)) == pytest.approx(
        5 * (1 - (1 - sealed(15, 4, 20) / 5) ** 2), abs=0.015
    )


@pytest.mark.parametrize("member", [{"thickness": "500 mm"}, SQUARE | {"exposed": "top"}])
def test_a_repair_under_the_coat_takes_the_outer_layer_out(member):
    repair = {"kind": "preventive", "times": ["0 yr"], "depth": "25 mm", "coating": COAT}
    case = coated(member=member | {"cover": "40 mm"}, strategies__s=repair)
    assert at_the_end(case) == pytest.approx(sealed(15, 4, 20, cut=25), abs=0.01)
    shallow = case.with_values({"strategies.s.depth": "1 mm"})
    assert at_the_end(shallow) >= sealed(15, 4, 20, cut=1)


@pytest.mark.parametrize("changes", [{}, {"exposure__surface_transfer": "2 mm/yr"}])
def test_until_the_coat_goes_on_the_skin_takes_no_part(changes):
    late = {"kind": "none", "coating": COAT | {"times": ["15 yr"]}}
    result = run(coated(strategies={"s": late, "bare": {"kind": "none"}}, **changes))
    found, bare = (curve(result, name, "chloride_kg_m3", [5, 15]) for name in ("s", "bare"))
    assert found == pytest.approx(bare, abs=0.002)
    assert changes or found == pytest.approx(simple_solution(np.array([9, 19]), 25), abs=0.005)
    assert (
        at_mean(result, "s")["peak_chloride_kg_m3"] < at_mean(result, "bare")["peak_chloride_kg_m3"]
    )
