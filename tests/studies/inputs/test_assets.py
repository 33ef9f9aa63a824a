"""A table of assets, in the forms in which owners keep one."""

import openpyxl
import pytest

from coverlife import InputError
from studies.inputs import limits
from studies.inputs.assets import read_assets
from studies.inputs.case.table import inputs_of
from studies.inputs.reading.source import Source
from tests.helpers import lognormal, simple_case
from tests.studies.inputs.reading.saving import ods, xls

CASE = simple_case(member__cover=lognormal("40 mm", 0.2))
PLAIN = "name,Area (m2),Age (yr),Cover (mm)\nQuay 1,1800,42,50.5\nRamp,450,33,45\n"
EXPECTED = {"Quay 1": (1800, 42, 0.0505, 0.2), "Ramp": (450, 33, 0.045, 0.2)}


def read(text, case=CASE, **options):
    source = Source("a.csv", text if isinstance(text, bytes) else text.encode(), **options)
    assets = read_assets(source, case.checked, {}, lambda _: ())
    return {asset.name: asset.case() for asset in assets}, source.doubts


def values(cases):
    found = {}
    for name, case in cases.items():
        member, age = case.tables.member, case.tables.existing.age.value
        spread = member.cover.distribution.sd / member.cover.value
        found[name] = pytest.approx((member.area.value, age, member.cover.value, spread), rel=1e-5)
    return found


def faults(text, **options):
    with pytest.raises(InputError) as caught:
        read(text, **options)
    return [str(fault) for fault in caught.value.faults]


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        PLAIN.replace(",", ";").replace(".", ","),
        "name,member.area (m2),existing.age (yr),member.cover.mean (cm)\n"
        "Quay 1,1800,42,5.05\nRamp,450,33,4.5",
        "Asset,AREA [M²],Age,Cover\nQuay 1,1800,42 years,50.5 mm\nRamp,450,33,4.5 cm",
        "Structure,area_m2,Age in years,Cover (millimetres)\nQuay 1,1800,42,50.5\nRamp,450,33,45",
        "Name,Area,Age,Cover\n,m²,yr,mm\nQuay 1,1800,42,50.5\nRamp,450,33,45",
        "Name,Area (m2),Age,Cover\n,m²,yr,mm\nQuay 1,1800,42,50.5\nRamp,450,33,45",
        "name,Area (ft2),Age (yr),Cover (in)\nQuay 1,19375.04,42,1.98819\nRamp,4843.76,33,1.77165",
        "Name,Area,Age,Cover\nUnits,sq m,years,mm\nQuay 1,1800,42,50.5\nRamp,450,33,45",
        f"Assets,,,\nClient,Harbour board,,\n\n{PLAIN}\nTotal,2250,,\n",
        PLAIN + ",2250,,\n",
        PLAIN.replace("Ramp", "\nname,Area (m2),Age (yr),Cover (mm)\nRamp"),
        "No.,name,Area (m2),Age,Cover (mm),Remarks,# Berths\n"
        "1,Quay 1,1800,42,50.5,see report 12,3\n2,Ramp,450,33,45,,1",
    ],
)
def test_forms_that_are_read_with_no_warning(text):
    cases, doubts = read(text)
    assert (values(cases), doubts) == (EXPECTED, [])


def test_a_workbook_with_a_sheet_for_each_harbour(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Register of assets"])
    for title, row in (("North", [101, 1800, 42, 0.07]), ("South", ["Ramp", 450, 33, 0.12])):
        sheet = book.create_sheet(title)
        for cells in (["Name", "Area (m2)", "Age", "member.cover.cov"], row):
            sheet.append(cells)
    sheet["D2"].number_format = "0%"
    book.save(tmp_path / "a.xlsx")
    cases, doubts = read((tmp_path / "a.xlsx").read_bytes())
    assert values(cases) == {"101": (1800, 42, 0.04, 0.07), "Ramp": (450, 33, 0.04, 0.12)}
    assert not doubts


@pytest.mark.parametrize("saved", [xls, ods])
def test_older_and_open_workbooks(saved):
    headings = ["name", "Area (m2)", "Age (yr)", "Cover (mm)"]
    rows = [headings, ["Quay 1", 1800, 42, 50.5], ["Ramp", 450, 33, 45]]
    cases, doubts = read(saved({"Assets": rows}))
    assert (values(cases), doubts) == (EXPECTED, [])


def test_any_key_can_head_a_column():
    text = "name,steel.diameter,Surface chloride (kg/m3),concrete.diffusivity (m2/s),sampling.seed,"
    text += "member.exposed,costs.per_area ($/ft2),costs.currency\nA,#8,3,6E-13,7,both,10,USD"
    assert "the same for every asset" in faults(text)[0]
    (case,) = read(text.replace("costs.currency", "Note"), simple_case(costs={"currency": "USD"}))[
        0
    ].values()
    found = {".".join(path): given.value for path, given in inputs_of(case.tables)}
    assert found["steel.diameter"] == 0.0254
    assert found["exposure.surface_chloride"] == 3
    assert found["concrete.diffusivity"] == pytest.approx(6e-13 * 365.25 * 86400)
    assert found["costs.per_area"] == pytest.approx(10 / 0.3048**2)
    assert (case.tables.sampling.seed, case.tables.member.exposed) == (7, ("top", "bottom"))


def test_a_key_without_mean_drops_the_scatter_and_says_so():
    case = read("name,member.cover (mm)\nA,50")[0]["A"]
    assert not case.tables.member.cover.distribution
    assert "has no scatter as the table of assets sets it" in case.warnings[0]


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("Cover (mm)", "Cover", '"Cover" names no unit, and was read in mm'),
        ("Cover (mm)", "Min cover (mm)", 'numbers under "Min cover (mm)" were not used'),
        (",45\n", ",n/a\n", '"Cover (mm)" is empty for "Ramp", so the value of the case is used'),
        ("Area (m2)", "# Area", 'it has no column "Area"'),
        ("Ramp", "South harbour\nRamp", 'line 3: "South harbour" has nothing beside it'),
        (",45\n", ",45\nSumme,2250,,\n", '"Summe" is taken as an asset, though it is the sum'),
    ],
)
def test_what_is_guessed_or_left_out_is_warned_of(old, new, said):
    assert any(said in doubt for doubt in read(PLAIN.replace(old, new))[1])


def test_every_fault_is_listed_at_once_by_row_and_column():
    text = """name,Area (m2),Age (yr),Cover (mm),membr.thickness (mm),steel.diameter (kg),Case
A,100,1974,50,1,1,
B,-3,20,tbc,1,1,
a,100,20,40-50,1,1,
,100,20,tbc,1,1,
C,100,20,600,1,1,
D,100,20,50,1,1,lost.toml
"""
    found = faults(text)
    expected = [
        ('line 1, column E ("membr.thickness (mm)")', 'Did you mean "member"'),
        ('line 1, column F ("steel.diameter (kg)")', "not a unit of length"),
        ('line 2, column C ("Age (yr)")', "1974 yr is out of range"),
        ('line 3, column B ("Area (m2)")', "out of range"),
        ('line 3 (also 5), column D ("Cover (mm)")', '"tbc" is not a number'),
        ('line 4, column A ("name")', "is the name at line 2 too"),
        ('line 4, column D ("Cover (mm)")', "a range"),
        ('line 5, column A ("name")', "no name"),
        ('line 6, column D ("Cover (mm)")', "member.cover"),
        ('line 7, column G ("Case")', "no such file"),
    ]
    assert len(found) == len(expected)
    for fault, (place, said) in zip(found, expected, strict=True):
        assert fault.startswith(place)
        assert said in fault


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (PLAIN.replace("1800", "1,800"), "line 2: it has more cells than there are headings"),
        (PLAIN.replace("1800", '"1,800"'), "a decimal mark or a thousands mark"),
        (PLAIN.replace("Age (yr)", "member.area (m2)"), '"Area (m2)" sets this too'),
        (PLAIN.replace("name", "Bauwerk"), '--column "name=HEADING"'),
        (PLAIN.replace("Cover (mm)", "Model").replace(",45\n", ",a.toml\n"), "names case files"),
        (PLAIN.partition("\n")[0], "has no assets"),
        (
            "name,Area (m2)\n" + "".join(f"n{k},1\n" for k in range(limits.ASSETS + 1)),
            "the limit is",
        ),
    ],
    ids=range(7),
)
def test_a_table_that_cannot_be_trusted_is_refused(text, said):
    assert any(said in fault for fault in faults(text))


def test_columns_can_be_named_and_a_mean_needs_one_to_set():
    text = PLAIN.replace("name", "Bauwerk").replace("Area", "Fläche")
    assert (
        values(read(text, columns={"name": ("Bauwerk",), "area": ("Fläche (m2)",)})[0]) == EXPECTED
    )
    bounded = simple_case(
        member__cover={"distribution": "uniform", "lower": "3 cm", "upper": "5 cm"}
    )
    assert "with no mean to set" in faults(PLAIN, case=bounded)[0]
    by_age = simple_case(
        exposure__surface_chloride={"ages": ["0 yr", "9 yr"], "values": ["5 kg/m3"] * 2}
    )
    for heading in ("Surface chloride", "exposure.surface_chloride.mean"):
        assert "with no mean to set" in faults(f"name,{heading}\nA,5", case=by_age)[0]


def test_no_sheet_loses_its_assets_or_an_input_quietly(tmp_path):
    def saved(*headings):
        book = openpyxl.Workbook()
        for sheet, rows in (
            (book.active, [["Name", "Area (m2)", "Age"], ["A", 10, 20]]),
            (book.create_sheet("South"), [headings, ["B", 30, 40][: len(headings)]]),
        ):
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "a.xlsx")
        return (tmp_path / "a.xlsx").read_bytes()

    assert 'sheet "South" has a heading' in faults(saved("Crossing", "Area (m2)", "Age"))[0]
    assert 'sheet "South" has a heading' in read(saved("Crossing", "Area (m2)"))[1][0]
    assert 'sheet "South" has no column "Age"' in read(saved("Name", "Area (m2)"))[1][0]
    named = {"name": ("Name", "Crossing")}
    assert list(read(saved("Crossing", "Area (m2)", "Age"), columns=named)[0]) == ["A", "B"]


def test_a_sounding_that_found_nothing_is_left_out_and_not_taken_from_the_case():
    case = CASE.with_values(
        {"existing": {"age": "30 yr", "damaged_share": 0.2}, "corrosion.propagation": "5 yr"}
    )
    cases, doubts = read("name,Area (m2),Damaged share (%)\nA,1,0\nB,1,5", case)
    assert not cases["A"].tables.existing.damaged_share
    assert cases["B"].tables.existing.damaged_share.value == 0.05
    assert 'as for "A", cannot be fitted' in doubts[0]


def test_a_mean_keeps_the_scatter_that_a_preset_gives():
    preset = {"model": "life-365", "water_cement": 0.4, "scatter": True}
    case = simple_case(preset=preset, concrete=None, exposure__temperature="10 degC")
    (found,) = read("name,Cover (mm),Diffusivity (m2/s)\nA,60,2e-12", case)[0].values()
    cover, diffusivity = found.tables.member.cover, found.tables.concrete.diffusivity
    assert (cover.value, cover.distribution.sd) == pytest.approx((0.06, 0.08 * 0.06))
    assert diffusivity.distribution.sd == pytest.approx(0.25 * 2e-12 * 365.25 * 86400)
