"""The report of a cover survey."""

from pathlib import Path

from studies.outputs.report.sheets import source_section
from studies.outputs.report.story import Section, Story, TextTable
from studies.outputs.words import percent
from studies.questions.cover.answer import Answer


def story(answer: Answer) -> Story:
    whole = answer.whole
    findings = [
        f"{len(whole.values):,} readings have a mean of {whole.mean:.1f} mm and a standard "
        f"deviation of {whole.sd:.1f} mm; they run from {whole.values.min():.3g} to "
        f"{whole.values.max():.3g} mm. Of a normal and a lognormal distribution, the "
        f"{answer.family} suits them better."
    ]
    if below := answer.below:
        findings.append(
            f"{below.count} are below {below.minimum:g} mm: {percent(below.share)}. "
            f"With 95 % confidence the true share is at most {percent(below.high)}."
        )
    sections = [Section("Readings", figure="readings")]
    key = "The table below is in inputs.toml: name that file under include in a case, or paste it."
    if split := answer.split:
        findings.append(
            f"The standard deviation is {split.between:.1f} mm between the "
            f"{len(answer.batches)} batches, and {split.within:.1f} mm within them."
        )
        key += " For the surface study, batch-inputs.toml has the two kinds of scatter apart."
        rows = [
            [
                name,
                str(len(one.values)),
                *("–" if v is None else f"{v:.1f}" for v in (one.mean, one.sd, one.values.min())),
            ]
            for name, one in answer.batches.items()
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
    findings.append(f"From the file: {answer.source.in_short(6)}")
    sections += [source_section(answer.source), Section("Method", [method])]
    return Story(
        f"Cover survey in {Path(answer.source.name).name}",
        findings,
        None,
        key,
        sections,
        answer.inputs,
    )
