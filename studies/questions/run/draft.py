"""A run from so few samples that it can follow a slider."""

from math import ceil

from studies.inputs.case import timeline
from studies.inputs.case.case import CaseLike, load_case
from studies.inputs.case.checked import CheckedCase
from studies.questions.run.answer import Answer
from studies.questions.run.glance import Glance, glance
from studies.questions.run.margin import margin
from studies.solving.decision import ranked
from studies.solving.evaluation import evaluate
from studies.solving.measures import measure
from studies.solving.workers import driver_for

OF_A_SLAB, OF_A_SECTION, TO_UPDATE = 200, 64, 1000
"""Samples."""
DAMAGED = 40
"""Samples that a sounding survey is met with. The bounds do not count the error of that fit."""


def draft(case: CaseLike, *, jobs: int | None = None) -> Glance:
    """A first look at what `run` will give, from a few samples and with no estimate of the mesh's error.

    It is for trying values, and has no report and no warnings: nothing should be signed on it.
    """
    whole = load_case(case).checked
    few = whole.with_samples(min(_samples(whole), whole.tables.sampling.samples))
    with driver_for(jobs, progress=False) as driver:
        strategies = evaluate(few, False, driver, rough=True)
    measures = {name: measure(one) for name, one in strategies.items()}
    order = ranked(few, measures)
    answer = Answer(few, strategies, measures, {}, {}, None, order, margin(strategies, order))
    return glance(answer, is_draft=True)


def _samples(case: CheckedCase) -> int:
    tables = case.tables
    sections = (timeline.why_a_section(case.variant(n).tables, n) for n in tables.strategies)
    needs = [OF_A_SECTION if any(sections) else OF_A_SLAB, TO_UPDATE * bool(tables.observations)]
    if tables.existing and (sounded := tables.existing.damaged_share):
        needs.append(ceil(DAMAGED / min(sounded.value, 1 - sounded.value)))
    return max(needs)
