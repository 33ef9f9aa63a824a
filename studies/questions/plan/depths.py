"""The depths that a plan may try, in mm beyond the cover."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from studies.inputs import options, units
from studies.inputs.case import layout
from studies.inputs.case.checked import CheckedCase
from studies.inputs.case.inputs import Spec
from studies.inputs.display import System
from studies.inputs.errors import InputError
from studies.solving.draws import Draws

CLEARANCE = 20.0
"""What practice clears behind a corroding bar."""
SPAN = 40.0
MOST_DEPTHS = 101


@dataclass(frozen=True)
class Bounds:
    """As the user gave them. `steel` is its thickness, where the case has a diameter."""

    least: float | None
    most: float | None
    steel: float | None
    space: float
    """Behind the cover, at mean values."""
    system: System


@dataclass(frozen=True)
class Depths:
    values: list[float]
    """Every whole millimetre, or fewer over a very wide range; in rising order."""
    steel: float | None
    fits: float | None
    """The deepest that fits the member, if that cut the range short."""

    def warnings(self, system: System) -> Iterator[str]:
        shown = system.millimetres.text
        if self.fits is not None:
            yield (
                f"Only cuts to {shown(self.fits)} beyond the cover fit the member in every sample, so "
                "none deeper was tried."
            )
        if self.steel is None:
            yield (
                "No steel.diameter is given, so the plan's cut may stop at the bar's face and leave "
                f"its back in the old concrete. Give the diameter: the search then starts {shown(CLEARANCE)} "
                "behind the bar."
            )
        elif self.values[0] < self.steel + CLEARANCE - 1e-6:
            yield (
                f"The search starts {shown(self.values[0])} beyond the cover, which stops short of the "
                f"{shown(self.steel + CLEARANCE)} that clears {shown(CLEARANCE)} behind the bar. Only a cut "
                f"past its back, at {shown(self.steel)}, stops corrosion."
            )


def bounds(case: CheckedCase, least: str | None, most: str | None) -> Bounds:
    space, low, high = _space(case, Draws()), None, None
    if least is not None:
        fits = Spec(units.LENGTH, 0.0, space / 1000, below_high=True)
        low = 1000 * options.quantity("min_beyond_cover", least, fits)
    if most is not None:
        deeper = Spec(units.LENGTH, (low or 0.0) / 1000, space / 1000, below_high=True)
        high = 1000 * options.quantity("max_beyond_cover", most, deeper)
    steel = layout.steel_thickness(case.tables, layout.at_mean)
    thickness = None if steel is None else round(1000 * float(steel), 6)
    return Bounds(low, high, thickness, space, case.display.system)


def depths(given: Bounds, drawn: Iterable[tuple[CheckedCase, Draws]]) -> Depths:
    """Within the bounds, and inside the member in all of these draws."""
    room = min(given.space, *(_space(case, draws) for case, draws in drawn))
    fits = float(max(np.ceil(room - 1e-6) - 1, 0))
    if given.least is not None and given.least >= room:
        raise InputError(
            "min_beyond_cover",
            f"in some samples only {given.system.millimetres.text(room)} lie behind the cover. Give less, "
            "or bound the cover.",
        )
    usual = 0.0 if given.steel is None else given.steel + CLEARANCE
    high = given.most
    if high is None:
        high = min(SPAN, given.space // 2) if given.steel is None else usual + SPAN
        high = max(high, given.least or 0.0)
    short = high >= room
    high = max(fits, given.least or 0.0) if short else high
    low = min(usual, high) if given.least is None else given.least
    between = np.arange(np.ceil(low), high, max(np.ceil((high - low) / MOST_DEPTHS), 1))
    values = np.unique(np.round([low, *between, high], 6)).tolist()
    return Depths(values, given.steel, high if short else None)


def _space(case: CheckedCase, draws: Draws) -> float:
    member = case.tables.member
    return 1000 * float(np.min(layout.room(member, draws)[0] - draws(member.cover)))
