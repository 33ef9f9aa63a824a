"""Strategies that differ only in their times."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Protocol

from repair.scheduling import Rules
from studies.inputs.case import dates, keys
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.rules.strategies import KEYS_OF_KIND
from studies.inputs.case.table import Path
from studies.questions.plan.search import repair_table

Times = tuple[float, ...]


class Family(Protocol):
    def is_interval(self, place: int) -> bool:
        """Whether that one of the times is the gap between repeats, and not a date."""

    def table(self, times: Times) -> dict[str, Any] | None:
        """The strategy as a case file has it; None if the search's bounds forbid these times.

        A work whose date is the end of the service life is never done.
        """


@dataclass(frozen=True, eq=False)
class Rebuilds:
    """Any number of repairs of one depth and material. `price` stands in for one that is lacking."""

    material: str | None
    beyond_cover_mm: float
    price: Mapping[str, float | str]
    rules: Rules
    life: float

    def is_interval(self, place: int) -> bool:
        return False

    def table(self, times: Times) -> dict[str, Any] | None:
        if not (done := sorted(time for time in times if time < self.life)):
            return {"kind": "none"}
        gaps, rules = [b - a for a, b in pairwise([0.0, *done, self.life])], self.rules
        too_close = any(gap < rules.shortest - 1e-9 for gap in gaps[1:-1])
        if too_close or gaps[0] < rules.earliest - 1e-9 or max(gaps) > rules.longest + 1e-9:
            return None
        table = repair_table(self.material, self.beyond_cover_mm, done)
        if not self.price:
            return table
        shared = {key: value for key, value in table.items() if key not in ("kind", "times")}
        return {
            "works": [{"do": "rebuild", "at": at, **shared, **self.price} for at in table["times"]]
        }


class OwnWorks:
    """A strategy of the case. `start` holds its times as they are written."""

    def __init__(self, case: CheckedCase, name: str, rules: Rules) -> None:
        self._written, self._rules = case.document["strategies"][name], rules
        self._life, found = case.tables.life, dict(dates.times_of(case.tables.strategies[name]))
        self._paths = list(found)
        pairs = case.tables.sampling.correlations
        self._is_named = any(
            keys.split(key)[:2] == ("strategies", name) for one in pairs for key in one.between
        )
        self.start: Times = tuple(min(time, self._life) for time in found.values())

    def is_interval(self, place: int) -> bool:
        return dates.is_interval(self._paths[place])

    def table(self, times: Times) -> dict[str, Any] | None:
        table = keys.plain(self._written)
        for place, (path, time) in enumerate(zip(self._paths, times, strict=True)):
            if self.is_interval(place) and time != self.start[place]:
                if not self._rules.shortest <= time <= self._rules.longest:
                    return None
            elif time >= self._life and not self.is_interval(place):
                time += place  # a list of times has to rise
            dates.set_time(table, path, time)
        return dict(table)

    def without_idle(self, times: Times) -> dict[str, Any]:
        """The table, less the works that are never done; but a correlation names works by their number."""
        table = self.table(times)
        assert table
        if self._is_named:
            return table
        idle = [
            path
            for place, path in enumerate(self._paths)
            if times[place] >= self._life and not self.is_interval(place)
        ]
        for path in reversed(idle):
            _drop(table, path)
        return {key: value for key, value in table.items() if value != []} or {"kind": "none"}


def _drop(table: dict[str, Any], path: Path) -> None:
    """Take out the work whose date is at this path."""
    home = table["coating"] if path[0] == "coating" else table
    if path[0] == "works":
        del table["works"][int(path[1]) - 1]
    elif isinstance(times := home.get("times"), list) and len(times) > 1:
        for values in filter(None, map(home.get, ("depth", "beyond_cover", "times"))):
            if isinstance(values, list) and len(values) > 1:
                del values[int(path[-1]) - 1]
    elif home is not table:
        del table["coating"]
    else:
        for key in ("kind", *KEYS_OF_KIND["preventive"]):
            table.pop(key, None)
