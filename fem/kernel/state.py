"""The inputs and the state of a batch, as kernels take them."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fem.arrays import Array, Index
from fem.kernel.lanes import WIDTH

Record = Any
Records = NDArray[Any]


def _record(floats: str, integers: str = "") -> np.dtype[Any]:
    fields = [(name, "f8") for name in floats.split()] + [(name, "i8") for name in integers.split()]
    return np.dtype(fields, align=True)


MATERIAL = _record(
    "conductivity "  # pore ratio × diffusivity × reference_age^exponent
    "power "  # 1 - exponent
    "aging_stops aged_then late "  # `aged` at that age, and its rise a year from then on
    "pore_ratio "
    "alpha "  # over the water content
    "beta initial",
    "freundlich seasons",  # of a year
)
SAMPLE_FLOATS = (
    "time exposed_at surface build_up transfer threshold response "
    "highest "  # of all chloride inputs: no value may pass it
    "coated_at efficiency coating_life "
    "until alarm not_before delay "  # when the present call is to stop
    "peak peak_time "  # at the steel, since it was last passive
    "initiation inflow removed "
)
SAMPLE = _record(SAMPLE_FLOATS, "lead alarmed failed")
"""`lead` is the zone whose dose is the clock."""


class Batch(NamedTuple):
    """The inputs and the present state of all samples."""

    samples: Records
    materials: Records  # [sample, material]
    climate: Array  # [sample, material, season]
    zone_material: Index  # [sample, zone]
    zone_cast: Array  # [sample, zone]
    chloride: Array  # [sample, node]
    steel_nodes: Index  # [sample, place, node]
    times: Array  # those of `steel`, `filled_out`
    steel: Array  # [sample, place, time]
    ages: Array  # of the surface value's course
    shares: Array  # [sample, age]


class Controls(NamedTuple):
    step: float  # a step's length, as a share of the time since the stage began
    tolerance: float  # Newton's, as a share of the highest chloride
    freundlich: bool  # whether any material needs the slower, general isotherm


def filled_out(times: Array) -> Array:
    """With a row of infinities, so that a row can be read from any of them on."""
    return np.concatenate([times, np.full(WIDTH, np.inf)])
