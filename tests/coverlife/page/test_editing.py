"""Editing and saving a case's text, without a browser."""

import codecs
import difflib
import re
import tomllib
from typing import Annotated

import pytest

import coverlife
from coverlife.page import case_text, files, form, journal, quantities, scales, starts, wording
from coverlife.page.checking import Checked
from studies.inputs import examples, text_files, units
from studies.inputs.case import keys
from studies.inputs.case.inputs import Input, Spec
from studies.inputs.case.table import Table, key
from tests.helpers import deck


def example(name):
    return Checked(examples.path(name).read_text(encoding="utf-8"), examples.path(name).parent)


def after(checked, edits):
    return Checked(case_text.edited(checked.text, edits), checked._home)


@pytest.mark.parametrize("name", examples.names())
def test_a_slider_changes_its_number_as_set_does_and_keeps_every_comment(name):
    checked = example(name)
    for path in list(scales.numbers_in(checked))[:: 1 if checked.own(("preset",)) else 3]:
        if not (scale := scales.scale_for(checked, path)):
            continue
        place = scale.nearest(scales.read(checked, path)[0])
        value = scale.written(place + 1 if place + 1 < len(scale.numbers) else place - 1)
        moved = after(checked, quantities.with_number(checked, path, value))
        assert quantities.number_at(moved, path) == value
        if path[-1] == "mean":
            before, now = (quantities.parts_of(one.value(path[:-1])) for one in (checked, moved))
            assert (set(now), now.get("distribution")) == (set(before), before.get("distribution"))
        assert re.findall("#.*", moved.text.replace('"#', "")) == re.findall(
            "#.*", checked.text.replace('"#', "")
        )
        lines = list(difflib.ndiff(checked.text.splitlines(), moved.text.splitlines()))
        assert sum(line.startswith("- ") for line in lines) <= 1
        if moved.case and checked.own(path) is not None and "changes" not in path:
            assert (
                moved.case.to_dict()
                == checked.case.with_values({keys.dotted(path): value}).to_dict()
            )


@pytest.mark.parametrize("name", ["bridge-deck", "precast-joint", "wharf-panels", "new-pier"])
def test_any_key_can_be_removed_and_its_option_stays(name):
    checked = example(name)
    for path in form.leaves(checked.written):
        document = tomllib.loads(case_text.edited(checked.text, {path: None}))
        assert keys.value_at(document, path) is None
        assert list(document.get("strategies", ())) == list(checked.written.get("strategies", ()))


def test_dotted_keys_scattered_tables_and_odd_text():
    text = 'member.cover = "4 mm" # mine\n[strategies.a]\n[costs]\n[strategies.b]\n'
    odd = 'a "b"\\ \x7f\n😀 # c'
    edits = {("member", "thickness"): "9 mm", ("strategies", odd): {}, ("title",): odd}
    found = case_text.edited(text, edits)
    assert "# mine" in found
    assert tomllib.loads(found) == {
        "member": {"cover": "4 mm", "thickness": "9 mm"},
        "strategies": {"a": {}, "b": {}, odd: {}},
        "costs": {},
        "title": odd,
    }


def test_the_note_of_a_values_origin_goes_when_it_is_changed_by_hand():
    path, origin = ("member", "cover"), "from the cover survey in a.csv"
    text = case_text.edited(
        '[member]\ncover = "4 mm" # mine\n',
        {path: {"distribution": "normal", "mean": "5 mm"}},
        origin,
    )
    assert case_text.origins(text) == {path: origin}
    text = case_text.edited(text, {(*path, "mean"): "6 mm"})
    assert text == '[member]\ncover = { distribution = "normal", mean = "6 mm" } # mine\n'


def test_a_presets_mean_still_follows_the_mix_once_its_scatter_is_edited():
    path, checked = ("concrete", "diffusivity"), example("new-pier")
    checked = after(checked, quantities.with_parts(checked, path, {"cov": 0.4}))
    wetter = after(checked, {("preset", "water_cement"): 0.52})
    means = [float(one.value(path)["mean"].split()[0]) for one in (checked, wetter)]
    assert wetter.value(path)["cov"] == 0.4
    assert means[1] / means[0] == pytest.approx(10 ** (2.4 * 0.1), rel=1e-3)  # Life-365's law


@pytest.mark.parametrize(
    ("name", "path"),
    [
        ("coastal-inspection", ("exposure", "surface_chloride")),
        ("fib-design", ("steel", "threshold")),
        ("car-park", ("cracks", "diffusivity_factor")),
    ],
)
def test_a_mean_that_is_typed_over_a_presets_keeps_its_scatter(name, path):
    checked = example(name)
    mean = checked.value(path)["mean"]
    for _ in range(2):
        checked = after(
            checked, quantities.with_parts(checked, path, {"mean": mean}) or {("title",): "a"}
        )
        assert checked.value(path) == example(name).value(path)


def test_an_included_mean_stays_when_a_presets_scatter_on_it_is_edited(tmp_path):
    (tmp_path / "a.toml").write_text('concrete.diffusivity = "2e-11 m2/s"')
    checked, path = (
        Checked('include = ["a.toml"]\n' + example("new-pier").text, tmp_path),
        ("concrete", "diffusivity"),
    )
    found = after(checked, quantities.with_parts(checked, path, {"cov": 0.3})).value(path)
    assert found == {"distribution": "lognormal", "mean": "2e-11 m2/s", "cov": 0.3}


def test_a_share_is_asked_for_in_per_cent_and_a_tiny_one_is_doubted():
    work = ("strategies", "coat", "works", "1")
    checked = after(example("harbour"), {(*work, "efficiency"): None})
    assert "like 80 %" in wording.at_field(checked.problems[0])
    assert [bool(quantities.doubt(one, units.SHARE)) for one in ("0.8 %", "80 %", 0.8)] == [
        True,
        False,
        False,
    ]


def test_an_included_input_keeps_its_scatter_and_its_correlation_when_it_is_edited(tmp_path):
    examples.write("car-park", tmp_path)
    pair = '[sampling]\ncorrelations = [{ between = ["member.cover", "carbonation.depth"], rank = -0.5 }]'
    with (tmp_path / "car-park.survey.toml").open("a") as file:
        file.write(pair)
    checked = Checked((tmp_path / "car-park.toml").read_text(encoding="utf-8"), tmp_path)
    moved = after(checked, quantities.with_number(checked, ("member", "cover", "mean"), "40 mm"))
    assert (
        moved.case.to_dict() == checked.case.with_values({"member.cover.mean": "40 mm"}).to_dict()
    )


@pytest.mark.parametrize(
    ("text", "unit", "written"),
    [
        (" 8 ", "in", "8 in"),
        ("1 3/4", "in", "1 3/4 in"),
        ("8 in", "mm", "8 in"),
        ("#5", "mm", "#5"),
        ("$90", "/ft2", "$90 /ft2"),
        ("0.3", "", 0.3),
        ("1,5", "mm", "1,5"),
        ("1e999", "", "1e999"),
        ("20; 40;", "yr", ["20 yr", "40 yr"]),
        ("", "mm", None),
    ],
)
def test_what_is_typed(text, unit, written):
    assert quantities.typed(text, unit, several=True) == written


def test_every_unit_on_offer_is_read_and_a_shown_number_reads_back():
    for dimension in {
        one.spec.dimension for path in form.all_keys() if (one := form.key_at(path)).spec
    }:
        for unit in quantities.unit_choices(dimension):
            written = quantities.typed("1.5", unit)
            units.parse(written, dimension)
            assert (
                quantities.shown(written, quantities.unit_of(written, dimension), dimension)
                == "1.5"
            )


def test_a_new_key_has_a_field_with_no_more_code():
    class Further(Table):
        drift: Annotated[Input, Spec(units.LENGTH)] | None = key("How far it moves", "2 mm")

    found = form.key_of(Further, "drift")
    assert (found.kind, found.meaning, found.default) == ("quantity", "How far it moves", "2 mm")
    raw = {keys.dotted(path) for path in form.all_keys() if form.key_at(path).kind == "other"}
    assert raw == {"surface.grades", "surface.maintenance.grades"}


@pytest.mark.parametrize("job", starts.JOBS)
def test_a_job_starts_with_no_number_and_asks_only_for_what_is_missing(job, tmp_path):
    checked = Checked(starts.from_job(job, "US").text, tmp_path)
    assert list(form.leaves(checked.written)) == [("report", "units")]
    assert all(one.is_missing for one in checked.problems)
    assert {("corrosion", "propagation"), ("steel", "threshold")} <= {
        one.path for one in checked.problems
    }
    assert not any(re.search(r"[\[_]|--", wording.told(one)) for one in checked.problems)


@pytest.fixture
def opened_file(tmp_path):
    (file := tmp_path / "a.toml").write_bytes(codecs.BOM_UTF8 + b'# one\r\ntitle = "a"\r\n')
    editing = starts.from_file(tmp_path, file)
    editing.change(case_text.edited(editing.text, {("title",): "é"}))
    return file, editing


def test_saving_keeps_the_files_line_ends_and_mode(opened_file, tmp_path):
    file, editing = opened_file
    file.chmod(0o640)
    editing.save(tmp_path)
    assert file.read_bytes() == codecs.BOM_UTF8 + '# one\r\ntitle = "é"\r\n'.encode()
    assert (file.stat().st_mode & 0o777, list(tmp_path.iterdir())) == (0o640, [file])


def test_a_file_that_changed_after_a_crash_is_not_overwritten(opened_file, tmp_path):
    file, editing = opened_file
    journal.write(tmp_path, editing)
    (tmp_path / files.OWN / "damaged.json").write_text("{")
    file.write_text("# theirs")
    restored = starts.from_file(tmp_path, file)
    assert restored.document == {"title": "é"}
    assert "has been changed since" in restored.note
    with pytest.raises(coverlife.InputError, match="changed by another program"):
        restored.save(tmp_path)
    assert file.read_text() == "# theirs"


@pytest.mark.parametrize("name", ["a", "../b", "sub/b", ".hidden", "con", "link"])
def test_saving_under_a_name_replaces_nothing_and_stays_in_the_folder(opened_file, tmp_path, name):
    file, editing = opened_file
    (tmp_path / "link.toml").symlink_to(tmp_path.parent / "elsewhere.toml")
    before = file.read_bytes(), set(tmp_path.parent.rglob("*"))
    with text_files.confined(tmp_path), pytest.raises(coverlife.InputError):
        editing.save_as(tmp_path, name)
    assert (file.read_bytes(), set(tmp_path.parent.rglob("*"))) == before


def test_an_upload_replaces_nothing_and_stays_in_the_folder(tmp_path):
    given = [
        ("../a.csv", b"1"),
        ("C:\\x\\a.csv", b"1"),
        ("a.csv", b"2"),
        (".bashrc", b"3"),
        ("..", b"4"),
    ]
    assert [files.keep(tmp_path, *one).name for one in given] == [
        "a.csv",
        "a.csv",
        "a-2.csv",
        "bashrc",
        "file",
    ]
    assert (tmp_path / "a.csv").read_bytes() == b"1"


def test_quick_changes_of_one_input_are_one_step_to_undo():
    editing = starts.from_job("new", "SI")
    first = editing.text
    for number, subject in enumerate("aab"):
        editing.change(f"# {number}", subject)
    assert editing.past == [first, "# 1"]
    editing.undo()
    editing.undo()
    editing.redo()
    assert (editing.text, editing.future) == ("# 1", ["# 2"])


@pytest.mark.parametrize(
    ("key", "typed", "values"),
    [
        ("patching.per_area", "60; 90", ["60 $/ft2", "90 $/ft2"]),
        ("patching.per_area", "60, 90 /m2", ["60 /m2", "90 /m2"]),
        ("patching.per_area", "60:90:30", ["60 $/ft2", "90 $/ft2"]),
        ("costs.discount_rate", "0.3; 4", ["0.3 %", "4 %"]),
        ("member.cover.mean", "2,3", ["2 in", "3 in"]),
    ],
)
@pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")
def test_the_bare_values_of_a_sweep_are_in_the_fields_unit(key, typed, values, tmp_path):
    unit = quantities.unit_at(Checked(deck().to_toml(), tmp_path), keys.split(key))
    ours, theirs = (
        coverlife.sweep(deck(), {key: one}, mean=True)
        for one in (quantities.typed_grid(typed, unit), values)
    )
    assert ours.story.table == theirs.story.table


def test_a_slider_does_not_pass_to_another_work():
    works, before = ("strategies", "extract", "works"), example("bridge-deck")
    path = (*works, "1", "per_area", "mean")
    assert scales.has_moved(path, before, after(before, {(*works, "1"): None}))
    assert not scales.has_moved(path, before, after(before, {(*works, "2"): None}))
