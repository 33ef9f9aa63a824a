"""Few cores are few."""

import numpy as np
import pytest
from scipy.special import erfc, erfcinv, ndtr

from coverlife import fit, load_case, run
from studies.questions.fit.aging import aging
from studies.questions.fit.predictive import predict
from tests.helpers import simple_case
from tests.studies.questions.test_fit import table

pytestmark = pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")

NODES, WEIGHTS = np.polynomial.hermite_e.hermegauss(40)


def fitted(folder, cores):
    """Each core is its age, its surface value and its diffusivity in mm²/yr."""
    rows = [
        (number, age, depth, surface * erfc(depth / 2 / np.sqrt(diffusivity * age)))
        for number, (age, surface, diffusivity) in enumerate(cores)
        for depth in (5, 10, 15, 20, 30, 40)
    ]
    return fit(table(folder, "core,age (yr),depth (mm),Cl (kg/m3)", rows))


def including(result, folder, **changes):
    document = {
        k: v for k, v in simple_case().to_dict().items() if k not in ("exposure", "concrete")
    }
    inputs = result.save(folder / "fit", report=False) / "inputs.toml"
    return load_case(document | {"include": [str(inputs)]} | changes)


def chance(log_doses, means, sds, correlation):
    """That erfc gives over 0.2 at a depth of 1, for lognormal C_s and D; `log_doses` is of t."""
    surface = np.exp(means[0] + sds[0] * NODES)
    with np.errstate(divide="ignore"):
        needed = -2 * np.log(2 * erfcinv(np.minimum(0.2 / surface, 1)))
    gap = log_doses[:, None] + means[1] + correlation * sds[1] * NODES - needed
    return ndtr(gap / (sds[1] * np.sqrt(1 - correlation**2))) @ WEIGHTS / WEIGHTS.sum()


def true_risk(count, correlation, sds=(0.25, 0.4), surveys=4000):
    """On average over surveys, at the time for which the written inputs give 5 %."""
    random, times, risks = np.random.default_rng(count), np.linspace(-12, 1, 131), []
    factor = np.linalg.cholesky([[1, correlation], [correlation, 1]]) * np.c_[list(sds)]
    for _ in range(surveys):
        found = predict(*np.exp(factor @ random.standard_normal((2, count))))
        spreads = np.sqrt(np.log1p(np.square([found.surface.cov, found.diffusivity.cov])))
        means = np.log([found.surface.mean, found.diffusivity.mean]) - spreads**2 / 2
        nominal = chance(times, means, spreads, 2 * np.sin(np.pi * found.rank / 6))
        risks.append(chance(np.interp([0.05], nominal, times), (0, 0), sds, correlation))
    return np.mean(risks)


@pytest.mark.parametrize("correlation", [0.0, 0.7])
@pytest.mark.parametrize("count", [3, 6, 10])
def test_a_nominal_5_percent_is_about_that(count, correlation):
    assert 0.035 <= true_risk(count, correlation) <= 0.065


def test_the_written_spread_is_students(tmp_path):
    """Two-sided 90 % points of t: 2.920 for 2 degrees of freedom."""
    result = fitted(tmp_path, [(20, 5, 30 * np.exp(gap)) for gap in (-0.3, 0, 0.3)])
    written = including(result, tmp_path).checked.tables.concrete.diffusivity.distribution
    assert 1e6 * written.quantile(np.array([0.5, 0.95])) == pytest.approx(
        30 * np.exp([0, 2.920 * 0.3 * np.sqrt(4 / 3)]), rel=1e-3
    )


def test_two_cores_are_said_to_raise_the_mean(tmp_path):
    assert "raises a written mean" in fitted(tmp_path, [(20, 3, 20), (20, 5, 30)]).warnings[1]


def test_one_core_is_warned_of(tmp_path):
    assert "One core says nothing of the scatter" in fitted(tmp_path, [(20, 5, 30)]).warnings[0]


@pytest.mark.parametrize(("together", "rank"), [(0.7, 0.683), (0.0, None)])
def test_a_correlation_reaches_the_samples_only_where_the_cores_support_it(
    tmp_path, together, rank
):
    turns = np.arange(24) * np.pi / 12
    surfaces, diffusivities = np.cos(turns), np.cos(turns - np.arccos(together))
    result = fitted(
        tmp_path, zip([20] * 24, 5 * 1.4**surfaces, 30 * 1.6**diffusivities, strict=True)
    )
    assert result.summary["population"]["rank_correlation"] == rank
    cover = {"distribution": "normal", "mean": "40 mm", "sd": "4 mm"}
    own = {"correlations": [["member.cover", "concrete.diffusivity", -0.2]]}
    case = including(result, tmp_path, member={"thickness": "1 m", "cover": cover}, sampling=own)
    ranks = run(case, samples=4000).samples[
        ["concrete.diffusivity", "exposure.surface_chloride", "member.cover"]
    ]
    assert ranks.corr("spearman").iloc[0, 1:].tolist() == pytest.approx([rank or 0, -0.2], abs=0.04)
    replaced = including(result, tmp_path, concrete={"diffusivity": "9 mm2/yr"})
    assert not replaced.checked.tables.sampling.correlations


@pytest.mark.parametrize("scatter", [0.0, 0.3])
def test_close_ages_say_nothing_of_aging(tmp_path, scatter):
    cores = [
        (age, 5, 30 * (20 / age) ** 0.4 * np.exp(scatter * gap))
        for age in (20, 25)
        for gap in (-1.3, -0.4, 0.4, 1.3)
    ]
    result = fitted(tmp_path, cores)
    assert "aging_exponent" not in result.summary["population"]["case"]["concrete"]
    assert "too close together" in result.warnings[-1]


def test_the_draws_of_the_exponent_average_what_is_written(tmp_path):
    cores = [(age, 5, 30 * age**-0.15 * gap) for age in (2, 10, 40) for gap in (0.8, 1, 1.25)]
    result = fitted(tmp_path, cores)
    written = result.summary["population"]["aging_exponent"]
    drawn = run(including(result, tmp_path), samples=500).samples["concrete.aging_exponent"]
    assert 0.1 < written < 0.15
    assert drawn.mean() == pytest.approx(written, abs=0.002)


@pytest.mark.parametrize(
    "path",
    [
        [(ratio, 0.4) for ratio in np.geomspace(1, 30, 400)],
        [(10, slope) for slope in np.linspace(-0.3, 1.4, 1000)],
    ],
    ids=["ages", "slope"],
)
def test_the_exponent_moves_smoothly_with_the_data(path):
    sides, noise = np.repeat([-0.5, 0.5], 4), np.tile([-0.2, -0.1, 0.1, 0.2], 2)
    found = [
        aging(sides * np.log(ratio), noise - slope * sides * np.log(ratio)).exponent
        for ratio, slope in path
    ]
    assert (found[0], max(found) > 0.38) == (0, True)
    assert abs(np.diff(found)).max() < 0.012
