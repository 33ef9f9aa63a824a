"""The summary and the tables of a reliability study."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from studies.outputs.summary import bounded, summary_head
from studies.questions.reliability.answer import Answer
from studies.questions.reliability.finding import Finding
from studies.questions.reliability.index import Way
from studies.solving.problems import sounding_factor


def summary(answer: Answer, notes: list[str]) -> dict[str, Any]:
    question, seed = answer.question, answer.case.tables.sampling.seed
    samples = question.samples * any(
        one.method == "importance" for one in answer.strategies.values()
    )
    found = summary_head("reliability", samples, seed, notes) | {
        "title": answer.case.title,
        "method": question.method,
        "limit_state": question.state,
        "criterion": question.criterion,
        "target_beta": answer.target,
        "sounding_factor": sounding_factor(answer.case),
        "strategies": {name: _strategy(one) for name, one in answer.strategies.items()},
    }
    return found | (_grid(answer) if answer.points else {})


def _strategy(one: Finding) -> dict[str, Any]:
    index = one.index
    low, high = (index and index.bounds) or (None, None)
    return {
        "beta": index and index.beta,
        "probability": index and index.probability,
        "time_yr": one.time,
        "form_beta": index and index.form_beta,
        "probability_cov": index and index.cov,
        "probability_low": low,
        "probability_high": high,
        "least_cover_mm": one.least_cover_mm,
        "beta_error": index and index.mesh_error,
        "design_point": _design_point(index.ways[0]) if index else {},
        "failure_modes": [
            {"form_beta": way.beta, "share": way.share, "design_point": _design_point(way)}
            for way in (index.ways if index else ())
        ],
        "method": one.method,
        "check": {"samples": one.check_samples, **bounded("probability", one.checked)},
        "converged": index is not None,
        "solves": one.solves,
        **{
            f"{kind}_probability": chance
            for kind, chance in (index.by_spot if index else {}).items()
        },
    }


def _design_point(way: Way) -> dict[str, Any]:
    return {
        at.key: {"value": at.value, "mean": at.mean, "unit": at.unit, "importance": at.importance}
        for at in way.design_point
    }


def _grid(answer: Answer) -> dict[str, Any]:
    points = [
        {
            **{key: str(value) for key, value in point.values.items()},
            "strategy": name,
            "time_yr": one.time,
            "beta": one.index and one.index.beta,
            "probability": one.index and one.index.probability,
            "method": one.method,
        }
        for name, found in answer.grid.items()
        for point, one in zip(answer.points, found, strict=True)
    ]
    fits = [
        {"strategy": one.strategy, "with": one.others, "factor_yr": one.fit[0], "rate": one.fit[1]}
        for one in answer.lines
        if one.fit
    ]
    return {"points": points, "exponential_fits": fits}


def tables(answer: Answer, summary: Mapping[str, Any]) -> dict[str, pd.DataFrame]:
    curves = [
        (name, time, beta, ndtr(-beta), check.share, check.low, check.high)
        for name, one in answer.strategies.items()
        for time, beta, check in zip(one.times, one.betas, one.checks, strict=True)
        if np.isfinite(beta)
    ]
    design = [
        {"strategy": name, "input": key, **values}
        for name, one in summary["strategies"].items()
        for key, values in one["design_point"].items()
    ]
    checks = [f"check_probability{end}" for end in ("", "_low", "_high")]
    found = {
        "reliability": pd.DataFrame(
            curves, columns=["strategy", "time_yr", "form_beta", "form_probability", *checks]
        ),
        "design_points": pd.DataFrame(
            design, columns=["strategy", "input", "value", "mean", "unit", "importance"]
        ),
    }
    return found | ({"grid": pd.DataFrame(summary["points"])} if answer.points else {})
