"""By how much the recommended strategy wins, and what would change the choice."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fem.arrays import Array
from repair.cost import PARTS, payment_years, present_value
from studies.solving.evaluation import Evaluation
from studies.solving.whole_life import mean_error

HIGHEST_RATE = 0.2
RATE_STEP = 0.0005
HIGHEST_FACTOR = 10.0
"""On the price of patching."""


class Switch(NamedTuple):
    """Past this value, the choice would be another."""

    value: float
    strategy: str


class Switches(NamedTuple):
    """The nearest on each side of the case's own value."""

    own: float
    below: Switch | None
    above: Switch | None


@dataclass(frozen=True)
class Margin:
    """For a m², against the next cheapest within the limits. `error` is half the 95 % bounds."""

    next_best: str
    saving: float
    error: float
    discount_rate: Switches
    patching_price: Switches | None
    """For a m² of patch; None if patching costs nothing."""


def margin(strategies: Mapping[str, Evaluation], ranked: Sequence[str]) -> Margin | None:
    """`ranked` are those within the limits, the cheapest first."""
    if len(ranked) < 2:
        return None
    rivals = {name: strategies[name] for name in ranked}
    best, second = (strategies[name] for name in ranked[:2])
    savings = second.per_sample["cost"] - best.per_sample["cost"]
    error = mean_error(savings, best.outcomes.samples if best.outcomes else None)
    return Margin(ranked[1], float(savings.mean()), error, _rates(rivals), _prices(rivals))


def _rates(rivals: Mapping[str, Evaluation]) -> Switches:
    """From the cash flows. Between two rates that are tried, costs are taken as straight."""
    flows = [(one.flow[0].sum(axis=0), payment_years(one.problem)) for one in rivals.values()]
    own = float(next(iter(rivals.values())).problem.accounts.discount_rate)

    def towards(end: float) -> Switch | None:
        rates = np.linspace(own, end, 2 + int(abs(end - own) / RATE_STEP))
        costs = np.array([present_value(*flow, rates[:, None]).sum(axis=1) for flow in flows])
        return _first_switch(rates, costs, list(rivals))

    return Switches(own, towards(0.0), towards(max(HIGHEST_RATE, own)))


def _prices(rivals: Mapping[str, Evaluation]) -> Switches | None:
    """The cost of patching is in proportion to its price, and closure stays as it is."""
    best = next(iter(rivals.values())).problem
    if not (patch := best.strategy.patch):
        return None
    volume = best.member.shape.volume(patch.cut)
    if not (own := float(patch.price.per_area + patch.price.per_volume * volume)):
        return None
    parts = np.array([one.flow[1].sum(axis=1) for one in rivals.values()])
    whole, patching = parts.sum(axis=1), parts[:, PARTS.index("patching")]

    def towards(factor: float) -> Switch | None:
        costs = np.column_stack([whole, whole + (factor - 1) * patching])
        return _first_switch(own * np.array([1, factor]), costs, list(rivals))

    return Switches(own, towards(0.0), towards(HIGHEST_FACTOR))


def _first_switch(values: Array, costs: Array, names: list[str]) -> Switch | None:
    """Where another row of `costs` [strategy, value] first falls under the first."""
    lead = costs - costs[0]
    beaten = lead < -1e-9 * abs(costs[0])
    if not beaten.any():
        return None
    step = max(int(beaten.any(axis=0).argmax()), 1)
    rows = np.flatnonzero(beaten[:, : step + 1].any(axis=1))
    before, after = np.maximum(lead[rows, step - 1], 0), lead[rows, step]
    shares = before / np.maximum(before - after, 1e-300)
    value = values[step - 1] + shares.min() * (values[step] - values[step - 1])
    return Switch(float(value), names[rows[shares.argmin()]])
