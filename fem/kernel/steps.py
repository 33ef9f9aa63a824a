"""The choice of time steps in one lane.

A *stage* runs from a sudden change (first exposure, a repair, a kink in the surface value) to the
next. Its steps grow geometrically in the dose of the lead layer, and the last is cut to fit. They
follow from the inputs and not from an error estimate, so results vary continuously with inputs.
"""

from math import expm1, inf, sqrt

from fem.kernel import clock, watch
from fem.kernel.compiling import helper
from fem.kernel.state import Batch, Controls, Record, Work
from fem.kernel.storage import stored

EVEN_UNTIL = 0.02
"""Steps are about even until the steel begins to respond: up to this Fourier number."""
UNWATCHED = 0.08
"""Years. Steps are even for at least so long after a repair, unless an alarm could go off."""
LEAST_DOSE = 0.05
"""BDF2 keeps at least this share of a step's dose, so that no conductance turns negative."""
HELD = 1e30
"""The transfer, in metres a step, that holds a surface at its value."""


@helper
def surface_value(sample: Record, time: float) -> float:
    exposed = time - sample.exposed_at
    built = exposed / sample.build_up if exposed < sample.build_up else 1.0
    left = max(1.0 - (time - sample.coated_at) / sample.coating_life, 0.0)
    return float(sample.surface * built * (1.0 - sample.efficiency * left))


@helper
def _next_kink(sample: Record) -> float:
    worn = sample.coated_at + sample.coating_life if sample.efficiency > 0.0 else inf
    built = sample.exposed_at + sample.build_up
    soon = sample.time + 1e-9
    return float(min(built if built > soon else inf, worn if worn > soon else inf))


@helper
def _follow_course(batch: Batch, lane: Record) -> float:
    """Take up the piece of the surface value's course that starts now. Returns when it ends."""
    sample, ages, shares = batch.samples[lane.sample], batch.ages, batch.shares[lane.sample]
    exposed, after = sample.time - sample.exposed_at, 0
    while after < len(ages) and ages[after] <= exposed + 1e-9:
        after += 1
    lane.share, lane.slope = shares[max(after - 1, 0)], 0.0
    if after == len(ages):
        return inf
    if after:
        lane.slope = (shares[after] - lane.share) / (ages[after] - ages[after - 1])
        lane.share += lane.slope * max(exposed - ages[after - 1], 0.0)
    return float(sample.exposed_at + ages[after])


@helper
def begin_stage(batch: Batch, controls: Controls, work: Work, k: int) -> None:
    lane = work.lanes[k]
    s = lane.sample
    sample = batch.samples[s]
    kink = min(_next_kink(sample), _follow_course(batch, lane))
    lane.start, lane.end = sample.time, kink if kink < sample.until - 1e-9 else sample.until
    lane.elapsed = lane.last_inflow = lane.last_dose = lane.last_duration = 0.0
    lane.steps = lane.landing = 0
    _find_layers(batch, work, k)

    share, whole, exponent = 0.25, 0.0, 0.0
    for n in range(lane.layers):
        layer = work.layers[k, n]
        material, climate = batch.materials[s, layer.material], batch.climate[s, layer.material]
        layer.aged, layer.last_dose = clock.aged_at(material, layer.age), 0.0
        mean = 0.0
        for factor in climate:
            mean += factor / len(climate)
        aging = clock.aged_at(material, layer.age + lane.end - lane.start) - layer.aged
        dose = max(material.conductivity * mean * aging, 1e-100)
        capacity = stored(material, sample.highest)[0] / sample.highest
        share = min(share, EVEN_UNTIL * sample.response**2 * capacity / dose)
        if n == 0:
            whole, exponent = dose, material.exponent
    if lane.start > sample.exposed_at and sample.alarm == inf:
        share = max(share, min(UNWATCHED / (lane.end - lane.start), 0.25))
    lane.origin = share * whole
    # Dose grows as time^(1 - exponent); this keeps the steps' growth in time the same.
    lane.growth = expm1(controls.step * max(1.0 - exponent, 0.1))


@helper
def _find_layers(batch: Batch, work: Work, k: int) -> None:
    """Group the zones of one material and age, the lead zone's first."""
    lane = work.lanes[k]
    s, zones = lane.sample, batch.zone_cast.shape[1]
    lane.layers = 0
    for offset in range(zones):
        zone = (batch.samples[s].lead + offset) % zones
        material, age = batch.zone_material[s, zone], lane.start - batch.zone_cast[s, zone]
        n = 0
        while n < lane.layers and not (
            work.layers[k, n].material == material and work.layers[k, n].age == age
        ):
            n += 1
        work.layers[k, n].material, work.layers[k, n].age = material, age
        work.zone_layer[k, zone] = n
        lane.layers = max(lane.layers, n + 1)


@helper
def plan_step(batch: Batch, work: Work, k: int) -> None:
    """Choose the next step, and set the lane's coefficients for it."""
    lane = work.lanes[k]
    s, limit = lane.sample, lane.end - lane.start
    lead = work.layers[k, 0]
    lead.dose = lane.origin * lane.growth
    lane.next_elapsed, lead.next_aged = clock.moment_after(
        batch.materials[s, lead.material],
        batch.climate[s, lead.material],
        lane.start,
        lead.age,
        lane.elapsed,
        lead.aged,
        lead.dose,
        limit,
    )
    lane.final = lane.landing or not lane.next_elapsed < limit
    if lane.final:
        lane.next_elapsed = limit
    for n in range(0 if lane.final else 1, lane.layers):
        layer = work.layers[k, n]
        dose, layer.next_aged = clock.dose_between(
            batch.materials[s, layer.material],
            batch.climate[s, layer.material],
            lane.start,
            layer.age,
            lane.elapsed,
            layer.aged,
            lane.next_elapsed,
        )
        layer.dose = max(dose, 0.0)
    lane.dose = lead.dose
    lane.iterations = 0

    ratio = 0.0 if lane.first_order or lane.steps == 0 else _step_ratio(lane)
    memory = ratio * ratio / (1.0 + 2.0 * ratio)
    rows, sample = work.rows, batch.samples[s]
    rows.memory[k], rows.extrapolate[k] = memory, ratio / (1.0 + lane.growth / 2)
    for zone in range(work.zone_dose.shape[0]):
        layer = work.layers[k, work.zone_layer[k, zone]]
        work.zone_dose[zone, k] = _bdf2(layer.dose, layer.last_dose, memory)
    duration = _bdf2(lane.next_elapsed - lane.elapsed, lane.last_duration, memory)
    rows.transfer[k] = sample.transfer * duration if sample.transfer < inf else HELD
    share = min(max(lane.share + lane.slope * lane.next_elapsed, 0.0), 1.0)
    rows.surface[k] = share * surface_value(sample, lane.start + lane.next_elapsed)


@helper
def _step_ratio(lane: Record) -> float:
    """This step over the last, as BDF2 is to see them.

    Any smooth measure of time gives second order. Dose itself runs ahead of the erfc solution
    and its square root lags behind; between them the error is least.
    """
    before, now = sqrt(lane.origin - lane.last_dose), sqrt(lane.origin)
    in_root = (before + now) / (now + sqrt(lane.origin + lane.dose))
    return float(lane.dose / lane.last_dose * (0.25 + 0.75 * in_root))


@helper
def _bdf2(gain: float, last_gain: float, memory: float) -> float:
    return max(gain - memory * last_gain, LEAST_DOSE * gain)


@helper
def accept_step(batch: Batch, work: Work, k: int) -> None:
    lane = work.lanes[k]
    sample = batch.samples[lane.sample]
    inflow = work.rows.memory[k] * lane.last_inflow
    for face in range(len(work.inflow)):
        inflow += work.inflow[face, k] if work.area[face, k] > 0.0 else 0.0
    sample.inflow += inflow
    sample.time = lane.end if lane.final else lane.start + lane.next_elapsed
    lane.last_inflow, lane.last_dose = inflow, lane.dose
    lane.last_duration, lane.elapsed = lane.next_elapsed - lane.elapsed, lane.next_elapsed
    lane.origin += lane.dose
    lane.steps += 1
    lane.first_order = 0
    for n in range(lane.layers):
        layer = work.layers[k, n]
        layer.aged, layer.last_dose = layer.next_aged, layer.dose
    for place in range(work.watched.shape[1]):
        values = work.watched[k, place]
        values[0], values[1] = values[1], values[2]
    watch.note_peak(sample, work, k)
    work.rows.accept[k] = 1.0
