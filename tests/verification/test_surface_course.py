"""Surface chloride as a table of ages, against superposed exact solutions."""

import numpy as np
import pytest
from scipy.integrate import quad

from coverlife import InputError, run
from tests.helpers import at_mean, curve, simple_case, simple_solution, with_works, work

pytestmark = pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")

YEARS = np.arange(1, 51)
ERROR = 0.003 * 5


def table(ages, values, **more):
    return {"ages": [f"{a} yr" for a in ages], "values": [f"{v} kg/m3" for v in values], **more}


def steel(case, name="none", years=YEARS):
    return curve(run(case), name, "chloride_kg_m3", years)


@pytest.mark.parametrize(
    "more",
    [
        {},
        {"concrete__aging_exponent": 0.3, "existing__age": "4 yr"},
        {"strategies__none__works": [work("coat", 3, efficiency=0.6, life="5 yr")]},
        {"strategies__none__works": [work("replace", 20)]},
    ],
)
def test_a_straight_ramp_is_build_up(more):
    ramp = steel(simple_case(exposure__surface_chloride=table([0, 12], [0, 5]), **more))
    assert ramp == pytest.approx(steel(simple_case(exposure__build_up="12 yr", **more)), abs=1e-8)


def test_steps_up_and_down_are_superposed_erfc_solutions():
    found = steel(simple_case(exposure__surface_chloride=table([8, 8, 30, 30], [2, 5, 5, 1])))
    exact = sum(simple_solution(YEARS - at, surface=by) for at, by in ((0, 2), (8, 3), (30, -4)))
    assert found == pytest.approx(exact, abs=ERROR / 3)


def test_a_bent_line_is_duhamels_integral():
    found = steel(simple_case(exposure__surface_chloride=table([0, 2, 10, 20], [1, 3, 5, 4.5])))
    exact = [
        simple_solution(t, surface=1)
        + sum(
            quad(lambda at, t=t, s=s: simple_solution(t - at, surface=s), a, b)[0]
            for a, b, s in ((0, 2, 1), (2, 10, 0.25), (10, 20, -0.05))
        )
        for t in YEARS
    ]
    assert found == pytest.approx(exact, abs=ERROR / 3)


def test_the_values_share_one_scatter():
    surface = table([0, 10], [1, 5], cov=0.3)
    scattered = table([0, 10], [1, 5], cov=0.3, distribution="lognormal")
    case = simple_case(exposure__surface_chloride=surface)
    result = run(case, samples=4000)
    low, high = (curve(result, "none", f"chloride_p{p}_kg_m3", [20, 50]) for p in ("05", "95"))
    assert high / low == pytest.approx(np.exp(2 * 1.645 * np.log(1.09) ** 0.5), rel=0.01)
    assert result.curves.equals(
        run(simple_case(exposure__surface_chloride=scattered), samples=4000).curves
    )


def test_each_total_value_is_converted_by_the_isotherm():
    def total(free):
        return free + 0.1 * free / (1 + 0.3 * free) / 0.13

    binding = {
        "concrete__binding": {"isotherm": "langmuir", "alpha": 0.1, "beta": "0.3 m3/kg"},
        "concrete__water_content": 0.13,
    }
    as_total = simple_case(
        exposure__surface_chloride=table([0, 20], [total(1), total(5)]),
        exposure__surface_chloride_is="total",
        **binding,
    )
    as_free = simple_case(exposure__surface_chloride=table([0, 20], [1, 5]), **binding)
    assert steel(as_total) == pytest.approx(steel(as_free), abs=1e-8)


def test_a_strategy_may_bring_a_table():
    changes = {"exposure.surface_chloride": table([0, 12], [0, 5])}
    changed = run(with_works(strategies__s__changes=changes))
    ramp = run(simple_case(exposure__build_up="12 yr"))
    assert at_mean(changed, "s")["initiation_yr"] == pytest.approx(at_mean(ramp)["initiation_yr"])


def test_a_table_takes_the_place_of_a_presets_build_up():
    preset = {"model": "life-365", "water_cement": 0.4, "zone": "spray", "scatter": True}
    case = simple_case(preset=preset, exposure__surface_chloride=table([0, 9], [1, 5]))
    exposure = case.checked.tables.exposure
    assert exposure.build_up is None
    assert exposure.surface_chloride.distribution.sd == pytest.approx(0.3 * 5)


@pytest.mark.parametrize(
    ("surface", "more", "message"),
    [
        (table([5, 2], [1, 2]), {}, "rising order"),
        (table([1990, 2010], [1, 2]), {}, "not years of the calendar"),
        (table([0, 2], [1]), {}, "lists of one length"),
        ({"values": ["1 kg/m3", "2 kg/m3"]}, {}, "lists of one length"),
        (table([0, 2], [1, -2]), {}, "values, value 2: -2 kg/m3 is out of range"),
        (table([0, 2], [1, 2], mean="3 kg/m3"), {}, 'takes no "mean"'),
        ([["0 yr", "1 kg/m3"]], {}, "For values by age, write it like"),
        ({"ages": [0, 1], "values": ["1 kg/m3"] * 2}, {}, "ages, value 1: 0 has no unit"),
        ({"ages": ["0 yr", "1 yr"], "values": ["1 kg/m3", "1 %binder"]}, {}, "mix kinds of unit"),
        (table([0, 2], [1, 2]), {"exposure__build_up": "3 yr"}, "exposure.build_up"),
        (table([0, 2], [1, 2]), {"solver__method": "erfc"}, "cannot represent a table of ages"),
    ],
)
def test_a_faulty_table_is_refused(surface, more, message):
    with pytest.raises(InputError, match=message):
        simple_case(exposure__surface_chloride=surface, **more)
