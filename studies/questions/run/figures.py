"""The figures of a run."""

from collections.abc import Mapping

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from studies.outputs.figures import style
from studies.outputs.figures.strategies import CHLORIDE, Strategies, threshold_line, time_axis
from studies.questions.run.findings import Summaries, expected
from studies.questions.run.profiles import Profiles


def profiles(strategies: Strategies, found: Mapping[str, Profiles]) -> Figure:
    shown = [name for name in found if strategies[name].repair_times or len(found) < 5]
    shown = shown or list(found)
    figure, panels = style.panels(len(shown), 2.4 if len(shown) > 1 else 3, sharey=True)
    for number, (axes, name) in enumerate(zip(panels, shown, strict=True)):
        one, depth = strategies[name], found[name].grid.points[0, 0] * 1000
        for order, (moment, shot) in enumerate(found[name].snapshots):
            axes.plot(depth, shot.chloride, label=moment, **style.line(order))
        cover = float(one.problem.member.shape.cover) * 1000
        keys: dict[str, Artist] = {
            "Steel": axes.axvline(cover, color=style.INK, linewidth=1),
            "Threshold": threshold_line(axes, one),
        }
        cut = float(one.problem.cuts[0].depth) * 1000 if one.repair_times else 0.0
        if cut:
            keys["Rebuilt"] = axes.axvspan(0, cut, color=style.GREY, alpha=0.13, linewidth=0)
        axes.set(
            title=style.name(name), xlabel="Depth (mm)", ylabel=CHLORIDE if number % 2 == 0 else ""
        )
        axes.set_xlim(0, min(depth[-1], 3 * max(cover, cut)))
        axes.legend(fontsize=8, loc="upper right")
    panels[0].set_ylim(bottom=0)
    style.legend(figure, list(keys.values()), list(keys))
    return figure


def repairs(strategies: Strategies) -> Figure:
    """For strategies whose repairs differ between samples: when they come, and how many."""
    figure, panels = style.panels(2 * len(strategies), 2.6)
    for when, count, (name, one) in zip(panels[::2], panels[1::2], strategies.items(), strict=True):
        assert one.outcomes
        kept = one.outcomes.per_sample
        times = np.linspace(0, one.problem.member.service_life, 281)
        for order, label in enumerate(("First", "Second", "Third", "Fourth")):
            made = np.searchsorted(np.sort(kept["repair_times"][:, order]), times, "right")
            when.plot(times, made / len(kept), label=label, **style.line(order))
        when.set(
            title=style.name(f"{name}: when"), ylabel="Chance that it has been made", ylim=(0, None)
        )
        when.legend(fontsize=8)
        time_axis(when, one)
        shares = np.bincount(kept["repairs"]) / len(kept)
        count.bar(np.arange(len(shares)), shares, color=style.colour(0))
        count.set(
            title=style.name(f"{name}: how many"),
            xlabel="Repairs in the service life",
            ylabel="Share of samples",
        )
        count.xaxis.set_major_locator(MaxNLocator(integer=True))
        style.as_percent(when.yaxis)
        style.as_percent(count.yaxis)
    return figure


def costs(summaries: Summaries, unit: str) -> Figure:
    figure, (axes,) = style.panels(1, 0.35 * len(summaries) + 0.4)
    for number, summary in enumerate(summaries.values()):
        axes.barh(number, expected(summary, "cost_per_m2"), 0.6, color=style.colour(number))
        if sampled := summary["sampled"]:
            ends = [sampled["cost_per_m2_p05"], sampled["cost_per_m2_p95"]]
            axes.plot(ends, [number, number], "|-", color=style.INK, linewidth=1)
    axes.set_yticks(range(len(summaries)), [style.name(name) for name in summaries])
    axes.set(xlabel=style.name(f"Present cost ({unit})"), xlim=(0, None))
    axes.invert_yaxis()
    axes.yaxis.grid(False)
    return figure
