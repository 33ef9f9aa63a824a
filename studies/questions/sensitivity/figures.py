"""The figures of a sensitivity study."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fem.arrays import Index
from studies.outputs.figures import style
from studies.questions.sensitivity.analysis import OUTPUTS, CostInfluence, Influence
from studies.questions.sensitivity.story import short_name


def _height(found: Mapping[str, Influence | CostInfluence]) -> float:
    return 0.28 * max(len(one.variables) for one in found.values()) + 0.8


def _rows(axes: Axes, one: Influence | CostInfluence, order: Index, labelled: bool = True) -> None:
    names = [style.name(short_name(one.variables[i])) * labelled for i in order]
    axes.set_yticks(range(len(order)), names)
    axes.yaxis.grid(False)


def indices(found: Mapping[str, Influence]) -> Figure:
    return _indices(found, list(OUTPUTS.values()))


def costs(found: Mapping[str, CostInfluence]) -> Figure:
    return _indices(found, ["Whole cost"])


def _indices(found: Mapping[str, Influence | CostInfluence], outputs: list[str]) -> Figure:
    figure, panels = style.panels(len(outputs) * len(found), _height(found))
    for row, (name, one) in enumerate(found.items()):
        value, low, high = (
            np.nan_to_num(a) for a in (one.indices.value, one.indices.low, one.indices.high)
        )
        order = np.argsort(value[1].sum(axis=0))
        for output, (axes, title) in enumerate(
            zip(panels[len(outputs) * row :], outputs, strict=False)
        ):
            bars = []
            for kind, shift in enumerate((0.2, -0.2)):
                y = np.arange(len(order)) + shift
                bars.append(
                    axes.barh(y, value[kind, output, order], 0.38, color=style.colour(kind))
                )
                axes.hlines(
                    y, low[kind, output, order], high[kind, output, order], style.INK, linewidth=1
                )
            _rows(axes, one, order, labelled=output == 0)
            axes.set(
                xlim=(0, 1),
                xlabel=f"{title}: share of variance",
                title=style.name(name) * (output == 0),
            )
    style.legend(figure, bars, ["Alone (first order)", "With interactions (total)"], 2)
    return figure


def tornado(found: Mapping[str, Influence]) -> Figure:
    figure, panels = style.panels(len(found), _height(found))
    for axes, (name, one) in zip(panels, found.items(), strict=True):
        order = np.argsort(np.ptp(one.swings, axis=1))
        axes.use_sticky_edges = False
        bars = [
            axes.barh(
                range(len(order)),
                one.swings[order, end] - one.base,
                0.6 - 0.15 * end,
                one.base,
                color=style.colour(end),
            )
            for end in (0, 1)
        ]
        axes.axvline(one.base, color=style.INK, linewidth=1)
        limit = axes.axvline(1, color=style.LIMIT, linestyle="--", linewidth=1.1)
        _rows(axes, one, order)
        axes.set(title=style.name(name), xlabel="Chloride at the steel / threshold")
    style.legend(
        figure, [*bars, limit], ["Input at its 5th percentile", "At its 95th", "Threshold"], 3
    )
    return figure
