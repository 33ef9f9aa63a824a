"""The summary of a run."""

from typing import Any

from studies.outputs.summary import strategy_summary, summary_head
from studies.outputs.words import currency
from studies.questions.run.answer import Answer
from studies.questions.run.updating import Updating


def summary(answer: Answer) -> dict[str, Any]:
    case = answer.case.tables
    samples = case.sampling.samples if answer.sampled else 0
    found = summary_head("run", samples, case.sampling.seed, list(answer.warnings())) | {
        "title": case.title,
        "currency": currency(case),
        "strategies": {name: strategy_summary(one) for name, one in answer.measures.items()},
    }
    return found | ({"updating": _updating(answer.update)} if answer.update else {})


def _updating(update: Updating) -> dict[str, Any]:
    ends = {name: one.outcomes for name, one in update.before.items() if one.outcomes}
    return {
        "effective_samples": update.effective,
        "samples_tried": update.tried,
        "inputs": [
            {
                "input": shift.key,
                "unit": shift.unit,
                "mean_before": shift.before.mean,
                "sd_before": shift.before.sd,
                "mean_after": shift.after.mean,
                "sd_after": shift.after.sd,
            }
            for shift in update.shifts
        ],
        "p_initiated_before": {name: float(end.p_initiated[-1]) for name, end in ends.items()},
    }
