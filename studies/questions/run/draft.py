"""A run from so few samples that it can follow a slider."""

from dataclasses import replace

from studies.inputs.case import timeline
from studies.inputs.case.case import CaseLike, load_case
from studies.inputs.case.checked import CheckedCase
from studies.questions.run.answer import Answer
from studies.questions.run.glance import Glance, glance
from studies.questions.run.margin import margin
from studies.solving.decision import ranked
from studies.solving.evaluation import Evaluation, evaluate
from studies.solving.measures import measure
from studies.solving.workers import driver_for

OF_A_SLAB, OF_A_SECTION, TO_UPDATE = 200, 64, 1000
"""Samples."""


def draft(case: CaseLike, *, jobs: int | None = None) -> Glance:
    """A first look at what `run` will give, from a few samples and with no estimate of the mesh's error.

    It is for trying values, and has no report and no warnings: nothing should be signed on it.
    """
    whole = load_case(case).checked
    few = whole.drafted(min(_samples(whole), whole.tables.sampling.samples))
    with driver_for(jobs, progress=False) as driver:
        strategies = {name: _doubted(one) for name, one in evaluate(few, False, driver).items()}
    measures = {name: measure(one) for name, one in strategies.items()}
    order = ranked(few, measures)
    answer = Answer(few, strategies, measures, {}, {}, None, order, margin(strategies, order))
    return glance(answer)


def _doubted(one: Evaluation) -> Evaluation:
    """A sounding is met with few samples too, which about doubles the variance."""
    if not (one.outcomes and (past := one.case.tables.existing) and past.damaged_share):
        return one
    return replace(one, outcomes=replace(one.outcomes, samples=one.outcomes.samples / 2))


def _samples(case: CheckedCase) -> int:
    tables = case.tables
    sections = (timeline.why_a_section(case.variant(n).tables, n) for n in tables.strategies)
    return TO_UPDATE if tables.observations else OF_A_SECTION if any(sections) else OF_A_SLAB
