"""Build the wheel, install it outside the checkout, and run the page and every example from an empty folder.

Every dependency is at the lowest version that pyproject.toml allows; the tests have the newest.
An argument, such as a git URL, is installed in place of the wheel, with the newest.
"""

import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).parents[1]
STUDIES = {
    "wharf-panels": ["surface"],
    "coastal-inspection": ["reliability"],
    "harbour": ["portfolio", "--assets", "harbour.assets.csv", "--budget", "300k"],
}
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
PAGE = """
import runpy, sys
tools = runpy.run_path(sys.argv[1])
server = tools["Server"](sys.argv[2], "bridge-deck")
try:
    with tools["chromium"]() as browser:
        user = tools["User"](browser, server.address)
        user.type("member.cover", "55")
        user.step("Result")
        user.wait_for("full")
        assert user.download("Word", sys.argv[2]).stat().st_size > 10_000 and not user.slips
finally:
    server.kill()
"""
LOWEST = [needed.replace(">=", "==") for needed in PROJECT["dependencies"]]

with tempfile.TemporaryDirectory() as temporary:
    folder = Path(temporary)
    venv.create(folder / "venv", with_pip=True)
    scripts = folder / "venv" / ("Scripts" if sys.platform == "win32" else "bin")
    (empty := folder / "empty").mkdir()

    def call(program: str, *arguments: str | Path) -> str:
        print(program, *arguments, flush=True)
        return subprocess.check_output(
            [scripts / program, *arguments], cwd=empty, text=True, encoding="utf-8"
        )

    if not sys.argv[1:]:
        call("python", "-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", folder, ROOT)
    wanted = sys.argv[1:] or [*folder.glob("*.whl"), *LOWEST]
    call("python", "-m", "pip", "install", "--quiet", *wanted, "playwright")
    (folder / "page.py").write_text(PAGE)
    call("python", folder / "page.py", ROOT / "tests/coverlife/page/browser.py", empty)
    call("python", "-c", "import coverlife; coverlife.run('repair-depths')._repr_html_()")
    (empty / "sampling.py").write_text("raise SystemExit('this is not the package')")
    call("python", "-m", "coverlife", "run", "repair-depths", "--no-report")
    for line in call("coverlife", "example").splitlines():
        name = line.split()[0]
        call("coverlife", "example", name)
        call(
            "coverlife",
            *STUDIES.get(name, ["run"]),
            f"{name}.toml",
            "--out",
            name,
            "--format",
            "docx,xlsx",
        )
        for file in ("report.html", "report.docx", "results.xlsx"):
            assert (empty / name / file).stat().st_size > 10_000
