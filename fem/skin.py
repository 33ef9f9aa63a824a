"""The convection zone under a coating.

In the open, the skin is at the value of its inner edge, and needs no mesh. A coat stops the
wetting and drying: the skin keeps what it holds, and that moves on by diffusion. So it is meshed
outside the exposed boundary, and takes no part until a coat goes on.
"""

import numpy as np

from fem.arrays import Array, Index
from fem.reference import Grid, Sizes

IDLE = 1e-9
"""The factor on the skin's volumes and conductances while it is in the open."""


def sizes_with_skin(grid: Grid, sizes: Sizes, coated: Array) -> Sizes:
    """`sizes` are the true ones; `coated` is above zero for each sample that has had a coat."""
    if grid.skin is None:
        return sizes
    pattern, bare = grid.reference.pattern, coated[:, None] == 0
    return sizes._replace(
        volume=sizes.volume * np.where(bare & grid.skin[pattern.part_zone], IDLE, 1.0),
        conductance=sizes.conductance * np.where(bare & grid.skin[pattern.link_zone], IDLE, 1.0),
    )


def filled(grid: Grid, chloride: Array, who: Index) -> Array:
    """The chloride of these samples, with the skin at no less than its inner edge."""
    own, pattern = chloride[who], grid.reference.pattern
    if grid.skin is not None:
        outside = np.setdiff1d(pattern.part_node[grid.skin[pattern.part_zone]], pattern.face_node)
        edge = own[:, pattern.face_node].min(axis=1, keepdims=True)
        own[:, outside] = np.maximum(own[:, outside], edge)
    return own
