"""The figures of a surface study."""

from collections.abc import Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure

from fem.arrays import Array
from studies.inputs import units
from studies.inputs.display import Unit
from studies.outputs.figures import style, timeline
from studies.outputs.figures.member import drawings
from studies.outputs.figures.overview import Course, beside
from studies.outputs.figures.timeline import Event
from studies.outputs.figures.whole_life import PART_COLOURS
from studies.outputs.report.story import MOST_RANKED
from studies.outputs.words import currency, titled
from studies.questions.surface.answer import Answer, Curves
from studies.questions.surface.simulation import Fleet
from studies.questions.surface.story import ranking

TYPICAL = {"Better than most": 0.1, "Median": 0.5, "Worse than most": 0.9}
SHADES = ("#f3f5f7", "#c6dbef", "#fdd49e", "#ef6548", "#7f0000")
WIDE = (3e-4, 1e-3)
"""Crack widths at which a map's shade changes."""


def draw(answer: Answer) -> dict[str, Figure]:
    case = answer.fleet.case
    drawn = {"overview": _overview(answer)} if answer.options else {}
    drawn |= drawings(case) | {"damage": _damage(answer.curves, case.display.system.length)}
    drawn["maps"] = _maps(answer.fleet, _typical(answer))
    drawn |= {"options": _options(answer)} if answer.options else {}
    return drawn | (
        {"timeline": _timeline(answer)} if any(o.times for o in answer.options.values()) else {}
    )


def _overview(answer: Answer) -> Figure:
    names, case = ranking(answer)[:MOST_RANKED], answer.fleet.case.tables
    fees = np.array([answer.options[name].present.sum(axis=0) for name in names]).T
    grades = zip(answer.fleet.surface.maintenance_grades, fees, strict=True)
    paid = [(grade, own) for grade, own in grades if own.any()]
    parts = {f"Grade {g}": (own, PART_COLOURS[(k + 1) % 5]) for k, (g, own) in enumerate(paid)}
    lines = {n: (one.curves.times, one.curves.cracked.share) for n, one in answer.options.items()}
    title = titled("Fees", currency(case))
    return beside(list(answer.options), names, parts, title, [Course("Bars under a crack", lines)])


def _timeline(answer: Answer) -> Figure:
    care = answer.fleet.surface.maintenance
    assert care
    events = {
        name: [
            Event(care.restorations[g].work, one.time.value) for one in rounds for g in one.grades
        ]
        for name, rounds in care.options.items()
    }
    return timeline.draw(answer.fleet.case.tables, events)


def _damage(curves: Curves, length: Unit) -> Figure:
    figure, (shares, grades) = style.panels(2, 2.3, sharey=True)
    time, names = curves.times, list(curves.grades)
    lines = {"Corroding": curves.corroded.share, "Cracked": curves.cracked.share}
    lines |= {f"Past {length.text(width)}": share for width, share in curves.past.items()}
    for number, share in enumerate(lines.values()):
        shares.plot(time, share, **style.line(number))
    colours = list(colormaps["YlOrBr"](np.linspace(0.08, 0.8, len(names))))
    bands = grades.stackplot(time, list(curves.grades.values()), colors=colours)
    for axes, title in ((shares, "Share of a member's bars"), (grades, "Members in each grade")):
        axes.set(title=title, xlabel="Years", xlim=(0, time[-1]), ylim=(0, 1))
    style.as_percent(shares.yaxis)
    labels = [*lines, *(f"Grade {name}" for name in names)]
    style.legend(figure, [*shares.get_lines(), *bands], labels, 5)
    return figure


def _typical(answer: Answer) -> list[Array]:
    """The maps at the ranks of `TYPICAL`, by weight."""

    def harm(widths: Array) -> tuple[float, int]:
        return np.minimum(widths, 1e-3)[widths > 0].sum(), (widths >= 0).sum()

    order = sorted(range(len(answer.maps)), key=lambda member: harm(answer.maps[member]))
    below = np.cumsum(answer.weights.each[order])
    places = below.searchsorted(below[-1] * np.array([*TYPICAL.values()]), "right")
    return [answer.maps[order[min(place, len(order) - 1)]] for place in places]


def _maps(fleet: Fleet, maps: Sequence[Array]) -> Figure:
    surface, spacing = fleet.surface, fleet.case.tables.steel.spacing
    assert spacing
    figure, panels = style.panels(len(TYPICAL), 1.25, columns=1, sharex=True)
    length, across = surface.cells * surface.cell_length.value, surface.bars * spacing.value
    system = fleet.case.display.system
    distance, colours = system.unit(units.DISTANCE), ListedColormap(list(SHADES))
    length, across = distance.of(length), distance.of(across)
    norm = BoundaryNorm([-2, -0.5, 1e-12, *WIDE, 1e9], colours.N)
    classes = ["Sound", "Corroding", "Cracked", *(f"Past {system.length.text(w)}" for w in WIDE)]
    for axes, title, widths in zip(panels, TYPICAL, maps, strict=True):
        image = np.vstack(list(widths)).T
        extent = (0, across * surface.batches, 0, length)
        shown = axes.imshow(
            image, cmap=colours, norm=norm, extent=extent, aspect="auto", interpolation="nearest"
        )
        axes.vlines(across * np.arange(1, surface.batches), *extent[2:], style.INK, linewidth=0.8)
        axes.set(title=f"{title}, year {fleet.report_at[0]:g}", ylabel=distance.name)
        axes.grid(False)
    panels[-1].set_xlabel(f"Across the bars, with the batches side by side ({distance})")
    bar = figure.colorbar(shown, ax=panels, shrink=0.6)
    bar.set_ticks(list((norm.boundaries[1:] + norm.boundaries[:-1]) / 2), labels=classes)
    bar.minorticks_off()
    return figure


def _options(answer: Answer) -> Figure:
    fleet, worst = answer.fleet, list(answer.curves.maintenance_grades)[-1]
    courses = [answer.curves, *(one.curves for one in answer.options.values())]
    shown = {
        "Share of bars under a crack": [one.cracked.share for one in courses],
        f"Members in grade {worst}": [one.maintenance_grades[worst] for one in courses],
    }
    shown = {title: of for title, of in shown.items() if np.any(of)} or dict(
        list(shown.items())[:1]
    )
    figure, panels = style.panels(len(shown), 2.6, sharey=True)
    for axes, (title, (untouched, *maintained)) in zip(panels, shown.items(), strict=True):
        lines = axes.plot(answer.curves.times, untouched, color=style.GREY, linewidth=1)
        for number, share in enumerate(maintained):
            lines += axes.plot(answer.curves.times, share, **style.line(number))
        axes.set(
            title=style.name(title, 34),
            xlabel="Years",
            xlim=(0, fleet.case.tables.life),
            ylim=(0, 1),
        )
    style.as_percent(panels[0].yaxis)
    style.legend(figure, lines, ["No maintenance", *fleet.options], 3)
    return figure
