"""A sample's result does not depend on its company, or on what the workspace held before."""

import numpy as np
import pytest

from coverlife import load_case
from fem.shape import Resolution
from fem.sparsity import elimination_order, sparsity
from repair.history import simulate
from studies.solving.draws import draw
from studies.solving.problems import problems

COAT = {"efficiency": 0.9, "life": "12 yr", "interval": "8 yr"}
CHANGES = {
    "plain": {},
    "freundlich": {"concrete.binding": {"isotherm": "freundlich", "alpha": 1.0, "beta": 0.4}},
    "seasons": {"exposure.temperature": [f"{t} degC" for t in range(3, 27, 2)]},
    "coated": {"strategies.planned.coating": COAT, "exposure.convection_depth": "8 mm"},
    "corrective": {"strategies.planned": {"kind": "corrective", "beyond_cover": "20 mm"}},
}


@pytest.mark.parametrize("example", ["marine-slab", "column-corner"])
@pytest.mark.parametrize("changes", CHANGES.values(), ids=CHANGES)
def test_alone_as_among_others(example, changes):
    case = load_case(example, changes | {"sampling.samples": 19, "service_life": "35 yr"}).checked
    problem = problems(case, draw(case.tables))["planned"]
    resolution = Resolution(problem.divisions, 0.6)
    together = simulate(problem, resolution)
    for some in (slice(18, 19), slice(0, 2), slice(3, 12)):
        apart = simulate(problem.only(some), resolution)
        assert apart.steel == pytest.approx(together.steel[some], abs=1e-11)
        assert apart.initiation == pytest.approx(together.initiation[some], abs=1e-9)
    assert np.array_equal(simulate(problem, resolution).steel, together.steel)


@pytest.mark.parametrize("seed", range(5))
def test_the_runs_hold_every_entry_that_dense_elimination_makes(seed):
    random, nodes = np.random.default_rng(seed), 40
    ends = np.array([random.choice(nodes, 2, replace=False) for _ in range(70)]).T
    low, high = np.sort(elimination_order(*ends, nodes)[ends], axis=0)
    joined = np.zeros((nodes, nodes), dtype=bool)
    joined[high, low] = True
    for node in range(nodes):
        joined |= np.tril(np.outer(joined[:, node], joined[:, node]), -1)

    found, covered = sparsity(low, high, nodes), np.zeros((nodes, nodes), dtype=int)
    assert np.array_equal(found.row[found.link_entry], high)
    for node in range(nodes):
        for first, end, tail in found.runs[found.first_run[node] : found.first_run[node + 1]]:
            covered[node, first:end] += 1
            for column in range(first, end):
                later = node + np.flatnonzero(joined[node:, column])
                stop = found.column[column + 1]
                assert found.row[stop - tail - 1 : stop].tolist() == [*later, nodes, nodes + 1]
    assert np.array_equal(covered, joined)
