"""What a workbook holds besides its values: formats, errors, and cells far from the table."""

import io
import tracemalloc

import openpyxl
import pytest
import python_calamine
import xlwt

from coverlife import InputError
from studies.inputs.reading.files.loading import sheets
from studies.inputs.reading.survey import read_survey
from tests.studies.inputs.reading.saving import ods_of, source, xlsx

COLUMN = [["Cover (mm)"], [42], [45], [39]]


def edited(change):
    book = openpyxl.load_workbook(io.BytesIO(xlsx({"Data": COLUMN})))
    change(book)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def old_excel(cells):
    sheet = (book := xlwt.Workbook()).add_sheet("Data")
    cells(sheet)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


@pytest.mark.parametrize(
    ("form", "shown"),
    [("0%", 4200), ("0.000 %;[Red]0%", 4200), ('0.0"%"', 42), (r"0.0\%", 42), ("0.0", 42)],
)
def test_only_the_cells_formatted_as_percentages_are_scaled(form, shown):
    data = edited(lambda book: setattr(book["Data"]["A2"], "number_format", form))
    assert [row[0] for row in sheets(source(data))[0].rows[1:]] == [shown, 45, 39]


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (xlsx({"Data": [*COLUMN, ["#DIV/0!"]]}), 'row 5, .*"#DIV/0!" is not a number'),
        (xlsx({"Data": [*COLUMN, ["=A2+1"]]}), "row 5, .* a formula with no result"),
        (
            old_excel(
                lambda s: (
                    s.write(0, 0, "Cover (mm)"),
                    s.write(1, 0, 42),
                    s.row(2).set_cell_error(0, 7),
                )
            ),
            "#DIV/0!",
        ),
    ],
    ids=["error", "formula", "xls"],
)
def test_an_error_is_no_gap(data, said):
    with pytest.raises(InputError, match=said):
        read_survey(source(data))


FAR = (
    '<table:table table:name="Data"><table:table-row table:number-rows-repeated="5000">'
    '<table:table-cell table:number-columns-repeated="16384" office:value-type="float" office:value="1"/>'
    "</table:table-row></table:table>"
)


@pytest.mark.parametrize(
    ("make", "said"),
    [
        (
            lambda: edited(lambda book: book["Data"].cell(5000, 16384, "x")),
            "row 5,000 and column XFD",
        ),
        (lambda: ods_of(FAR), "row 5,000 and column XFD"),
        (lambda: old_excel(lambda sheet: sheet.write(65535, 255, "x")), "row 65,536 and column IV"),
        (lambda: "1,2\n" * 5000 + "," * 16383 + "3", "row 5,001 and column XFD"),
    ],
    ids=["xlsx", "ods", "xls", "text"],
)
def test_size_is_checked_before_a_sheet_is_laid_out(make, said, monkeypatch):
    loaded, real = [], python_calamine.CalamineWorkbook

    class Watched:
        """calamine's memory is not Python's, so it is watched for being asked at all."""

        def __init__(self, file):
            self.sheets_metadata = real.from_filelike(file).sheets_metadata
            loaded.extend(["ods"] * (b"content.xml" in file.getvalue()))

        from_filelike, get_sheet_by_name = classmethod(lambda cls, file: cls(file)), loaded.append

    monkeypatch.setattr(python_calamine, "CalamineWorkbook", Watched)
    file = source(make())
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=said):
            read_survey(file)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert not loaded
    assert peak < 8 * 5_000_000  # less than a pointer for each cell of the largest sheet allowed


def test_formats_far_from_the_table_and_large_sheets_not_asked_for_do_no_harm():
    def change(book):
        book["Data"].cell(5000, 16384).number_format = "0%"
        book.create_sheet("Other").cell(5000, 16384, "x")

    assert read_survey(source(edited(change), sheet="data")).batches[""] == pytest.approx(
        [0.042, 0.045, 0.039]
    )
