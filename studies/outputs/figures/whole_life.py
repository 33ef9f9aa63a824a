"""Strategies over the whole life: what is damaged, and what is paid."""

from collections.abc import Mapping

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from repair.cost import PARTS, payment_years
from sampling.estimates import wilson_bounds
from studies.outputs.figures import style
from studies.outputs.figures.strategies import THRESHOLD, Strategies, time_axis
from studies.outputs.words import amount
from studies.outputs.works import PART_NAMES, used_parts
from studies.solving.measures import Measures

SHARES = {"p_damaged": "Has needed a patch by then", "p_corroding": "Corroding at that time"}


def shares(strategies: Strategies) -> Figure:
    found = {name: one.shares for name, one in strategies.items()}
    shown = [quantity for quantity in SHARES if any(quantity in of for of in found.values())]
    figure, panels = style.panels(len(shown), 3.2)
    keys: dict[str, Artist] = {}
    for axes, quantity in zip(panels, shown, strict=True):
        for number, (name, one) in enumerate(strategies.items()):
            if one.outcomes and (share := found[name].get(quantity)) is not None:
                low, high = wilson_bounds(share, one.outcomes.samples)
                colour = style.colour(number)
                axes.fill_between(one.rows, low, high, color=colour, alpha=0.2, linewidth=0)
                (keys[name],) = axes.plot(one.rows, share, clip_on=False, **style.line(number))
        axes.set(title=SHARES[quantity], ylabel="Share of the area")
        time_axis(axes, one)
        style.as_percent(axes.yaxis)
    handles, labels = list(keys.values()), list(keys)
    if (limits := one.case.tables.decision) and limits.max_damaged_share:
        handles.append(panels[0].axhline(limits.max_damaged_share.value, **THRESHOLD))
        labels.append("Limit")
    for axes in panels:
        axes.set_ylim(0, min(axes.get_ylim()[1], 1.01))
    style.legend(figure, handles, labels)
    return figure


def _bars(measures: Mapping[str, Measures], unit: str, extra: float = 0.0) -> tuple[Figure, Axes]:
    figure, (axes,) = style.panels(1, 0.35 * len(measures) + 0.4 + extra)
    axes.set_yticks(range(len(measures)), [style.name(name) for name in measures])
    axes.set_xlabel(style.name(f"Present cost ({unit})"))
    axes.invert_yaxis()
    axes.yaxis.grid(False)
    return figure, axes


def costs(measures: Mapping[str, Measures], unit: str) -> Figure:
    """With the spread between samples."""
    figure, axes = _bars(measures, unit)
    for number, one in enumerate(measures.values()):
        axes.barh(number, one.cost or 0.0, 0.6, color=style.colour(number))
        if one.sampled and (spread := one.sampled.cost):
            ends = [spread.p05, spread.p95]
            axes.plot(ends, [number, number], "|-", color=style.INK, linewidth=1)
    axes.set_xlim(0, None)
    return figure


def cost_parts(measures: Mapping[str, Measures], unit: str) -> Figure:
    figure, axes = _bars(measures, unit, extra=0.3)
    accounts = [one.whole_life.cost for one in measures.values()]
    rows, ends, keys = np.arange(len(accounts)), np.zeros(len(accounts)), {}
    for part in used_parts(measures):
        values = np.array([account.parts[part] if account else 0.0 for account in accounts])
        colour = style.colour(PARTS.index(part))
        keys[PART_NAMES[part]] = axes.barh(rows, values, 0.6, ends * (values > 0), color=colour)
        ends += np.maximum(values, 0)
    for row, end, one in zip(rows, ends, measures.values(), strict=True):
        whole = amount(one.cost or 0.0) + " net" * bool(end > (one.cost or 0.0) * (1 + 1e-6))
        axes.annotate(whole, (end, row), (4, 0), textcoords="offset points", va="center")
    axes.set_xlim(right=1.12 * ends.max() or 1)
    if keys:
        style.legend(figure, list(keys.values()), list(keys), len(keys))
    return figure


def spending(strategies: Strategies, unit: str) -> Figure:
    figure, (axes,) = style.panels(1, 3.0)
    lines = []
    for number, one in enumerate(strategies.values()):
        years, paid = payment_years(one.problem), one.flow[1].sum(axis=0).cumsum()
        lines += axes.step(
            np.r_[0, years], np.r_[0, paid], where="post", clip_on=False, **style.line(number)
        )
    axes.set(ylabel=style.name(f"Paid so far ({unit})"), ylim=(0, None))
    time_axis(axes, one)
    style.legend(figure, lines, list(strategies))
    return figure
