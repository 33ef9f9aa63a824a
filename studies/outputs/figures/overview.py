"""The figure of a choice: each option's cost in its parts, beside its damage over time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fem.arrays import Array
from repair.damage.limit_states import attack
from studies.inputs.case.tables import CaseTables
from studies.inputs.display import Display
from studies.outputs.causes import at_risk, by_cause, share_name
from studies.outputs.figures import style, whole_life
from studies.outputs.figures.strategies import THRESHOLD, Strategies
from studies.outputs.report.story import MOST_RANKED
from studies.outputs.words import capital
from studies.solving.measures import Measures


@dataclass(frozen=True)
class Course:
    """One panel: each option's times and shares, and a level to hold them to."""

    title: str
    lines: dict[str, tuple[Array, Array]]
    limit: float | None = None
    limit_name: str = "Limit"
    is_chance: bool = True
    """Else it is at mean values."""


def overview(
    strategies: Strategies,
    measures: Mapping[str, Measures],
    ranking: Sequence[str],
    display: Display,
    courses: Sequence[Course],
) -> Figure:
    ranked = {name: measures[name] for name in ranking[:MOST_RANKED]}
    parts = whole_life.parts_of(ranked, display.cost)
    return beside(list(strategies), list(ranked), parts, f"Cost ({display.cost})", courses)


def limits_of(case: CaseTables) -> dict[str, float]:
    """Those of [decision], by the curve that each is on."""
    given = case.decision
    both = (
        {"p_damaged": given.max_damaged_share, "p_exceeded": given.max_probability} if given else {}
    )
    return {quantity: limit.value for quantity, limit in both.items() if limit}


def courses_of(strategies: Strategies, by_area: bool, limits: Mapping[str, float]) -> list[Course]:
    """The most telling first. `by_area` is whether damage and corrosion lead, and not their start."""
    sampled = {name: (one, one.outcomes) for name, one in strategies.items() if one.outcomes}
    ratios = {
        name: (one.problem.times, attack(one.problem, one.history)[:, 0])
        for name, one in strategies.items()
    }
    case = next(iter(strategies.values())).case.tables
    level = by_cause(case, "Threshold", "Steel", "Rusting")
    at_mean = Course(share_name(case), ratios, 1.0, level, is_chance=False)
    if not sampled:
        return [at_mean]
    found = []
    for quantity, title in (
        ("p_damaged", "Area damaged so far"),
        ("p_corroding", "Area corroding"),
    ):
        if by_area and all(quantity in one.shares for one, _ in sampled.values()):
            lines = {
                n: whole_life.stepped(one, one.shares[quantity]) for n, (one, _) in sampled.items()
            }
            found.append(Course(title, lines, limits.get(quantity)))
    if all("capacity" in one.case.tables.limit_states for one, _ in sampled.values()):
        lines = {name: (of.times, of.reached("capacity")) for name, (_, of) in sampled.items()}
        found.insert(1, Course("Too weak for its load", lines))
    risks = {"p_initiated": "Corrosion has started", "p_exceeded": f"{capital(at_risk(case))} then"}
    for quantity in sorted(risks, key=lambda quantity: quantity not in limits):
        lines = {name: (of.times, getattr(of, quantity)) for name, (_, of) in sampled.items()}
        found.append(Course(risks[quantity], lines, limits.get(quantity)))
    found.sort(key=lambda course: course.limit is None)
    return found if any(of.p_initiated.any() for _, of in sampled.values()) else [at_mean]


def beside(
    everyone: Sequence[str],
    ranked: Sequence[str],
    parts: whole_life.Parts,
    cost_title: str,
    courses: Sequence[Course],
) -> Figure:
    """`everyone` gives the colours. Without a cost, a second course takes its place if it adds anything."""
    shown = [one for one in courses if any(one.lines[name][1].any() for name in ranked)] or courses[
        :1
    ]
    if parts or (shown[1:] and _alike(*shown[:2])):
        shown = shown[:1]
    shown, height = shown[:2], max(1.85, 0.155 * (len(ranked) + 1) + 0.3)
    figure, panels = style.panels(bool(parts) + len(shown), height)
    for axes, course in zip(panels[bool(parts) :], shown, strict=True):
        _course(axes, course, {name: everyone.index(name) for name in ranked}, len(panels))
    if parts:
        whole_life.name_rows(panels[0], ranked, 24)
        panels[0].set_title(style.short(cost_title, 30), fontsize=9)
        panels[0].tick_params(labelsize=8)
        keys = whole_life.stack(panels[0], parts, 0.3)
        look = {"fontsize": 8, "columnspacing": 1.0, "handlelength": 1.0, "handletextpad": 0.4}
        names = [style.short(name, 18) for name in keys]
        figure.legend(
            list(keys.values()), names, loc="outside lower left", ncols=5, borderpad=0, **look
        )
    return figure


def _alike(first: Course, second: Course) -> bool:
    pairs = zip(first.lines.values(), second.lines.values(), strict=True)
    return all(len(a) == len(b) and np.allclose(a, b, atol=1e-3) for (_, a), (_, b) in pairs)


def _course(axes: Axes, course: Course, numbers: Mapping[str, int], panels: int) -> None:
    """The first of the ranking is drawn heavier, and on top."""
    ends, texts, colours = [], style.distinct(list(numbers), 24), []
    for rank, (name, number) in enumerate(numbers.items()):
        times, shares = course.lines[name]
        width, layer = (1.3, 3) if rank else (2.4, 4)
        axes.plot(times, shares, clip_on=False, linewidth=width, zorder=layer, **style.line(number))
        ends.append((times[-1], shares[-1]))
        colours.append(style.colour(number))
    if course.limit is not None:
        axes.axhline(course.limit, **THRESHOLD)
        ends.append((times[-1], course.limit))
        texts.append(course.limit_name)
        colours.append(style.LIMIT)
    highest = max(course.limit or 0.0, *(course.lines[name][1].max() for name in numbers))
    axes.set(xlabel="Years", xlim=(0, times[-1]), ylim=(0, 1.05 * highest or 1))
    axes.set_title(style.name(course.title, 28 if panels > 1 else 70), fontsize=9)
    axes.tick_params(labelsize=8)
    axes.locator_params(nbins=5)
    style.as_percent(axes.yaxis)
    style.label_at_right(axes, ends, texts, colours)
