"""Members that are restored by grade, and go on deteriorating."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf
from typing import Literal

import numpy as np

from fem.arrays import Array, Index
from repair.fleet.cells import Survey, as_samples
from repair.history import simulate
from repair.problem import Problem
from repair.strategy import Member, Strategy
from repair.works import Rebuild

RANKS = (0.0, 0.01, 0.06, 0.25, 0.5, 0.75, 0.94, 1.0)
"""With the closed form, a rebuilt batch is solved at the cells of these ranks in their first
time of initiation, and its other cells are interpolated between them. Carbonation and cracks upset
those ranks, so with them every cell is solved."""

Round = tuple[float, frozenset[int]]
"""A time, and the grades that are restored then."""
Past = tuple[tuple[float, int], ...]
"""When a member was restored, and from which grade."""


@dataclass(frozen=True)
class Restoration:
    """Filling closes the cracks and leaves corrosion going. A new member has the old one's inputs."""

    work: Literal["fill", "rebuild", "replace"]
    rebuild: Rebuild | None = None


@dataclass(frozen=True)
class _State:
    starts: Array
    before: Array | float
    shares: Array
    """[1 + width, 1, time]"""
    built: float = 0.0
    rebuilds: tuple[tuple[float, Rebuild], ...] = ()


class Followed:
    """One member. Options that treat it alike share the work."""

    def __init__(
        self,
        member: Member,
        starts: Array,
        shares: Array,
        survey: Survey,
        restorations: Mapping[int, Restoration],
    ) -> None:
        self.member, self.survey, self.restorations = member, survey, restorations
        self._states: dict[Past, _State] = {(): _State(starts, 0.0, shares)}

    def under(
        self, rounds: Sequence[Round], rules: Sequence[dict[float, float]]
    ) -> tuple[Array, Index]:
        """Its shares over time, and the grade restored in each round or else −1."""
        past: Past = ()
        shares, times, restored = self._states[()].shares, self.survey.times, []
        for time, grades in rounds:
            grade = int(self.survey.grades(shares[:, 0, times == time], rules)[0])
            restored.append(grade if grade in grades else -1)
            if grade in grades:
                state, past = self._states[past], (*past, (time, grade))
                if past not in self._states:
                    self._states[past] = self._restored(state, time, self.restorations[grade])
                shares = np.where(times > time, self._states[past].shares, shares)
        return shares, np.array(restored, dtype=np.int64)

    def _restored(self, state: _State, time: float, restoration: Restoration) -> _State:
        corrosion = self.member.corrosion
        assert corrosion
        if restoration.work == "replace":
            state = _State(time + self._states[()].starts, 0.0, state.shares, built=time)
        else:
            before = corrosion.penetration(np.maximum(time - state.starts, 0), state.before)
            state = replace(state, starts=np.maximum(state.starts, time), before=before)
        if restoration.rebuild:
            state = replace(state, rebuilds=(*state.rebuilds, (time, restoration.rebuild)))
            state = replace(state, starts=self._after_rebuilding(state))
        return replace(state, shares=self.survey.shares(corrosion, state.starts, state.before))

    def _after_rebuilding(self, state: _State) -> Array:
        """Through the model function, with the new material and the chloride left behind."""
        survey, member = self.survey, self.member
        times, rebuilds = zip(
            *((time - state.built, one) for time, one in state.rebuilds), strict=True
        )
        horizon = times[-1] + 3 * (member.service_life - state.built - times[-1]) + 1
        problem = Problem(
            replace(member, service_life=horizon),
            Strategy(rebuilds, times, tuple(range(len(times)))),
            survey.batches,
            np.empty(0),
        )
        speed, picks = 1 / np.maximum(self._states[()].starts, 1e-6), None
        if member.closed_form and not member.carbonates and member.crack_factor is None:
            picks = speed.argsort(axis=0)[
                np.round(np.multiply(RANKS, survey.cells - 1)).astype(int)
            ]
        cells = as_samples(problem, survey.cells, picks)
        history = simulate(cells, replace(survey.resolution, divisions=cells.divisions))
        # Steel that the cut does not pass keeps its clock, under cover that has no crack yet.
        passed = cells.member.reaches_steel(cells.strategy.rebuilds[-1].cut)
        since = times[-1] * np.broadcast_to(passed, cells.samples).reshape(-1, survey.batches).min(
            axis=0
        )
        waits = history.last_start.reshape(-1, survey.batches) - since
        if picks is not None:
            known, rates = np.take_along_axis(speed, picks, axis=0), 1 / np.maximum(waits, 1e-6)
            rates = np.column_stack(
                [np.interp(*batch) for batch in zip(speed.T, known.T, rates.T, strict=True)]
            )
            waits = np.divide(1, rates, out=np.full_like(rates, inf), where=rates > 0)
        going = (since < times[-1]) & (state.starts <= state.rebuilds[-1][0])
        return np.where(going, state.starts, state.built + np.maximum(since + waits, times[-1]))
