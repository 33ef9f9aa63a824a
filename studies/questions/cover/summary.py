"""The summary and the table of a cover survey."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from studies.outputs.summary import summary_head
from studies.questions.cover.answer import Answer, Readings, family_of
from studies.questions.cover.carbonated import Carbonated


def summary(answer: Answer) -> dict[str, Any]:
    below, split = answer.below, answer.split
    return summary_head("cover", 0, None, list(answer.warnings())) | {
        "file": answer.source.name,
        "read": answer.source.taken,
        **_statistics(answer.whole),
        "distribution": answer.family,
        "minimum_mm": below and below.minimum,
        "below": below and below.count,
        "share_below": below and below.share,
        "share_below_high": below and below.high,
        "batch_mean_mm": split and split.mean,
        "between_sd_mm": split and split.between,
        "within_sd_mm": split and split.within,
        "batches": [{"name": name, **_statistics(one)} for name, one in answer.batches.items()],
        "carbonation": answer.carbonated and _carbonation(answer.carbonated),
    }


def _carbonation(one: Carbonated) -> dict[str, Any]:
    return {
        **_statistics(Readings(one.depths)),
        "distribution": family_of(one.depths),
        "age_yr": one.age,
        "rate_mm_per_root_yr": one.rate,
        "share_reached": one.share,
        "share_reached_high": one.high,
        "share_reached_if_independent": one.of_all_pairs,
        "rank_with_cover": one.rank,
        "places": one.places,
        "places_reached": one.reached,
    }


def tables(summary: Mapping[str, Any]) -> dict[str, pd.DataFrame]:
    return {"batches": pd.DataFrame(summary["batches"])}


def _statistics(one: Readings) -> dict[str, Any]:
    return {
        "readings": len(one.values),
        "mean_mm": one.mean,
        "sd_mm": one.sd,
        "min_mm": float(one.values.min()),
        "max_mm": float(one.values.max()),
    }
