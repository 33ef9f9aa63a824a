"""The figures by which a strategy is judged. Stories, figures and summaries all read these.

Times are in years, and None if not within the service life. Chloride is in kg/m³. Cost, volume and
carbon are for a m²; cost and carbon are None where the case does not count them.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from repair.accuracy import Accuracy
from repair.damage.limit_states import LimitState
from sampling.estimates import Chance, Percentiles, Spread, finite
from studies.solving.damage import StateLife, state_lives
from studies.solving.design_check import DesignCheck, design_check
from studies.solving.evaluation import Evaluation
from studies.solving.outcomes import Cause, Outcomes
from studies.solving.spots import Kind, Spot, Spots, sampled_spots, spots_at_mean
from studies.solving.whole_life import WholeLife, whole_life


@dataclass(frozen=True)
class AtMean:
    initiation: float | None
    repair_times: list[float]
    repairs_delayed: int
    peak_chloride: float | None
    """None, as is the threshold, with carbonation alone."""
    peak_chloride_by_place: dict[str, float]
    threshold: float | None
    volume: float
    cost: float | None
    carbon: float | None
    accuracy: Accuracy
    exceeded: bool
    """Whether the steel is at the threshold at any time after today."""
    damage: float | None
    patch_times: list[float]
    renewed_at: float | None
    whole_life: WholeLife
    cause: Cause | None
    carbonation_depth: float | None
    """The front's at the end, in metres."""
    carbonation_reach: float | None
    """The largest share of the cover that it crosses."""
    spots: dict[Kind, Spot]


@dataclass(frozen=True)
class Sampled:
    peak_exceeded: Chance
    peak_time: float
    peak_exceeded_by_place: dict[str, float]
    initiated: Chance
    initiated_at_start: float
    initiation: Percentiles
    repairs: Spread
    repairs_median: float
    no_repair: Chance
    first_repair: Spread | None
    """Among the samples that have a repair."""
    delayed: Chance
    repairs_delayed_mean: float
    volume: Spread
    cost: Spread | None
    carbon: Spread | None
    retried: int
    accuracy: Accuracy
    patched: bool
    """If so, the spreads are those between spots, and not those of a structure's bill."""
    whole_life: WholeLife
    initiated_by: dict[Cause, float]
    spots: dict[Kind, Spots]

    @property
    def beta(self) -> float | None:
        return finite(-ndtri(self.initiated.share))


@dataclass(frozen=True)
class Measures:
    """`cost`, `volume` and `carbon` are means over the samples, or else at mean values."""

    at_mean: AtMean
    sampled: Sampled | None
    limit_states: dict[LimitState, StateLife]
    design_check: DesignCheck | None

    @property
    def whole_life(self) -> WholeLife:
        return (self.sampled or self.at_mean).whole_life

    @property
    def peak_risk(self) -> Chance:
        sure = float(self.at_mean.exceeded)
        return self.sampled.peak_exceeded if self.sampled else Chance(sure, sure, sure)

    @property
    def cost(self) -> float | None:
        return self.sampled.cost.mean if self.sampled and self.sampled.cost else self.at_mean.cost

    @property
    def volume(self) -> float:
        return self.sampled.volume.mean if self.sampled else self.at_mean.volume

    @property
    def carbon(self) -> float | None:
        sampled = self.sampled
        return sampled.carbon.mean if sampled and sampled.carbon else self.at_mean.carbon


def measure(one: Evaluation) -> Measures:
    sampled = _sampled(one, one.outcomes) if one.outcomes else None
    return Measures(_at_mean(one), sampled, state_lives(one), design_check(one))


def _at_mean(one: Evaluation) -> AtMean:
    case, (kept,) = one.case.tables, one.at_mean.per_sample
    highest, *by_place = one.history.steel[0].max(axis=1).tolist()
    cause: Cause = "carbonation" if kept["by_carbonation"] else "chloride"
    return AtMean(
        initiation=finite(one.history.initiation[0]),
        repair_times=one.repair_times,
        repairs_delayed=int(one.history.delayed[0]),
        peak_chloride=highest if case.salted else None,
        peak_chloride_by_place=dict(zip(one.places, by_place, strict=True)),
        threshold=float(one.problem.member.threshold) if case.salted else None,
        volume=float(kept["volume"]),
        cost=float(kept["cost"]) if case.costs else None,
        carbon=float(kept["carbon"]) if case.counts_carbon else None,
        accuracy=one.accuracy,
        exceeded=bool(one.at_mean.sums["initiation"][0, 1:].any()),
        damage=finite(kept["damage"]),
        patch_times=one.patch_times,
        renewed_at=finite(one.history.renewed[0]),
        whole_life=whole_life(case, one.at_mean.sums, one.at_mean.per_sample, None),
        cause=cause if np.isfinite(kept["initiation"]) else None,
        carbonation_depth=float(one.history.carbonation_depth[-1, 0]) if case.carbonation else None,
        carbonation_reach=float(one.history.carbonation_reach.max()) if case.carbonation else None,
        spots=spots_at_mean(one),
    )


def _sampled(one: Evaluation, outcomes: Outcomes) -> Sampled:
    case, kept, count = one.case.tables, outcomes.per_sample, outcomes.samples
    first = kept["repair_times"][:, 0].astype(float)
    made, initiated = first[np.isfinite(first)], outcomes.p_initiated
    return Sampled(
        peak_exceeded=Chance.of(outcomes.p_exceeded[outcomes.peak], count),
        peak_time=float(outcomes.times[outcomes.peak]),
        peak_exceeded_by_place={
            place: float(outcomes.past("initiation", number).max())
            for number, place in enumerate(one.places, start=1)
        },
        initiated=Chance.of(initiated[-1], count),
        initiated_at_start=float(initiated[0]),
        initiation=Percentiles.of(kept["initiation"]),
        repairs=Spread.of(kept["repairs"]),
        repairs_median=float(np.median(kept["repairs"])),
        no_repair=Chance.of(np.mean(kept["repairs"] == 0), count),
        first_repair=Spread.of(made) if len(made) else None,
        delayed=Chance.of(np.mean(kept["delayed"] > 0), count),
        repairs_delayed_mean=float(kept["delayed"].mean()),
        volume=Spread.of(kept["volume"]),
        cost=Spread.of(kept["cost"]) if case.costs else None,
        carbon=Spread.of(kept["carbon"]) if case.counts_carbon else None,
        retried=int(kept["retried"].sum()),
        accuracy=outcomes.accuracy,
        patched=bool(case.patching),
        whole_life=whole_life(case, outcomes.means, kept, count),
        initiated_by={cause: float(share[-1]) for cause, share in outcomes.initiated_by.items()},
        spots=sampled_spots(one),
    )
