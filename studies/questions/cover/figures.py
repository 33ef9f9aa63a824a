"""The figure of a cover survey."""

import numpy as np
from matplotlib.figure import Figure

from sampling.distributions import Distribution
from studies.outputs.figures import style
from studies.questions.cover.answer import Answer

MOST_LABELS = 15


def readings(answer: Answer) -> Figure:
    unit, batches = answer.system.millimetres, answer.batches
    minimum, label = answer.below and unit.of(answer.below.minimum), f"Cover ({unit})"
    fitted = Distribution(answer.family, answer.whole.mean, answer.whole.sd or 0.0)
    figure, (whole, *apart) = style.panels(1 + (len(batches) > 1), 2.4)
    values = unit.of(np.sort(answer.whole.values))
    shares = np.linspace(0.002, 0.998, 200)
    keys = {"Readings": whole.ecdf(values, color=style.colour(0))}
    if fitted.sd:
        (keys["Fitted curve"],) = whole.plot(
            unit.of(fitted.quantile(shares)), shares, color=style.INK, linewidth=1
        )
    if found := answer.carbonated:
        keys["Depths of carbonation"] = whole.ecdf(unit.of(found.depths), color=style.colour(1))
    whole.set(xlabel=f"Cover or depth ({unit})" if found else label, ylabel="Share at or below")
    style.as_percent(whole.yaxis)
    if minimum:
        keys["Minimum"] = whole.axvline(minimum, color=style.LIMIT, linestyle="--", linewidth=1.1)
    for axes in apart:
        for place, own in enumerate(batches.values()):
            across = place + np.linspace(-0.2, 0.2, len(own.values))
            axes.plot(across, unit.of(own.values), ".", color=style.colour(0), markersize=3)
            axes.hlines(unit.of(own.mean), place - 0.35, place + 0.35, style.INK)
        if len(batches) <= MOST_LABELS:
            names = [style.short(name, 12) for name in batches]
            crowded = len(names) * max(map(len, names)) > 30
            axes.set_xticks(range(len(batches)), names, rotation=90 * crowded)
        if minimum:
            axes.axhline(minimum, color=style.LIMIT, linestyle="--", linewidth=1.1)
        axes.set(xlabel="Batch", ylabel=label)
    style.legend(figure, list(keys.values()), list(keys))
    return figure
