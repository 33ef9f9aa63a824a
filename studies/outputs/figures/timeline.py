"""When each option's works are done."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from matplotlib.artist import Artist
from matplotlib.figure import Figure

from studies.inputs.case import timeline
from studies.inputs.case.tables import CaseTables
from studies.outputs.figures import style
from studies.outputs.figures.whole_life import name_rows
from studies.outputs.options import WORK_NAMES
from studies.outputs.words import capital

COLOURS = {
    "rebuild": "#0072B2",
    "overlay": "#E69F00",
    "coat": "#009E73",
    "protect": "#882255",
    "extract": "#D55E00",
    "replace": "#555555",
    "fill": "#009E73",
}
_MARKERS = dict(zip(COLOURS, "sDoP^Xo", strict=True))


class Event(NamedTuple):
    do: str
    time: float
    lasts: float = 0.0
    is_planned: bool = True


def events_of(case: CaseTables, name: str, repairs: Sequence[float] = ()) -> list[Event]:
    """`repairs` are the times of all repairs at mean values, of which some may not be planned."""
    found = []
    for stage in timeline.stages(case, name):
        for time, work in stage.steps:
            life = work.table.life if work.table.do in ("coat", "protect") else None
            found.append(
                Event(work.table.do, time, min(life.value, stage.end - time) if life else 0.0)
            )
    planned = [one.time for one in found if one.do not in ("coat", "protect")]
    waited = (time for time in repairs if not any(abs(time - t) < 1e-6 for t in planned))
    return found + [Event("rebuild", time, is_planned=False) for time in waited]


def draw(case: CaseTables, events: Mapping[str, Sequence[Event]]) -> Figure:
    """Each kind of work has a lane of its own in an option's row, so that none hides another."""
    lanes = {name: list(dict.fromkeys(one.do for one in own)) for name, own in events.items()}
    most = max(1, *map(len, lanes.values()))
    figure, (axes,) = style.panels(1, (0.12 + 0.1 * most) * len(events) + 0.4)
    keys: dict[str, Artist] = {}
    for row, (name, own) in enumerate(events.items()):
        for do, is_planned in dict.fromkeys((one.do, one.is_planned) for one in own):
            alike = [one for one in own if (one.do, one.is_planned) == (do, is_planned)]
            y = row + 0.8 * (lanes[name].index(do) - (len(lanes[name]) - 1) / 2) / most
            starts, ends = [one.time for one in alike], [one.time + one.lasts for one in alike]
            axes.hlines([y] * len(alike), starts, ends, COLOURS[do], linewidth=3, alpha=0.4)
            label = capital(WORK_NAMES.get(do, "filling of cracks")) + " as needed" * (
                not is_planned
            )
            (keys[label],) = axes.plot(
                starts,
                [y] * len(alike),
                _MARKERS[do],
                color=COLOURS[do],
                markerfacecolor=COLOURS[do] if is_planned else "white",
                clip_on=False,
                zorder=3,
            )
    name_rows(axes, list(events))
    axes.yaxis.grid(True)
    axes.tick_params(axis="y", pad=6)
    axes.set(xlim=(0, case.life), xlabel="Years from today" if case.existing else "Years")
    style.legend(figure, list(keys.values()), list(keys))
    return figure
