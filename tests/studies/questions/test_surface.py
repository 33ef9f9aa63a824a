import json
import re

import numpy as np
import pytest
from scipy.special import erfcinv, ndtr

from coverlife import InputError, load_case, run, surface
from studies.inputs.reading.potentials import read_potentials
from studies.inputs.reading.source import Source
from studies.questions.surface.answer import fee
from tests.helpers import lognormal, simple_case

pytestmark = pytest.mark.filterwarnings("ignore:erfc takes the slab as deep")

START = (20 / erfcinv(0.2)) ** 2 / 30
FIELD = {"member.cover": {"sd": "5 mm", "correlation_length": "100 mm"}}


def fleet(method="erfc", **table):
    return simple_case(
        steel__diameter="16 mm",
        steel__spacing="100 mm",
        corrosion={"current": "2 uA/cm2", "section_loss": "linear"},
        solver__method=method,
        surface={"batches": 2, "bars": 4, "cells": 25} | table,
    )


def option(work, **more):
    return {
        "restorations": {"B": {"work": work, "fee": 100, **more}},
        "options": {"one": [{"time": "30 yr", "grades": ["B"]}]},
        "grades": {"A": {}, "B": {"0 mm": 0.01}},
    }


def shares(result, times, column="corroded_share"):
    return result.tables["options"].set_index("time_yr").loc[times, column].to_numpy()


@pytest.mark.parametrize("method", ["erfc", "fem"])
def test_the_corroded_share_is_that_of_thin_cover(method):
    (found,) = surface(fleet(method, fields=FIELD), at="12 yr", samples=200).summary["at"]
    assert found["corroded_share"] == pytest.approx(
        ndtr((40 * np.sqrt(12 / START) - 40) / 5), abs=0.02
    )


def test_the_result_does_not_depend_on_the_cores_used():
    one, two = (surface("wharf-panels", samples=240, jobs=jobs).summary for jobs in (1, 2))
    assert one == two


def test_a_rebuilt_member_follows_the_same_model_as_run():
    repair = {"kind": "preventive", "times": ["30 yr"], "beyond_cover": "20 mm"}
    table = (
        run(fleet("fem").with_values({"strategies": {"one": repair}}))
        .tables["damage"]
        .set_index("time_yr")
    )
    loss = table["at_mean_section_loss_share"]
    again = loss.index[(loss.index > 30) & (loss > loss[30])][0]
    result = surface(fleet(maintenance=option("rebuild", beyond_cover="20 mm")), samples=1)
    assert shares(result, [30, again - 1, again]).tolist() == [1, 0, 1]
    assert again < 30 + START - 1  # sooner than new, from the chloride left behind
    assert result.summary["options"]["one"]["cost"] == 100


def test_filling_and_replacing():
    filled, new = (
        surface(fleet(maintenance=option(work)), samples=1) for work in ("fill", "replace")
    )
    assert shares(filled, [31]).tolist() == [1]
    assert shares(filled, [30, 33, 34], "cracked_share").tolist() == [
        1,
        0,
        1,
    ]  # 4.6 mm² at 1.17 a year
    assert shares(new, [46, 47]).tolist() == [0, 1]


def test_interpolating_a_rebuilt_batch_is_close_to_solving_every_cell():
    fields = FIELD | {"exposure.surface_chloride": {"sd": "0.5 kg/m3", "correlation_length": "1 m"}}
    few, every = (
        shares(
            surface(
                fleet(method, fields=fields, maintenance=option("rebuild", beyond_cover="25 mm")),
                samples=10,
            ),
            [41, 44, 47],
        )
        for method in ("erfc", "fem")
    )
    assert 0.2 < every[1] < 0.8
    assert few == pytest.approx(every, abs=0.03)


def test_yis_wharf(coverlife):
    (found,) = json.loads(
        coverlife(
            "surface", "wharf-panels", "--json", "--set", "surface.maintenance.samples=20"
        ).out
    )["at"]
    assert found["time_yr"] == 23
    assert (found["corroded_share"], found["p_cracked"]) == pytest.approx((0.80, 0.99), abs=0.015)
    assert 0.48 <= found["cracked_share"] <= 0.51
    wider = load_case("wharf-panels", {"corrosion.crack_law": "wider", "surface.maintenance": None})
    grades = surface(wider).summary["at"][0]["grades"]
    assert grades == pytest.approx({"I": 0.40, "II": 0.16, "III": 0.33, "IV": 0.12}, abs=0.04)


@pytest.mark.parametrize(
    ("first", "second", "published"),
    [
        ((27, 47, 65), (4, 0, 0), 420_059),
        ((0, 47, 65), (20, 11, 0), 425_548),
        ((0, 0, 65), (20, 45, 13), 462_297),
        ((0, 0, 0), (20, 45, 78), 437_777),
    ],
)
def test_yis_fees_from_its_counts(first, second, published):
    found = fee(np.array([first, second]), np.array([800, 1500, 5000]), np.array([0, 2]), 0.04)
    assert found == pytest.approx(published, abs=1)


@pytest.mark.parametrize(
    "text",
    [
        ",B,D\n2,-531,-200\n4,-350,-90\n",
        "Half-cell potentials (mV)\n\n;0,5;1,0\n0;-531;-200\n1;-350;-90\n",
        "-0.531\t-0.2\n-0.35\t-0.09\n",
        "Point,Potential (mV)\n1,531\n2,200\n3,350\n4,90\n",
    ],
)
def test_half_cell_potentials(text, tmp_path):
    assert read_potentials(Source("grid", text.encode())) == pytest.approx([-531, -200, -350, -90])
    (file := tmp_path / "grid.csv").write_text(text)
    with pytest.warns() if "531\n2,200" in text else np.errstate():
        seen = surface(
            fleet(inspection={"time": "20 yr", "half_cell": str(file)}), samples=1
        ).summary["inspection"]
    assert list(seen["half_cell"].values()) == [4, 0.25, 0.5, 0.25]


@pytest.mark.parametrize(
    "text",
    [
        "x,y,Potential\nm,m,mV\n0,0,-120\n1,0,-230\n0,1,-355\n1,1,-410\n2,1,-90\n",
        ",0,,2\n0,-120,-230,-355\n1,-410,-90,\n",
        "-120,-230\n-355,\n-410,-90\n",
    ],
)
def test_potentials_with_a_row_of_units_or_gaps(text):
    assert read_potentials(Source("grid", text.encode())).tolist() == [-120, -230, -355, -410, -90]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (",0,1\n0,(120),(230)\n1,(355),(410)\n", "not a number"),
        ("-120,-230\n355-,410-\n", "not a number"),
        ("x (m),y (m),E\n0,0,-120\n1,0,-230\n0,1,-355\n", "no heading for the potential"),
    ],
)
def test_positions_are_not_taken_for_potentials(text, said):
    with pytest.raises(InputError, match=said):
        read_potentials(Source("grid", text.encode()))


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ({"fields": {"member.covr": FIELD["member.cover"]}}, 'Did you mean "member.cover"'),
        ({"fields": {"member.cover": {"sd": "5", "correlation_length": "1 m"}}}, "has no unit"),
        ({"grades": "yi"}, "not a preset"),
        ({"report_at": "80 yr"}, "after the service life"),
        ({"maintenance": option("rebuild")}, "needs beyond_cover"),
    ],
)
def test_faults(table, said):
    with pytest.raises(InputError, match=said):
        fleet(**table)


def test_the_bounds_on_a_gap_in_fees_are_those_of_a_count():
    """One option pays 100 for each cracked member, and the other nothing."""
    care = option("fill")
    care["options"] = {"one": [{"time": "16 yr", "grades": ["B"]}], "none": []}
    case = fleet(maintenance=care, members=10).with_values(
        {"member.cover": lognormal("40 mm", 0.3)}
    )
    result = surface(case, samples=200)
    share = result.summary["options"]["one"]["cost"] / 1000
    assert 0.1 < share < 0.9
    low, high = re.search(r"95 % bounds ([\d.]+) to ([\d.]+)", result.story.answer[0]).groups()
    error = 1.96 * np.sqrt(share * (1 - share) / 200)
    assert [float(low), float(high)] == pytest.approx(
        [1000 * (share - error), 1000 * (share + error)], abs=1
    )
