"""The figures of cracking and capacity."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.figure import Figure

from repair.damage.capacity import MODES
from studies.outputs.figures import style
from studies.questions.run import damage
from studies.solving.evaluation import Evaluation


def draw(strategies: Mapping[str, Evaluation]) -> dict[str, Figure]:
    tables = {name: damage.table(one) for name, one in strategies.items()}
    kind = "mean" if any(one.outcomes for one in strategies.values()) else "at_mean"
    suffix = ", mean" if kind == "mean" else ""

    def measured(*names: str) -> dict[str, str]:
        return {f"{kind}_{damage.MEASURES[name][0]}": damage.label(name) + suffix for name in names}

    chances = {
        "p_cracking": "Chance of a crack past the limit",
        "p_capacity": "Chance that the load is too much",
    }
    drawn = {"damage": _panels(tables, chances | measured("section_loss", "crack_width"), 2)}
    if any(one.problem.member.capacity for one in strategies.values()):
        drawn["capacity"] = _panels(tables, measured(*MODES), 3)
    return drawn


def _panels(tables: Mapping[str, pd.DataFrame], titles: Mapping[str, str], columns: int) -> Figure:
    shown = [column for column in titles if any(column in table for table in tables.values())]
    figure, panels = style.panels(
        len(shown), 2.4, columns=len(shown) if len(shown) == 3 else columns
    )
    keys = {}
    for axes, column in zip(panels, shown, strict=True):
        for number, (name, table) in enumerate(tables.items()):
            if column in table:
                (keys[name],) = axes.plot(table["time_yr"], table[column], **style.line(number))
                if f"{column}_reached" in table:
                    ever = table[f"{column}_reached"]
                    axes.plot(
                        table["time_yr"], ever, color=style.colour(number), linewidth=0.7, alpha=0.7
                    )
        axes.set(
            title=style.name(titles[column], 26 if len(shown) == 3 else 40),
            xlabel="Years",
            xlim=(0, None),
            ylim=(0, None),
        )
        if column.startswith("p_") or column.endswith("share"):
            style.as_percent(axes.yaxis)
    style.legend(figure, list(keys.values()), list(keys))
    return figure
