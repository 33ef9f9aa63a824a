import html
import os
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from coverlife import load_case, run

TITLE = "<script>document.title='x'</script> {{ 7*7 }} 桥"
NAME = r"_<b>$\frac$ [/red]"
PROBE = """<meta charset="utf-8"><iframe src="report.html" width="900" onload="
const page = this.contentDocument;
document.body.textContent = [
  page.title, page.scripts.length, [...page.images].map(image => image.naturalWidth > 0),
  page.documentElement.scrollWidth <= 900, page.body.innerText].join('|');
"></iframe>"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    case = load_case("marine-slab", {"title": TITLE})
    strategies = case.to_dict()["strategies"]
    case = case.with_values(
        {"strategies": {NAME: strategies["corrective"], "b": strategies["planned"]}}
    )
    return run(case, samples=200).save(tmp_path_factory.mktemp("report"))


def test_the_page_needs_no_other_file(folder):
    page = (folder / "report.html").read_text(encoding="utf-8")
    assert set(re.findall(r'(?:src|href)="(.{5})', page)) == {"data:"}


@pytest.mark.parametrize("figure", ["chloride", "profiles", "probabilities"])
def test_a_name_stays_text_in_figures(folder, figure):
    assert NAME in [
        text.strip() for text in ElementTree.parse(folder / f"{figure}.svg").getroot().itertext()
    ]


def test_the_report_in_chromium(folder, tmp_path):
    browser = shutil.which("chromium") or shutil.which("chromium-browser")
    if not browser:
        pytest.skip("Chromium is not installed")
    (folder / "probe.html").write_text(PROBE)
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking "
    flags += "disable-component-update disable-sync allow-file-access-from-files dump-dom"
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags += " no-sandbox"
    command = [browser, *(f"--{flag}" for flag in flags.split()), f"--user-data-dir={tmp_path}"]
    page = subprocess.run(
        [*command, (folder / "probe.html").as_uri()], capture_output=True, timeout=120
    )
    body = html.unescape(page.stdout.decode().partition("<body>")[2])
    title, scripts, images, fits, text = body.split("|", 4)
    assert (title, scripts, images, fits) == (TITLE, "0", "true,true,true,true", "true")
    order = [NAME, "Chloride at the steel", "Profiles around", "Probability of corrosion"]
    order += [
        "Repair times and counts",
        "1 yr (default)",
        "Models used",
        "Langmuir: S",
        "Numerical error",
    ]
    assert sorted(order, key=text.index) == order
    assert "Freundlich:" not in text.partition("Models used")[2]
