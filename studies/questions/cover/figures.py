"""The figure of a cover survey."""

import numpy as np
from matplotlib.figure import Figure

from sampling.distributions import Distribution
from studies.outputs.figures import style
from studies.questions.cover.answer import Answer

MOST_LABELS = 15


def readings(answer: Answer) -> Figure:
    batches, minimum = answer.batches, answer.below.minimum if answer.below else None
    fitted = Distribution(answer.family, answer.whole.mean, answer.whole.sd or 0.0)
    figure, (whole, *apart) = style.panels(1 + (len(batches) > 1), 3.0)
    values = np.sort(answer.whole.values)
    shares = np.linspace(0.002, 0.998, 200)
    keys = {"Readings": whole.ecdf(values, color=style.colour(0))}
    if fitted.sd:
        (keys[fitted.family.title()],) = whole.plot(
            fitted.quantile(shares), shares, color=style.INK, linewidth=1
        )
    whole.set(xlabel="Cover (mm)", ylabel="Share at or below")
    style.as_percent(whole.yaxis)
    if minimum:
        keys["Minimum"] = whole.axvline(minimum, color=style.LIMIT, linestyle="--", linewidth=1.1)
    for axes in apart:
        for place, own in enumerate(batches.values()):
            across = place + np.linspace(-0.2, 0.2, len(own.values))
            axes.plot(across, own.values, ".", color=style.colour(0), markersize=3)
            axes.hlines(own.mean, place - 0.35, place + 0.35, style.INK)
        if len(batches) <= MOST_LABELS:
            axes.set_xticks(range(len(batches)), [style.name(name, 8) for name in batches])
        if minimum:
            axes.axhline(minimum, color=style.LIMIT, linestyle="--", linewidth=1.1)
        axes.set(xlabel="Batch", ylabel="Cover (mm)")
    style.legend(figure, list(keys.values()), list(keys))
    return figure
