"""The report of a reliability study."""

import numpy as np

from studies.outputs.premises import with_premises
from studies.outputs.report.inputs import inputs_section
from studies.outputs.report.models import models_section
from studies.outputs.report.sheets import files_sections
from studies.outputs.report.story import Section, Story, TextTable
from studies.outputs.words import STATE_NAMES, percent
from studies.questions.reliability.answer import Answer
from studies.questions.reliability.finding import Finding

METHODS = {
    "form": "FORM takes the limit state as flat at each design point.",
    "sorm": "SORM corrects FORM for the curvatures at each design point, after Breitung.",
    "importance": "Importance sampling draws around every design point, and assumes no shape.",
}


def story(answer: Answer) -> Story:
    case, lines = answer.case, answer.lines
    indices = {name: one.index for name, one in answer.strategies.items() if one.index}
    rows = [
        [
            (name + f", way {number}: {percent(way.share)}" * (len(index.ways) > 1)) * (rank == 0),
            one.key,
            f"{one.mean:.4g} {one.unit}",
            f"{one.value:.4g} {one.unit}",
            f"{one.importance:.2f}",
        ]
        for name, index in indices.items()
        for number, way in enumerate(index.ways, start=1)
        for rank, one in enumerate(sorted(way.design_point, key=lambda one: -one.importance))
    ]
    design = TextTable(["Strategy", "Input", "Mean", "Design point", "Importance"], rows, 2)
    meaning = (
        "The design point is the likeliest set of inputs that reaches the limit state. An input's "
        "importance is its share of the variance there. Where there are several ways to fail, each has "
        "its own, and adds the given share of the probability."
    )
    sections = [
        Section(
            "The index over time",
            ["Lines are FORM's, dots are the answers above, and bars are the check."],
            "reliability",
        )
    ]
    if lines:
        sections.append(Section(f"Against {answer.axes[0].key}", figure="grid"))
    if rows:
        sections.append(Section("Design point", [meaning], table=design))
    methods = dict.fromkeys(METHODS[one.method] for one in answer.strategies.values())
    key = f"β = −Φ⁻¹(p). {' '.join(methods)} Each answer is checked on a separate sample."
    if errors := [index.mesh_error for index in indices.values() if index.mesh_error is not None]:
        key += f" The solver's own error in β is under {max(errors) + 0.001:.3f}."
    findings = [_finding(answer, name, one) for name, one in answer.strategies.items()]
    works = (case.tables.strategies[name].has_works for name in answer.strategies)
    if case.tables.existing and answer.question.ever and any(works):
        findings.append(
            "What has happened before today counts here, also where a work then renews the steel. For "
            "the life after a work, use run."
        )
    findings = with_premises(findings, case, True, list(answer.strategies), grid=bool(lines))
    sections += [*files_sections(case), inputs_section(case), models_section(case, sampled=False)]
    return Story(case.title, findings, _grid(answer) if lines else None, key, sections)


def _finding(answer: Answer, name: str, one: Finding) -> str:
    target, life, time, index = answer.target, answer.case.tables.life, one.time, one.index
    text = f'Under "{name}", β for {STATE_NAMES[answer.question.state].lower()} '
    if index is None:
        text += "could not be found; see the warnings."
    elif target is None:
        when = "by" if answer.question.criterion == "p_initiated" else "in"
        text += (
            f"{when} year {time:g} is {index.beta:.3f}: a probability of {index.probability:.3g}"
        )
        low, high = index.bounds or (None, None)
        text += "." if low is None else f" (95 % bounds {low:.3g} to {high:.3g})."
    elif time is None:
        text += f"stays above {target:g} for all {life:g} years; its least is {index.beta:.3f}."
    elif not time:
        text += f"is under {target:g} from the start."
    else:
        text += f"falls to {target:g} after {time:.3g} years. Inspect it by then."
    if index and len(index.ways) > 1:
        text += f" It can fail in {len(index.ways)} ways, which are counted together."
    if one.least_cover_mm is not None:
        cover = np.ceil(10 * one.least_cover_mm) / 10
        strategy = answer.case.tables.strategies[name]
        repaired = strategy.kind != "none" or strategy.works  # a cut may then fall short
        more = " or more" * (not repaired)
        text += f" A mean cover of {cover:g} mm{more} holds that index for {life:g} years."
    return text


def _grid(answer: Answer) -> TextTable:
    axes, lines = answer.axes, answer.lines
    what = "β" if answer.target is None else "Years"
    fitted = any(one.fit for one in lines)
    rows = [
        [
            f"{one.strategy} {one.others}".strip(),
            *("–" if np.isnan(value) else f"{value:.3g}" for value in one.values),
            *[f"{one.fit[0]:.3g} exp({one.fit[1]:.3g} x)" if one.fit else "–"] * fitted,
        ]
        for one in lines
    ]
    return TextTable([f"{what} at x = {axes[0].key}", *axes[0].texts, *["Fit"] * fitted], rows)
