"""The search over times: whole years, or finer in a short life.

One date alone is tried in every year. Several are moved in turn, alone and together, until no move
helps: first over the whole life on a rough score, then nearby on all the samples.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from math import ceil

import numpy as np
from numpy.typing import ArrayLike

from studies.questions.plan.timing.families import Family, Rebuilds, Times
from studies.questions.plan.timing.scoring import Score, Scorer
from studies.solving.model import row_step

MOST_SCANNED = 200
"""Dates, in a scan of every year."""
COARSE = 10
COUNTS = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48)
"""Of evenly spaced repairs, from which the search for a new plan starts."""
DEPTHS_SCANNED = 9


def best_of(scores: Iterable[Score | None]) -> Score:
    """Of equals, the first."""
    return min(filter(None, scores), key=lambda score: score.rank)


class Search:
    """What it finds is among the scores that `score` keeps."""

    def __init__(self, score: Scorer, life: float) -> None:
        self.score, self.life, self.step = score, life, row_step(life)
        self.dates = np.append(self.step * np.arange(ceil(life / self.step - 1e-9)), life).tolist()

    def every_date(self, family: Family, start: Times) -> None:
        self.score.each(family, zip([*start, *self.dates]), False)

    def own_works(self, family: Family, start: Times) -> None:
        """`start` is possible."""
        rough = self._settled(best_of([self.score(family, start, True)]))
        never = tuple(t if family.is_interval(k) else self.life for k, t in enumerate(start))
        self.score.each(family, (start, never), False)
        self._nearby(best_of([self.score(family, rough.times, False)]))

    def rebuilds(self, families: Sequence[Sequence[Rebuilds]]) -> None:
        """For each material, the families of its depths in rising order."""
        nothing, found = best_of([self.score(families[0][0], (), False)]), []
        for depths in families:
            ends = dict.fromkeys((depths[0], depths[len(depths) // 2], depths[-1]))
            if seeds := [seed for family in ends for seed in self._evenly(family, nothing)]:
                best = self._with_fewer(self._settled(best_of(seeds)))
                found.append((self._with_more(best), depths))
        if not found:
            return
        best, depths = min(found, key=lambda pair: pair[0].rank)
        picks = np.linspace(0, len(depths) - 1, DEPTHS_SCANNED).round().astype(int).tolist()
        best = self._settled(
            best_of([best, *(self.score(depths[k], best.times, True) for k in picks)])
        )
        best = self._nearby(best_of([self.score(best.family, best.times, False)]))
        if not best.passes:  # the rough score was too kind
            deepest = self.score(depths[-1], best.times, False)
            self._with_more(self._nearby(best_of([best, deepest])), rough=False)

    def shifted(self, best: Score, rough: bool, count: int) -> list[Score]:
        """The plan with all its dates moved together, to about so many first dates."""
        dated = [k for k in range(len(best.times)) if not best.family.is_interval(k)]
        done = [k for k in dated if best.times[k] < self.life] or dated
        if not done:
            return []
        first, dates = (
            min(best.times[k] for k in done),
            self.dates[: -1 : ceil(len(self.dates) / count)],
        )
        moved = (self._moved(best, done, date - first) for date in dates)
        return self.score.each(best.family, moved, rough)

    def _evenly(self, family: Rebuilds, nothing: Score) -> Iterator[Score]:
        """More and more repairs, until they alone cost more than a plan that is known to do."""
        best = nothing
        for count in COUNTS:
            gaps = (self.life / count, self.life / (count + 1))
            seeds = (
                family.rules.earliest + gaps[0] * np.arange(count),
                gaps[1] * np.arange(1, count + 1),
            )
            rounded = (tuple(self._on_grid(seed)) for seed in seeds)
            scores = self.score.each(family, rounded, True)
            yield from scores
            best = best_of([best, *scores])
            if scores and best.passes and min(score.fixed_cost for score in scores) > best.cost:
                return

    def _with_fewer(self, start: Score) -> Score:
        """With one repair less, and so on, until two such steps running have not helped."""
        best, last, misses = start, start, 0
        while misses < 2 and len(done := [time for time in last.times if time < self.life]) > 1:
            fewer = self.score.each(last.family, combinations(done, len(done) - 1), True)
            if not fewer:
                break
            last = self._settled(best_of(fewer))
            best, misses = (last, 0) if last.rank < best.rank else (best, misses + 1)
        return best

    def _with_more(self, best: Score, rough: bool = True) -> Score:
        """While another repair, in the middle of a gap or at the very start, makes it better."""
        while True:
            done = sorted(time for time in best.times if time < self.life)
            middles = np.convolve([0, *done, self.life], [0.5, 0.5], "valid")
            dates = [0.0, *self._on_grid(middles)]
            added = self.score.each(best.family, (tuple(sorted([*done, d])) for d in dates), rough)
            if not added:
                return best
            more = self._nearby(best_of(added), rough, widest=self.life / COARSE)
            if more.rank >= best.rank:
                return best
            best = more

    def _settled(self, best: Score) -> Score:
        """On rough scores: each move across the whole life, and then nearby."""
        coarse = [*self.dates[: -1 : ceil(len(self.dates) / COARSE)], self.life]
        for places in self._moves(best):
            moved = (self._moved(best, places, date - best.times[places[0]]) for date in coarse)
            best = best_of([best, *self.score.each(best.family, moved, True)])
        return self._nearby(best, rough=True, widest=self.life / COARSE)

    def _nearby(self, best: Score, rough: bool = False, widest: float = 0.0) -> Score:
        """Each move by a shrinking reach, for as long as one helps."""
        reach = max(round(widest / self.step / 2), 1)
        while reach:
            before = best
            for places in self._moves(best):
                moved = (self._moved(best, places, way * reach * self.step) for way in (-1, 1))
                best = best_of([best, *self.score.each(best.family, moved, rough)])
            reach //= 1 + (best is before)
        return best

    def _moves(self, best: Score) -> list[list[int]]:
        """The times that move together: each alone, those of one year, and each with all later."""
        times, family = best.times, best.family
        dated = [k for k in range(len(times)) if not family.is_interval(k) and times[k] < self.life]
        dated.sort(key=times.__getitem__)
        together = [[j for j in dated if abs(times[j] - times[k]) < self.step] for k in dated]
        later = [dated[place:] for place in range(len(dated))]
        moves = (*later, *together, *([k] for k in range(len(times))))
        return [list(move) for move in dict.fromkeys(map(tuple, moves))]

    def _on_grid(self, times: ArrayLike) -> list[float]:
        return [float(time) for time in np.round(np.divide(times, self.step)) * self.step]

    def _moved(self, best: Score, places: Sequence[int], by: float) -> Times:
        return tuple(
            round(min(max(time + by * (k in places), 0.0), self.life), 9)
            for k, time in enumerate(best.times)
        )
