"""Members that are weighted to the grades which an inspection counted."""

import numpy as np
import pytest
from scipy.special import ndtr

from coverlife import InputError, ResultWarning, load_case, surface
from tests.helpers import INITIATION, lognormal, simple_case
from tests.studies.outputs import forms

pytestmark = pytest.mark.filterwarnings("ignore:erfc takes the slab as deep")

TO_CRACK = 4.6 / 1.17
"""Years: by Vidal's law the cover cracks at a loss of 4.6 mm², and 1.17 mm² go in a year."""
SPREAD = np.sqrt(np.log(1 + 0.5**2))


def started(time):
    """The share of the members, which differ only in their diffusivity."""
    return ndtr((np.log(time / INITIATION) - SPREAD**2 / 2) / SPREAD)


def inspected(sound=30, cracked=70, time=18, rounds=(25,), **changes):
    table = {
        "members": 100,
        "bars": 2,
        "cells": 2,
        "grades": {"sound": {}, "cracked": {"0 mm": 0.01}},
        "inspection": {
            "time": f"{time} yr",
            "grades": {"sound": sound, "cracked": cracked},
            "update": True,
        },
        "maintenance": {
            "samples": 1200,
            "restorations": {"cracked": {"work": "replace", "fee": 10}},
            "options": {"one": [{"time": f"{at} yr", "grades": ["cracked"]} for at in rounds]},
        },
    }
    return simple_case(
        concrete__diffusivity=lognormal("30 mm2/yr", 0.5),
        steel__diameter="16 mm",
        steel__spacing="100 mm",
        corrosion={"current": "2 uA/cm2", "section_loss": "linear"},
        solver__method="erfc",
        surface=table,
        sampling={"samples": 4000},
        **changes,
    )


def test_forecasts_and_fees_follow_from_the_count():
    before = started(18 - TO_CRACK)

    def weighted(time):
        share = started(time)
        return 0.7 * min(share / before, 1) + 0.3 * max(share - before, 0) / (1 - before)

    result = surface(inspected(), at=["10 yr", "18 yr", "30 yr"])
    early, then, late = result.summary["at"]
    assert then["grades"] == pytest.approx({"sound": 0.3, "cracked": 0.7}, abs=1e-12)
    for state in (early, then, late):
        assert state["corroded_share"] == pytest.approx(weighted(state["time_yr"]), abs=0.01)
    assert late["cracked_share"] == pytest.approx(weighted(30 - TO_CRACK), abs=0.01)
    assert result.summary["options"]["one"]["cost"] == pytest.approx(
        100 * 10 * weighted(25 - TO_CRACK), rel=0.02
    )
    seen = result.summary["inspection"]
    assert seen["predicted_grades"]["cracked"] == pytest.approx(before, abs=0.01)
    assert seen["update"]["weights"]["cracked"] == pytest.approx(0.7 / before, rel=0.03)
    assert not [text for text in result.warnings if "rests on only" in text]


def test_a_round_at_the_inspection_restores_the_members_that_were_counted():
    (round_,) = surface(inspected(rounds=[18])).summary["options"]["one"]["rounds"]
    assert round_["restored"] == pytest.approx({"sound": 0, "cracked": 70})


def test_a_count_that_is_the_prediction_changes_nothing():
    case = inspected(surface__maintenance__samples=300).with_values({"sampling.samples": 300})
    plain = surface(case.with_values({"surface.inspection.update": False}))
    counts = plain.summary["inspection"]["predicted_grades"]
    same = surface(case.with_values({"surface.inspection.grades": counts}))
    for name in ("surface", "options", "cash_flow"):
        ours, theirs = (one.tables[name].select_dtypes("number") for one in (same, plain))
        assert ours.to_numpy() == pytest.approx(theirs.to_numpy(), abs=1e-6)
    assert same.summary["at"][0]["greatest_loss_mean_mm2"] == pytest.approx(
        plain.summary["at"][0]["greatest_loss_mean_mm2"]
    )


def test_a_grade_on_few_members_is_warned_of_and_one_on_none_refused():
    """By year 10, 1.8 % have cracked; by year 4, none."""
    with pytest.warns(
        ResultWarning, match=r"200 members followed .* grade cracked rests on only \d,"
    ):
        surface(inspected(time=10, surface__maintenance__samples=200))
    with pytest.raises(
        InputError, match="grade cracked was counted, but none of the 4,000 members"
    ):
        surface(inspected(time=4))
    assert surface(inspected(100, 0, time=4), samples=50).summary["inspection"]["update"]


def test_a_count_of_only_some_members_is_warned_of():
    with pytest.warns(ResultWarning, match="count of 70 disagrees with the 100 members"):
        surface(inspected(sound=0), samples=200)


@pytest.mark.parametrize(
    ("keys", "said"),
    [({"sound": 0, "cracked": 0}, "needs the members"), ({"rounds": [17]}, '"one" restores some')],
)
def test_an_update_that_has_no_meaning_is_refused(keys, said):
    with pytest.raises(InputError, match=f"surface.inspection.update: .*{said}"):
        inspected(**keys)


@pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")
def test_the_wharfs_report_does_not_call_the_weighted_grades_a_prediction(tmp_path):
    result = surface(load_case("wharf-panels", {"surface.inspection.update": True}), samples=120)
    assert result.summary["at"][0]["grades"]["IV"] == pytest.approx(52 / 144)
    texts = forms.every_text(result, tmp_path)
    assert "The inputs alone give" in texts["terminal"]
    assert "Weighted, year 23" in texts["html"]
    assert "Predicted, year" not in texts["html"]
    assert "prediction agrees" not in texts["html"]
    assert not forms.KEYS.findall(forms.visible(forms.first_page(tmp_path)))
