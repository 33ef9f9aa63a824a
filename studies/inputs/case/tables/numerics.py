"""The tables that say how to sample and to solve."""

from typing import Annotated, Any, Literal

from pydantic import Field, StrictInt, field_validator, model_validator

from studies.inputs import limits, units
from studies.inputs.case.inputs import Input, Spec
from studies.inputs.case.table import Table, key

ACCURACIES = {"draft": 0.01, "standard": 0.003, "fine": 0.001}


class CorrelationTable(Table):
    short_forms = ("array",)

    between: tuple[str, str] = key("The keys of two inputs that are distributions", required=True)
    rank: Annotated[float, Field(gt=-1, lt=1, strict=True)] = key(
        "Spearman's rank correlation", required=True
    )

    @model_validator(mode="before")
    @classmethod
    def _short_form(cls, written: Any) -> Any:
        if isinstance(written, list) and len(written) == 3:
            return {"between": written[:2], "rank": written[2]}
        return written


class SamplingTable(Table):
    samples: Annotated[StrictInt, Field(ge=1, le=limits.SAMPLES)] = key("How many draws", 10_000)
    seed: Annotated[StrictInt, Field(ge=0)] = key("One seed always gives the same draws", 1)
    correlations: list[CorrelationTable] = key("Rank correlations; other pairs have none", [])


class SolverTable(Table):
    method: Literal["fem", "erfc"] = key(
        "Finite elements, or the closed form for a deep slab", "fem"
    )
    accuracy: Annotated[Input, Spec(units.SHARE, 1e-4, 0.02, random=False)] = key(
        "Largest error at the steel, as a share of the surface chloride, and less near a low threshold: "
        "a number, or " + ", ".join(f'"{name}" ({share})' for name, share in ACCURACIES.items()),
        "standard",
    )

    @field_validator("accuracy", mode="before")
    @classmethod
    def _named(cls, written: Any) -> Any:
        if isinstance(written, str) and written[:1].isalpha():
            if written not in ACCURACIES:
                raise ValueError(
                    f"choose from {', '.join(ACCURACIES)}, or give a share like 0.002."
                )
            return ACCURACIES[written]
        return written
