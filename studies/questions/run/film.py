"""One strategy's profile year by year, at mean values and in the report's units."""

from dataclasses import dataclass

import numpy as np

from fem.arrays import Array
from fem.section.shape import Section
from repair.snapshot import Snapshot
from studies.inputs.display import Display
from studies.questions.run.asked import profiles_at
from studies.questions.run.profiles import snapshots
from studies.solving.evaluation import Evaluation

FRAMES, FRAMES_OF_A_SECTION = 100, 14
_STEPS = (0.001, 0.01, 0.1, 0.5, 1, 2, 5, 10, 20, 50, 100)


@dataclass(frozen=True)
class Frame:
    """At a work, just before it. Depths are from the surface that there is at the time."""

    time: float
    depths: Array
    chloride: Array
    """Empty with carbonation alone. Of a section, the highest at each depth from the nearest face."""
    cover: float
    threshold: float | None
    carbonated: float | None
    behind: float | None
    """How deep older carbonation reaches, where it lies behind that front."""


@dataclass(frozen=True, eq=False)
class Film:
    frames: list[Frame]
    is_section: bool
    depth_unit: str
    chloride_label: str


def film(one: Evaluation, whole: Display) -> Film:
    display, life = whole.alone(one.strategy), one.case.tables.life
    is_section = any(stage.member.is_section for stage in one.problem.stages)
    step = next(s for s in _STEPS if life / s <= (FRAMES_OF_A_SECTION if is_section else FRAMES))
    times = sorted({*np.arange(0, life, step, dtype=float).round(9).tolist(), life})
    length, frames = display.system.length, []
    for time, shot in zip(times, _shots(one, times, is_section), strict=True):
        row = int(abs(one.problem.times - time).argmin())
        depths, chloride = _profile(shot) if shot else (np.empty(0), np.empty(0))
        front = (
            float(one.history.carbonation_depth[row, 0]) if one.case.tables.carbonation else None
        )
        cover = float(one.covers[row])
        behind = (
            0.0 if front is None else min(float(one.history.carbonation_reach[row, 0]), 1) * cover
        )
        frames.append(
            Frame(
                time,
                length.of(depths),
                display.chloride.of(chloride),
                length.of(cover),
                display.chloride.of(float(shot.stage.member.threshold)) if shot else None,
                None if front is None else length.of(front),
                length.of(behind) if behind > (front or 0) + 1e-6 else None,
            )
        )
    return Film(frames, is_section, str(length), display.chloride_label)


def _shots(one: Evaluation, times: list[float], is_section: bool) -> list[Snapshot | None]:
    """A slab's are those of `profiles_at`; a section's are as fine as the report's figure."""
    if not one.case.tables.salted:
        return [None] * len(times)
    if not is_section:
        return [shot for _, shot in profiles_at(one, times).snapshots]
    shots = snapshots(one, times, one.accuracy.resolution.finer(0.5))
    earliest = {shot.time: shot for shot in reversed(shots)}
    return [earliest[time] for time in times]


def _profile(shot: Snapshot) -> tuple[Array, Array]:
    shape = shot.stage.member.shape
    if not isinstance(shape, Section):
        return shot.depths - shot.surface, shot.chloride[shot.present]
    depths = np.min(shape.depths(shot.grid.points), axis=0)[0].round(6)
    levels, level = np.unique(depths[shot.present], return_inverse=True)
    highest = np.zeros(len(levels))
    np.maximum.at(highest, level, shot.chloride[shot.present])
    return levels, highest
