"""The precast joint, against independent calculations."""

import pytest

from coverlife import load_case, run


@pytest.fixture(scope="module")
def frame():
    return run("precast-joint")


def test_initiation_at_an_index_of_1_3(frame):
    lives = [
        one["limit_states"]["initiation"]["service_life_yr"]
        for one in frame.summary["strategies"].values()
    ]
    assert lives == pytest.approx([10.47, 7.21, 4.65, 3.49], rel=0.015)


def test_the_uncorroded_beam(frame):
    assert frame.tables["damage"]["mean_bending_kNm"].iloc[0] == pytest.approx(77, rel=0.01)


def test_from_initiation_to_a_crack():
    found = run(load_case("precast-joint", {"service_life": "80 yr"}), mean=True).summary[
        "strategies"
    ]
    states = [found[name]["limit_states"] for name in ("precast", "grout-5")]
    waits = [one["cracking"]["at_mean_yr"] - one["initiation"]["at_mean_yr"] for one in states]
    assert waits == pytest.approx([40, 18], rel=0.1)
