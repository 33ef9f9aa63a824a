"""The tables that name a data file. A path alone will do where nothing else needs saying."""

from typing import Annotated, Any, Literal

from pydantic import model_validator

from studies.inputs import units
from studies.inputs.case.inputs import Input, Several, Spec
from studies.inputs.case.table import Table, key


class FileTable(Table):
    short_forms = ("string",)

    file: str | None = key("Its path, from the case file's folder")
    sheet: str | None = key("Read this sheet only")
    cells: str | None = key('Take numbers from these cells only, such as "A2:C13"')
    columns: dict[str, str | list[str]] = key(
        'Which column is which, such as { depth = "Tiefe" }; a list names several', {}
    )
    unit: str | None = key("Of its values, if it does not say")
    decimal: Literal["point", "comma"] | None = key("Its decimal mark, if it leaves that open")
    encoding: str | None = key("Its code page, such as cp1250")

    @model_validator(mode="before")
    @classmethod
    def _path_alone(cls, written: Any) -> Any:
        return {"file": written} if isinstance(written, str) else written


class ClimateTable(FileTable):
    station: str | None = key("Which station to take, if it has several")


class PotentialTable(FileTable):
    electrode: str | None = key(
        'Its reference electrode, if it does not say: "CSE", "SCE", "Ag/AgCl", or that '
        'electrode\'s potential against hydrogen, such as "250 mV"'
    )


class CoreTable(FileTable):
    depth_unit: str | None = key("Of its depths, if it does not say")
    name: str | None = key("Which core to take, if it has several")
    depths: (
        Annotated[tuple[Input, ...], Several(Spec(units.LENGTH, high=2.0, random=False))] | None
    ) = key("In place of a file: the depth of each point")
    chloride: (
        Annotated[tuple[Input, ...], Several(Spec(units.CHLORIDE, high=1000.0, random=False))]
        | None
    ) = key("The chloride at each of those")
    chloride_is: Literal["free", "total"] = key(
        "Whether the values count bound chloride too", "total"
    )
