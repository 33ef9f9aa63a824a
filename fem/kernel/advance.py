"""The time loop: samples pass through the lanes until each has reached its stop."""

from math import inf

from fem.arrays import Array, Index
from fem.kernel import loading, newton, stages, steps, watch
from fem.kernel.compiling import entry, helper
from fem.kernel.lanes import Flags, choose, some
from fem.kernel.state import Batch, Controls
from fem.kernel.views import flat, in_lane, opened
from fem.kernel.workspace import Work, read
from fem.reference import Pattern, Sizes

SETTLED = 1e-13
"""Newton's tolerance on a stage's last step, after which only free chloride is kept."""
OVERSHOOT = 3e-8
"""How far chloride may leave its bounds, as a share of the highest chloride."""
MOST_ITERATIONS = 200
REOPENING = 10
"""After so many iterations a coated node stays sealed, or rounding could flip it for ever."""
MOST_STEPS = 100_000


@entry
def advance(
    mesh: Pattern,
    measures: Sizes,
    samples: Batch,
    controls: Controls,
    who: Index,
    checks: Array,
    space: Work,
) -> None:
    """Take each sample in `who` to its `until`, or to its alarm if that comes first."""
    pattern, sizes, batch, work = opened(mesh), opened(measures), opened(samples), opened(space)
    lane, waiting = work.lane, 0
    lane.busy = lane.layers = 0.0
    staged = lane.busy == 0.0
    while True:
        for k in staged:
            if not in_lane(lane, k).busy and k < work.width and waiting < len(who):
                loading.load(pattern, sizes, batch, work, k, who[waiting])
                waiting += 1
            if in_lane(lane, k).busy:
                stages.begin(batch, controls, work, k)
        if not some(lane.busy > 0.0):
            return
        watch.note_peak(work)
        steps.plan(batch, work)
        newton.solve(pattern, work, controls.freundlich)
        newton.measure(pattern, work, controls.freundlich)
        newton.find_inflow(pattern, work)

        lost, solved = _judge(pattern, controls, work)
        stopped = watch.observe(batch, checks, work, solved)
        lane.landing = choose(stopped, 1.0, lane.landing)
        lane.end = choose(stopped, lane.stop, lane.end)
        at_once = stopped & (lane.steps == 0.0) & (lane.stop == lane.start)
        steps.accept(pattern, batch, work, solved & ~stopped)
        watch.note_peak(work)

        ended = solved & ~stopped & (lane.final > 0.0)
        finished = lost | at_once | (ended & ((lane.landing > 0.0) | (lane.end == lane.until)))
        for k in lost:
            batch.samples[int(in_lane(lane, k).sample)].failed = 1
        for k in finished:
            loading.unload(batch, work, k)
        staged = finished | ended


@helper
def _judge(pattern: Pattern, controls: Controls, work: Work) -> tuple[Flags, Flags]:
    """The lanes whose Newton iteration has failed, and those in which it has solved the step. The
    others iterate again, or repeat the step."""
    lane, step = work.lane, work.step
    lane.iterations += 1.0
    finite = abs(read(work, work.nodes.solution, 0) + step.defect) < inf
    sound = finite & (lane.iterations <= MOST_ITERATIONS) & (lane.steps <= MOST_STEPS)
    going, out_of_bounds = (lane.busy > 0.0) & sound, step.overshoot > OVERSHOOT
    tolerance = choose((lane.final > 0.0) | out_of_bounds, SETTLED, controls.tolerance)
    again = going & (_reseal(pattern, work, going) | (step.defect > tolerance))
    step.iterate, lane.iterations = choose(again, 1.0, 0.0), choose(again, lane.iterations, 0.0)
    # Unlike BDF2, backward Euler always keeps the bounds.
    repeat = going & ~again & out_of_bounds & (step.memory > 0.0)
    lane.first_order = choose(repeat, 1.0, lane.first_order)
    return (lane.busy > 0.0) & ~sound, going & ~again & ~repeat


@helper
def _reseal(pattern: Pattern, work: Work, going: Flags) -> Flags:
    """A coating lets no chloride out: seal or open face nodes to suit. Gives the lanes that changed."""
    lane, nodes = work.lane, work.nodes
    treated = going & (lane.efficiency != 0.0)
    changed = treated & ~treated
    if not some(treated):
        return changed
    coated = lane.start < lane.coated_at + lane.coating_life - 1e-9
    for number in range(len(pattern.face_node)):
        i, face = flat(pattern.face_node)[number], work.faces[number]
        seals = coated & (face.inflow / read(work, nodes.capacity, i) < -OVERSHOOT)
        below = read(work, nodes.solution, i) < work.step.surface
        opens, is_open = ~coated | (below & (lane.iterations <= REOPENING)), face.open > 0.0
        flips = treated & (face.area != 0.0) & ((is_open & seals) | (~is_open & opens))
        face.open, changed = choose(flips, 1.0 - face.open, face.open), changed | flips
    return changed
