"""When a corrective repair is due."""

from math import inf

import numpy as np

from fem.arrays import Array, Mask
from fem.ingress import Alarm
from repair.steel import Steel
from repair.strategy import SAME_TIME, Trigger


def alarm(trigger: Trigger, steel: Steel, last_repair: Array) -> Alarm:
    threshold = steel.member.threshold
    if trigger.on_cracks:  # stop at initiation, from which the time of the crack follows
        return Alarm(np.where(steel.corroding_since == inf, threshold, inf))
    level, allowed = trigger.share * threshold, _allowed(trigger, last_repair)
    if trigger.inspections is None:
        return Alarm(level, allowed)
    return Alarm(level, allowed - SAME_TIME, np.array([*trigger.inspections, inf]))


def foreseen(trigger: Trigger, steel: Steel, last_repair: Array) -> Array | float:
    """When a repair is due for a crack, or for carbonation. Chloride sets off the `alarm`."""
    if trigger.crack_width is not None and (corrosion := steel.member.corrosion):
        called = steel.due(corrosion.years_to(trigger.crack_width, steel.before))
    elif steel.carbonation:
        called = steel.carbonation.due
    else:
        return inf
    due = np.maximum(called, _allowed(trigger, last_repair))
    if trigger.inspections is None:
        return np.asarray(due)
    checks = np.array([*trigger.inspections, inf])
    return np.asarray(checks[np.searchsorted(checks, due - SAME_TIME)])


def had_to_wait(trigger: Trigger, last_repair: Array, now: Array) -> Mask:
    """Whether a repair came at the first moment, or inspection, that the interval allowed."""
    allowed = last_repair + trigger.min_interval
    if trigger.inspections is None:
        return now <= allowed
    checks = np.array([-inf, *trigger.inspections])
    previous = checks[np.searchsorted(checks, now) - 1]
    return np.asarray((previous > last_repair) & (previous < allowed - SAME_TIME))


def _allowed(trigger: Trigger, last_repair: Array) -> Array:
    return np.asarray(np.maximum(last_repair + trigger.min_interval, 0.0))
