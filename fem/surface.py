"""Parts of the mesh that take no part for a time.

An overlay moves the surface, so the mesh spans every surface that the member will have. Zones
outside the present one are absent, and chloride enters only by the nodes that are open.

The convection zone, or skin, is at the value of its inner edge while it is in the open. A coat stops
the wetting and drying: the skin keeps what it holds, and that moves on by diffusion. So it is meshed
outside the open nodes, and is idle until a coat goes on.
"""

import numpy as np

from fem.arrays import Array, Mask
from fem.reference import Pattern, Sizes, Surface

IDLE = 1e-9
"""The factor on the volumes of zones that take no part, and on an idle skin's conductances."""


def of_skin(pattern: Pattern, skin: Mask, samples: int) -> tuple[Surface]:
    """A surface that stays where it is, with these zones as its skin."""
    zones = np.broadcast_to(skin, (samples, len(skin)))
    faces = np.ones((samples, len(pattern.face_node)), dtype=bool)
    return (Surface(np.zeros_like(zones), zones, faces),)


def present_sizes(pattern: Pattern, sizes: Sizes, surface: Surface | None, coated: Mask) -> Sizes:
    """`sizes` are the true ones; `coated` marks the samples that have had a coat."""
    if surface is None:
        return sizes
    share = np.where(surface.absent | (surface.skin & ~coated[:, None]), IDLE, 1.0)
    columns = (
        sizes.volume * share[:, pattern.part_zone],
        sizes.conductance * (share * ~surface.absent)[:, pattern.link_zone],
        sizes.area * surface.open,
    )
    return Sizes(*map(np.ascontiguousarray, columns))


def filled(pattern: Pattern, surface: Surface | None, chloride: Array) -> Array:
    """A copy with the skin at no less than its inner edge."""
    if surface is None or not surface.skin.any():
        return chloride.copy()
    edge = np.where(surface.open, chloride[:, pattern.face_node], np.inf).min(axis=1, keepdims=True)
    return np.where(nodes_of(pattern, surface.skin), np.maximum(chloride, edge), chloride)


def nodes_of(pattern: Pattern, zones: Mask) -> Mask:
    """Those that touch any of these zones, as [sample, node]."""
    parts, count = zones[:, pattern.part_zone], len(pattern.column) - 1
    nodes = parts[:, :count].copy()
    np.logical_or.at(nodes.T, pattern.part_node[count:], parts[:, count:].T)
    return nodes
