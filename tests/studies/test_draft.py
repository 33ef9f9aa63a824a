"""A draft and a film, against exact solutions and the run."""

import numpy as np
import pytest
from scipy.special import erfc, erfcinv, ndtr

import coverlife
from studies.inputs import examples
from studies.solving import problems
from tests.helpers import deck

pytestmark = pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")

SLAB = {
    "service_life": "50 yr",
    "member": {
        "thickness": "400 mm",
        "cover": {"distribution": "normal", "mean": "50 mm", "sd": "8 mm"},
    },
    "steel": {"threshold": "1 kg/m3"},
    "exposure": {"surface_chloride": "5 kg/m3"},
    "concrete": {"diffusivity": "15 mm2/yr"},
}


def test_a_drafts_curve_is_the_exact_one_within_its_bounds():
    found = coverlife.draft(SLAB)
    line = found.curves[0].lines["none"]
    exact = ndtr((2 * erfcinv(0.2) * np.sqrt(15 * line.times) - 50) / 8)
    assert (found.is_draft, found.samples) == (True, 200)
    assert line.shares == pytest.approx(exact, abs=0.015)  # one stratum in 200, and the mesh
    assert np.all((line.low <= exact) & (exact <= line.high))
    assert (line.high - line.low)[-1] == pytest.approx(2 * 1.96 * np.sqrt(0.25 / 200), rel=0.02)


@pytest.mark.parametrize("sounded", [None, "1 %", "10 %"])
def test_a_drafts_bounds_hold_the_full_run_as_often_as_they_say(sounded):
    case = deck(existing__damaged_share=sounded) if sounded else deck()
    full, shares, costs = coverlife.run(case).glance(), [], []
    for seed in range(2, 12):
        draft = coverlife.draft(case.with_values({"sampling.seed": seed}))
        for name, cost, error in zip(
            draft.ranking, draft.costs.wholes, draft.costs.errors, strict=True
        ):
            line = draft.curves[0].lines[name]
            shares.append(line.low[-1] <= full.curves[0].lines[name].shares[-1] <= line.high[-1])
            costs.append(abs(cost - full.costs.wholes[full.ranking.index(name)]) <= error)
    assert min(np.mean(shares), np.mean(costs)) >= 0.95 - 2 * np.sqrt(0.95 * 0.05 / len(costs))


def test_a_draft_leaves_a_run_of_as_many_samples_as_it_was():
    case = deck(existing__damaged_share="10 %", sampling__samples=200)
    alone = coverlife.run(case).summary
    problems._factors.clear()
    coverlife.draft(case)
    assert coverlife.run(case).summary == alone


@pytest.mark.parametrize("name", examples.names())
def test_every_example_has_a_draft(name):
    case = coverlife.load_case(name)
    found = coverlife.draft(case)
    assert sorted(found.ranking) == sorted(case.checked.tables.strategies)
    assert "nan" not in str(found.answer + list(found.table.rows)).split()


def test_the_film_of_a_slab_is_the_error_function_in_the_reports_units():
    case = coverlife.load_case(SLAB, {"report.units": "US", "carbonation.rate": "2.54 mm/yr^0.5"})
    film = coverlife.run(case, mean=True).film("none")
    assert (film.depth_unit, film.frames[0].time, film.frames[-1].time) == ("in", 0, 50)
    pounds = 0.9144**3 / 0.45359237
    for frame in film.frames[10::15]:
        exact = 5 * pounds * erfc(25.4 * frame.depths / 2 / np.sqrt(15 * frame.time))
        assert frame.chloride == pytest.approx(exact, abs=0.003 * 5 * pounds)
        assert (frame.cover, frame.threshold) == pytest.approx((50 / 25.4, pounds))
        assert frame.carbonated == pytest.approx(0.1 * np.sqrt(frame.time), rel=1e-3)


def test_an_overlay_moves_the_films_surface_and_hides_older_carbonation():
    works = [{"do": "overlay", "at": "25 yr", "add": "20 mm"}]
    changes = {"strategies.s.works": works, "carbonation.rate": "2 mm/yr^0.5"}
    frames = {
        one.time: one
        for one in coverlife.run(coverlife.load_case(SLAB, changes), mean=True).film("s").frames
    }
    assert (frames[25].cover, frames[25].behind) == (pytest.approx(50), None)
    after = frames[29]
    assert (after.depths[0], after.cover, after.carbonated, after.behind) == pytest.approx(
        (0, 70, 4, 30), rel=1e-3
    )


def test_the_film_of_a_section_has_the_corner():
    square = {"shape": "rectangle", "width": "600 mm", "height": "600 mm", "cover": "50 mm"}
    frame = coverlife.run(SLAB | {"member": square}).film("none").frames[-1]
    exact = 5 * (1 - (1 - erfc(frame.depths / 2 / np.sqrt(15 * 50))) ** 2)
    assert frame.chloride == pytest.approx(exact, abs=0.05)


def test_a_report_as_bytes_is_the_saved_one(tmp_path):
    result = coverlife.run(SLAB, mean=True)
    saved = coverlife.run(SLAB, mean=True).save(tmp_path / "out") / "report.html"
    assert result.report() == saved.read_bytes()
    with pytest.raises(coverlife.InputError, match="Choose from"):
        result.report("docx,xlsx")
