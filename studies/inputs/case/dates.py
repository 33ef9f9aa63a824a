"""The dates of a strategy's works: where they are written, and the same works at other times."""

from collections.abc import Iterator
from typing import Any

from studies.inputs.case import keys
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.table import Path
from studies.inputs.case.tables.actions import StrategyTable
from studies.inputs.case.tables.works import CoatingTable


def times_of(strategy: StrategyTable) -> Iterator[tuple[Path, float]]:
    """Each date and interval, by its path within the strategy."""
    short: list[tuple[Path, StrategyTable | CoatingTable]] = [((), strategy)]
    short += [(("coating",), strategy.coating)] if strategy.coating else []
    for home, table in short:
        for number, time in enumerate(table.times or (), start=1):
            yield (*home, "times", str(number)), time.value
        if interval := table.interval:
            first = table.first.value if table.first else 0.0 if home else interval.value
            yield from (((*home, "first"), first), ((*home, "interval"), interval.value))
    for number, work in enumerate(strategy.works, start=1):
        yield ("works", str(number), "at"), work.at.value
        if work.every:
            yield ("works", str(number), "every"), work.every.value


def is_interval(path: Path) -> bool:
    """Whether that one of the times is the gap between repeats, and not a date."""
    return path[-1] in ("every", "interval")


def set_time(table: dict[str, Any], path: Path, time: float) -> None:
    """In a strategy as a case file has it, where a list of one time may be written bare."""
    if path[-2:-1] == ("times",) and not isinstance(keys.at(table, path[:-1]), list):
        path = path[:-1]
    keys.assign(table, keys.dotted(path), f"{time:.10g} yr")


def put_off(case: CheckedCase, name: str, years: float) -> dict[str, Any]:
    """A strategy as a case file has it, with every date so much later. Inspections stay."""
    table = keys.plain(case.document.get("strategies", {}).get(name, {"kind": "none"}))
    for path, time in times_of(case.tables.strategies[name]) if years else ():
        if not is_interval(path):
            set_time(table, path, time + years)
    return dict(table)
