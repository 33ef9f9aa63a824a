"""DuraCrete's check with partial factors, through the model function."""

from dataclasses import dataclass, replace

import numpy as np

from repair.accuracy import for_one
from sampling.estimates import finite
from studies.inputs.case.rules.materials import materials_of
from studies.solving.draws import Draws
from studies.solving.evaluation import Evaluation
from studies.solving.problems import problems

HORIZON = 1e6
"""Years. The closed form gives the design life this far, if the climate is steady."""


@dataclass(frozen=True)
class DesignCheck:
    passes: bool
    life: float | None
    peak_chloride: float
    threshold: float
    renewed: bool
    """Whether a work leaves the steel passive."""
    life_after_work: float | None


def design_check(one: Evaluation) -> DesignCheck | None:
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
    design = {given: means(given) * scale for given, scale in scales.items() if given}
    design[cover] = max(float(means(cover)) - factors.cover_margin.value, 1e-4)
    problem = problems(one.case, Draws(1, {**means.values, **design}), [one.strategy])[one.strategy]
    problem = problem.unpatched()
    member, exposure = problem.member, problem.member.exposure
    if member.closed_form and exposure.seasons == 1 and not exposure.warming_years:
        problem = replace(problem, member=replace(member, service_life=HORIZON))
    history, _ = for_one(problem, case.solver.accuracy.value)
    return DesignCheck(
        passes=bool(history.initiation[0] > case.life),
        life=finite(history.initiation[0]),
        peak_chloride=float(np.max(history.steel[0, 0])),
        threshold=float(member.threshold),
        renewed=bool(np.isfinite(history.renewed[0])),
        life_after_work=finite(history.life_after_work[0]),
    )
