"""Chloride profiles as laboratories lay them out."""

import datetime

import numpy as np
import pytest
from scipy.optimize import curve_fit
from scipy.special import erfc

from coverlife import InputError, ResultWarning, fit
from studies.inputs.reading.cores import read_cores
from tests.helpers import YEAR
from tests.studies.inputs.reading.known import CORES, DEPTHS, joined, lines, slices
from tests.studies.inputs.reading.saving import SPAN, Shown, ods, source, xls, xlsx

CL = "Cl (% binder)"
ROWS = " / ".join(f"P{k},{joined(core)}" for k, core in enumerate(CORES, start=1))
ONE = {
    "depth and to": slices(f"Core,Depth (mm),To (mm),{CL}", "P1,{a},{b},{p}"),
    "one heading over both ends": slices(f"Core,Depth (mm),,{CL}", "P1,{a},{b},{p}"),
    "a dash between the ends": slices(f"Depth (mm),,,{CL}", "{a},-,{b},{p}"),
    "upper and lower": slices(f"Upper depth (mm),Lower depth (mm),{CL}", "{a},{b},{p}"),
    "ends under a heading": slices(f"Core,Depth (mm),,{CL} / ,from,to,", "P1,{a},{b},{p}"),
    "ends and middle": slices(f"From (mm),To (mm),Mid (mm),{CL}", "{a},{b},{d},{p}"),
    "numbered ends": slices(f"x1 (mm),x2 (mm),{CL}", "{a},{b},{p}"),
    "German": slices("Tiefe von (mm),bis (mm),Chlorid (M.-% Zement)", "{a},{b},{p}"),
    "from the surface": slices(f"Depth from surface (mm),{CL}", "{d},{p}"),
    "numbered slices": slices(f"Core,Slice,Depth (mm),{CL}", "1,{k},{d},{p}"),
    "a zone": slices(f"Core,Depth (mm),{CL},Exposure", "P1,{d},{p},splash"),
    "other depths": slices(
        f"Cover depth (mm),Sample depth (mm),{CL},Cl at rebar (% binder)", "45,{d},{p},0.17"
    ),
    "a fitted curve": slices(f"Depth (mm),{CL},Fitted (% binder),Residual", "{d},{p},{low},0.02"),
    "two tests": slices(
        "Depth (mm),Cl test 1 (% binder),Cl test 2 (% binder),Mean Cl (% binder)",
        "{d},{low},{high},{p}",
    ),
    "percent signs": slices("Depth (mm),Chloride (by mass of cement)", "{d},{p}%"),
    "a column of units": slices("Depth (mm),Chloride,Unit", "{d},{p},% binder"),
    "particulars": slices(
        f"Project,Quay / Core,K1 / Depth (mm),{CL}", "{d},{p}", "Cement content,350"
    ),
    "a summary sheet": xlsx(
        {
            "summary": [["Cs", "x_front_mm"], [2.5, 48]],
            "measured": [["x_mm", CL], *zip(DEPTHS, CORES[0], strict=True)],
        }
    ),
}
THREE = {
    "holes": slices(f"Hole,Depth (mm),{CL}", "H1,{d},{p} / H2,{d},{q} / H3,{d},{r}"),
    "elevations": slices(f"Elevation (m),Depth (mm),{CL}", "1,{d},{p} / 2,{d},{q} / 3,{d},{r}"),
    "places and cores": slices(
        f"Location,Core,Depth (mm),{CL}", "N,1,{d},{p} / N,2,{d},{q} / S,1,{d},{r}"
    ),
    "numbered columns": slices(f"{CL} / Depth (mm),1,2,3", "{d},{p},{q},{r}"),
    "numbered in no order": slices(f"Depth (mm),{CL},, / ,7,3,12", "{d},{p},{q},{r}"),
    "one to a row": lines(f"{CL} / Core,0-10 mm,10-20 mm,20-30 mm,30-40 mm,40-50 mm / {ROWS}"),
    "a row of depths": lines(f"{CL} / Depth (mm),{joined(DEPTHS)} / {ROWS}"),
    "rows of ends": lines(f"{CL} / From (mm),0,10,20,30,40 / To (mm),10,20,30,40,50 / {ROWS}"),
    "depths in the headings": lines(
        f"Core,{joined(f'Cl at {d} mm (% binder)' for d in DEPTHS)} / {ROWS}"
    ),
    "a corner": lines(f"{CL} / Core\\Depth (mm),{joined(DEPTHS)} / {ROWS.replace('P', '')}"),
    "pairs along a row": lines(
        f"Core,{joined(f'Depth {k} (mm),Cl {k} (% binder)' for k in range(1, 6))} / "
        + " / ".join(
            f"P{k},{joined(np.column_stack([DEPTHS, c]).ravel())}" for k, c in enumerate(CORES)
        )
    ),
    "pairs of rows": lines(
        " / ".join(f"Depth (mm),{joined(DEPTHS)} / {CL},{joined(c)}" for c in CORES)
    ),
    "places that sound like quantities": slices(
        f"{CL} / Depth (mm),Deck,Low water,Core 3 (near crack)", "{d},{p},{q},{r}"
    ),
    "rows named by places": lines(
        f"{CL} / Location,{joined(f'{d} mm' for d in DEPTHS)} / {ROWS.replace('P', 'Splash at pier ')}"
    ),
    "with their mean": slices(
        f"Core,Depth (mm),{CL}",
        "P1,{d},{p} / P2,{d},{q} / P3,{d},{r}",
        "Mean,5,2.12 / Mean,15,1.46",
    ),
}
for save in (xlsx, xls, ods):
    ONE[f"percent cells, {save.__name__}"] = save(
        {"a": [["Depth (mm)", CL], *([d, Shown(c)] for d, c in zip(DEPTHS, CORES[0], strict=True))]}
    )
    THREE[f"merged, {save.__name__}"] = save(
        {
            "a": [
                ["Depth (mm)", CL, SPAN, SPAN],
                ["", "P1", "P2", "P3"],
                *zip(DEPTHS, *CORES, strict=True),
            ]
        }
    )
    THREE[f"merged rows, {save.__name__}"] = save(
        {
            "a": [
                ["Core", f"{CL} at depth (mm)", *[SPAN] * 4],
                ["", *DEPTHS],
                *([f"P{k}", *c] for k, c in enumerate(CORES)),
            ]
        }
    )


@pytest.mark.parametrize("name", ONE | THREE)
def test_a_layout_gives_its_cores_with_no_warning(name):
    cores = read_cores(file := source((ONE | THREE)[name]))
    assert np.array([core.chloride for core in cores]) == pytest.approx(
        np.array(CORES[: 1 if name in ONE else 3])
    )
    assert all(
        1000 * core.depths == pytest.approx(DEPTHS) and core.unit == "%binder" for core in cores
    )
    assert not file.doubts


@pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")
@pytest.mark.parametrize(
    ("text", "depths", "values", "unit"),
    [
        (ONE["depth and to"], DEPTHS, CORES[0], "%binder"),
        (
            slices("Depth (mm),Chloride (% by weight of dry sample)", "{d},{q}"),
            DEPTHS,
            CORES[1],
            "%concrete",
        ),
        (
            lines(
                'Depth (in),Cl (pcy) / 0 - 1/2,10.5 / ½ - 1,7.1 / 1 - 1½,4 / 1-1/2 - 2,2.05 / 2"-2 1/2",0.85'
            ),
            25.4 * np.arange(0.25, 2.5, 0.5),
            [10.5, 7.1, 4, 2.05, 0.85],
            "lb/yd3",
        ),
    ],
)
def test_the_fit_is_that_of_the_plain_numbers(text, depths, values, unit, tmp_path):
    (file := tmp_path / "cores.csv").write_text(text, encoding="utf-8")
    (found,) = fit(file, "20 yr").summary["profiles"]
    (surface, reach), _ = curve_fit(lambda x, c, w: c * erfc(x / w), depths, values, [3, 30])
    assert (found["surface_chloride"], found["unit"]) == (pytest.approx(surface, rel=1e-4), unit)
    assert found["diffusivity_m2_s"] * 1e6 == pytest.approx(reach**2 / (80 * YEAR), rel=1e-4)


@pytest.mark.parametrize(
    ("headings", "cells", "years"),
    [
        ("Date cast,Date sampled", "2003-06-01,2023-06-01", 20),
        ("Cast,Cored", "25/12/2003,25/06/2023", 19.5),
        ("Date cast,Date sampled", "37773,45078", 20),
        ("Year built,Year sampled", "2003,2023", 20),
        ("Date cast,Exposure start,Date sampled", "2020-01-01,2021-01-01,2023-01-01", 2),
        ("Age at exposure (days),Exposure time (days)", "28,730", 2),
        ("Age at exposure (yr),Age at test (yr)", "1,3", 2),
        ("Age at exposure (days)", "28", None),
        ("Age on immersion (d)", "28", None),
        ("Curing time (days)", "28", None),
    ],
)
def test_the_time_of_exposure(headings, cells, years):
    (core,) = read_cores(
        source(slices(f"Depth (mm),{CL},{headings}", "{d},{p}," + cells)), ages=True
    )
    assert core.age == (years and pytest.approx(years, rel=1e-3))


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_dates_in_a_workbook(save):
    days = [datetime.date(2003, 6, 1), datetime.date(2023, 6, 1)]
    rows = [["Depth (mm)", CL, "Cast", "Sampled"], *([d, 1, *days] for d in DEPTHS)]
    assert read_cores(source(save({"a": rows})), ages=True)[0].age == 20


def test_ages_in_the_headings():
    text = slices(
        "Depth (mm),Cl after 5 years (% binder),Cl after 18 months (% binder)", "{d},{p},{q}"
    )
    assert [core.age for core in read_cores(source(text), ages=True)] == pytest.approx([5, 1.5])


def test_rows_that_repeat_a_test_are_one_core():
    (core,) = read_cores(
        source(slices(f"Core,Rep,Depth (mm),{CL}", "P1,1,{d},{low} / P1,2,{d},{high}"))
    )
    assert core.chloride.reshape(5, 2).mean(axis=1) == pytest.approx(CORES[0])


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (slices(f"Core,Slice,{CL}", "1,{k},{p}"), "no heading for the depth"),
        (slices("Depth (mm),Cl (mg/g)", "{d},{p}"), "Convert it"),
        (slices("Depth (mm),Cl (10^-3 % concrete)", "{d},{p}"), "a factor in its unit"),
        (slices("Depth (mm),Cl (ppm)", "{d},{p}%"), "cannot be in ppm"),
        (
            slices("Depth (mm),Cumulative chloride (kg/m3)", "{d},{p}"),
            "no heading for the chloride",
        ),
    ],
)
def test_refusals(text, said):
    with pytest.raises(InputError, match=said):
        read_cores(source(text))


def test_shares_under_a_heading_of_percentages_are_doubted():
    read_cores(file := source(slices(f"Depth (mm),{CL}", "{d},{p}e-2")))
    assert "0.021 stands for 2.1 %" in file.doubts[0]


@pytest.mark.parametrize(
    ("above", "years"),
    [
        ("Age (years),20 / Diameter (mm),75", 20),
        ("Date cast,2003-06-01 / Date sampled,2023-06-01", 20),
        ("Age at start of exposure (days),28 / Exposure time (yr),2", 2),
        ("Core C1 after 10 years", 10),
        ("Designed for a life of 100 years", None),
    ],
)
def test_an_age_above_the_table(above, years):
    (core,) = read_cores(source(slices(f"{above} /  / Depth (mm),{CL}", "{d},{p}")), ages=True)
    assert core.age == years


def test_a_core_goes_on_over_a_page_break_and_counts_once_beside_its_copy():
    heading, rows = (
        ["Core", "Depth (mm)", CL],
        [["C1", *point] for point in zip(DEPTHS, CORES[0], strict=True)],
    )
    pages = {"Page 1": [heading, *rows[:3]], "Page 2": [heading, *rows[3:]]}
    copied = {"Results": [heading, *rows], "Chart": [row[1:] for row in [heading, *rows]]}
    for sheets, doubts in ((pages, 0), (copied, 1)):
        (core,) = read_cores(file := source(xlsx(sheets)))
        assert (core.name, core.chloride.tolist(), len(file.doubts)) == ("C1", CORES[0], doubts)


@pytest.mark.parametrize("title", ["Moisture content", "Predicted at 50 years"])
def test_a_second_table_of_something_else_is_not_fitted(title):
    text = slices(f"{CL} / Depth (mm),C1", "{d},{p}") + slices(
        f" / {title} / Depth (mm),C1", "{d},{r}"
    )
    assert [core.chloride.tolist() for core in read_cores(source(text))] == CORES[:1]


@pytest.mark.parametrize(
    ("headings", "rows", "said"),
    [
        ("Age (yr)", ("10", "30"), "not its own of 10 to 30 years"),
        ("Date sampled", ("2004-06-01", "2024-06-01"), "from 2004 to 2024"),
    ],
)
def test_one_age_given_for_cores_of_several_is_warned_of(headings, rows, said, tmp_path):
    row = f"A,{{d}},{{p}},{rows[0]} / B,{{d}},{{q}},{rows[1]}"
    (file := tmp_path / "cores.csv").write_text(slices(f"Core,Depth (mm),{CL},{headings}", row))
    with pytest.warns(ResultWarning) as caught:
        fit(file, "20 yr")
    assert any(said in str(warning.message) for warning in caught)


def test_repeated_tests_in_one_table_do_not_pool_the_cores_of_the_next():
    tests = slices(f"Core,Rep,Depth (mm),{CL}", "P1,1,{d},{low} / P1,2,{d},{high}")
    rows = " / ".join(f"{d},{c}" for core in CORES[1:] for d, c in zip(DEPTHS, core, strict=True))
    cores = read_cores(source(tests + lines(f"Depth (mm),{CL} / {rows}")))
    assert [core.chloride.tolist() for core in cores[1:]] == CORES[1:]


def test_three_rows_that_repeat_a_test_are_one_core():
    rows = " / ".join(
        f"P1,{joined(np.round(np.multiply(CORES[0], k), 4))}" for k in (0.98, 1, 1.02)
    )
    (core,) = read_cores(source(lines(f"{CL} / Depth (mm),{joined(DEPTHS)} / {rows}")))
    assert core.chloride.reshape(5, 3).mean(axis=1) == pytest.approx(CORES[0])
