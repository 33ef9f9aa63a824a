"""The start of a stage in one lane.

A *stage* runs from a sudden change (first exposure, a repair, a kink in the surface value) to the
next. Its steps grow geometrically in the dose of the lead layer, and the last is cut to fit. They
follow from the inputs and not from an error estimate, so results vary continuously with inputs.
"""

from math import expm1, inf

from fem.kernel import clock
from fem.kernel.compiling import helper
from fem.kernel.lanes import WIDTH, larger, smaller
from fem.kernel.state import Batch, Controls, Record
from fem.kernel.storage import stored
from fem.kernel.views import copy_fields, flat, in_lane
from fem.kernel.workspace import Work

EVEN_UNTIL = 0.02
"""Steps are about even until the steel begins to respond: up to this Fourier number."""
UNWATCHED = 0.08
"""Years. Steps are even for at least so long after a repair, unless an alarm could go off."""


@helper
def begin(batch: Batch, controls: Controls, work: Work, k: int) -> None:
    lane = in_lane(work.lane, k)
    s, kink = int(lane.sample), smaller(_next_kink(lane), _follow_course(batch, lane))
    lane.start, lane.end = lane.time, kink if kink < lane.until - 1e-9 else lane.until
    lane.elapsed = lane.last_inflow = lane.last_dose = lane.last_duration = 0.0
    lane.steps = lane.iterations = lane.landing = lane.known = 0.0
    _find_layers(batch, work, k)

    share, whole = 0.25, 0.0
    for n in range(int(lane.layers)):
        layer = in_lane(work.layers[n], k)
        material, climate = batch.materials[s, int(layer.material)], batch.climate[s]
        copy_fields(layer, material)
        layer.aged, layer.last_dose = clock.aged_at(material, layer.age), 0.0
        mean, seasons = 0.0, climate.shape[1]
        for season in range(seasons):
            mean += flat(climate)[int(layer.material) * seasons + season] / seasons
        layer.rate = material.conductivity * mean
        aging = clock.aged_at(material, layer.age + lane.end - lane.start) - layer.aged
        dose = larger(1e-100, layer.rate * aging)
        capacity = stored(material, lane.highest)[0] / lane.highest
        share = smaller(EVEN_UNTIL * lane.response * lane.response * capacity / dose, share)
        whole = whole if n else dose
    if lane.start > lane.exposed_at and lane.alarm == inf:
        share = larger(smaller(0.25, UNWATCHED / (lane.end - lane.start)), share)
    lane.origin = share * whole
    # Dose grows as time^power; this keeps the steps' growth in time the same.
    lane.growth = expm1(controls.step * larger(0.1, in_lane(work.layers, k).power))


@helper
def _next_kink(lane: Record) -> float:
    worn = lane.coated_at + lane.coating_life if lane.efficiency > 0.0 else inf
    built, soon = lane.exposed_at + lane.build_up, lane.time + 1e-9
    return float(smaller(built if built > soon else inf, worn if worn > soon else inf))


@helper
def _follow_course(batch: Batch, lane: Record) -> float:
    """Take up the piece of the surface value's course that starts now. Returns when it ends."""
    ages, shares, count = flat(batch.ages), flat(batch.shares[int(lane.sample)]), len(batch.ages)
    exposed, after = lane.time - lane.exposed_at, 0
    while after < count and ages[after] <= exposed + 1e-9:
        after += 1
    lane.share, lane.slope = shares[after - 1 if after else 0], 0.0
    if after == count:
        return inf
    if after:
        lane.slope = (shares[after] - lane.share) / (ages[after] - ages[after - 1])
        lane.share += lane.slope * larger(0.0, exposed - ages[after - 1])
    return float(lane.exposed_at + ages[after])


@helper
def _find_layers(batch: Batch, work: Work, k: int) -> None:
    """Group the zones of one material and age, the lead zone's first."""
    lane, layers = in_lane(work.lane, k), in_lane(work.layers, k)
    s, zones, count = int(lane.sample), batch.zone_cast.shape[1], 0
    made_of, cast, zone = (
        flat(batch.zone_material[s]),
        flat(batch.zone_cast[s]),
        batch.samples[s].lead,
    )
    for _ in range(zones):
        material, age, n = made_of[zone], lane.start - cast[zone], 0
        while n < count and not (layers[n].material == material and layers[n].age == age):
            n += 1
        layers[n].material, layers[n].age = material, age
        flat(work.zone_layer)[zone * WIDTH + k] = n
        count, zone = count + (n == count), zone + 1 if zone + 1 < zones else 0
    lane.layers = count
