"""What a release has promised. The stored summary pins the keys; exact formulas pin the values."""

import inspect
import json
import subprocess
import sys
import tomllib
from pathlib import Path

import jsonschema
import pytest
from scipy.special import erfcinv

import studies
from coverlife.cli.commands import app
from studies.inputs import examples
from tests.helpers import simple_case
from tests.released import interface

HERE = Path(__file__).parent


def kinds(node, path=()):
    if isinstance(node, dict):
        return {
            key: kind
            for name, item in node.items()
            for key, kind in kinds(item, (*path, name)).items()
        }
    return {path: float if type(node) is int else type(node)}


@pytest.mark.filterwarnings("ignore:.*converted to free chloride")
def test_a_case_of_format_1_gives_a_summary_of_format_1():
    stored = json.loads((HERE / "summary-1.json").read_text(encoding="utf-8"))
    summary = studies.run(HERE / "case-1.toml").summary
    assert kinds(stored).items() <= kinds(summary).items()
    for one in (stored, summary):
        none, planned = (one["strategies"][name]["at_mean"] for name in ("none", "planned"))
        assert none["initiation_yr"] == pytest.approx((20 / erfcinv(0.2)) ** 2 / 30, rel=0.002)
        assert planned["cost_per_m2"] == pytest.approx(390 / 1.03**10 + 30 / 1.03**20)


def test_the_public_functions_keep_their_arguments():
    for name, promised in json.loads((HERE / "arguments-1.json").read_text()).items():
        assert name in studies.__all__
        found = list(inspect.signature(getattr(studies, name)).parameters)
        assert found[:1] == promised[:1]
        assert set(promised) <= set(found)


def test_every_released_name_flag_key_column_and_file_is_still_there():
    promised = set((HERE / "interface-1.txt").read_text(encoding="utf-8").splitlines())
    assert not promised - {*interface.names(), *interface.flags(app), *interface.outputs()}


@pytest.mark.parametrize(
    "start",
    [
        ["-m", "studies"],
        ["-c", "from studies.cli import main; main()"],
        [
            "-c",
            "from studies import *; import json; print(json.dumps(run('repair-depths').summary))",
        ],
    ],
    ids=["module", "installed script", "import"],
)
def test_the_released_ways_in_give_no_warning(start, tmp_path):
    command = [
        sys.executable,
        "-W",
        "error",
        *start,
        "run",
        "repair-depths",
        "--json",
        "--no-report",
    ]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "warn" not in done.stderr.lower()
    assert json.loads(done.stdout) == studies.run("repair-depths").summary


def test_the_schema_takes_every_example_and_finds_a_misspelt_key(coverlife):
    checker = jsonschema.Draft202012Validator(schema := json.loads(coverlife("schema").out))
    checker.check_schema(schema)
    for path in (HERE / "case-1.toml", *map(examples.path, examples.names())):
        checker.validate(tomllib.loads(path.read_text(encoding="utf-8")))
    assert not checker.is_valid({"member": {"covr": "50 mm"}})
    assert not checker.is_valid({"member": {"cover": {"distribution": "normall"}}})


@pytest.mark.parametrize(
    ("heading", "labels", "name"),
    [("Hole", ("H1", "H2"), "Profile 2"), ("Core,Face", ("C1,Top", "C1,Soffit"), "C1 (2)")],
)
def test_a_core_is_found_by_the_number_that_format_1_gave_it(heading, labels, name, tmp_path):
    rows = [
        f"{label},{depth},{k + 9 - depth // 10}"
        for k, label in enumerate(labels)
        for depth in (5, 15, 45)
    ]
    (file := tmp_path / "cores.csv").write_text(
        "\n".join([f"{heading},Depth (mm),Cl (kg/m3)", *rows])
    )
    case = simple_case(existing={"age": "20 yr", "profile": {"file": str(file), "name": name}})
    (core,) = case.checked.site.cores.values()
    assert core.chloride.tolist() == [10, 9, 6]
