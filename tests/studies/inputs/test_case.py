import copy

import pytest

from coverlife import InputError, load_case, run
from studies.inputs import examples
from studies.inputs.case.keys import dotted
from tests.helpers import at_mean, lognormal, normal, run_warned, simple_case

CORRELATED = ("member.cover", "concrete.diffusivity", "steel.threshold")
IMPOSSIBLE = [[CORRELATED[i], CORRELATED[i - 1], -0.9] for i in range(3)]


def faults(changes):
    with pytest.raises(InputError) as caught:
        load_case("marine-slab", changes)
    return str(caught.value)


@pytest.mark.parametrize(
    ("key", "value", "said"),
    [
        ("member.covr", "4 mm", 'member.covr: unknown key. Did you mean "cover"?'),
        ("steel.cover", "4 mm", "It belongs under [member]"),
        ("member.thickness", 200, 'member.thickness: 200 has no unit. Write it like "50 mm"'),
        ("member.thickness", "200 kg", "is not a unit of length"),
        ("member.thickness", None, "member.thickness: missing"),
        ("member.cover", "250 mm", "member.cover: 250 mm is not less than member.thickness"),
        ("member.cover.cov", 25, "For 20 %, write 0.2"),
        ("member.cover.lower", "60 mm", "the mean must lie between"),
        ("member.cover.distribution", "normall", 'Did you mean "normal"?'),
        ("steel.threshold", "0.4 %", '"%binder" or "%concrete"'),
        ("steel.threshold", "500 ppm", "needs concrete.density"),
        ("steel.threshold.lower", "1 kg/m3", "mix kinds of unit"),
        ("concrete.binder_content", None, "needs concrete.binder_content"),
        ("concrete.water_content", None, "binding needs it"),
        ("concrete.reference_temperature", None, "reference_temperature: missing"),
        ("concrete.aging_exponent.cov", 2.5, "needs a cov below 2.38"),
        ("concrete.aging_exponent", 1, "below 1"),
        ("concrete.binding.beta", 0.09, "has no unit"),
        ("exposure.humidity", 70, '"70 %"'),
        ("exposure.temperature", "15 K", "out of range"),
        ("exposure.temperature", ["5 degC"] * 11, "twelve starting with January"),
        ("exposure.temperature", normal("15 degC", 0.1), 'Give sd = "2 degC"'),
        ("service_life", normal("70 yr", 0.1), "cannot be a distribution"),
        ("strategies.planned.depth", "60 mm", "exactly one of depth and beyond_cover"),
        ("strategies.planned.beyond_cover", "170 mm", "goes through the whole member"),
        ("strategies.planned.material", "mortar", "there is no [materials.mortar]"),
        ("strategies.planned.interval", "1 day", "more than 1000"),
        ("strategies.planned.times", ["9 yr", "3 yr"], "rising order"),
        ("strategies.corrective.interval", "5 yr", 'set kind = "preventive"'),
        ("sampling.correlations", IMPOSSIBLE, "impossible together"),
        ("sampling.correlations", [["member.cover", "member.thickness", 0.5]], "not an input with"),
        ("sampling.samples", 0, "sampling.samples"),
        ("solver.accuracy", "best", "draft, standard, fine"),
        ("format", 2, "Install a newer"),
        ("title.text", "x", "title is a single value"),
    ],
)
def test_a_fault_is_named_with_its_remedy(key, value, said):
    assert said in faults({key: value})


def test_all_faults_come_at_once():
    changes = {
        "exposure.humidty": 0.7,
        "service_life": 70,
        "member.cover.mean": "300 mm",
        "concrete.aging_exponent.cov": 3,
        "sampling.correlations": IMPOSSIBLE,
    }
    message = faults(changes)
    assert message.startswith("marine-slab has 5 faults")
    assert all(".".join(key.split(".")[:2]) in message for key in changes)


def paths(node, path=()):
    for name, item in node.items():
        yield (*path, name)
        if isinstance(item, dict):
            yield from paths(item, (*path, name))


@pytest.mark.parametrize(
    "example",
    [pytest.param(n, marks=[pytest.mark.slow] * (n != "marine-costs")) for n in examples.names()],
)
def test_no_value_of_any_key_gives_a_traceback(example):
    case, refused = load_case(example), 0
    wrong = [None, "x", -1, True, [], [[1]], {}, {"a": 1}, float("nan")]
    for path in paths(case.to_dict()):
        for value in wrong:
            try:
                case.with_values({dotted(path): copy.deepcopy(value)})
            except InputError:
                refused += 1
    assert refused > len(list(paths(case.to_dict())))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, encoding):
    case = simple_case(title="Quai Süd", concrete__diffusivity="30 mm²/yr")
    file = tmp_path / "case.toml"
    file.write_bytes(case.to_toml().replace("\n", "\r\n").encode(encoding))
    assert load_case(file).to_toml() == case.to_toml()


def test_changing_a_case_leaves_the_original():
    case = simple_case()
    assert case.with_values({"member.cover": "2 in"}).to_dict()["member"]["cover"] == "2 in"
    assert case.to_dict()["member"]["cover"] == "40 mm"


@pytest.mark.parametrize(
    "changes",
    [
        {"steel__threshold": "0.25 %binder", "concrete__binder_content": "400 kg/m3"},
        {
            "steel__threshold": "400 ppm",
            "exposure__surface_chloride": "0.2 %concrete",
            "concrete__density": "2500 kg/m3",
        },
        {
            "steel__threshold": "3 kg/m3",
            "steel__threshold_is": "total",
            "exposure__surface_chloride": "15 kg/m3",
            "exposure__surface_chloride_is": "total",
            "concrete__binding": {"isotherm": "linear", "alpha": 0.2},
            "concrete__water_content": 0.1,
            "concrete__diffusivity": "90 mm2/yr",
        },
    ],
)
def test_scales_of_chloride(changes):
    expected = at_mean(run(simple_case()))["initiation_yr"]
    assert at_mean(run(simple_case(**changes)))["initiation_yr"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        (
            {"steel__threshold": normal("1 kg/m3", 0.5)},
            "steel.threshold: 2.3 % of this distribution",
        ),
        ({"exposure__temperature": "30 degC"}, "has no activation_energy"),
        ({"concrete__aging_exponent": 0.3}, "28 day is used"),
        ({"concrete__activation_energy": "41.8 J/mol"}, "outside the usual"),
        (
            {"strategies": {"late": {"kind": "preventive", "times": ["60 yr"], "depth": "5 cm"}}},
            "no repair is made at 60 yr",
        ),
    ],
)
def test_doubtful_input_warns(changes, said):
    assert said in " ".join(run_warned(simple_case(**changes), said, samples=20).warnings)


def test_impossible_draws_are_refused_by_name():
    plan = {"kind": "corrective", "beyond_cover": "30 mm"}
    case = simple_case(
        member__thickness="90 mm", member__cover=lognormal("40 mm", 0.2), strategies={"a": plan}
    )
    with pytest.raises(
        InputError,
        match=r"a.beyond_cover: with member.cover .* in \d+ of 10000 draws.*nothing was run",
    ):
        run(case)
