"""The commands that read data from a site."""

from typing import Annotated, Any

from typer import Argument, Option

import coverlife
from coverlife.cli import options as o
from coverlife.cli.delivery import deliver, target
from studies.inputs.errors import InputError

File = Annotated[str, Argument(metavar="FILE", help="A table: CSV, TSV, xlsx, xls or ods.")]
Columns = Annotated[
    list[str] | None,
    o.text(
        "--column",
        "ROLE=HEADING",
        'Say which column is which: --column "depth=Tiefe". May be repeated.',
    ),
]
Sheet = Annotated[str | None, o.text("--sheet", "NAME", "Read this sheet only.")]
Cells = Annotated[
    str | None, o.text("--cells", "RANGE", "Take numbers from these cells only, like A2:C13.")
]
Decimal = Annotated[
    str | None, o.text("--decimal", "MARK", "point or comma, if the file leaves it open.")
]
Encoding = Annotated[str | None, o.text("--encoding", "NAME", "Its code page, such as cp1250.")]
Report = Annotated[
    list[str] | None,
    o.text(
        "--set", "report.KEY=VALUE", "A key of [report]: --set report.units=US. May be repeated."
    ),
]


def _report(settings: list[str] | None) -> dict[str, str]:
    found = dict(o.pair("--set", text, "report.units=US") for text in settings or ())
    for key in found:
        if not key.startswith("report."):
            raise InputError(
                "--set", f'"{key}" is not a key of [report], and no case is read here.'
            )
    return {key.removeprefix("report."): value.strip(' "') for key, value in found.items()}


def reading_options(columns: list[str] | None, **others: str | None) -> dict[str, Any]:
    named: dict[str, list[str]] = {}
    for role, heading in (o.pair("--column", text, "depth=Tiefe") for text in columns or ()):
        named.setdefault(role, []).append(heading)
    return {"columns": named, **others}


def fit(
    file: File,
    age: Annotated[
        str | None, o.text("--age", "TIME", "Time of exposure, if the file has no ages.")
    ] = None,
    initial: Annotated[
        str | None,
        o.text("--initial", "CHLORIDE", 'Chloride cast in, or "fit"; zero if not given.'),
    ] = None,
    skip: Annotated[
        int | None,
        Option("--skip", help="Leave out so many points, in place of those before the peak."),
    ] = None,
    unit: Annotated[
        str | None, o.text("--unit", "UNIT", "Of the chloride, if the file has none.")
    ] = None,
    depth_unit: Annotated[
        str | None, o.text("--depth-unit", "UNIT", "Of the depths, likewise.")
    ] = None,
    columns: Columns = None,
    sheet: Sheet = None,
    cells: Cells = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    out: o.Out = None,
    as_json: o.Json = False,
    no_report: o.NoReport = False,
    formats: o.Formats = None,
    settings: Report = None,
) -> None:
    """What do these cores say?"""
    reading = reading_options(columns, sheet=sheet, cells=cells, decimal=decimal, encoding=encoding)
    reading["report"] = _report(settings)
    deliver(
        lambda: coverlife.fit(
            file, age, initial=initial, skip=skip, unit=unit, depth_unit=depth_unit, **reading
        ),
        target("fit", file, out, as_json, no_report, formats),
    )


def cover(
    file: File,
    minimum: Annotated[
        str | None, o.text("--minimum", "LENGTH", "Give the share below this cover.")
    ] = None,
    age: Annotated[
        str | None, o.text("--age", "TIME", "Of the concrete, for its depths of carbonation.")
    ] = None,
    unit: Annotated[
        str | None, o.text("--unit", "UNIT", "Of the readings, if the file has none.")
    ] = None,
    columns: Columns = None,
    sheet: Sheet = None,
    cells: Cells = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    out: o.Out = None,
    as_json: o.Json = False,
    no_report: o.NoReport = False,
    formats: o.Formats = None,
    settings: Report = None,
) -> None:
    """What does this cover survey say?"""
    reading = reading_options(columns, sheet=sheet, cells=cells, decimal=decimal, encoding=encoding)
    reading["report"] = _report(settings)
    deliver(
        lambda: coverlife.cover(file, minimum=minimum, age=age, unit=unit, **reading),
        target("cover", file, out, as_json, no_report, formats),
    )
