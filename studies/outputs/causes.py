"""What makes the steel rust, in words: salt, carbonation, or both."""

from collections.abc import Iterator

import numpy as np

from studies.inputs.case.tables import CaseTables
from studies.outputs.report.story import Section
from studies.outputs.words import capital, percent, years
from studies.solving.evaluation import Evaluation
from studies.solving.outcomes import Cause, Outcomes

NAMES: dict[Cause, str] = {"chloride": "salt", "carbonation": "carbonation"}
CLEAR = 2.0
"""Standard errors by which a cause must be ahead to lead."""


def by_cause(case: CaseTables, salt: str, carbonation: str, both: str) -> str:
    return carbonation if not case.salted else both if case.carbonation else salt


def agent(case: CaseTables, verb: str) -> str:
    """As "salt makes", for the verb "make"."""
    return by_cause(case, f"salt {verb}s", f"carbonation {verb}s", f"salt and carbonation {verb}")


def opening(case: CaseTables) -> str:
    if not case.carbonation:
        return "Salt that soaks into concrete makes the steel in it rust."
    return f"{capital(agent(case, 'make'))} the steel in concrete rust."


def at_risk(case: CaseTables) -> str:
    """The state of the steel that p_exceeded counts."""
    return by_cause(
        case, "over the threshold", "in carbonated concrete", "over the threshold or carbonated"
    )


def share_name(case: CaseTables) -> str:
    """Of `limit_states.attack`."""
    return by_cause(
        case,
        "Chloride at the steel (threshold = 100 %)",
        "Carbonation (cover = 100 %)",
        "Nearer cause (rusting = 100 %)",
    )


def numerical_error(case: CaseTables, error: float, how: str = "about") -> str:
    if not case.salted:
        return "Carbonation needs no mesh. Only a coat's wear is taken in steps, with an error under 0.1 %."
    return f"The estimated numerical error is {how} {percent(error)} of the surface chloride."


def sections(case: CaseTables, *of_chloride: str) -> Iterator[Section]:
    """For `figures.causes.at_the_steel`."""
    if case.carbonation:
        text = (
            "The depth of the front below the surface that there is at the time, with every input at "
            "its mean. A new layer starts a new front, which passes at once through any carbonated "
            "concrete behind it. Steel that has been reached rusts on until a work passes its back."
        )
        text += " A corner carbonates from both sides, and its depth is shown." * (
            case.member.shape == "rectangle"
        )
        yield Section("Carbonation", [text], "carbonation")
    if case.salted:
        yield Section("Chloride at the steel", of_chloride, "chloride")


def lead(one: Evaluation) -> str:
    """Which cause leads, and when; empty unless there are two."""
    case = one.case.tables
    if not (case.salted and case.carbonation):
        return ""
    text = _among_samples(case, one.outcomes) if one.outcomes else _at_mean(one)
    strategy = one.case.tables.strategies[one.strategy]
    return f'Under "{one.strategy}", {text}.' if strategy.has_works else f"{capital(text)}."


def _among_samples(case: CaseTables, outcomes: Outcomes) -> str:
    shares, end = outcomes.initiated_by, years(case.life)
    first, second = sorted(shares, key=lambda cause: -shares[cause][-1])
    ours, theirs = shares[first], shares[second]
    if not ours[-1]:
        return f"neither salt nor carbonation starts corrosion in any sample by year {end}"
    noise = CLEAR * np.sqrt((ours + theirs) / outcomes.samples)
    heading = f"{NAMES[first]} leads: it"
    if ours[-1] - theirs[-1] <= noise[-1]:
        heading = f"neither cause leads clearly: {NAMES[first]}"
    elif (behind := theirs - ours > noise).any():
        turn = outcomes.times[behind.argmax() :][(ours > theirs)[behind.argmax() :]][0]
        heading = (
            f"{NAMES[second]} leads at first, but {NAMES[first]} leads from year {years(turn)}: it"
        )
    if case.existing:
        return (
            f"{heading} is first at the steel in {percent(ours[0])} of the area today and "
            f"{percent(ours[-1])} by year {end}; {NAMES[second]} in {percent(theirs[0])} and "
            f"{percent(theirs[-1])}"
        )
    return (
        f"{heading} is first at the steel in {percent(ours[-1])} of the area by year {end}, and "
        f"{NAMES[second]} in {percent(theirs[-1])}"
    )


def _at_mean(one: Evaluation) -> str:
    history, start = one.history, float(one.history.initiation[0])
    if np.isfinite(start):
        name = NAMES["carbonation" if history.initiated_by_carbonation[0] else "chloride"]
        when = f"starts corrosion after {years(start)} years" if start else "has started corrosion"
        return f"{name} leads: it {when}"
    salt = float((history.steel[0, 0] / one.problem.thresholds[:, 0]).max())
    return (
        f"neither cause starts corrosion: carbonation crosses {percent(history.carbonation_reach.max())} "
        f"of the cover, and chloride reaches {percent(salt)} of the threshold"
    )
