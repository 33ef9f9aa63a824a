"""Chloride at the steel within a step: the curve, initiation, and the alarm that ends a call.

Within a step the value is a parabola in dose through the last three points, limited so that it
is monotone: now + slope·x + bend·x², as x runs from 0 to 1. Curves and events read the same
parabola, so they never disagree.
"""

from math import inf, isnan, sqrt

from fem.arrays import Array
from fem.kernel import clock
from fem.kernel.compiling import helper
from fem.kernel.lanes import WIDTH, Flags, Lanes, choose, larger, number, smaller
from fem.kernel.state import Batch, Record
from fem.kernel.views import fill, flat, in_lane, window
from fem.kernel.workspace import Rows, Work


@helper
def start(batch: Batch, work: Work, k: int) -> None:
    """In a lane that has just taken a sample."""
    lane, times = in_lane(work.lane, k), flat(batch.times)
    output = _before(batch.times, lane.time)
    while times[output] <= lane.time:
        output += 1
    lane.output, lane.output_time = output, times[output]
    for place in range(batch.steel.shape[1]):
        in_lane(work.watched[place], k).now = _at_steel(batch, work, k, work.nodes.chloride, place)


@helper
def _before(times: Array, time: float) -> int:
    """How many are. numba's `searchsorted` takes a second to compile."""
    low, high = 0, len(times)
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if flat(times)[middle] < time else (low, middle)
    return low


@helper
def _at_steel(batch: Batch, work: Work, k: int, chloride: Rows, place: int) -> float:
    _, places, count = batch.steel_nodes.shape
    own, highest = (int(in_lane(work.lane, k).sample) * places + place) * count, 0.0
    for n in range(own, own + count):
        highest = larger(flat(chloride)[flat(batch.steel_nodes)[n] * work.width + k], highest)
    return highest


@helper
def note_peak(work: Work) -> None:
    """The parabolas are monotone, so the highest value lies at the end of a step."""
    lane, now = work.lane, work.watched.now
    lane.peak_time = choose(now > lane.peak, lane.time, lane.peak_time)
    lane.peak = larger(now, lane.peak)


@helper
def observe(batch: Batch, checks: Array, work: Work, solved: Flags) -> Flags:
    """Record the solved steps up to their `stop`: the alarm, or the end of the delay after initiation.
    Returns the lanes that have one."""
    lane, steel = work.lane, work.watched
    ratio = lane.dose / lane.last_dose
    for place in range(batch.steel.shape[1]):
        values = work.watched[place]
        for k in solved:
            in_lane(values, k).next = _at_steel(batch, work, k, work.nodes.solution, place)
        rise = values.next - values.now
        bend = (rise - ratio * (values.now - values.last)) * ratio / (1.0 + ratio)
        values.bend = choose(lane.steps > 0.0, smaller(abs(rise), larger(-abs(rise), bend)), 0.0)
        values.slope = rise - values.bend

    watched, top = solved & (lane.landing == 0.0), larger(steel.now, steel.next)
    lane.stop = inf
    lane.step_end = choose(lane.final > 0.0, lane.end, lane.start + lane.next_elapsed)
    starts = (lane.initiation != lane.initiation) & (top >= lane.threshold)  # it is NaN till then
    for k in watched & (starts | ((top >= lane.alarm) & (lane.step_end >= lane.not_before))):
        _find_stop(batch, checks, work, k)
    for k in watched & (lane.output_time <= smaller(lane.stop, lane.step_end)):
        if batch.climate.shape[2] > 1:
            _record_in_seasons(batch, work, k)
        else:
            _record(batch, work, k)
    return lane.stop < inf


@helper
def _value(values: Record, dose: Lanes, whole: float) -> Lanes:
    x = choose(whole > 0.0, smaller(1.0, dose / whole), 1.0)
    return values.now + x * (values.slope + x * values.bend)


@helper
def _reaches(batch: Batch, work: Work, k: int, level: float) -> float:
    """The first time in this step at which the steel is at `level` or above, else infinity."""
    lane, values = in_lane(work.lane, k), in_lane(work.watched, k)
    if values.now >= level:
        return float(lane.time)
    if not values.next >= level:
        return inf
    slope, short = values.slope, level - values.now
    x = 2.0 * short / (slope + sqrt(larger(0.0, slope * slope + 4.0 * values.bend * short)))
    lead = in_lane(work.layers, k)
    elapsed = clock.moment_after(batch, lane, lead, x * lane.dose, lane.next_elapsed)[0]
    return float(smaller(lane.step_end, lane.start + elapsed))


@helper
def _alarm(batch: Batch, checks: Array, work: Work, k: int) -> float:
    """The first allowed time in this step with the steel at the alarm level, else infinity."""
    lane, values, lead = in_lane(work.lane, k), in_lane(work.watched, k), in_lane(work.layers, k)
    time = larger(lane.not_before, _reaches(batch, work, k, lane.alarm))
    if len(checks):
        check = _before(checks, time)
        time = checks[check] if check < len(checks) else inf
    if time > lane.step_end:
        return inf
    if values.next < lane.alarm and time > lane.time:  # it is falling, and may be below by then
        dose = clock.dose_between(batch, lane, lead, lane.elapsed, lead.aged, time - lane.start)[0]
        if _value(values, dose, lane.dose) < lane.alarm:
            return inf
    return float(time)


@helper
def _find_stop(batch: Batch, checks: Array, work: Work, k: int) -> None:
    lane = in_lane(work.lane, k)
    lane.stop = alarm = _alarm(batch, checks, work, k)
    if isnan(lane.initiation):
        initiation = _reaches(batch, work, k, lane.threshold)
        if initiation <= smaller(alarm, lane.step_end):
            lane.initiation = initiation
            lane.until = smaller(initiation + lane.delay, lane.until)
            lane.end = smaller(lane.end, lane.until)
            if initiation + lane.delay <= lane.step_end:
                lane.stop = smaller(alarm, lane.until)
    batch.samples[int(lane.sample)].alarmed = alarm < inf and alarm == lane.stop


@helper
def _record(batch: Batch, work: Work, k: int) -> None:
    """A row of times at once."""
    lane, lead, times = in_lane(work.lane, k), in_lane(work.layers, k), flat(batch.times)
    _, places, count = batch.steel.shape
    own, output, known = int(lane.sample) * places, int(lane.output), int(lane.known)
    end = smaller(lane.stop, lane.step_end)
    while times[output] <= end:
        if output >= known:
            work.ahead[k] = clock.aged_at(lead, lead.age + (window(times, output) - lane.start))
            known = output + WIDTH
        due, doses = window(times, known - WIDTH), lead.rate * (work.ahead[k] - lead.aged)
        wanted = (due >= times[output]) & (due <= end)
        for place in range(places):
            values = _value(in_lane(work.watched[place], k), doses, lane.dose)
            fill(flat(batch.steel), (own + place) * count + known - WIDTH, values, wanted)
        output += number(wanted)
    lane.output, lane.output_time, lane.known = output, times[output], known


@helper
def _record_in_seasons(batch: Batch, work: Work, k: int) -> None:
    lane, lead, times = in_lane(work.lane, k), in_lane(work.layers, k), flat(batch.times)
    _, places, count = batch.steel.shape
    at, aged, dose, output = lane.elapsed, lead.aged, 0.0, int(lane.output)
    while times[output] <= smaller(lane.stop, lane.step_end):
        gain, aged = clock.dose_between(batch, lane, lead, at, aged, times[output] - lane.start)
        at, dose = times[output] - lane.start, dose + gain
        for place in range(places):
            value = _value(in_lane(work.watched[place], k), dose, lane.dose)
            flat(batch.steel)[(int(lane.sample) * places + place) * count + output] = value
        output += 1
    lane.output, lane.output_time = output, times[output]
