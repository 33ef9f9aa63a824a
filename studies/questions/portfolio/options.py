"""An asset's options: each strategy, with its works put off by whole years."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import ceil, inf, sqrt
from typing import Annotated

import numpy as np
from numpy.typing import NDArray
from pydantic import PlainValidator

from fem.arrays import Array
from repair.accuracy import Accuracy, finest_of, for_samples
from repair.cost import PARTS, Part, paid_by_year, payment_years
from repair.history import share_a_start, simulate_together
from repair.problem import History, Problem
from sampling.driver import Driver, chunks
from sampling.estimates import Z_95, Chance
from studies.inputs.case import dates, timeline
from studies.inputs.case.checked import CheckedCase
from studies.solving.decision import Check, checks_of
from studies.solving.draws import Draws, variables
from studies.solving.evaluation import evaluate
from studies.solving.outcomes import PER_SAMPLE, Tally, chunk_size, tally_of
from studies.solving.problems import problems
from studies.solving.updating import drawn

Kept = Annotated[Array, PlainValidator(lambda values: np.array(values, dtype=float))]
Rows = Annotated[Array, PlainValidator(lambda rows: np.array(rows, dtype=float).reshape(-1, 4))]
"""Arrays that a checkpoint can hold."""
CHUNKS_AT_ONCE = 4
"""Cores share out the assets and not their samples, so larger batches only save overhead."""
IN_YEARS: tuple[Part, ...] = ("works", "patching", "closure")


@dataclass(frozen=True)
class Option:
    """Money is for the asset's whole area."""

    strategy: str
    delay: int
    dates: list[float]
    """Of its planned works."""
    life: float
    cost: float
    cost_error: float
    """Half the width of its 95 % bounds."""
    paid: Kept
    """Undiscounted, as [part, year]: those of `IN_YEARS`, in the programme's years."""
    flow: Rows
    """Each payment over the service life, as a row of its part's number, time, amount and present value."""
    damaged: Kept
    """The share that has needed a patch by each whole year, and by the end; empty if it is not counted."""
    at_risk: Kept
    """That in which the concrete lets the steel rust, at the same times."""
    peak_risk: float
    checks: list[Check]

    @property
    def passes(self) -> bool:
        return all(check.passes for check in self.checks)

    @property
    def start(self) -> float | None:
        return min(self.dates, default=None)

    @property
    def times(self) -> Array:
        return _whole_years(self.life)

    @property
    def works(self) -> Array:
        return np.asarray(self.paid[0])

    def part(self, name: Part) -> float:
        """Its present value."""
        return float(self.flow[self.flow[:, 0] == PARTS.index(name), 3].sum())

    @property
    def later_works(self) -> float:
        """What they cost after the programme's years, undiscounted."""
        every = float(self.flow[self.flow[:, 0] == PARTS.index("works"), 2].sum())
        return round(every - float(self.works.sum()), 3)


@dataclass(frozen=True)
class Options:
    """Of one strategy, by their delay. With works, the last is for the cost of waiting only: it is put
    off by as many years as the programme has."""

    delayed: list[Option]
    error: float
    """The solver's, as a share of the surface chloride."""


def _whole_years(life: float) -> Array:
    return np.asarray(np.r_[np.arange(ceil(life)), life])


def is_sampled(case: CheckedCase, mean: bool) -> bool:
    return not mean and any(variables(one.tables) for one in case.variants())


def options_of(case: CheckedCase, name: str, years: int, mean: bool) -> Options:
    """All have the draws that `run` gives the strategy."""
    variant = case.variant(name)
    delays = range(years + 1 if timeline.steps(variant.tables, name) else 1)
    later = [variant.redated(name, dates.put_off(variant, name, delay)) for delay in delays]
    solved = (
        _sampled(variant, later, name, years)
        if is_sampled(case, mean)
        else _at_mean(later, name, years)
    )
    found, errors = [], []
    for delay, (sums, accuracy) in enumerate(solved):
        found.append(sums.option(later[delay], name, delay))
        errors.append(accuracy.chloride_error)
    return Options(found, max(errors))


class _Sums:
    """Of one option over its samples, a chunk at a time. `worth` is how many independent ones they are."""

    def __init__(self, problem: Problem, years: int, worth: float | None) -> None:
        self.problem, self.years, self.worth = problem, years, worth
        self.times = _whole_years(problem.member.service_life)
        self._totals: dict[str, Array] = {}

    def add(self, chunk: Problem, history: History, tally: Tally) -> None:
        kept: NDArray[np.void] = tally.per_sample
        ends = np.r_[self.times[:-1], np.finfo(np.float32).max].astype(kept["damage"].dtype)
        found = {
            "flow": tally.sums["flow"][:2],
            "risk": tally.sums["initiation"][0],
            "paid": paid_by_year(chunk, history, self.years),
            "damaged": np.sort(kept["damage"]).searchsorted(ends, "right"),
            "cost": np.array([kept["cost"].sum(), (kept["cost"] ** 2).sum()]),
        }
        self._totals = {
            name: self._totals.get(name, 0.0) + values for name, values in found.items()
        }

    def option(self, case: CheckedCase, name: str, delay: int) -> Option:
        problem, tables = self.problem, case.tables
        assert tables.member.area
        area = tables.member.area.value
        mean = {key: values / problem.samples for key, values in self._totals.items()}
        (money, present), (cost, square) = area * mean["flow"], mean["cost"].tolist()
        parts, places = np.nonzero(money)
        peak, damaged = float(mean["risk"][1:].max()), float(mean["damaged"][-1])
        spread = sqrt(max(square - cost**2, 0.0) / (self.worth or inf))
        return Option(
            strategy=name,
            delay=delay,
            dates=sorted({time for time, _ in problem.planned}),
            life=problem.member.service_life,
            cost=area * cost,
            cost_error=area * Z_95 * spread,
            paid=area * mean["paid"][[PARTS.index(part) for part in IN_YEARS]],
            flow=np.column_stack(
                [
                    parts,
                    payment_years(problem)[places],
                    money[parts, places],
                    present[parts, places],
                ]
            ),
            damaged=mean["damaged"] if tables.corrosion else np.empty(0),
            at_risk=np.interp(self.times, problem.times, mean["risk"]),
            peak_risk=peak,
            checks=checks_of(
                tables, self._chance(damaged) if tables.corrosion else None, self._chance(peak)
            ),
        )

    def _chance(self, share: float) -> Chance:
        return Chance.of(share, self.worth) if self.worth else Chance(share, share, share)


def _at_mean(
    later: Sequence[CheckedCase], name: str, years: int
) -> Iterator[tuple[_Sums, Accuracy]]:
    """One sample gains nothing by sharing its early years."""
    for case in later:
        one = evaluate(case, True, Driver(1), "", [name])[name]
        sums = _Sums(one.problem, years, None)
        sums.add(one.problem, one.history, one.at_mean)
        yield sums, one.accuracy


def _sampled(
    whole: CheckedCase, later: Sequence[CheckedCase], name: str, years: int
) -> Iterator[tuple[_Sums, Accuracy]]:
    draws = drawn(whole, Driver(1))[0]
    values = {variable.path: draws(variable.given) for variable in variables(whole.tables)}

    def posed(case: CheckedCase) -> Problem:
        own: Draws = replace(
            draws, values={v.given: values[v.path] for v in variables(case.tables)}
        )
        return problems(case, own, [name])[name]

    for group in _sharing(list(map(posed, later))):
        ends = [group[0], *group[1:][-1:]]
        pilots = [for_samples(one, whole.tables.solver.accuracy.value) for one in ends]
        accuracy = finest_of(pilots)
        sums = [_Sums(problem, years, draws.effective or draws.samples) for problem in group]
        for part in chunks(draws.samples, CHUNKS_AT_ONCE * chunk_size(group[0])):
            parts = [problem.only(part) for problem in group]
            histories = simulate_together(parts, accuracy.resolution)
            for own, chunk, history in zip(sums, parts, histories, strict=True):
                own.add(chunk, history, tally_of(chunk, history, PER_SAMPLE))
        yield from ((own, accuracy) for own in sums)


def _sharing(posed: list[Problem]) -> list[list[Problem]]:
    """A work that is put off past the end of the service life may change the mesh."""
    groups = [posed[:1]]
    for problem in posed[1:]:
        if share_a_start(groups[-1][0], problem):
            groups[-1].append(problem)
        else:
            groups.append([problem])
    return groups
