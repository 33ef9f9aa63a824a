"""What a run says of cracks and capacity."""

from collections.abc import Iterator

import numpy as np

from repair.damage.capacity import MODES
from studies.inputs.case.showing import system_of
from studies.outputs.report.story import Section, TextTable
from studies.outputs.words import (
    STATE_NAMES,
    amount,
    damage_label,
    damage_unit,
    number,
    percent,
    years,
)
from studies.questions.run.answer import Answer
from studies.solving.damage import StateLife, courses
from studies.solving.evaluation import Evaluation
from studies.solving.measures import Measures


def _life(one: Measures, found: StateLife) -> str:
    if one.sampled and not found.resolved:
        return "unresolved"
    return _years(one, found.service_life if one.sampled else found.at_mean)


def _years(one: Measures, time: float | None) -> str:
    """What is past today is the old steel's, and no life of the steel that a work renews."""
    renews = time == 0 and one.whole_life.life_after_work
    return "reached before the work" if renews else years(time, "not reached")


def sections(answer: Answer) -> Iterator[Section]:
    strategies, measures = answer.strategies, answer.measures
    rows = [
        [
            name,
            STATE_NAMES[state],
            _years(one, found.at_mean),
            *(
                [percent(found.reached.share), number(found.target_beta, "g"), _life(one, found)]
                if found.reached
                else "–––"
            ),
        ]
        for name, one in measures.items()
        for state, found in one.limit_states.items()
    ]
    if not rows:
        return
    text = (
        "A repair that passes the back of the steel stops corrosion until it starts anew, "
        "and leaves no crack. Steel that is lost stays lost. Thick lines give the chance at that "
        "time; thin ones, where they differ, the chance at any time until then. The service life ends when "
        "the reliability index β, which restates that chance, falls to its target."
    )
    header = [
        "Option",
        "Limit state",
        "At mean (yr)",
        "Chance in the service life",
        "Target β",
        "Service life (yr)",
    ]
    drawn = any(
        of.expected.any()
        for one in strategies.values()
        for m, of in courses(one).items()
        if m not in MODES
    )
    yield Section(
        "Cracking and capacity", [text], "damage" if drawn else None, TextTable(header, rows, 2)
    )
    if rows := [row for name, one in strategies.items() for row in _capacities(name, one)]:
        life = next(iter(strategies.values())).rows[-1]
        header = [
            "Option",
            "Resistance",
            *(f"Year {years(life * share)}" for share in (0, 0.5, 1)),
        ]
        text = "Means, with the cov in brackets; no partial factors. damage.csv has every year."
        yield Section("Residual capacity", [text], "capacity", TextTable(header, rows, 2))


def _capacities(name: str, one: Evaluation) -> Iterator[list[str]]:
    found, times = courses(one), one.rows[-1] * np.array([0, 0.5, 1])
    system = system_of(one.case.tables)
    for mode in MODES:
        if course := found.get(mode):
            values = np.interp(times, one.rows, damage_unit(mode, system).of(course.expected))
            cells = [amount(value) for value in values]
            if course.cov is not None:
                covs = np.interp(times, one.rows, course.cov)
                cells = [
                    cell.followed_by(f" ({cov:.2f})") for cell, cov in zip(cells, covs, strict=True)
                ]
            yield [name, damage_label(mode, system), *cells]
