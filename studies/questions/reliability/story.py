"""The report of a reliability study."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from studies.inputs.case.checked import CheckedCase
from studies.outputs.report.inputs import inputs_section
from studies.outputs.report.models import models_section
from studies.outputs.report.story import Section, Story, TextTable
from studies.outputs.words import STATE_NAMES
from studies.questions.reliability.grid import Series
from studies.solving.grids import Axis

METHODS = {
    "form": "FORM takes the limit state as flat at the design point.",
    "sorm": "SORM corrects FORM for the curvatures at the design point, after Breitung.",
    "importance": "Importance sampling draws around the design point, and assumes no shape.",
}


def story(
    case: CheckedCase, summary: Mapping[str, Any], axes: Sequence[Axis], lines: Sequence[Series]
) -> Story:
    rows = [
        [
            name * (rank == 0),
            key,
            f"{one['mean']:.4g} {one['unit']}",
            f"{one['value']:.4g} {one['unit']}",
            f"{one['importance']:.2f}",
        ]
        for name, found in summary["strategies"].items()
        for rank, (key, one) in enumerate(
            sorted(found["design_point"].items(), key=lambda item: -item[1]["importance"])
        )
    ]
    design = TextTable(["Strategy", "Input", "Mean", "Design point", "Importance"], rows, 2)
    meaning = (
        "The design point is the likeliest set of inputs that reaches the limit state. An input's "
        "importance is its share of the variance there."
    )
    sections = [
        Section(
            "The index over time", ["Lines are FORM's; dots are the answers above."], "reliability"
        )
    ]
    if lines:
        sections.append(Section(f"Against {axes[0].key}", figure="grid"))
    if rows:
        sections.append(Section("Design point", [meaning], table=design))
    errors = [one["beta_error"] or 0.0 for one in summary["strategies"].values()]
    key = f"β = −Φ⁻¹(p). {METHODS[summary['method']]} "
    key += f"The solver's own error in β is under {max(errors) + 0.001:.3f}."
    findings = [_finding(case, name, one, summary) for name, one in summary["strategies"].items()]
    sections += [inputs_section(case), models_section(case, sampled=False)]
    return Story(
        case.title, findings, _grid(axes, lines, summary) if lines else None, key, sections
    )


def _finding(
    case: CheckedCase, name: str, one: Mapping[str, Any], summary: Mapping[str, Any]
) -> str:
    target, life, time = summary["target_beta"], case.tables.life, one["time_yr"]
    text = f'Under "{name}", β for {STATE_NAMES[summary["limit_state"]].lower()} '
    if not one["converged"]:
        text += "could not be found; see the warnings."
    elif target is None:
        when = "by" if summary["criterion"] == "p_initiated" else "in"
        text += (
            f"{when} year {time:g} is {one['beta']:.3f}: a probability of {one['probability']:.3g}"
        )
        low, high = one["probability_low"], one["probability_high"]
        text += "." if low is None else f" (95 % bounds {low:.3g} to {high:.3g})."
    elif time is None:
        text += f"stays above {target:g} for all {life:g} years; its least is {one['beta']:.3f}."
    elif not time:
        text += f"is under {target:g} from the start."
    else:
        text += f"falls to {target:g} after {time:.3g} years. Inspect it by then."
    if one["least_cover_mm"] is not None:
        cover = np.ceil(10 * one["least_cover_mm"]) / 10
        text += f" A mean cover of {cover:g} mm or more holds that index for {life:g} years."
    return text


def _grid(axes: Sequence[Axis], lines: Sequence[Series], summary: Mapping[str, Any]) -> TextTable:
    what = "β" if summary["target_beta"] is None else "Years"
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
