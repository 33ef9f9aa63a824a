"""The cash flow, discounted by formulas from one cell that holds the rate."""

from collections.abc import Mapping
from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd
from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from repair.cost import present_value
from studies.inputs.case.inputs import Input
from studies.outputs.workbook.columns import Column
from studies.outputs.workbook.sheets import Book


def cash_flow_sheet(
    book: Book, table: pd.DataFrame, found: Mapping[str, Column], rate: Input
) -> Any:
    """`table` begins with the option, the year, the part, the cost and its present value."""
    option, year, part, paid, present, *others = found.values()
    years, costs = (np.array(column.values, dtype=float) for column in (year, paid))
    factors, sheet = (
        present_value(1.0, years, rate.value),
        book.table("cash_flow", [option, year, part, paid]),
    )
    side = 8 + len(others)
    rate_cell = xl_rowcol_to_cell(0, side + 1, row_abs=True, col_abs=True)

    def formula(row: int, column: int, text: str, value: float) -> None:
        sheet.write_formula(row, column, text, book.looks["decimal"], float(value))

    for place, heading in enumerate(("Discount factor", present.heading), start=4):
        book.column(sheet, place, Column(heading, [], False))
    for row, (factor, cost) in enumerate(zip(factors, costs, strict=True), start=1):
        formula(row, 4, f"=1/(1+{rate_cell})^B{row + 1}", factor)
        formula(row, 5, f"=D{row + 1}*E{row + 1}", factor * cost)
    for place, column in enumerate(others, start=6):
        heading = column.heading.replace("Cost total", "Cost for the area, not discounted")
        book.column(sheet, place, column._replace(heading=heading))

    sheet.set_column(side, side + 2, 24)
    book.write(sheet, 0, side, "Discount rate", "header")
    book.write(sheet, 0, side + 1, rate.value, "input")
    for place, text in enumerate((option.heading, present.heading, "In the report"), start=side):
        book.write(sheet, 2, place, text, "header")
    row, reported = 2, np.array(present.values, dtype=float)
    for row, (name, group) in enumerate(groupby(range(len(table)), option.values.__getitem__), 3):
        own = list(group)
        book.write(sheet, row, side, name)
        total = float(factors[own] @ costs[own])
        formula(row, side + 1, f"=SUM({xl_range(own[0] + 1, 5, own[-1] + 1, 5)})", total)
        book.write(sheet, row, side + 2, float(reported[own].sum()), "decimal")
    note = "Change the rate, and the sums follow. An option that pays nothing is not listed."
    if rate.distribution:
        note += " The report takes the rate's scatter and this sheet its mean, so the two differ."
    book.write(sheet, row + 2, side, note, "plain")
    return sheet
