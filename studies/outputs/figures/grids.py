"""A varied key along a figure's axis."""

from typing import Any

import numpy as np

from fem.arrays import Array, Index
from studies.outputs.figures import style
from studies.solving.grids import Axis


def positions(axis: Axis, drawn: Any) -> tuple[Array, Index]:
    """Label a figure's axis. Returns where the values lie along it, and their order."""
    numbers = axis.numbers
    unit = f" ({numbers[1]})" if numbers and numbers[1] else ""
    drawn.set_label_text(style.name(axis.key.removeprefix("strategies.") + unit, 34))
    if numbers is None:
        drawn.set_ticks(range(len(axis.values)), [style.name(text, 12) for text in axis.texts])
    places = np.array(numbers[0] if numbers else range(len(axis.values)), dtype=float)
    order = np.argsort(places)
    return places[order], order
