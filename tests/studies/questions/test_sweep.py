from pathlib import Path

import pandas as pd
import pytest

from coverlife import InputError, run, sweep
from studies.questions.sweep import answer
from tests.helpers import lognormal, simple_case, simple_solution


def test_a_grid_matches_the_exact_solution():
    vary = {"member.cover": "30:50:10 mm", "concrete.diffusivity": ["20 mm2/yr", "40 mm2/yr"]}
    result = sweep(simple_case(), vary)
    table = result.tables["sweep"]
    exact = simple_solution(50, table["member.cover_mm"], table["concrete.diffusivity_mm2/yr"])
    assert len(table) == 6
    assert table["at_mean_peak_chloride_kg_m3"].to_numpy() == pytest.approx(exact, abs=0.003)
    assert set(result.figures) == {"overview", "member", "lines-1", "lines-2", "map"}


def test_each_point_is_the_run_on_the_same_draws():
    case = simple_case(exposure__surface_chloride=lognormal("3 kg/m3", 0.5), sampling__samples=300)
    point = sweep(case, {"member.cover": "40 mm,55 mm"}).summary["points"][1]
    alone = run(case.with_values({"member.cover": "55 mm"}))
    assert point["strategies"] == alone.summary["strategies"]


@pytest.mark.parametrize(
    ("vary", "said"),
    [
        ({"member.covr": "40 mm,50 mm"}, 'Did you mean "cover"'),
        ({"member.cover": "40 mm,600 mm"}, "member.cover = 600 mm"),
        ({"member.cover": "1:400:0.001 mm"}, "over the limit"),
        ({"member.cover": "1:200:1 mm", "service_life": "1:200:1 yr"}, "over the limit"),
        ({"member.cover": "40:30:5 mm"}, "not a range"),
        (
            {"strategies.other.kind": "none"},
            "cannot add or rename strategies. Put them in the case",
        ),
    ],
)
def test_a_bad_grid_is_refused_before_any_work(vary, said, monkeypatch):
    monkeypatch.delattr(answer, "evaluate")
    with pytest.raises(InputError, match=said):
        sweep(simple_case(), vary)


def test_an_interrupted_sweep_resumes(coverlife, monkeypatch):
    Path("case.toml").write_text(simple_case().to_toml())
    command = ("sweep", "case.toml", "--vary", "member.cover=30:60:10 mm", "--no-report")
    evaluate, solved = answer.evaluate, []

    def interrupted_once(case, *rest):
        solved.append(case.to_dict()["member"]["cover"])
        if len(solved) == 3:
            raise KeyboardInterrupt
        return evaluate(case, *rest)

    monkeypatch.setattr(answer, "evaluate", interrupted_once)
    assert coverlife(*command).status == 1
    assert coverlife(*command).status == 0
    assert solved == ["30 mm", "40 mm", "50 mm", "50 mm", "60 mm"]
    assert len(pd.read_csv("case-sweep/sweep.csv")) == 4
    assert not Path("case-sweep.unfinished").exists()


@pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")
def test_kept_points_come_back_whole_and_any_other_file_is_solved_again(tmp_path, monkeypatch):
    def swept():
        vary = {"member.cover.mean": "30 mm,40 mm"}
        return sweep("precast-joint", vary, samples=200, checkpoints=tmp_path).summary

    first = swept()
    torn, other, *_ = tmp_path.iterdir()
    torn.write_bytes(torn.read_bytes()[:50])
    other.write_text('{"summary": {}, "warnings": []}')
    assert swept() == first
    monkeypatch.delattr(answer, "evaluate")
    assert swept() == first
