"""Where nodes lie along a line that runs into the concrete from an exposed face.

The line is split into bands at its *marks*: the steel and every interface. All samples have the
same number of elements in each band, so that results vary smoothly with cover and repair depth.
"""

from math import ceil

import numpy as np

from fem.arrays import Array, Index, Value

THINNEST_BAND = 1e-9
"""Metres. Marks that coincide are parted by this, so that no element has zero size."""

SHALLOWEST = 1e-5
"""Metres. Steel or an interface within the skin is taken to lie so far behind it."""

ACROSS_COVER = 14
BEHIND_LAST_MARK = 14
FEWEST = 4
ACROSS_SKIN = 8


def behind_skin(depth: Value, skin: Value) -> Array:
    return np.asarray(np.maximum(depth - skin, SHALLOWEST))


def band_edges(marks: Array, length: Array) -> tuple[Array, Index]:
    """Edges of the bands [sample, edge], and which edge each mark [sample, mark] became.

    Of marks that coincide, the one listed first is nearer the face.
    """
    order = np.argsort(marks, axis=1, kind="stable")
    edges = np.column_stack([0 * length, np.take_along_axis(marks, order, axis=1), length])
    for edge in range(1, edges.shape[1]):
        edges[:, edge] = np.maximum(edges[:, edge], edges[:, edge - 1] + THINNEST_BAND)
    return edges, np.argsort(order, axis=1) + 1


def divisions(edges: Array, cover: Array) -> tuple[int, ...]:
    """Elements in each band: enough for nine samples in ten to meet the standard spacing."""
    inner = edges[:, :-1]
    reach = np.maximum(cover[:, None], abs(inner[:, 1:] + inner[:, :-1]) / 2)
    needed = np.quantile(ACROSS_COVER * np.diff(inner) / reach, 0.9, axis=0)
    counts = np.maximum(2 * np.ceil(needed / 2 - 1e-6), FEWEST)
    return (*(int(count) for count in counts), BEHIND_LAST_MARK)


def nodes(edges: Array, counts: tuple[int, ...]) -> Array:
    """Positions [sample, node]: even within each band, and ever wider behind the last mark."""
    bands = [edges[:, :1]]
    for band, count in enumerate(counts):
        start, width = edges[:, band, None], np.diff(edges[:, band : band + 2])
        along = np.arange(1, count + 1) / count
        if band == len(counts) - 1:
            spread = 2.5 * np.sqrt(width / start)
            bands.append(start + width * along / (1 + (1 - along) * spread))
        else:
            bands.append(start + width * along)
    return np.hstack(bands)


def skin_nodes(skin: Array, refinement: float) -> Array:
    """Depths [sample, node] from the face to just short of the skin's inner edge."""
    along = np.linspace(0, 1, ceil(ACROSS_SKIN * refinement), endpoint=False)
    return np.asarray(skin[:, None] - np.maximum(skin, SHALLOWEST)[:, None] * (1 - along))


def response_lengths(cover: Array, back: Array, depths: list[Array]) -> Array:
    """See `Grid.response`.

    Chloride left behind a repair flows back from the interface. That change is smaller than the
    one at the surface, so its distance counts double.
    """
    gaps = [
        np.clip(2 * np.maximum(cover - depth, depth - back), cover / 4, cover) for depth in depths
    ]
    return np.array([cover, *gaps])
