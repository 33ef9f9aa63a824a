"""The figures of a sensitivity study."""

import textwrap
from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fem.arrays import Index
from studies.inputs.case.tables import CaseTables
from studies.outputs.causes import by_cause
from studies.outputs.figures import style
from studies.outputs.figures.whole_life import PART_COLOURS, name_rows
from studies.outputs.report.story import MOST_RANKED
from studies.outputs.words import capital
from studies.questions.sensitivity.analysis import OUTPUTS, CostInfluence, Influence
from studies.questions.sensitivity.story import leading_output, short_name, varying_costs, weights


def _height(found: Mapping[str, Influence | CostInfluence]) -> float:
    return 0.2 * max(len(one.variables) for one in found.values()) + 0.9


def _rows(axes: Axes, one: Influence | CostInfluence, order: Index, labelled: bool = True) -> None:
    names = [style.short(capital(short_name(one.variables[i])), 34) * labelled for i in order]
    axes.set_yticks(range(len(order)), names)
    axes.yaxis.grid(False)


def indices(found: Mapping[str, Influence]) -> Figure:
    varies = any(not np.isnan(one.indices.value[1, 1]).all() for one in found.values())
    titles = _titles(found)
    return _indices(found, titles if varies or titles[2:] else titles[:1])


def _titles(found: Mapping[str, Influence]) -> list[str]:
    return [OUTPUTS[name] for name in next(iter(found.values())).outputs]


def overview(found: Mapping[str, Influence]) -> Figure:
    output, costs = leading_output(found), varying_costs(found)
    shown = {_titles(found)[output]: weights(found, output)}
    shown |= {"Whole cost of a spot": weights(costs, 0)} if costs else {}
    names = list(dict.fromkeys(name for one in shown.values() for name in one))[:MOST_RANKED]
    figure, panels = style.panels(len(shown), 0.17 * len(names) + 0.5, sharey=True)
    for axes, (title, of) in zip(panels, shown.items(), strict=True):
        mean, low, high = np.array([of.get(name, (0, 0, 0)) for name in names]).T
        axes.barh(range(len(names)), mean, 0.66, color=PART_COLOURS[3])
        axes.hlines(range(len(names)), low, high, style.INK, linewidth=1)
        name_rows(axes, [capital(name) for name in names], 44)
        axes.set_title(title, fontsize=9)
        axes.set_xlim(0, 1)
        axes.set_xticks([0.2, 0.4, 0.6, 0.8] if len(shown) > 1 else [0, 0.25, 0.5, 0.75, 1])
        style.as_percent(axes.xaxis)
    return figure


def costs(found: Mapping[str, CostInfluence]) -> Figure:
    return _indices(found, ["Whole cost"])


def _indices(found: Mapping[str, Influence | CostInfluence], outputs: list[str]) -> Figure:
    figure, panels = style.panels(len(outputs) * len(found), _height(found), max(len(outputs), 2))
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
                    axes.barh(
                        y,
                        value[kind, output, order],
                        0.38,
                        color=(style.colour(5), style.colour(1))[kind],
                    )
                )
                axes.hlines(
                    y, low[kind, output, order], high[kind, output, order], style.INK, linewidth=1
                )
            _rows(axes, one, order, labelled=output == 0)
            axes.set(
                xlim=(0, 1),
                xlabel=textwrap.fill(f"{title}:", 60 // len(outputs)) + "\nshare of variance",
                title=style.name(name, 28) * (output == 0),
            )
    style.legend(figure, bars, ["Alone (first order)", "With interactions (total)"], 2)
    return figure


def tornado(case: CaseTables, found: Mapping[str, Influence]) -> Figure:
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
        axes.set(
            title=style.name(name, 16 if len(found) > 1 else 50),
            xlabel=by_cause(
                case, "Chloride / threshold", "Carbonation / cover", "Nearer cause / limit"
            ),
        )
    style.legend(
        figure,
        [*bars, limit],
        [
            "Input at its 5th percentile",
            "At its 95th",
            by_cause(case, "Threshold", "Steel", "Rusting"),
        ],
        3,
    )
    return figure
