"""The `portfolio` study."""

import os
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path, PureWindowsPath

import pandas as pd

from studies.inputs import options
from studies.inputs.assets import Asset, read_assets
from studies.inputs.case.case import CaseLike
from studies.inputs.errors import InputError
from studies.inputs.reading.opening import Columns, opened
from studies.inputs.reading.source import Decimal, Source
from studies.outputs.result import Figures, Result
from studies.questions.portfolio import amounts, cautions, demands
from studies.questions.portfolio.answer import Answer, find
from studies.questions.portfolio.stock import Stock
from studies.questions.portfolio.story import story
from studies.questions.portfolio.summary import summary, tables
from studies.solving.workers import driver_for


def portfolio(
    case: CaseLike,
    assets: str | os.PathLike[str] | pd.DataFrame,
    budget: amounts.Budget = None,
    years: int | None = None,
    *,
    columns: Columns | None = None,
    sheet: str | None = None,
    cells: str | None = None,
    decimal: Decimal | None = None,
    encoding: str | None = None,
    checkpoints: str | os.PathLike[str] | None = None,
    samples: int | None = None,
    seed: int | None = None,
    mean: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> Result:
    """With this budget, which assets should be repaired, how and when?

    Each row of `assets`, a file or a data frame, is the case with some keys set. `budget` is one amount
    for every year, a list by year, or None for no bound. `years` is 10 if no list says otherwise.
    Solved options are kept in the folder `checkpoints`, from which an interrupted study resumes, and
    one with another budget starts. The file's options are those of `cover`, and the rest those of `run`.
    """
    given = options.prepared(case, samples, seed)
    main = given.checked
    if not main.tables.costs:
        raise InputError(main.source, [demands.UNPRICED])
    by_year = amounts.by_year(budget, years, main.tables.costs.currency)
    source = opened(assets, sheet, decimal, encoding, columns, cells)
    needs = partial(demands.faults, main.tables.costs.currency, len(by_year), mean)
    listed = read_assets(source, main, options.sampling(samples, seed), needs)
    folder = None if checkpoints is None else Path(checkpoints)
    with driver_for(jobs, progress, scheduler) as driver:
        stock = Stock(listed, len(by_year), mean, source.name, folder, driver)
        answer = find(main, source, stock, by_year)
    found = summary(answer, list(cautions.warnings(answer)))
    files = dict(_copies(source, listed))
    return Result(given, found, tables(answer, found), story(answer), partial(_draw, answer), files)


def _copies(source: Source, assets: Sequence[Asset]) -> Iterator[tuple[str, Callable[[], bytes]]]:
    """Of the table, and of each case file that it names."""
    yield f"assets{Path(source.name).suffix}", partial(bytes, source.data)
    own = {asset.file: asset.base for asset in assets if asset.file}
    for number, (file, case) in enumerate(own.items(), start=1):
        for name, data in case.stored(f"{number}-{PureWindowsPath(file).stem}-").items():
            yield name, partial(bytes, data)


def _draw(answer: Answer) -> Figures:
    from studies.questions.portfolio import figures

    return figures.draw(answer)
