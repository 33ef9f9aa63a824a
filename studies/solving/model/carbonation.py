"""Each material's law of carbonation."""

from math import nan

import numpy as np

from fem import laws
from fem.arrays import Value
from fem.material import CarbonationLaw
from studies.inputs.case.tables import CaseTables
from studies.inputs.case.tables.carbonation import SURROUNDINGS, CarbonationTable
from studies.solving.draws import Draws


def law(case: CaseTables, own: CarbonationTable | None, draws: Draws) -> CarbonationLaw | None:
    """Without its `own` table, that of the concrete."""
    if not (concrete := case.carbonation):
        return None
    table = own or concrete

    def value(name: str, absent: float = nan) -> Value:
        shared = getattr(concrete, name) if name in SURROUNDINGS else None
        return draws(getattr(table, name) or shared, absent)

    if table.form == "rate":
        return CarbonationLaw(value("rate"))
    if table.form == "depth":
        return CarbonationLaw(value("depth") / np.sqrt(value("age")))
    natural = value("test_factor") * value("inverse_resistance") + value("test_error")
    return CarbonationLaw(
        laws.carbonation_rate(
            natural, *map(value, ("co2", "humidity", "curing", "curing_exponent"))
        ),
        laws.weather_exponent(
            *(value(name, 0.0) for name in ("driving_rain", "time_of_wetness", "weather_exponent"))
        ),
    )
