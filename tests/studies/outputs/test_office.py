"""Word and Excel: the same story as the page, with users' text as text."""

import html
import re
from pathlib import Path

import docx
import openpyxl
import pytest

from coverlife import InputError, load_case, run, surface
from tests.helpers import deck, lognormal
from tests.studies.outputs import forms

pytestmark = pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")

NAMES = ["=1+1", "007", "http://a.example/*?", "<r><t>x</t></r>", "{=SUM(A1)} 桥", "A/B:[c]" * 6]
AUTHOR = '</style>"; } <w:p/> & \x00' + "x" * 300


def case(**changes):
    written = deck().to_dict()["strategies"]
    strategies = dict(zip(NAMES, written.values(), strict=True))
    return deck(
        strategies=strategies, title="=HYPERLINK(1) </style>", report__author=AUTHOR, **changes
    )


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return run(case(), samples=300).save(tmp_path_factory.mktemp("office"), formats="docx,xlsx")


def plain(text):
    return " ".join(re.sub(r"[\x00-\x1f]", " ", html.unescape(text)).split())


def test_word_has_the_headings_tables_captions_and_figures_of_the_page(folder):
    page, document = (
        (folder / "report.html").read_text("utf-8"),
        docx.Document(folder / "report.docx"),
    )

    def styled(*names):
        return [plain(one.text) for one in document.paragraphs if one.style.name in names]

    def tagged(tags):
        return [
            plain(text) for text in re.findall(rf"<(?:{tags})(?: [^>]*)?>(.*?)</", page, re.DOTALL)
        ]

    assert styled("Title", "Heading 1", "Heading 2") == tagged("h1|h2|h3")
    assert styled("Caption") == tagged("caption|figcaption")
    cells = [
        plain(cell.text) for table in document.tables for row in table.rows for cell in row.cells
    ]
    assert cells == tagged("th|td")
    assert set(map(plain, NAMES)) < set(cells)
    assert len(document.inline_shapes) == page.count("<img ")
    fields = document.element.body.xpath(".//w:instrText/text()")
    assert {field.split()[1] for field in fields} == {"Table", "Figure"}
    assert len(fields) == len(styled("Caption"))
    assert document.sections[0].footer._element.xpath(".//w:instrText/text()") == [
        "PAGE",
        "NUMPAGES",
    ]
    assert document.sections[0].page_width.inches == 8.5
    assert page.count("</style>") == 1


def test_excel_has_a_sheet_for_each_table_with_numbers_as_numbers(folder):
    found, page = forms.sheets(folder), (folder / "report.html").read_text("utf-8")
    assert sum(name[0].isdigit() for name in found) == page.count("<caption>")
    assert {"comparison", "curves", "cash_flow", "profiles"} < set(found)
    for heading in ("Whole cost (USD/ft²)", "For the area (USD)", "Damaged"):
        assert all(isinstance(v, int | float) for v in forms.column(found["1 Ranking"], heading))
    assert 0 < max(forms.column(found["1 Ranking"], "Damaged")) < 1
    assert list(map(plain, forms.column(found["comparison"], "Strategy"))) == list(
        map(plain, NAMES)
    )


def test_the_only_formulas_are_those_of_the_cash_flow(folder):
    for sheet in openpyxl.load_workbook(folder / "results.xlsx"):
        cells = [cell for row in sheet for cell in row]
        assert not any(cell.hyperlink for cell in cells)
        for formula in (cell.value for cell in cells if cell.data_type == "f"):
            assert sheet.title == "cash_flow"
            assert re.fullmatch(r"=(1/\(1\+\$.\$1\)\^B\d+|D\d+\*E\d+|SUM\(F\d+:F\d+\))", formula)


def calculated(sheet, address):
    """As a spreadsheet would."""
    cell = sheet[address.replace("$", "")]
    if cell.data_type != "f":
        return cell.value
    if span := re.fullmatch(r"=SUM\((.*)\)", cell.value):
        return sum(calculated(sheet, one.coordinate) for (one,) in sheet[span[1]])
    text = re.sub(r"\$?[A-Z]\$?\d+", lambda ref: f"({calculated(sheet, ref[0])!r})", cell.value[1:])
    return eval(text.replace("^", "**"))


def totals(folder, rate=None):
    sheet = openpyxl.load_workbook(folder / "results.xlsx")["cash_flow"]
    (label,) = (cell for cell in sheet[1] if cell.value == "Discount rate")
    if rate is not None:
        label.offset(0, 1).value = rate
    sums = (cell for (cell,) in sheet.iter_rows(min_col=label.column + 1, max_col=label.column + 1))
    return [calculated(sheet, cell.coordinate) for cell in sums if cell.data_type == "f"]


@pytest.mark.parametrize("rate", [0.03, 0.0, 0.07])
def test_another_rate_in_the_sheet_gives_what_a_run_at_that_rate_gives(folder, rate):
    costs = run(case(costs__discount_rate=rate), samples=300).comparison["cost_per_m2_mean"]
    assert totals(folder, rate) == pytest.approx(
        0.3048**2 * costs, rel=1e-9 if rate == 0.03 else 3e-4
    )


def test_a_rate_that_scatters_is_noted(tmp_path):
    run(deck(costs__discount_rate=lognormal(0.03, 0.5)), samples=50).save(tmp_path, False, "xlsx")
    assert "so the two differ" in str(forms.sheets(tmp_path)["cash_flow"])


def test_the_fees_of_a_surface_are_discounted_by_formulas_too(tmp_path):
    result = surface("wharf-panels", samples=10)
    fees = [one["cost"] for one in result.summary["options"].values()]
    assert totals(result.save(tmp_path, False, "xlsx")) == pytest.approx(fees)


def test_the_command_adds_the_files_and_keeps_one_that_was_edited(coverlife):
    arguments = ("run", "patch-repair", "--set", "strategies.patch=", "--out", "out", "--no-report")
    assert coverlife(*arguments, "--format", "docx", "--format", "XLSX").status == 0
    assert {file.name for file in Path("out").glob("re[ps][ou]*")} == {
        "report.docx",
        "results.xlsx",
    }
    Path("out/report.docx").write_bytes(b"an afternoon's work")
    refused = coverlife(*arguments, "--format", "docx")
    assert (refused.status, refused.out) == (2, "")
    assert "report.docx" in refused.err
    assert coverlife(*arguments).status == 0
    assert Path("out/report.docx").read_bytes() == b"an afternoon's work"
    assert not Path("out/results.xlsx").exists()


@pytest.mark.parametrize(("name", "remedy"), [("pdf", "Print report.html"), ("doc", '"docx"')])
def test_another_format_is_refused_with_a_remedy(name, remedy, marine_slab, tmp_path):
    with pytest.raises(InputError, match=remedy):
        marine_slab.save(tmp_path / "out", formats=[name])
    assert not (tmp_path / "out").exists()


def test_a_grade_s_name_is_not_read_as_a_key_or_a_unit(tmp_path):
    grades = {"1.0": {}, 'wide "2.5"_mm': {"0 mm": 0.1}}
    changes = {"surface.grades": grades, "surface.inspection": None, "surface.maintenance": None}
    result = surface(load_case("wharf-panels", changes | {"report.units": "US"}), samples=4)
    rows = forms.sheets(result.save(tmp_path, False, "xlsx"))["surface"]
    shares = [forms.column(rows, f"Grade {name}") for name in grades]
    assert [a + b for a, b in zip(*shares, strict=True)] == pytest.approx([1] * (len(rows) - 1))
