"""What a strategy costs over the service life, for each m² of exposed surface."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil, inf
from typing import Literal, NamedTuple, get_args

import numpy as np

from fem.arrays import Array, Index, Mask, Value, each
from repair.problem import History, Problem
from repair.strategy import SAME_TIME, WHOLE, regular_times
from repair.works import Coat, Extract, Protect, Rebuild, Replace, Work

Part = Literal["initial", "works", "patching", "closure", "residual"]
PARTS: tuple[Part, ...] = get_args(Part)


class Payment(NamedTuple):
    """In each sample, undiscounted. Carbon is in kg CO₂e, and the concrete `removed` in m³."""

    part: Part
    time: Value
    money: Value
    carbon: Value = 0.0
    removed: Value = 0.0


@dataclass(frozen=True)
class Bill:
    """Only money is discounted."""

    cost: Array
    """The whole. This and the next two have one value for each sample."""
    volume: Array
    carbon: Array
    flow: Array
    """Summed over the samples, as [(money, its present value, carbon), part, year]. The years are
    those of `payment_years`."""


def present_value(amount: Value, time: Value, discount_rate: Value) -> Array:
    """Today's worth of `amount` paid after `time` years, at a real yearly rate."""
    return np.asarray(amount / (1 + discount_rate) ** time)


def annuity(years: Value, discount_rate: Value) -> Array:
    """Today's worth of one paid at the end of each of so many years."""
    rate = np.maximum(discount_rate, 1e-300)
    return np.asarray(-np.expm1(-years * np.log1p(rate)) / rate)


def payment_years(problem: Problem) -> Array:
    """Whole years, the end, and every time at which a payment is planned."""
    end = problem.member.service_life
    fees = (t for period in problem.clock.periods for t in regular_times(period.start, 1.0, end))
    return np.unique([*range(ceil(end)), end, *(time for time, _ in problem.planned), *fees])


def bill(problem: Problem, history: History) -> Bill:
    """A payment between two of the `payment_years` is shared between them, in such a way that both
    its sum and its present value are kept."""
    size, rate, years = problem.samples, problem.accounts.discount_rate, payment_years(problem)
    cost, volume, carbon = np.zeros((3, size))
    flow = np.zeros((3, len(PARTS), len(years)))
    for payment in payments(problem, history):
        volume += payment.removed
        if not (np.any(payment.money) or np.any(payment.carbon)):
            continue
        time = each(payment.time, size)
        cost += present_value(payment.money, time, rate)
        carbon += payment.carbon
        place = np.minimum(np.searchsorted(years, time, "right"), len(years) - 1) - 1
        since, gap = time - years[place], years[place + 1] - years[place]
        later = annuity(since, rate) / annuity(gap, rate)
        for index, share in ((place, 1 - later), (place + 1, later)):
            money = share * payment.money
            amounts = (money, present_value(money, years[index], rate), share * payment.carbon)
            for row, amount in zip(flow[:, PARTS.index(payment.part)], amounts, strict=True):
                row += np.bincount(index, amount, len(years))
    return Bill(cost, volume, carbon, flow)


def paid_by_year(problem: Problem, history: History, years: int) -> Array:
    """Undiscounted and summed over the samples, as [part, year]. Year 0 runs from time zero to one."""
    paid = np.zeros((len(PARTS), years))
    for payment in payments(problem, history):
        year = np.floor(each(payment.time, problem.samples) + SAME_TIME).astype(np.int64)
        money = each(payment.money, problem.samples)
        paid[PARTS.index(payment.part)] += np.bincount(year, money, years)[:years]
    return paid


def payments(problem: Problem, history: History) -> Iterator[Payment]:
    yield Payment("initial", 0.0, problem.accounts.initial)
    for stage, part in zip(problem.stages, history.stages, strict=True):
        yield from work_payments(stage, part.work_times, part.works)
        yield from _fees(stage)
    if problem.accounts.residual:
        last = history.stages[-1]  # a replacement removed all that came before
        yield from _credits(problem.stages[-1], last.work_times, last.works)


def work_payments(stage: Problem, times: Array, numbers: Index) -> Iterator[Payment]:
    """For these works, as [sample, event]. A sample that lacks one pays nothing for it."""
    for event in _events(stage, times, numbers):
        price, time = event.work.price, np.where(event.made, times[:, event.column], 0.0)
        carbon = event.area * price.carbon_per_area + event.cast * price.carbon_per_volume
        part: Part = "patching" if event.is_patch else "works"
        yield Payment(part, time, event.money, carbon, event.removed)
        if np.any(price.closure):
            yield Payment("closure", time, event.area * price.closure)


class _Event(NamedTuple):
    """One work in one column of the history. Its sizes are zero where it was not `made`."""

    column: int
    work: Work
    is_patch: bool
    made: Mask
    area: Array
    removed: Array
    cast: Array

    @property
    def money(self) -> Array:
        price = self.work.price
        return np.asarray(self.area * price.per_area + self.cast * price.per_volume)


def _events(stage: Problem, times: Array, numbers: Index) -> Iterator[_Event]:
    shape, works, surface = stage.member.shape, stage.works, np.zeros(len(times))
    for column, done in enumerate(numbers.T):
        for number in np.unique(done[done >= 0]).tolist():
            work, made = works[number], done == number
            sizes: tuple[Value, Value, Value] = (1.0, 0.0, 0.0)
            if isinstance(work, Replace):
                sizes = (1.0, work.removed, work.cast)
            elif isinstance(work, Rebuild):
                cut, old = work.cut, surface
                surface = old if cut.surface is None else np.where(made, cut.surface, old)
                sizes = (shape.share(cut), shape.volume(cut) - old, shape.volume(cut) - surface)
            area, removed, cast = (made * size for size in sizes)
            is_patch = stage.strategy.patch is not None and number == len(works) - 1
            yield _Event(column, work, is_patch, made, area, removed, cast)


def _fees(stage: Problem) -> Iterator[Payment]:
    for period in stage.strategy.clock.periods:
        last = min(float(np.max(period.end)), stage.member.service_life)
        for time in regular_times(period.start, 1.0, last):
            yield Payment(
                "works", time, np.where(time < period.end - SAME_TIME, period.per_year, 0.0)
            )


def _credits(stage: Problem, times: Array, numbers: Index) -> Iterator[Payment]:
    """For the unspent share of each work's life, unless a later work removed it."""
    end = stage.member.service_life
    events = [event for event in _events(stage, times, numbers) if not event.is_patch]
    for place, event in enumerate(events):
        if (life := event.work.life) is None:
            continue
        age = end - np.where(event.made, times[:, event.column], -inf)
        unspent = np.maximum(1 - age / life, 0)
        for later in events[place + 1 :] if unspent.any() else ():
            unspent = unspent * ~(later.made & _removes(stage, later.work, event.work))
        yield Payment("residual", end, -unspent * event.money)


def _removes(stage: Problem, later: Work, earlier: Work) -> Mask:
    """A coat or a protection gives way to the next. A cut takes a coat off, and all that lies
    within its depth."""
    if isinstance(earlier, Coat | Protect | Extract) and type(later) is type(earlier):
        return np.asarray(True)
    if not isinstance(later, Rebuild):
        return np.asarray(False)
    cut = later.cut
    whole = np.asarray(stage.member.shape.share(cut) > WHOLE)
    if not isinstance(earlier, Rebuild | Extract):
        return np.asarray(whole & isinstance(earlier, Coat))
    old = earlier.cut
    same_place = cut.faces == old.faces and all(
        np.array_equal(np.asarray(new), np.asarray(size))
        for new, size in ((cut.width, old.width), (cut.position, old.position))
    )
    return np.asarray((whole | same_place) & (cut.depth > old.depth - 1e-9))
