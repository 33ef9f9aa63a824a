"""What a strategy's work costs, for each m² of exposed surface."""

from dataclasses import dataclass

import numpy as np

from fem.arrays import Array, Value
from repair.problem import Problem


@dataclass(frozen=True)
class Bill:
    """One value for each sample. Only money is discounted."""

    cost: Array
    volume: Array
    """Concrete removed, m³."""
    carbon: Array
    """kg CO₂e."""


def present_value(amount: Value, time: Value, discount_rate: Value) -> Array:
    """Today's worth of `amount` paid after `time` years, at a real yearly rate."""
    return np.asarray(amount / (1 + discount_rate) ** time)


def bill(problem: Problem, repair_times: Array) -> Bill:
    """`repair_times` is [sample, repair], with infinity for a repair that is not made."""
    strategy, rate = problem.strategy, problem.member.discount_rate
    cost, volume, carbon = np.zeros((3, len(repair_times)))
    for number, time in enumerate(repair_times.T):
        rebuild = strategy.rebuilds[min(number, len(strategy.rebuilds) - 1)]
        made, shape, price = np.isfinite(time), problem.member.shape, rebuild.price
        area, removed = made * shape.share(rebuild.cut), made * shape.volume(rebuild.cut)
        amount = area * price.per_area + removed * price.per_volume
        cost += present_value(amount, np.where(made, time, 0.0), rate)
        volume += removed
        carbon += removed * price.carbon
    if coating := strategy.coating:
        for applied in coating.times:
            cost += present_value(coating.price.per_area, applied, rate)
            carbon += coating.price.carbon
    return Bill(cost, volume, carbon)
