"""One structure, written in SI and in US units: the results are equal, and each report keeps to its own."""

import json
import re
import tomllib

import numpy as np
import pytest

import coverlife
from coverlife import InputError, load_case, run
from tests.helpers import lognormal, normal, simple_case, simple_solution, with_works, work
from tests.studies.outputs import forms

pytestmark = pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")

FT2, YD3, LB, KIP = 0.3048**2, 0.9144**3, 0.45359237, 4.4482216152605
IN_SI = {
    "in": (25.4, "mm"),
    "ft2": (FT2, "m2"),
    "lb/yd3": (LB / YD3, "kg/m3"),
    "in2/yr": (0.0254**2 / (365.25 * 86400), "m2/s"),
    "$/ft2": (1 / FT2, "$/m2"),
    "$/yd3": (1 / YD3, "$/m3"),
    "psi": (KIP / 25.4**2, "MPa"),
    "kip": (KIP, "kN"),
    "kip*ft": (KIP * 0.3048, "kN*m"),
}


def in_si(written):
    """With each quantity converted here, apart from the program's own units."""
    if isinstance(written, dict):
        return {name: in_si(item) for name, item in written.items()}
    if isinstance(written, list):
        return [in_si(item) for item in written]
    value, _, unit = str(written).partition(" ")
    if unit == "degF":
        return f"{(float(value) - 32) / 1.8:.15g} degC"
    return f"{float(value) * IN_SI[unit][0]:.15g} {IN_SI[unit][1]}" if unit in IN_SI else written


OVERLAY = work("overlay", 4, remove="1.5 in", add="2 in", material="latex", per_area="22 $/ft2")
SLAB = {
    "service_life": "30 yr",
    "member": {"thickness": "8 in", "cover": normal("2 in", 0.15), "area": "12000 ft2"},
    "steel": {"threshold": lognormal("2 lb/yd3", 0.3), "diameter": "0.625 in"},
    "exposure": {"surface_chloride": normal("8 lb/yd3", 0.4), "temperature": "59 degF"},
    "concrete": {
        "diffusivity": lognormal("0.04 in2/yr", 0.4),
        "activation_energy": "35 kJ/mol",
        "reference_temperature": "68 degF",
    },
    "materials": {"latex": {"diffusivity": "0.008 in2/yr"}},
    "costs": {
        "currency": "USD",
        "discount_rate": 0.03,
        "per_area": "20 $/ft2",
        "per_volume": "900 $/yd3",
        "carbon": "600 lb/yd3",
    },
    "strategies": {
        "none": {},
        "overlay": {"works": [OVERLAY]},
        "shallow": {"kind": "preventive", "times": ["12 yr"], "beyond_cover": "0.25 in"},
    },
    "sampling": {"samples": 200},
}
CORE = {"depths": ["0.5 in", "2 in", "4 in"], "chloride": ["9 lb/yd3", "6 lb/yd3", "0 lb/yd3"]}
PATCHED = SLAB | {
    "existing": {"age": "20 yr"},
    "corrosion": {"propagation": "6 yr"},
    "patching": {"beyond_cover": "0.5 in", "per_area": "90 $/ft2"},
}
CRACKING = SLAB | {
    "existing": {"age": "20 yr", "profile": CORE},
    "corrosion": {"current": "1 uA/cm2", "current_law": "two-phase", "later_current": "3 uA/cm2"},
    "capacity": {
        "width": "16 in",
        "height": "20 in",
        "bars": 3,
        "stirrup_diameter": "0.375 in",
        "stirrup_spacing": "6 in",
        "shear_span": "48 in",
        "concrete_strength": "4000 psi",
        "yield_strength": "60000 psi",
        "moment_load": "40 kip*ft",
    },
    "partial_factors": {"threshold": 1.1},
}
COLUMN = SLAB | {
    "member": {"shape": "rectangle", "width": "16 in", "height": "16 in", "cover": "2 in"},
    "strategies": {"shallow": SLAB["strategies"]["shallow"]},
}
SEEN = SLAB | {"observations": [{"kind": "corrosion", "age": "25 yr", "seen": False}]}
FLEET = {name: SLAB[name] for name in ("service_life", "member", "exposure", "concrete")} | {
    "steel": SLAB["steel"] | {"spacing": "6 in"},
    "corrosion": {"current": "2 uA/cm2"},
    "solver": {"method": "erfc"},
    "costs": {"currency": "USD", "discount_rate": 0.03},
    "surface": {
        "bars": 4,
        "cells": 10,
        "fields": {"member.cover": {"sd": "0.125 in", "correlation_length": "5 in"}},
        "inspection": {"time": "20 yr", "grades": {"I": 3, "IV": 9}},
        "maintenance": {
            "restorations": {"IV": {"work": "rebuild", "beyond_cover": "1.5 in", "fee": 900}},
            "options": {"once": [{"time": "25 yr", "grades": ["IV"]}]},
        },
    },
    "sampling": {"samples": 30},
}
DEPTHS = {"min_beyond_cover": "1 in", "max_beyond_cover": "1.25 in", "materials": ["concrete"]}
STUDIES = {
    "run": ("run", PATCHED, {"profiles_at": ["7 yr"]}),
    "capacity": ("run", CRACKING, {}),
    "section": ("run", COLUMN, {"mean": True}),
    "updating": ("run", SEEN, {"samples": 400}),
    "sweep": ("sweep", SLAB, {"vary": {"member.cover.mean": ["2 in", "3 in"]}, "mean": True}),
    "plan": ("plan", SLAB, {"max_probability": 0.12, **DEPTHS}),
    "timing": ("plan", PATCHED | {"service_life": "8 yr"}, {"mean": True, "strategy": "overlay"}),
    "sensitivity": ("sensitivity", SLAB, {"samples": 64, "strategies": ["none"]}),
    "reliability": ("reliability", SLAB, {"beta": 1.3, "strategies": ["none"]}),
    "surface": ("surface", FLEET, {}),
}


def numbers(node):
    if isinstance(node, dict | list):
        items = node.values() if isinstance(node, dict) else node
        return [value for item in items for value in numbers(item)]
    return [node] if isinstance(node, int | float) else []


def keep_to_their_own(us, si, folder):
    assert numbers(us.summary) == pytest.approx(numbers(si.summary), rel=1e-5, abs=1e-9)
    ours, theirs = forms.every_text(us, folder / "us"), forms.every_text(si, folder / "si")
    assert not forms.found_in(ours, forms.METRIC)
    assert not forms.found_in(theirs, forms.CUSTOMARY)
    assert forms.CUSTOMARY.search(ours["html"])
    assert forms.METRIC.search(theirs["html"])
    assert not forms.found_in(ours | theirs, re.compile("(?i)free chloride"))
    assert not forms.KEYS.findall(
        forms.visible(forms.first_page(folder / "us")).replace(".csv", "")
    )
    assert not [hit for figure in us.figures.values() for hit in forms.collisions(figure)]


@pytest.mark.parametrize("name", STUDIES)
def test_a_case(name, tmp_path):
    study, document, options = STUDIES[name]
    us = getattr(coverlife, study)(document, **options)
    si = getattr(coverlife, study)(in_si(document), **in_si(options))
    keep_to_their_own(us, si, tmp_path)


def test_a_portfolio(tmp_path):
    rows = [("Deck", 9000, 20, 2.5), ("Ramp", 2000, 30, 1.75)]
    metric = [(name, FT2 * area, age, 25.4 * cover) for name, area, age, cover in rows]
    us = write(tmp_path / "a.csv", "Name,Area (ft2),Age,Cover (in)", rows)
    si = write(tmp_path / "b.csv", "Name,Area (m2),Age,Cover (mm)", metric)
    results = (
        coverlife.portfolio(case, assets, "$100k", 3)
        for case, assets in ((PATCHED, us), (in_si(PATCHED), si))
    )
    keep_to_their_own(*results, tmp_path)


def write(file, heading, rows):
    file.write_text("\n".join([heading, *(",".join(map(str, row)) for row in rows)]))
    return file


def test_cores_and_covers_are_told_in_the_units_of_their_file(tmp_path):
    depths, covers = np.array([0.25, 0.75, 1.25, 1.75, 2.5]), [1.75, 2.0, 2.25, 1.5, 2.125]
    points = [
        (core, depth, simple_solution(20, 25.4 * depth, rate, 8) * (1 + 0.02 * (-1) ** k))
        for core, rate in (("A", 20), ("B", 30))
        for k, depth in enumerate(depths)
    ]
    metric = [(core, 25.4 * depth, value * LB / YD3) for core, depth, value in points]
    us = coverlife.fit(write(tmp_path / "a.csv", "Core,Depth (in),Cl (lb/yd3)", points), "20 yr")
    si = coverlife.fit(write(tmp_path / "b.csv", "Core,Depth (mm),Cl (kg/m3)", metric), "20 yr")
    assert not forms.found_in(forms.every_text(us, tmp_path / "us"), forms.METRIC)
    assert not forms.found_in(forms.every_text(si, tmp_path / "si"), forms.CUSTOMARY)
    written = [tomllib.loads(one.story.code)["concrete"]["diffusivity"]["mean"] for one in (us, si)]
    assert float(in_si(written[0]).split()[0]) == pytest.approx(
        float(written[1].split()[0]), rel=1e-4
    )

    asked = coverlife.fit(tmp_path / "a.csv", "20 yr", report={"units": "SI"})
    fits = forms.sheets(asked.save(tmp_path / "asked", False, "xlsx"))["fits"]
    assert forms.column(fits, "Surface chloride") == pytest.approx(
        si.tables["fits"]["surface_chloride"]
    )

    us = coverlife.cover(write(tmp_path / "c.csv", "Cover (in)", zip(covers)), minimum="2 in")
    file = write(tmp_path / "d.csv", "Cover (mm)", [[25.4 * one] for one in covers])
    keep_to_their_own(us, coverlife.cover(file, minimum="50.8 mm"), tmp_path / "cover")
    assert "The mean cover is 1.93 in" in repr(coverlife.cover(file, report={"units": "US"}))


def test_the_numbers_shown_are_converted(tmp_path):
    result = run(PATCHED)
    found, one = forms.sheets(result.save(tmp_path, False, "xlsx")), result.comparison
    for heading, name, factor in (
        ("Cost mean (USD/ft²)", "cost_per_m2_mean", FT2),
        ("Cost: patching (USD/ft²)", "cost_parts_patching", FT2),
        ("Cost total (USD)", "cost_total", 1),
        ("Removed mean (ft³/ft²)", "removed_m3_per_m2_mean", 1 / 0.3048),
        ("Carbon mean (lb CO₂e/ft²)", "carbon_kg_per_m2_mean", FT2 / LB),
        ("Carbon total (lb CO₂e)", "carbon_total_kg", 1 / LB),
        ("Peak chloride, at mean values (lb/yd³)", "at_mean_peak_chloride_kg_m3", YD3 / LB),
    ):
        assert forms.column(found["comparison"], heading) == pytest.approx(factor * one[name])
    assert max(forms.column(found["profiles"], "Depth (in)")) == pytest.approx(8.5)
    ranked = forms.column(found["1 Ranking"], "Whole cost (USD/ft²)")
    assert ranked == pytest.approx(sorted(FT2 * one["cost_per_m2_mean"]))
    assert f"it costs {ranked[0]:.1f} USD/ft²" in repr(result)
    threshold = result.figures["chloride"].axes[0].lines[1].get_ydata()
    assert threshold == pytest.approx(np.full(len(threshold), 2.0))


def test_report_asks_for_the_other_system_and_leaves_json_and_csv_alone(tmp_path):
    plain, asked = run(in_si(PATCHED)), run(in_si(PATCHED) | {"report": {"units": "US"}})
    assert not forms.found_in(forms.every_text(asked, tmp_path), forms.METRIC)
    assert json.loads(asked.to_json())["strategies"] == json.loads(plain.to_json())["strategies"]
    assert asked.curves.equals(plain.curves)


@pytest.mark.parametrize(
    ("unit", "heading", "thresholds"),
    [
        (None, "kg/m³", [1, 1]),
        ("%binder", "% of binder", [100 / 400, 100 / 320]),
        ("ppm", "ppm", [1e6 / 2500] * 2),
        ("pcy", "lb/yd³", [YD3 / LB] * 2),
    ],
)
def test_any_unit_of_chloride_by_each_mix_s_own_mass(unit, heading, thresholds, tmp_path):
    lean = {"changes": {"concrete.binder_content": "320 kg/m3"}}
    case = simple_case(
        concrete__binder_content="400 kg/m3",
        concrete__density="2500 kg/m3",
        strategies={"rich": {}, "lean": lean},
        report={"chloride": unit},
    )
    result = run(case)
    rows = forms.sheets(result.save(tmp_path, False, "xlsx"))["comparison"]
    assert forms.column(rows, f"Threshold, at mean values ({heading})") == pytest.approx(thresholds)
    drawn = [axes.lines[1].get_ydata()[0] for axes in result.figures["chloride"].axes]
    assert drawn == pytest.approx(thresholds)


def test_chloride_is_called_free_where_it_binds():
    label = run("marine-slab", mean=True).figures["chloride"].axes[0].get_ylabel()
    assert label.split() == ["Free", "chloride", "(%", "of", "binder)"]


def test_a_change_in_other_units_does_not_change_those_of_the_warnings():
    strategies = {
        "thick": SLAB["strategies"]["shallow"] | {"changes": {"member.cover.mean": "70 mm"}}
    }
    warned = " ".join(run(SLAB | {"strategies": strategies}, mean=True).warnings)
    assert "whose back lies 0.625 in beyond" in warned


def test_a_bare_price_beside_inches_is_warned_of():
    warned = " ".join(load_case(SLAB, {"costs.per_area": 22}).warnings)
    assert "costs.per_area has no unit, so it is taken as metric, which is 2.04 /ft2" in warned
    assert "no unit" not in " ".join(load_case(in_si(SLAB), {"costs.per_area": 22}).warnings)


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"report.units": "imperial"}, r"report.units.*SI"),
        ({"report.chloride": "%"}, r'report.chloride.*"%binder"'),
        ({"report.chloride": "%binder"}, "report.chloride.*needs concrete.binder_content"),
        ({"strategies.none.changes": {"report.units": "SI"}}, "same under every strategy"),
        ({"member.cover": "9 in"}, r"9 in is not less than member.thickness \(8 in\)"),
        ({"member.cover": "50 in"}, "at most 39.37 in"),
    ],
)
def test_faults(changes, said):
    with pytest.raises(InputError, match=said):
        load_case(SLAB, changes)


def test_a_replacement_of_another_mix_has_its_chloride_shown_by_volume():
    replaced = work("replace", 10, changes={"concrete.binder_content": "480 kg/m3"})
    case = with_works(
        replaced, concrete__binder_content="320 kg/m3", steel__threshold="0.5 %binder"
    )
    result = run(case.with_values({"report.chloride": "%binder"}))
    (axes,) = result.figures["chloride"].axes
    assert axes.get_ylabel() == "Chloride (kg/m³)"
    assert axes.lines[1].get_ydata()[[0, -1]] == pytest.approx([1.6, 2.4])
    assert "A replacement changes the mix" in " ".join(result.warnings)
