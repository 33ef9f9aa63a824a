"""Several ways to fail, on limit states whose probability is known."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import ndtr
from scipy.stats import norm

from sampling import form, modes
from sampling.wide import Wide, scales_for


def points_of(margin, variables):
    scouts = Wide.drawn(variables, 1000, (1.3, 2, 3), 0, "scouts").scores
    first = form.design_point(margin, np.zeros(variables))
    tried = np.hstack([scouts, modes.mirrored(first)])
    return modes.with_rivals(margin, [first], tried[:, margin(tried) <= 0])


@pytest.mark.parametrize("variables", [2, 6, 30])
@pytest.mark.parametrize("cosine", [-1, 0, 0.6])
def test_a_steep_way_that_the_first_search_passes_by(variables, cosine):
    sine = np.sqrt(1 - cosine**2)

    def margin(u):
        return np.minimum(3.6 - u[0], 20 * (3.2 - cosine * u[0] - sine * u[1]))

    def second_only(u):
        return norm.pdf(u) * (ndtr((cosine * u - 3.2) / sine) if sine else u < -3.2)

    exact = ndtr(-3.6) + quad(second_only, -9, 3.6, points=[-3.2])[0]
    points = points_of(margin, variables)
    assert [point.beta for point in points] == pytest.approx([3.2, 3.6], abs=1e-3)
    assert ndtr(-modes.series_index(points, [3.2, 3.6])) == pytest.approx(exact, rel=0.01)
    assert ndtr(-modes.importance(margin, points, 8000, 1)[0]) == pytest.approx(exact, rel=0.07)


def test_a_narrow_safe_band_beside_an_origin_that_fails():
    def margin(u):
        return np.minimum(u[0] - 0.5, 3 * (1.5 - u[0])) + 0 * u[1]

    points = points_of(margin, 2)
    found = modes.series_index(points, [point.beta for point in points])
    assert ndtr(found) == pytest.approx(ndtr(1.5) - ndtr(0.5), rel=0.005)


def test_a_way_with_a_jump_is_sampled_without_a_gradient():
    def margin(u):
        return np.where((u[1] > 2) & (u[2] > 2), -1.0, 4 - u[0])

    points = points_of(margin, 4)
    assert [point.smooth for point in points] == [False, True]
    exact = ndtr(-2) ** 2 + ndtr(-4)
    assert ndtr(-modes.importance(margin, points, 20_000, 1)[0]) == pytest.approx(exact, rel=0.08)


@pytest.mark.parametrize(("variables", "beta"), [(3, 4.5), (8, 3.0), (25, 3.7), (5, -2.5)])
def test_the_wide_samples_bounds_hold(variables, beta):
    inside = 0
    for seed in range(100):
        draws = Wide.drawn(variables, 1500, scales_for(abs(beta), variables), seed, "check")
        found = draws.chance(draws.scores.sum(axis=0) > beta * np.sqrt(variables))
        inside += found.low <= ndtr(-beta) <= found.high
    assert inside >= 92
