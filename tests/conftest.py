import sys
from dataclasses import dataclass

import pytest

from coverlife import run
from coverlife.cli import main


@dataclass
class Finished:
    status: int
    out: str
    err: str


@pytest.fixture
def coverlife(tmp_path, monkeypatch, capsys):
    """Runs the command in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def command(*arguments):
        monkeypatch.setattr(sys, "argv", ["coverlife", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return Finished(stop.value.code, *capsys.readouterr())

    return command


@pytest.fixture(scope="session")
def marine_slab():
    return run("marine-slab", samples=20_000)
