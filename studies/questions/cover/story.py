"""The report of a cover survey."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from studies.outputs.report.story import Section, Story, TextTable
from studies.outputs.words import percent


def story(summary: Mapping[str, Any], code: str) -> Story:
    findings = [
        f"{summary['readings']:,} readings have a mean of {summary['mean_mm']:.1f} mm and a standard "
        f"deviation of {summary['sd_mm']:.1f} mm; they run from {summary['min_mm']:.3g} to "
        f"{summary['max_mm']:.3g} mm. Of a normal and a lognormal distribution, the "
        f"{summary['distribution']} suits them better."
    ]
    if summary["minimum_mm"] is not None:
        findings.append(
            f"{summary['below']} are below {summary['minimum_mm']:g} mm: {percent(summary['share_below'])}. "
            f"With 95 % confidence the true share is at most {percent(summary['share_below_high'])}."
        )
    sections = [Section("Readings", figure="readings")]
    key = "The table below is in inputs.toml: name that file under include in a case, or paste it."
    if summary["within_sd_mm"] is not None:
        findings.append(
            f"The standard deviation is {summary['between_sd_mm']:.1f} mm between the "
            f"{len(summary['batches'])} batches, and {summary['within_sd_mm']:.1f} mm within them."
        )
        key += " For the surface study, batch-inputs.toml has the two kinds of scatter apart."
        rows = [
            [
                one["name"],
                str(one["readings"]),
                *(
                    "–" if one[k] is None else f"{one[k]:.1f}"
                    for k in ("mean_mm", "sd_mm", "min_mm")
                ),
            ]
            for one in summary["batches"]
        ]
        sections.append(
            Section(
                "Batches",
                table=TextTable(["Batch", "Readings", "Mean, mm", "sd, mm", "Least, mm"], rows),
            )
        )
    method = (
        "The bound is Clopper and Pearson's, one-sided, and takes the readings as independent. The "
        "split follows section 2 of Yi, Ye and Li (2023), Materials 16, 4150: the scatter of the "
        "batches' means, and that of the readings about their own batch's mean."
    )
    findings.append(" ".join(["From the file:", *summary["read"][:6]]))
    sections += [Section("What was read", summary["read"]), Section("Method", [method])]
    return Story(
        f"Cover survey in {Path(summary['file']).name}", findings, None, key, sections, code
    )
