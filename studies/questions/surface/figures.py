"""The figures of a surface study."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure

from fem.arrays import Array
from studies.outputs.figures import style
from studies.questions.surface.simulation import Fleet
from studies.questions.surface.summary import share_column

TYPICAL = {"Better than most": 0.1, "Median": 0.5, "Worse than most": 0.9}
CLASSES = {
    "Sound": "#f3f5f7",
    "Corroding": "#c6dbef",
    "Cracked": "#fdd49e",
    "Past 0.3 mm": "#ef6548",
    "Past 1 mm": "#7f0000",
}


def draw(
    fleet: Fleet, frames: Mapping[str, pd.DataFrame], maps: Sequence[Array]
) -> dict[str, Figure]:
    drawn = {"damage": _damage(fleet, frames["surface"]), "maps": _maps(fleet, maps)}
    return drawn | ({"options": _options(fleet, frames)} if fleet.options else {})


def _damage(fleet: Fleet, table: pd.DataFrame) -> Figure:
    figure, (shares, grades) = style.panels(2, 3.0, sharey=True)
    time, names = table["time_yr"], list(fleet.surface.grades)
    columns = {"Corroding": "corroded_share", "Cracked": "cracked_share"}
    columns |= {
        f"Past {1000 * width:g} mm": share_column(width) for width in fleet.survey.widths[1:]
    }
    for number, column in enumerate(columns.values()):
        shares.plot(time, table[column], **style.line(number))
    colours = list(colormaps["YlOrBr"](np.linspace(0.08, 0.8, len(names))))
    bands = grades.stackplot(time, [table[f"grade_{name}"] for name in names], colors=colours)
    for axes, title in ((shares, "Share of a member's bars"), (grades, "Members in each grade")):
        axes.set(title=title, xlabel="Years", xlim=(0, time.iloc[-1]), ylim=(0, 1))
    style.as_percent(shares.yaxis)
    labels = [*columns, *(f"Grade {name}" for name in names)]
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


def _options(fleet: Fleet, frames: Mapping[str, pd.DataFrame]) -> Figure:
    worst = list(fleet.surface.maintenance_grades)[-1]
    titles = {
        "cracked_share": "Share of bars under a crack",
        f"maintenance_grade_{worst}": f"Members in grade {worst}",
    }
    figure, panels = style.panels(2, 3.0, sharey=True)
    for axes, (column, title) in zip(panels, titles.items(), strict=True):
        lines = axes.plot(
            frames["surface"]["time_yr"], frames["surface"][column], color=style.GREY, linewidth=1
        )
        for number, (_, rows) in enumerate(frames["options"].groupby("option", sort=False)):
            lines += axes.plot(rows["time_yr"], rows[column], **style.line(number))
        axes.set(
            title=style.name(title), xlabel="Years", xlim=(0, fleet.case.tables.life), ylim=(0, 1)
        )
    style.as_percent(panels[0].yaxis)
    style.legend(figure, lines, ["No maintenance", *fleet.options], 3)
    return figure
