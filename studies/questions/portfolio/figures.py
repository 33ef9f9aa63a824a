"""The figures of a portfolio."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from repair.cost import PARTS
from studies.inputs.display import figures
from studies.outputs.causes import at_risk
from studies.outputs.figures import style
from studies.outputs.figures.member import drawings
from studies.outputs.figures.whole_life import PART_COLOURS, name_rows
from studies.outputs.words import rounded
from studies.outputs.works import PART_NAMES
from studies.questions.portfolio.answer import Answer
from studies.questions.portfolio.evidence import COURSES
from studies.questions.portfolio.options import IN_YEARS
from studies.questions.portfolio.telling import heading

MOST_ROWS = 25


def draw(answer: Answer) -> dict[str, Figure]:
    drawn = {"overview": _overview(answer)}
    drawn |= {"programme": _programme(answer)} if answer.paid[0].any() else {}
    drawn |= {"waiting": _waiting(answer)} if any(entry.wait for entry in answer.entries) else {}
    drawn["damage"] = _damage(answer)
    if any(not entry.solved.asset.file for entry in answer.entries):
        drawn["member"] = drawings(answer.case)["member"]
    return drawn


def _as_money(axis: Axis, ticks: int = 5) -> None:
    axis.set_major_locator(MaxNLocator(ticks))
    axis.set_major_formatter(lambda value, _: figures(value, 4))


def _overview(answer: Answer) -> Figure:
    figure, (left, right) = style.panels(2, 1.75)
    keys = _spending(answer, left) | _by_budget(answer, right)
    style.legend(figure, list(keys.values()), list(keys), 6)
    return figure


def _spending(answer: Answer, axes: Axes) -> dict[str, Artist]:
    keys: dict[str, Artist] = {}
    years, below = np.arange(answer.years), np.zeros(answer.years)
    for part, paid in zip(IN_YEARS, answer.paid, strict=True):
        if paid.any() or part == "works":
            colour = PART_COLOURS[PARTS.index(part)]
            keys[PART_NAMES[part]] = axes.bar(years, paid, 0.7, below, color=colour)[0]
            below = below + paid
    bounded = np.isfinite(answer.budget)
    if bounded.any():
        at, level = years[bounded], answer.budget[bounded]
        keys["Budget"] = axes.hlines(level, at - 0.5, at + 0.5, style.LIMIT, linewidth=1.6)
    top = max(below.max(), min(answer.budget[bounded].max(initial=0), 4 * below.max() or np.inf))
    axes.set(title=style.name(heading(answer, "Paid each year"), 34), xlabel="Year")
    axes.set(xlim=(-0.6, answer.years - 0.4), ylim=(0, 1.06 * top or 1))
    axes.xaxis.set_major_locator(MaxNLocator(10, integer=True, min_n_ticks=1))
    axes.xaxis.grid(False)
    _as_money(axes.yaxis)
    return keys


def _by_budget(answer: Answer, axes: Axes) -> dict[str, Artist]:
    """A line between two points would promise programmes that were not found."""
    keys: dict[str, Artist] = {}
    kept = [point for point in answer.by_budget if point.keeps_limits]
    budgets, costs = [point.budget for point in kept], [point.cost for point in kept]
    axes.step(
        budgets, costs, "o-", where="post", color=style.colour(0), markersize=3.5, clip_on=False
    )
    for point in (point for point in answer.by_budget if point.is_given):
        label = "This programme" + ", outside the limits" * (not point.keeps_limits)
        face = style.LIMIT if point.keeps_limits else "white"
        (keys[label],) = axes.plot(
            point.budget, point.cost, "D", color=style.LIMIT, markerfacecolor=face, clip_on=False
        )
    label = "Budget a year" if answer.is_level else "Mean budget a year"
    axes.set(title=style.name(heading(answer, "Whole cost"), 34), xlim=(0, None))
    axes.set_xlabel(style.name(heading(answer, label), 40))
    _as_money(axes.xaxis, 3)
    _as_money(axes.yaxis)
    return keys


def _rows(names: list[str], count: int) -> tuple[Figure, Axes]:
    figure, (axes,) = style.panels(1, 0.21 * len(names) + 0.35)
    name_rows(axes, names)
    if count > len(names):
        axes.set_title(f"The first {len(names)} of {count:,}")
    return figure, axes


def _programme(answer: Answer) -> Figure:
    paying = [entry for entry in answer.in_order if entry.chosen.works.any()]
    shown = paying[:MOST_ROWS]
    figure, axes = _rows([entry.name for entry in shown], len(paying))
    strategies = list(dict.fromkeys(entry.chosen.strategy for entry in shown))
    keys: dict[str, Artist] = {}
    for row, entry in enumerate(shown):
        works, name = entry.chosen.works, entry.chosen.strategy
        years, colour = np.flatnonzero(works), style.colour(strategies.index(name))
        heights = 0.15 + 0.55 * works[years] / works.max()
        keys[name] = axes.barh([row] * len(years), 0.9, heights, years - 0.45, color=colour)[0]
    axes.set(xlim=(-0.5, answer.years - 0.5), xlabel="Year")
    axes.xaxis.set_major_locator(MaxNLocator(25, integer=True, min_n_ticks=1))
    axes.xaxis.grid(False)
    axes.yaxis.grid(True)
    style.legend(figure, list(keys.values()), list(keys))
    return figure


def _waiting(answer: Answer) -> Figure:
    waits = [(entry, wait) for entry in answer.entries if (wait := entry.wait)]
    shown = sorted(waits, key=lambda pair: -pair[1].cost)[:MOST_ROWS]
    figure, axes = _rows([entry.name for entry, _ in shown], len(waits))
    keys: dict[str, Artist] = {}
    for row, (entry, wait) in enumerate(shown):
        is_planned = wait.option is entry.chosen
        label = "Works in the programme" if is_planned else "Its best works, not in the programme"
        keys[label] = axes.barh(row, wait.cost, 0.66, color=PART_COLOURS[is_planned])[0]
        end = (max(wait.cost, 0.0), row)
        axes.annotate(
            rounded(wait.cost), end, (3, 0), textcoords="offset points", va="center", fontsize=8
        )
    low, high = min(shown[-1][1].cost, 0.0), max(shown[0][1].cost, 0.0)
    span = high - low or 1.0
    axes.axvline(0, color=style.INK, linewidth=0.8)
    axes.set_xlim(low - 0.02 * span * bool(low), high + 0.15 * span)
    axes.set_xlabel(style.name(heading(answer, "Added to the whole cost by a year's wait"), 70))
    _as_money(axes.xaxis, 4)
    style.legend(figure, list(keys.values()), list(keys))
    return figure


def _damage(answer: Answer) -> Figure:
    courses = answer.courses
    damaged = [one.damaged for one in courses.values() if one.damaged is not None]
    shown = {"Has needed a patch by then": damaged} if damaged else {}
    shown[f"Steel {at_risk(answer.case.tables)}"] = [one.at_risk for one in courses.values()]
    figure, panels = style.panels(len(shown), 2.3)
    times = courses["programme"].times
    for axes, (title, shares) in zip(panels, shown.items(), strict=True):
        lines = [axes.plot(times, one, **style.line(k))[0] for k, one in enumerate(shares)]
        axes.set(title=style.name(title, 36), xlabel="Years from today", ylabel="Share of the area")
        axes.set(xlim=(0, times[-1]), ylim=(0, min(axes.get_ylim()[1], 1.01)))
        style.as_percent(axes.yaxis)
    style.legend(figure, lines, [COURSES[name] for name in courses])
    return figure
