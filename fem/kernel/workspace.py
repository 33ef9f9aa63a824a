"""What the time stepper works in. See `views` for how it sees these arrays.

Samples lie side by side, so a row holds one node of each. Where a section has too few samples for
that they are solved *alone*, one after another in lane 0; a row of nodes, parts, links or matrix
entries then holds `WIDTH` of that sample's.
"""

import threading
from typing import Any, NamedTuple

import numpy as np

from fem.kernel.compiling import helper
from fem.kernel.lanes import WIDTH, Lanes, first
from fem.kernel.state import SAMPLE_FLOATS
from fem.kernel.views import ROW, flat, rows
from fem.reference import Pattern

Rows = Any

FEW_SAMPLES = 3
"""In a section, so few are solved faster alone."""
LARGEST_KEPT = 30e6
"""Bytes. A larger workspace is not kept for the next call."""

LANE = rows(
    SAMPLE_FLOATS + "sample busy "
    "start end "  # of the stage, in years
    "elapsed next_elapsed last_duration "  # since the start of the stage, and of the last step
    "dose last_dose "  # the clock's advance in this step and the last
    "origin growth "  # the next dose is origin × growth
    "share slope "  # of the surface value by its course: at the stage's start, and its rise a year
    "last_inflow layers steps iterations "
    "output output_time "  # the next to be recorded
    "known "  # `Work.ahead` holds the outputs up to this one
    "step_end stop "  # in years; an event may stop the step before its end
    "first_order "  # this step is backward Euler
    "final "  # this step ends the stage
    "landing "  # this step is being repeated, to end at its stop
    "curvature"  # the greatest alpha × beta
)
STEP = rows(
    "memory "  # BDF2's weight on the last step's change
    "extrapolate transfer surface defect overshoot accept iterate"
)
LAYER = rows(
    "material power aging_stops aged_then late "
    "rate "  # dose over `aged`, in a climate without seasons
    "age aged next_aged dose last_dose"
)
"""One material of one age. `age` is at the stage's start; see `clock` for the rest."""
WATCHED = rows("last now next slope bend")
"""Chloride at one place on the steel; see `watch`."""
FACE = rows("area open inflow")
"""`open` is 0 where a coating holds chloride in, else 1."""


class Parts(NamedTuple):
    """Coefficients of stored chloride."""

    volume: Rows
    alpha: Rows
    beta: Rows
    freundlich: Rows


class Nodes(NamedTuple):
    """An amount is chloride in kg; `*_change` is over the last step."""

    chloride: Rows
    chloride_change: Rows
    amount: Rows
    amount_change: Rows
    capacity: Rows  # the amount at the highest chloride
    guess: Rows
    offset: Rows
    slope: Rows
    row_sum: Rows
    solution: Rows


class Work(NamedTuple):
    width: int  # the lanes that take samples
    node_rows: int
    lane: Rows
    step: Rows
    layers: Rows
    watched: Rows  # [place]
    faces: Rows
    parts: Parts
    nodes: Nodes
    zone_layer: Rows
    zone_dose: Rows
    conductance: Rows  # [link]
    ahead: Rows  # for each lane, a row of `aged` at its next outputs
    matrix: Rows  # this and the next two are for `elimination`
    shares: Rows
    place: Rows


_kept = threading.local()


def workspace(pattern: Pattern, zones: int, places: int, samples: int) -> Work:
    """Each thread keeps its last one."""
    width = 1 if samples <= FEW_SAMPLES and not pattern.is_chain else WIDTH
    if getattr(_kept, "pattern", None) is pattern and _kept.sizes == (zones, places, width):
        return _kept.work  # type: ignore[no-any-return]
    work = _made(pattern, zones, places, width)
    if work.matrix.nbytes + 16 * work.nodes.guess.nbytes < LARGEST_KEPT:
        _kept.pattern, _kept.sizes, _kept.work = pattern, (zones, places, width), work
    return work


def _made(pattern: Pattern, zones: int, places: int, width: int) -> Work:
    def rows_for(items: int) -> int:
        return -(-items * width // WIDTH)

    def several(count: int, items: int) -> Rows:
        """An odd number of rows apart, so that they do not compete for one place in the cache."""
        return _zeros(count * (rows_for(items) | 1)).reshape(count, -1)

    nodes = len(pattern.column) - 1
    return Work(
        width=width,
        node_rows=rows_for(nodes),
        lane=_zeros(1, LANE),
        step=_zeros(1, STEP),
        layers=_zeros(zones, LAYER),
        watched=_zeros(places, WATCHED),
        faces=_zeros(len(pattern.face_node), FACE),
        parts=Parts(*several(len(Parts._fields), len(pattern.part_node))),
        nodes=Nodes(*several(len(Nodes._fields), nodes)),
        zone_layer=_zeros(zones),
        zone_dose=_zeros(zones),
        conductance=_zeros(rows_for(len(pattern.link_zone))),
        ahead=_zeros(WIDTH),
        matrix=_zeros(rows_for(len(pattern.row) + WIDTH)),  # sums read past a column's end
        shares=_zeros(1 + int(np.diff(pattern.column).max())),
        place=np.zeros(nodes + 2, np.int64),
    )


def _zeros(count: int, kind: np.dtype[np.void] = ROW) -> Rows:
    """Starting at a multiple of a row's size, as compiled code takes for granted."""
    memory = np.zeros(count * kind.itemsize + ROW.itemsize, np.uint8)
    start = -memory.ctypes.data % ROW.itemsize
    return memory[start : start + count * kind.itemsize].view(kind)


@helper
def read(work: Work, items: Rows, index: int) -> Lanes:
    """One node, part or link of each sample."""
    return items[index] if work.width > 1 else flat(items)[index]


@helper
def write(work: Work, items: Rows, index: int, value: Lanes) -> None:
    if work.width > 1:
        items[index] = value
    else:
        flat(items)[index] = first(value)


@helper
def for_rows(work: Work, value: Lanes) -> Lanes:
    """A value of each sample, to go with a row of its nodes."""
    return value if work.width > 1 else first(value)
