"""A sweep's table as arrays over its grid, and the measures worth showing."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from fem.arrays import Array
from studies.inputs.case.tables import CaseTables
from studies.outputs.words import RISK_NAMES, cost_unit
from studies.solving.grids import Axis


class Measure(NamedTuple):
    column: str
    label: str
    is_probability: bool = False


@dataclass(frozen=True)
class View:
    case: CaseTables
    axes: list[Axis]
    table: pd.DataFrame
    limit: float | None

    def grid(self, strategy: str, column: str) -> Array:
        values = self.table.loc[self.table["strategy"] == strategy, column].to_numpy(dtype=float)
        return values.reshape([len(axis.values) for axis in self.axes])

    @property
    def has_map(self) -> bool:
        return len(self.axes) == 2 and all(len(axis.values) > 1 for axis in self.axes)

    @property
    def measures(self) -> list[Measure]:
        """Two of risk, then one of cost."""
        cost = f"Present cost ({cost_unit(self.case)})"
        if "p_initiated" in self.table:
            return [
                Measure("peak_p_exceeded", RISK_NAMES["p_exceeded"], True),
                Measure("p_initiated", RISK_NAMES["p_initiated"], True),
                Measure("cost_per_m2_mean", cost)
                if self.case.costs
                else Measure("repairs_mean", "Repairs, mean"),
            ]
        return [
            Measure("at_mean_peak_chloride_kg_m3", "Peak chloride at the steel (kg/m³)"),
            Measure("at_mean_initiation_yr", "Threshold reached (yr)"),
            Measure("at_mean_cost_per_m2", cost)
            if self.case.costs
            else Measure("at_mean_repairs", "Repairs"),
        ]

    @property
    def strategies(self) -> list[str]:
        """Those that the varied keys change; all of them if none does."""
        names = list(self.case.strategies)
        grids = {name: [self.grid(name, one.column) for one in self.measures] for name in names}
        return [name for name in names if any(np.unique(g).size > 1 for g in grids[name])] or names
