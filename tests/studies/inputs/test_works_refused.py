"""Works that cannot be are refused by name, and doubtful ones are warned of."""

import pytest

from coverlife import InputError, run
from tests.helpers import normal, with_works, work

OVERLAY = work("overlay", 5, remove="10 mm", add="30 mm")
REBUILD = work("rebuild", 5, depth="50 mm")
COAT = work("coat", 5, efficiency=0.5, life="5 yr")
CIRCLE = {"shape": "circle", "diameter": "400 mm", "cover": "40 mm"}


def replace(**changes):
    return work("replace", 5, changes={key.replace("__", "."): v for key, v in changes.items()})


@pytest.mark.parametrize(
    ("works", "changes", "said"),
    [
        (
            [OVERLAY | {"remove": "500 mm", "add": "510 mm"}],
            {},
            r"works\.1\.remove: .*whole member",
        ),
        ([OVERLAY | {"remove": "70 mm"}], {}, r"works\.1\.add: .*no cover"),
        ([OVERLAY | {"remove": "45 mm", "every": "9 yr"}], {}, r"works\.1\.add: .*no cover"),
        ([OVERLAY], {"member": CIRCLE}, r"works\.1: an overlay needs a plain slab.*circle"),
        (
            [OVERLAY, REBUILD | {"at": "9 yr", "patch_width": "300 mm"}],
            {},
            r"works\.2 takes only a part",
        ),
        ([OVERLAY, REBUILD], {}, r"works\.1: .*year 5.*works\.2.*order is not clear"),
        ([COAT | {"every": "3 yr"}, COAT | {"at": "11 yr"}], {}, r"works\.2: .*year 11"),
        (
            [replace()],
            {
                "strategies__s__kind": "preventive",
                "strategies__s__times": ["5 yr"],
                "strategies__s__depth": "9 mm",
            },
            "order is not clear",
        ),
        ([OVERLAY | {"every": "1 yr"}], {}, "at most 20"),
        ([COAT | {"every": "1 day"}], {}, r"works\.1\.every: .*more than 1000"),
        ([COAT | {"add": "5 mm"}], {}, r'works\.1\.add: do = "coat" does not use it'),
        ([COAT | {"per_volume": 5}], {}, r"per_volume: .*no volume"),
        ([COAT | {"carbon": "5 kg/m3"}], {}, r"carbon: .*no volume"),
        ([work("protect", 5)], {}, r"works\.1\.life: missing"),
        ([work("rebuild", 5)], {}, "exactly one of depth and beyond_cover"),
        ([work("overley", 5)], {}, 'Did you mean "overlay"'),
        ([OVERLAY | {"material": "latex"}], {}, r"no \[materials\.latex\]"),
        ([COAT | {"closure": "5 USD/m2"}], {"costs__currency": "EUR"}, "not costs.currency"),
        ([COAT], {"solver__method": "erfc"}, r"s\.works: the erfc solution cannot"),
        ([replace(service_life="9 yr")], {}, r"changes: service_life: a replacement cannot"),
        ([replace(member__covr="9 mm")], {}, r"changes: member\.covr: unknown key"),
        ([replace(corrosion__propagation="9 yr")], {}, "not add or drop"),
        (
            [replace(member__thickness="45 mm"), REBUILD | {"at": "9 yr"}],
            {},
            r"works\.2\.depth: .*whole",
        ),
        ([], {"patching__beyond_cover": "20 mm"}, "patching: it needs corrosion.propagation"),
        (
            [],
            {"patching": {"depth": "20 mm"}},
            r"patching\.depth: unknown key. Choose from: beyond_cover",
        ),
        (
            [work("protect", 5, life="9 yr", per_year="3 USD/m2/yr")],
            {"costs__currency": "EUR"},
            "not costs.currency",
        ),
        (
            [],
            {
                "corrosion__propagation": "6 yr",
                "strategies__s__changes": {"patching.beyond_cover": "9 mm"},
            },
            "under every strategy or under none",
        ),
        ([], {"decision__max_damaged_share": 0.1}, "max_damaged_share: it needs corrosion"),
        (
            [],
            {"patching__beyond_cover": "480 mm", "corrosion__propagation": "6 yr"},
            r"patching\.beyond_cover: .*whole",
        ),
        ([], {"corrosion": {"propagation": "6 yr", "crack_limit": "1 mm"}}, "only propagation"),
        ([], {"strategies__s__changes": {"member.area": "5 m2"}}, "same under every strategy"),
        (
            [],
            {
                "existing": {"age": "9 yr", "damaged_share": 0.1},
                "corrosion__propagation": "6 yr",
                "strategies__s__changes": {"member.cover": "50 mm"},
            },
            "damaged_share is of one structure",
        ),
    ],
)
def test_refused_when_the_case_is_read(works, changes, said):
    with pytest.raises(InputError, match=said):
        with_works(*works, **changes)


def test_draws_in_which_an_overlay_leaves_no_cover_are_refused():
    case = with_works(OVERLAY | {"remove": "55 mm"}, member__cover=normal("40 mm", 0.2))
    with pytest.raises(InputError, match=r"works\.1\.add: .* of 500 draws: it leaves the steel"):
        run(case, samples=500)


def test_a_coat_or_a_protection_follows_any_other_work_of_its_time():
    protect = work("protect", 5, life="5 yr")
    one, other = (
        with_works(*works) for works in ([COAT, protect, OVERLAY], [OVERLAY, protect, COAT])
    )
    bare = run(with_works(OVERLAY)).curves.chloride_kg_m3.iloc[-1]
    assert run(one).summary == run(other).summary
    assert run(one).curves.chloride_kg_m3.iloc[-1] < bare


@pytest.mark.parametrize(
    ("works", "changes", "said"),
    [
        ([COAT | {"at": "50 yr"}], {}, "works.1 is not done"),
        ([], {"costs__per_area": 5, "strategies__t__initial": 9}, "strategies.s has no initial"),
        (
            [OVERLAY | {"add": "5 mm"}],
            {"steel__diameter": "#5", "corrosion__current": "1 uA/cm2"},
            "thins the cover",
        ),
        (
            [work("replace", 5)],
            {"costs__per_area": 5},
            "works.1 has no per_area, so it costs nothing",
        ),
        ([REBUILD | {"life": "9 yr"}], {}, "its life has no effect"),
        ([COAT | {"closure": 5}], {}, "closure has no effect without a [costs]"),
        (
            [replace(member__cover="50 mm")],
            {"member__cover": normal("40 mm", 0.2)},
            "no scatter after",
        ),
    ],
)
def test_warned_of(works, changes, said):
    assert any(said in text for text in with_works(*works, **changes).warnings)
