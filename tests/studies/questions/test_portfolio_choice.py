"""The choice under a budget, beside every combination of the options."""

import os
from itertools import product

import numpy as np
import pytest

from studies.questions.portfolio import choosing
from studies.questions.portfolio.budgets import settle
from studies.questions.portfolio.choosing import Menu


def random_menu(random, assets, options=5, years=3):
    count = assets * options
    works = random.uniform(1e4, 4e5, (count, years)).round() * (
        random.random((count, years)) < 0.45
    )
    works[::options] *= random.random((assets, 1)) < 0.1
    fails = random.random(count) < random.choice([0, 0.3, 0.6])
    return Menu(np.repeat(range(assets), options), random.uniform(1e5, 1e6, count), works, fails)


def every_choice(menu):
    places = (np.flatnonzero(menu.asset == asset) for asset in range(menu.assets))
    choices = np.array(list(product(*places)))
    return (values[choices].sum(axis=1) for values in (menu.fails, menu.cost, menu.works))


@pytest.mark.parametrize("seed", range(60))
def test_it_is_the_best_of_all_combinations(seed):
    random = np.random.default_rng(seed)
    menu = random_menu(random, random.integers(1, 6))
    budget = random.uniform(0, 7e5, 3) if seed % 2 else np.full(3, random.uniform(0, 7e5))
    failures, costs, spent = every_choice(menu)
    found, keeping = settle(menu, budget), failures == failures.min()
    addition = max((spent[keeping] - budget).max(axis=1).min(), 0)
    assert found.least_budget == pytest.approx([spent[keeping].max(axis=1).min()] * 2, abs=0.5)
    assert found.least_addition.amount == pytest.approx(addition, abs=1e-3)
    fits = (spent <= budget).all(axis=1)
    if not fits.any():
        fits = keeping & (spent <= budget + addition + 1e-3).all(axis=1)
    assert menu.rank(found.chosen) == pytest.approx(
        min(zip(failures[fits], costs[fits], strict=True))
    )
    assert found.gap == 0
    costs = [point.cost for point in found.points if point.keeps_limits]
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] == pytest.approx(menu.rank(menu.unbounded())[1])


@pytest.mark.parametrize("seed", range(5))
def test_more_budget_never_costs_more_and_with_no_bound_each_takes_its_best(seed):
    menu = random_menu(np.random.default_rng(seed), 9)
    budgets = (np.full(3, amount) for amount in (5e5, 7e5, 1e6, 1.5e6, np.inf))
    chosen = [found.chosen for b in budgets if menu.fits((found := settle(menu, b)).chosen, b)]
    ranks = list(map(menu.rank, chosen))
    assert ranks == sorted(ranks, reverse=True)
    own = (np.flatnonzero(menu.asset == asset) for asset in range(9))
    best = [min(places, key=lambda k: (menu.fails[k], menu.cost[k])) for places in own]
    assert chosen[-1].tolist() == best


@pytest.mark.parametrize(("budget", "done"), [(7e5, 2), (7e5 - 0.01, 1), (3e5 - 0.01, 0)])
@pytest.mark.parametrize("scale", [1e-6, 1, 1e6])
def test_a_budget_is_kept_to_the_cent_in_any_currency(budget, done, scale):
    works, cost = np.array([[0], [3e5], [0], [4e5]]), np.array([9e5, 4e5, 9e5, 5e5])
    menu = Menu(np.array([0, 0, 1, 1]), scale * cost, scale * works, np.zeros(4, bool))
    assert (settle(menu, np.array([scale * budget])).chosen % 2).sum() == done


def test_the_gap_of_a_search_that_stops_early_holds(monkeypatch):
    menu = random_menu(np.random.default_rng(3), 25, years=4)
    menu = Menu(menu.asset, menu.cost, menu.works, np.zeros_like(menu.fails))
    best = menu.rank(settle(menu, budget := np.full(4, 1.2e6)).chosen)[1]
    monkeypatch.setattr(choosing, "FEW_ASSETS", 0)
    monkeypatch.setattr(choosing, "NODES", 1)
    found = settle(menu, budget)
    cost = menu.rank(found.chosen)[1]
    assert cost * (1 - found.gap) <= best * (1 + 1e-9) <= cost * (1 + 2e-9)


def test_what_the_solver_prints_stays_out_of_the_output(monkeypatch, capfd):
    def noisy(*given, solve=choosing.milp, **options):
        os.write(1, b"a line of its own\n")
        return solve(*given, **options)

    monkeypatch.setattr(choosing, "milp", noisy)
    settle(random_menu(np.random.default_rng(1), 4), np.full(3, 2e5))
    os.write(1, b"ours")
    assert capfd.readouterr().out == "ours"
