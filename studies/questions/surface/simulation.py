"""A fleet, simulated a few members at a time. Only sums are kept, so memory does not grow."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from fem.arrays import Array, Index, Mask, Value, select
from fem.shape import Cut
from repair.accuracy import for_samples
from repair.damage import laws
from repair.damage.corrosion import Corrosion
from repair.fleet.cells import Survey, in_single, initiation, single
from repair.fleet.restoring import Followed, Restoration, Round
from repair.strategy import Member, regular_times
from repair.works import Rebuild
from sampling import fields
from sampling.hypercube import stream
from studies.inputs.case import layout
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.inputs import Input
from studies.inputs.case.keys import dotted
from studies.inputs.case.rules.surface import field_sd
from studies.inputs.case.table import inputs_of
from studies.inputs.case.tables.surface import WIDTH, SurfaceTable
from studies.solving.draws import Draws, draw, variables
from studies.solving.model.materials import repair_material
from studies.solving.problems import problems

CELLS_AT_ONCE = 50_000
STEPS_IN_TASK = 16
LOSS_BINS = 400
PILOT = 64
MAPPED = 40
"""Typical members are picked from the first so many."""


@dataclass
class Sums:
    """Over the members of each *group*: with an update, those of one grade at the inspection, and else
    all. That is each total's first axis, and time is its last."""

    totals: dict[object, Array] = field(default_factory=dict)
    maps: list[Array] = field(default_factory=list)
    """Crack widths at the first report time, as [batch, bar, cell]; −1 where the steel is sound."""
    restored: dict[str, list[Mask]] = field(default_factory=dict)
    """By option: whether each member is restored, as [member, round, maintenance grade]."""
    groups: list[Index] = field(default_factory=list)
    """That of each member."""

    def add(self, name: object, values: Array) -> None:
        self.totals[name] = self.totals.get(name, 0.0) + values

    def join(self, other: "Sums") -> None:
        for name, values in other.totals.items():
            self.add(name, values)
        self.maps += other.maps
        self.groups += other.groups
        for name, parts in other.restored.items():
            self.restored.setdefault(name, []).extend(parts)


def rules_of(grades: Mapping[str, Mapping[str, Input]]) -> list[dict[float, float]]:
    return [
        {width_of(text): share.value for text, share in rule.items()} for rule in grades.values()
    ]


def width_of(written: object) -> float:
    return round(WIDTH.checked(written).value, 12)


class Fleet:
    def __init__(
        self, case: CheckedCase, surface: SurfaceTable, report_at: Sequence[float]
    ) -> None:
        self.case, self.surface, self.report_at = case, surface, report_at
        self.rules, self.care_rules = rules_of(surface.grades), rules_of(surface.maintenance_grades)
        names, care = list(surface.maintenance_grades), surface.maintenance
        self.options: dict[str, list[Round]] = {
            name: [
                (round(one.time.value, 9), frozenset(map(names.index, one.grades)))
                for one in rounds
            ]
            for name, rounds in (care.options if care else {}).items()
        }
        self.followed = min(care.samples, case.tables.sampling.samples) if care else 0
        seen = surface.inspection
        self.updated_at = round(seen.time.value, 9) if seen and seen.update else None
        self.step = max(CELLS_AT_ONCE // (surface.batches * surface.bars * surface.cells), 1)

    @cached_property
    def survey(self) -> Survey:
        surface, life = self.surface, self.case.tables.life
        widths = {0.0, *(width_of(given.written) for given in surface.widths)}
        widths |= {width for rule in (*self.rules, *self.care_rules) for width in rule}
        rounds = [time for option in self.options.values() for time, _ in option]
        rounds += [round(surface.inspection.time.value, 9)] if surface.inspection else []
        times = np.unique([*regular_times(0.0, 1.0, life), life, *self.report_at, *rounds])
        pilot = self._fitted(draw(self.case.tables, PILOT, " pilot"))
        problem = next(iter(problems(self.case, pilot).values()))
        resolution = for_samples(problem, self.case.tables.solver.accuracy.value).resolution
        return Survey(
            surface.bars * surface.cells, surface.batches, tuple(sorted(widths)), times, resolution
        )

    def _fitted(self, draws: Draws) -> Draws:
        """With every cover held inside the member."""
        case = self.case.tables
        deepest = layout.room(case.member, draws)[0] - draws(case.steel.diameter, 0.0) - 0.003
        cover = np.minimum(draws(case.member.cover), deepest)
        return Draws(draws.samples, {**draws.values, case.member.cover: cover})

    def simulate(self, members: slice) -> Sums:
        sums, survey = Sums(), self.survey
        for first, draws in self._draws(members):
            member = next(iter(problems(self.case, draws).values())).member
            assert member.corrosion
            starts = initiation(member, draws.samples, survey)
            corrosion, rounded = in_single(member.corrosion), single(starts)
            shares = survey.shares(corrosion, rounded)
            groups = self._groups(shares)
            sums.groups.append(groups.argmax(axis=0))
            self._count(sums, None, shares, groups)
            self._at_report_times(sums, corrosion, rounded, first, groups)
            if (rest := self.followed - first) > 0:
                self._follow(sums, member, draws, starts, shares[:, :rest], groups[:, :rest])
        return sums

    def _groups(self, shares: Array) -> Mask:
        """As [group, member]."""
        if self.updated_at is None:
            return np.ones((1, shares.shape[1]), dtype=bool)
        then = shares[:, :, self.survey.times == self.updated_at]
        return np.asarray(np.c_[: len(self.rules)] == self.survey.grades(then, self.rules).T)

    def _draws(self, members: slice) -> Iterator[tuple[int, Draws]]:
        """Batch values from a Latin hypercube of this task, and a field about each. Each cell lies on a
        crack or not by a draw of its own."""
        case, surface, batches = self.case.tables, self.surface, self.surface.batches
        inputs = {dotted(path): given for path, given in inputs_of(case)}
        values = dict(
            draw(case, (members.stop - members.start) * batches, f" {members.start}").values
        )
        for given in map(inputs.__getitem__, surface.shared):
            values[given] = np.repeat(np.asarray(values[given])[::batches], batches)
        cracks = [
            v for v in variables(case) if v.path[0] == "cracks" and v.stream not in surface.shared
        ]
        randoms = {
            key: stream(case.sampling.seed, f"field {key} {members.start}")
            for key in (*surface.fields, *(variable.stream for variable in cracks))
        }
        assert case.steel.spacing
        spacing = (case.steel.spacing.value, surface.cell_length.value)
        for first in range(members.start, members.stop, self.step):
            count = min(self.step, members.stop - first) * batches
            part = slice(
                (first - members.start) * batches, (first - members.start) * batches + count
            )
            own: dict[Input, Value] = {
                given: np.asarray(column)[part] for given, column in values.items()
            }
            for key, table in surface.fields.items():
                given, length = inputs[key], table.correlation_length.value
                cells = fields.standard_fields(
                    (surface.bars, surface.cells), spacing, length, count, randoms[key]
                ).reshape(-1, count)
                cells *= field_sd(table.sd, given)
                cells += own.get(given, given.value)
                own[given] = np.clip(cells, *given.spec.limits, out=cells)
            for variable in cracks:
                shares = randoms[variable.stream].random((surface.bars * surface.cells, count))
                own[variable.given] = variable.distribution.quantile(shares)
            yield first, self._fitted(Draws(count, own))

    def _count(self, sums: Sums, option: str | None, shares: Array, groups: Mask) -> None:
        found = {"shares": shares, "squares": shares**2, "any": shares > 0}
        for name, rules in (("grades", self.rules), ("care", self.care_rules)):
            grades = self.survey.grades(shares, rules)
            found[name] = grades == np.arange(len(rules))[:, None, None]
        for name, values in found.items():
            sums.add((option, name), np.array([values[:, own].sum(axis=1) for own in groups]))

    def _at_report_times(
        self, sums: Sums, corrosion: Corrosion, starts: Array, first: int, groups: Mask
    ) -> None:
        surface, area = self.surface, laws.bar_area(corrosion.diameter)
        for time in self.report_at:
            penetration = corrosion.penetration(np.maximum(time - starts, 0))
            lost = corrosion.loss(penetration.max(axis=0)).astype(float)
            worst, share = (
                values.reshape(-1, surface.batches).max(axis=1) for values in (lost, lost / area)
            )
            counts = (
                np.histogram(share[own].clip(0, 1), LOSS_BINS, (0, 1 + 1e-9)) for own in groups
            )
            sums.add((time, "loss"), np.array([worst[own].sum() for own in groups]))
            sums.add((time, "losses"), np.array([count for count, _ in counts], dtype=float))
            if first < MAPPED and time == self.report_at[0]:
                widths = np.where(starts <= time, corrosion.width(penetration), -1.0)
                sums.maps += list(
                    widths.T.reshape(-1, surface.batches, surface.bars, surface.cells)
                )

    def _follow(
        self, sums: Sums, member: Member, draws: Draws, starts: Array, shares: Array, groups: Mask
    ) -> None:
        batches, restorations = self.surface.batches, self._restorations(member, draws)
        outcomes = []
        for number in range(shares.shape[1]):
            part = slice(number * batches, (number + 1) * batches)
            one, works = select((member, tuple(restorations.values())), part)
            own = dict(zip(restorations, works, strict=True))
            followed = Followed(one, starts[:, part], shares[:, [number]], self.survey, own)
            outcomes.append(
                [followed.under(rounds, self.care_rules) for rounds in self.options.values()]
            )
        for name, members in zip(self.options, zip(*outcomes, strict=True), strict=True):
            after, restored = zip(*members, strict=True)
            self._count(sums, name, np.concatenate(after, axis=1), groups)
            grades = np.array(restored)[:, :, None] == np.arange(len(self.care_rules))
            sums.restored.setdefault(name, []).append(grades)

    def _restorations(self, member: Member, draws: Draws) -> dict[int, Restoration]:
        case, found = self.case.tables, {}
        assert self.surface.maintenance
        for name, table in self.surface.maintenance.restorations.items():
            work = Restoration(table.work)
            if table.beyond_cover:
                deepest = layout.room(case.member, draws)[0] - 0.002
                cut = Cut(np.minimum(member.shape.cover + draws(table.beyond_cover), deepest))
                work = replace(
                    work,
                    rebuild=Rebuild(
                        cut, repair_material(case, table.material, member.concrete, draws)
                    ),
                )
            found[list(self.surface.maintenance_grades).index(name)] = work
        return found
