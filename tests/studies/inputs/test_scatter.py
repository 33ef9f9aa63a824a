"""Scatter is not lost in silence."""

import pytest

from coverlife import InputError, load_case, plan, reliability, run, sensitivity, surface, sweep
from tests.helpers import lognormal, normal, simple_case

pytestmark = pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")

COVER = {"member__cover": normal("40 mm", 0.2), "sampling__samples": 256}
PIER = {
    "service_life": "100 yr",
    "preset": {"model": "life-365", "water_cement": 0.4, "zone": "spray"},
    "member": {"thickness": "600 mm", "cover": "75 mm"},
    "exposure": {"temperature": "22 degC"},
}


def lost(warnings):
    return [text for text in warnings if "is a distribution in the case" in text]


def spreads(case):
    tables = case.checked.tables
    inputs = (
        tables.concrete.diffusivity,
        tables.concrete.aging_exponent,
        tables.exposure.surface_chloride,
        tables.steel.threshold,
        tables.member.cover,
    )
    return [(d := one.distribution) and (d.family, round(d.sd / d.mean, 6)) for one in inputs]


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"member.cover": "60 mm"}, "set member.cover.mean"),
        ({"member": {"thickness": "1 m", "cover": "60 mm"}}, "set member.cover.mean"),
        ({"steel.threshold": "0.6 %binder"}, "set steel.threshold.mean"),
        (
            {"strategies.a": {"kind": "none", "changes": {"member": {"cover": "6 cm"}}}},
            'under the strategy "a"',
        ),
        ({"member.cover.mean": "60 mm"}, None),
        ({"member.cover": normal("60 mm", 0.1)}, None),
    ],
)
def test_a_change_that_drops_scatter_is_warned_of(changes, said):
    found = lost(load_case("fib-design", changes).warnings)
    assert [said in text for text in found] == [True] * bool(said)


def test_the_warning_goes_when_the_scatter_is_back():
    fixed = simple_case(**COVER).with_values({"member.cover": "5 cm"})
    assert lost(fixed.with_values({"title": "x"}).warnings)
    assert not lost(fixed.with_values({"member.cover": normal("5 cm", 0.1)}).warnings)


def test_a_grid_warns_once_and_a_fixed_input_leaves_its_correlations():
    case = simple_case(
        **COVER,
        concrete__diffusivity=lognormal("30 mm2/yr", 0.3),
        sampling__correlations=[["member.cover", "concrete.diffusivity", -0.5]],
        solver__method="erfc",
    )
    vary = {"member.cover": "40 mm,50 mm"}
    for result in (sweep(case, vary), reliability(case, vary=vary)):
        assert ["so no correlation" in text for text in lost(result.warnings)] == [True]


def test_life_365s_scatter_spreads_single_values_and_leaves_distributions():
    assert any("has no scatter on concrete.diffusivity" in w for w in load_case(PIER).warnings)
    assert not load_case(PIER, {"preset.scatter": False}).warnings
    case = load_case(PIER, {"preset.scatter": True})
    usual = [("lognormal", 0.25), ("beta", 0.25), *(("lognormal", c) for c in (0.3, 0.2, 0.08))]
    assert (spreads(case), case.warnings) == (usual, [])
    for key in ("member.cover", "member.cover.mean"):
        moved = case.with_values({key: "90 mm"})
        assert (spreads(moved), moved.warnings) == (usual, [])
        assert moved.checked.tables.member.cover.value == pytest.approx(0.09)
    for written in (" 90 mm", "+90 mm", "0.09 m"):
        assert spreads(case.with_values({"member.cover": written})) == usual
    own = case.with_values({"member.cover": normal("75 mm", 0.15), "concrete.aging_exponent": 0})
    assert spreads(own) == [usual[0], None, *usual[2:4], ("normal", 0.15)]


def test_a_presets_value_takes_a_cov_alone():
    case = load_case(
        PIER,
        {
            "concrete.diffusivity.cov": 0.4,
            "concrete.aging_exponent": {"cov": 0.1},
            "steel.threshold": {"distribution": "normal", "cov": 0.15},
        },
    )
    assert spreads(case) == [("lognormal", 0.4), ("beta", 0.1), None, ("normal", 0.15), None]
    assert case.checked.tables.steel.threshold.value == pytest.approx(0.0005)
    assert any("no scatter on exposure.surface_chloride, so" in text for text in case.warnings)
    with pytest.raises(InputError, match="duracrete has none"):
        load_case("jiaozhou-bay", {"preset.scatter": True})


@pytest.mark.parametrize(
    "study",
    [
        run,
        sensitivity,
        reliability,
        lambda case: plan(case, 0.5),
        lambda case: sweep(case, {"member.cover.mean": "4 cm"}),
    ],
)
def test_the_first_page_names_what_is_fixed(study):
    case = simple_case(**COVER, steel__threshold=lognormal("1 kg/m3", 0.2), service_life="20 yr")
    assert "no scatter: the diffusivity and the surface chloride. " in repr(study(case))


def test_nothing_is_named_without_a_probability_or_where_a_field_scatters():
    assert "no scatter" not in repr(run(simple_case(**COVER), mean=True))
    fixed = {"steel.threshold": "0.1 %concrete", "surface.maintenance": None}
    field = {"steel.threshold": {"sd": "0.01 %concrete", "correlation_length": "1 m"}}
    for fields, named in (({}, True), (field, False)):
        case = load_case("wharf-panels", fixed | {"surface.fields": fields})
        assert ("no scatter: the threshold" in repr(surface(case, samples=4))) == named


@pytest.mark.parametrize(
    "study",
    [run, lambda c, **o: plan(c, 0.5, **o), lambda c, **o: sweep(c, {"title": "a"}, **o)],
)
def test_observations_that_are_not_used_are_the_first_thing_said(study):
    first = repr(study(load_case("existing-deck"), mean=True)).splitlines()[1]
    assert first.startswith("The observations were not used")
