"""The figures of a plan of least whole cost."""

from matplotlib.artist import Artist
from matplotlib.figure import Figure

from repair.scheduling import Rules
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.tables import CaseTables
from studies.outputs.figures import style, whole_life
from studies.outputs.figures.strategies import THRESHOLD
from studies.outputs.words import cost_unit
from studies.questions.plan.figures import common
from studies.questions.plan.timing.answer import Timed
from studies.questions.plan.timing.scoring import Score
from studies.questions.plan.timing.story import compared


def draw(whole: CheckedCase, timed: Timed, rules: Rules) -> dict[str, Figure]:
    trials, case = compared(timed), whole.tables
    shown = {name: trial.evaluation for name, trial in trials.items()}
    drawn = common(trials, rules, whole.display.alone(timed.strategy))
    if timed.shifted:
        drawn["timing"] = _timing(case, timed)
    if timed.sampled:
        drawn["shares"] = whole_life.shares(shown)
    if case.costs:
        measures = {name: trial.measures for name, trial in trials.items()}
        drawn["costs"] = whole_life.cost_parts(measures, cost_unit(case))
    return drawn


def _timing(case: CaseTables, timed: Timed) -> Figure:
    """The cost and each limited share, against the year of the first work."""

    def values(score: Score) -> list[float]:
        return [cost_unit(case).of(score.cost)] * bool(case.costs) + [
            check.found.share for check in score.checks
        ]

    best, colour = timed.score, style.colour(0)
    scores = [score for score in timed.shifted if score.dates]
    titles = [f"Whole cost ({cost_unit(case)})"] * bool(case.costs)
    titles += [check.what.capitalize() for check in best.checks]
    figure, panels = style.panels(len(titles), 2.6, 3)
    keys: dict[str, Artist] = {}
    for number, (axes, title) in enumerate(zip(panels, titles, strict=True)):
        for label, passes in (("Within the limits", True), ("Outside them", False)):
            if own := [(s.dates[0], values(s)[number]) for s in scores if s.passes == passes]:
                face = colour if passes else "white"
                (keys[label],) = axes.plot(
                    *zip(*own, strict=True), "o", ms=4, color=colour, mfc=face
                )
        if best.dates:
            point = best.dates[0], values(best)[number]
            (keys["Chosen"],) = axes.plot(*point, "*", color=style.colour(1), markersize=14)
        axes.set(title=style.name(title, 26), xlabel="Year of the first work")
    for axes, check in zip(panels[bool(case.costs) :], best.checks, strict=True):
        keys["Limit"] = axes.axhline(check.limit, **THRESHOLD)
        axes.set_ylim(bottom=0)
        style.as_percent(axes.yaxis)
    style.legend(figure, list(keys.values()), list(keys))
    return figure
