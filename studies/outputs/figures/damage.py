"""The figures of cracking and capacity."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from matplotlib.figure import Figure

from fem.arrays import Array
from repair.damage.capacity import MODES
from repair.damage.limit_states import LimitState
from studies.inputs.case.showing import system_of
from studies.outputs.figures import style
from studies.outputs.figures.strategies import Strategies
from studies.outputs.words import damage_label, damage_unit
from studies.solving.damage import courses

CHANCES: dict[LimitState, str] = {
    "cracking": "Chance of a crack past the limit",
    "capacity": "Chance that the load is too much",
}


@dataclass(frozen=True)
class _Panel:
    """A line for each strategy that has one, and for a chance a thin one too."""

    title: str
    is_share: bool
    lines: dict[str, Array]
    thin: dict[str, Array] = field(default_factory=dict)


def damage(strategies: Strategies) -> Figure:
    chances = [_chance(strategies, state) for state in CHANCES]
    return _draw(strategies, chances + _measured(strategies, ("section_loss", "crack_width")))


def capacity(strategies: Strategies) -> Figure:
    return _draw(strategies, _measured(strategies, MODES))


def _chance(strategies: Strategies, state: LimitState) -> _Panel:
    sampled = {
        name: one.outcomes
        for name, one in strategies.items()
        if one.outcomes and state in one.case.tables.limit_states
    }
    return _Panel(
        CHANCES[state],
        True,
        {name: outcomes.past(state) for name, outcomes in sampled.items()},
        {name: outcomes.reached(state) for name, outcomes in sampled.items()},
    )


def _measured(strategies: Strategies, measures: Sequence[str]) -> list[_Panel]:
    found = {name: courses(one) for name, one in strategies.items()}
    system = system_of(next(iter(strategies.values())).case.tables)
    suffix = ", mean" * any(one.outcomes for one in strategies.values())
    panels = []
    for measure in measures:
        unit = damage_unit(measure, system)
        lines = {name: unit.of(of[measure].expected) for name, of in found.items() if measure in of}
        panels.append(_Panel(damage_label(measure, system) + suffix, not unit.name, lines))
    return panels


def _draw(strategies: Strategies, panels: Sequence[_Panel]) -> Figure:
    known = [panel for panel in panels if panel.lines]
    shown = [p for p in known if any(line.any() for line in (p.lines | p.thin).values())] or known[
        :1
    ]
    three = len(shown) == 3
    figure, grid = style.panels(len(shown), 2.2, columns=3 if three else 2)
    keys = {}
    for axes, panel in zip(grid, shown, strict=True):
        for number, (name, one) in enumerate(strategies.items()):
            if name in panel.lines:
                (keys[name],) = axes.plot(
                    one.rows, panel.lines[name], clip_on=False, zorder=3, **style.line(number)
                )
            if name in panel.thin:
                colour = style.colour(number)
                axes.plot(one.rows, panel.thin[name], color=colour, linewidth=0.7, alpha=0.7)
        title = style.name(panel.title, 22 if three else 38)
        axes.set(title=title, xlabel="Years", xlim=(0, one.rows[-1]), ylim=(0, None))
        if panel.is_share:
            style.as_percent(axes.yaxis)
    style.legend(figure, list(keys.values()), list(keys))
    return figure
