"""The table that says how the report is shown, and whose it is."""

from pydantic import field_validator

from studies.inputs import units as quantities
from studies.inputs.case.table import Table, key
from studies.inputs.display import SystemName


class ReportTable(Table):
    units: SystemName | None = key("Of the report; those of member.cover if not given")
    chloride: str | None = key(
        'Its unit of chloride, such as "%binder", "ppm" or "lb/yd3"; that of steel.threshold if not given'
    )
    project: str | None = key("Stands under the title")
    client: str | None = key("Stands under the title")
    author: str | None = key("Stands under the title, and where the report is signed")

    @field_validator("units", mode="before")
    @classmethod
    def _any_case(cls, written: object) -> object:
        return written.strip().upper() if isinstance(written, str) else written

    @field_validator("chloride")
    @classmethod
    def _a_unit(cls, written: str | None) -> str | None:
        if written is None:
            return None
        try:
            quantities.conversion(quantities.tidy(written), quantities.CHLORIDE)
        except ValueError:
            raise ValueError(
                f'"{written}" is not a unit of chloride. Give the unit alone: "kg/m3", "lb/yd3", '
                '"%binder", "%concrete" or "ppm".'
            ) from None
        return quantities.tidy(written)
