"""A fleet's sums as shares, grades and fees."""

from dataclasses import dataclass

import numpy as np

from fem.arrays import Array
from repair.cost import present_value
from studies.questions.surface.simulation import LOSS_BINS, Fleet, Sums, width_of
from studies.questions.surface.weights import Weights, weights_of

CORRODING, SOUND = -350.0, -200.0
"""Half-cell potentials in mV beyond which corrosion is likely, and unlikely."""


@dataclass(frozen=True)
class Extent:
    """The share of a member's bars in some state: its mean, its sd, and the chance of any."""

    share: Array
    sd: Array
    chance: Array


@dataclass(frozen=True)
class Curves:
    """Over the members, at each of `times`. `past` is by crack width; the grades are by name."""

    times: Array
    corroded: Extent
    cracked: Extent
    past: dict[float, Array]
    grades: dict[str, Array]
    maintenance_grades: dict[str, Array]

    def row(self, time: float) -> int:
        return list(self.times).index(time)


@dataclass(frozen=True)
class Loss:
    """Of the worst cell in a member: the mean area, and percentiles of the share of the bar."""

    mean_mm2: float
    share_p50: float
    share_p95: float


@dataclass(frozen=True)
class HalfCell:
    """The shares of the readings in each class."""

    readings: int
    corroding: float
    uncertain: float
    sound: float


@dataclass(frozen=True)
class Inspection:
    time: float
    grades: dict[str, float] | None
    half_cell: HalfCell | None
    predicted: Curves
    """By the inputs alone: with no weights, and no maintenance."""


@dataclass(frozen=True)
class Option:
    cost: float
    valued_at: float
    times: list[float]
    restored: Array
    """Members, as [round, maintenance grade]."""
    paid: Array
    present: Array
    """Their fees in the same shape; and those discounted to `valued_at`."""
    by_member: Array
    """The cost if every member fared as each simulated one does."""
    curves: Curves


@dataclass(frozen=True)
class Answer:
    fleet: Fleet
    curves: Curves
    """Without maintenance."""
    losses: dict[float, Loss]
    """By report time."""
    inspection: Inspection | None
    options: dict[str, Option]
    maps: list[Array]
    weights: Weights
    followed: Weights

    @property
    def is_updated(self) -> bool:
        return self.fleet.updated_at is not None

    @property
    def widths(self) -> list[float]:
        """The crack widths that the case asks about."""
        asked = (width_of(given.written) for given in self.fleet.surface.widths)
        return [width for width in dict.fromkeys(asked) if width]


def answer_of(fleet: Fleet, sums: Sums) -> Answer:
    every, followed = weights_of(fleet, sums)
    return Answer(
        fleet,
        curves=_curves(fleet, sums, None, every),
        losses={time: _loss(sums, time, every) for time in fleet.report_at},
        inspection=_inspection(fleet, sums, every),
        options=_options(fleet, sums, followed),
        maps=sums.maps,
        weights=every,
        followed=followed,
    )


def _curves(fleet: Fleet, sums: Sums, option: str | None, weights: Weights) -> Curves:
    surface = fleet.surface
    shares, squares, some, grades, care = (
        weights.mean(sums.totals[option, k]) for k in ("shares", "squares", "any", "grades", "care")
    )
    sd = np.sqrt(np.maximum(squares - shares**2, 0))
    return Curves(
        fleet.survey.times,
        corroded=Extent(shares[0], sd[0], some[0]),
        cracked=Extent(shares[1], sd[1], some[1]),
        past=dict(zip(fleet.survey.widths[1:], shares[2:], strict=True)),
        grades=dict(zip(surface.grades, grades, strict=True)),
        maintenance_grades=dict(zip(surface.maintenance_grades, care, strict=True))
        if surface.maintenance
        else {},
    )


def _loss(sums: Sums, time: float, weights: Weights) -> Loss:
    below = weights.mean(np.cumsum(sums.totals[time, "losses"], axis=1))
    middle, high = (float(below.searchsorted(p) + 0.5) / LOSS_BINS for p in (0.5, 0.95))
    return Loss(float(weights.mean(1e6 * sums.totals[time, "loss"])), middle, high)


def _inspection(fleet: Fleet, sums: Sums, weights: Weights) -> Inspection | None:
    if not (given := fleet.surface.inspection):
        return None
    total, potentials = sum(given.grades.values()), fleet.case.site.potentials
    return Inspection(
        round(given.time.value, 9),
        {name: given.grades.get(name, 0) / total for name in fleet.surface.grades}
        if total
        else None,
        None if potentials is None else _classed(potentials),
        _curves(fleet, sums, None, weights.even()),
    )


def _classed(potentials: Array) -> HalfCell:
    return HalfCell(
        len(potentials),
        corroding=float(np.mean(potentials < CORRODING)),
        uncertain=float(np.mean((potentials >= CORRODING) & (potentials <= SOUND))),
        sound=float(np.mean(potentials > SOUND)),
    )


def fee(counts: Array, fees: Array, years: Array, discount_rate: float) -> float:
    """For members restored [round, grade], so many years after the first round of any option."""
    return float(present_value(counts @ fees, years, discount_rate).sum())


def _options(fleet: Fleet, sums: Sums, weights: Weights) -> dict[str, Option]:
    surface, costs, found = fleet.surface, fleet.case.tables.costs, {}
    works = surface.maintenance.restorations if surface.maintenance else {}
    fees = np.array([works[g].fee.value if g in works else 0.0 for g in surface.maintenance_grades])
    today = min((time for rounds in fleet.options.values() for time, _ in rounds), default=0.0)
    rate = costs.discount_rate.value if costs else 0.0
    for name, rounds in fleet.options.items():
        restored, times = np.concatenate(sums.restored[name]), [time for time, _ in rounds]
        counts, since = (
            surface.members * np.tensordot(weights.each, restored, 1) / fleet.followed,
            np.array(times) - today,
        )
        worth = present_value(fees, since[:, None], rate)
        found[name] = Option(
            cost=fee(counts, fees, since, rate),
            valued_at=today,
            times=times,
            restored=counts,
            paid=counts * fees,
            present=counts * worth,
            by_member=surface.members * (restored * worth).sum(axis=(1, 2)),
            curves=_curves(fleet, sums, name, weights),
        )
    return found
