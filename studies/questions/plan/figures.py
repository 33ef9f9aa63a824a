"""The front of cost against risk."""

from matplotlib.figure import Figure

from repair.scheduling import Rules
from studies.outputs.figures import style
from studies.outputs.words import plural
from studies.questions.plan.choice import Choice
from studies.questions.plan.story import risk_name


def front(choice: Choice, rules: Rules, cost_unit: str | None) -> Figure:
    figure, (axes,) = style.panels(1, 3.4)
    risks = [point.risk for point in choice.front]
    costs = [point.cost if cost_unit else len(point.times) for point in choice.front]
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
    axes.set_ylabel(style.name(f"Present cost ({cost_unit})") if cost_unit else "Repairs")
    style.as_percent(axes.xaxis)
    chosen = "Lowest risk" if choice.status == "not_met" else "Chosen"
    style.legend(
        figure, [line, star, limit], ["Cheapest plan found for each risk", chosen, "Limit"], 3
    )
    return figure
