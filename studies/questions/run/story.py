"""The report of a run."""

from collections.abc import Iterator, Mapping
from typing import Any

from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.tables import CaseTables
from studies.outputs.report.inputs import inputs_section
from studies.outputs.report.models import models_section
from studies.outputs.report.story import Section, Story, TextTable
from studies.outputs.words import amount, cost_unit, percent, years
from studies.questions.run import damage, design_check, site, tables
from studies.questions.run.findings import Summaries, expected, findings, overview
from studies.questions.run.profiles import Profiles
from studies.solving.evaluation import Evaluation


def story(
    whole: CheckedCase,
    strategies: Mapping[str, Evaluation],
    summaries: Summaries,
    depthwise: Mapping[str, Profiles],
    update: site.Updating | None,
) -> Story:
    case = whole.tables
    table, key = overview(case, summaries)
    sampled = any(one.outcomes for one in strategies.values())
    sections = [
        *_chloride(strategies, depthwise, sampled),
        *_risks(strategies, summaries, sampled),
        *damage.sections(strategies, summaries),
        *design_check.sections(summaries),
        *_costs(case, summaries, sampled),
        *site.sections(whole, update),
        inputs_section(whole),
        models_section(whole, sampled),
        accuracy_section(case, summaries),
    ]
    return Story(
        case.title,
        [
            *site.findings(whole, summaries, update),
            *findings(case, summaries),
            *damage.findings(summaries),
            *design_check.findings(summaries),
        ],
        table,
        key,
        sections,
    )


def with_random_repairs(strategies: Mapping[str, Evaluation]) -> dict[str, Evaluation]:
    return {
        name: one
        for name, one in strategies.items()
        if one.outcomes and one.problem.strategy.trigger
    }


def _chloride(
    strategies: Mapping[str, Evaluation], depthwise: Mapping[str, Profiles], sampled: bool
) -> Iterator[Section]:
    yield Section(
        "Chloride at the steel",
        [
            "Corrosion can start once chloride at the steel reaches the threshold. The line is one "
            "member with every input at its mean value."
            + sampled
            * " The threshold is drawn at its mean; each sample is held to its own."
        ],
        "chloride",
    )
    for number, (name, found) in enumerate(depthwise.items(), start=1):
        if found.is_section:
            text = (
                f"Chloride over the section, at mean values. ParaView opens section-{number}.pvd."
            )
            yield Section(f'The section under "{name}"', [text], f"section-{number}")
    if all(found.is_section for found in depthwise.values()):
        return
    repaired = any(one.repair_times for one in strategies.values())
    yield Section(
        "Profiles around the first repair" if repaired else "Profiles",
        [
            "Chloride through the depth, at mean values."
            + repaired
            * (
                " A repair takes out the chloride in the rebuilt layer. What lies behind it stays, "
                "and flows back towards the steel while fresh chloride comes in from the surface."
            )
        ],
        "profiles",
    )


def _risks(
    strategies: Mapping[str, Evaluation], summaries: Summaries, sampled: bool
) -> Iterator[Section]:
    if sampled:
        yield Section(
            "Probability of corrosion",
            [
                "Left: the chance that the steel is at or over the threshold at that time; repairs "
                "bring it down. Right: the chance that it has been so at any time until then, which "
                "never falls. A strategy that waits for the threshold keeps the first low, and does "
                "nothing for the second. Bands are 95 % confidence bounds."
            ],
            "probabilities",
        )
    if random := with_random_repairs(strategies):
        yield _repairs(random, summaries)


def _repairs(strategies: Mapping[str, Evaluation], summaries: Summaries) -> Section:
    paragraphs = [
        "Where repairs wait for the chloride, their times and number differ from case to case."
    ]
    rows = []
    for name, one in strategies.items():
        sampled = summaries[name]["sampled"]
        text = f'Under "{name}", {percent(sampled["p_no_repair"])} of samples need no repair.'
        if (mean := sampled["first_repair_conditional_mean_yr"]) is not None:
            text += (
                f" Among the others only, the first comes after {years(mean)} years on average "
                f"(standard deviation {years(sampled['first_repair_conditional_sd_yr'])}). In "
                f"{percent(sampled['p_delayed'])} of samples, the minimum interval held back a repair."
            )
        paragraphs.append(text)
        for row in tables.repairs(one).head(4).to_dict("records"):
            times = [row[f"time_p{level}_yr"] for level in ("05", "50", "95")]
            shown = [years(time if time == time else None, "later or never") for time in times]
            rows.append([name, str(row["repair"]), percent(row["p_made"]), *shown])
    header = [
        "Strategy",
        "Repair",
        "Made in the service life",
        "5 % by year",
        "Half by year",
        "95 % by year",
    ]
    return Section(
        "Repair times and counts", paragraphs, "repairs", TextTable(header, rows) if rows else None
    )


def _costs(case: CaseTables, summaries: Summaries, sampled: bool) -> Iterator[Section]:
    if not case.costs:
        return
    columns = {
        "cost_per_m2": f"Present cost, {cost_unit(case)}",
        "removed_m3_per_m2": "Removed, m³/m²",
    }
    if case.counts_carbon:
        columns["carbon_kg_per_m2"] = "Carbon, kg CO₂e/m²"

    def cell(summary: Mapping[str, Any], key: str) -> str:
        ends = [amount(summary["sampled"][f"{key}_{end}"]) for end in ("p05", "p95") if sampled]
        return amount(expected(summary, key)) + (
            f" ({'–'.join(ends)})" if len(set(ends)) > 1 else ""
        )

    rows = [[name, *(cell(one, key) for key in columns)] for name, one in summaries.items()]
    text = (
        f"Costs are discounted at {percent(case.costs.discount_rate.value)} a year; concrete and "
        "carbon are not. The harm done by corrosion is not priced, so read each cost beside its risk."
    )
    spread = " Values are means; brackets and whiskers hold the middle 90 % of samples." * sampled
    yield Section(
        "Cost", [text + spread], "costs", TextTable(["Strategy", *columns.values()], rows)
    )


def accuracy_section(case: CaseTables, summaries: Summaries) -> Section:
    def shown(part: Mapping[str, float] | None, key: str) -> str:
        return "–" if not part or part[key] is None else f"{100 * part[key]:.3f} %"

    rows = [
        [
            name,
            shown(one["sampled"], "chloride_error_share"),
            shown(one["at_mean"], "chloride_error_share"),
            shown(one["at_mean"], "time_error_share"),
        ]
        for name, one in summaries.items()
    ]
    text = (
        "The error of the mesh and the time steps was estimated by solving again twice as finely: "
        "at mean values and, where inputs are sampled, for the first 32 samples and for those "
        "with the most extreme inputs. Chloride errors are the largest at the steel, as a share "
        f"of the surface chloride; the target is {percent(case.solver.accuracy.value)}. This says "
        "nothing of how well the model and its inputs describe the structure."
    )
    if case.solver.method == "erfc":
        return Section("Numerical error", ["The closed form has no mesh and no time steps."])
    header = ["Strategy", "Chloride, worst sample", "Chloride, at mean", "Times, at mean"]
    return Section("Numerical error", [text], table=TextTable(header, rows))
