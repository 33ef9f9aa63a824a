"""The carbonation front against exact values and separate calculations."""

import numpy as np
import pytest
from scipy import sparse, stats
from scipy.integrate import quad, solve_ivp
from scipy.sparse.linalg import spsolve

from coverlife import run
from fem import laws
from tests.helpers import at_mean, carbonating, curve, sampled, work

pytestmark = pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")

PORTLAND = {"cement": "portland", "water_cement": 0.6, "humidity": 0.65, "curing": "7 day"}
SLAG = {"cement": "slag", "water_cement": 0.5, "humidity": 0.75, "curing": "3 day"}
SLAG |= {"time_of_wetness": 0.2, "driving_rain": 0.1}
SLOW = {"materials__slow__carbonation__rate": "2 mm/yr^0.5"}


def depths(case, years):
    return curve(run(case, mean=True), "s", "carbonation_mm", years)


def start(case):
    return at_mean(run(case, mean=True), "s")["initiation_yr"]


@pytest.mark.parametrize(
    ("law", "cover", "at_means", "chances"),
    [
        (PORTLAND, ("normal", "30 mm"), [15.150, 21.425, 30.299], [0.041, 0.168, 0.478]),
        (SLAG, ("lognormal", "35 mm"), [13.423, 17.867, 23.784], [0.0036, 0.038, 0.163]),
    ],
)
def test_fib_34_against_an_independent_calculation(law, cover, at_means, chances):
    spread = {"distribution": cover[0], "mean": cover[1], "sd": "8 mm"}
    result, years = (
        run(carbonating(carbonation=law, member__cover=spread), samples=100_000),
        [25, 50, 100],
    )
    assert curve(result, "s", "carbonation_mm", years) == pytest.approx(at_means, abs=0.001)
    assert curve(result, "s", "p_initiated", years) == pytest.approx(chances, rel=0.015, abs=0.0007)


def test_a_rate_a_measured_depth_and_a_test_result_are_one_law():
    measured = carbonating(carbonation={"depth": "20 mm", "age": "25 yr"})
    assert depths(carbonating(), [1, 49]) == pytest.approx([4, 28])
    assert depths(measured, [1, 49]) == pytest.approx([4, 28])
    tested = {"inverse_resistance": "4225.82 (mm2/yr)/(kg/m3)", "humidity": 0.65, "curing": "7 day"}
    own, tabled = (
        run(carbonating(carbonation=law), samples=500).curves for law in (tested, PORTLAND)
    )
    assert own.equals(tabled)


def test_no_rain_is_no_weather_and_a_negative_resistance_no_depth():
    dry = carbonating(carbonation=PORTLAND | {"driving_rain": 0, "time_of_wetness": 0.3})
    assert depths(dry, [100]) == pytest.approx(30.299, abs=0.001)
    assert laws.weather_exponent(0.0, 0.3, np.array([-0.1, 0.0, 0.4])).tolist() == [0, 0, 0]
    negative = carbonating(carbonation=PORTLAND | {"test_factor": -1})
    assert depths(negative, [100]) == pytest.approx(0, abs=1e-4)


@pytest.mark.parametrize(
    ("works", "keys"),
    [
        ([work("overlay", 0, add="20 mm", material="slow")], {"member__cover": "10 mm"}),
        ([work("rebuild", 0, depth="20 mm", material="slow")], {}),
        ([], {"zones__skin": {"material": "slow", "depth": "20 mm"}}),
    ],
)
def test_two_layers(works, keys):
    case = carbonating(*works, service_life="250 yr", **SLOW, **keys)
    assert depths(case, [25, 100]) == pytest.approx([10, 20])
    assert start(case) == pytest.approx(206.25)


def test_the_front_passes_carbonated_concrete_at_once():
    """20 mm are carbonated under 5 mm of render, which takes 6.25 years and resists as 20 mm."""
    case = carbonating(work("overlay", 25, add="5 mm", material="slow"), **SLOW)
    later = 5 + np.sqrt(40**2 + 16 * (32 - 31.25)) - 20
    assert depths(case, [25, 31, 32]) == pytest.approx([20, 2 * np.sqrt(6), later])
    assert start(case) == pytest.approx(31.25 + (50**2 - 40**2) / 16)


def test_in_rain_a_layer_of_the_same_concrete_is_more_cover():
    laid = carbonating(work("overlay", 0, add="7 mm"), carbonation=SLAG)
    assert depths(laid, [25, 50, 100]) == pytest.approx([13.423, 17.867, 23.784], abs=0.001)


def test_in_rain_each_material_keeps_its_law():
    w = 0.02**0.446 / 2
    rate = 23.784 / (0.0767**w * 100 ** (0.5 - w))
    behind = 4 * rate**2 / 2**2
    ages = (np.array([behind, behind + 10]) / rate / 0.0767**w) ** (1 / (0.5 - w))
    laid = work("overlay", 0, add="4 mm", material="slow")
    case = carbonating(laid, carbonation=SLAG, member__cover="10 mm", service_life="200 yr", **SLOW)
    assert start(case) == pytest.approx(4 + ages[1] - ages[0], rel=1e-4)


@pytest.mark.parametrize(("thickness", "life"), [(20, 10), (400, 15), (5000, 8), (50, 1e6)])
def test_a_wearing_coat_against_its_differential_equation(thickness, life):
    def speed(time, depth):
        return 16 / 2 / (depth + thickness * max(1 - (time - 9) / life, 0))

    coat = work("coat", 9, carbonation_resistance=f"{thickness} mm", life=f"{life} yr")
    years = np.arange(10, 101)
    exact = solve_ivp(speed, (9, 100), [12.0], t_eval=years, rtol=1e-10, max_step=0.02).y[0]
    assert depths(carbonating(coat), years) == pytest.approx(exact, rel=1e-3)


def test_a_chance_against_its_integral():
    rate = {"distribution": "lognormal", "mean": "4 mm/yr^0.5", "cov": 0.3}
    cover = {"distribution": "normal", "mean": "40 mm", "sd": "6 mm"}
    of_rate = stats.lognorm(np.log(1.09) ** 0.5, scale=4 / 1.09**0.5)
    exact = quad(lambda c: of_rate.sf(c / 10) * stats.norm.pdf(c, 40, 6), 1, 90)[0]
    found = sampled(run(carbonating(carbonation__rate=rate, member__cover=cover), samples=40_000))
    assert found["p_initiated"] == pytest.approx(exact, abs=0.005)
    assert found["p_initiated_by"] == {
        "chloride": 0,
        "carbonation": pytest.approx(found["p_initiated"]),
    }


def corner_front(cells, side=3.0):
    """CO₂'s integral over time, u, has ∇²u = 1 in carbonated concrete and is zero beyond. With u = ½ on
    the faces, a flat front is at a depth of one. Returns that on the diagonal."""
    step = side / cells
    line = sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(cells, cells)).tolil()
    line[-1, -2] = -2
    matrix, depth = sparse.kronsum(line, line).tocsr(), step * np.arange(1, cells + 1)
    face = 0.5 * (np.arange(cells) == 0)
    load, inside = (
        np.add.outer(face, face).ravel() - step**2,
        np.minimum.outer(depth, depth).ravel() < 1,
    )
    for _ in range(cells):
        u = np.zeros(cells**2)
        u[inside] = spsolve(matrix[inside][:, inside].tocsc(), load[inside])
        before, inside = inside, (u > 0) | (matrix @ u - load < -1e-12)
        if (before == inside).all():
            break
    root = np.sqrt(np.maximum(u[:: cells + 1], 0))
    last = np.count_nonzero(root) - 3
    return depth[last] + step * root[last] / (root[last - 1] - root[last])


def test_a_corner_against_diffusion_in_two_dimensions():
    exact = 2 * corner_front(120) - corner_front(60)
    assert exact <= laws.CORNER <= exact + 0.005
    column = {"shape": "rectangle", "width": "400 mm", "height": "400 mm", "cover": "30 mm"}
    assert start(carbonating(member=column)) == pytest.approx((30 / 4 / exact) ** 2, rel=0.01)
    assert start(carbonating(member=column | {"exposed": "both"})) == pytest.approx(56.25)


def shielded_corner(layer, openness, coat, cells=160, side=4.0):
    """The same by finite volumes, under a `coat` and an outer `layer` whose K² is `openness` times the
    rest's. Returns the depth on the diagonal, and K² × time, when a flat front is at a depth of one."""
    step = side / cells
    centres = step * (np.arange(cells) + 0.5)
    depth = np.minimum.outer(centres, centres)
    half = 0.5 / np.where(depth < layer, openness, 1.0)
    slope, same = sparse.diags([-1.0, 1.0], [0, 1], (cells - 1, cells)), sparse.eye(cells)
    faces = np.zeros_like(depth)
    faces[0] = 1 / (coat / step + half[0])
    faces = (faces + faces.T).ravel()
    matrix = sparse.diags(faces)
    for across, between in (
        (sparse.kron(slope, same), half[1:] + half[:-1]),
        (sparse.kron(same, slope), half[:, 1:] + half[:, :-1]),
    ):
        matrix = (matrix + across.T @ sparse.diags(1 / between.ravel()) @ across).tocsr()
    time = layer * (2 - layer) / openness + (1 - layer) ** 2 + 2 * coat
    load, inside, before = faces * time / 2 - step**2, depth.ravel() < 1, None
    while not np.array_equal(before, inside):
        u = np.zeros(cells**2)
        u[inside] = spsolve(matrix[inside][:, inside].tocsc(), load[inside])
        before, inside = inside, (u > 0) | (load - matrix @ u > 1e-12)
    root = np.sqrt(np.maximum(u[:: cells + 1], 0))
    last = np.count_nonzero(root) - 3
    return centres[last] + step * root[last] / (root[last - 1] - root[last]), time


@pytest.mark.parametrize(
    ("layer", "openness", "coat"), [(0, 1, 1), (0, 1, 10), (0.3, 0.06, 0), (0.5, 0.25, 2)]
)
def test_a_corner_under_a_coat_or_a_dense_layer(layer, openness, coat):
    cover, time = shielded_corner(layer, openness, coat)
    rebuild = work("rebuild", 0, depth=f"{20 * layer} mm", material="dense")
    paint = work("coat", 0, carbonation_resistance=f"{20 * coat} mm", life="1e6 yr")
    case = carbonating(
        *[rebuild] * bool(layer),
        *[paint] * bool(coat),
        member={"shape": "rectangle", "width": "1 m", "height": "1 m", "cover": f"{20 * cover} mm"},
        materials__dense__carbonation__rate=f"{4 * openness**0.5} mm/yr^0.5",
        service_life="900 yr",
    )
    assert 0.95 <= start(case) / (time * (20 / 4) ** 2) <= 1.005


def test_a_circle_against_the_integral_over_its_rings():
    exact = quad(lambda r: 2 / 16 * r * np.log(100 / r), 70, 100)[0]
    pile = {"shape": "circle", "diameter": "200 mm", "cover": "30 mm"}
    assert start(carbonating(member=pile)) == pytest.approx(exact)


@pytest.mark.parametrize("layer", [1, 5, 15, 28])
def test_a_circle_under_a_dense_layer(layer):
    def years_per_mm(r):
        edge = max(r, 100 - layer)
        return 2 * r * (np.log(100 / edge) / 1**2 + np.log(edge / r) / 4**2)

    case = carbonating(
        work("rebuild", 0, depth=f"{layer} mm", material="dense"),
        member={"shape": "circle", "diameter": "200 mm", "cover": "30 mm"},
        materials__dense__carbonation__rate="1 mm/yr^0.5",
        service_life="1000 yr",
    )
    assert 0.95 <= start(case) / quad(years_per_mm, 70, 100, points=[100 - layer])[0] <= 1.005
