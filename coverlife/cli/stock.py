"""The command that studies many assets."""

from pathlib import Path
from typing import Annotated

from typer import Option

import coverlife
from coverlife.cli import options as o
from coverlife.cli import site
from coverlife.cli.delivery import deliver, target


def portfolio(
    case: o.CaseFile,
    assets: Annotated[str, o.text("--assets", "FILE", "A table with a row for each asset.")],
    budget: Annotated[
        str | None,
        o.text(
            "--budget",
            "AMOUNT",
            'For the works of each year, like 400000 or 400k; or a list by year, "400k, 400k, 250k". '
            "No bound if not given.",
        ),
    ] = None,
    years: Annotated[
        int | None, Option("--years", help="Of the programme; as many as the list has, or 10.")
    ] = None,
    keep: Annotated[
        Path | None,
        o.text("--keep", "DIR", "Keep the solved options here, so that the next budget is quick."),
    ] = None,
    columns: site.Columns = None,
    sheet: site.Sheet = None,
    cells: site.Cells = None,
    decimal: site.Decimal = None,
    encoding: site.Encoding = None,
    out: o.Out = None,
    as_json: o.Json = False,
    settings: o.Set = None,
    samples: o.Samples = None,
    seed: o.Seed = None,
    mean: o.Mean = False,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
    no_report: o.NoReport = False,
    formats: o.Formats = None,
) -> None:
    """With this budget, which assets should be repaired, how and when?"""
    from studies.solving.checkpoints import discard

    loaded = coverlife.load_case(case, o.changes(settings, None, None))
    reading = site.reading_options(
        columns, sheet=sheet, cells=cells, decimal=decimal, encoding=encoding
    )
    to = target("portfolio", case, out, as_json, no_report, formats, jobs)
    deliver(
        lambda: coverlife.portfolio(
            loaded,
            assets,
            budget,
            years,
            checkpoints=keep or to.unfinished,
            samples=samples,
            seed=seed,
            mean=mean,
            jobs=jobs,
            scheduler=scheduler,
            progress=True,
            **reading,
        ),
        to,
    )
    if not (keep and keep.resolve() == to.unfinished):
        discard(to.unfinished)
