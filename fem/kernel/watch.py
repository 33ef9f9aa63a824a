"""Chloride at the steel within a step: the curve, initiation, and the alarm that ends a call.

Within a step the value is a parabola in dose through the last three points, limited so that it
is monotone. Curves and events read the same parabola, so they never disagree.
"""

from math import inf, isnan, sqrt

import numpy as np

from fem.arrays import Array
from fem.kernel import clock
from fem.kernel.compiling import helper
from fem.kernel.state import Batch, Record, Work


@helper
def read_steel(batch: Batch, work: Work, k: int, chloride: Array, slot: int) -> None:
    nodes = batch.steel_nodes[work.lanes[k].sample]
    for place in range(len(nodes)):
        highest = 0.0
        for node in nodes[place]:
            highest = max(highest, chloride[node, k])
        work.watched[k, place, slot] = highest


@helper
def note_peak(sample: Record, work: Work, k: int) -> None:
    """The parabolas are monotone, so the highest value lies at the end of a step."""
    if work.watched[k, 0, 1] > sample.peak:
        sample.peak, sample.peak_time = work.watched[k, 0, 1], sample.time


@helper
def _parabola(lane: Record, values: Array) -> tuple[float, float]:
    """The value is values[1] + slope·x + bend·x², as x runs from 0 to 1 across the step."""
    rise, bend = values[2] - values[1], 0.0
    if lane.steps > 0:
        ratio = lane.dose / lane.last_dose
        bend = (rise - ratio * (values[1] - values[0])) * ratio / (1.0 + ratio)
        bend = min(max(bend, -abs(rise)), abs(rise))
    return rise - bend, bend


@helper
def _value(lane: Record, values: Array, dose: float) -> float:
    slope, bend = _parabola(lane, values)
    x = min(dose / lane.dose, 1.0) if lane.dose > 0.0 else 1.0
    return float(values[1] + x * (slope + x * bend))


@helper
def _dose_to(
    batch: Batch, work: Work, k: int, at: float, aged: float, time: float
) -> tuple[float, float]:
    lane, lead = work.lanes[k], work.layers[k, 0]
    material = batch.materials[lane.sample, lead.material]
    climate = batch.climate[lane.sample, lead.material]
    return clock.dose_between(material, climate, lane.start, lead.age, at, aged, time - lane.start)


@helper
def _reaches(batch: Batch, work: Work, k: int, level: float, now: float, end: float) -> float:
    """The first time in this step at which the steel is at `level` or above, else infinity."""
    lane, lead, values = work.lanes[k], work.layers[k, 0], work.watched[k, 0]
    if values[1] >= level:
        return now
    if not values[2] >= level:
        return inf
    slope, bend = _parabola(lane, values)
    short = level - values[1]
    x = 2.0 * short / (slope + sqrt(max(slope * slope + 4.0 * bend * short, 0.0)))
    elapsed, _ = clock.moment_after(
        batch.materials[lane.sample, lead.material],
        batch.climate[lane.sample, lead.material],
        lane.start,
        lead.age,
        lane.elapsed,
        lead.aged,
        x * lane.dose,
        lane.next_elapsed,
    )
    return float(min(lane.start + elapsed, end))


@helper
def _alarm(batch: Batch, checks: Array, work: Work, k: int, now: float, end: float) -> float:
    """The first allowed time in this step with the steel at the alarm level, else infinity."""
    lane, values = work.lanes[k], work.watched[k, 0]
    sample = batch.samples[lane.sample]
    if max(values[1], values[2]) < sample.alarm or end < sample.not_before:
        return inf
    time = max(_reaches(batch, work, k, sample.alarm, now, end), sample.not_before)
    if len(checks):
        check = np.searchsorted(checks, time)
        time = checks[check] if check < len(checks) else inf
    if time > end:
        return inf
    if values[2] < sample.alarm and time > now:  # it is falling, and may be below by then
        dose, _ = _dose_to(batch, work, k, lane.elapsed, work.layers[k, 0].aged, time)
        if _value(lane, values, dose) < sample.alarm:
            return inf
    return float(time)


@helper
def observe(batch: Batch, checks: Array, work: Work, k: int) -> float:
    """Record the solved step up to where it must stop, at the alarm or at the end of the delay after
    initiation. Returns that time, else infinity."""
    lane = work.lanes[k]
    sample = batch.samples[lane.sample]
    now = sample.time
    end = lane.end if lane.final else lane.start + lane.next_elapsed
    stop = alarm = _alarm(batch, checks, work, k, now, end)
    if isnan(sample.initiation):
        initiation = _reaches(batch, work, k, sample.threshold, now, end)
        if initiation <= min(alarm, end):
            sample.initiation = initiation
            sample.until = min(sample.until, initiation + sample.delay)
            lane.end = min(lane.end, sample.until)
            if initiation + sample.delay <= end:
                stop = min(stop, sample.until)
    sample.alarmed = alarm < inf and alarm == stop

    at, aged, dose = lane.elapsed, work.layers[k, 0].aged, 0.0
    while lane.output < len(batch.times) and batch.times[lane.output] <= min(stop, end):
        time = batch.times[lane.output]
        gain, aged = _dose_to(batch, work, k, at, aged, time)
        at, dose = time - lane.start, dose + gain
        for place in range(work.watched.shape[1]):
            value = _value(lane, work.watched[k, place], dose)
            batch.steel[lane.sample, place, lane.output] = value
        lane.output += 1
    return stop
