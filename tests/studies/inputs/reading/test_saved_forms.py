"""Each saved form of a table gives the clean one's numbers, or an error that names the cause."""

import csv
import datetime
import io

import numpy as np
import pytest

from coverlife import InputError
from studies.inputs.reading.cores import read_cores
from studies.inputs.reading.survey import read_survey
from studies.inputs.reading.weather import read_weather
from tests.studies.inputs.reading.saving import source, xlsx

DEPTHS = [2.5, 7.5, 15.0, 25.0, 40.0]
CORES = {"North 1": [2.31, 1.82, 1.05, 0.44, 0.09], "Süd 2": [3.125, 2.4, 1.61, 0.72, 0.2]}


def layout(random):
    def pick(options):
        return options[random.integers(len(options))]

    (depth, length), (chloride, unit) = (
        pick([("Depth", "mm"), ("Mid depth", "mm"), ("x", "mm")]),
        pick([("Cl", "% binder"), ("Chloride content", "% by mass of cement")]),
    )
    form = pick(["{} ({})", "{} [{}]", "{}_{}", "{} / {}", None])
    pair = [form.format(depth, length), form.format(chloride, unit)] if form else [depth, chloride]

    def headed(headings, units):
        return [headings] if form else [headings, units]

    rows = {
        name: list(map(list, zip(DEPTHS, values, strict=True))) for name, values in CORES.items()
    }
    first, second = rows.values()
    return pick(
        [
            headed(["Core", *pair], ["", length, unit]) + [[n, *r] for n in rows for r in rows[n]],
            headed([*pair, "Core"], [length, unit, ""])
            + [[*r, n * (r[0] < 3)] for n in rows for r in rows[n]],
            [r for n in rows for r in ([n], *headed(pair, [length, unit]), *rows[n], [])],
            headed(pair, [length, unit]) + [r for n in rows for r in ([n], *rows[n])],
            headed(pair, [length, unit]) + first + [[]] + second,
            [
                ["North 1", "", "", "Süd 2"],
                *headed([*pair, "", *pair], [length, unit, "", length, unit]),
            ]
            + [[*a, "", *b] for a, b in zip(first, second, strict=True)],
            headed([pair[0], f"A {pair[1]}", f"B {pair[1]}"], [length, unit, unit])
            + [[*a, b[1]] for a, b in zip(first, second, strict=True)],
        ]
    )


def saved(rows, random):
    titles = [
        [],
        [["Chloride depth profiles, bridge 12"], []],
        [["Report no.", "A-17"], ["Date:", "2024-03-01"], []],
    ]
    footers = [[], [[], ["Tested to EN 14629"]], [["Mean", 1.5, 1.5]]]
    rows = titles[random.integers(3)] + rows + footers[random.integers(3)]
    case = [str, str.upper, str.lower][random.integers(3)]
    rows = [[case(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
    if random.random() < 0.15:
        return xlsx({"Data": rows})
    separator, mark = [(",", "."), (";", ","), (";", "."), ("\t", "."), ("\t", ","), (",", ",")][
        random.integers(6)
    ]
    width, text = max(map(len, rows)) * random.integers(2), io.StringIO()
    writer = csv.writer(
        text,
        delimiter=separator,
        lineterminator=["\n", "\r\n", "\r"][random.integers(3)],
        quoting=[csv.QUOTE_MINIMAL, csv.QUOTE_ALL][random.integers(2)],
    )
    for row in rows:
        cells = [cell if isinstance(cell, str) else f"{cell:g}".replace(".", mark) for cell in row]
        writer.writerow(cells + [""] * (width - len(row)))
    return text.getvalue().encode(
        ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"][random.integers(5)]
    )


@pytest.mark.parametrize("seed", range(10))
def test_every_saved_form_gives_the_same_cores(seed):
    random = np.random.default_rng(seed)
    for _ in range(60):
        data = saved(layout(random), random)
        cores = read_cores(source(data))
        assert [core.chloride.tolist() for core in cores] == list(CORES.values()), data
        assert all(core.depths * 1000 == pytest.approx(DEPTHS) for core in cores), data
        assert {core.unit for core in cores} == {"%binder"}


@pytest.mark.parametrize("seed", range(4))
def test_damage_to_a_file_never_gives_a_traceback(seed):
    random, refused = np.random.default_rng(seed), 0
    for _ in range(150):
        data = bytearray(saved(layout(random), random))
        for place in random.integers(len(data), size=random.integers(1, 6)):
            data[place] = random.choice(list(b'",;\n\t-<e.0 x\xff'))
        for reader in (read_cores, read_survey, read_weather):
            try:
                reader(source(bytes(data[: random.integers(len(data) // 2, 2 * len(data))])))
            except InputError:
                refused += 1
    assert 150 <= refused < 450


@pytest.mark.parametrize(
    "text",
    [
        "depth_in,chloride_lb_yd3\n0.5,3\n1,2\n2,<0.5\n",
        "Depth (cm);Cl (pcy)\n0-2,54;3\n2,04 – 3,04;2\n5,08;< 0,5\n",
        "From (mm),To (mm),Cl (lb/yd³)\n0,25.4,3\n20.4,30.4,2\n50,51.6,<.5\n",
        "Depth  Cl\n12.7mm  3pcy\n25.4mm  2pcy\n50.8mm  <0.5pcy\n".replace("  ", "\t"),
        "Depth (in)   Cl (lb/yd3)\n2.0   <0.5\n1.0   2\n0.5   3\n",
        "Depth (in),0.5,1,2\nCl (lb/yd3),3,2,<0.5\n",
    ],
)
def test_units_ranges_and_limits(text):
    (core,) = read_cores(source(text))
    assert core.depths == pytest.approx([0.0127, 0.0254, 0.0508])
    assert (core.chloride.tolist(), core.is_limit.tolist(), core.unit) == (
        [3, 2, 0.5],
        [0, 0, 1],
        "lb/yd3",
    )


@pytest.mark.parametrize(
    ("data", "said"),
    [
        ("Depth,Cl (%binder)\n5,1\n", "--depth-unit"),
        ("Depth (mm),Cl (%)\n5,1\n", "a share of what.*--unit"),
        ("Depth (mm),A,B\n5,1,2\n", "--column.*--unit"),
        ("Depth (mm),Total Cl (ppm),Free Cl (ppm)\n5,2,1\n", '--column "chloride='),
        ("Depth (mm);Cl (ppm)\n5;1.250\n10;900\n", "--decimal"),
        ('Depth (mm),Cl (ppm)\n5,"1,250"\n10,900\n', "--decimal"),
        ("Depth (mm),Cl (%binder)\n2,5,1,2\n7,5,0,8\n", "semicolons"),
        ("Depth (mm),Cl (%binder)\n5,1\n1O,0.8\n", "not a unit of length"),
        ("Depth (mm),Cl (%binder)\n5,1\n10,0..8\n", "line 3"),
        ("Depth (mm),Cl (%binder)\n5,1\n10,-999\n", "zero or more"),
        ('Depth (mm),Cl (%binder)\n5,"1\n10,0.8\n15,0.4\n', "quote"),
        ("5,1\n10,0.8\n", "no heading"),
        ("Depth (mm),Cl (pcy)\n0-1/2,9\n1/2-1,8\n", '"0-1/2" cannot be in mm'),
        ("Depth (mm),NaCl (%binder)\n5,1\n", "is a salt"),
        ("Depth (mm),Cl (%binder)\nabout 5,1\n10,0.8\n", "line 2"),
        ("", "is empty"),
        (b"PK\x03\x04 broken", "not a workbook"),
        (
            xlsx({"a": [["Depth (mm)", "Cl (ppm)"], ["0-1", 9], [datetime.date(2024, 1, 5), 8]]}),
            "into a date",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "workbook",
)
def test_doubt_is_named_with_its_option(data, said):
    with pytest.raises(InputError, match=said):
        read_cores(source(data))


def test_the_options_settle_it():
    (core,) = read_cores(
        source(
            "Abstand;Gehalt\n5;1.250\n10;900\n",
            decimal="comma",
            columns={"depth": ("1",), "chloride": ("gehalt",)},
        ),
        "ppm",
        "mm",
    )
    assert (core.depths.tolist(), core.chloride.tolist()) == ([0.005, 0.01], [1250, 900])


def test_each_sheet_is_a_core():
    sheets = {
        name: [["Depth (mm)", "Cl (ppm)"], *zip(DEPTHS, values, strict=True)]
        for name, values in CORES.items()
    }
    assert {core.name: core.chloride.tolist() for core in read_cores(source(xlsx(sheets)))} == CORES


@pytest.mark.parametrize(
    "text",
    [
        "Cover survey\n\nCover (mm)\n45,5\n52\n61,25\nMean\n52,9\n",
        "45.5\n52\n61.25\n",
        "No.;Cover [cm]\n1;4,55\n2;5,2\n3;6,125\n",
    ],
)
def test_a_column_of_cover_readings(text):
    assert read_survey(source(text)).batches[""] == pytest.approx([0.0455, 0.052, 0.06125])


def hours():
    start = datetime.datetime(2023, 1, 1)
    times = [start + datetime.timedelta(hours=k) for k in range(8760)]
    return [(t, t.month + (10 if t.hour % 2 else -10), 60 + t.month) for t in times]


def epw():
    head = (
        "LOCATION,Here\n" + "COMMENTS 1,none\n" * 6 + "DATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31\n"
    )
    rows = [f"2023,{t.month},{t.day},{t.hour + 1},0,?9,{c},-3,{h},99500" for t, c, h in hours()]
    rows[:2] = ["2023,1,1,1,0,?9,99.9,-3,999,99500"] * 2
    return head + "\n".join(rows)


def tmy3():
    head = '1,"HERE",AK,-9.0\nDate (MM/DD/YYYY),Time (HH:MM),Dry-bulb (C),'
    head += "Dry-bulb source,Dew-point (C),RHum (%)\n"
    rows = [f"{t:%m/%d/%Y},{t.hour + 1}:00,{c},E,-3,{h}" for t, c, h in hours()]
    rows[:2] = ["01/01/2023,01:00,-9900,?,-3,-9900"] * 2
    return head + "\n".join(rows)


def plain():
    return "Date;Temp (°F);RH\n" + "\n".join(
        f"{t:%d.%m.%Y %H:%M};{c * 1.8 + 32:.1f};{h / 100}" for t, c, h in hours()
    )


@pytest.mark.parametrize("form", [epw, tmy3, plain])
def test_hourly_weather(form):
    climate = read_weather(source(form()))
    assert climate.temperature == pytest.approx(273.15 + np.arange(1, 13))
    assert climate.humidity == pytest.approx(0.6 + np.arange(1, 13) / 100)
    assert np.array(climate.hours[5]) == pytest.approx(np.array([[-10, 0.5], [10, 0.5]]))


def test_months_in_any_order_and_a_year_with_one_missing():
    rows = [f"{datetime.date(2023, k, 1):%B},{k}" for k in (*range(7, 13), *range(1, 7))]
    text = "\n".join(["Month,Temperature (°C)", *rows])
    assert read_weather(source(text + "\nYear,6.5")).temperature == pytest.approx(
        273.15 + np.arange(1, 13)
    )
    with pytest.raises(InputError, match="for Jun"):
        read_weather(source(text.rpartition("\n")[0]))


def test_cover_readings_in_several_columns_and_beside_a_summary():
    rows = [
        ["Panel", "Cover 1 (mm)", "Cover 2 (mm)", "Mean cover (mm)"],
        ["A", 40, 42, 41],
        ["B", 50, 54, 52],
    ]
    found = read_survey(
        source(xlsx({"Readings": rows, "Summary": [["Mean cover (mm)"], [46.5]]}))
    ).batches
    assert {name: (1000 * values).tolist() for name, values in found.items()} == {
        "A": [40, 42],
        "B": [50, 54],
    }
    with pytest.raises(InputError, match="may count the readings"):
        read_survey(source("Cover (mm),Number of readings\n40,3\n45,20\n"))


def test_a_lone_column_under_another_heading_is_doubted_or_refused():
    read_survey(file := source("Abstand\n20\n25\n"))
    assert '"Abstand" was taken as the cover' in file.doubts[0]
    with pytest.raises(InputError, match="is something else"):
        read_survey(source("Bar diameter (mm)\n20\n25\n"))


def test_cores_beside_their_mean_and_uncertainty():
    text = (
        "Depth (mm),K1 (ppm),K2 (ppm),Mean (ppm),SD (ppm)\n5,900,700,800,141\n15,400,200,300,141\n"
    )
    assert [core.chloride.tolist() for core in read_cores(source(text))] == [[900, 400], [700, 200]]
