"""The data that kernels work on."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fem.arrays import Array, Index
from fem.kernel.lanes import WIDTH
from fem.reference import Pattern

Record = Any
Records = NDArray[Any]


def _record(floats: str, integers: str = "") -> np.dtype[Any]:
    fields = [(name, "f8") for name in floats.split()] + [(name, "i8") for name in integers.split()]
    return np.dtype(fields, align=True)


MATERIAL = _record(
    "conductivity "  # pore ratio × diffusivity × reference_age^exponent
    "exponent aging_stops "
    "late "  # the jump in the aging factor when aging stops
    "pore_ratio "
    "alpha "  # over the water content
    "beta initial",
    "freundlich seasons",  # of a year
)
SAMPLE = _record(
    "time exposed_at surface build_up transfer threshold response "
    "highest "  # of all chloride inputs: no value may pass it
    "coated_at efficiency coating_life "
    "until alarm not_before delay "  # when the present call is to stop
    "peak peak_time "  # at the steel, since it was last passive
    "initiation inflow removed",
    "lead "  # the zone whose dose is the clock
    "alarmed failed",
)
LANE = _record(
    "start end "  # of the stage, in years
    "elapsed next_elapsed last_duration "  # since the start of the stage, and of the last step
    "dose last_dose "  # the clock's advance in this step and the last
    "origin growth "  # the next dose is origin × growth
    "share slope "  # of the surface value by its course: at the stage's start, and its rise a year
    "last_inflow",
    "sample layers output steps iterations "
    "first_order "  # this step is backward Euler
    "final "  # this step ends the stage
    "landing "  # this step is being repeated, to end at an alarm
    "finished",
)
LAYER = _record("age aged next_aged dose last_dose", "material")
"""One material of one age in one lane. `age` is at the stage's start; see `clock` for the rest."""


class Batch(NamedTuple):
    """The inputs and the present state of all samples."""

    samples: Records
    materials: Records  # [sample, material]
    climate: Array  # [sample, material, season]
    zone_material: Index  # [sample, zone]
    zone_cast: Array  # [sample, zone]
    chloride: Array  # [sample, node]
    steel_nodes: Index  # [sample, place, node]
    times: Array
    steel: Array  # [sample, place, time]
    ages: Array  # of the surface value's course
    shares: Array  # [sample, age]


class Controls(NamedTuple):
    step: float  # a step's length, as a share of the time since the stage began
    tolerance: float  # Newton's, as a share of the highest chloride
    freundlich: bool  # whether any material needs the slower, general isotherm


class Parts(NamedTuple):
    """Coefficients of stored chloride, as [part, lane]."""

    volume: Array
    alpha: Array
    beta: Array
    freundlich: Array


class Nodes(NamedTuple):
    """[node, lane]. An amount is chloride in kg; `*_change` is over the last step."""

    chloride: Array
    chloride_change: Array
    amount: Array
    amount_change: Array
    capacity: Array  # the amount at the highest chloride
    guess: Array
    offset: Array
    slope: Array
    row_sum: Array
    solution: Array


class Rows(NamedTuple):
    """One value a lane."""

    memory: Array  # BDF2's weight on the last step's change
    highest: Array
    curvature: Array  # the greatest alpha × beta
    transfer: Array
    surface: Array
    defect: Array
    overshoot: Array
    accept: Array
    iterate: Array
    extrapolate: Array


class Work(NamedTuple):
    lanes: Records
    layers: Records  # [lane, layer]
    zone_layer: Index  # [lane, zone]
    watched: Array  # chloride at the steel, as [lane, place, (last step, now, next)]
    parts: Parts
    nodes: Nodes
    rows: Rows
    zone_dose: Array  # [zone, lane]
    conductance: Array  # [link, lane]
    matrix: Array  # off-diagonal entries with their sign reversed, as [entry, lane]
    lone_matrix: Array  # the same for a lane that is solved on its own, as [entry]
    lone_nodes: Array  # and its row sums and solution, as [2, node]
    area: Array  # [face node, lane]
    open: Array  # [face node, lane]: 0 where a coating holds chloride in, else 1
    inflow: Array  # [face node, lane]


def _rows(*shape: int) -> Array:
    """Zeros as [*shape, lane], starting on a cache line."""
    size = int(np.prod(shape)) * WIDTH
    memory = np.zeros(size + 8)
    start = -memory.ctypes.data % 64 // 8
    return memory[start : start + size].reshape(*shape, WIDTH)


def workspace(pattern: Pattern, batch: Batch) -> Work:
    zones = batch.zone_cast.shape[1]
    faces = len(pattern.face_node)
    return Work(
        lanes=np.zeros(WIDTH, LANE),
        layers=np.zeros((WIDTH, zones), LAYER),
        zone_layer=np.zeros((WIDTH, zones), np.int64),
        watched=np.zeros((WIDTH, batch.steel.shape[1], 3)),
        parts=Parts(*_rows(len(Parts._fields), len(pattern.part_node))),
        nodes=Nodes(*_rows(len(Nodes._fields), batch.chloride.shape[1])),
        rows=Rows(*_rows(len(Rows._fields))),
        zone_dose=_rows(zones),
        conductance=_rows(len(pattern.link_zone)),
        matrix=_rows(len(pattern.row)),
        lone_matrix=np.empty(len(pattern.row)),
        lone_nodes=np.empty((2, batch.chloride.shape[1])),
        area=_rows(faces),
        open=_rows(faces),
        inflow=_rows(faces),
    )
