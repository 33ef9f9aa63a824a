"""Work past a limit is refused before it starts: here, under caps on memory and on time."""

import subprocess
import sys

import pytest

from studies.inputs import limits

resource = pytest.importorskip("resource", reason="the caps need POSIX")

LOOKS = "[" + '{kind="corrosion",age="1 yr",seen=true},' * 201 + "]"


def capped():
    resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["run", "huge"], "over the limit of 1 MB"),
        (["run", "dots.toml"], "nested over 32 deep"),
        (["run", "many-dots.toml"], "nested over 32 deep"),
        (["run", "quoted-dots.toml"], "nested over 32 deep"),
        (["run", "quotes.toml"], "not valid TOML"),
        (["run", "marine-slab", "--set", "a." * 600 + "a=1"], "nested over 32 deep"),
        (["run", "marine-slab", "--set", "member={" + "a." * 40_000 + "a=1}"], "must be a table"),
        (["fit", "huge"], "over the limit of 30 MB"),
        (["fit", "wide.csv"], "cells"),
        (["run", "marine-slab", "--samples", 10**12], "sampling.samples"),
        (["run", "marine-slab", "--samples", 10**7, "--save-samples"], "the table of samples"),
        (["run", "marine-slab", "--set", "service_life=1e9 yr"], "at most 1000 yr"),
        (["run", "marine-slab", "--set", "strategies.planned.interval=1 s"], "more than 1000"),
        (["run", "marine-slab", "--set", f"observations={LOOKS}"], "at most 200"),
        (["sweep", "marine-slab", "--vary", "member.cover=1:100:1e-9 mm"], "over the limit"),
        (
            [
                "run",
                "round-pier",
                "--set",
                "member.diameter=20 m",
                "--set",
                "strategies.corrective.patch_width=1 m",
            ],
            "bars in a row",
        ),
        (["surface", "wharf-panels", "--set", "surface.bars=1000"], "200,000 cells"),
    ],
    ids=lambda value: value if isinstance(value, str) else value[0],
)
def test_refused(arguments, said, tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(100 * limits.TABLE_FILE_BYTES)
    (tmp_path / "wide.csv").write_text("a," * 50_000 + "\n1,2" * 50_000)
    (tmp_path / "dots.toml").write_text("[" + "a." * 30 + "a]\n" + "a." * 30 + "a = 1")
    (tmp_path / "many-dots.toml").write_text('a."b".' * 100_000 + "a = 1")
    (tmp_path / "quoted-dots.toml").write_text('"a".' * 200_000 + '"a" = 1')
    (tmp_path / "quotes.toml").write_text('\\"' * 400_000)
    command = [sys.executable, "-m", "coverlife", *map(str, arguments)]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, preexec_fn=capped)
    assert done.returncode == 2
    assert said in done.stderr
