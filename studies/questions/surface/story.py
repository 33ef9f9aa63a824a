"""The report of a surface study."""

from collections.abc import Iterator, Mapping
from typing import Any

from studies.inputs.case.checked import CheckedCase
from studies.outputs.report.inputs import inputs_section
from studies.outputs.report.models import models_section
from studies.outputs.report.story import Section, Story, TextTable
from studies.outputs.words import amount, percent, years


def story(case: CheckedCase, summary: Mapping[str, Any]) -> Story:
    grades = list(summary["at"][0]["grades"])
    rows = [
        [
            f"Year {years(one['time_yr'])}",
            *map(percent, (one["corroded_share"], one["cracked_share"], *one["grades"].values())),
        ]
        for one in summary["at"]
    ]
    if (seen := summary["inspection"]) and seen["grades"]:
        rows.append(
            [
                f"Inspected, year {years(seen['time_yr'])}",
                "–",
                "–",
                *map(percent, seen["grades"].values()),
            ]
        )
    table = TextTable(["", "Corroded", "Cracked", *(f"Grade {name}" for name in grades)], rows)
    key = (
        "Corroded and cracked are mean shares of a member's bars; grades are shares of the members."
    )
    typical = f"Crack width in year {years(summary['at'][0]['time_yr'])}. Bars run up the page."
    sections = [
        Section("Damage without maintenance", figure="damage"),
        Section("Typical members", [typical], "maps"),
        *_options(summary),
        inputs_section(case),
        models_section(case, sampled=False),
    ]
    return Story(case.title, list(_findings(summary)), table, key, sections)


def _findings(summary: Mapping[str, Any]) -> Iterator[str]:
    for one in summary["at"]:
        past = "".join(
            f", {percent(share)} past {width} mm" for width, share in one["shares_past_mm"].items()
        )
        yield (
            f"In year {years(one['time_yr'])}, {percent(one['corroded_share'])} of the steel corrodes and "
            f"{percent(one['cracked_share'])} lies under a crack{past}. "
            f"{percent(one['p_cracked'])} of members "
            "have a crack. A member's worst place has lost "
            f"{amount(one['greatest_loss_mean_mm2'])} mm² on average."
        )
    if (seen := summary["inspection"]) and (cells := seen["half_cell"]):
        yield (
            f"Of {cells['readings']:,} half-cell potentials, "
            f"{percent(cells['corroding_share'])} are below −350 mV "
            f"(corroding), {percent(cells['uncertain_share'])} uncertain, and "
            f"{percent(cells['sound_share'])} above "
            f"−200 mV. The model has {percent(seen['predicted_corroded_share'])} "
            f"corroding in year {years(seen['time_yr'])}."
        )
    if options := summary["options"]:
        ranked = sorted(options, key=lambda name: options[name]["cost"])
        costs = "; ".join(f'"{name}" {amount(options[name]["cost"])}' for name in ranked)
        unit = f" in {summary['currency']}" * bool(summary["currency"])
        yield f"Fees{unit} for {summary['members']:,} members, cheapest first: {costs}."
        yield "The harm of leaving damage unrepaired is not priced, so read each fee beside its damage."


def _options(summary: Mapping[str, Any]) -> Iterator[Section]:
    if not (options := summary["options"]):
        return
    first = next(iter(options.values()))
    grades = [
        name for name in first["restored"] if any(one["restored"][name] for one in options.values())
    ]
    rows = [
        [
            name,
            *(f"{one['restored'][grade]:.1f}" for grade in grades),
            amount(one["cost"]),
            percent(one["at_end"]["cracked_share"]),
        ]
        for name, one in options.items()
    ]
    header = [
        "Option",
        *(f"Restored from {grade}" for grade in grades),
        "Fee",
        "Cracked at the end",
    ]
    text = (
        f"Counts are expected numbers out of {summary['members']:,}, from "
        f"{summary['members_followed']:,} members "
        f"followed through each option. Fees are discounted to year {years(first['valued_at_yr'])}. Restored "
        "members go on deteriorating: filled cracks reopen, a rebuilt cover has the old chloride "
        "behind it, and a new member ages as the old one did."
    )
    yield Section("Maintenance options", [text], "options", TextTable(header, rows))
