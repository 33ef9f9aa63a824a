"""The summary of a run."""

from typing import Any

from studies.outputs.summary import strategy_summary, summary_head
from studies.outputs.words import currency
from studies.questions.run.answer import Answer
from studies.questions.run.margin import Margin, Switches
from studies.questions.run.updating import Updating
from studies.solving.problems import sounding_factor


def summary(answer: Answer) -> dict[str, Any]:
    case = answer.case.tables
    samples = case.sampling.samples if answer.sampled else 0
    found = summary_head("run", samples, case.sampling.seed, list(answer.warnings())) | {
        "title": case.title,
        "currency": currency(case),
        "recommended": answer.recommended,
        "margin": answer.margin and _margin(answer.margin),
        "sounding_factor": sounding_factor(answer.case),
        "strategies": {name: strategy_summary(one) for name, one in answer.measures.items()},
    }
    return found | ({"updating": _updating(answer.update)} if answer.update else {})


def _margin(margin: Margin) -> dict[str, Any]:
    return {
        "next_best": margin.next_best,
        "saving_per_m2": margin.saving,
        "saving_per_m2_low": margin.saving - margin.error,
        "saving_per_m2_high": margin.saving + margin.error,
        **_switches("discount_rate", "", margin.discount_rate),
        **_switches("patching_price", "_per_m2", margin.patching_price),
    }


def _switches(name: str, unit: str, found: Switches | None) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    for side in ("below", "above"):
        switch = getattr(found, side, None)
        keys[f"{name}_{side}{unit}"], keys[f"{name}_{side}_choice"] = switch or (None, None)
    return keys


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
