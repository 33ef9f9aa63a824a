"""The live result, saving and the further studies, in the browser."""

import tomllib

import pytest
from playwright.sync_api import expect

import coverlife
from coverlife.page import form, steps
from studies.inputs import examples
from studies.inputs.case.keys import dotted
from tests.coverlife.page.browser import User

pytestmark = pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")

COVER = "member.cover.mean"
RECORD = """() => {
  const text = (selector) => document.querySelector(selector).innerText;
  window.seen = [];
  new MutationObserver(() => seen.push([
    text("[data-slider='member.cover.mean'] .value"), document.querySelector(".status").dataset.state,
    text(".answer.live"), !document.querySelector("[aria-label$=Word]").disabled,
  ])).observe(document.body, {subtree: true, characterData: true, attributes: true, childList: true});
}"""
CURVES = "name => getElement(document.querySelector(name)).chart.getOption().series"


@pytest.fixture
def case(folder):
    examples.write("harbour", folder)
    return folder / "harbour.toml"


def test_twenty_quick_moves_end_on_the_last_values_result(opened, case):
    user = opened(case.name)
    user.step("Result")
    user.wait_for("full")
    first = user.answer.inner_text()
    user.page.evaluate(RECORD)
    user.press(COVER, "ArrowRight", 14)
    user.press(COVER, "ArrowLeft", 6)
    expect(user.slider(COVER)).to_contain_text("70 mm")  # from 55 in steps of 2: 56, 58, … 82, … 70
    user.wait_for("full")

    expected = coverlife.run(coverlife.load_case(case, {COVER: "70 mm"}))
    assert user.answer.inner_text() == " ".join(expected.story.answer) != first
    drawn = user.page.evaluate(CURVES, ".chart.curves")[0]
    damaged = expected.curves.query("strategy == @drawn['name']")["p_damaged"].iloc[-1]
    assert drawn["data"][-1] == pytest.approx([35, 100 * damaged], rel=1e-3)

    seen = user.page.evaluate("seen")
    assert {state for _, state, _, _ in seen} >= {"old", "draft", "full"}
    for cover, state, answer, can_download in set(map(tuple, seen)):
        assert can_download == (state == "full")
        if state != "old":
            found = (coverlife.draft if state == "draft" else coverlife.run)(
                coverlife.load_case(case, {COVER: cover})
            )
            assert answer.removeprefix("Draft: ") == " ".join(
                (found if state == "draft" else found.story).answer
            )
            assert answer.startswith("Draft: ") == (state == "draft")


def test_a_fault_stands_beside_its_field_and_the_last_result_is_marked_old(opened, case):
    user = opened(case.name)
    user.wait_for("full")
    user.type("member.thickness", "3,5")
    expect(user.field("member.thickness").locator(".fault")).to_contain_text(
        "needs a decimal point"
    )
    user.wait_for("old")
    user.step("Result")
    expect(user.answer).to_contain_text("Choose")
    expect(user.page.locator(".status")).to_contain_text("Old result")
    expect(user.page.locator(".card", has=user.answer)).to_have_css("opacity", "0.45")
    expect(user.page.get_by_role("button", name="Download the report: Word")).to_be_disabled()
    user.click("needs a decimal point")
    expect(user.field("member.thickness").locator("input").first).to_be_focused()
    user.click("Undo")
    expect(user.field("member.thickness").locator("input").first).to_have_value("350")
    user.wait_for("full")


def test_pinning_dragging_a_work_and_scrubbing_the_year(opened, case):
    user = opened(case.name)
    user.step("Result")
    user.wait_for("full")
    before = user.answer.inner_text()
    user.click("Pin")
    track = user.slider("strategies.new-cover.works.1.at.mean").locator(".track")
    track.scroll_into_view_if_needed()
    area, mouse = track.bounding_box(), user.page.mouse
    mouse.move(area["x"] + 1, area["y"] + area["height"] / 2)
    mouse.down()
    mouse.move(area["x"] + area["width"] * 10 / 35, area["y"], steps=8)
    mouse.up()
    expect(user.page.locator(".pinned .differences")).to_contain_text("0 yr then, 10 yr now")
    user.wait_for("full")
    expect(user.page.locator(".pinned")).to_contain_text(before)
    assert user.answer.inner_text() != before

    user.choose(
        user.page.locator(".q-select", has=user.page.get_by_label("Option of the profile")),
        "patch-only",
    )
    expect(user.page.get_by_text("With every input at its mean")).to_be_visible()
    ends = [user.page.evaluate(CURVES, ".chart.profile")[0]["data"]]
    user.press("year", "ArrowLeft", 10)
    expect(user.slider("year")).to_contain_text("Year 30")
    assert user.page.evaluate(CURVES, ".chart.profile")[0]["data"] not in ends
    user.click("Go back to its inputs")
    expect(user.answer).to_have_text(before)


def test_a_file_that_is_dropped_can_be_read_against_its_heading(opened, case):
    user = opened(case.name)
    user.step("Site data")
    card = user.page.locator("[data-site=cover]")
    dragged = user.page.evaluate_handle(
        "text => { const d = new DataTransfer(); d.items.add(new File([text], 'a.csv')); return d }",
        "Cover (mm)\n4\n5\n6\n",
    )
    card.locator(".drop").dispatch_event("dragover", {"dataTransfer": dragged})
    card.locator(".q-uploader__dnd").dispatch_event("drop", {"dataTransfer": dragged})
    expect(card.locator(".gives")).to_contain_text("mean 5 mm")
    user.choose(card.locator(".q-select", has_text="Unit of readings"), "cm")
    user.click("The heading is wrong", card)
    expect(card.locator(".gives")).to_contain_text("mean 50 mm")
    expect(card.locator(".warnings")).to_contain_text("as you said")


def test_a_reload_and_a_crash_lose_no_edit(opened, case):
    written, user = case.read_text(), opened(case.name)
    user.type("member.thickness", "420")
    expect(user.page.locator(".saved")).to_contain_text("edited")
    user.page.reload()
    expect(user.field("member.thickness").locator("input").first).to_have_value("420")
    user.server.kill()
    expect(user.page.locator(".whole")).to_have_css("pointer-events", "none")
    user.page.goto("about:blank")
    user.slips.clear()  # of its tries to reconnect
    assert case.read_text() == written

    user = opened(case.name)
    expect(user.page.get_by_text("have been restored")).to_be_visible()
    user.page.keyboard.press("Control+s")
    expect(user.page.locator(".saved")).to_have_text(case.name)
    assert case.read_text() == written.replace('"350 mm"', '"420 mm"')
    assert not (case.parent / ".coverlife").exists()


def test_a_file_that_was_changed_meanwhile_is_not_overwritten(opened, case):
    user = opened(case.name)
    user.type("title", "Mine")
    case.write_text(theirs := case.read_text() + "# theirs\n")
    user.click("Save")
    expect(user.page.get_by_role("alert")).to_contain_text("changed by another program")
    user.click("Save the file")
    expect(user.page.locator(".saved")).to_have_text("harbour-2.toml")
    assert case.read_text() == theirs
    assert tomllib.loads(case.with_stem("harbour-2").read_text())["title"] == "Mine"


def test_a_study_shows_progress_can_be_cancelled_and_grows_old(opened, case, tmp_path):
    user = opened(case.name)
    user.step("Further studies")
    user.click("Try a range of values")
    user.page.get_by_placeholder("Choose an input").fill("mean cover")
    user.page.get_by_role("option", name="Mean cover").click()
    values = user.page.get_by_label("Values of Mean cover")
    values.fill("30:90:0.1 mm")
    user.click("Run this study")
    expect(user.page.locator(".progress")).to_contain_text("%")
    user.click("Cancel")
    values.fill("40; 60")
    user.click("Run this study")
    expected = coverlife.sweep(case, {COVER: "40 mm, 60 mm"})
    expect(user.page.locator(".outcome .answer")).to_have_text(" ".join(expected.story.answer))
    assert "<h1" in user.download("HTML", tmp_path).read_text(encoding="utf-8")
    values.fill("40 mm, 70 mm")
    expect(user.page.get_by_text("Old result")).to_be_visible()
    expect(user.page.get_by_role("button", name="Download the report: HTML")).to_be_disabled()


def test_users_text_stays_text(opened, folder, tmp_path):
    text = "<img src=x onerror=alert(1)>{{7*7}}${a}`</script>"
    harbour = coverlife.load_case("harbour")
    strategies = {text: harbour.to_dict()["strategies"]["rebuild"], ":b": {}}
    (folder / "a.toml").write_text(
        harbour.with_values(
            {"title": text, "strategies": strategies, "costs.currency": text}
        ).to_toml()
    )
    (sheet := tmp_path / "{{7}}<b>.csv").write_text(
        f"{text},Cover (mm)\n" + "".join(f"{text},{40 + k}\n" for k in range(9))
    )
    user = opened("a.toml")
    user.page.on("dialog", lambda dialog: user.slips.append(dialog.message))
    user.page.reload()
    expect(user.page.locator(".case-title")).to_have_text(text)
    user.step("Site data")
    expect(user.drop("cover", sheet).locator(".sheet")).to_contain_text(text)
    user.step("Options and prices")
    expect(user.page.locator(".entry", has_text=text)).to_be_visible()
    user.step("Result")
    user.wait_for("full")
    expect(user.page.locator(".table").first).to_contain_text(text)
    user.page.locator(".chart.curves").hover()
    user.page.locator(".chart.costs").hover()
    assert user.page.locator("img[src=x], b").count() == 0


def test_every_key_of_every_step_has_a_field_and_opening_them_changes_nothing(opened, folder):
    user, shown = opened("marine-slab"), set()
    for step in ("Structure", "Concrete and exposure", "Site data", "Options and prices"):
        user.step(step)
        while (closed := user.page.locator(".fold > div > [aria-expanded=false]")).count():
            user.page.evaluate("all => all.forEach(one => one.click())", closed.element_handles())
            user.page.wait_for_timeout(700)
        shown |= set(
            user.page.locator(".field").evaluate_all("all => all.map(one => one.dataset.key)")
        )
    needs_a_choice = {key for key in map(dotted, form.all_keys()) if key.startswith("preset.")}
    needs_a_choice |= {"member.width", "member.height", "member.diameter"}
    assert set(map(dotted, form.all_keys())) - shown <= needs_a_choice
    expect(user.page.get_by_role("button", name="Undo")).to_be_disabled()
    assert list(folder.iterdir()) == []


def test_a_mean_that_is_typed_again_keeps_its_own_unit(opened, case):
    case.write_text(case.read_text().replace("cov = 0.18", 'sd = "0.25 in"'))
    user = opened(case.name)
    user.type("member.cover", "")
    expect(user.field("member.cover").locator(".fault")).to_be_visible()
    user.type("member.cover", "30")
    expect(user.field("member.cover").locator(".fault")).to_be_hidden()
    user.click("Save")
    expect(user.page.locator(".saved")).to_have_text(case.name)
    assert tomllib.loads(case.read_text())["member"]["cover"]["mean"] == "30 mm"


def test_a_dialog_goes_when_another_tab_opens_another_case(opened, browser, case):
    user = opened(case.name)
    user.menu("Menu", "Save under another name")
    expect(user.page.get_by_label("Name of the file")).to_be_visible()
    other = User(browser, user.server.address)
    other.menu("Menu", "Start or open another case")
    other.click("repair-depths")
    other.page.close()
    expect(user.page.locator(".case-title")).not_to_contain_text("Harbour")
    expect(user.page.get_by_label("Name of the file")).to_have_count(0)


def test_a_study_grows_old_when_a_file_that_it_read_changes(opened, folder):
    user = opened("harbour")
    (assets := folder / "harbour.assets.csv").write_text("Name,Area (m2)\nQuay,900\n")
    user.step("Result")
    study = user.page.locator("[data-study=portfolio]")
    study.get_by_label("Years").fill("1")
    user.click("Run this study")
    expect(study.locator(".outcome")).to_contain_text("Quay")
    assets.write_text("Name,Area (m2)\nQuay,1900\n")
    user.click("Download the report: HTML", study)
    expect(study.get_by_text("Old result")).to_be_visible()


def test_the_result_says_when_the_case_has_an_earlier_reading_of_the_cores(opened, case):
    user = opened(case.name)
    user.step("Site data")
    card = user.drop("cores", examples.path("existing-deck").with_suffix(".cores.csv"))
    for age in ("10", "22"):
        card.get_by_label("Age: years of exposure").fill(age)
        expect(card.locator(".gives")).to_contain_text(f"{age} yr")
        user.click("Use these in the case", card)
        expect(card.get_by_text("The case has these values")).to_be_visible()
    user.click("Undo")
    user.step("Result")
    expect(user.page.get_by_text("the case does not use it")).to_be_visible()


@pytest.mark.parametrize(
    "text",
    [
        "title = 2025-03-01\nmaterials = 5\nstrategies = 3\nmember = [1]\nexisting = 2\n"
        "[patching]\nmaterial = 'a'",
        "[[materials]]\n[costs]\ndiscount_rate = 1e308\n[strategies.a]\nworks = [1, { do = [] }]\n"
        'changes = { "member..cover" = 1, "" = 1 }\n[member]\ncover = { mean = [], sd = {} }\nshape = []',
    ],
)
def test_a_file_with_odd_values_opens_on_every_step(opened, folder, text):
    (folder / "odd.toml").write_text(text)
    user = opened("odd.toml")
    for step in steps.STEPS:
        user.step(step.title)
    assert user.page.locator(".broken").count() == 0
