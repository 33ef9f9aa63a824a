"""`import coverlife` and `python -m coverlife`, also beside a user's files with our packages' names."""

import json
import pickle
import subprocess
import sys

import pytest

import coverlife
import studies

PACKAGES = ["fem", "repair", "sampling", "studies"]
TRAP = "raise SystemExit('the user’s file was run')"


def python(*arguments, cwd):
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=cwd, capture_output=True, text=True)


def test_both_doors_give_the_same_things():
    assert coverlife.__all__ == studies.__all__ == dir(coverlife)
    assert all(getattr(coverlife, name) is getattr(studies, name) for name in coverlife.__all__)
    with pytest.raises(AttributeError, match="'coverlife' has no attribute 'rum'"):
        _ = coverlife.rum


@pytest.mark.parametrize("door", ["coverlife", "studies"])
def test_the_command_passes_over_files_in_the_working_folder(door, tmp_path):
    for name in {*PACKAGES, "coverlife", "numpy"} - {door}:
        (tmp_path / f"{name}.py").write_text(TRAP, encoding="utf-8")
    done = python("-m", door, "run", "repair-depths", "--json", "--no-report", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout)["study"] == "run"
    assert (tmp_path / "repair-depths-results" / "curves.csv").exists()


@pytest.mark.parametrize(
    ("door", "file"),
    [
        *(("coverlife", f"{name}.py") for name in PACKAGES),
        ("coverlife", "sampling/__init__.py"),
        ("studies", "repair.py"),
    ],
)
def test_in_a_script_the_error_names_the_file(door, file, tmp_path):
    (tmp_path / file).parent.mkdir(exist_ok=True)
    (tmp_path / file).write_text(TRAP, encoding="utf-8")
    (tmp_path / "script.py").write_text(f"from {door} import run")
    last = python("script.py", cwd=tmp_path).stderr.splitlines()[-1]
    assert last.startswith(f"ImportError: {tmp_path / file} hides")
    assert "Rename it" in last


def test_a_script_that_is_itself_in_the_way_is_named(tmp_path):
    (tmp_path / "repair.py").write_text("import coverlife; coverlife.run('repair-depths')")
    assert f"{tmp_path / 'repair.py'} hides" in python("repair.py", cwd=tmp_path).stderr


def test_folders_of_data_hide_nothing(tmp_path):
    for name in (*PACKAGES, "coverlife"):
        (tmp_path / name).mkdir()
    (tmp_path / "script.py").write_text("from coverlife import load_case; load_case('marine-slab')")
    done = python("script.py", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")


def test_a_result_comes_back_from_another_process_whole():
    """As from a user's own joblib or multiprocessing."""
    result = coverlife.run("marine-slab", samples=50)
    copy = pickle.loads(pickle.dumps(result))
    assert copy.summary == result.summary
    assert copy.samples.equals(result.samples)
    assert list(copy.figures) == list(result.figures)
