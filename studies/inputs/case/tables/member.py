"""The tables that give the geometry and the steel."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import StrictBool, model_validator

from fem.shape import Face
from studies.inputs import units
from studies.inputs.case.inputs import Input, Spec
from studies.inputs.case.table import Table, key
from studies.inputs.case.tables.kinds import DEPTH, Faces, Length, Scale, Size

SIZES = {"slab": ("thickness",), "rectangle": ("width", "height"), "circle": ("diameter",)}
STRIP_WIDTH = 1.0
"""Metres of a slab in which a patch or a zone lies, if its width is not given."""


class MemberTable(Table):
    shape: Literal["slab", "rectangle", "circle"] = key("The cross-section", "slab")
    thickness: Size | None = key("Of a slab")
    width: Size | None = key(
        "Of a rectangle; or of the strip of a slab around a patch, 1 m if not given"
    )
    height: Size | None = key("Of a rectangle")
    diameter: Size | None = key("Of a circle")
    cover: Annotated[Input, Spec(units.LENGTH, 0.001, 1.0)] = key(
        "From each exposed face to the steel", required=True
    )
    area: Annotated[Input, Spec(units.AREA, 0.0, 1e9, above_low=True, random=False)] | None = key(
        "Of the exposed surface, for total costs"
    )
    exposed: tuple[Face, ...] = key(
        'The faces that are exposed, or "all"; a slab\'s top, or all of another shape, if not given'
    )

    @model_validator(mode="before")
    @classmethod
    def _faces(cls, written: Any) -> Any:
        if not isinstance(written, Mapping):
            return written
        shape = written.get("shape", "slab")
        every = ["top", "bottom", "left", "right"][
            : 4 if shape == "rectangle" else 1 + (shape == "slab")
        ]
        given = written.get("exposed", "one" if shape == "slab" else "all")
        if isinstance(given, str | int):
            named = {"all": every, "one": ["top"], 1: ["top"]}
            given = (named | dict.fromkeys(("both", "two", 2), ("top", "bottom"))).get(
                given, [given]
            )
        return {**written, "exposed": given}


class SteelTable(Table):
    threshold: Annotated[Input, Spec(units.CHLORIDE, high=1000.0, above_low=True)] | None = key(
        "Chloride at which the steel starts to corrode"
    )
    threshold_is: Scale = key("Whether that counts bound chloride too", "free")
    threshold_factor: Annotated[Input, Spec(units.NUMBER, 0.01, 100.0)] | None = key(
        "For corrosion-resistant steel: its threshold is so many times the one given"
    )
    diameter: Annotated[Input, Spec(units.BAR, 0.002, 0.1)] | None = key(
        "Of the bars. The steel then reaches from the cover line to their back"
    )
    spacing: Length | None = key(
        "Between the centres of bars. With it a section has each bar, round and in its place"
    )
    obstructs: StrictBool = key("Whether chloride has to go around the bars", False)


class ZoneTable(Table):
    material: str = key("A name in [materials]", required=True)
    width: Length | None = key("Along the face; all of it if not given")
    position: Length | None = key("Of its middle, from the face's left or top end; else centred")
    depth: Annotated[Input, DEPTH] | None = key("From the face; right through if not given")
    faces: Faces | None = key("Exposed faces at which it lies; the top and bottom if not given")
