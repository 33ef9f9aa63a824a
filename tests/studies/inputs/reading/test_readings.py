"""Cover readings and half-cell potentials, in columns, rows and grids."""

import numpy as np
import pytest

from coverlife import InputError
from studies.inputs.reading.potentials import read_potentials
from studies.inputs.reading.survey import read_survey
from tests.studies.inputs.reading.known import COVERS, POTENTIALS, grid, joined, lines, listed
from tests.studies.inputs.reading.saving import SPAN, source, xlsx

ROWS = np.reshape(COVERS, (3, 4)).tolist()
QUIET = {
    "letters and numbers": grid("Cover readings (mm) / ,A,B,C,D", "{k},{v}", COVERS),
    "positions like covers": grid("Cover (mm) / ,30,40,50,60", "{k}0,{v}", COVERS),
    "a zero in the corner": grid("Cover (mm) / 0,1,2,3,4", "{k},{v}", COVERS),
    "a title in the corner": grid("Cover (mm),0,0.5,1,1.5", "{k},{v}", COVERS),
    "positions on top only": grid("Cover (mm) / 1,2,3,4", "{v}", COVERS),
    "labels only": grid("Cover readings (mm)", "Panel {letter},{v}", COVERS),
    "means of rows": grid(
        "Location,R1,R2,R3,R4,Average cover (mm)", "{letter},{v},{mean:.1f}", COVERS
    ),
    "faces": grid("Cover readings in mm / North face,South face,Soffit,Top", "{v}", COVERS),
    "members": grid("Cover (mm) / Deck,Pier,Crack zone,High level", "{v}", COVERS),
    "along a row": lines(f"Cover (mm),{joined(COVERS)}"),
    "rows of two kinds": lines(
        f"Point,{joined(range(1, 13))} / Cover (mm),{joined(COVERS)} / Carbonation (mm),{joined([5, 7] * 6)}"
    ),
    "beside other lengths": listed(
        "Design cover (mm),Cover (mm),Carbonation depth (mm)", "50,{v},{s}", COVERS
    ),
    "a footer": listed(
        "No.,Cover (mm)",
        "{k},{v}",
        COVERS,
        " / Specified,50 / Lowest,36 / Highest,53 / 5% fractile,36.1 / CoV (%),11.8",
    ),
    "summaries first": listed("Point,Cover (mm) / Specified,50 / Mean,44.2", "{k},{v}", COVERS),
    "summaries at the side": listed("No,Cover (mm),,Mean,44.17 / 0,,,SD,5.2", "{k},{v}", COVERS),
    "summaries close beside": lines(
        "No,Cover (mm),, / 1,42,Mean,44.17 / 2,45,Min,36 / "
        + " / ".join(f"{k},{v}" for k, v in enumerate(COVERS[2:], 3))
    ),
    "a mean for each panel": lines(
        "Panel,Cover (mm) / "
        + " / ".join(
            " / ".join([*(f"{p},{v}" for v in row), f"{p} mean,{np.mean(row)}"])
            for p, row in zip("ABC", ROWS, strict=True)
        )
    ),
    "under a grid of carbonation": grid(
        "Carbonation depth (mm) / ,A,B,C,D / 1,12,15,19,9 / 2,11,13,20,8 / Cover (mm) / ,A,B,C,D",
        "{k},{v}",
        COVERS,
    ),
    "positions at the bottom": grid("Cover (mm)", "{k},{v}", COVERS, "x (m),1,2,3,4"),
    "positions on all sides": grid(
        "Cover (mm) / ,30,35,45,60,", "{k},{v},{k}", COVERS, ",30,35,45,60,"
    ),
    "a corner and a spare column": grid("Cover (mm),A,B,C,D,Bar size", "{k},{v},16", COVERS),
    "rows of other things": grid(
        "Cover (mm),P1,P2,P3,P4 / Bar dia.,25,32,32,25",
        "Reading {k},{v}",
        COVERS,
        "Carbonation,12,15,18,11",
    ),
    "a column that says what": grid(
        "Place,Test,1,2,3,4", "T{k},Cover (mm),{v} / ,Rebound number,50,48,52,49", COVERS
    ),
    "over a grid of rebounds": grid(
        "Cover (mm) / ,A,B,C,D",
        "{k},{v}",
        COVERS,
        " / Rebound number / ,A,B,C,D / 1,50,48,52,49 / 2,47,51,50,46",
    ),
    "a title block": listed(
        "Cover survey / Structure,Bridge 12 / Bar size,25 / Date,2024-05-02 /  / Point,Cover (mm)",
        "{k},{v}",
        COVERS,
    ),
    "labels after the readings": listed(
        "Cover (mm),No.", "{v},{k}", COVERS, "50,Specified / 36,Lowest"
    ),
    "a stray number": listed("Cover (mm),,Job", "{v},,7", COVERS),
    "merged": xlsx(
        {
            "a": [
                ["Panel", "Cover readings (mm)", *[SPAN] * 3],
                ["", *"abcd"],
                *([p, *r] for p, r in zip("PQR", ROWS, strict=True)),
            ]
        }
    ),
    "a summary sheet": xlsx(
        {
            "Summary": [["Mean cover (mm)", 44.2], ["Count", 12]],
            "Data": [["Cover (mm)"], *([v] for v in COVERS)],
        }
    ),
}


def covers(file):
    return sorted(1000 * np.concatenate(list(read_survey(file).batches.values())))


@pytest.mark.parametrize("name", QUIET)
def test_a_layout_gives_its_covers_with_no_warning(name):
    assert covers(file := source(QUIET[name])) == pytest.approx(sorted(COVERS))
    assert not file.doubts


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (
            listed("No.,Cover (mm)", "{k},{v}", COVERS, "Mean,42.5"),
            "It says 42.5, but the data give 44.17",
        ),
        (listed("No.,Cover (mm)", "{k},{v}", COVERS, "n,13"), "It says 13, but the data give 12"),
        (listed("No.,Cover (mm),,Mean,42.5", "{k},{v}", COVERS), '"Mean" is 42.5'),
        (
            listed("Cover (mm)", "{v}", COVERS, " / 44.167 / 5.202"),
            "it is the sd of the rows above",
        ),
        (
            listed(
                "Point,Cover (mm)",
                "{k},{v}",
                COVERS,
                " / Point,Cover (mm) / 1,36 / 2,38 / 3,39 / 4,41 / 5,42",
            ),
            "it repeats the one at line 2",
        ),
        (
            listed(
                "Point,Cover (mm)",
                "{k},{v}",
                COVERS,
                " / Calibration / Block,Cover (mm) / 1,20 / 2,60",
            ),
            'stands under "Calibration"',
        ),
        (listed("Panel,Cover (mm) / A,est 22", "A,{v}", COVERS), 'line 2: "est 22" was left out'),
        (
            listed("Point,Cover (mm),Cover by the crack tip (mm)", "{k},{v},5{s}", COVERS),
            "its values are like the cover's",
        ),
        (listed("Cover (mm) / min 22", "{v}", COVERS), 'line 2: "min 22" was left out'),
        (listed("Panel,Cover (mm)", "A,{v}", COVERS, "B,22 approx"), '"22 approx" was left out'),
        (listed("No.,Cover (mm)", "{k},{v}", COVERS, "13,no access"), 'left out: "no access"'),
    ],
)
def test_what_is_left_out_is_warned_of(text, said):
    assert covers(file := source(text)) == pytest.approx(sorted(COVERS))
    assert said in " ".join(file.doubts)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (listed("Panel,Cover (mm) / A,#DIV/0!", "A,{v}", COVERS), 'line 2, .*"#DIV/0!"'),
        (listed("Panel,Cover (mm) / A,ca. 22", "A,{v}", COVERS), 'line 2, .*"ca. 22"'),
        (listed("Location,Carbonation depth (mm)", "{k},{s}", COVERS), "is something else"),
        (grid("D,C,B,A,Cover (mm)", "{v},{k}", COVERS), "only number its rows"),
        (listed("Location,Max cover (mm)", "{k},{v}", COVERS), "is something else"),
    ],
)
def test_refusals(text, said):
    with pytest.raises(InputError, match=said):
        read_survey(source(text))


def test_a_thin_cover_at_the_edge_of_a_grid_is_no_position():
    assert covers(source("Cover (mm)\n12,45,39\n44,51,48\n47,36,41\n"))[0] == pytest.approx(12)


def test_a_row_that_rises_evenly_by_chance_is_data():
    assert (
        len(
            covers(
                source(
                    lines(
                        "Cover (mm),A,B,C,D,E / P,42,45,39,51,44 / Q,47,36,44,48,40 / R,40,42,44,46,48"
                    )
                )
            )
        )
        == 15
    )


def test_batches_from_labels_and_from_headings():
    for text in (
        "Cover (mm) / Panel 1 / 42 / 45 / Panel 2 / 51 / 47",
        "Cover (mm) / Panel 1,Panel 2 / 42,51 / 45,47",
    ):
        found = {
            name: (1000 * values).round(9).tolist()
            for name, values in read_survey(source(lines(text))).batches.items()
        }
        assert found == {"Panel 1": [42, 45], "Panel 2": [51, 47]}


@pytest.mark.parametrize(
    ("layout", "heading", "row", "shift", "footer"),
    [
        (listed, "Point,Potential (mV),Potential gradient (mV/m)", "{k},{v},-2{s}", 0, ""),
        (grid, "Potential (mV),A,B,C,D", "{k},{v}", 0, ""),
        (grid, ",-1,-0.5,0,0.5", "{k},{v}", 0, "Average,-258"),
        (grid, ",1,2,3,4", "{letter},{v}", 0, " / Legend / > -200,low risk / < -350,high risk"),
        (listed, "Point,Potential (mV vs SCE)", "{k},{v}", 77, ""),
        (grid, "Potential (mV vs SCE),A,B,C,D", "{k},{v}", 77, ""),
        (grid, ",A,B,C,D", "{k},{v}", 77, " / Reference electrode: saturated calomel"),
        (listed, "Point,Potential (mV SHE)", "{k},{v}", 318, ""),
        (listed, "Point,Potential (mV),Remarks", "{k},{v},zinc anode nearby", 0, ""),
        (listed, "Point,Potentiel (mV/ECS)", "{k},{v}", 77, ""),
        (listed, "Point,Potential (mV),Electrode", "{k},{v},SCE", 77, ""),
        (grid, "Electrode,Cu/CuSO4 / Temperature (°C),-2 /  / ,A,B,C,D", "{k},{v}", 0, ""),
        (listed, "Point,E (mV vs sat. Ag/AgCl)", "{k},{v}", 121, ""),
        (listed, "Potential (mV vs SCE),Potential (mV vs CSE)", "-{s}0,{v}", 0, ""),
    ],
)
def test_potentials_against_copper_sulphate(layout, heading, row, shift, footer):
    file = source(layout(heading, row, np.add(POTENTIALS, shift), footer))
    assert read_potentials(file).tolist() == POTENTIALS
    assert ("to copper sulphate" in " ".join(file.notes)) == bool(shift)


def test_potentials_without_their_sign():
    file = source(grid("Potential (-mV) / ,1,2,3,4", "{letter},{v}", np.negative(POTENTIALS)))
    assert (read_potentials(file).tolist(), file.doubts) == (POTENTIALS, [])


def sheet_of(values):
    return [["Potential (mV)"], *([int(value)] for value in values)]


def test_an_electrode_may_be_named_by_a_sheet_of_notes_or_by_each_sheet():
    notes = {"Info": [["Reference electrode", "Calomel"]], "Data": sheet_of(np.add(POTENTIALS, 77))}
    each = {"CSE": sheet_of(POTENTIALS[:6]), "SCE": sheet_of(np.add(POTENTIALS[6:], 77))}
    for sheets in (notes, each):
        assert read_potentials(source(xlsx(sheets))).tolist() == POTENTIALS


def test_readings_count_once_though_a_sheet_has_them_converted():
    file = source(xlsx({"CSE": sheet_of(POTENTIALS), "SCE": sheet_of(np.add(POTENTIALS, 75))}))
    assert read_potentials(file).tolist() == POTENTIALS
    assert "repeats the one" in file.doubts[0]


def test_a_label_that_only_sounds_like_a_limit_is_data():
    file = source(
        lines("Place,Cover (mm) / Above bearing,42 / Below joint,12 / Near crack,39 / Pier,51")
    )
    assert covers(file) == pytest.approx([12, 39, 42, 51])
