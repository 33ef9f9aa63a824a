import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from coverlife import load_case
from studies.inputs import examples
from studies.questions.run import study


def test_an_example_is_listed_written_and_run(coverlife):
    assert all(name in coverlife("example").out for name in examples.names())
    assert coverlife("example", "repair-depths").status == 0
    finished = coverlife("run", "repair-depths.toml", "--no-report")
    assert finished.status == 0
    assert "23.6, 42.5, 60.5" in " ".join(finished.out.split())
    assert Path("repair-depths-results/curves.csv").exists()
    assert not Path("repair-depths-results/report.html").exists()


def test_an_edited_example_is_not_replaced(coverlife):
    Path("marine-slab.toml").write_text("mine")
    assert coverlife("example", "marine-slab").status == 2
    assert Path("marine-slab.toml").read_text() == "mine"


def test_the_stored_case_repeats_the_run(coverlife):
    options = ["--json", "--no-report", "--out", "a", "--samples", 50, "--seed", 7]
    first = coverlife(
        "run",
        "marine-slab",
        *options,
        "--set",
        "member.cover.mean=60 mm",
        "--set",
        "exposure.humidity=0.8",
    )
    summary = json.loads(first.out)
    assert (summary["samples"], summary["seed"], summary["format"]) == (50, 7, 1)
    assert summary == json.loads(Path("a/summary.json").read_text())
    assert load_case("a/case.toml").to_dict()["member"]["cover"]["mean"] == "60 mm"
    assert coverlife("run", "a/case.toml", "--json", "--no-report").out == first.out


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["broken.toml"], "broken.toml: this is not valid TOML"),
        (["broken.toml"], "cover = 50 mm"),
        (["marine-slb"], 'Did you mean "marine-slab"?'),
        (["."], "cannot be read"),
        (["marine-slab", "--set", "member.cover"], 'has no "="'),
        (["marine-slab", "--set", "member.cover=60"], "has no unit"),
        (["marine-slab", "--jobs", 0], "jobs"),
        (["marine-slab", "--samples", "many"], "--samples"),
        (["marine-slab", "--out", "broken.toml/x"], "is a file"),
    ],
)
def test_bad_input_exits_with_2(coverlife, arguments, said):
    Path("broken.toml").write_text("[member]\ncover = 50 mm\n")
    finished = coverlife("run", *arguments)
    assert (finished.status, finished.out) == (2, "")
    assert said in finished.err


def test_ctrl_c_leaves_earlier_results_whole(coverlife, monkeypatch):
    def contents():
        return {path: path.read_bytes() for path in Path("out").iterdir()}

    def interrupt(*_):
        raise KeyboardInterrupt

    coverlife("run", "repair-depths", "--out", "out", "--no-report")
    before = contents()
    monkeypatch.setattr(study, "_draw", interrupt)
    finished = coverlife("run", "marine-slab", "--mean", "--out", "out")
    assert finished.status == 1
    assert "Interrupted" in finished.err
    assert contents() == before


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "coverlife", "run", "--help"]
    finished = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip() for line in finished.stderr.splitlines()}
    assert "--samples" in finished.stdout
    assert not imported & {"numpy", "scipy", "skfem", "numba", "pandas", "matplotlib"}


@pytest.mark.parametrize("page", ["cp1252", "cp437", "ascii"])
def test_an_old_console_gets_symbols_spelt_out(page, tmp_path):
    command = ["reliability", "coastal-inspection", "--strategy", "cover", "--no-report"]
    said = subprocess.check_output(
        [sys.executable, "-m", "coverlife", *command],
        cwd=tmp_path,
        env=os.environ | {"PYTHONIOENCODING": page},
    ).decode(page)
    assert "reliability index beta" in " ".join(said.split())
    assert "?" not in said.partition("The answer")[2]
