"""The reference pages are up to date, links lead somewhere, and the code in the docs runs."""

import re
import runpy
import shlex
import tomllib
from pathlib import Path

import pytest

from coverlife import load_case, run
from studies.inputs import examples

ROOT = Path(__file__).parents[1]
PAGES = {page.name: page for page in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}
BLOCK = re.compile(r"^```(sh|python|toml) ?(.*?)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def text_of(name):
    return PAGES[name].read_text(encoding="utf-8")


def test_the_generated_pages_are_up_to_date():
    for name, page in runpy.run_path(ROOT / "docs" / "make_reference.py")["PAGES"].items():
        assert text_of(name) == page(), "run: python docs/make_reference.py"


@pytest.mark.parametrize("name", PAGES)
def test_links(name):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)# ]*)#?([^) ]*)", text_of(name)):
        file = PAGES[name].parent / target if target else PAGES[name]
        assert file.exists()
        if anchor:
            assert f"# {anchor.replace('-', ' ')}\n" in file.read_text(encoding="utf-8").lower()
    assert name == "README.md" or f"docs/{name}" in text_of("README.md")


def changes(tables, path=()):
    for name, value in tables.items():
        if isinstance(value, dict) and len(path) < 1 + (path[:1] == ("surface",)):
            yield from changes(value, (*path, name))
        else:
            yield ".".join((*path, name)), value


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")
@pytest.mark.parametrize(
    "name", [name for name in PAGES if BLOCK.search(text_of(name)) and name != "README.md"]
)
def test_the_code_runs(name, coverlife):
    """A TOML block is named after the file that it is, or after an example that it adds to."""
    Path("weather.csv").write_text(
        "Month,Temperature (degC)\n" + "\n".join(f"{k},{k}" for k in range(1, 13))
    )
    printed = ""
    for language, label, code in BLOCK.findall(text_of(name)):
        if language == "python":
            exec(code, {})
        elif language == "sh":
            for program, *arguments in map(shlex.split, code.splitlines()):
                done = coverlife(*arguments)
                assert (program, done.status) == ("coverlife", 0), done.err
                printed += " ".join(done.out.split())
        elif label.endswith(".toml"):
            Path(label).write_text(code, encoding="utf-8")
        else:
            examples.write(label, Path())
            replaced = {"exposure.temperature": None} if "climate" in code else {}
            case = load_case(f"{label}.toml", dict(changes(tomllib.loads(code))) | replaced)
            first = list(case.checked.tables.strategies)[-1]
            alone = case.with_values(
                {
                    "strategies": {
                        first: case.to_dict().get("strategies", {}).get(first, {"kind": "none"})
                    }
                }
            )
            assert run(alone, samples=300).summary["strategies"]
    for quotation in re.findall(r"(?:^> .*\n)+", text_of(name), re.MULTILINE):
        assert " ".join(re.sub(r"(?m)^> ", "", quotation).split()) in printed
