"""Whole jobs in the browser, from an empty page."""

import json
import tomllib
import zipfile
from math import erfc, sqrt
from statistics import mean, stdev

import docx
import openpyxl
import pytest
from playwright.sync_api import expect

from studies.inputs import examples

CORES = [(6.2, 0.018), (7.0, 0.030), (7.7, 0.022), (8.4, 0.027), (9.1, 0.020), (9.8, 0.033)] * 2
"""Surface chloride in lb/yd³, and diffusivity in in²/yr."""
COVERS = [2 + 0.02 * k for k in range(-24, 25)]


def workbook(path, rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)
    return path


def words(file):
    document = docx.Document(file)
    cells = [cell.text for table in document.tables for row in table.rows for cell in row.cells]
    return [paragraph.text for paragraph in document.paragraphs] + cells


def number(text):
    return float(text.split()[0])


def test_the_deck_from_two_spreadsheets_to_a_word_report(opened, folder, tmp_path, coverlife):
    rows = [
        [f"C{k}", depth, round(surface * erfc(depth / 2 / sqrt(diffusivity * 35)), 4)]
        for k, (surface, diffusivity) in enumerate(CORES, start=1)
        for depth in (0.25, 0.75, 1.25, 1.75, 2.25, 3.0)
    ]
    cores = workbook(tmp_path / "lab.xlsx", [["Core", "Depth (in)", "Chloride (lb/yd3)"], *rows])
    readings = [[k, round(cover, 2), 7 + k % 3] for k, cover in enumerate(COVERS, start=1)]
    covers = workbook(tmp_path / "meter.xlsx", [["No", "Xq", "Yq"], *readings])

    user = opened()
    user.click("US units")
    user.click("An existing structure")
    user.fill(
        {
            "title": "Highway bridge deck",
            "service_life": "40",
            "existing.age": "35",
            "member.thickness": "8",
            "member.area": "12000",
            "steel.diameter": "#5",
        }
    )
    user.click("Next: Concrete and exposure")
    user.spread("steel.threshold", "2", "lognormal", "0.3")
    expect(user.field("steel.threshold").get_by_alt_text("The distribution")).to_be_visible()

    user.click("Next: Site data")
    card = user.drop("cores", cores)
    expect(card.get_by_role("alert")).to_contain_text("has no column of ages")
    user.click("Taken today, at 35 yr", card)
    user.click("Use these in the case", card)
    expect(card.get_by_text("The case has these values")).to_be_visible()
    card = user.drop("cover", covers)
    expect(card.get_by_role("alert")).to_be_visible()
    user.menu("Column B", "This is the cover", card)
    user.choose(card.locator(".q-select", has_text="Unit of readings"), "in")
    user.click("Use these in the case", card)
    expect(card.get_by_role("button", name="Column B")).to_contain_text("cover")

    user.click("Next: Options and prices")
    user.fill(
        {
            "corrosion.propagation": "6",
            "patching.beyond_cover": "1.375",
            "patching.per_area": "90",
            "decision.max_damaged_share": "20",
            "costs.currency": "USD",
            "costs.discount_rate": "3",
        }
    )
    user.pick("costs.residual", "yes")
    user.page.get_by_label("Name of a material to add").fill("latex")
    user.click("Add a material")
    user.type("materials.latex.diffusivity", "0.008")
    user.pick("materials.latex.diffusivity_is", "apparent")
    overlay = {"remove": "1.5", "add": "2", "material": "latex", "per_area": "22", "closure": "4"}
    user.add_option("seal", "Coat, or sealer", every="5", efficiency="80", life="5", per_area="1.5")
    user.add_option("overlay", "Overlay, or render", **overlay)
    user.add_option("later", "Overlay, or render", at="10", **overlay)
    user.add_option(
        "hydro", "Rebuild", beyond_cover="1.375", material="latex", per_area="38", closure="6"
    )
    user.add_option("protect", "Cathodic protection", life="25", per_area="20", per_year="0.3")
    user.add_option("replace", "Replacement", life="60", per_area="110", closure="15")

    user.click("Next: Result")
    user.wait_for("full")
    expect(user.answer).to_contain_text('Choose "overlay"')
    report, sheets = user.download("Word", tmp_path), user.download("Excel", tmp_path)
    summary = json.loads(zipfile.ZipFile(user.download("All", tmp_path)).read("summary.json"))
    user.save_as("deck")

    case = tomllib.loads((folder / "deck.toml").read_text(encoding="utf-8"))
    assert number(case["member"]["cover"]["mean"]) == pytest.approx(mean(COVERS), rel=1e-4)
    assert number(case["member"]["cover"]["sd"]) == pytest.approx(stdev(COVERS), rel=1e-3)
    fitted = case["exposure"]["surface_chloride"]["mean"], case["concrete"]["diffusivity"]["mean"]
    assert list(map(number, fitted)) == pytest.approx(
        list(map(mean, zip(*CORES, strict=True))), rel=0.02
    )
    assert case["strategies"]["seal"]["works"] == [
        {
            "do": "coat",
            "at": "0 yr",
            "every": "5 yr",
            "efficiency": "80 %",
            "life": "5 yr",
            "per_area": "1.5 /ft2",
        }
    ]

    assert (
        coverlife("run", folder / "deck.toml", "--out", "out", "--format", "docx,xlsx").status == 0
    )
    assert words(report) == words(tmp_path / "out" / "report.docx")
    assert user.answer.inner_text() in words(report)
    books = (openpyxl.load_workbook(file) for file in (sheets, tmp_path / "out" / "results.xlsx"))
    ours, theirs = ({sheet.title: list(sheet.values) for sheet in book} for book in books)
    assert ours == theirs
    assert summary == json.loads((tmp_path / "out" / "summary.json").read_text())


def test_a_car_park_with_carbonation_alone(opened, folder):
    user = opened()
    user.click("An existing structure")
    user.fill(
        {
            "service_life": "30",
            "existing.age": "38",
            "member.thickness": "220",
        }
    )
    user.step("Site data")
    card = user.drop("cover", examples.path("car-park").with_suffix(".survey.csv"))
    user.step("Result")
    expect(user.page.get_by_text("the case does not use it")).to_be_visible()
    user.step("Site data")
    user.click("Taken today", card)
    expect(card.locator(".gives")).to_contain_text("38 yr")
    user.click("Use these in the case", card)
    user.step("Options and prices")
    user.fill(
        {
            "corrosion.propagation": "20",
            "patching.beyond_cover": "32",
            "patching.per_area": "650",
        }
    )
    user.step("Result")
    user.wait_for("full")
    expect(user.answer).to_contain_text("The only option given")
    expect(user.slider("year")).to_contain_text("Year 30")
    user.save_as("park")
    saved = tomllib.loads((folder / "park.toml").read_text(encoding="utf-8"))
    written = tomllib.loads(examples.path("car-park").with_suffix(".survey.toml").read_text())
    assert saved["carbonation"] == written["carbonation"]
    assert saved.get("sampling") == written.get("sampling")


def test_a_new_pier_from_a_design_code(opened, folder):
    user = opened()
    user.click("A new structure")
    user.fill(
        {
            "service_life": "100",
            "member.thickness": "600",
            "member.cover": "75",
        }
    )
    user.step("Concrete and exposure")
    user.pick("preset.model", "life-365")
    user.type("preset.water_cement", "0.4")
    user.pick("preset.zone", "spray")
    user.pick("preset.scatter", "yes")
    user.type("exposure.temperature", "22")
    expect(user.field("concrete.diffusivity")).to_contain_text("from Life-365")
    user.step("Options and prices")
    user.fill(
        {
            "corrosion.propagation": "6",
            "patching.beyond_cover": "45",
            "patching.per_area": "900",
        }
    )
    user.page.get_by_label("Name of an option to add").fill("slag")
    user.menu("Add an option", "Another mix, cover or steel")
    user.page.get_by_placeholder("Change an input").fill("slag")
    user.page.get_by_role("option", name="Slag").click()
    user.type('strategies.slag.changes."preset.slag"', "50")
    user.step("Result")
    user.wait_for("full")
    expect(user.answer).to_contain_text('Choose "slag"')
    user.save_as("pier")
    saved = tomllib.loads((folder / "pier.toml").read_text(encoding="utf-8"))
    assert saved["strategies"]["slag"] == {"changes": {"preset.slag": "50 %"}}
    assert saved["concrete"] == {}


def test_a_portfolio(opened, tmp_path):
    assets = tmp_path / "quays.csv"
    assets.write_text("Name,Area (m2),Age (yr)\nNorth quay,900,35\nSouth quay,400,12\n")
    user = opened("harbour")
    user.step("Site data")
    expect(user.drop("assets", assets)).to_contain_text("2 assets, named under")
    user.step("Result")
    study = user.page.locator("[data-study=portfolio]")
    study.get_by_label("Budget").fill("200k")
    study.get_by_label("Years").fill("3")
    user.click("Run this study")
    expect(study.locator(".outcome")).to_contain_text("North quay")
    files = zipfile.ZipFile(user.download("All", tmp_path)).namelist()
    assert {"report.docx", "results.xlsx", "summary.json", "case.toml", "assets.csv"} <= set(files)
