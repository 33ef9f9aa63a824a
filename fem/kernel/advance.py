"""The time loop: samples pass through the lanes until each has reached its stop."""

from math import inf, isfinite

import numpy as np

from fem.arrays import Array, Index
from fem.kernel import newton, steps, watch
from fem.kernel.compiling import entry, helper
from fem.kernel.state import Batch, Controls, Work
from fem.kernel.storage import stored
from fem.reference import Pattern, Sizes

SETTLED = 1e-13
"""Newton's tolerance on a stage's last step, after which only free chloride is kept."""
OVERSHOOT = 3e-8
"""How far chloride may leave its bounds, as a share of the highest chloride."""
MOST_ITERATIONS = 200
REOPENING = 10
"""After so many iterations a coated node stays sealed, or rounding could flip it for ever."""
MOST_STEPS = 100_000
IDLE = -1


@entry
def advance(
    pattern: Pattern,
    sizes: Sizes,
    batch: Batch,
    controls: Controls,
    who: Index,
    checks: Array,
    work: Work,
) -> None:
    """Take each sample in `who` to its `until`, or to its alarm if that comes first."""
    lanes, rows = work.lanes, work.rows
    waiting = 0
    for k in range(len(lanes)):
        lanes[k].sample, lanes[k].finished = IDLE, 1
    while True:
        busy = 0
        for k in range(len(lanes)):
            lane = lanes[k]
            if lane.finished:
                if lane.sample != IDLE:
                    last = work.nodes.solution if rows.accept[k] else work.nodes.chloride
                    for i in range(len(last)):
                        batch.chloride[lane.sample, i] = last[i, k]
                lane.sample = IDLE
                if waiting < len(who):
                    _load(pattern, sizes, batch, work, k, who[waiting])
                    steps.begin_stage(batch, controls, work, k)
                    steps.plan_step(batch, work, k)
                    waiting += 1
            busy += lane.sample != IDLE
        if not busy:
            return
        newton.iterate(pattern, work, controls.freundlich, busy)
        for k in range(len(lanes)):
            rows.accept[k] = rows.iterate[k] = 0.0
            if lanes[k].sample != IDLE and _judge(pattern, batch, controls, checks, work, k):
                steps.plan_step(batch, work, k)


@helper
def _load(pattern: Pattern, sizes: Sizes, batch: Batch, work: Work, k: int, s: int) -> None:
    lane, sample = work.lanes[k], batch.samples[s]
    parts, nodes, rows = work.parts, work.nodes, work.rows
    lane.sample, lane.finished, lane.first_order = s, 0, 0
    lane.output = np.searchsorted(batch.times, sample.time, side="right")
    rows.highest[k] = sample.highest
    rows.accept[k] = rows.iterate[k] = rows.curvature[k] = 0.0
    for i in range(batch.chloride.shape[1]):
        nodes.chloride[i, k] = batch.chloride[s, i]
        nodes.chloride_change[i, k] = nodes.amount_change[i, k] = 0.0
        nodes.amount[i, k] = nodes.capacity[i, k] = 0.0
    zone, full = -1, 0.0
    for p in range(len(pattern.part_node)):
        i, volume = pattern.part_node[p], sizes.volume[s, p]
        material = batch.materials[s, batch.zone_material[s, pattern.part_zone[p]]]
        if pattern.part_zone[p] != zone:
            zone, full = pattern.part_zone[p], stored(material, sample.highest)[0]
            rows.curvature[k] = max(rows.curvature[k], material.alpha * material.beta)
        parts.volume[p, k] = volume * material.pore_ratio
        parts.alpha[p, k], parts.beta[p, k] = material.alpha, material.beta
        parts.freundlich[p, k] = material.freundlich
        nodes.amount[i, k] += volume * stored(material, batch.chloride[s, i])[0]
        nodes.capacity[i, k] += volume * full
    for link in range(len(pattern.link_zone)):
        work.conductance[link, k] = sizes.conductance[s, link]
    for face in range(len(pattern.face_node)):
        work.area[face, k], work.open[face, k] = sizes.area[s, face], 1.0
    watch.read_steel(batch, work, k, nodes.chloride, 1)
    watch.note_peak(sample, work, k)


@helper
def _judge(
    pattern: Pattern, batch: Batch, controls: Controls, checks: Array, work: Work, k: int
) -> bool:
    """Decide what follows a lane's Newton iteration. Returns whether to plan a step."""
    lane, rows = work.lanes[k], work.rows
    sample = batch.samples[lane.sample]
    lane.iterations += 1
    lost = not isfinite(work.nodes.solution[0, k] + rows.defect[k])
    if lost or lane.iterations > MOST_ITERATIONS or lane.steps > MOST_STEPS:
        sample.failed = lane.finished = 1
        return False

    out_of_bounds = rows.overshoot[k] > OVERSHOOT
    tolerance = SETTLED if lane.final or out_of_bounds else controls.tolerance
    if _reseal(pattern, batch, work, k) or rows.defect[k] > tolerance:
        rows.iterate[k] = 1.0
        return False
    if out_of_bounds and rows.memory[k] > 0.0:
        lane.first_order = 1  # unlike BDF2, backward Euler always keeps the bounds
        return True

    watch.read_steel(batch, work, k, work.nodes.solution, 2)
    if not lane.landing:
        stop = watch.observe(batch, checks, work, k)
        if stop < inf:
            lane.landing, lane.end = 1, stop
            lane.finished = lane.steps == 0 and stop == lane.start
            return not lane.finished
    steps.accept_step(batch, work, k)
    if lane.final:
        lane.finished = lane.landing or lane.end == sample.until
        if not lane.finished:
            steps.begin_stage(batch, controls, work, k)
    return not lane.finished


@helper
def _reseal(pattern: Pattern, batch: Batch, work: Work, k: int) -> bool:
    """A coating lets no chloride out: seal or open face nodes to suit. True if any changed."""
    lane = work.lanes[k]
    sample = batch.samples[lane.sample]
    if sample.efficiency == 0.0:
        return False
    coated = lane.start < sample.coated_at + sample.coating_life - 1e-9
    changed = False
    for face in range(len(pattern.face_node)):
        i = pattern.face_node[face]
        if work.area[face, k] == 0.0:
            continue
        if work.open[face, k]:
            flip = coated and work.inflow[face, k] / work.nodes.capacity[i, k] < -OVERSHOOT
        else:
            below = work.nodes.solution[i, k] < work.rows.surface[k]
            flip = not coated or (below and lane.iterations <= REOPENING)
        if flip:
            work.open[face, k], changed = 1.0 - work.open[face, k], True
    return changed
