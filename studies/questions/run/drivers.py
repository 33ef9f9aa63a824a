"""The inputs whose scatter bears most on the answer, from the samples that a run has anyway."""

from collections.abc import Mapping, Sequence

import numpy as np

from fem.arrays import Array
from studies.inputs.case.table import Path
from studies.solving.draws import physical_variables
from studies.solving.evaluation import Evaluation
from studies.solving.updating import redrawn

MOST_SAMPLES = 200_000
"""With more, drawing the inputs again would raise the run's memory."""
ENOUGH = 10_000
"""Samples to correlate."""
CLEAR = 4.0
"""Standard errors by which a correlation must stand out."""


def drivers(strategies: Mapping[str, Evaluation], compared: Sequence[str]) -> list[Path]:
    """At most two. With two strategies `compared`, for the gap between their costs; with one, for
    its years of corrosion. They are ordered by the correlation of that with each input's rank."""
    best = strategies[compared[0]]
    if not best.outcomes or not 3 < len(best.per_sample) <= MOST_SAMPLES:
        return []
    some = slice(None, None, -(-len(best.per_sample) // ENOUGH))
    outcome: Array = best.per_sample["corroding_years"][some].astype(float)
    if len(compared) > 1:
        outcome = strategies[compared[1]].per_sample["cost"][some] - best.per_sample["cost"][some]
    if outcome.std() <= 1e-9 * abs(outcome).max():
        return []
    found: dict[Path, float] = {}
    evaluations = [strategies[name] for name in compared]
    updates = {one.case: one.update for one in evaluations}
    drawn = {case: redrawn(case, update, some) for case, update in updates.items()}
    for one in evaluations:
        draws = drawn[one.case]
        for variable in physical_variables(one.case.tables, one.strategy, prices=len(compared) > 1):
            ranks = np.argsort(np.argsort(draws(variable.given)))
            found.setdefault(variable.path, abs(np.corrcoef(ranks, outcome)[0, 1]))
    clear = [
        path
        for path in found
        if found[path] > CLEAR / np.sqrt(min(best.outcomes.samples, len(outcome)))
    ]
    return sorted(clear, key=lambda path: -found[path])[:2]
