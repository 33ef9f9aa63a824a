"""Chloride taken out: with its concrete, or from it."""

from fem.arrays import Array, Index, Mask
from fem.kernel.compiling import entry, helper
from fem.kernel.state import Batch
from fem.kernel.storage import stored
from fem.kernel.views import flat
from fem.reference import Pattern

EXTRACTED = -1
"""In place of a material: the concrete stays."""


@entry
def replace(
    pattern: Pattern,
    before: Array,
    after: Array,
    batch: Batch,
    who: Index,
    zones: Mask,
    material: int,
    left: Array,
    scratch: Array,
) -> None:
    """Cast `material` in `zones` [sample, zone], taking out exactly the chloride that they held.
    Where it is `EXTRACTED`, they keep the share `left` of it.

    `before` and `after` are the volumes of the parts. A node on an interface keeps what its old
    parts hold, and its free chloride is found again. `scratch` has three rows of one value a node.
    """
    amount, kept, touched = flat(scratch[0]), flat(scratch[1]), flat(scratch[2])
    nodes, cast = scratch.shape[1], material != EXTRACTED
    for s in who:
        new, chloride = batch.materials[s, material if cast else 0], flat(batch.chloride[s])
        fresh = stored(new, new.initial)[0]
        for i in range(nodes):
            amount[i] = kept[i] = touched[i] = 0.0
        zone, old, taken, removed = -1, new, False, batch.samples[s].removed
        for p in range(len(pattern.part_node)):
            if flat(pattern.part_zone)[p] != zone:
                zone = flat(pattern.part_zone)[p]
                old, taken = batch.materials[s, batch.zone_material[s, zone]], zones[s, zone]
            i, volume = flat(pattern.part_node)[p], flat(after[s])[p]
            content = stored(old, chloride[i])[0]
            held, holds = flat(before[s])[p] * content, volume * content
            if taken:
                holds = volume * fresh if cast else left[s] * held
                removed, touched[i] = removed + (held - holds), 1.0
            amount[i] += holds
            if not (cast and taken):
                kept[i] = 1.0
        batch.samples[s].removed = removed
        for zone in range(zones.shape[1] - 1, -1, -1):
            if cast and zones[s, zone]:
                batch.zone_material[s, zone] = material
                batch.zone_cast[s, zone] = batch.samples[s].time
                batch.samples[s].lead = zone
        further = nodes
        for i in range(nodes):
            while further < len(pattern.part_node) and pattern.part_node[further] < i:
                further += 1
            if touched[i] and kept[i]:
                chloride[i] = _free(pattern, after, batch, s, i, further, amount[i])
            elif touched[i]:
                chloride[i] = new.initial


@helper
def _free(
    pattern: Pattern, volume: Array, batch: Batch, s: int, i: int, further: int, amount: float
) -> float:
    """Free chloride at which node i holds `amount`. Storage is concave, so Newton rises to it.
    The node's other parts, if it has any, begin at `further`."""
    free = 0.0
    for _ in range(200):
        held = slope = 0.0
        p = i
        while p < len(pattern.part_node) and pattern.part_node[p] == i:
            material = batch.materials[s, batch.zone_material[s, pattern.part_zone[p]]]
            total, rate = stored(material, free)
            held += volume[s, p] * total
            slope += volume[s, p] * rate
            p = max(p + 1, further)
        if abs(amount - held) <= 1e-14 * abs(amount):
            break
        free += (amount - held) / slope
    return free
