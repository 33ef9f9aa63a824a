"""The figures of a plan."""

from collections.abc import Mapping
from math import inf

from matplotlib.figure import Figure

from repair.scheduling import Rules
from studies.inputs.case.checked import CheckedCase
from studies.inputs.display import Display, Unit
from studies.outputs.figures import style
from studies.outputs.figures.causes import at_the_steel
from studies.outputs.figures.damage import damage
from studies.outputs.figures.member import drawings
from studies.outputs.figures.overview import Course, courses_of, limits_of, overview
from studies.outputs.figures.strategies import probabilities
from studies.outputs.words import STATE_NAMES, cost_unit, plural
from studies.questions.plan.choice import Choice
from studies.questions.plan.story import compared, risk_name
from studies.questions.plan.trials import Trial


def common(trials: Mapping[str, Trial], rules: Rules, display: Display) -> dict[str, Figure]:
    """The figures of both searches. The plan is the first of the `trials`."""
    shown, plan = (
        {name: one.evaluation for name, one in trials.items()},
        next(iter(trials.values())),
    )
    case, measures = plan.case.tables, {name: one.measures for name, one in trials.items()}
    courses = courses_of(shown, case.judges_damage, limits_of(case) | _limit(rules))
    if rules.state != "initiation" and rules.limit < inf:
        ever = rules.criterion == "p_initiated"
        lines = {
            name: (of.times, of.reached(rules.state) if ever else of.past(rules.state))
            for name, one in shown.items()
            if (of := one.outcomes)
        }
        courses[:0] = [
            Course(f"Chance of {STATE_NAMES[rules.state].lower()}", lines, rules.limit)
        ] * bool(lines)
    drawn = {"overview": overview(shown, measures, list(shown), display, courses)}
    return drawn | drawings(plan.case) | at_the_steel(shown, display)


def _limit(rules: Rules) -> dict[str, float]:
    return (
        {rules.criterion: rules.limit} if rules.state == "initiation" and rules.limit < inf else {}
    )


def draw(whole: CheckedCase, choice: Choice, rules: Rules) -> dict[str, Figure]:
    trials, case, display = compared(choice), whole.tables, whole.display.alone(None)
    shown, drawn = {n: one.evaluation for n, one in trials.items()}, common(trials, rules, display)
    if choice.sampled:
        drawn["probabilities"] = probabilities(shown, _limit(rules))
        drawn["front"] = _front(choice, rules, cost_unit(case) if case.costs else None, display)
    return drawn | ({"damage": damage(shown)} if case.rusting else {})


def _front(choice: Choice, rules: Rules, unit: Unit | None, display: Display) -> Figure:
    figure, (axes,) = style.panels(1, 2.8)
    risks = [point.risk for point in choice.front]
    costs = [unit.of(point.cost) if unit else len(point.times) for point in choice.front]
    (line,) = axes.plot(risks, costs, "o-", color=style.colour(0), clip_on=False)
    place = choice.front.index(choice.candidate)
    (star,) = axes.plot(
        risks[place], costs[place], "*", color=style.colour(1), markersize=16, clip_on=False
    )
    limit = axes.axvline(rules.limit, color=style.LIMIT, linestyle="--", linewidth=1.1)
    axes.set(xlabel=risk_name(rules), xlim=(0, 1.15 * max(*risks, rules.limit)))
    axes.set_ylim(0, 1.1 * max(costs) or 1)
    axes.set_ylabel(style.name(f"Cost ({unit})", 30) if unit else "Repairs")
    depth = display.system.millimetres.text
    labels = [
        f"{plural(len(one.times), 'repair')}, {depth(one.beyond_cover_mm)} beyond the cover"
        if one.times
        else "No repair"
        for one in choice.front
    ]
    style.label_at_right(
        axes, list(zip(risks, costs, strict=True)), labels, [style.GREY] * len(labels)
    )
    style.as_percent(axes.xaxis)
    chosen = "Lowest risk" if choice.status == "not_met" else "Chosen"
    style.legend(
        figure, [line, star, limit], ["Cheapest plan found for each risk", chosen, "Limit"], 3
    )
    return figure
