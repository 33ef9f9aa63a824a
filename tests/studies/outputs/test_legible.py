"""Figures and printed pages, with twelve strategies whose names are long and alike."""

import datetime

import numpy as np
import pytest
from matplotlib.patches import Circle, Rectangle
from pypdf import PdfReader

from coverlife import load_case, plan, reliability, run, sensitivity, sweep
from studies.outputs.figures.member import drawings
from tests.helpers import deck, lognormal, simple_case, with_works, work
from tests.studies.outputs import forms

pytestmark = pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")


def twelve():
    written = deck().to_dict()["strategies"]
    overlay = written["overlay"]["works"][0]
    later = {
        f"Latex-modified overlay in year {k}, with night closures": {
            "works": [overlay | {"at": f"{k} yr"}]
        }
        for k in range(1, 7)
    }
    return deck(strategies=written | later, title="A deck", sampling__samples=200)


@pytest.fixture(scope="module")
def crowded():
    return run(twelve())


def collisions(result):
    found = {name: forms.collisions(figure) for name, figure in result.figures.items()}
    return {name: hits for name, hits in found.items() if hits}


def test_no_label_of_a_run_overprints_another(crowded):
    assert not collisions(crowded)
    bars, course = crowded.figures["overview"].axes
    looks = {(line.get_color(), line.get_linestyle()) for line in course.lines[:12]}
    assert len(looks) == len({text.get_text() for text in bars.get_yticklabels()}) == 12


@pytest.mark.slow
@pytest.mark.parametrize(
    "study",
    [
        lambda: sweep(
            twelve(), {"member.cover.mean": "2 in,3 in", "existing.age": "30 yr,40 yr"}, samples=30
        ),
        lambda: sensitivity(twelve(), samples=64),
        lambda: reliability(twelve().with_values({"patching": None}), at="20 yr"),
        lambda: plan("marine-costs", 0.45, materials=["concrete"], samples=200),
        lambda: run("car-park", samples=400),
        lambda: sensitivity("car-park", samples=64),
    ],
    ids=["sweep", "sensitivity", "reliability", "plan", "two causes", "their sensitivity"],
)
def test_nor_in_the_other_studies(study):
    assert not collisions(study())


def test_a_panel_with_nothing_to_show_is_left_out():
    safe = simple_case(member__cover=lognormal("200 mm", 0.02), corrosion__propagation="6 yr")
    result = run(safe, samples=50)
    assert {s.figure for s in result.story.sections} == {None, "member", "chloride", "profiles"}
    assert result.figures["overview"].axes[0].lines[0].get_ydata().any()
    assert len(sweep(simple_case(), {"member.cover": "30 mm,40 mm"}).figures["lines-1"].axes) == 2


def test_the_member_is_drawn_to_scale_and_its_works_in_time():
    works = (
        work("overlay", 10, remove="15 mm", add="35 mm"),
        work("coat", 20, efficiency=0.5, life="7 yr"),
    )
    case = with_works(
        *works, member__thickness="150 mm", steel__diameter="16 mm", steel__spacing="120 mm"
    )
    figures = run(case).figures
    (axes,) = figures["member"].axes
    assert (axes.get_aspect(), axes.get_xlabel()) == (1, "Cover 40 mm → 60 mm")
    bands = [(one.get_y(), one.get_height()) for one in axes.patches if isinstance(one, Rectangle)]
    assert np.array(bands) == pytest.approx(np.array([(0, 150), (-20, 35), (-20, 0)]))
    bars = np.array([(*one.center, one.radius) for one in axes.patches if isinstance(one, Circle)])
    assert np.allclose(np.diff(bars[:, 0]), 120)
    assert np.allclose(bars[:, 1:], (48, 8))
    (axes,) = figures["timeline"].axes
    assert [line.get_xdata()[0] for line in axes.lines] == [10, 20]
    assert axes.collections[1].get_segments()[0][:, 0].tolist() == [20, 27]


def test_a_work_that_stops_corrosion_is_drawn_as_a_drop():
    case = deck(strategies={"s": {"works": [work("rebuild", 10, beyond_cover="1.5 in")]}})
    times, shares = run(case, samples=200).figures["shares"].axes[1].lines[0].get_data()
    before, after = shares[times == 10]
    assert before > 0.03 > after


def heights(page):
    """Of the lines of text over the footer, as shares of the page."""
    found = []

    def note(text, matrix, own, *_):
        if text.strip():
            found.append(own[4] * matrix[1] + own[5] * matrix[3] + matrix[5])

    page.extract_text(visitor_text=note)
    return [y / float(page.mediabox.height) for y in found if y > 40]


@pytest.mark.parametrize("paper", ["A4", "letter"])
def test_in_print(crowded, paper, tmp_path):
    page = (crowded.save(tmp_path / "out") / "report.html").read_text("utf-8")
    (file := tmp_path / "sized.html").write_text(
        page.replace("@page {", f"@page {{ size: {paper};"), "utf-8"
    )
    forms.chromium(
        tmp_path, "--no-pdf-header-footer", f"--print-to-pdf={tmp_path / 'r.pdf'}", file.as_uri()
    )
    pages = PdfReader(tmp_path / "r.pdf").pages
    texts = ["".join(one.extract_text().split()) for one in pages]
    assert round(float(pages[0].mediabox.width)) == {"A4": 595, "letter": 612}[paper]
    assert "Checkbeforerelying" in texts[0]
    assert "Warnings" in texts[1][:50]
    for number, text in enumerate(texts, start=1):
        assert f"Page{number}of{len(pages)}" in text
        assert str(datetime.date.today().year) in text
    assert max(min(heights(one)) for one in pages[:-1]) < 0.5


def test_both_faces_are_in_view_and_a_column_has_the_bars_that_give_its_strength():
    case = with_works(
        work("overlay", 5, add="100 mm"), member__thickness="200 mm", member__exposed="both"
    )
    low, high = sorted(run(case).figures["member"].axes[0].get_ylim())
    assert low < -100 < 300 < high
    frame = load_case(
        "precast-joint", {"strategies": {"a": {}}, "solver.method": "fem", "capacity.bars": 4}
    )
    shape = {"shape": "rectangle", "width": "400 mm", "height": "500 mm", "cover": "30 mm"}
    (axes,) = drawings(frame.with_values({"member": shape}).checked)["member"].axes
    depths = [one.center[1] for one in axes.patches if isinstance(one, Circle)]
    assert np.unique(depths, return_counts=True)[1].tolist() == [4, 4]
