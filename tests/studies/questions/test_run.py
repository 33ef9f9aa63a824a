import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from scipy import stats
from scipy.special import erfcinv

from coverlife import load_case, run
from tests.helpers import curve, lognormal, normal, simple_case, simple_solution


def test_probabilities_and_percentiles_against_the_exact_ones():
    """Chloride is at the threshold where cover = 2 √(D t) erfc⁻¹(0.2), all of it lognormal."""
    case = simple_case(
        member__cover=lognormal("40 mm", 0.2),
        concrete__diffusivity=lognormal("30 mm2/yr", 0.4),
        sampling__correlations=[
            {"between": ["member.cover", "concrete.diffusivity"], "rank": -0.5}
        ],
    )
    a, b, rho = np.sqrt(np.log(1.04)), np.sqrt(np.log(1.16)) / 2, 2 * np.sin(-np.pi / 12)
    median = 40 / np.sqrt(1.04) / np.sqrt(30 / np.sqrt(1.16))
    ratio = stats.lognorm(np.sqrt(a**2 + b**2 - 2 * rho * a * b), scale=median)
    times, result = np.array([5, 10, 20, 40]), run(case, samples=40_000)
    exact = ratio.cdf(2 * np.sqrt(times) * erfcinv(0.2))
    assert curve(result, "none", "p_initiated", times) == pytest.approx(exact, abs=0.007)
    assert curve(result, "none", "p_exceeded", times) == pytest.approx(exact, abs=0.007)
    top = simple_solution(times, ratio.ppf(0.05), 1.0)
    assert curve(result, "none", "chloride_p95_kg_m3", times) == pytest.approx(top, abs=0.03)


def test_the_number_of_jobs_changes_nothing():
    one, three = (run("marine-slab", samples=2500, jobs=jobs) for jobs in (1, 3))
    assert one.summary == three.summary
    pd.testing.assert_frame_equal(one.curves, three.curves, check_exact=True)
    assert (
        run("marine-slab", samples=2500, seed=2).summary["strategies"] != one.summary["strategies"]
    )


def test_strategies_share_their_draws_and_leave_each_other_alone():
    pairs = [["concrete.diffusivity", "steel.threshold", -0.3]]
    case = load_case("marine-slab", {"sampling.samples": 500, "sampling.correlations": pairs})
    old = case.to_dict()["strategies"]
    new = {"kind": "corrective", "depth": normal("95 mm", 0.1), "material": "grout"}
    grout = case.to_dict()["concrete"] | {"diffusivity": lognormal("1e-11 m2/s", 0.3)}
    changes = {
        "materials.grout": grout,
        "strategies": {"new": new, "twin": old["planned"], **old},
        "sampling.correlations": [*pairs, ["strategies.new.depth", "member.cover", 0.8]],
    }
    with pytest.warns(UserWarning, match="converted to free chloride"):
        more = run(case.with_values(changes)).summary["strategies"]
    assert {name: more[name] for name in old} == run(case).summary["strategies"]
    assert more["twin"] == more["planned"]


def test_the_curves(marine_slab):
    for _, rows in marine_slab.curves.groupby("strategy"):
        assert set(range(71)) <= set(rows.time_yr)
        assert rows.time_yr.is_unique
        assert rows.p_initiated.is_monotonic_increasing
        assert (rows.p_exceeded <= rows.p_initiated).all()
        assert (rows.p_exceeded_low <= rows.p_exceeded).all()
        assert (rows.p_exceeded < rows.p_exceeded_high).all()


def test_a_result_holds_tables_and_figures(marine_slab):
    assert list(marine_slab.comparison.strategy) == [
        "none",
        "corrective",
        "planned",
        "planned-deep",
    ]
    assert (
        " ".join(marine_slab.figures)
        == "overview member timeline chloride profiles probabilities repairs"
    )
    assert all(isinstance(figure, Figure) for figure in marine_slab.figures.values())


def test_mean_leaves_out_sampling():
    summary = run("marine-slab", mean=True).summary
    assert summary["samples"] == 0
    assert all(one["sampled"] is None for one in summary["strategies"].values())
