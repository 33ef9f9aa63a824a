"""The figures of a surface study."""

from collections.abc import Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure

from fem.arrays import Array
from studies.outputs.figures import style
from studies.questions.surface.answer import Answer, Curves
from studies.questions.surface.simulation import Fleet

TYPICAL = {"Better than most": 0.1, "Median": 0.5, "Worse than most": 0.9}
CLASSES = {
    "Sound": "#f3f5f7",
    "Corroding": "#c6dbef",
    "Cracked": "#fdd49e",
    "Past 0.3 mm": "#ef6548",
    "Past 1 mm": "#7f0000",
}


def draw(answer: Answer) -> dict[str, Figure]:
    drawn = {"damage": _damage(answer.curves), "maps": _maps(answer.fleet, answer.maps)}
    return drawn | ({"options": _options(answer)} if answer.options else {})


def _damage(curves: Curves) -> Figure:
    figure, (shares, grades) = style.panels(2, 3.0, sharey=True)
    time, names = curves.times, list(curves.grades)
    lines = {"Corroding": curves.corroded.share, "Cracked": curves.cracked.share}
    lines |= {f"Past {1000 * width:g} mm": share for width, share in curves.past.items()}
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


def _maps(fleet: Fleet, maps: Sequence[Array]) -> Figure:
    surface, spacing = fleet.surface, fleet.case.tables.steel.spacing
    assert spacing
    figure, panels = style.panels(len(TYPICAL), 1.7, columns=1, sharex=True)
    ranked = sorted(
        maps, key=lambda widths: (np.minimum(widths, 1e-3)[widths > 0].sum(), (widths >= 0).sum())
    )
    length, across = surface.cells * surface.cell_length.value, surface.bars * spacing.value
    colours = ListedColormap(list(CLASSES.values()))
    norm = BoundaryNorm([-2, -0.5, 1e-12, 3e-4, 1e-3, 1e9], colours.N)
    for axes, (title, rank) in zip(panels, TYPICAL.items(), strict=True):
        image = np.vstack(list(ranked[round(rank * (len(ranked) - 1))])).T
        extent = (0, across * surface.batches, 0, length)
        shown = axes.imshow(
            image, cmap=colours, norm=norm, extent=extent, aspect="auto", interpolation="nearest"
        )
        axes.vlines(across * np.arange(1, surface.batches), *extent[2:], style.INK, linewidth=0.8)
        axes.set(title=f"{title}, year {fleet.report_at[0]:g}", ylabel="m")
        axes.grid(False)
    panels[-1].set_xlabel("Across the bars, with the batches side by side (m)")
    bar = figure.colorbar(shown, ax=panels, shrink=0.6)
    bar.set_ticks(list((norm.boundaries[1:] + norm.boundaries[:-1]) / 2), labels=list(CLASSES))
    bar.minorticks_off()
    return figure


def _options(answer: Answer) -> Figure:
    fleet, worst = answer.fleet, list(answer.curves.maintenance_grades)[-1]
    courses = [answer.curves, *(one.curves for one in answer.options.values())]
    shown = {
        "Share of bars under a crack": [one.cracked.share for one in courses],
        f"Members in grade {worst}": [one.maintenance_grades[worst] for one in courses],
    }
    figure, panels = style.panels(2, 3.0, sharey=True)
    for axes, (title, (untouched, *maintained)) in zip(panels, shown.items(), strict=True):
        lines = axes.plot(answer.curves.times, untouched, color=style.GREY, linewidth=1)
        for number, share in enumerate(maintained):
            lines += axes.plot(answer.curves.times, share, **style.line(number))
        axes.set(
            title=style.name(title), xlabel="Years", xlim=(0, fleet.case.tables.life), ylim=(0, 1)
        )
    style.as_percent(panels[0].yaxis)
    style.legend(figure, lines, ["No maintenance", *fleet.options], 3)
    return figure
