"""The time steps of a stage, planned and accepted in every lane at once."""

from math import inf, sqrt

from fem.kernel import clock
from fem.kernel.compiling import helper
from fem.kernel.lanes import Flags, Lanes, choose, larger, smaller, some
from fem.kernel.state import Batch, Record
from fem.kernel.views import in_lane
from fem.kernel.workspace import Work
from fem.reference import Pattern

LEAST_DOSE = 0.05
"""BDF2 keeps at least this share of a step's dose, so that no conductance turns negative."""
HELD = 1e30
"""The transfer, in metres a step, that holds a surface at its value."""


@helper
def plan(batch: Batch, work: Work) -> None:
    """Choose the next step, and set the coefficients for it. A lane that is still iterating on its
    step is given the same again."""
    lane, step, layers = work.lane, work.step, _layers_in_use(work)
    if batch.climate.shape[2] > 1:
        for k in (lane.busy > 0.0) & (lane.iterations == 0.0):
            _through_seasons(batch, work, k)
    else:
        _without_seasons(work, layers)
    lane.dose = work.layers.dose

    ratio = choose((lane.first_order > 0.0) | (lane.steps == 0.0), 0.0, _step_ratio(lane))
    step.memory = memory = ratio * ratio / (1.0 + 2.0 * ratio)
    step.extrapolate = ratio / (1.0 + 0.5 * lane.growth)
    for n in range(layers):
        dose = _bdf2(work.layers[n].dose, work.layers[n].last_dose, memory)
        for zone in range(batch.zone_cast.shape[1]):
            work.zone_dose[zone] = choose(work.zone_layer[zone] == n, dose, work.zone_dose[zone])
    duration = _bdf2(lane.next_elapsed - lane.elapsed, lane.last_duration, memory)
    step.transfer = choose(lane.transfer < inf, lane.transfer * duration, HELD)
    share = smaller(1.0, larger(0.0, lane.share + lane.slope * lane.next_elapsed))
    step.surface = share * _surface_value(lane, lane.start + lane.next_elapsed)


@helper
def _layers_in_use(work: Work) -> int:
    count = 1
    while some((work.lane.busy > 0.0) & (work.lane.layers > count)):
        count += 1
    return count


@helper
def _without_seasons(work: Work, layers: int) -> None:
    lane, lead = work.lane, work.layers
    limit, dose = lane.end - lane.start, lane.origin * lane.growth
    aged = lead.aged + dose / lead.rate
    reached = larger(lane.elapsed, clock.age_at(lead, aged) - lead.age)
    final = (lane.landing > 0.0) | ~(reached < limit)
    lane.final, lane.next_elapsed = choose(final, 1.0, 0.0), choose(final, limit, reached)
    for n in range(0 if some(final) else 1, layers):
        layer = work.layers[n]
        layer.next_aged = clock.aged_at(layer, layer.age + lane.next_elapsed)
        layer.dose = larger(0.0, layer.rate * (layer.next_aged - layer.aged))
    lead.dose, lead.next_aged = choose(final, lead.dose, dose), choose(final, lead.next_aged, aged)


@helper
def _through_seasons(batch: Batch, work: Work, k: int) -> None:
    lane, layers = in_lane(work.lane, k), in_lane(work.layers, k)
    limit, layers.dose = lane.end - lane.start, lane.origin * lane.growth
    reached, layers.next_aged = clock.moment_after(batch, lane, layers, layers.dose, limit)
    lane.final = 1.0 if lane.landing or not reached < limit else 0.0
    lane.next_elapsed = limit if lane.final else reached
    for n in range(0 if lane.final else 1, int(lane.layers)):
        layer = layers[n]
        dose, layer.next_aged = clock.dose_between(
            batch, lane, layer, lane.elapsed, layer.aged, lane.next_elapsed
        )
        layer.dose = larger(0.0, dose)


@helper
def _surface_value(lane: Record, time: Lanes) -> Lanes:
    exposed = time - lane.exposed_at
    built = choose(exposed < lane.build_up, exposed / lane.build_up, 1.0)
    left = larger(0.0, 1.0 - (time - lane.coated_at) / lane.coating_life)
    return lane.surface * built * (1.0 - lane.efficiency * left)


@helper
def _step_ratio(lane: Record) -> Lanes:
    """This step over the last, as BDF2 is to see them.

    Any smooth measure of time gives second order. Dose itself runs ahead of the erfc solution
    and its square root lags behind; between them the error is least.
    """
    before, now = sqrt(lane.origin - lane.last_dose), sqrt(lane.origin)
    in_root = (before + now) / (now + sqrt(lane.origin + lane.dose))
    return lane.dose / lane.last_dose * (0.25 + 0.75 * in_root)


@helper
def _bdf2(gain: Lanes, last_gain: Lanes, memory: Lanes) -> Lanes:
    return larger(LEAST_DOSE * gain, gain - memory * last_gain)


@helper
def accept(pattern: Pattern, batch: Batch, work: Work, done: Flags) -> None:
    """Move these lanes to the end of their step. Their nodes follow in `newton.solve`."""
    lane = work.lane
    inflow = work.step.memory * lane.last_inflow
    for number in range(len(pattern.face_node)):
        inflow += choose(work.faces[number].area > 0.0, work.faces[number].inflow, 0.0)
    lane.inflow += choose(done, inflow, 0.0)
    lane.last_inflow = choose(done, inflow, lane.last_inflow)
    end = choose(lane.final > 0.0, lane.end, lane.start + lane.next_elapsed)
    lane.time = choose(done, end, lane.time)
    lane.last_dose = choose(done, lane.dose, lane.last_dose)
    lane.last_duration = choose(done, lane.next_elapsed - lane.elapsed, lane.last_duration)
    lane.elapsed = choose(done, lane.next_elapsed, lane.elapsed)
    lane.origin += choose(done, lane.dose, 0.0)
    lane.first_order = choose(done, 0.0, lane.first_order)
    work.step.accept = choose(done, 1.0, 0.0)
    lane.steps += work.step.accept
    for n in range(_layers_in_use(work)):
        layer = work.layers[n]
        layer.aged = choose(done, layer.next_aged, layer.aged)
        layer.last_dose = choose(done, layer.dose, layer.last_dose)
    for place in range(batch.steel.shape[1]):
        values = work.watched[place]
        values.last = choose(done, values.now, values.last)
        values.now = choose(done, values.next, values.now)
