"""Redraws the manual's pictures, or those of the pages that are named. It needs Chromium.

A picture shows what the last command above it wrote: the report's first page, or the figure that the
link's title names. Those of page.md are taken from the page itself.
"""

import re
import runpy
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageChops

DOCS = Path(__file__).parent
PARTS = re.compile(
    r"^```(?P<kind>sh|toml) ?(?P<file>\S*)\n(?P<code>.*?)^```"
    r'|\]\((?P<to>pictures/\S+)(?: "(?P<figure>\S+)")?\)',
    re.MULTILINE | re.DOTALL,
)
ALONE = "<style>body > :not(#first-page) { display: none; }</style>"


def first_page(folder: Path) -> Path:
    page, shot = folder / "alone.html", folder / "alone.png"
    page.write_text((folder / "report.html").read_text("utf-8") + ALONE, "utf-8")
    flags = ["--headless", "--no-sandbox", "--hide-scrollbars", "--window-size=900,1800"]
    browser = shutil.which("chromium") or "chromium-browser"
    subprocess.run([browser, *flags, f"--screenshot={shot}", page], check=True, capture_output=True)
    return shot


def keep(source: Path, target: Path) -> None:
    image = Image.open(source).convert("RGB")
    bottom = ImageChops.invert(image).getbbox()[3]
    cropped = image.crop((0, 0, image.width, min(bottom + 24, image.height)))
    cropped.quantize(256).save(target, optimize=True)


def screens(folder: Path) -> None:
    tools = runpy.run_path(DOCS.parent / "tests/coverlife/page/browser.py")
    (job := folder / "job").mkdir()
    server, shot = tools["Server"](job, "bridge-deck"), folder / "shot.png"
    try:
        with tools["chromium"]() as browser:
            user = tools["User"](browser, server.address)

            def take(name: str, height: int) -> None:
                user.page.set_viewport_size({"width": 1366, "height": height})
                user.page.mouse.move(0, 0)
                user.page.wait_for_timeout(2000)
                user.page.screenshot(path=shot)
                keep(shot, DOCS / "pictures" / name)

            user.step("Result")
            user.wait_for("full")
            take("page.png", 900)
            user.step("Site data")
            card = user.drop(
                "cores", DOCS.parent / "studies/inputs/examples/existing-deck.cores.csv"
            )
            card.get_by_label("Age: years of exposure").fill("22")
            card.get_by_text("Use these in the case").wait_for()
            take("page-site-data.png", 890)
    finally:
        server.kill()


def redraw(page: Path, folder: Path) -> None:
    waiting: list[list[str]] = []
    for number, part in enumerate(PARTS.finditer(page.read_text("utf-8"))):
        if part["kind"] == "sh":
            waiting += [shlex.split(line) for line in part["code"].splitlines()]
        elif part["kind"] and part["file"].endswith(".toml"):
            (folder / part["file"]).write_text(part["code"], "utf-8")
        elif part["to"]:
            out = folder / str(number)
            examples = [words for words in waiting if words[1] == "example"]
            for words in (*examples, [*waiting[-1], "--out", str(out)]):
                subprocess.run(
                    [sys.executable, "-m", *words], cwd=folder, check=True, capture_output=True
                )
            keep(
                out / f"{part['figure']}.png" if part["figure"] else first_page(out),
                DOCS / part["to"],
            )
            waiting = []


if __name__ == "__main__":
    for page in map(Path, sys.argv[1:] or sorted(DOCS.glob("*.md"))):
        with tempfile.TemporaryDirectory() as temporary:
            if page.name == "page.md":
                screens(Path(temporary))
            else:
                redraw(page, Path(temporary))
