"""The `cover` study."""

import os
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from fem.arrays import Array
from sampling.distributions import Distribution, Family
from sampling.estimates import exact_upper_bound
from studies.inputs import options, units
from studies.inputs.case.inputs import Spec
from studies.inputs.case.writing import toml_text
from studies.inputs.reading.opening import Columns, opened
from studies.inputs.reading.source import Decimal
from studies.inputs.reading.survey import read_survey
from studies.outputs.result import Figures, Result
from studies.outputs.summary import summary_head
from studies.outputs.words import listed
from studies.questions.cover.story import story

FEWEST, FEW = 3, 20
OUTLYING = 5.0
"""Standard deviations from the median, estimated from the median distance to it."""
BATCH_NOTE = "# Give the field's correlation_length in the case; Yi et al. (2023) take 130 mm.\n"


def cover(
    file: str | os.PathLike[str],
    *,
    minimum: str | None = None,
    unit: str | None = None,
    columns: Columns | None = None,
    sheet: str | None = None,
    decimal: Decimal | None = None,
    encoding: str | None = None,
) -> Result:
    """What does this cover survey say? Gives its distribution, and its share below `minimum`.

    Where the readings come in batches, their scatter is split between and within them. The other
    options settle what the file leaves open.
    """
    least = None if minimum is None else options.quantity("minimum", minimum, Spec(units.LENGTH))
    source = opened(file, sheet, decimal, encoding, columns)
    batches = {
        name: np.round(1000 * values, 9) for name, values in read_survey(source, unit).items()
    }
    readings = np.concatenate([np.empty(0), *batches.values()])
    if len(readings) < FEWEST or readings.mean() < 1:
        raise source.error(
            f"has too few readings. At least {FEWEST} above zero are needed. "
            f"It took: {' '.join(source.notes[:3])}"
        )

    notes, family = list(source.doubts), _family(readings)
    middle = np.median(readings)
    spread = max(1.4826 * np.median(abs(readings - middle)), 0.05 * middle)
    if len(odd := readings[(abs(readings - middle) > OUTLYING * spread) | (readings == 0)]):
        shown = listed([f"{value:g}" for value in odd])
        notes.append(f"Readings of {shown} mm lie far from the rest, and are counted. Check them.")
    if len(readings) < FEW:
        notes.append(f"{len(readings)} readings say little of the scatter.")
    summary: dict[str, Any] = summary_head("cover", 0, None, notes) | {
        "file": source.name,
        "read": list(dict.fromkeys(source.notes)),
        **_statistics(readings),
        "distribution": family,
        **_below(readings, least),
        **_split(batches),
        "batches": [{"name": name, **_statistics(values)} for name, values in batches.items()],
    }
    code = toml_text({"member": {"cover": _written(family, summary["mean_mm"], summary["sd_mm"])}})
    files = {"inputs.toml": code.encode}
    if summary["within_sd_mm"] is not None:
        between = _written(family, summary["batch_mean_mm"], summary["between_sd_mm"])
        field = {"member.cover": {"sd": f"{summary['within_sd_mm']:.5g} mm"}}
        files["batch-inputs.toml"] = (
            BATCH_NOTE + toml_text({"member": {"cover": between}, "surface": {"fields": field}})
        ).encode
    fitted = Distribution(family, summary["mean_mm"], summary["sd_mm"])
    tables = {"batches": pd.DataFrame(summary["batches"])}
    return Result(
        None, summary, tables, story(summary, code), partial(_draw, batches, fitted, least), files
    )


def _family(readings: Array) -> Family:
    """Lognormal if that is the likelier, or if a normal would often be negative."""
    if readings.min() <= 0 or not np.ptp(readings):
        return "normal"
    logs = np.log(readings)
    likelier = np.log(logs.std()) + logs.mean() < np.log(readings.std())
    return "lognormal" if likelier or readings.mean() < 3.1 * readings.std() else "normal"


def _statistics(values: Array) -> dict[str, Any]:
    return {
        "readings": len(values),
        "mean_mm": float(values.mean()),
        "sd_mm": float(values.std(ddof=1)) if len(values) > 1 else None,
        "min_mm": float(values.min()),
        "max_mm": float(values.max()),
    }


def _below(readings: Array, least: float | None) -> dict[str, Any]:
    limit = round(1000 * (least or 0.0), 9)
    count = int((readings < limit).sum())
    found = {
        "minimum_mm": limit,
        "below": count,
        "share_below": count / len(readings),
        "share_below_high": exact_upper_bound(count, len(readings)),
    }
    return dict.fromkeys(found) if least is None else found


def _split(batches: Mapping[str, Array]) -> dict[str, float | None]:
    """Section 2 of Yi, Ye and Li (2023), doi:10.3390/ma16114150."""
    means = np.array([values.mean() for values in batches.values()])
    within = np.concatenate([values - values.mean() for values in batches.values()])
    names = ("batch_mean_mm", "between_sd_mm", "within_sd_mm")
    if not 1 < len(means) < len(within):
        return dict.fromkeys(names)
    return dict(
        zip(names, map(float, (means.mean(), means.std(ddof=1), within.std(ddof=1))), strict=True)
    )


def _written(family: Family, mean: float, sd: float) -> dict[str, str]:
    return {"distribution": family, "mean": f"{mean:.5g} mm", "sd": f"{sd:.5g} mm"}


def _draw(batches: Mapping[str, Array], fitted: Distribution, least: float | None) -> Figures:
    from studies.questions.cover.figures import readings

    return {"readings": readings(batches, fitted, least and 1000 * least)}
