"""Works, strategies and zones."""

from collections.abc import Hashable
from math import inf

import numpy as np

from fem.material import Material
from fem.shape import Cut
from repair.damage.protection import Clock, Protection
from repair.strategy import Strategy, Trigger, regular_times
from repair.works import Coat, Extract, Price, Protect, Rebuild, Replace, Work
from studies.inputs import units
from studies.inputs.case import layout, timeline
from studies.inputs.case.prices import price_of
from studies.inputs.case.table import inputs_of
from studies.inputs.case.tables import CaseTables
from studies.inputs.case.tables.works import WorkTable
from studies.inputs.case.timeline import Planned, Stage
from studies.solving.draws import Draws
from studies.solving.model.materials import repair_material


def _unpriced(
    case: CaseTables, table: layout.CutTable, concrete: Material, draws: Draws
) -> Rebuild:
    (cut,) = layout.cuts_of(case.member, table, draws)
    return Rebuild(cut, repair_material(case, table.material, concrete, draws))


def zones(case: CaseTables, concrete: Material, draws: Draws) -> tuple[Rebuild, ...]:
    return tuple(_unpriced(case, zone, concrete, draws) for zone in case.zones.values())


def past_repairs(
    case: CaseTables, concrete: Material, draws: Draws
) -> tuple[tuple[float, Rebuild], ...]:
    if not case.existing:
        return ()
    today = case.existing.age.value
    return tuple(
        (one.age.value - today, _unpriced(case, one, concrete, draws))
        for one in case.existing.repairs
    )


class Builder:
    """Of the strategy for one stage. `replaced` is the case of the member before it."""

    def __init__(
        self, stage: Stage, replaced: CaseTables, concrete: Material, draws: Draws
    ) -> None:
        self.stage, self.replaced, self.concrete, self.draws = stage, replaced, concrete, draws
        self._surfaces = stage.surfaces(draws)
        self._works: list[Work] = []
        self._numbers: dict[Hashable, int] = {}

    def strategy(self, case: CaseTables, name: str) -> Strategy:
        """`case` is the first stage's, in which the strategy is written."""
        if not case.strategies[name].works:  # the mesh has each listed depth, even one not used
            for work in timeline.planned(case, name):
                self._number(work, 0)
        order = tuple(self._number(step.work, moves) for step, moves in self.stage.placed)
        trigger, patch = self._trigger(case, name), timeline.patch(self.stage.case)
        return Strategy(
            works=tuple(self._works),
            times=tuple(step.time for step in self.stage.steps),
            order=order,
            trigger=trigger,
            patch=self._rebuild(patch.table, 0) if patch else None,
            clock=self._clock(),
        )

    def _number(self, work: Planned, moves: int) -> int:
        """Works that are written alike, with no scatter, share one cut in the mesh."""
        table, alike = work.table, None
        if work.is_listed and not any(i.distribution for _, i in inputs_of(table)):
            values = tuple((path, i.value) for path, i in inputs_of(table) if path != ("at",))
            alike = (
                table.do,
                table.material,
                table.faces,
                table.carbon and table.carbon.spec,
                values,
            )
        own = (work.path, table.depth, table.beyond_cover)
        key = (alike or own, moves if table.depth or table.add else 0)
        if key not in self._numbers:
            self._numbers[key] = len(self._works)
            self._works.append(self._work(table, moves))
        return self._numbers[key]

    def _work(self, table: WorkTable, moves: int) -> Work:
        case, draws = self.stage.case, self.draws
        price, life = self._price(table), draws(table.life) if table.life else None
        match table.do:
            case "rebuild" | "overlay":
                return self._rebuild(table, moves)
            case "coat":
                effects = (
                    draws(one, 0.0) for one in (table.efficiency, table.carbonation_resistance)
                )
                return Coat(*effects, price=price, life=life)
            case "protect":
                return Protect(price=price, life=life)
            case "extract":
                steel = layout.steel_thickness(case, draws)
                back = draws(case.member.cover) + (0.0 if steel is None else steel)
                cut = Cut(np.minimum(back, layout.room(case.member, draws)[0] * (1 - 1e-6)))
                return Extract(cut, draws(table.efficiency, 0.0), price=price, life=life)
            case "replace":
                old, new = (layout.volume(one.member, draws) for one in (self.replaced, case))
                return Replace(old, new, price=price, life=life)

    def _rebuild(self, table: WorkTable, moves: int) -> Rebuild:
        case, draws = self.stage.case, self.draws
        (cut,) = layout.cuts_of(case.member, table, draws, self._surfaces[moves])
        material = repair_material(case, table.material, self.concrete, draws)
        life = draws(table.life) if table.life else None
        return Rebuild(cut, material, price=self._price(table), life=life)

    def _price(self, table: WorkTable) -> Price:
        per_area, per_volume, closure, carbon = (
            price_of(self.stage.case, table, name)
            for name in ("per_area", "per_volume", "closure", "carbon")
        )
        by_area = carbon and carbon.spec.dimension == units.CARBON_PER_AREA
        carbons = (carbon, None) if by_area else (None, carbon)
        return Price(
            *(self.draws(given, 0.0) for given in (per_area, per_volume, closure, *carbons))
        )

    def _trigger(self, case: CaseTables, name: str) -> Trigger | None:
        if not (repair := timeline.corrective(case, name)):
            return None
        table, draws = case.strategies[name], self.draws
        every = table.inspection_interval
        return Trigger(
            works=tuple(self._number(repair, moves) for moves in range(len(self._surfaces))),
            share=draws(table.trigger),
            min_interval=table.min_interval.value,
            inspections=regular_times(every.value, every.value, case.life) if every else None,
            crack_width=draws(table.crack_width) if table.crack_width else None,
        )

    def _clock(self) -> Clock:
        """Each protection gives way to the next."""
        steps = [step for step in self.stage.steps if step.work.table.do == "protect"]
        ends = [*(step.time for step in steps[1:]), self.stage.end]
        periods = (
            Protection(
                time,
                np.minimum(time + self.draws(work.table.life, inf), end),
                self.draws(work.table.per_year, 0.0),
            )
            for (time, work), end in zip(steps, ends, strict=False)
        )
        return Clock(tuple(periods))
