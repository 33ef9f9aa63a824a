"""The carbonation front on its way through layers.

In each layer it follows that material's own law, depth = pace × age^power. All that lies in front of
it, a coat too, counts as the thickness of that material which resists as much.
"""

from math import expm1, inf, log1p
from typing import NamedTuple

import numpy as np

from fem.arrays import Array, Index
from fem.kernel.compiling import entry, helper
from fem.kernel.state import Record, Records
from fem.laws import CARBONATION_TEST

COAT_STEP, COAT_END = 0.04, 1e-4
"""A wearing coat is held steady for a year, or for this share of the life that it has left if that is
less; but never for less than the second share of its whole life."""

LAYER = np.dtype([(name, "f8") for name in ("top", "thickness", "rate", "weather", "carbonated")])
"""The `carbonated` part of its thickness starts at its top."""
LINE = np.dtype(
    [
        (name, "f8")
        for name in ("time", "surface", "coat", "coated_at", "coat_life", "depth", "shield")
    ]
)
"""`coat` is a fresh one's resistance, as thickness / rate²; `depth` is the front's. `shield` is the share
that counts of what a coat and other layers resist beyond the front's own material."""


class Marks(NamedTuple):
    """What to note on the way: when each front is at its `target`, and its depth at the `times`."""

    target: Array
    reached: Array
    times: Array
    depths: Array  # [sample, time]


@entry
def march(lines: Records, layers: Records, who: Index, until: Array, marks: Marks) -> None:
    """Take each sample in `who` to its `until`. The last of its layers has no end."""
    for s in who:
        line, n, above = lines[s], 0, 0.0
        output = np.searchsorted(marks.times, line.time, side="right")
        steady_until, coat = line.coated_at, 0.0
        while layers[s, n].top < line.surface:
            n += 1
        while True:
            layer = layers[s, n]
            line.depth = layer.top + layer.carbonated
            if line.depth >= marks.target[s]:
                marks.reached[s] = min(marks.reached[s], line.time)
            if layer.carbonated >= layer.thickness:
                n, above = n + 1, above + layer.thickness / layer.rate**2
                continue
            if line.time >= until[s]:
                break
            while steady_until <= line.time:
                steady_until, coat = _coat_from(line, steady_until)
            outer = (above + coat) * layer.rate**2
            added = max(outer - (layer.top - line.surface), 0.0)
            behind = layer.carbonated + outer - (1 - line.shield) * added
            left, short = layer.thickness - layer.carbonated, marks.target[s] - line.depth
            through = line.time + _years(layer, behind, left)
            stop = min(through, steady_until, until[s])
            arrival = line.time + _years(layer, behind, short) if 0 < short <= left else inf
            if arrival <= stop:
                marks.reached[s] = min(marks.reached[s], arrival)
            while output < len(marks.times) and marks.times[output] <= stop:
                gain = _gain(layer, behind, marks.times[output] - line.time)
                marks.depths[s, output] = line.depth + min(gain, left)
                output += 1
            if stop == through:
                layer.carbonated = layer.thickness
            else:
                layer.carbonated += min(_gain(layer, behind, stop - line.time), left)
            line.time = stop


@helper
def _coat_from(line: Record, start: float) -> tuple[float, float]:
    """The end of the step that starts then, and the coat's resistance in the middle of it."""
    left = line.coated_at + line.coat_life - start
    if line.coat == 0.0 or left <= 1e-9:
        return inf, 0.0
    step = min(max(COAT_STEP * left, COAT_END * line.coat_life, 1e-9), 1.0, left)
    return start + step, line.coat * (left - step / 2) / line.coat_life


@helper
def _age(layer: Record, depth: float) -> float:
    pace = layer.rate * CARBONATION_TEST**layer.weather
    return float((depth / pace) ** (1 / (0.5 - layer.weather)))


@helper
def _years(layer: Record, behind: float, further: float) -> float:
    """From one depth of this material to another. It keeps its digits where `behind` is huge."""
    if further == inf:
        return inf
    share = -expm1(log1p(-further / (behind + further)) / (0.5 - layer.weather))
    return _age(layer, behind + further) * share


@helper
def _gain(layer: Record, behind: float, years: float) -> float:
    age, power = _age(layer, behind), 0.5 - layer.weather
    if age > years:
        return behind * expm1(power * log1p(years / age))
    return float(layer.rate * CARBONATION_TEST**layer.weather * (age + years) ** power - behind)
