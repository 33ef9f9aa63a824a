"""A sample's way into a lane, and out of it."""

from fem.kernel import watch
from fem.kernel.compiling import helper
from fem.kernel.lanes import WIDTH
from fem.kernel.state import Batch
from fem.kernel.storage import stored
from fem.kernel.views import copy_fields, flat, in_lane
from fem.kernel.workspace import Work
from fem.reference import Pattern, Sizes


@helper
def load(pattern: Pattern, sizes: Sizes, batch: Batch, work: Work, k: int, s: int) -> None:
    lane, step, parts, nodes = in_lane(work.lane, k), in_lane(work.step, k), work.parts, work.nodes
    copy_fields(lane, batch.samples[s])
    lane.sample, lane.busy = s, 1.0
    lane.first_order = lane.curvature = step.accept = step.iterate = 0.0
    chloride, volumes, width = flat(batch.chloride[s]), flat(sizes.volume[s]), work.width
    count, amount, capacity = batch.chloride.shape[1], flat(nodes.amount), flat(nodes.capacity)
    for at in range(count * width, work.node_rows * WIDTH):  # a sample alone fills out its last row
        flat(nodes.chloride)[at] = flat(nodes.chloride_change)[at] = 0.0
        flat(nodes.amount_change)[at], amount[at], capacity[at] = 0.0, 0.0, 1.0
    zone, full, material = -1, 0.0, batch.materials[s, 0]
    for p in range(len(pattern.part_node)):
        if flat(pattern.part_zone)[p] != zone:
            zone = flat(pattern.part_zone)[p]
            material = batch.materials[s, batch.zone_material[s, zone]]
            full = stored(material, lane.highest)[0]
            lane.curvature = max(lane.curvature, material.alpha * material.beta)
        i, at = flat(pattern.part_node)[p], p * width + k
        flat(parts.volume)[at] = volumes[p] * material.pore_ratio
        flat(parts.alpha)[at], flat(parts.beta)[at] = material.alpha, material.beta
        flat(parts.freundlich)[at] = material.freundlich
        held = volumes[p] * stored(material, chloride[i])[0]
        if p < count:
            flat(nodes.chloride)[at], amount[at], capacity[at] = (
                chloride[i],
                held,
                volumes[p] * full,
            )
            flat(nodes.chloride_change)[at] = flat(nodes.amount_change)[at] = 0.0
        else:
            amount[i * width + k] += held
            capacity[i * width + k] += volumes[p] * full
    conductances, areas = flat(sizes.conductance[s]), flat(sizes.area[s])
    for link in range(len(pattern.link_zone)):
        flat(work.conductance)[link * width + k] = conductances[link]
    for number in range(len(pattern.face_node)):
        face = in_lane(work.faces[number], k)
        face.area, face.open = areas[number], 1.0
    watch.start(batch, work, k)


@helper
def unload(batch: Batch, work: Work, k: int) -> None:
    lane = in_lane(work.lane, k)
    s, lane.busy = int(lane.sample), 0.0
    copy_fields(batch.samples[s], lane)
    last = flat(work.nodes.solution if in_lane(work.step, k).accept else work.nodes.chloride)
    chloride = flat(batch.chloride[s])
    for i in range(batch.chloride.shape[1]):
        chloride[i] = last[i * work.width + k]
