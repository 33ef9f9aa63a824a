"""The table that gives the cracks which are there from the start."""

from typing import Annotated, Any

from pydantic import PrivateAttr

from sampling.distributions import Event
from studies.inputs import units
from studies.inputs.case.inputs import Input, Spec
from studies.inputs.case.table import Table, key

REACH = 0.05
"""Metres: the width of the strip along a crack that counts as lying on it."""
ON_CRACK = ("cracks", "on_crack")
"""The name of the draw that says whether a spot does."""


class CracksTable(Table):
    share: Annotated[Input, Spec(units.SHARE, 0.0, 1.0, random=False)] | None = key(
        "Of the spots, that lie on a crack"
    )
    spacing: Annotated[Input, Spec(units.DISTANCE, REACH, 1000.0, random=False)] | None = key(
        "In place of `share`: between cracks; each takes a strip of 50 mm"
    )
    diffusivity_factor: Annotated[Input, Spec(units.NUMBER, 0.0, 1e5, above_low=True)] | None = key(
        "On a crack, in concrete that no work has replaced. If not given, as in cores from wet zones"
    )

    _on_crack: Input = PrivateAttr()

    def model_post_init(self, _: Any) -> None:
        share = self.cracked_share
        event = Event.of(share) if 0 < share < 1 else None
        self._on_crack = Input(float(share > 0.5), "", event, share, Spec(units.NUMBER, 0.0, 1.0))

    @property
    def cracked_share(self) -> float:
        if isinstance(self.share, Input):
            return self.share.value
        return min(REACH / self.spacing.value, 1.0) if isinstance(self.spacing, Input) else 0.0

    @property
    def on_crack(self) -> Input:
        """One for a spot on a crack, else zero. At mean values it is as most spots are."""
        return self._on_crack
