"""Each option that a refusal or a warning names is followed as it is printed, and must settle it."""

import json
import re
import tomllib

import numpy as np
import pytest
from typer.testing import CliRunner

from coverlife import InputError, load_case
from coverlife.cli.commands import app
from tests.helpers import simple_case
from tests.studies.inputs.reading.known import (
    CELSIUS,
    CORES,
    COVERS,
    DEPTHS,
    HUMIDITY,
    POTENTIALS,
    grid,
    joined,
    lines,
    listed,
    months,
    slices,
)
from tests.studies.inputs.reading.saving import xlsx

CL = "Cl (% binder)"
_FLAGS = re.compile(r'(?:--[a-z-]+ "[^"]*" ?)+')


def command(name, file, *options):
    """Its summary, if any, and all that it complained of."""
    done = CliRunner().invoke(
        app, [name, str(file), "--json", "--no-report", "--out", f"{file}-out", *options]
    )
    if isinstance(done.exception, InputError):
        return None, str(done.exception)
    assert done.exit_code == 0, done.output
    summary = json.loads(done.stdout)
    return summary, " ".join(text for text in summary["warnings"] if str(file) in text)


def follow(name, data, tmp_path, *options, which=0, blanks=()):
    """Takes the advice of that number, and fills in `blanks` as a user would."""
    (file := tmp_path / "table").write_bytes(data.encode() if isinstance(data, str) else data)
    advice = _FLAGS.findall(command(name, file, *options)[1])[which]
    for blank, text in dict(blanks).items():
        advice = advice.replace(blank, text)
    more = [part for pair in re.findall(r'(--\S+) "([^"]*)"', advice) for part in pair]
    summary, complaints = command(name, file, *options, *more)
    assert not complaints
    return summary


@pytest.mark.parametrize(
    ("data", "which", "blanks"),
    [
        (listed("Location,Min cover (mm),Carbonation depth (mm)", "{k},{v},{s}", COVERS), 0, {}),
        (listed("Cover after repair (mm)", "{v}", COVERS), 0, {}),
        (listed("Top cover (mm),Bottom cover (mm)", "{v},{s}", COVERS), 0, {}),
        (listed("Nr,Abstand,Wert (mm)", "{k},{s},{v}", COVERS), 0, {}),
        (listed("Nr,Abstand,Wert", "{k},{s},{v} mm", COVERS), 0, {"HEADING": "Wert"}),
        (listed("Cover", "{v}", COVERS), 0, {}),
        (listed("Cover", "{v}e-1", COVERS), 0, {"UNIT": "cm"}),
        (listed("Cover (mm),Number of bars", "{v},{s}", COVERS), 0, {}),
        (listed("Cover (mm),Other", "{v},4{s}", COVERS), 1, {}),
        (listed("No.;Cover (mm)", "{k};{v}.000", COVERS), 0, {}),
        (listed("No.,Cover (mm),,", "{k},{v},,{s}", COVERS), 0, {}),
        (listed("No.,Cover (mm)", "{k},{v}", COVERS[:-1], " / Extra,38"), 0, {}),
        (
            listed(
                "Before / No.,Cover (mm)",
                "{k},{v}",
                COVERS,
                " / After / No.,Cover (mm) / 1,60 / 2,66",
            ),
            0,
            {},
        ),
        (listed("No.,Cover (mm),,Job,7", "{k},{v}", COVERS).replace("1,42", "1,42,,,,9"), 0, {}),
        (grid("Panel,Cover (mm),,,", "{letter},{v}", COVERS), 0, {}),
        (grid("Panel,Cover (mm)", "{letter},{v}", COVERS), 0, {}),
        (lines("Cover (mm) / 40,42,45,39,51 / 45,47,36,44,48 / 50,53,41,46,38"), 0, {}),
        (
            xlsx(
                {
                    "A": [["Cover (mm)"], *([v] for v in COVERS)],
                    "B": [["Foo", "Baz"], *([v, 1] for v in COVERS)],
                }
            ),
            0,
            {},
        ),
    ],
    ids=range(18),
)
def test_advice_on_cover(data, which, blanks, tmp_path):
    summary = follow("cover", data, tmp_path, which=which, blanks=blanks)
    assert (summary["readings"], summary["mean_mm"]) == (
        12,
        pytest.approx(530 / 12),
    )


@pytest.mark.parametrize(
    ("data", "which", "blanks", "cores"),
    [
        (slices(f"Depth,{CL}", "{d},{p}"), 0, {"UNIT": "mm"}, 1),
        (slices("Depth (mm),Cl (%)", "{d},{p}"), 0, {"UNIT": "%binder"}, 1),
        (slices("Depth (mm),A,B,C", "{d},{p},{q},{r}"), 1, {}, 3),
        (slices("Depth (mm),Wert (% binder)", "{d},{p}"), 0, {}, 1),
        (slices(f"Abstand (mm),{CL}", "{d},{p}"), 0, {"HEADING": "Abstand (mm)"}, 1),
        (
            slices(f"Depth (mm),{CL}", "{d},{p}", " / Depths are to the bottom of each slice"),
            0,
            {},
            1,
        ),
        (slices(f"Slice (mm),{CL}", "{d},{p}"), 0, {}, 1),
        (slices(f"Depth to (mm),{CL}", "{d},{p}"), 0, {}, 1),
        (slices(f"Depth (mm),Until (mm),{CL}", "{a},{b},{p}"), 0, {}, 1),
        (slices(f"Depth A (mm),Depth B (mm),{CL}", "{d},{k},{p}"), 0, {}, 1),
        (slices("Depth (mm),Total Cl (% binder),Free Cl (% binder)", "{d},{p},{q}"), 0, {}, 1),
        (slices("Depth (mm),Water-soluble Cl (% binder)", "{d},{p}"), 0, {}, 1),
        (slices(f"Depth (mm),Cl (% sample),{CL}", "{d},{p}e-1,{p}"), 0, {}, 1),
        (slices("Depth (mm),Cl A (% binder),Cl B (% binder)", "{d},{low},{high}"), 0, {}, 1),
        (slices("Depth (mm),Cl test 1 (% binder),Cl test 2 (% binder)", "{d},{p},{q}"), 1, {}, 2),
        (slices(f"Depth (mm),{CL},,", "{d},{p},{q},{r}"), 0, {}, 3),
        (slices(f"Depth (mm),{CL},North", "{d},{p},{q}"), 0, {}, 1),
        (slices(f"Mix,Depth (mm),{CL}", "OPC,{d},{p} / PFA,{d},{q}"), 0, {}, 2),
        (lines(f"{CL} / Core,0-10,10-20,20-30,30-40,40-50 / P1,{joined(CORES[0])}"), 0, {}, 1),
    ],
    ids=range(19),
)
def test_advice_on_cores(data, which, blanks, cores, tmp_path):
    found = follow("fit", data, tmp_path, "--age", "20 yr", which=which, blanks=blanks)["profiles"]
    assert [one["surface_chloride"] for one in found] == pytest.approx(
        [2.511, 2.021, 3.015][:cores], abs=1e-3
    )


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Age at exposure (days)", "28"),
        ("Cast,Cored", "01/09/2003,03/01/2023"),
        ("Age of repair (yr)", "20"),
    ],
)
def test_advice_on_ages(headings, cells, tmp_path):
    (found,) = follow("fit", slices(f"Depth (mm),{CL},{headings}", "{d},{p}," + cells), tmp_path)[
        "profiles"
    ]
    assert found["diffusivity_m2_s"] * 1e13 == pytest.approx(5.041, abs=1e-3)


def follow_in_case(key, text, tmp_path, base=None):
    (file := tmp_path / "table.csv").write_text(text, encoding="utf-8")

    def loaded(table):
        try:
            site = load_case(base or simple_case(), {key: table | {"file": str(file)}}).checked.site
        except InputError as error:
            return None, str(error)
        return site, " ".join(doubt for doubt in site.doubts if "table.csv" in doubt)

    advice = re.search(r'\{ file = "…".*? \}', loaded({})[1])[0]
    site, complaints = loaded(tomllib.loads(f"table = {advice}")["table"])
    assert not complaints
    return site


@pytest.mark.parametrize(
    "text",
    [
        months("Station,Month,Temp (°C),RH (%)", "Harbour,{k},{t},{h} / Summit,{k},{low},99"),
        months(
            "STATIONS_ID;MESS_DATUM;TT_TU;RF_TU",
            "17;2023{k:02}15;{t};{h} / 44;2023{k:02}15;{low};99",
        ),
        months("Month,Tmax (°C),RH (%)", "{k},{t},{h}"),
        months("Month,Temp A (°C),Temp B (°C),RH (%)", "{k},{t},{low},{h}"),
        months("Month,Temp (°C),RH 9am (%),RH 3pm (%)", "{k},{t},{h},50"),
        months("WMO,Month,Temp (°C),RH (%)", "3796,{k},{t},{h} / 7690,{k},{low},99"),
        months("Month,Temp (°C),HR (%)", "{k},{t},{h}"),
        months("Month,Temp (°C),Max RH (%)", "{k},{t},{h}"),
        months("Month,Shade temperature (°C),RH (%)", "{k},{t},{h}"),
        months("STATION,DATE,TAVG,RHAV", "US1,2023-{k:02}-15,{tenths},{h}"),
    ],
    ids=range(10),
)
def test_advice_on_weather(text, tmp_path):
    climate = follow_in_case("exposure.climate", text, tmp_path).climate
    assert np.array(climate.temperature) - 273.15 == pytest.approx(CELSIUS)
    assert 100 * np.array(climate.humidity) == pytest.approx(HUMIDITY)


@pytest.mark.parametrize(
    ("heading", "row", "shift"),
    [
        ("Potential (mV vs Ag/AgCl)", "{v}", 121),
        ("Potential (mV vs Ag/AgCl seawater)", "{v}", 68),
        ("Read with SCE and converted to CSE / Potential (mV)", "{v}", 0),
        ("Potential 2019 (mV),Potential 2024 (mV)", "{v},-50{s}", 0),
    ],
)
def test_advice_on_potentials(heading, row, shift, tmp_path):
    base = load_case("wharf-panels")
    text = listed(heading, row, np.subtract(POTENTIALS, 50 - shift))
    found = follow_in_case("surface.inspection.half_cell", text, tmp_path, base).potentials
    assert (found + 50).tolist() == POTENTIALS


def test_advice_in_a_case_may_name_several_columns(tmp_path):
    base = simple_case(existing__age="20 yr", concrete__binder_content="350 kg/m3")
    text = slices(
        "Core,Depth (mm),Cl A (% binder),Cl B (% binder),Cl C (% binder)", "K1,{d},{low},{p},{high}"
    )
    (core,) = follow_in_case(
        "existing.profile",
        text,
        tmp_path,
        base,
    ).cores.values()
    assert (1000 * core.depths, core.chloride) == (pytest.approx(DEPTHS), pytest.approx(CORES[0]))
