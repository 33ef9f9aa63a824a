"""Stored chloride and its slope: the compiled form of the isotherms in `fem.laws`."""

from fem.kernel.compiling import helper
from fem.kernel.lanes import Lanes, choose, larger
from fem.kernel.powers import raised
from fem.kernel.state import Record
from fem.laws import FREUNDLICH_FLOOR


@helper
def _langmuir(free: Lanes, alpha: Lanes, beta: Lanes) -> tuple[Lanes, Lanes]:
    share = 1.0 / (1.0 + beta * larger(free, 0.0))
    return free + alpha * free * share, 1.0 + alpha * share * share


@helper
def _freundlich(free: Lanes, alpha: Lanes, beta: Lanes) -> tuple[Lanes, Lanes]:
    secant = alpha * raised(larger(free, FREUNDLICH_FLOOR), beta - 1.0)
    return free + secant * free, 1.0 + choose(free > FREUNDLICH_FLOOR, beta * secant, secant)


@helper
def stored(material: Record, free: float) -> tuple[float, float]:
    """Chloride held by a cubic metre, and its derivative."""
    if material.freundlich:
        total, slope = _freundlich(free, material.alpha, material.beta)
    else:
        total, slope = _langmuir(free, material.alpha, material.beta)
    return material.pore_ratio * total, material.pore_ratio * slope


@helper
def in_part(
    volume: Lanes, alpha: Lanes, beta: Lanes, kind: Lanes, any_freundlich: bool, free: Lanes
) -> tuple[Lanes, Lanes]:
    """The amount in a part, and its derivative. Its `kind` is one under Freundlich's isotherm."""
    total, slope = _langmuir(free, alpha, beta)
    if any_freundlich:
        other, other_slope = _freundlich(free, alpha, beta)
        total, slope = choose(kind > 0.0, other, total), choose(kind > 0.0, other_slope, slope)
    return volume * total, volume * slope
