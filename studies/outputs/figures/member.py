"""The member in section and to scale, with its bars and each option's works."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from studies.inputs.case import layout, timeline
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.tables import CaseTables
from studies.inputs.display import Unit
from studies.outputs.figures import style
from studies.outputs.figures import timeline as chart
from studies.outputs.figures.cross_section import CrossSection, is_strip

MOST_MEMBERS = 2
"""Drawn for one option that replaces its member again and again."""


def drawings(
    whole: CheckedCase,
    names: Sequence[str] = (),
    repairs: Mapping[str, Sequence[float]] | None = None,
) -> dict[str, Figure]:
    """The member and, if there are works, their timeline. `repairs` are those at mean values."""
    cases = {name: whole.variant(name).tables for name in names or whole.tables.strategies}
    events = {n: chart.events_of(one, n, (repairs or {}).get(n, ())) for n, one in cases.items()}
    drawn = {"member": members(cases, whole.display.system.length)}
    return drawn | ({"timeline": chart.draw(whole.tables, events)} if any(events.values()) else {})


def members(cases: Mapping[str, CaseTables], unit: Unit) -> Figure:
    shown = [
        (title, name, stage) for name, case in cases.items() for title, stage in _stages(case, name)
    ]
    views = np.array(
        [_view(stage, timeline.corrective(cases[name], name)) for _, name, stage in shown]
    )
    width, depth, proud = views.max(axis=0).tolist()
    columns = min(len(shown), 2 if len(shown) == 4 or width > 3.5 * depth else 3 + (len(shown) > 6))
    margin = 0.02 * width
    titles = [title if shown[1:] else "" for title, _, _ in shown]
    figure, panels = _to_scale(titles, columns, (depth + proud + 2 * margin) / (width + 2 * margin))
    keys: dict[str, Artist] = {}
    for axes, (_, name, stage) in zip(panels, shown, strict=True):
        section = CrossSection(axes, stage.case, width, unit)
        keys |= section.draw(stage, timeline.corrective(cases[name], name))
        cover = stage.case.member.cover.value
        covers = [unit.text(cover - float(one), 4) for one in stage.surfaces(layout.at_mean)]
        axes.set_xlabel("Cover " + " → ".join(dict.fromkeys([covers[0], covers[-1]])), fontsize=8)
        axes.set_aspect(1)
        axes.tick_params(labelsize=8)
        axes.locator_params(nbins=4)
        axes.grid(False)
        axes.spines[:].set_visible(False)
        axes.set_xlim(unit.of(-margin), unit.of(width + margin))
        axes.set_ylim(unit.of(depth + margin), unit.of(-proud - margin))
    for axes in panels[::columns]:
        axes.set_ylabel(unit.name)
        axes.tick_params(labelleft=True)
    figure.legend(list(keys.values()), list(keys), loc="lower center", ncols=4, fontsize=8)
    return figure


def _to_scale(titles: Sequence[str], columns: int, aspect: float) -> tuple[Figure, list[Axes]]:
    """Panels of one shape, placed in inches: a layout engine lets such panels' labels collide."""
    texts = [
        style.name(title, 72 // columns - 1)
        for title in (style.distinct(titles, 3 * (72 // columns - 1)) if titles[1:] else titles)
    ]
    cell = (style.WIDTH - 0.7) / columns
    high = max(min((cell - 0.25) * aspect, 2.4 if columns < 3 else 1.7), 0.3)
    wide = min(high / aspect, cell - 0.25)
    row = high + 0.55 + 0.16 * max(len(text.splitlines()) for text in texts)
    whole = row * -(-len(texts) // columns) + 0.65
    figure, panels = style.ShownFigure(figsize=(style.WIDTH, whole)), []
    for number, text in enumerate(texts):
        left = 0.55 + cell * (number % columns + 0.5) - wide / 2
        bottom = whole - row * (number // columns + 1) + 0.43
        axes = figure.add_axes(
            (left / style.WIDTH, bottom / whole, wide / style.WIDTH, high / whole)
        )
        axes.set_title(text, fontsize=9)
        axes.tick_params(labelleft=False)
        panels.append(axes)
    return figure, panels


def _stages(case: CaseTables, name: str) -> Iterator[tuple[str, timeline.Stage]]:
    """The old member only if something is done to it before it is replaced."""
    first, *later = timeline.stages(case, name)
    if first.steps or not later:
        yield name, first
    for stage in later[: MOST_MEMBERS - bool(first.steps)]:
        yield f"{name}, from year {stage.steps[0].time:.4g}", stage


def _view(stage: timeline.Stage, repair: timeline.Planned | None) -> tuple[float, float, float]:
    """The width and the depth to show, and how far an overlay stands proud."""
    case, member = stage.case, stage.case.member
    width, height = map(float, layout.size(member, layout.at_mean))
    proud = -min(map(float, stage.surfaces(layout.at_mean)))
    if member.shape != "slab":
        return (2 * height, 2 * height, 0.0) if member.diameter else (width, height, 0.0)
    cuts = stage.cuts(layout.at_mean, repair, timeline.patch(case))
    back = member.cover.value + float(layout.steel_thickness(case, layout.at_mean) or 0.0)
    deepest = max([back, *(float(cut.depth) for _, cut in cuts)])
    depth = height if "bottom" in member.exposed or height <= 4 * deepest else 2.5 * deepest
    if not is_strip(case):
        width = max(1.9 * depth, 3 * case.steel.spacing.value if case.steel.spacing else 0.0)
    return width, depth + proud * ("bottom" in member.exposed), proud
