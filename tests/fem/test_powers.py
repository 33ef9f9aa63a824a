import numba
import numpy as np
import pytest

from fem.kernel.compiling import _OPTIONS
from fem.kernel.lanes import WIDTH, first
from fem.kernel.powers import raised
from fem.kernel.views import flat, window


@pytest.fixture(scope="module")
def in_lanes():
    @numba.njit(**_OPTIONS)
    def fill(bases, powers, found):
        for n in range(len(found)):
            found[n] = first(raised(window(flat(bases), n), window(flat(powers), n)))

    def powers_of(bases, powers):
        found = np.empty(len(bases))
        fill(np.pad(bases, (0, WIDTH)), np.pad(powers, (0, WIDTH)), found)
        return found

    return powers_of


def test_powers_in_lanes_are_those_of_the_c_library(in_lanes):
    random = np.random.default_rng(1)
    bases, powers = 10 ** random.uniform(-30, 30, 20_000), random.uniform(-1, 9, 20_000)
    exact = bases**powers
    assert np.all(abs(in_lanes(bases, powers) / exact - 1) < 5e-16 * (2 + abs(np.log(exact))))


def test_powers_at_the_edges(in_lanes):
    found = in_lanes(
        np.array([0, 3.7, 3.7, np.nan, 1e200, 1e-200]), np.array([0.01, 1, 0, 2, 9, 9])
    )
    assert found[:3].tolist() == [0, 3.7, 1]
    assert np.isnan(found[3])
    assert found[4] > 1e300
    assert 0 <= found[5] < 1e-300
