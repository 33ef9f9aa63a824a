"""DuraCrete's check with partial factors, through the model function."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from repair.accuracy import for_one
from studies.inputs.case.rules.materials import materials_of
from studies.outputs.report.story import Section, TextTable
from studies.outputs.result import finite
from studies.outputs.words import years
from studies.questions.run.findings import Summaries
from studies.solving import model
from studies.solving.draws import Draws
from studies.solving.evaluation import Evaluation

HORIZON = 1e6
"""Years. The closed form gives the design life this far, if the climate is steady."""


def design_check(one: Evaluation) -> dict[str, Any] | None:
    """The values as written, or their means, are the characteristic ones."""
    case = one.case.tables
    if not (factors := case.partial_factors):
        return None

    means, cover = one.means, case.member.cover
    scales = {
        case.steel.threshold: 1 / factors.threshold.value,
        case.exposure.surface_chloride: factors.surface_chloride.value,
    }
    scales |= {
        material.diffusivity: factors.diffusivity.value for _, material in materials_of(case)
    }
    design = {given: means(given) * scale for given, scale in scales.items()}
    design[cover] = max(float(means(cover)) - factors.cover_margin.value, 1e-4)
    problem = model.problems(one.case, Draws(1, {**means.values, **design}), [one.strategy])[
        one.strategy
    ]
    member, exposure = problem.member, problem.member.exposure
    if member.closed_form and exposure.seasons == 1 and not exposure.warming_years:
        problem = replace(problem, member=replace(member, service_life=HORIZON))
    history, _ = for_one(problem, case.solver.accuracy.value)
    return {
        "passes": bool(history.initiation[0] > case.life),
        "life_yr": finite(history.initiation[0]),
        "peak_chloride_kg_m3": float(np.max(history.steel[0, 0])),
        "threshold_kg_m3": float(member.threshold),
    }


def findings(summaries: Summaries) -> Iterator[str]:
    for name, one in summaries.items():
        if check := one["design_check"]:
            verdict = "passes" if check["passes"] else "fails"
            yield f'With partial factors, "{name}" {verdict}: its design life is {_life(check)}.'
    if any(one["design_check"] and one["sampled"] for one in summaries.values()):
        yield (
            "Partial factors stand for scatter in every input. The chances above count only the inputs "
            "that are distributions, so the two can disagree."
        )


def _life(check: Mapping[str, Any]) -> str:
    life = check["life_yr"]
    if life is None:
        return "beyond the service life"
    return f"{life:,.0f} years" if life > 1000 else f"{years(life)} years"


def sections(summaries: Summaries) -> Iterator[Section]:
    rows = []
    for name, one in summaries.items():
        if check := one["design_check"]:
            rows.append(
                [
                    name,
                    f"{check['peak_chloride_kg_m3']:.3g}",
                    f"{check['threshold_kg_m3']:.3g}",
                    _life(check),
                    "met" if check["passes"] else "not met",
                    f"{one['sampled']['beta']:.2f}"
                    if one["sampled"] and one["sampled"]["beta"] is not None
                    else "–",
                ]
            )
    if rows:
        text = (
            "DuraCrete's check takes each input as written, or its mean, and applies the partial "
            "factors. A design life of centuries rests on aging that no test has followed so long."
        )
        header = [
            "Strategy",
            "Design chloride, kg/m³",
            "Design threshold",
            "Design life",
            "Check",
            "β, sampled",
        ]
        yield Section("Partial factors", [text], table=TextTable(header, rows))
