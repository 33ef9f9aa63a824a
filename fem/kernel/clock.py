"""Time as a material feels it.

A layer's *dose* over an interval is the integral of its conductivity, in m². Chloride is a smooth
function of dose even where diffusivity is infinite (at age zero) or jumps (between months), so
steps are chosen and interpolated in dose. `aged` is the integral of age^-exponent from casting.
Moments are given as years elapsed since the stage's start, which keeps the first instants distinct.
"""

from math import floor

from fem.arrays import Array
from fem.kernel.compiling import helper
from fem.kernel.lanes import Lanes, choose, larger
from fem.kernel.powers import raised
from fem.kernel.state import Batch, Record
from fem.kernel.views import flat


@helper
def aged_at(material: Record, age: Lanes) -> Lanes:
    late = material.aged_then + material.late * (age - material.aging_stops)
    return choose(age <= material.aging_stops, raised(age, material.power) / material.power, late)


@helper
def age_at(material: Record, aged: Lanes) -> Lanes:
    late = material.aging_stops + (aged - material.aged_then) / material.late
    early = raised(aged * material.power, 1.0 / material.power)
    return choose(aged <= material.aged_then, early, late)


@helper
def dose_between(
    batch: Batch, lane: Record, layer: Record, at: float, aged: float, to: float
) -> tuple[float, float]:
    """In one lane: the layer's dose from `at` to `to`, and `aged` at `to`."""
    conductivity, seasons, climate, count = _weather(batch, lane, layer)
    start, season, total = lane.start, 0, 0.0
    if count > 1:
        season = floor((start + at) * seasons)
        while (season + 1) / seasons - start < to:
            reached = aged_at(layer, layer.age + larger(at, (season + 1) / seasons - start))
            total += climate[season % count] * (reached - aged)
            aged, season = reached, season + 1
        season %= count
    reached = aged_at(layer, layer.age + to)
    return conductivity * (total + climate[season] * (reached - aged)), reached


@helper
def moment_after(
    batch: Batch, lane: Record, layer: Record, dose: float, limit: float
) -> tuple[float, float]:
    """In one lane: when the layer has had this `dose` since the step began, and `aged` then. Any answer
    past `limit` means "later"."""
    conductivity, seasons, climate, count = _weather(batch, lane, layer)
    start, at, aged = lane.start, lane.elapsed, layer.aged
    season, left = 0, dose / conductivity
    if count > 1:
        season = floor((start + at) * seasons)
        while (season + 1) / seasons - start < limit:
            reached = aged_at(layer, layer.age + larger(at, (season + 1) / seasons - start))
            gain = climate[season % count] * (reached - aged)
            if gain >= left:
                break
            left, aged, season = left - gain, reached, season + 1
        season %= count
    aged += left / climate[season]
    return larger(at, age_at(layer, aged) - layer.age), aged


@helper
def _weather(batch: Batch, lane: Record, layer: Record) -> tuple[float, int, Array, int]:
    """The layer's conductivity, the seasons in a year, its factor in each, and how many those are."""
    s, number = int(lane.sample), int(layer.material)
    material, factors = batch.materials[s, number], flat(batch.climate[s, number])
    return material.conductivity, material.seasons, factors, batch.climate.shape[2]
