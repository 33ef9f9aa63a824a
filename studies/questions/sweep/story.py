"""The report of a sweep."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from math import inf, isnan

from studies.inputs.case.names import plain_name
from studies.inputs.display import typeset
from studies.outputs import options
from studies.outputs.causes import by_cause, numerical_error
from studies.outputs.omissions import left_out
from studies.outputs.premises import caveat, premises
from studies.outputs.report.appendices import appendices, checks_section
from studies.outputs.report.story import MOST_RANKED, Section, Story, TextTable
from studies.outputs.words import (
    amount,
    bounds,
    capital,
    cost,
    cost_unit,
    joined,
    listed,
    money,
    named,
    number,
    percent,
    plural,
    titled,
)
from studies.outputs.works import limits_in_words
from studies.questions.sweep.answer import Solved
from studies.questions.sweep.view import Measure, View
from studies.solving import decision
from studies.solving.grids import set_by

MOST_ROWS = 120
MOST_DESCRIBED = 4
Row = tuple[Solved, str]


def story(view: View) -> Story:
    answer, names = view.answer, [plain_name(axis.key) for axis in view.axes]
    case, sampled, several = answer.case, answer.sampled, len(view.axes) > 1
    sections = list(options.sections(case, view.strategies))
    if view.has_map:
        text = "Each cell is one point." + (view.limit is not None and sampled) * (
            " The line, where there is one, is the limit on the risk, interpolated between points."
        )
        sections.append(Section("Map", [text], "map"))
    for place, name in enumerate(names if several else (), start=1):
        text = "Further inputs are at the middle of their lists." if len(view.axes) > 2 else ""
        sections.append(Section(f"Against the {name}", [text] * bool(text), f"lines-{place}"))
    every, ranked = _every(view), _ranked(view)
    chosen = any(point.recommended for point in answer.points)
    if chosen and len(ranked) < len(every) <= MOST_ROWS:
        sections.append(Section("Every point", table=_table(view, every, "")))
    error = max(
        part.accuracy.chloride_error
        for point in answer.points
        for one in point.measures.values()
        for part in (one.at_mean, one.sampled)
        if part
    )
    checks = checks_section(numerical_error(case.tables, error, "at most"))
    rusting = by_cause(case.tables, "salt-induced rusting", "rusting by carbonation", "rusting")
    inputs, *others = appendices(case, sampled, checks)
    ranges = joined(
        [f"the {n} ({listed(a.texts, 5)})" for n, a in zip(names, view.axes, strict=True)]
    )
    limits = decision.checks(case.tables, next(iter(answer.points[0].measures.values())))
    within = (
        " within the limits"
        if view.varies_limits
        else f" that keeps {limits_in_words(limits)}" * bool(limits)
    )
    middle = ", with the other inputs at the middle of their lists" * several
    drawn = f"Each point rests on {case.tables.sampling.samples:,} simulated spots, the same at every point."
    caption = "The best option at each point, cheapest first" if chosen else "The best points first"
    return Story(
        title=case.title,
        question=(
            f"How does the outlook for {rusting} over {plural(case.tables.life, 'year')} "
            f"change with {ranges}{f', and which option is then the cheapest{within}' * chosen}?"
        ),
        answer=list(_choices(view, ranked) if chosen else _findings(view, ranked)),
        table=_table(view, ranked[:MOST_ROWS], caption, chosen),
        key=" ".join(_key(view, ranked)),
        figure="overview" if several else "lines-1",
        caption=f"Each option against the {names[0]}{middle}.",
        rests_on=premises(
            answer.last, sampled, [drawn] * sampled, varied=[axis.key for axis in view.axes]
        ),
        caveat=caveat(case, sampled),
        left_out=left_out(case),
        details=list(_details(view)),
        sections=[*sections, replace(inputs, heading="Inputs before varying"), *others],
        display=view.display,
        signed=case.tables.report,
    )


def _within(view: View) -> str:
    return " within the limits" * bool(view.answer.last.tables.decision)


def _key(view: View, ranked: list[Row]) -> Iterator[str]:
    case = view.answer.case
    names = list(dict.fromkeys(name for _, name in ranked[:MOST_RANKED]))
    if len(case.tables.strategies) > 1 or case.tables.strategies[names[0]].has_works:
        parts = [f'"{name}": {options.in_short(case, name)}.' for name in names[:MOST_DESCRIBED]]
        yield f"As written, before anything is varied: {' '.join(parts)}"
    if view.answer.sampled and view.answer.last.tables.judges_damage:
        yield "The damaged share is that of the area which needs a patch by the end."
    if any(point.lead is not None for point in view.answer.points):
        yield f"Lead is the saving against the next cheapest option{_within(view)}."


def _value(measure: Measure, row: Row) -> float:
    value = measure.read(row[0].measures[row[1]], row[1])
    return float("nan") if value is None else value


def _every(view: View) -> list[Row]:
    """Every option at every point that differs for it."""
    rows = product(view.answer.points, view.idle)
    return [
        (point, name) for point, name in rows if not any(point.place[k] for k in view.idle[name])
    ]


def _ranked(view: View) -> list[Row]:
    """The recommended option at each point; or else every row."""
    (risk, _, price), lead = view.measures, view.lead

    def key(measure: Measure, row: Row) -> float:
        value = _value(measure, row)
        return (inf if isnan(value) else value) * (-1 if measure.is_time else 1)

    if chosen := [(point, point.recommended) for point in view.answer.points if point.recommended]:
        return sorted(chosen, key=lambda row: key(price, row))
    rows = sorted(_every(view), key=lambda row: (key(lead, row), key(risk, row), key(price, row)))
    if (limit := view.limit) is None or not risk.is_probability:
        return rows
    return sorted(rows, key=lambda row: key(price, row) if key(risk, row) <= limit else inf)


def _table(view: View, rows: list[Row], caption: str, chosen: bool = False) -> TextTable:
    """`chosen` rows are the recommended option at each point."""
    cells, case = [], view.answer.case.tables
    own_value = [set_by(view.answer.case, axis) for axis in view.axes]
    for point, strategy in rows:
        own: dict[str, str] = {"Option": strategy}
        for k, (axis, place) in enumerate(zip(view.axes, point.place, strict=True)):
            name, numbers = capital(plain_name(axis.key)), axis.numbers
            value = number(numbers[0][place], "g") if numbers else axis.texts[place]
            heading = titled(name, typeset(numbers[1]) if numbers else "")
            is_idle = k in view.idle[strategy] and not chosen
            if strategy in own_value[k]:
                value = "its own" if is_idle else f"its own, not {value}"
            own[axis.key if heading in own else heading] = (
                "any" if is_idle and strategy not in own_value[k] else value
            )
        own |= {m.label: _shown(m, _value(m, (point, strategy))) for m in view.measures}
        if chosen:
            own[titled("Lead", cost_unit(case))] = (
                "–" if point.lead is None else cost(case, point.lead)
            )
        cells.append(own)
    return TextTable.of(cells, caption=caption)


def _shown(measure: Measure, value: float) -> str:
    if isnan(value):
        return "not by the end" if measure.is_time else "–"
    return percent(value) if measure.is_probability else amount(value)


def _said(measure: Measure, value: float) -> str:
    """With its unit."""
    name, _, unit = measure.label.removesuffix(")").partition(" (")
    shown = (
        "beyond the service life" if measure.is_time and isnan(value) else _shown(measure, value)
    )
    return f"the {name[0].lower()}{name[1:]} is {shown} {unit * (not isnan(value))}".strip()


def _at(point: Solved) -> str:
    return " and ".join(map(str, point.values.values()))


def _choices(view: View, ranked: list[Row]) -> Iterator[str]:
    groups: dict[str | None, list[str]] = {}
    for point in view.answer.points:
        groups.setdefault(point.recommended, []).append(_at(point))

    def option(name: str) -> str:
        own = [plain_name(axis.key) for axis in view.axes if name in set_by(view.answer.case, axis)]
        return f'"{name}"' + f" (which keeps its own {joined(own)})" * bool(own)

    if len(groups) == 1:
        yield f"Choose {option(ranked[0][1])} at every point: the choice does not turn on this."
    else:
        parts = (
            (option(name) if name else "no option within the limits") + f" at {listed(at, 4)}"
            for name, at in groups.items()
        )
        yield f"The best option changes: it is {'; '.join(parts)}."
    whole, (first, last) = view.measures[2], (ranked[0], ranked[-1])
    dearest = f", and {_shown(whole, _value(whole, last))} at {_at(last[0])}" * (len(ranked) > 1)
    yield f"With the best option {_said(whole, _value(whole, first))} at {_at(first[0])}{dearest}."
    if leads := [(point.lead, _at(point)) for point, _ in ranked if point.lead is not None]:
        lead, where = min(leads)
        yield (
            f"Its lead over the next cheapest{_within(view)} is least at {where}: "
            f"{money(view.answer.case.tables, lead)}."
        )


def _findings(view: View, ranked: list[Row]) -> Iterator[str]:
    (risk, _, price), lead, best = view.measures, view.lead, ranked[0]

    def where(row: Row) -> str:
        values = [
            str(v) for k, v in enumerate(row[0].values.values()) if k not in view.idle[row[1]]
        ]
        at = " and ".join(values) or "any point"
        return f'"{row[1]}" at {at}' if len(view.idle) > 1 else at

    if view.limit is not None and risk.is_probability:
        goal = f"the peak risk at or under {percent(view.limit)}"
        if _value(risk, best) <= view.limit:
            least = "least money" if view.answer.case.tables.costs else "fewest repairs"
            yield (
                f"Of the points that keep {goal}, {where(best)} needs the {least}: "
                f"{_said(price, _value(price, best))}, and {_said(risk, _value(risk, best))}."
            )
        else:
            yield f"No point keeps {goal}."
    order = _ranked(replace(view, limit=None))
    safest, worst = order[0], order[-1]
    sampled = safest[0].measures[safest[1]].sampled
    doubt = ""
    if sampled and lead.is_probability:
        chance = (
            sampled.whole_life.damaged if lead.label.startswith("Damaged") else sampled.initiated
        )
        doubt = f" (95 % bounds {bounds(chance)})" if chance else ""
    if _shown(lead, _value(lead, safest)) == _shown(lead, _value(lead, worst)):
        yield f"At every point, {_said(lead, _value(lead, safest))}{doubt}."
        return
    yield f"The best protection is with {where(safest)}, where {_said(lead, _value(lead, safest))}{doubt}."
    yield f"The worst is with {where(worst)}, where {_said(lead, _value(lead, worst))}."


def _details(view: View) -> Iterator[str]:
    ranges = "; ".join(f"{axis.key} = {listed(axis.texts, 6)}" for axis in view.axes)
    yield f"{plural(len(view.answer.points), 'point')}: {ranges}. sweep.csv has every point and option."
    if factors := [point.sounding_factor for point in view.answer.points if point.sounding_factor]:
        span = " to ".join(dict.fromkeys(f"{end(factors):.2f}" for end in (min, max)))
        yield f"The survey's factor on the threshold is {span}."
    if same := [n for n in view.answer.case.tables.strategies if n not in view.strategies]:
        yield f"The varied inputs do not change {named(same, 12)}, which the figures leave out."
