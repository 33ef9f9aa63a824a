"""Kinds of key that several tables share."""

from typing import Annotated, Literal

from pydantic import BeforeValidator

from fem.shape import Face
from studies.inputs import units
from studies.inputs.case.inputs import Input, Several, Spec

TEMPERATURE = Spec(units.TEMPERATURE, 200.0, 373.15)
DEPTH = Spec(units.LENGTH, 1e-4, 2.0)
BEYOND = Spec(units.LENGTH, 0.0, 2.0)
_MOMENT = Spec(units.TIME, random=False)

Chloride = Annotated[Input, Spec(units.CHLORIDE, high=1000.0)]
Size = Annotated[Input, Spec(units.LENGTH, 0.005, 20.0)]
Duration = Annotated[Input, Spec(units.TIME)]
Age = Annotated[Input, Spec(units.TIME, above_low=True)]
Moment = Annotated[Input, _MOMENT]
Interval = Annotated[Input, Spec(units.TIME, above_low=True, random=False)]
Moments = Annotated[tuple[Input, ...], Several(_MOMENT)]
Share = Annotated[Input, Spec(units.SHARE, 0.0, 1.0)]
Scale = Literal["free", "total"]

PerArea = Annotated[Input, Spec(units.PRICE_PER_AREA, high=1e12)]
PerVolume = Annotated[Input, Spec(units.PRICE_PER_VOLUME, high=1e12)]
Carbon = Annotated[Input, Spec(units.CARBON_PER_VOLUME, high=1e6)]

Length = Annotated[Input, Spec(units.LENGTH, 0.001, 20.0)]
Faces = Annotated[
    tuple[Face, ...], BeforeValidator(lambda given: [given] if isinstance(given, str) else given)
]
CrackWidth = Annotated[Input, Spec(units.LENGTH, 0.0, 0.02, above_low=True)]
