"""What the reports say of carbonation and cracks."""

import re

import pytest

from coverlife import load_case, plan, reliability, run, sensitivity, surface, sweep
from tests.helpers import carbonating, lognormal, with_works, work
from tests.studies.outputs import forms

pytestmark = pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")

STUDIES = {
    "run": lambda case: run(case, samples=200),
    "mean": lambda case: run(case, mean=True),
    "sweep": lambda case: sweep(case, {"service_life": "40 yr,60 yr"}, mean=True),
    "plan": lambda case: plan(case, 0.2, samples=200),
    "sensitivity": lambda case: sensitivity(case, samples=64),
    "reliability": lambda case: reliability(case, beta=1),
    "surface": lambda case: surface(case, samples=20),
}
OF_SALT = re.compile(
    r"(?i)(?<!4 to 8 under )chlorid|threshold|diffus|\bsalt(?!; carbonation along)"
)


@pytest.mark.parametrize("study", STUDIES)
def test_carbonation_alone_is_told_without_salt_and_in_the_reports_units(study, tmp_path):
    case = carbonating(
        work("coat", 5, carbonation_resistance="4 in", life="10 yr"),
        carbonation={"cement": "slag", "water_cement": 0.5, "humidity": 0.6, "curing": "3 day"},
        materials__m__carbonation__rate=lognormal("2 mm/yr^0.5", 0.2),
        steel={"diameter": "12 mm", "spacing": "100 mm"},
        corrosion__current="0.5 uA/cm2",
        surface={"bars": 2, "cells": 5},
        report__units="US",
    )
    texts = forms.every_text(STUDIES[study](case), tmp_path)
    assert not forms.found_in(texts, OF_SALT)
    assert not forms.found_in(texts, forms.METRIC)
    assert not forms.KEYS.findall(forms.visible(forms.first_page(tmp_path)))


def question(rate, **options):
    case = with_works(
        carbonation__rate=rate and lognormal(f"{rate} mm/yr^0.5", 0.3),
        concrete__diffusivity=lognormal("30 mm2/yr", 0.3),
    )
    return run(case, samples=2000, **options).story.question


def test_the_first_page_names_the_cause_that_leads():
    assert "Carbonation leads: it is first at the steel in" in question(16)
    assert "Salt leads: it is first at the steel in" in question(4)
    assert "Carbonation leads: it starts corrosion after 6.2 years" in question(16, mean=True)
    assert "Salt leads: it starts corrosion after 16.2 years" in question(4, mean=True)


def test_a_change_of_lead_is_dated_where_the_curves_cross():
    result = run(load_case("car-park", {"strategies": {"none": {}}}))
    curves = result.curves
    ahead = curves.time_yr[curves.p_initiated_by_carbonation > curves.p_initiated_by_chloride]
    assert (
        f"Salt leads at first, but carbonation leads from year {ahead.min():g}:"
        in result.story.question
    )
    assert "frees bound chloride" in result.story.left_out
    assert any("under a wet crack" in text and "a guess" in text for text in result.story.rests_on)
