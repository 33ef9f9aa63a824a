"""Depths of carbonation in a cover survey."""

import tomllib
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from coverlife import InputError, cover, load_case, run
from studies.inputs import examples

pytestmark = pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")

COVERS = [20, 31, 18, 27, 35, 24, 22, 29]
DEPTHS = [22, 12, 18, 15, 19, 9, 14, 25]
ROWS = "".join(f"P{k},{c},{d}\n" for k, (c, d) in enumerate(zip(COVERS, DEPTHS, strict=True)))
HEAD = "Point,Cover (mm),Carbonation depth (mm)\n"


@pytest.fixture
def survey(tmp_path):
    def read(text, **options):
        (file := tmp_path / "survey.csv").write_text(text, encoding="utf-8")
        return cover(file, **options)

    return read


def across(label, values):
    return ",".join([label, *map(str, values)]) + "\n"


def test_the_share_reached_is_counted_at_the_places(survey):
    found = survey(HEAD + ROWS, age="49 yr").summary["carbonation"]
    assert (found["places_reached"], found["share_reached"]) == (2, 0.25)
    assert found["share_reached_if_independent"] == np.greater_equal.outer(DEPTHS, COVERS).mean()
    assert found["rate_mm_per_root_yr"] == pytest.approx(np.mean(DEPTHS) / 7)


@pytest.mark.parametrize(
    ("text", "places"),
    [
        (HEAD + ROWS + "Mean,25.75,16.75\n", 8),
        ("Point,Cover (mm),Carbonation\n" + ROWS, 8),
        ("Punkt,Betondeckung (mm),Karbonatisierungstiefe (mm)\n" + ROWS, 8),
        (HEAD + ROWS + "P9,33,\nP10,30,-\n", 8),
        (HEAD + ROWS.replace("P7,29,", "P7,,"), 7),
        (HEAD + ROWS.replace(",9\n", ",<9\n").replace(",12\n", ",10-14\n"), 8),
        (
            across("Point", range(1, 9))
            + across("Cover (mm)", COVERS)
            + across("Carbonation (mm)", DEPTHS),
            8,
        ),
        (
            "Point,Cover (mm),Carbonation (cm),Carbonation rate (mm/yr)\n"
            + "".join(f"P{c},{c},{d / 10},3\n" for c, d in zip(COVERS, DEPTHS, strict=True)),
            8,
        ),
        (
            "Point,Cover (mm)\n"
            + "".join(f"P{c},{c}\n" for c in COVERS)
            + "\n\nCore,Carbonation depth (mm)\n"
            + "".join(f"C{d},{d}\n" for d in DEPTHS),
            0,
        ),
    ],
)
def test_layouts(survey, text, places):
    found = survey(text).summary["carbonation"]
    assert (found["readings"], found["places"]) == (8, places)
    assert found["mean_mm"] == pytest.approx(np.mean(DEPTHS))


def test_a_column_may_be_named(survey):
    text = "Point,Cover (mm),dk (mm)\n" + ROWS
    found = survey(text, columns={"cover": "Cover (mm)", "carbonation": "dk (mm)"}).summary
    assert found["carbonation"]["mean_mm"] == np.mean(DEPTHS)


def test_a_fault_in_the_depths_leaves_the_cover_and_says_so(survey):
    result = survey(HEAD + ROWS.replace(",25\n", ",999\n"))
    assert (result.summary["carbonation"], result.summary["readings"]) == (None, 8)
    assert any("carbonation were not read" in text and "999" in text for text in result.warnings)


def test_an_age_needs_depths(survey):
    with pytest.raises(InputError, match="no depths of carbonation"):
        survey(across("Cover (mm)", COVERS), age="9 yr")


def test_both_are_written_as_inputs(survey, tmp_path):
    case = {"service_life": "10 yr", "include": [str(tmp_path / "out" / "inputs.toml")]}
    case |= {"member": {"thickness": "200 mm"}, "existing": {"age": "49 yr"}}
    survey(HEAD + ROWS, age="49 yr").save(tmp_path / "out", report=False)
    assert run(load_case(case), mean=True).curves.carbonation_mm[0] == pytest.approx(
        np.mean(DEPTHS)
    )
    survey(HEAD + ROWS).save(tmp_path / "out", report=False)
    with pytest.raises(InputError, match=r"carbonation\.age: missing"):
        load_case(case)


def test_the_example_has_what_its_survey_gives(tmp_path):
    examples.write("car-park", tmp_path)
    cover(tmp_path / "car-park.survey.csv", age="38 yr").save(tmp_path / "out", report=False)
    shipped, written = (
        tomllib.loads(Path(tmp_path, name).read_text("utf-8"))
        for name in ("car-park.survey.toml", "out/inputs.toml")
    )
    assert shipped == written


@pytest.mark.parametrize(
    "heading",
    ["Non-carbonated depth (mm)", "Carbonation front to steel (mm)", "Not carbonated (mm)"],
)
def test_what_is_left_of_the_cover_is_no_depth(survey, heading):
    assert survey(f"Point,Cover (mm),{heading}\n" + ROWS).summary["carbonation"] is None


@pytest.mark.parametrize("cell", [">25", "12 (max 25)", "25 (crack)", "25+"])
def test_an_odd_depth_is_never_dropped_and_the_error_names_it(survey, cell):
    with pytest.raises(InputError, match=r"carbonation were not read.*(line|row) 9.*unsafe"):
        survey(HEAD + ROWS.replace(",25\n", f",{cell}\n"), age="30 yr")


def test_ages_in_the_sheet_are_held_against_the_one_given(survey):
    text = HEAD.replace("\n", ",Age (yr)\n") + ROWS.replace("\n", ",20\n")
    assert any("an age of 20 years" in one for one in survey(text, age="35 yr").warnings)
    assert not any("an age of" in one for one in survey(text, age="20 yr").warnings)
    assert any("20, 45" in one for one in survey(text.replace(",20\n", ",45\n", 1)).warnings)


def test_one_depth_is_written_with_no_scatter_and_a_warning(survey, tmp_path):
    result = survey(HEAD + "A,20,9\nB,30,\nC,25,\n", age="9 yr")
    written = tomllib.loads(
        (result.save(tmp_path / "out", report=False) / "inputs.toml").read_text()
    )
    assert written["carbonation"]["depth"] == "9 mm"
    assert any("1 depth of carbonation" in one for one in result.warnings)


def test_deep_fronts_over_thin_cover_reach_the_case(survey, tmp_path):
    pairs = np.random.default_rng(1).multivariate_normal([25, 18], [[25, -14], [-14, 16]], 2000)
    result = survey(HEAD + "".join(f"P,{c:.2f},{d:.2f}\n" for c, d in pairs), age="30 yr")
    result.save(tmp_path / "out", report=False)
    case = {"service_life": "10 yr", "include": [str(tmp_path / "out" / "inputs.toml")]}
    case |= {"member": {"thickness": "200 mm"}, "existing": {"age": "30 yr"}}
    exact = stats.norm.cdf(-7 / np.sqrt(25 + 16 + 2 * 14))
    assert run(load_case(case)).curves.p_initiated[0] == pytest.approx(exact, abs=0.02)
    assert result.summary["carbonation"]["share_reached_if_independent"] < exact - 0.04
    assert survey(HEAD + ROWS).summary["carbonation"]["rank_with_cover"] is None
