"""Whether a measured profile and the model tell one story."""

from collections.abc import Iterator

import numpy as np

from fem.shape import Resolution
from repair.life import core_today
from repair.measured import along_core
from repair.problem import Problem
from studies.inputs.display import Display

FACTOR, OF_THRESHOLD = 1.5, 0.2
"""At the steel, the two may differ by this factor, or by this share of the threshold."""
OF_HIGHEST = 0.3
"""Elsewhere, by this share of the profile's highest value."""


def profile_warnings(at_mean: Problem, display: Display) -> Iterator[str]:
    member = at_mean.member
    if not (profile := member.profile):
        return
    (depth,), (measured,), (modelled,) = along_core(member, core_today(at_mean, Resolution(())))
    node = int(abs(depth - member.shape.cover).argmin())
    gaps, where = abs(measured - modelled), "at the steel"
    allowed = max(
        (FACTOR - 1) * min(measured[node], modelled[node]), OF_THRESHOLD * member.threshold
    )
    if gaps[node] <= allowed:
        # Outside its peak a core shows wetting and drying, which the model leaves out.
        cored = (depth >= profile.depths[np.argmax(profile.values)]) & (depth <= profile.depths[-1])
        node = int((gaps * cored).argmax())
        where = f"at {display.system.length.text(float(depth[node]), 2)}"
        if (gaps * cored)[node] <= OF_HIGHEST * measured.max():
            return
    side = "too low" if measured[node] > modelled[node] else "too high"
    found, given = (display.chloride.text(float(one[node])) for one in (measured, modelled))
    yield (
        f"existing.profile contradicts the model: {where} it has {found}, where "
        f"the inputs at their means give {given}. Today's chloride and the years of "
        "corrosion so far follow the profile. What comes in from now on follows the inputs, so the "
        f"risk may be {side}. Check the diffusivity and the surface chloride, or take them from fit."
    )
