"""Depths of carbonation in a cover survey."""

import tomllib
from pathlib import Path

import numpy as np
import pytest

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
