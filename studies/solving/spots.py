"""A strategy's outcome on the cracks, and apart from that in sound concrete."""

from dataclasses import dataclass
from typing import Literal

from fem.arrays import Mask
from repair.accuracy import for_one
from sampling.estimates import Chance, finite
from studies.solving.draws import Draws
from studies.solving.evaluation import Evaluation
from studies.solving.outcomes import tally_of
from studies.solving.problems import problems

Kind = Literal["cracked", "sound"]


@dataclass(frozen=True)
class Spot:
    """One of a kind, at mean values. Its cost is for a m² of such spots."""

    initiation: float | None
    damage: float | None
    corroding_years: float
    cost: float | None


@dataclass(frozen=True)
class Spots:
    """The samples of one kind."""

    samples: int
    initiated: Chance
    initiated_at_start: float
    damaged: Chance | None
    corroding_years: float
    cost: float | None


def kinds(one: Evaluation) -> dict[Kind, Mask]:
    """Those that some sample is of."""
    if one.on_crack is None:
        return {}
    both: dict[Kind, Mask] = {"cracked": one.on_crack, "sound": ~one.on_crack}
    return {kind: mask for kind, mask in both.items() if mask.any()}


def sampled_spots(one: Evaluation) -> dict[Kind, Spots]:
    case, outcomes, found = one.case.tables, one.outcomes, {}
    for kind, mask in kinds(one).items():
        assert outcomes
        kept, worth = outcomes.per_sample[mask], outcomes.samples * mask.mean()
        started, damaged = outcomes.reached("initiation", mask), outcomes.reached("damage", mask)
        found[kind] = Spots(
            samples=len(kept),
            initiated=Chance.of(started[-1], worth),
            initiated_at_start=float(started[0]),
            damaged=Chance.of(damaged[-1], worth) if case.corrosion else None,
            corroding_years=float(kept["corroding_years"].mean(dtype=float)),
            cost=float(kept["cost"].mean()) if case.costs else None,
        )
    return found


def spots_at_mean(one: Evaluation) -> dict[Kind, Spot]:
    case = one.case.tables
    if not (cracks := case.cracks):
        return {}

    def spot(on_crack: float) -> Spot:
        (kept,) = one.at_mean.per_sample
        if on_crack != cracks.on_crack.value:
            draws = Draws(1, {**one.means.values, cracks.on_crack: on_crack})
            problem = problems(one.case, draws, [one.strategy])[one.strategy]
            (kept,) = tally_of(problem, for_one(problem, case.solver.accuracy.value)[0]).per_sample
        cost = float(kept["cost"]) if case.costs else None
        times = finite(kept["initiation"]), finite(kept["damage"])
        return Spot(*times, float(kept["corroding_years"]), cost)

    return {"cracked": spot(1.0), "sound": spot(0.0)}
