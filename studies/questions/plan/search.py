"""The search over depths and materials. Each is given its own latest schedule."""

from collections.abc import Callable, Iterable, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from math import inf
from typing import Any

import numpy as np

from fem.shape import Resolution
from repair.cost import present_value, work_payments
from repair.problem import Problem
from repair.scheduling import Rules, Schedule, even_schedule, latest_schedule
from sampling.driver import Driver
from studies.inputs.case.checked import CheckedCase
from studies.questions.plan.trials import NAME
from studies.solving.draws import Draws
from studies.solving.outcomes import in_chunks
from studies.solving.problems import problems
from studies.solving.updating import drawn

FIRST_DEPTHS = 5
"""So many evenly spaced depths are tried before any is ruled out."""
RESERVES = (0.02, 0.0, 0.005, 0.06, 0.15)
"""See `Rules.reserve`; the first serves while depths are compared."""


@dataclass(frozen=True)
class Candidate:
    material: str | None
    beyond_cover_mm: float
    times: tuple[float, ...]
    risk: float
    cost: float
    """Mean present cost. Without prices: the number of repairs, with volume to break ties."""
    samples: int

    def table(self) -> dict[str, Any]:
        """The strategy as a case file has it."""
        if not self.times:
            return {"kind": "none"}
        return repair_table(self.material, self.beyond_cover_mm, self.times)


@dataclass(frozen=True)
class _Rival:
    """A schedule is given up once its first repairs, `priced_at` this depth, cost more than the plan."""

    plan: Candidate | None
    priced_at: float


def repair_table(material: str | None, beyond_mm: float, times: Iterable[float]) -> dict[str, Any]:
    table = {
        "kind": "preventive",
        "times": [f"{time:.10g} yr" for time in times],
        "beyond_cover": f"{beyond_mm:.10g} mm",
    }
    return table if material is None else table | {"material": material}


class Search:
    """`depths` are in mm beyond the cover, in rising order."""

    def __init__(
        self,
        case: CheckedCase,
        sampled: bool,
        materials: Sequence[str | None],
        depths: Sequence[float],
        resolution: Resolution,
        driver: Driver,
        tick: Callable[[], None],
    ) -> None:
        self.case, self.materials, self.depths = case, materials, depths
        self._resolution, self._driver, self._tick = resolution, driver, tick
        self._templates = {}
        for material in materials:
            one = case.alone(NAME, repair_table(material, depths[-1], [0.0]))
            self._templates[material] = problems(
                one, drawn(one, driver)[0] if sampled else Draws()
            )[NAME]
        self.samples = self._templates[materials[0]].samples
        self.tried = 0

    def cheapest(
        self,
        rules: Rules,
        samples: int | None = None,
        refine: bool = True,
        near: Candidate | None = None,
    ) -> Candidate | None:
        """Branch and bound on depth: no depth between two can beat the deeper one's times at the
        shallower one's price. With `near`, only that plan's material and nearest depths are tried."""
        lasting = rules.criterion == "p_initiated" or rules.state == "capacity"
        if lasting:
            rules = replace(rules, reserve=RESERVES[0])
        found: dict[tuple[str | None, int], Candidate | None] = {}
        first = np.linspace(0, len(self.depths) - 1, FIRST_DEPTHS if refine else 3)
        waiting = [(m, int(i)) for i in np.unique(first.round()) for m in self._tightest_first]
        if near and near.times:
            place = self.depths.index(near.beyond_cover_mm)
            waiting = [(near.material, i) for i in range(len(self.depths))[place : place + 2]]
        while waiting:
            for material, place in waiting:
                # One that is given up bounds no gap, so it must lose even at the least depth's price.
                rival = _Rival(self._best(found), self.depths[0 if refine else place])
                found[material, place] = self._try(
                    material, self.depths[place], rules, samples, rival
                )
            best = self._best(found)
            bound, gap = min(self._gaps(found), key=lambda pair: pair[0], default=(inf, None))
            waiting = [gap] if refine and best and gap and bound < best.cost else []
        if best and refine and lasting:
            others = (
                self._try(best.material, best.beyond_cover_mm, replace(rules, reserve=r), samples)
                for r in RESERVES[1:]
            )
            best = min([best, *filter(None, others)], key=lambda one: one.cost)
        return best

    def roughly(self, each: Sequence[Rules], samples: int) -> list[Candidate | None]:
        """The cheapest of a few depths under each of these rules, one search to a core."""
        twins = [copy(self) for _ in each]
        for twin in twins:
            twin._driver, twin.tried = self._driver.for_brief(), 0  # noqa: SLF001
        tasks = [(twin, rules, samples, False) for twin, rules in zip(twins, each, strict=True)]
        found = list(self._driver.map(Search.cheapest, tasks, len(tasks)))
        self.tried += sum(twin.tried for twin in twins)
        return found

    def lower_threshold(self, share: float) -> None:
        """Keep later searches this share further from the threshold."""
        for material, problem in self._templates.items():
            member = replace(problem.member, threshold=problem.member.threshold * (1 - share))
            self._templates[material] = replace(problem, member=member)

    def candidate(
        self, material: str | None, beyond_mm: float, schedule: Schedule, samples: int | None = None
    ) -> Candidate:
        cost = self._cost(material, beyond_mm, schedule.times)
        count = min(samples or self.samples, self.samples)
        return Candidate(material, beyond_mm, schedule.times, schedule.risk, cost, count)

    @property
    def _tightest_first(self) -> list[str | None]:
        """It needs the fewest repairs, so its cost soon rules others out."""
        works = {name: one.strategy.rebuilds[0] for name, one in self._templates.items()}
        return sorted(works, key=lambda name: float(np.mean(works[name].material.diffusivity)))

    def _best(self, found: dict[tuple[str | None, int], Candidate | None]) -> Candidate | None:
        """Of equals, that of the material listed first."""
        listed = sorted(found, key=lambda key: self.materials.index(key[0]))
        plans = filter(None, map(found.get, listed))
        return min(plans, key=lambda one: one.cost, default=None)

    def _gaps(
        self, found: dict[tuple[str | None, int], Candidate | None]
    ) -> Iterable[tuple[float, tuple[str | None, int]]]:
        """The least possible cost in each run of untried depths, and the depth to try in it."""
        for material in self.materials:
            for low, high in pairwise(sorted(place for m, place in found if m == material)):
                ends = [one for place in (low, high) if (one := found[material, place])]
                if ends and high > low + 1:
                    bound = min(
                        self._cost(material, self.depths[low + 1], end.times) for end in ends
                    )
                    yield bound, (material, (low + high) // 2)

    def _problem(self, material: str | None, beyond_mm: float) -> Problem:
        problem = self._templates[material]
        rebuild = problem.strategy.rebuilds[0]
        cut = replace(rebuild.cut, depth=problem.member.shape.cover + beyond_mm / 1000)
        return replace(
            problem, strategy=replace(problem.strategy, works=(replace(rebuild, cut=cut),))
        )

    def _cost(self, material: str | None, beyond_mm: float, times: tuple[float, ...]) -> float:
        problem = self._problem(material if times else self.materials[0], beyond_mm)
        repeated = np.broadcast_to(times, (problem.samples, len(times)))
        paid, accounts = (
            list(work_payments(problem, repeated, 0 * repeated.astype(int))),
            problem.accounts,
        )
        volume = float(np.mean(sum(one.removed for one in paid)))
        if not self.case.tables.costs:
            return len(times) + 1e-4 * volume
        cost = sum(present_value(one.money, one.time, accounts.discount_rate) for one in paid)
        return float(np.mean(cost + accounts.initial)) + 1e-9 * volume

    def _try(
        self,
        material: str | None,
        beyond_mm: float,
        rules: Rules,
        samples: int | None,
        rival: _Rival | None = None,
    ) -> Candidate | None:
        def is_beaten(times: tuple[float, ...]) -> bool:
            if not (rival and rival.plan):
                return False
            return self._cost(material, rival.priced_at, times) > rival.plan.cost

        problem = self._problem(material, beyond_mm).only(slice(samples))
        divisions = problem.only(slice(1024)).divisions
        parts = in_chunks(problem)
        searches: list[Callable[..., Schedule | None]] = [
            partial(latest_schedule, is_beaten=is_beaten),
            *[even_schedule] * (rules.state == "capacity"),
        ]
        schedules = [
            search(
                parts,
                replace(self._resolution, divisions=divisions),
                rules,
                lambda function, tasks: self._driver.map(function, tasks, len(tasks)),
            )
            for search in searches
        ]
        self.tried += len(searches)
        self._tick()
        found = (self.candidate(material, beyond_mm, one, samples) for one in schedules if one)
        return min(found, key=lambda one: one.cost, default=None)
