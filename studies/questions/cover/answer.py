"""All that a cover survey says. Lengths are in mm."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from fem.arrays import Array
from sampling.distributions import Family
from sampling.estimates import exact_upper_bound
from studies.inputs import units
from studies.inputs.case.tables.report import ReportTable
from studies.inputs.case.writing import toml_text
from studies.inputs.display import System
from studies.inputs.reading.source import Source
from studies.outputs.words import listed, plural
from studies.questions.cover.carbonated import Carbonated

FEW = 20
OUTLYING = 5.0
"""Standard deviations from the median, estimated from the median distance to it."""
AGE_NOTE = "# Give carbonation.age in the case: that of the concrete at the survey.\n"
BATCH_NOTE = "# Give the field's correlation_length in the case; Yi et al. (2023) take {}.\n"


@dataclass(frozen=True)
class Readings:
    values: Array

    @property
    def mean(self) -> float:
        return float(self.values.mean())

    @property
    def sd(self) -> float | None:
        return float(self.values.std(ddof=1)) if len(self.values) > 1 else None


@dataclass(frozen=True)
class Below:
    """The readings under a minimum. `high` is the one-sided 95 % bound on their share."""

    minimum: float
    count: int
    share: float
    high: float


@dataclass(frozen=True)
class Split:
    """The mean of the batches' means, and the standard deviations between and within batches."""

    mean: float
    between: float
    within: float


@dataclass(frozen=True)
class Answer:
    source: Source
    whole: Readings
    batches: dict[str, Readings]
    family: Family
    below: Below | None
    split: Split | None
    signed: ReportTable
    carbonated: Carbonated | None

    @property
    def system(self) -> System:
        return System(self.signed.units) if self.signed.units else self.source.system

    @property
    def inputs(self) -> str:
        """Tables for a case file."""
        cover = self._written(self.family, self.whole.mean, self.whole.sd)
        text = toml_text({"member": {"cover": cover}}) + self._carbonation
        if self.carbonated and self.carbonated.rank:
            pair = {"between": ["member.cover", "carbonation.depth"], "rank": self.carbonated.rank}
            text += "\n" + toml_text({"sampling": {"correlations": [pair]}})
        return text

    @property
    def _carbonation(self) -> str:
        if not (found := self.carbonated):
            return ""
        depths = Readings(found.depths)
        depth = self._written(family_of(found.depths), depths.mean, depths.sd)
        table: dict[str, object] = {"depth": depth if np.ptp(found.depths) else depth["mean"]}
        table |= {"age": f"{found.age:.6g} yr"} if found.age else {}
        return "\n" + toml_text({"carbonation": table}) + AGE_NOTE * (not found.age)

    @property
    def batch_inputs(self) -> str | None:
        """The same for the surface study, with the two kinds of scatter apart."""
        if not (split := self.split):
            return None
        member = {"cover": self._written(self.family, split.mean, split.between)}
        field = {"member.cover": {"sd": self._length(split.within)}}
        return (
            BATCH_NOTE.format(self.system.length.text(0.13))
            + toml_text({"member": member, "surface": {"fields": field}})
            + self._carbonation
        )

    def warnings(self) -> Iterator[str]:
        yield from self.source.doubts
        values = self.whole.values
        middle = np.median(values)
        spread = max(1.4826 * np.median(abs(values - middle)), 0.05 * middle)
        if len(odd := values[(abs(values - middle) > OUTLYING * spread) | (values == 0)]):
            unit = self.system.millimetres
            shown = listed([f"{unit.of(value):.4g}" for value in odd])
            yield f"Readings of {shown} {unit} lie far from the rest, and are counted. Check them."
        if len(values) < FEW:
            yield f"{len(values)} readings say little of the scatter."
        if self.carbonated and len(self.carbonated.depths) < min(FEW, len(values)):
            depths = plural(len(self.carbonated.depths), "depth")
            yield f"With {depths} of carbonation, little is known of its scatter. Too little is unsafe."

    def _written(self, family: Family, mean: float, sd: float | None) -> dict[str, str]:
        return {
            "distribution": family,
            "mean": self._length(mean),
            "sd": self._length(sd or 0),
        }

    def _length(self, mm: float) -> str:
        return self.system.written(units.LENGTH, mm / 1000, 5)


def describe(
    source: Source,
    batches: Mapping[str, Array],
    minimum: float | None,
    signed: ReportTable,
    carbonated: Carbonated | None,
) -> Answer:
    values = np.concatenate(list(batches.values()))
    return Answer(
        source,
        Readings(values),
        {name: Readings(own) for name, own in batches.items()},
        family_of(values),
        None if minimum is None else _below(values, minimum),
        _split(batches),
        signed,
        carbonated,
    )


def family_of(readings: Array) -> Family:
    """Lognormal if that is the likelier, or if a normal would often be negative."""
    if readings.min() <= 0 or not np.ptp(readings):
        return "normal"
    logs = np.log(readings)
    likelier = np.log(logs.std()) + logs.mean() < np.log(readings.std())
    return "lognormal" if likelier or readings.mean() < 3.1 * readings.std() else "normal"


def _below(readings: Array, minimum: float) -> Below:
    count = int((readings < minimum).sum())
    return Below(minimum, count, count / len(readings), exact_upper_bound(count, len(readings)))


def _split(batches: Mapping[str, Array]) -> Split | None:
    """Section 2 of Yi, Ye and Li (2023), doi:10.3390/ma16114150."""
    means = np.array([values.mean() for values in batches.values()])
    within = np.concatenate([values - values.mean() for values in batches.values()])
    if not 1 < len(means) < len(within):
        return None
    return Split(float(means.mean()), float(means.std(ddof=1)), float(within.std(ddof=1)))
