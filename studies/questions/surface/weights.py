"""Weights on the simulated members, with which their grades at the inspection are those counted."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import sqrt

import numpy as np

from fem.arrays import Array, Index
from sampling.estimates import Z_95
from studies.inputs.errors import Fault, InputError
from studies.outputs.words import joined, plural
from studies.questions.surface.simulation import Fleet, Sums

FEW = 30
"""A grade that rests on fewer simulated members is warned of."""


@dataclass(frozen=True)
class Weights:
    """Of some members, by the groups of `Sums`. `shares` are those that the groups are to have."""

    groups: Index
    shares: Array

    @property
    def counts(self) -> Index:
        return np.bincount(self.groups, minlength=len(self.shares))

    @property
    def of_group(self) -> Array:
        """For one member of each; they are one on average."""
        return np.asarray(self.shares * len(self.groups) / np.maximum(self.counts, 1))

    @property
    def each(self) -> Array:
        return self.of_group[self.groups]

    @property
    def effective(self) -> float:
        """How many members of equal weight these are worth, by Kish's rule."""
        return len(self.groups) ** 2 / float(np.sum(self.each**2))

    def even(self) -> "Weights":
        """Every member counts alike."""
        return Weights(self.groups, self.counts / len(self.groups))

    def mean(self, totals: Array) -> Array:
        """From the sums over each group."""
        return np.asarray(np.tensordot(self.of_group, totals, 1) / len(self.groups))

    def bounds(self, values: Array) -> tuple[float, float]:
        """The 95 % bounds on the mean of one value for each member."""
        mean = float(np.average(values, weights=self.each))
        half = Z_95 * sqrt(np.average((values - mean) ** 2, weights=self.each) / self.effective)
        return mean - half, mean + half


def weights_of(fleet: Fleet, sums: Sums) -> tuple[Weights, Weights]:
    """Of all the members, and of those that are followed through the options."""
    groups, shares, seen = np.concatenate(sums.groups), np.ones(1), fleet.surface.inspection
    if seen and seen.update:
        counted = np.array([seen.grades.get(name, 0.0) for name in fleet.surface.grades])
        shares = counted / counted.sum()
    every, followed = Weights(groups, shares), Weights(groups[: fleet.followed], shares)
    for grades, among, remedy in _scarce(fleet, every, followed, 1):
        cause = f"grade {joined(list(grades))} was counted, but none of the {among} has it then"
        raise InputError(
            fleet.case.source,
            [Fault("surface.inspection.update", f"{cause}, so no weight can give it. {remedy}")],
        )
    return every, followed


def warnings(fleet: Fleet, every: Weights, followed: Weights) -> Iterator[str]:
    seen, members = fleet.surface.inspection, fleet.surface.members
    counted = sum(seen.grades.values()) if seen and seen.update else members
    if fleet.surface.given("members") and abs(counted - members) > 0.5:
        yield (
            f"The inspection's count of {counted:,g} disagrees with the {plural(members, 'member')}, and "
            "its shares are taken as exact for them all. Check that every grade is listed, the sound "
            "ones too, and that those counted were picked at random."
        )
    for grades, among, remedy in _scarce(fleet, every, followed, FEW):
        told = [f"grade {name} rests on only {count}" for name, count in grades.items()]
        yield f"Of the {among}, {joined(told)}, so what follows from the inspection is rough. {remedy}"


def _scarce(
    fleet: Fleet, every: Weights, followed: Weights, fewest: int
) -> Iterator[tuple[dict[str, int], str, str]]:
    """The grades that were counted and have fewer members than that; among which; and the remedy."""
    if fleet.updated_at is None:
        return
    sets = [(every, "simulated", "sampling.samples")]
    if fleet.followed == len(every.groups):
        sets = [(every, "simulated", "sampling.samples and surface.maintenance.samples")]
    elif fleet.followed:
        sets.append((followed, "followed through the options", "surface.maintenance.samples"))
    for weights, kind, key in sets:
        rows = zip(fleet.surface.grades, weights.counts.tolist(), weights.shares, strict=True)
        if grades := {name: count for name, count, share in rows if share and count < fewest}:
            among = f"{plural(len(weights.groups), 'member')} {kind}"
            yield grades, among, f"Raise {key}, or revisit the inputs."
