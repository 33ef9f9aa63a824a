"""The comparison of strategies, in plain words and one table."""

from collections.abc import Iterator, Mapping
from typing import Any

from studies.inputs.case.tables import CaseTables
from studies.outputs.report.story import TextTable
from studies.outputs.words import amount, cost_unit, listed, money, percent, plural, years

Summaries = Mapping[str, Mapping[str, Any]]


def findings(case: CaseTables, summaries: Summaries) -> Iterator[str]:
    life = plural(case.service_life.value, "year")
    if len(summaries) > 1:
        yield f"Over {life}, {_verdict(summaries)}"
    for name, summary in summaries.items():
        outcome = (
            _sampled(summary["sampled"]) if summary["sampled"] else _at_mean(summary["at_mean"])
        )
        coats = " It coats the surface too." * bool(case.strategies[name].coating)
        cost = expected(summary, "cost_per_m2")
        price = f" Its present cost is {money(case, cost)}." if cost else ""
        yield f'"{name}" {_work(case, name, summary)}.{coats} {outcome}{price}'


def expected(summary: Mapping[str, Any], key: str) -> Any:
    """The mean over the samples, or without sampling the value at mean inputs."""
    return summary["sampled"][f"{key}_mean"] if summary["sampled"] else summary["at_mean"][key]


def _verdict(summaries: Summaries) -> str:
    def named(names: list[str]) -> str:
        return " and ".join(f'"{name}"' for name in names)

    if all(summary["sampled"] for summary in summaries.values()):
        risks = {name: summary["sampled"]["p_initiated"] for name, summary in summaries.items()}
        least, most = min(risks.values()), max(risks.values())
        close = min(summary["sampled"]["p_initiated_high"] for summary in summaries.values())
        if most <= close:
            return (
                f"the chance that corrosion starts is about {percent(least)} under every strategy."
            )
        best = [name for name, risk in risks.items() if risk <= close]
        return (
            f"the chance that corrosion starts is lowest under {named(best)}: "
            f"{'about ' * (len(best) > 1)}{percent(least)}, against up to {percent(most)} otherwise."
        )
    starts = {name: summary["at_mean"]["initiation_yr"] for name, summary in summaries.items()}
    if safe := [name for name, start in starts.items() if start is None]:
        return f"the steel stays below the threshold under {named(safe)}."
    latest = max(starts.values())
    if latest - min(starts.values()) < 0.05:
        return f"the steel reaches the threshold after {years(latest)} years under every strategy."
    best = [name for name, start in starts.items() if latest - start < 0.05]
    return (
        "no strategy keeps the steel below the threshold throughout. It is reached latest under "
        f"{named(best)}, after {years(latest)} years."
    )


def _work(case: CaseTables, name: str, summary: Mapping[str, Any]) -> str:
    sampled, times = summary["sampled"], summary["at_mean"]["repair_times_yr"]
    if sampled and case.strategies[name].kind == "corrective":
        return (
            f"repairs as needed: typically {plural(sampled['repairs_median'], 'time')} (on average "
            f"{sampled['repairs_mean']:.1f}), and not at all in {percent(sampled['p_no_repair'])} of cases"
        )
    if not times:
        return "makes no repair"
    at = listed([years(time) for time in times])
    return f"makes {plural(len(times), 'repair')}, in year{'s' * (len(times) > 1)} {at}"


def _sampled(sampled: Mapping[str, Any]) -> str:
    if not sampled["p_initiated"]:
        return f"Corrosion starts in no sample; the chance is below {percent(sampled['p_initiated_high'])}."
    return f"The chance that corrosion starts is {percent(sampled['p_initiated'])}."


def _at_mean(at_mean: Mapping[str, Any]) -> str:
    peak = f"chloride at the steel peaks at {at_mean['peak_chloride_kg_m3']:.2f} kg/m³"
    if at_mean["initiation_yr"] is None:
        return f"The threshold is not reached: {peak}."
    if not at_mean["initiation_yr"]:
        return f"The steel is at the threshold from the start; {peak}."
    return f"The threshold is first reached after {years(at_mean['initiation_yr'])} years; {peak}."


def overview(case: CaseTables, summaries: Summaries) -> tuple[TextTable, str]:
    """The table, and the key to it."""
    sampled = all(summary["sampled"] for summary in summaries.values())
    cells = {
        name: (_sampled_cells if sampled else _mean_cells)(one) for name, one in summaries.items()
    }
    if case.costs:
        for name, row in cells.items():
            del row["Removed, m³/m²"]
            row[f"Cost, {cost_unit(case)}"] = amount(expected(summaries[name], "cost_per_m2"))
    if all(strategy.kind == "none" for strategy in case.strategies.values()):
        idle = ("Repair", "Removed")
        cells = {
            name: {k: v for k, v in row.items() if not k.startswith(idle)}
            for name, row in cells.items()
        }
    header = ["Strategy", *next(iter(cells.values()))]
    table = TextTable(header, [[name, *row.values()] for name, row in cells.items()])
    if not sampled:
        return table, "Every input is at its mean value, so this says nothing of the scatter."
    return table, (
        "Peak risk is the highest chance, at any one time, that the steel is at or over the "
        "threshold (p_exceeded). Ever started is the chance that it has been so at some time "
        "(p_initiated). Brackets hold 95 % confidence bounds."
    )


def _mean_cells(summary: Mapping[str, Any]) -> dict[str, str]:
    at_mean = summary["at_mean"]
    return {
        "Threshold reached, yr": years(at_mean["initiation_yr"], "not reached"),
        "Repairs": str(at_mean["repairs"]),
        "Repair years": listed([years(time) for time in at_mean["repair_times_yr"]]) or "–",
        "Removed, m³/m²": amount(at_mean["removed_m3_per_m2"]),
    }


def _sampled_cells(summary: Mapping[str, Any]) -> dict[str, str]:
    sampled, at_mean = summary["sampled"], summary["at_mean"]
    return {
        "Peak risk": with_bounds(sampled, "peak_p_exceeded"),
        "Ever started": with_bounds(sampled, "p_initiated"),
        "Repairs, mean": f"{sampled['repairs_mean']:.1f}",
        "Removed, m³/m²": amount(sampled["removed_m3_per_m2_mean"]),
        "Threshold reached at mean, yr": years(at_mean["initiation_yr"], "not reached"),
    }


def with_bounds(summary: Mapping[str, Any], key: str) -> str:
    low, high = (percent(summary[f"{key}_{end}"]).removesuffix(" %") for end in ("low", "high"))
    return f"{percent(summary[key])}\n({low}–{high})"
