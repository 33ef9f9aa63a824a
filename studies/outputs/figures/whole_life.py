"""Strategies over the whole life: what is damaged, and what is paid."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fem.arrays import Array
from repair.cost import PARTS, payment_years
from studies.inputs.display import Unit, figures
from studies.outputs.figures import style
from studies.outputs.figures.strategies import (
    THRESHOLD,
    Strategies,
    bounded_by,
    time_axis,
    with_bounds,
)
from studies.outputs.words import amount
from studies.outputs.works import PART_NAMES, used_parts
from studies.solving.evaluation import Evaluation
from studies.solving.measures import Measures

SHARES = {"p_damaged": "Has needed a patch by then", "p_corroding": "Corroding at that time"}
PART_COLOURS = ("#c3ccd5", "#174a6e", "#e8b04a", "#7fa8c4", "#8fbf9f")
"""Unlike those of the strategies, beside which they stand."""

Parts = Mapping[str, tuple[Array, str]]
"""By name: each row's amount, and the colour."""


def stepped(one: Evaluation, share: Array) -> tuple[Array, Array]:
    """A share that is known just after each work falls at the work, and not over the year before."""
    works = [time for time, _ in one.problem.planned]
    rows = [k for k in np.flatnonzero(np.isin(one.rows, works)) if k and share[k] < share[k - 1]]
    return np.insert(one.rows, rows, one.rows[rows]), np.insert(
        share, rows, share[np.array(rows, int) - 1]
    )


def shares(strategies: Strategies) -> Figure:
    found = {name: one.shares for name, one in strategies.items()}
    shown = [q for q in SHARES if any(q in of and of[q].any() for of in found.values())]
    figure, panels = style.panels(len(shown := shown or ["p_corroding"]), 2.4)
    keys: dict[str, Artist] = {}
    for axes, quantity in zip(panels, shown, strict=True):
        for number, (name, one) in enumerate(strategies.items()):
            if one.outcomes and (share := found[name].get(quantity)) is not None:
                keys[name] = with_bounds(axes, *stepped(one, share), bounded_by(strategies), number)
        axes.set(title=SHARES[quantity], ylabel="Share of the area")
        time_axis(axes, one)
        style.as_percent(axes.yaxis)
    handles, labels = list(keys.values()), list(keys)
    if (limits := one.case.tables.decision) and limits.max_damaged_share and "p_damaged" in shown:
        handles.append(panels[0].axhline(limits.max_damaged_share.value, **THRESHOLD))
        labels.append("Limit")
    for axes in panels:
        axes.set_ylim(0, min(axes.get_ylim()[1], 1.01))
    style.legend(figure, handles, labels)
    return figure


def name_rows(axes: Axes, names: Sequence[str], width: int = 40) -> None:
    axes.set_yticks(range(len(names)), style.distinct(names, width))
    axes.set_ylim(len(names) - 0.4, -0.6)
    axes.yaxis.grid(False)


def _bars(measures: Mapping[str, Measures], unit: Unit) -> tuple[Figure, Axes]:
    figure, (axes,) = style.panels(1, 0.22 * len(measures) + 0.6)
    name_rows(axes, list(measures))
    axes.set_xlabel(style.name(f"Cost in today's money ({unit})", 60))
    return figure, axes


def costs(measures: Mapping[str, Measures], unit: Unit) -> Figure:
    """With the spread between samples."""
    figure, axes = _bars(measures, unit)
    for number, one in enumerate(measures.values()):
        axes.barh(number, unit.of(one.cost or 0.0), 0.6, color=PART_COLOURS[3])
        if one.sampled and (spread := one.sampled.cost):
            ends = [unit.of(spread.p05), unit.of(spread.p95)]
            axes.plot(ends, [number, number], "|-", color=style.INK, linewidth=1)
    axes.set_xlim(0, None)
    return figure


def parts_of(measures: Mapping[str, Measures], unit: Unit) -> Parts:
    accounts = [one.whole_life.cost for one in measures.values()]
    return {
        PART_NAMES[part]: (
            unit.of(np.array([account.parts[part] if account else 0.0 for account in accounts])),
            PART_COLOURS[PARTS.index(part)],
        )
        for part in used_parts(measures)
    }


def stack(axes: Axes, parts: Parts, room: float = 0.13) -> dict[str, Artist]:
    """Bars with their sums; a credit lies left of zero. `room` is the share of the width for the sums."""
    keys: dict[str, Artist] = {}
    ends = wholes = 0 * next(iter(parts.values()))[0]
    for name, (values, colour) in parts.items():
        keys[name] = axes.barh(
            range(len(ends)),
            values,
            min(0.66, 0.15 * len(ends) + 0.05),
            ends * (values > 0),
            color=colour,
        )[0]
        ends, wholes = ends + np.maximum(values, 0), wholes + values
    for row, (end, whole) in enumerate(zip(ends, wholes, strict=True)):
        text = amount(float(whole)) + " net" * bool(end > whole * (1 + 1e-6))
        axes.annotate(text, (end, row), (3, 0), textcoords="offset points", va="center", fontsize=8)
    low = float((wholes - ends).min())
    axes.set_xlim(1.05 * low, low + (ends.max() - low) / (1 - room) or 1)
    axes.locator_params(axis="x", nbins=4)
    axes.xaxis.set_major_formatter(lambda value, _: figures(value))
    return keys


def cost_parts(measures: Mapping[str, Measures], unit: Unit) -> Figure:
    figure, axes = _bars(measures, unit)
    if parts := parts_of(measures, unit):
        style.legend(figure, list(stack(axes, parts).values()), list(parts), len(parts))
    return figure


def spending(strategies: Strategies, unit: Unit) -> Figure:
    figure, (axes,) = style.panels(1, 2.3)
    lines = []
    for number, one in enumerate(strategies.values()):
        years, paid = payment_years(one.problem), unit.of(one.flow[1].sum(axis=0).cumsum())
        lines += axes.step(
            np.r_[0, years],
            np.r_[0, paid],
            where="post",
            clip_on=False,
            zorder=3,
            **style.line(number),
        )
    axes.set(ylabel=style.name(f"Paid so far ({unit})", 28), ylim=(0, None))
    time_axis(axes, one)
    style.legend(figure, lines, list(strategies))
    return figure
