"""One option for each asset within a budget for each year, as a mixed-integer programme."""

from dataclasses import dataclass
from math import inf

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from fem.arrays import Array, Index, Mask
from studies.questions.portfolio.silence import silence

ROUNDING = 1e-9
"""Spending may pass a budget by this share of it."""
FEW_ASSETS = 30
"""Up to so many, the search goes for the very best choice."""
GAP = 1e-3
"""With more, it stops within this share of the best."""
NODES, NODES_OF_FEW = 100, 20_000
"""It stops too after so many branches. A limit in seconds would give other answers on other machines."""


@dataclass(frozen=True)
class Menu:
    """Every option of every asset, in the order of the assets."""

    asset: Index
    cost: Array
    works: Array
    """[option, year]"""
    fails: Mask

    @property
    def assets(self) -> int:
        return int(self.asset[-1]) + 1

    def least(self, values: Array) -> Array:
        """For each asset."""
        return np.minimum.reduceat(values, self.asset.searchsorted(np.arange(self.assets)))

    @property
    def hopeless(self) -> Mask:
        """The assets that no option keeps within the limits."""
        return self.least(self.fails.astype(float)) > 0

    @property
    def allowed(self) -> Mask:
        """The options that keep the limits, and all those of the hopeless."""
        return ~self.fails | self.hopeless[self.asset]

    def unbounded(self) -> Index:
        """Each asset's own best option; of equal ones, the first."""
        order = np.lexsort((self.cost, self.fails, self.asset))
        return order[self.asset.searchsorted(np.arange(self.assets))]

    def fits(self, chosen: Index, budget: Array) -> bool:
        return bool(np.all(self.works[chosen].sum(axis=0) <= budget * (1 + ROUNDING)))

    def affordable(self, budget: Array) -> Mask:
        """The options that would fit if nothing else were done."""
        return np.asarray(np.all(self.works <= budget * (1 + ROUNDING), axis=1))

    def rank(self, chosen: Index) -> tuple[int, float]:
        return int(self.fails[chosen].sum()), float(self.cost[chosen].sum())


@dataclass(frozen=True)
class Choice:
    chosen: Index
    bound: float
    """No choice does better at what this one was chosen for."""


def within_limits(menu: Menu, budget: Array, rough: bool = False) -> Choice | None:
    """The cheapest choice that keeps the limits, wherever any option does; None if none was found within
    the budget. A `rough` search does not branch far."""
    if menu.fits(best := menu.unbounded(), budget):
        return Choice(best, menu.rank(best)[1])
    return _Search(menu, budget, rough).least(menu.cost, menu.affordable(budget) & menu.allowed)


def fewest_failures(menu: Menu, budget: Array) -> Choice | None:
    """The cheapest choice of those in which the fewest assets fail; None if none was found at all."""
    affordable = menu.affordable(budget)
    extra = menu.cost - menu.least(menu.cost)[menu.asset]
    weight = 1 - 2 * float(menu.least(-extra).sum())  # one failure outweighs any saving
    if not (first := _Search(menu, budget, gap=0.0).least(menu.fails + extra / weight, affordable)):
        return None
    search = _Search(menu, budget, failures=menu.rank(first.chosen)[0])
    if menu.assets > FEW_ASSETS or not (second := search.least(menu.cost, affordable)):
        return Choice(first.chosen, search.bound(menu.cost, affordable))
    return Choice(min(second.chosen, first.chosen, key=menu.rank), second.bound)


def least_addition(menu: Menu, budget: Array) -> Choice:
    """The choice that keeps the limits, wherever any option does, for the least sum added to the budget
    of every year. Its bound is on that sum."""
    found = _Search(menu, budget, stretch=True).least(np.zeros(len(menu.cost)), menu.allowed)
    return found or Choice(menu.unbounded(), 0.0)


@dataclass(frozen=True)
class _Search:
    """At most so many assets as `failures` may fail. With `stretch`, what is made least is the sum that
    must be added to each year's budget."""

    menu: Menu
    budget: Array
    rough: bool = False
    failures: float = inf
    stretch: bool = False
    gap: float = GAP

    def least(self, values: Array, among: Mask) -> Choice | None:
        """The choice with the least sum of `values`."""
        menu, budget = self.menu, self.budget * (1 + ROUNDING / 2)
        kept = np.flatnonzero(among & ~self._beaten(values, among))
        if len(np.unique(menu.asset[kept])) < menu.assets:
            return None
        for _ in range(5):
            found = self._solved(values, kept, budget)
            if found is None or self.stretch or menu.fits(found.chosen, self.budget):
                return found
            # The solver takes 0.999999 for one, and so may overspend by a millionth.
            over = menu.works[found.chosen].sum(axis=0) - budget
            budget = budget - np.where(over > 0, over + 2e-6 * menu.works.max(), 0.0)
        return None

    def bound(self, values: Array, among: Mask) -> float:
        """On that sum, from the best choice that may take parts of options."""
        found = self._solved(values, np.flatnonzero(among), self.budget, whole=False)
        return found.bound if found else float(self.menu.least(values).sum())

    def _beaten(self, values: Array, among: Mask) -> Mask:
        """The options that are no better than one which spends nothing in these years."""
        menu = self.menu
        is_free = among & ~menu.works.any(axis=1)
        beaten = np.zeros(len(values), dtype=bool)
        for rivals, held in ((is_free & ~menu.fails, among), (is_free, menu.fails)):
            best = menu.least(np.where(rivals, values, inf))[menu.asset]
            beaten |= held & ~is_free & (values >= best)
        return beaten

    def _solved(
        self, values: Array, kept: Index, budget: Array, whole: bool = True
    ) -> Choice | None:
        """There is a variable for each option, and a last one for the sum that is added."""
        menu, stretch, count, years = self.menu, self.stretch, len(kept), np.isfinite(budget)
        # The solver's tolerances are absolute, so that amounts are scaled to a million at most.
        money, unit = (float(abs(of[kept]).max() or 1) / 1e6 for of in (menu.works, values))
        unit = money if stretch else unit
        one_each = sparse.csr_array(
            (np.ones(count), (menu.asset[kept], np.arange(count))), (menu.assets, count + 1)
        )
        spent = np.c_[menu.works[kept].T / money, -np.ones(len(budget))][years]
        rules = [
            LinearConstraint(one_each, 1, 1),
            LinearConstraint(sparse.csr_array(spent), ub=budget[years] / money),
            LinearConstraint(np.r_[menu.fails[kept], 0.0], ub=self.failures),
        ]
        is_few = menu.assets <= FEW_ASSETS
        nodes = NODES_OF_FEW if is_few else NODES
        with silence():
            found = milp(
                np.r_[values[kept] / unit, float(stretch)],
                integrality=np.r_[np.full(count, int(whole)), 0],
                bounds=Bounds(0, np.r_[np.ones(count), inf if stretch else 0.0]),
                constraints=rules,
                options={
                    "mip_rel_gap": 0.0 if is_few else self.gap * (1 + self.rough),
                    "node_limit": nodes // 100 if self.rough else nodes,
                },
            )
        if found.x is None:
            return None
        bound = unit * float(found.fun if found.mip_dual_bound is None else found.mip_dual_bound)
        return Choice(kept[found.x[:-1] > 0.5], bound)
