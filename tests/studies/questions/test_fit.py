import json
import tomllib
from pathlib import Path

import numpy as np
import pytest
from scipy import optimize, stats
from scipy.special import erfc

from coverlife import InputError, ResultWarning, cover, fit, load_case, run
from studies.inputs import examples
from tests.helpers import YEAR, curve, simple_case, simple_solution

ASTM_DEPTHS = [*range(1, 11), 15, 20, 25]
ASTM = [0.368, 0.450, 0.410, 0.326, 0.266, 0.231, 0.175, 0.183, 0.132, 0.124, 0.117, 0.080, 0.078]


def table(folder, heading, rows):
    path = folder / "table.csv"
    path.write_text("\n".join([heading, *(",".join(map(str, row)) for row in rows)]))
    return path


def test_the_astm_c1556_example(coverlife):
    table(Path(), "Depth (mm),Cl (% concrete)", zip(ASTM_DEPTHS, ASTM, strict=True))
    done = coverlife(
        "fit", "table.csv", "--age", "365 day", "--initial", "0.085 %concrete", "--json"
    )
    (found,) = json.loads(done.out)["profiles"]
    assert (found["surface_chloride"], found["unit"]) == (
        pytest.approx(0.60484, rel=1e-4),
        "%concrete",
    )
    assert found["diffusivity_m2_s"] * 1e13 == pytest.approx(4.8593, rel=1e-4)
    assert found["left_out_mm"] == [1]
    assert Path("table-fit/report.html").exists()


def test_standard_errors_are_those_of_scipys_curve_fit(tmp_path):
    def profile(x, surface, diffusivity, initial):
        return initial + (surface - initial) * erfc(x / (2 * np.sqrt(diffusivity)))

    best, spread = optimize.curve_fit(profile, ASTM_DEPTHS[2:], ASTM[2:], (0.6, 15, 0.08))
    file = table(tmp_path, "Depth (mm),Cl (% concrete)", zip(ASTM_DEPTHS, ASTM, strict=True))
    (found,) = fit(file, "1 yr", initial="fit", skip=2).summary["profiles"]
    scale = np.array([1, YEAR * 1e6, 1])
    values = [found[k] for k in ("surface_chloride", "diffusivity_m2_s", "initial_chloride")]
    errors = [
        found[k]
        for k in ("surface_chloride_error", "diffusivity_error_m2_s", "initial_chloride_error")
    ]
    assert scale * values == pytest.approx(best, rel=1e-4)
    assert scale * errors == pytest.approx(np.sqrt(np.diag(spread)), rel=1e-3)


def test_profiles_that_cannot_fix_the_diffusivity_are_named_and_the_rest_go_on(tmp_path):
    depths = (5, 15, 25, 35)
    cores = {
        "good": [*simple_solution(10, np.array(depths[:3])), "<0.8"],
        "flat": [2.0, 2.0, 1.99, 2.0],
        "short": [1, 2, 3, 2],
        "steep": [3, 0, 0, 0],
    }
    rows = [
        (name, *point)
        for name, values in cores.items()
        for point in zip(depths, values, strict=True)
    ]
    with pytest.warns(ResultWarning):
        summary = fit(table(tmp_path, "core,depth_mm,cl_kg_m3", rows), "10 yr").summary
    reasons = {one["name"]: one["reason"].split(":")[0] for one in summary["not_fitted"]}
    assert reasons == {"flat": "flat", "short": "too few points", "steep": "at a bound"}
    assert summary["profiles"][0]["diffusivity_m2_s"] * YEAR * 1e6 == pytest.approx(30, rel=1e-6)


def test_round_trip_from_the_solver_through_noise_to_a_case(tmp_path):
    """The solver's diffusivity is instantaneous and the fit's apparent, which must not matter."""
    truth = simple_case(concrete__aging_exponent=0.4, concrete__reference_age="2 yr")
    depths, ages = (5, 10, 15, 20, 30, 40), (5, 15, 40)
    clean = {
        d: curve(
            run(truth.with_values({"member.cover": f"{d} mm"})), "none", "chloride_kg_m3", ages
        )
        for d in depths
    }
    random = np.random.default_rng(3)
    rows = [
        (f"{age}-{copy}", age, depth, abs(clean[depth][k] + 0.02 * random.normal()))
        for k, age in enumerate(ages)
        for copy in "abc"
        for depth in depths
    ]
    with pytest.warns(ResultWarning, match="one concrete and exposure"):
        result = fit(table(tmp_path, "core,age (yr),depth (mm),Cl (kg/m3)", rows))
    assert result.summary["population"]["aging_exponent"] == pytest.approx(0.4, abs=0.02)
    inputs = result.save(tmp_path / "fit", report=False) / "inputs.toml"
    document = {k: v for k, v in truth.to_dict().items() if k not in ("exposure", "concrete")}
    for depth in (10, 30):
        again = run(
            load_case(document | {"include": [str(inputs)]}, {"member.cover": f"{depth} mm"}),
            mean=True,
        )
        assert curve(again, "none", "chloride_kg_m3", ages) == pytest.approx(clean[depth], abs=0.03)


def test_no_age_is_refused(tmp_path):
    with pytest.raises(InputError, match="--age"):
        fit(table(tmp_path, "Depth (mm),Cl (ppm)", zip(ASTM_DEPTHS, ASTM, strict=True)))


def test_a_cover_survey(tmp_path):
    rows = [
        (batch, mean + gap)
        for batch, mean in zip("ABC", (40, 50, 60), strict=True)
        for gap in (-3, -1, 1, 3) * 2
    ]
    summary = cover(table(tmp_path, "Panel,Cover (mm)", rows), minimum="41 mm").summary
    assert (summary["mean_mm"], summary["between_sd_mm"], summary["below"]) == (50, 10, 4)
    assert summary["within_sd_mm"] == pytest.approx(np.sqrt(120 / 23))
    assert summary["sd_mm"] == pytest.approx(np.sqrt(1720 / 23))
    assert stats.binom.cdf(4, 24, summary["share_below_high"]) == pytest.approx(0.05)


def test_the_examples_included_files_are_what_fit_and_cover_write(tmp_path):
    examples.write("existing-deck", tmp_path)
    results = {
        "cores": fit(tmp_path / "existing-deck.cores.csv", "22 yr"),
        "cover": cover(tmp_path / "existing-deck.cover.csv"),
    }
    for name, result in results.items():
        written = (result.save(tmp_path / name) / "inputs.toml").read_text()
        assert tomllib.loads(written) == tomllib.loads(
            (tmp_path / f"existing-deck.{name}.toml").read_text()
        )


def test_a_stray_reading_is_warned_of_and_a_column_option_may_be_repeated(coverlife):
    table(Path(), "Left (mm),Right (mm)", [(40 + k % 9, 450 if k == 3 else 44) for k in range(15)])
    done = coverlife(
        "cover", "table.csv", "--column", "cover=1", "--column", "cover=2", "--json", "--no-report"
    )
    assert json.loads(done.out)["readings"] == 30
    assert "Readings of 450 mm" in done.err


def test_the_sites_effects_on_top_of_a_fit_are_warned_of():
    case = load_case(
        "existing-deck",
        {"preset": {"model": "fib-34", "cement": "slag"}, "exposure.temperature": "9 degC"},
    )
    assert any("adds a temperature law, a preset" in warning for warning in case.warnings)
