import json
from pathlib import Path

import pandas as pd
import pytest

from coverlife import InputError, cover
from studies.outputs.folder import MANIFEST, csv_bytes, write_folder


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.name != MANIFEST}


def test_only_its_own_files_are_replaced(tmp_path):
    write_folder(tmp_path, "run", {"a": b"1", "stale": b"1", "edited": b"1"})
    (tmp_path / "notes").write_bytes(b"mine")
    (tmp_path / "edited").write_bytes(b"mine")
    write_folder(tmp_path, "run", {"a": b"2"})
    expected = {"a": b"2", "notes": b"mine", "edited": b"mine"}
    assert contents(tmp_path) == expected
    for name in ("notes", "edited"):
        with pytest.raises(InputError, match=f"holds {name}"):
            write_folder(tmp_path, "run", {"a": b"3", name: b"3"})
    assert contents(tmp_path) == expected


@pytest.mark.parametrize("step", ["write_bytes", "rename"])
@pytest.mark.parametrize("error", [KeyboardInterrupt, PermissionError])
def test_a_failure_midway_changes_nothing(tmp_path, monkeypatch, step, error):
    write_folder(tmp_path / "out", "run", {"a": b"1", "b": b"1"})
    real = getattr(Path, step)

    def failing(path, argument):
        if path.name == "b" and path.parent.name != "out":
            raise error
        return real(path, argument)

    monkeypatch.setattr(Path, step, failing)
    with pytest.raises(error):
        write_folder(tmp_path / "out", "run", {"a": b"2", "b": b"2"})
    assert contents(tmp_path / "out") == {"a": b"1", "b": b"1"}


def test_text_is_never_a_formula():
    table = pd.DataFrame({"name": ["=1+1", "@x", "-2 mm", "plain"], "=value": [-1.5, 0, 1, 2]})
    assert csv_bytes(table) == b"name,'=value\n'=1+1,-1.5\n'@x,0\n'-2 mm,1\nplain,2\n"
    assert csv_bytes(pd.DataFrame({"name": ["Süd"]})) == "\ufeffname\nSüd\n".encode()


@pytest.mark.parametrize("released", [False, True])
def test_one_study_never_removes_anothers_results(coverlife, released):
    coverlife("example", "existing-deck")
    fit = ("fit", "existing-deck.cores.csv", "--age", "22 yr", "--out", "x", "--no-report")
    assert coverlife(*fit).status == 0
    if released:
        listed = json.loads(Path("x", MANIFEST).read_text())
        Path("x", MANIFEST).write_text(json.dumps({n: listed[n] for n in contents(Path("x"))}))
    before = contents(Path("x"))
    done = coverlife("cover", "existing-deck.cover.csv", "--out", "x")
    assert (done.status, "holds the results of fit" in done.err) == (2, True)
    with pytest.raises(InputError, match="holds the results of fit"):
        cover("existing-deck.cover.csv").save("x", report=False)
    assert contents(Path("x")) == before
    assert coverlife(*fit).status == 0
