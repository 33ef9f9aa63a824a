import html
import re
from xml.etree import ElementTree

import pytest

from coverlife import cover, load_case, plan, reliability, run, sensitivity, sweep
from tests.helpers import normal, simple_case
from tests.studies.inputs.reading.known import CELSIUS, months
from tests.studies.outputs.forms import chromium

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


@pytest.mark.parametrize(
    "figure", ["overview", "member", "timeline", "chloride", "profiles", "probabilities"]
)
def test_a_name_stays_text_in_figures(folder, figure):
    assert NAME in [
        text.strip() for text in ElementTree.parse(folder / f"{figure}.svg").getroot().itertext()
    ]


def test_the_report_in_chromium(folder, tmp_path):
    (folder / "probe.html").write_text(PROBE)
    page = chromium(tmp_path, "--dump-dom", (folder / "probe.html").as_uri())
    body = html.unescape(page.partition("<body>")[2])
    title, scripts, images, fits, text = body.split("|", 4)
    assert (title, scripts, set(images.split(",")), fits) == (TITLE, "0", {"true"}, "true")
    order = [NAME, "Timeline of the works", "Profiles around", "Probability of corrosion"]
    order += [
        "Repair times and counts",
        "min_interval",
        "Models used",
        "Langmuir: S",
        "Numerical error",
    ]
    assert sorted(order, key=text.index) == order
    assert "Freundlich:" not in text.partition("Models used")[2]


def coloured(page):
    """The texts of a report's sheets, by what each was taken for."""
    found = {}
    for use, text in re.findall(r'<td class="(\w+)" title="[^"]*">(.*?)</td>', page):
        found.setdefault(use, []).append(text)
    return found


@pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")
def test_a_sheet_is_shown_as_it_was_read_and_its_text_stays_text(tmp_path):
    (file := tmp_path / "covers.csv").write_text(
        "Panel,Cover (mm),Diameter (mm),\n<b>A</b>,40,5,\nB,44,6,7\nB,48,9,\nMean,44,,\n"
    )
    assert coloured((cover(file).save(tmp_path / "out") / "report.html").read_text("utf-8")) == {
        "heading": ["Panel", "Cover (mm)", "Diameter (mm)"],
        "label": ["&lt;b&gt;A&lt;/b&gt;", "B", "B"],
        "value": ["40", "44", "48"],
        "passed": ["5", "6", "9"],
        "doubted": ["7"],
        "summary": ["Mean", "44"],
    }


@pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")
def test_every_study_of_a_case_shows_its_tables(tmp_path):
    (file := tmp_path / "weather.csv").write_text(months("Month,Temp (°C)", "{k},{t}"), "utf-8")
    case = simple_case(exposure__climate=str(file), member__cover=normal("40 mm", 0.1))
    for result in (
        run(case, samples=8),
        sweep(case, {"steel.threshold": "1 kg/m3,2 kg/m3"}),
        reliability(case),
        sensitivity(case, samples=64),
        plan(case, max_probability=0.5, samples=20),
    ):
        (view,) = (view for section in result.story.sections for view in section.sheets)
        assert [row.cells[1][0] for row in view.rows[1:]] == list(map(str, CELSIUS))
