"""The first page says what to do, why, and how sure that is, to a reader who has not seen the case."""

import re

import pytest

from coverlife import load_case, run, sensitivity, surface, sweep
from studies.inputs import examples
from studies.outputs.report.gists import gists
from tests.helpers import (
    INITIATION,
    deck,
    lognormal,
    simple_case,
    simple_solution,
    with_works,
    work,
)
from tests.studies.outputs import forms

pytestmark = pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")


def test_the_deck(tmp_path):
    """Its costs were calculated independently, in USD/m²: 441.9, 473.7, 1,284.4, 389.6 and so on."""
    signed = {"project": "Route 9", "client": "The county", "author": "The engineer"}
    result = run(deck(report=signed), samples=4000)
    page = forms.first_page(result.save(tmp_path))
    text = forms.visible(page)
    assert (page.count("<table>"), page.count("<figure>")) == (1, 1)
    order = [
        "Project: Route 9 · Client: The county · Author: The engineer",
        "The question",
        "The answer",
    ]
    order += [
        'Choose "overlay" (mill 1.5 in and lay 2 in of "latex", now)',
        "95 % bounds",
        '"patch" costs less',
    ]
    order += [
        "Table 1",
        "Figure 1",
        "rests on most",
        "price of a patch",
        "not modelled",
        "cuts into the bars",
    ]
    assert sorted(order, key=text.index) == order
    assert len(result.story.answer) == 3
    assert not forms.KEYS.findall(text)
    names, _, costs, *_, within = zip(*result.story.table.rows, strict=True)
    assert names == ("overlay", "hydrodemolition", "replace", "patch", "overlay-later", "protect")
    assert within == ("yes",) * 3 + ("no",) * 3
    expected = [0.3048**2 * cost for cost in (441.9, 473.7, 1284.4, 389.6, 442.1, 565.5)]
    assert list(map(float, costs)) == pytest.approx(expected, rel=0.04)
    whole = forms.page_text(tmp_path)
    parts = [
        "Warnings",
        "The evidence",
        "Timeline",
        "Appendix A. Inputs",
        "B. Methods",
        "C. Checks",
    ]
    assert sorted(parts, key=whole.index) == parts
    assert not re.search(r"typically 0|is none\b", whole)


@pytest.mark.parametrize("name", examples.names())
def test_every_example_names_no_key_and_explains_its_terms(name):
    result = run(name, mean=name in ("column-corner", "round-pier"), samples=300)
    story = result.story
    told = forms.terminal_text(result).partition("Further findings")[0] + gists(result.warnings)
    assert not forms.KEYS.findall(told)
    assert 1 <= len(story.answer) <= 3
    assert len(story.table.rows) == len(result.comparison)
    for term, meaning in (("threshold", "The threshold is"), ("Peak risk", "Peak risk is the")):
        assert term not in told or meaning in " ".join(told.split())


def test_without_prices_the_best_protection_leads_with_its_margin():
    """The start of corrosion goes with the square of the cover."""
    covers = {"thin": {}, "thick": {"changes": {"member.cover": "60 mm"}}}
    story = run(simple_case(strategies=covers)).story
    times = [float(time) for time in re.findall(r"after ([\d.]+) years", " ".join(story.answer))]
    assert times == pytest.approx([2.25 * INITIATION, INITIATION], abs=0.11)
    assert story.answer[0].startswith('The best protection is "thick" (cover 60 mm)')
    assert "No prices were given" in story.answer[2]


def test_a_strategy_that_waits_for_corrosion_is_not_hidden(marine_slab):
    assert marine_slab.story.table.rows[0][0] == "planned-deep"
    assert '"corrective" is better' in " ".join(marine_slab.story.rests_on)


def test_options_that_are_equal_are_said_to_be():
    case = simple_case(member__cover=lognormal("40 mm", 0.3), strategies={"a": {}, "b": {}})
    assert "about equally well" in run(case, samples=200).story.answer[0]


def test_the_input_that_alone_scatters_much_is_named():
    case = simple_case(
        member__cover=lognormal("40 mm", 0.002), steel__threshold=lognormal("1 kg/m3", 0.4)
    )
    assert "the chloride threshold bears most on" in repr(run(case, samples=500))


@pytest.mark.parametrize("counts", [{"I": 31, "II": 54, "III": 7, "IV": 52}, None])
def test_a_prediction_is_said_to_disagree_with_an_inspection_only_if_it_does(counts):
    case = load_case("wharf-panels", {"surface.maintenance": None, "sampling.samples": 100})
    own = surface(case).summary["at"][0]["grades"]
    story = surface(
        case.with_values({"surface.inspection.grades": counts or {g: 144 * own[g] for g in own}})
    ).story
    assert ("disagrees" if counts else " agrees") in story.answer[-1]
    assert not counts or "in grade IV (the worst), where 36.1 % were found" in story.answer[-1]
    assert (
        "IV, cracks on over 50 %, cracks past 0.3 mm on over 30 % and cracks past 1 mm" in story.key
    )


def test_a_core_that_contradicts_the_model_is_on_the_first_page_before_other_warnings():
    core = {"depths": ["10 mm", "40 mm", "90 mm"], "chloride": ["5 kg/m3", "4 kg/m3", "1 kg/m3"]}
    late = [work("coat", 60 + k, efficiency=0.5, life="1 yr") for k in range(4)]
    result = run(with_works(*late, existing={"age": "5 yr", "profile": core}))
    assert "warnings. The measured chloride profile contradicts the model" in gists(result.warnings)


def test_a_sweep_is_ranked_and_names_its_inputs_in_words():
    story = sweep(simple_case(), {"member.cover": "30 mm,60 mm,40 mm,200 mm"}).story
    assert "change with the cover (30 mm" in story.question
    assert [row[1] for row in story.table.rows] == ["200", "60", "40", "30"]


def test_the_inputs_have_their_sources():
    case = load_case("existing-deck", {"exposure.surface_chloride.mean": "3 %binder"})
    (inputs,) = (s for s in run(case, mean=True).story.sections if s.heading.startswith("Inputs"))
    sources = {row[0].split("\n")[0]: row[-1] for row in inputs.table.rows}
    assert sources["member.cover"] == "existing-deck.cover.toml"
    assert sources["concrete.diffusivity"] == "existing-deck.cores.toml"
    assert sources["exposure.surface_chloride"] == sources["member.thickness"] == "The case"
    assert sources["member.shape"] == "Default"


@pytest.mark.parametrize(
    ("warning", "told"),
    [
        (
            "my covers.csv: a typical cover of 4 mm is rare. Check it.",
            "In a data file, a typical cover",
        ),
        ("concrete has no reference_age, so 28 day is used.", "The concrete has no reference age"),
        ('member."\\q" is odd.', "is odd"),
        ("Use --method importance.", "1 warning. The next page"),
    ],
)
def test_a_warning_is_told_in_plain_words_or_only_counted(warning, told):
    assert told in gists([warning])


def test_a_peak_is_held_to_the_threshold_of_its_own_time():
    """The new member stands for 40 years, and its threshold is 4 kg/m³."""
    result = run(
        with_works(work("replace", 1, changes={"steel.threshold_factor": 4}), service_life="41 yr")
    )
    ((*_, peak, _),) = result.story.table.rows
    assert peak.value == pytest.approx(simple_solution(40) / 4, rel=0.01)


@pytest.mark.parametrize("corrosion", [None, {"current": "3 uA/cm2"}])
@pytest.mark.parametrize("mean", [False, True])
def test_protection_that_stops_all_rusting_ranks_above_a_coat_that_only_puts_it_off(
    corrosion, mean
):
    strategies = {
        "none": {},
        "coat": {"works": [work("coat", 0, efficiency=0.6, life="15 yr")]},
        "protect": {"works": [work("protect", 0, life="50 yr")]},
    }
    case = simple_case(
        member__cover=lognormal("40 mm", 0.2), steel__diameter="16 mm", strategies=strategies
    )
    story = run(
        case.with_values({"corrosion": corrosion} if corrosion else {}), samples=200, mean=mean
    ).story
    assert [row[0] for row in story.table.rows] == ["protect", "coat", "none"]
    assert story.answer[0].startswith('The best protection is "protect"')


def test_too_little_strength_is_the_gravest_harm():
    story = run("precast-joint", samples=300, jobs=1).story
    assert "too weak for its load" in story.answer[0]
    weak = [row[story.table.header.index("Too weak")].value for row in story.table.rows]
    assert weak[-1] > 0.9 > 0.02 > weak[0]


def test_a_sweep_does_not_credit_an_option_with_a_value_that_it_overrides():
    strategies = {"plain": {}, "thick": {"changes": {"member.cover": "75 mm"}}}
    result = sweep(simple_case(strategies=strategies), {"member.cover": "30 mm,40 mm"})
    assert result.story.table.rows[0][:2] == ["thick", "its own"]
    assert '"thick": Cover 75 mm' in result.story.key
    assert 'Under "thick", it sets the cover itself' in gists(result.warnings)


def test_a_sweep_states_the_limit_that_its_choice_keeps():
    story = sweep(deck(), {"patching.per_area": "30 $/ft2,90 $/ft2"}, samples=100).story
    assert "the cheapest that keeps the damaged share at or under 20 %" in story.question


def test_two_inputs_of_equal_weight_are_too_close_to_tell_apart():
    """Only their ratio counts."""
    both = {
        "steel__threshold": lognormal("2 kg/m3", 0.3),
        "exposure__surface_chloride": lognormal("5 kg/m3", 0.3),
    }
    result = sensitivity(simple_case(**both, strategies={"a": {}, "b": {}}), samples=256)
    assert "too close to tell apart" in result.story.answer[0]


def test_a_sweep_that_changes_nothing_names_no_best_point():
    result = sweep(simple_case(), {"concrete.diffusivity_is": "apparent,instantaneous"})
    assert result.story.answer == [f"At every point, the time to corrosion is {INITIATION:.1f} yr."]
    assert not forms.collisions(result.figures["lines-1"])
