"""What one preset gives."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from studies.inputs.case import keys
from studies.inputs.case.tables.preset import PresetTable
from studies.inputs.errors import Fault


class Notes:
    def __init__(self) -> None:
        self.warnings: list[str] = []
        self.faults: list[Fault] = []


class Filling(Notes):
    def __init__(self, table: PresetTable, where: str, document: Mapping[str, Any]) -> None:
        self.table, self._where, self._document = table, where, document
        self.values: dict[str, tuple[Any, str]] = {}
        super().__init__()

    def set(self, source: str, values: Mapping[str, Any]) -> None:
        """Values are written as in a case file, under dotted keys."""
        self.values |= {key: (value, source) for key, value in values.items()}

    def fault(self, name: str, message: str) -> None:
        self.faults.append(Fault(f"{self._where}.{name}", message))

    def needs(self, *names: str) -> bool:
        missing = [name for name in names if not self.table.given(name)]
        for name in missing:
            self.fault(name, f"missing. {self.table.model} needs it.")
        return not missing

    def gives(self, table: str, key: str) -> bool:
        """Whether the case has this key itself. A material's preset looks in that material."""
        node: Any = self._document.get(table)
        if table == "concrete" and self._where != "preset":
            node = keys.at(self._document, keys.split(self._where)[:-1])
        return isinstance(node, Mapping) and key in node

    def within(self, name: str, value: float, low: float, high: float) -> float:
        """The value, with a warning if the formula was not made for it."""
        if not low - 1e-9 <= value <= high + 1e-9:
            self.warnings.append(
                f"{self._where}.{name} is {value:g}, outside the {low:g} to {high:g} for which "
                f"{self.table.model} gives values."
            )
        return value

    def between(self, name: str, value: float, table: Mapping[float, float]) -> float:
        """Interpolated in a table; outside it, its nearest end."""
        self.within(name, value, min(table), max(table))
        return round(float(np.interp(value, list(table), list(table.values()))), 6)


def spread(family: str, mean: Any, **more: Any) -> dict[str, Any]:
    return {"distribution": family, "mean": mean, **more}
