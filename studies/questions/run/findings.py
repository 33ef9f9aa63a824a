"""The comparison of strategies, in plain words and one table."""

from collections.abc import Iterator, Mapping

from sampling.estimates import Chance
from studies.inputs.case.tables import CaseTables
from studies.outputs.report.story import TextTable
from studies.outputs.words import amount, cost_unit, listed, money, percent, plural, years
from studies.outputs.works import works_in_words
from studies.questions.run.answer import Answer
from studies.solving.measures import AtMean, Measures, Sampled


def findings(answer: Answer) -> Iterator[str]:
    case, measures = answer.case.tables, answer.measures
    if len(measures) > 1:
        verdict = _safest(answer.sampled) if answer.sampled else _latest(measures)
        yield f"Over {plural(case.service_life.value, 'year')}, {verdict}"
    for name, one in measures.items():
        outcome = _sampled(one.sampled.initiated) if one.sampled else _at_mean(one.at_mean)
        strategy = case.strategies[name]
        coats = " It coats the surface too." * bool(strategy.coating and not strategy.works)
        price = f" Its present cost is {money(case, one.cost)}." if one.cost else ""
        yield f'"{name}" {_work(case, name, one)}.{coats} {outcome}{price}'


def _named(names: list[str]) -> str:
    return " and ".join(f'"{name}"' for name in names)


def _safest(sampled: Mapping[str, Sampled]) -> str:
    risks = {name: one.initiated.share for name, one in sampled.items()}
    least, most = min(risks.values()), max(risks.values())
    close = min(one.initiated.high for one in sampled.values())
    if most <= close:
        return f"the chance that corrosion starts is about {percent(least)} under every strategy."
    best = [name for name, risk in risks.items() if risk <= close]
    return (
        f"the chance that corrosion starts is lowest under {_named(best)}: "
        f"{'about ' * (len(best) > 1)}{percent(least)}, against up to {percent(most)} otherwise."
    )


def _latest(measures: Mapping[str, Measures]) -> str:
    times = {name: one.at_mean.initiation for name, one in measures.items()}
    starts = {name: time for name, time in times.items() if time is not None}
    if safe := [name for name in times if name not in starts]:
        return f"the steel stays below the threshold under {_named(safe)}."
    latest = max(starts.values())
    if latest - min(starts.values()) < 0.05:
        return f"the steel reaches the threshold after {years(latest)} years under every strategy."
    best = [name for name, start in starts.items() if latest - start < 0.05]
    return (
        "no strategy keeps the steel below the threshold throughout. It is reached latest under "
        f"{_named(best)}, after {years(latest)} years."
    )


def _work(case: CaseTables, name: str, one: Measures) -> str:
    sampled, times = one.sampled, one.at_mean.repair_times
    if case.strategies[name].works:
        return f"has {works_in_words(case, name) or 'no work within the service life'}"
    if sampled and case.strategies[name].kind == "corrective":
        return (
            f"repairs as needed: typically {plural(sampled.repairs_median, 'time')} (on average "
            f"{sampled.repairs.mean:.1f}), and not at all in {percent(sampled.no_repair.share)} of cases"
        )
    if not times:
        return "makes no repair"
    at = listed([years(time) for time in times])
    return f"makes {plural(len(times), 'repair')}, in year{'s' * (len(times) > 1)} {at}"


def _sampled(initiated: Chance) -> str:
    if not initiated.share:
        return f"Corrosion starts in no sample; the chance is below {percent(initiated.high)}."
    return f"The chance that corrosion starts is {percent(initiated.share)}."


def _at_mean(at_mean: AtMean) -> str:
    peak = f"chloride at the steel peaks at {at_mean.peak_chloride:.2f} kg/m³"
    if at_mean.initiation is None:
        return f"The threshold is not reached: {peak}."
    if not at_mean.initiation:
        return f"The steel is at the threshold from the start; {peak}."
    return f"The threshold is first reached after {years(at_mean.initiation)} years; {peak}."


def overview(answer: Answer) -> tuple[TextTable, str]:
    """The table, and the key to it."""
    case, cells = answer.case.tables, {}
    for name, one in answer.measures.items():
        cells[name] = row = _cells(one)
        if one.cost is not None:
            del row["Removed, m³/m²"]
            row[f"Cost, {cost_unit(case)}"] = amount(one.cost)
    if all(one.kind == "none" and not one.works for one in case.strategies.values()):
        idle = ("Repair", "Removed")
        cells = {
            name: {k: v for k, v in row.items() if not k.startswith(idle)}
            for name, row in cells.items()
        }
    header = ["Strategy", *next(iter(cells.values()))]
    table = TextTable(header, [[name, *row.values()] for name, row in cells.items()])
    if not answer.sampled:
        return table, "Every input is at its mean value, so this says nothing of the scatter."
    return table, (
        "Peak risk is the highest chance, at any one time, that the steel is at or over the "
        "threshold (p_exceeded). Ever started is the chance that it has been so at some time "
        "(p_initiated). Brackets hold 95 % confidence bounds."
    )


def _cells(one: Measures) -> dict[str, str]:
    reached, times = years(one.at_mean.initiation, "not reached"), one.at_mean.repair_times
    if sampled := one.sampled:
        return {
            "Peak risk": _with_bounds(sampled.peak_exceeded),
            "Ever started": _with_bounds(sampled.initiated),
            "Repairs, mean": f"{sampled.repairs.mean:.1f}",
            "Removed, m³/m²": amount(one.volume),
            "Threshold reached at mean, yr": reached,
        }
    return {
        "Threshold reached, yr": reached,
        "Repairs": str(len(times)),
        "Repair years": listed([years(time) for time in times]) or "–",
        "Removed, m³/m²": amount(one.volume),
    }


def _with_bounds(chance: Chance) -> str:
    low, high = (percent(end).removesuffix(" %") for end in (chance.low, chance.high))
    return f"{percent(chance.share)}\n({low}–{high})"
