"""The figures of a plan."""

from matplotlib.figure import Figure

from repair.scheduling import Rules
from studies.inputs.case.tables import CaseTables
from studies.outputs.figures import style
from studies.outputs.figures.damage import damage
from studies.outputs.figures.strategies import chloride, probabilities
from studies.outputs.words import cost_unit, plural
from studies.questions.plan.choice import Choice
from studies.questions.plan.story import risk_name
from studies.questions.plan.trials import NAME


def draw(case: CaseTables, choice: Choice, rules: Rules) -> dict[str, Figure]:
    shown = {"no repair": choice.unrepaired.evaluation}
    if choice.candidate.times:
        shown[NAME] = choice.trial.evaluation
    drawn = {"chloride": chloride(shown)}
    if choice.sampled:
        limit: dict[str, float] = (
            {rules.criterion: rules.limit} if rules.state == "initiation" else {}
        )
        drawn["probabilities"] = probabilities(shown, limit)
        drawn["front"] = _front(choice, rules, cost_unit(case) if case.costs else None)
    return drawn | ({"damage": damage(shown)} if case.rusting else {})


def _front(choice: Choice, rules: Rules, unit: str | None) -> Figure:
    figure, (axes,) = style.panels(1, 3.4)
    risks = [point.risk for point in choice.front]
    costs = [point.cost if unit else len(point.times) for point in choice.front]
    (line,) = axes.plot(risks, costs, "o-", color=style.colour(0), clip_on=False)
    for point, cost in zip(choice.front, costs, strict=True):
        label = plural(len(point.times), "repair") + f", +{point.beyond_cover_mm:g} mm" * bool(
            point.times
        )
        axes.annotate(label, (point.risk, cost), (7, 5), textcoords="offset points", fontsize=8)
    place = choice.front.index(choice.candidate)
    (star,) = axes.plot(
        risks[place], costs[place], "*", color=style.colour(1), markersize=16, clip_on=False
    )
    limit = axes.axvline(rules.limit, color=style.LIMIT, linestyle="--", linewidth=1.1)
    axes.set(xlabel=risk_name(rules), xlim=(0, 1.15 * max(*risks, rules.limit)))
    axes.set_ylim(0, 1.1 * max(costs) or 1)
    axes.set_ylabel(style.name(f"Present cost ({unit})") if unit else "Repairs")
    style.as_percent(axes.xaxis)
    chosen = "Lowest risk" if choice.status == "not_met" else "Chosen"
    style.legend(
        figure, [line, star, limit], ["Cheapest plan found for each risk", chosen, "Limit"], 3
    )
    return figure
