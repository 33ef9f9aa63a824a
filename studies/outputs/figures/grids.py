"""A varied key along a figure's axis."""

from typing import Any

import numpy as np

from fem.arrays import Array, Index
from studies.inputs.case.names import plain_name
from studies.inputs.display import typeset
from studies.outputs.figures import style
from studies.outputs.words import capital
from studies.solving.grids import Axis


def positions(axis: Axis, drawn: Any) -> tuple[Array, Index]:
    """Label a figure's axis. Returns where the values lie along it, and their order."""
    numbers, is_new = axis.numbers, not drawn.get_label_text()
    unit = f" ({typeset(numbers[1])})" if numbers and numbers[1] else ""
    drawn.set_label_text(style.name(capital(plain_name(axis.key)) + unit, 30))
    if numbers is None:
        slanted = drawn.axis_name == "x" and sum(map(len, axis.texts)) > 18
        look = {"rotation": 90} if slanted else {}
        if slanted and is_new:  # each panel of a row brings its share of the room for them
            taller = 0.9 / drawn.axes.get_gridspec().ncols
            drawn.figure.set_figheight(drawn.figure.get_figheight() + taller)
        drawn.set_ticks(
            range(len(axis.values)), [style.short(text, 14) for text in axis.texts], **look
        )
    places = np.array(numbers[0] if numbers else range(len(axis.values)), dtype=float)
    order = np.argsort(places)
    return places[order], order
