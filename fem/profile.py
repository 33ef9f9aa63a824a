"""A measured chloride profile, at any depth."""

from dataclasses import dataclass

import numpy as np

from fem.arrays import Array, Value


@dataclass(frozen=True)
class Profile:
    """Chloride is `scale` times these values at these rising depths.

    It is level outside the first point. Past the last, its excess over `background` goes on falling
    at the rate of the last two points, or stays level if it was not falling.
    """

    depths: tuple[float, ...]
    values: tuple[float, ...]
    scale: Value = 1.0
    background: Value = 0.0
    total: bool = True
    """Whether the values count bound chloride too."""

    def at(self, depth: Array) -> Array:
        """Samples lie along the last axis."""
        from scipy.interpolate import PchipInterpolator

        (*_, near, end), (*_, earlier, last) = self.depths, self.values
        curve = PchipInterpolator(self.depths, self.values)
        within = curve(np.clip(depth, self.depths[0], end)) * self.scale
        excess = np.maximum(last * self.scale - self.background, 0)
        fall = np.minimum(excess / np.maximum(earlier * self.scale - self.background, 1e-30), 1)
        kept = fall ** (np.maximum(depth - end, 0) / (end - near))
        return np.asarray(np.maximum(within - excess * (1 - kept), 0))
